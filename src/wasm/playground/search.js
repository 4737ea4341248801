// Runs searches in a worker, one at a time, and stops them.

/** @typedef {{inputs: string[], files: import("./package/index").Files, target: string, flags: string, seconds: number}} Request */

export class Search {
  /** @param {(message: any) => void} hear Takes the worker's messages, or `{abandoned: true}`. */
  constructor(hear) {
    this.hear = hear;
    /** @type {Worker | null} */
    this.worker = null;
    /** The URL whose end stops the running search; empty if none runs. */
    this.token = "";
    this.isStopping = false;
    // The module then loads while the visitor is still reading.
    this.readyWorker();
  }

  get isRunning() {
    return this.token !== "";
  }

  readyWorker() {
    if (!this.worker) {
      this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      this.worker.onmessage = ({ data }) => {
        if (data.result || data.error) this.end(data, Boolean(data.result || data.isSound));
        else this.hear(data);
      };
      this.worker.onerror = () =>
        this.end({ error: { message: "The learner could not be loaded in this browser." } }, false);
    }
    return this.worker;
  }

  /** @param {Request} request */
  start(request) {
    this.token = URL.createObjectURL(new Blob(["go on"]));
    this.readyWorker().postMessage({ ...request, token: this.token });
  }

  /** The first stop lets the search finish its result. A second ends the worker, whatever it is doing. */
  stop() {
    if (!this.isRunning) return;
    if (this.isStopping) return this.end({ abandoned: true }, false);
    this.isStopping = true;
    URL.revokeObjectURL(this.token);
  }

  /**
   * @param {object} message
   * @param {boolean} keepsWorker
   */
  end(message, keepsWorker) {
    URL.revokeObjectURL(this.token);
    [this.token, this.isStopping] = ["", false];
    if (!keepsWorker) {
      this.worker?.terminate();
      this.worker = null;
    }
    this.hear(message);
  }
}
