// Files in memory, for a task that is a folder or that includes other files.

/**
 * What the module needs of a file system. `read` and `resolve` may throw.
 * @typedef {object} FileSystem
 * @property {(path: string) => number} size In bytes, or one of the numbers below.
 * @property {(path: string) => Uint8Array} read
 * @property {(path: string) => string} resolve The one name of the file that the path leads to.
 */

// module/system.cpp has the same numbers.
export const FOLDER = -1;
export const ABSENT = -2;
export const UNREADABLE = -3;
export const IRREGULAR = -4;

/** @param {string | Uint8Array} content */
export function toBytes(content) {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (content instanceof Uint8Array) return content;
  throw new TypeError("the content of a file must be a string or a Uint8Array");
}

/** @param {string} path */
function resolve(path) {
  const parts = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/**
 * @param {import("./index").Files} files
 * @returns {FileSystem}
 */
export function inMemory(files) {
  const contents = new Map(Object.entries(files).map(([path, content]) => [resolve(path), toBytes(content)]));
  const holds = (/** @type {string} */ folder) =>
    [...contents.keys()].some((path) => folder === "/" || path.startsWith(`${folder}/`));
  return {
    size: (path) => contents.get(resolve(path))?.length ?? (holds(resolve(path)) ? FOLDER : ABSENT),
    read(path) {
      const content = contents.get(resolve(path));
      if (!content) throw new Error(`there is no file ${path}`);
      return content;
    },
    resolve,
  };
}
