// The package in Node, where paths lead to the machine's own files.
import { readFileSync, realpathSync, statSync } from "node:fs";

import { surmiseOn } from "./api.js";
import { ABSENT, FOLDER, IRREGULAR, UNREADABLE } from "./files.js";
import { Instance } from "./instance.js";

export { InputError, LimitError } from "./errors.js";

/** @type {import("./files").FileSystem} */
const disk = {
  size(path) {
    try {
      const status = statSync(path);
      return status.isFile() ? status.size : status.isDirectory() ? FOLDER : IRREGULAR;
    } catch (error) {
      return /** @type {{code?: string}} */ (error).code === "EACCES" ? UNREADABLE : ABSENT;
    }
  },
  read: (path) => readFileSync(path),
  resolve: (path) => realpathSync(path),
};

/** @type {typeof import("./index").load} */
export async function load({ wasm } = {}) {
  return surmiseOn(
    await Instance.create(wasm ?? readFileSync(new URL("surmise.wasm", import.meta.url)), disk),
  );
}
