// What `load` returns: the calls that make a task or run a program.
import { inMemory } from "./files.js";
import { Job } from "./job.js";
import { placeParts } from "./parts.js";
import { Task } from "./task.js";
import { asFiles, asTexts, make } from "./values.js";

/** @typedef {import("./index").JobOptions} JobOptions */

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

    build(parts, options = {}) {
      return run(
        "read",
        options,
        (job) => new Task(job, make(job, "task", "task_build", placeParts(job, parts))),
      );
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
