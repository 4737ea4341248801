// What the package throws, beside TypeError and whatever a callback throws.

export class InputError extends Error {
  /**
   * @param {string} message
   * @param {import("./index").Diagnostic} diagnostic
   */
  constructor(message, diagnostic) {
    super(message);
    this.name = "InputError";
    this.diagnostic = diagnostic;
    this.file = diagnostic.file;
    this.line = diagnostic.line;
    this.column = diagnostic.column;
  }
}

export class LimitError extends Error {
  /**
   * @param {string} message
   * @param {import("./index").Limit} limit
   */
  constructor(message, limit) {
    super(message);
    this.name = "LimitError";
    this.limit = limit;
  }
}
