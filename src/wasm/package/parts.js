// A task that is built in code, as the structs of the C API lie in the module's memory.
import { wholeNumber } from "./job.js";

/** @typedef {import("./job").Job} Job */

/**
 * @param {string} whole
 * @param {object} rest
 */
function refuseFields(whole, rest) {
  const [name] = Object.keys(rest);
  if (name !== undefined) throw new TypeError(`${whole} has no field '${name}'`);
}

/**
 * How `surmise_example` and `surmise_ordering` both end: 64 bits, a flag, and padding.
 * @param {number} penalty
 * @param {boolean} flag
 */
function closingWords(penalty, flag) {
  return [wholeNumber("penalty", penalty) % 2 ** 32, Math.floor(penalty / 2 ** 32), Number(flag), 0];
}

/**
 * @param {Job} job
 * @param {import("./index").Example} example
 */
function exampleWords(job, { inclusions, exclusions, context, id, penalty = 0, positive = true, ...rest }) {
  refuseFields("an example", rest);
  return [
    job.texts(inclusions),
    job.texts(exclusions),
    job.text(context),
    job.text(id),
    ...closingWords(penalty, !positive),
  ];
}

/**
 * @param {Job} job
 * @param {import("./index").Ordering} ordering
 */
function orderingWords(job, { left, right, relation, id, penalty = 0, brave = true, ...rest }) {
  refuseFields("an ordering", rest);
  return [...[left, right, relation, id].map((text) => job.text(text)), ...closingWords(penalty, !brave)];
}

/**
 * Returns the address of a `surmise_parts`.
 * @param {Job} job
 * @param {import("./index").TaskParts} parts
 */
export function placeParts(job, parts) {
  const { background, examples = [], orderings = [], ...modes } = parts;
  const { head_modes, body_modes, choice_modes, condition_modes, weak_modes, ...rest } = modes;
  refuseFields("a task", rest);
  return job.words([
    job.text(background),
    ...[head_modes, body_modes, choice_modes, condition_modes, weak_modes].map((list) => job.texts(list)),
    job.words(examples.flatMap((example) => exampleWords(job, example))),
    examples.length,
    job.words(orderings.flatMap((ordering) => orderingWords(job, ordering))),
    orderings.length,
  ]);
}
