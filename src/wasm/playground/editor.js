// The files of the task, and the text area that shows one of them.
import { byId, element } from "./elements.js";

/**
 * A file keeps its bytes until it is edited, so that Surmise decodes it as it would on a disk.
 * @typedef {{path: string, content: string | Uint8Array, isRead: boolean}} TaskFile
 */

const MOST_SHOWN = 500_000;

/** @param {string | Uint8Array} content */
function textOf(content) {
  if (typeof content === "string") return content.slice(0, MOST_SHOWN);
  const start = content.subarray(0, MOST_SHOWN);
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[start.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(start, { stream: true });
  } catch {
    return new TextDecoder("windows-1252").decode(start);
  }
}

/** @param {string} path */
function nameOf(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

export class Editor {
  constructor() {
    /** @type {TaskFile[]} */
    this.files = [];
    this.shown = 0;
    byId("text").oninput = () => (this.files[this.shown].content = byId("text").value);
    byId("is-read").onchange = () => {
      this.files[this.shown].isRead = byId("is-read").checked;
      this.show(this.shown);
    };
    this.open({ task: "" });
  }

  /**
   * Of several files, those that another includes and those that are plainly no task are at first not read.
   * @param {Record<string, string | Uint8Array>} contents
   */
  open(contents) {
    const entries = Object.entries(contents);
    const included = entries.flatMap(([, content]) =>
      [...textOf(content).matchAll(/#include\s*"(.*?)"/g)].map((match) => nameOf(match[1])),
    );
    const isAside = (/** @type {string} */ name) =>
      included.includes(name) || /^\.|\.md$|^(readme|licen[cs]e)/i.test(name);
    this.files = entries.map(([path, content]) => ({
      path,
      content,
      isRead: entries.length === 1 || !isAside(nameOf(path)),
    }));
    const tab = (/** @type {TaskFile} */ file, /** @type {number} */ index) =>
      element("button", { type: "button", onclick: () => this.show(index) }, file.path);
    byId("tabs").replaceChildren(...this.files.map(tab));
    this.show(
      Math.max(
        this.files.findIndex((file) => file.isRead),
        0,
      ),
    );
  }

  /** @param {number} index */
  show(index) {
    const { content, isRead } = this.files[(this.shown = index)];
    byId("text").value = textOf(content);
    byId("text").readOnly = content.length > MOST_SHOWN;
    byId("cut").hidden = content.length <= MOST_SHOWN;
    byId("is-read").checked = isRead;
    byId("is-read-label").hidden = this.files.length === 1 || this.popperFolder() !== undefined;
    this.files.forEach((file, i) => {
      byId("tabs").children[i].setAttribute("aria-pressed", String(i === index));
      byId("tabs").children[i].classList.toggle("unread", !file.isRead);
    });
  }

  /**
   * Selects a line, from a column on.
   * @param {import("./package/index").Diagnostic} place
   */
  reveal({ file, line, column }) {
    const index = this.files.findIndex(({ path }) => path === file.replace(/^\.\//, ""));
    if (index < 0) return;
    this.show(index);
    const area = byId("text");
    const lines = area.value.split("\n");
    const start = lines.slice(0, line - 1).join("\n").length + (line > 1 ? 1 : 0);
    const own = lines[line - 1] ?? "";
    area.focus();
    area.setSelectionRange(start + [...own].slice(0, column - 1).join("").length, start + own.length);
    area.scrollTop = ((line - 3) * area.scrollHeight) / lines.length;
  }

  /** The folder of the one Popper task among the files. */
  popperFolder() {
    const biases = this.files.filter(({ path }) => nameOf(path) === "bias.pl");
    return biases.length === 1 ? biases[0].path.replace(/\/?bias\.pl$/, "") || "." : undefined;
  }

  /**
   * What to read, and the files that it may need. The table that has the target comes first.
   * @param {string} target
   */
  task(target) {
    const hasTarget = (/** @type {TaskFile} */ { content }) =>
      Number(
        target !== "" &&
          textOf(content)
            .split(/[\r\n]/, 1)[0]
            .split(/[,;\t|]/)
            .some((cell) => cell.replaceAll('"', "").trim() === target),
      );
    const read = this.files
      .filter((file) => file.isRead)
      .sort((left, right) => hasTarget(right) - hasTarget(left));
    const folder = this.popperFolder();
    return {
      inputs: folder ? [folder] : read.map((file) => file.path),
      files: Object.fromEntries(this.files.map((file) => [file.path, file.content])),
    };
  }
}
