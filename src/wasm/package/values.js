// What goes into the calls of the C API, and what comes out of them.

/** @typedef {import("./index").Hypothesis} Hypothesis */
/** @typedef {import("./index").Input} Input */
/** @typedef {import("./job").Job} Job */

/**
 * Adds properties that JSON.stringify leaves out, so that the value still has just the command line's fields.
 * @param {any} value
 * @param {Record<string, unknown>} extras
 */
export function withHidden(value, extras) {
  for (const [name, extra] of Object.entries(extras)) Object.defineProperty(value, name, { value: extra });
  return value;
}

/** @param {{json: any, text: string}} output */
export function withText({ json, text }) {
  return withHidden(json, { text });
}

/** @param {import("./index").Paths} paths */
export function asFiles(paths) {
  return [paths].flat().map((input) => (typeof input === "string" ? { path: input } : input));
}

/**
 * @param {Hypothesis | Hypothesis[]} programs
 * @returns {Input[]}
 */
export function asTexts(programs) {
  return [programs].flat().map((input) => {
    if (typeof input === "string") return { content: input };
    if (typeof input !== "object" || input === null || !("status" in input)) return input;
    if (typeof input.program !== "string")
      throw new TypeError("a copy of a result has no program; pass result.program");
    return { name: "<hypothesis>", content: input.program };
  });
}

/**
 * @param {Job} job
 * @param {number} handle
 * @returns {import("./index").Result}
 */
export function describeResult(job, handle) {
  const { instance } = job;
  return withHidden(withText(job.ask("result_describe", handle)), {
    program: instance.text(instance.module._surmise_result_program(handle)),
  });
}

/**
 * Calls a function whose last parameter takes a new handle, and frees that if a callback has thrown.
 * @param {Job} job
 * @param {"task" | "result"} kind
 * @param {string} name
 * @param {number[]} parameters
 */
export function make(job, kind, name, ...parameters) {
  const place = job.words([0]);
  try {
    job.call(name, ...parameters, place);
  } catch (error) {
    if (!job.instance.crash) job.instance.module[`_surmise_${kind}_free`](job.instance.word(place));
    throw error;
  }
  return job.instance.word(place);
}
