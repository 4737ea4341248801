// One job of the C API: its limits and options, the memory of its arguments, and its failures as exceptions.
import { InputError, LimitError } from "./errors.js";
import { toBytes } from "./files.js";

const BAD_INPUT = 1;
const LIMIT = 2;
/** @type {import("./index").Limit[]} By `surmise_limit`, from 1. */
const LIMITS = ["time", "memory", "cancel"];
// In megabytes. The module can have 2048, and a search needs some beyond its limit to finish.
const USUAL_MEMORY = 1536;
const ALL_MEMORY = 2048;

/**
 * @param {string} name
 * @param {unknown} value
 * @returns {number}
 */
export function wholeNumber(name, value) {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw new TypeError(`${name} must be a whole number, 0 or more, not ${String(value)}`);
}

export class Job {
  /**
   * Returns what `work` makes with a new job, which takes the options that every call has.
   * @template T
   * @param {import("./instance").Instance} instance
   * @param {import("./files").FileSystem} files
   * @param {string} call Whose other options these are.
   * @param {import("./index").JobOptions} options
   * @param {(job: Job) => T} work
   * @returns {T}
   */
  static run(instance, files, call, options, work) {
    if (instance.crash)
      throw new Error("this instance of Surmise has crashed; load another", { cause: instance.crash });
    const job = new Job(instance, files);
    const outer = instance.job;
    instance.job = job;
    try {
      job.start(call, options);
      return work(job);
    } finally {
      instance.job = outer;
      if (!instance.crash) job.free();
    }
  }

  /**
   * @param {import("./instance").Instance} instance
   * @param {import("./files").FileSystem} files
   */
  constructor(instance, files) {
    this.instance = instance;
    this.files = files;
    this.handle = 0;
    /** @type {(() => void)[]} */
    this.cleanups = [];
    /** @type {((...values: any[]) => unknown)[]} */
    this.listeners = [];
    /** @type {{error: unknown} | null} What a callback has thrown. */
    this.thrown = null;
    /** @type {(() => boolean) | undefined} */
    this.shouldStop = undefined;
  }

  /**
   * @param {string} call
   * @param {import("./index").JobOptions} options
   */
  start(call, { time_limit = 60, memory_limit = USUAL_MEMORY, on_warning, should_stop, ...rest }) {
    const { module, callback } = this.instance;
    if (typeof time_limit !== "number" || !(time_limit >= 0))
      throw new TypeError("time_limit must be 0 or more seconds");
    // A job without any limit would never read the clock, which is where it asks whether to stop.
    const megabytes = Math.min(wholeNumber("memory_limit", memory_limit) || ALL_MEMORY, ALL_MEMORY);
    const place = this.words([0]);
    if (module._surmise_job_new(time_limit, megabytes, 1, place) !== 0)
      throw new LimitError("there is no more memory", "memory");
    this.handle = this.instance.word(place);
    this.shouldStop = should_stop;
    if (on_warning) module._surmise_job_on_warning(this.handle, callback, this.listenToJson(on_warning));
    for (const [name, value] of Object.entries(rest)) {
      if (value === undefined || value === null) continue;
      if (!["read", "learn", "solve"].includes(call)) throw new TypeError(`${call} has no option '${name}'`);
      const isList = (/** @type {{name: string, kind: string}} */ option) =>
        option.name === name && option.kind === "list";
      if (Array.isArray(value) && value.length > 1 && !this.ask("options").json.options.some(isList))
        throw new TypeError(`the option '${name}' takes one value`);
      for (const one of Array.isArray(value) ? value : [value]) {
        if (typeof one === "object") throw new TypeError(`the option '${name}' takes no object`);
        this.call("job_set_for", this.text(call), this.text(name), this.text(String(one)));
      }
    }
  }

  free() {
    for (const cleanup of this.cleanups) cleanup();
    this.instance.module._surmise_job_free(this.handle);
  }

  /**
   * Calls a function of the C API with this job, and throws if it fails.
   * @param {string} name
   * @param {(number | bigint)[]} parameters
   */
  call(name, ...parameters) {
    const { instance, handle } = this;
    const module = instance.module;
    let code;
    try {
      code = module[`_surmise_${name}`](handle, ...parameters);
    } catch (error) {
      instance.crash = error;
      throw new Error(`Surmise has crashed, perhaps for want of stack: ${String(error)}`, { cause: error });
    }
    if (this.thrown) throw this.thrown.error;
    if (code === 0) return;
    const message = instance.text(module._surmise_job_error(handle));
    if (code === BAD_INPUT)
      throw new InputError(message, JSON.parse(instance.text(module._surmise_job_error_json(handle))));
    throw code === LIMIT
      ? new LimitError(message, LIMITS[module._surmise_job_limit(handle) - 1])
      : new Error(message);
  }

  /**
   * The same, for a function that ends in a `surmise_output`.
   * @param {string} name
   * @param {(number | bigint)[]} parameters
   * @returns {{json: any, text: string}}
   */
  ask(name, ...parameters) {
    const output = this.words([0, 0]);
    this.call(name, ...parameters, output);
    const [json, text] = [0, 4].map((offset) => this.instance.text(this.instance.word(output + offset)));
    return { json: JSON.parse(json), text };
  }

  /**
   * Returns the pointer to pass with the instance's callback. The call goes on unless `listener` returns false.
   * @param {(...values: any[]) => unknown} listener
   */
  listen(listener) {
    return this.listeners.push(listener) - 1;
  }

  /** @param {(value: any) => unknown} listener */
  listenToJson(listener) {
    return this.listen((text) => listener(JSON.parse(this.instance.text(text))));
  }

  /**
   * An exception must not pass through the module, so it ends the call and is thrown afterwards.
   * @param {() => boolean} goesOn
   */
  guarded(goesOn) {
    try {
      return !this.thrown && goesOn();
    } catch (error) {
      this.thrown = { error };
      return false;
    }
  }

  /**
   * @param {number} which
   * @param {(number | bigint)[]} values
   */
  hear(which, ...values) {
    return this.guarded(() => this.listeners[which](...values) !== false) ? 1 : 0;
  }

  poll() {
    if (!this.guarded(() => !this.shouldStop?.())) this.instance.module._surmise_job_cancel(this.handle);
  }

  // Each of the rest copies an argument into the module's memory for the life of the job, and returns its address.

  /** @param {Uint8Array} bytes */
  bytes(bytes) {
    const address = this.instance.copy(bytes);
    if (address === 0) throw new LimitError("there is no more memory", "memory");
    this.cleanups.push(() => this.instance.module._free(address));
    return address;
  }

  /** @param {number[]} words */
  words(words) {
    return this.bytes(new Uint8Array(Uint32Array.from(words).buffer));
  }

  /** @param {string | undefined} text */
  text(text) {
    if (text === undefined) return 0;
    if (typeof text !== "string" || text.includes("\0"))
      throw new TypeError(`expected a string without a zero character, not ${String(text)}`);
    return this.bytes(toBytes(text));
  }

  /** @param {string[]} texts */
  texts(texts = []) {
    if (!Array.isArray(texts)) throw new TypeError(`expected an array of strings, not ${String(texts)}`);
    return this.words([...texts.map((text) => this.text(text)), 0]);
  }

  /**
   * As an array of `surmise_input`.
   * @param {import("./index").Input[]} inputs
   */
  inputs(inputs) {
    const fields = (/** @type {import("./index").Input} */ input) => {
      if (typeof input !== "object" || input === null)
        throw new TypeError(`${String(input)} is neither a file nor a text`);
      if ("path" in input) return [this.text(input.path), 0, 0];
      const bytes = toBytes(input.content);
      return [this.text(input.name), this.bytes(bytes), bytes.length];
    };
    return this.words(inputs.flatMap(fields));
  }
}
