// What `load` returns: the calls that make a task or run a program.
import { inMemory } from "./files.js";
import { Job, wholeNumber } from "./job.js";
import { Task } from "./task.js";
import { asFiles, asTexts, make } from "./values.js";

/** @typedef {import("./index").JobOptions} JobOptions */

/**
 * As the eight words of a `surmise_example`.
 * @param {Job} job
 * @param {import("./index").Example} example
 */
function exampleWords(job, { inclusions, exclusions, context, id, penalty = 0, positive = true, ...rest }) {
  for (const name of Object.keys(rest)) throw new TypeError(`an example has no field '${name}'`);
  const halves = [wholeNumber("penalty", penalty) % 2 ** 32, Math.floor(penalty / 2 ** 32)];
  return [
    job.texts(inclusions),
    job.texts(exclusions),
    job.text(context),
    job.text(id),
    ...halves,
    positive ? 0 : 1,
    0,
  ];
}

/**
 * @param {import("./instance").Instance} instance
 * @returns {import("./index").Surmise}
 */
export function surmiseOn(instance) {
  /**
   * @template T
   * @param {string} call
   * @param {JobOptions & {files?: import("./index").Files}} options
   * @param {(job: Job) => T} work
   */
  const run = (call, { files, ...options }, work) =>
    Job.run(instance, files ? inMemory(files) : instance.files, call, options, work);
  const asOptions = (/** @type {import("./index").Constants} */ { constants = {}, ...options }) => ({
    ...options,
    const: Object.entries(constants).map(([name, term]) => `${name}=${term}`),
  });
  return {
    version: instance.text(instance.module._surmise_version()),

    read(inputs, { examples = [], rules, ...options } = {}) {
      const [own, others] = [asFiles(inputs), asFiles(examples)];
      return run("read", options, (job) => {
        const saved = rules === undefined ? 0 : job.inputs(asTexts([rules]));
        return new Task(
          job,
          make(
            job,
            "task",
            "task_read",
            job.inputs(own),
            own.length,
            job.inputs(others),
            others.length,
            saved,
          ),
        );
      });
    },

    build({ background, head_modes, body_modes, examples = [], ...rest }, options = {}) {
      for (const name of Object.keys(rest)) throw new TypeError(`a task has no part '${name}'`);
      return run("read", options, (job) => {
        const cases = job.words(examples.flatMap((example) => exampleWords(job, example)));
        return new Task(
          job,
          make(
            job,
            "task",
            "task_build",
            job.text(background),
            job.texts(head_modes),
            job.texts(body_modes),
            cases,
            examples.length,
          ),
        );
      });
    },

    solve(program, { on_answer, ...options } = {}) {
      const inputs = asTexts(program);
      return run("solve", /** @type {JobOptions} */ (asOptions(options)), (job) => {
        /** @type {import("./index").AnswerSet[]} */
        const answers = [];
        const listener = job.listenToJson(on_answer ?? ((answer) => answers.push(answer)));
        return {
          answers,
          ...job.ask("solve_program", job.inputs(inputs), inputs.length, instance.callback, listener).json,
        };
      });
    },

    ground(program, options = {}) {
      const inputs = asTexts(program);
      return run("solve", /** @type {JobOptions} */ (asOptions(options)), (job) => {
        /** @type {string[]} */
        const statements = [];
        job.call(
          "ground_program",
          job.inputs(inputs),
          inputs.length,
          instance.callback,
          job.listen((text) => statements.push(instance.text(text))),
        );
        return statements;
      });
    },

    options: () => run("options", {}, (job) => job.ask("options").json),
  };
}
