// Reads what is dropped on the page or chosen in a dialog, folders included.

/** @typedef {[string, File]} Named */

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Named[]>}
 */
async function filesAt(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  // A reader gives a folder's entries a few at a time.
  for (let batch = null; batch?.length !== 0;) {
    batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (const inner of batch) found.push(...(await filesAt(inner)));
  }
  return found;
}

/** @param {Named[]} files */
async function contentsOf(files) {
  files.sort(([left], [right]) => left.localeCompare(right));
  const read = async (/** @type {Named} */ [path, file]) => [path, new Uint8Array(await file.arrayBuffer())];
  return Object.fromEntries(await Promise.all(files.map(read)));
}

/** @param {Iterable<File>} files */
export function chosenFiles(files) {
  return contentsOf([...files].map((file) => [file.webkitRelativePath || file.name, file]));
}

/** @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const entries = [...transfer.items]
    .map((item) => item.webkitGetAsEntry())
    .filter((entry) => entry !== null);
  if (entries.length === 0) return chosenFiles(transfer.files);
  return contentsOf((await Promise.all(/** @type {FileSystemEntry[]} */ (entries).map(filesAt))).flat());
}
