// The package in a browser or its workers, where the only files are those that a call is given.
import { surmiseOn } from "./api.js";
import { inMemory } from "./files.js";
import { Instance } from "./instance.js";

export { InputError, LimitError } from "./errors.js";

async function download() {
  const response = await fetch(new URL("surmise.wasm", import.meta.url));
  if (!response.ok) throw new Error(`cannot fetch ${response.url}: ${response.status}`);
  return response.arrayBuffer();
}

/** @type {typeof import("./index").load} */
export async function load({ wasm } = {}) {
  return surmiseOn(await Instance.create(wasm ?? (await download()), inMemory({})));
}
