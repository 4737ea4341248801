// One instance of the WebAssembly module: its memory, and what it asks of JavaScript.
import createModule from "./surmise.js";

const POLL_MILLISECONDS = 50;

export class Instance {
  /**
   * @param {BufferSource | WebAssembly.Module} wasm
   * @param {import("./files").FileSystem} files Those of calls that bring none.
   */
  static async create(wasm, files) {
    const compiled = wasm instanceof WebAssembly.Module ? wasm : await WebAssembly.compile(wasm);
    const instance = new Instance(files);
    await new Promise((resolve, reject) => {
      const instantiateWasm = (/** @type {WebAssembly.Imports} */ imports, /** @type {any} */ receive) => {
        WebAssembly.instantiate(compiled, imports).then(receive, reject);
        return {};
      };
      createModule({ host: instance.host(), instantiateWasm }).then(
        (module) => resolve((instance.module = module)),
        reject,
      );
    });
    // A job has one function for each kind of callback, and the pointer that goes with it says which.
    instance.callback = instance.module.addFunction(
      (/** @type {number} */ value, /** @type {number} */ which) => instance.job?.hear(which, value),
      "iii",
    );
    instance.ruleCallback = instance.module.addFunction(
      (/** @type {number} */ rule, /** @type {bigint} */ cost, /** @type {number} */ which) =>
        instance.job?.hear(which, rule, cost),
      "iiji",
    );
    return instance;
  }

  /** @param {import("./files").FileSystem} files */
  constructor(files) {
    /** @type {any} */
    this.module = null;
    this.files = files;
    /** @type {import("./job").Job | null} The one whose call is running. */
    this.job = null;
    this.callback = 0;
    this.ruleCallback = 0;
    /** @type {unknown} What ended a call without unwinding it, after which the module's memory is unsound. */
    this.crash = null;
  }

  /** The imports that module/system.cpp declares. */
  host() {
    let nextPoll = 0;
    const files = () => this.job?.files ?? this.files;
    const orNull = (/** @type {() => number} */ make) => {
      try {
        return make();
      } catch {
        return 0;
      }
    };
    return {
      now: () => {
        const now = performance.now();
        if (now >= nextPoll) {
          nextPoll = now + POLL_MILLISECONDS;
          this.job?.poll();
        }
        return now;
      },
      size: (/** @type {number} */ path) => files().size(this.text(path)),
      read: (/** @type {number} */ path, /** @type {number} */ size) =>
        orNull(() => {
          const bytes = files().read(this.text(path));
          this.module.HEAPU32[size / 4] = bytes.length;
          return this.copy(bytes);
        }),
      resolve: (/** @type {number} */ path) =>
        orNull(() => this.copy(new TextEncoder().encode(files().resolve(this.text(path))))),
    };
  }

  /**
   * Copies bytes and a zero into memory that the caller must free. Returns 0 if there is none.
   * @param {Uint8Array} bytes
   * @returns {number}
   */
  copy(bytes) {
    const address = this.module._malloc(bytes.length + 1);
    if (address === 0) return 0;
    this.module.HEAPU8.set(bytes, address);
    this.module.HEAPU8[address + bytes.length] = 0;
    return address;
  }

  /** @param {number} address */
  text(address) {
    const heap = this.module.HEAPU8;
    return new TextDecoder().decode(heap.subarray(address, heap.indexOf(0, address)));
  }

  /**
   * @param {number} address
   * @returns {number}
   */
  word(address) {
    return this.module.HEAPU32[address / 4];
  }
}
