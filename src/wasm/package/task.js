// A task, with the calls that index.d.ts describes.
import { Job, wholeNumber } from "./job.js";
import { asTexts, describeResult, make, withHidden, withText } from "./values.js";

/** @typedef {import("./index").Hypothesis} Hypothesis */
/** @typedef {import("./index").JobOptions} JobOptions */

// A search that has run out of time is the one most in need of a report, so the report has time of its own.
const REPORT_SECONDS = 10;
const MOST_CASES = 2 ** 32 - 1;

/** @type {FinalizationRegistry<() => void>} */
const forgotten = new FinalizationRegistry((free) => free());

/**
 * Stands apart from the task, since what frees a forgotten task must not keep it alive.
 * @param {import("./instance").Instance} instance
 * @param {number} handle
 */
function taskFreer(instance, handle) {
  return () => void (instance.crash || instance.module._surmise_task_free(handle));
}

export class Task {
  #instance;
  #files;
  #handle;
  #calls = 0;

  /**
   * @param {Job} job
   * @param {number} handle
   */
  constructor(job, handle) {
    this.#instance = job.instance;
    this.#files = job.files;
    this.#handle = handle;
    forgotten.register(this, taskFreer(job.instance, handle), this);
    const { json } = job.ask("task_describe", handle);
    this.format = json.format;
    this.example_count = json.example_count;
    this.test_count = json.test_count;
    this.files = json.files;
  }

  free() {
    if (this.#calls > 0) throw new Error("a task cannot be freed during one of its calls");
    forgotten.unregister(this);
    taskFreer(this.#instance, this.#handle)();
    this.#handle = 0;
  }

  /**
   * @template T
   * @param {string} call
   * @param {JobOptions} options
   * @param {(job: Job) => T} work
   */
  #run(call, options, work) {
    if (this.#handle === 0) throw new Error("this task has been freed");
    this.#calls += 1;
    try {
      return Job.run(this.#instance, this.#files, call, options, work);
    } finally {
      this.#calls -= 1;
    }
  }

  /** @param {import("./index").LearnOptions} options */
  learn({ on_better, on_progress, report = false, ...options } = {}) {
    const { module, callback } = this.#instance;
    const usual = { try_remedies: true, stop_early: options.time_limit === undefined };
    return this.#run("learn", /** @type {JobOptions} */ ({ ...usual, ...options }), (job) => {
      if (on_progress) module._surmise_job_on_progress(job.handle, callback, job.listenToJson(on_progress));
      const listener = job.listen((better) => on_better?.(describeResult(job, better)));
      const handle = make(job, "result", "learn", this.#handle, on_better ? callback : 0, listener);
      job.cleanups.push(() => module._surmise_result_free(handle));
      const result = describeResult(job, handle);
      if (!report) return result;
      const limits = { time_limit: REPORT_SECONDS, memory_limit: options.memory_limit };
      return withHidden(result, {
        report: this.#run("report", limits, (own) => own.ask("report", handle).text),
      });
    });
  }

  /**
   * @param {string} name
   * @param {Hypothesis} hypothesis
   * @param {JobOptions} options
   * @param {(job: Job) => number[]} more The parameters after the hypothesis.
   */
  #apply(name, hypothesis, options = {}, more = () => []) {
    if (Array.isArray(hypothesis))
      throw new TypeError("a hypothesis is one text, file or result, and not an array");
    const call = name === "predictions" ? "predict" : name;
    return this.#run(call, options, (job) =>
      job.ask(name, this.#handle, job.inputs(asTexts(hypothesis)), ...more(job)),
    );
  }

  /** @type {import("./index").Task["predict"]} */
  predict(hypothesis, options) {
    return this.#apply("predictions", hypothesis, options).json;
  }

  /** @type {import("./index").Task["evaluate"]} */
  evaluate(hypothesis, options) {
    return withText(this.#apply("evaluate", hypothesis, options));
  }

  /** @type {import("./index").Task["classify"]} */
  classify(hypothesis, options) {
    const { json, text } = this.#apply("classify", hypothesis, options);
    return withHidden(json, { csv: text });
  }

  /** @type {import("./index").Task["explain"]} */
  explain(hypothesis, asked = {}) {
    const { example, test, atom, versus, ...options } = asked;
    const question = [example, test, atom, versus].map((part) =>
      typeof part === "number" ? String(part) : part,
    );
    return withText(
      this.#apply("explain", hypothesis, options, (job) => [
        job.words(question.map((part) => job.text(part))),
      ]),
    );
  }

  /** @type {import("./index").Task["inspect"]} */
  inspect(hypothesis, most, options) {
    return this.#apply("inspect", hypothesis, options, () => [
      Math.min(wholeNumber("most", most), MOST_CASES),
    ]).json;
  }

  /** @type {import("./index").Task["details"]} */
  details(hypothesis, most, options = {}) {
    return this.#run("details", options, (job) => {
      /** @type {import("./index").CaseDetail[]} */
      const details = [];
      const cases = Math.min(wholeNumber("most", most), MOST_CASES);
      job.call(
        "details",
        this.#handle,
        job.inputs(asTexts([hypothesis])),
        cases,
        this.#instance.callback,
        job.listenToJson((one) => details.push(one)),
      );
      return details;
    });
  }

  /** @type {import("./index").Task["rules"]} */
  rules(cost_limit, { most = Number.MAX_SAFE_INTEGER, ...options } = {}) {
    return this.#run("rules", options, (job) => {
      /** @type {import("./index").Rule[]} */
      const rules = [];
      const listener = job.listen(
        (rule, cost) => rules.push({ rule: this.#instance.text(rule), cost: Number(cost) }) < most,
      );
      if (wholeNumber("most", most) > 0)
        job.call(
          "rules",
          this.#handle,
          BigInt(wholeNumber("cost_limit", cost_limit)),
          this.#instance.ruleCallback,
          listener,
        );
      return rules;
    });
  }

  /** @type {import("./index").Task["count_rules"]} */
  count_rules(cost_limit, options = {}) {
    return this.#run("count_rules", options, (job) => {
      const count = job.words([0, 0]);
      job.call("count_rules", this.#handle, BigInt(wholeNumber("cost_limit", cost_limit)), count);
      return this.#instance.word(count) + this.#instance.word(count + 4) * 2 ** 32;
    });
  }

  /** @type {import("./index").Task["explain_rule"]} */
  explain_rule(rule, options = {}) {
    return this.#run("explain_rule", options, (job) =>
      withText(job.ask("explain_rule", this.#handle, job.text(rule))),
    );
  }

  /** @type {import("./index").Task["to_ilasp"]} */
  to_ilasp(options = {}) {
    return this.#run("to_ilasp", options, (job) => job.ask("to_ilasp", this.#handle).text);
  }
}
