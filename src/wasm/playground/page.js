// Wires the page: the samples and files, the buttons and keys, and what a search shows.
import { Editor } from "./editor.js";
import { byId, element } from "./elements.js";
import { Search } from "./search.js";
import { chosenFiles, droppedFiles } from "./uploads.js";

/** @typedef {import("./package/index").Result} Result */

const STATUSES = {
  optimal: ["good", "Optimal: no hypothesis within the bias scores less."],
  feasible: ["good", "Solved, but a hypothesis that scores less may exist."],
  unsatisfiable: ["bad", "No solution within the bias. This is the best partial one."],
  unknown: ["warn", "No solution so far. This is the best partial one."],
};
const ENDINGS = { time: "The time ran out. ", memory: "The memory ran out. ", cancel: "Stopped. " };
const CLOCK_MILLISECONDS = 100;

const editor = new Editor();
const search = new Search(hear);
let clock = 0;
let figures = "";

/**
 * @param {string} text
 * @param {string} tone
 */
function setStatus(text, tone = "") {
  Object.assign(byId("status"), { textContent: text, className: tone });
}

/**
 * @param {"Error" | "Warning" | "Hint"} kind
 * @param {any} diagnostic
 */
function addMessage(kind, diagnostic) {
  const { message, file, line, column, line_text } = diagnostic;
  const place = element(
    "button",
    { type: "button", onclick: () => editor.reveal(diagnostic) },
    `${file}:${line}:${column}`,
  );
  const item = element(
    "li",
    { className: kind.toLowerCase() },
    element("b", {}, `${kind}: `),
    line ? place : "",
    message,
  );
  if (line_text) item.append(element("pre", {}, line_text.slice(0, column + 200)));
  byId("messages").append(item);
}

/**
 * @param {string} id
 * @param {string | undefined} text
 */
function offer(id, text) {
  URL.revokeObjectURL(byId(id).href);
  byId(id).hidden = text === undefined;
  if (text !== undefined)
    byId(id).href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
}

/** @param {Result} result */
function showRules({ text, report }) {
  const line = (/** @type {string} */ words) =>
    element("span", { className: words.startsWith("%") ? "soft" : "" }, words);
  byId("rules").replaceChildren(...text.split(/^/m).map(line));
  byId("rules").hidden = false;
  offer("save-rules", text);
  offer("save-report", report);
  byId("saves").hidden = false;
}

/** @param {Result} result */
function showResult(result) {
  const [tone, meaning] = STATUSES[result.status];
  setStatus((result.limit ? ENDINGS[result.limit] : "") + meaning, tone);
  for (const message of result.diagnosis?.hints ?? []) addMessage("Hint", { message });
  showRules(result);
  // The sandbox gives the report an origin of its own, so its scripts cannot reach this page.
  byId("report").replaceChildren(
    element("iframe", { title: "Report", sandbox: "allow-scripts", srcdoc: result.report }),
  );
}

/** @param {import("./package/index").Progress} progress */
function figuresOf({ phase, rules_tried, best_score, lower_bound }) {
  const parts = [
    phase.replaceAll("_", " "),
    `${rules_tried.toLocaleString("en")} rules tried`,
    best_score !== null && `best score ${best_score}`,
    `lower bound ${lower_bound}`,
  ];
  return parts
    .filter(Boolean)
    .map((part) => ` \u00b7 ${part}`)
    .join("");
}

/** @param {boolean} isRunning */
function setRunning(isRunning) {
  // A disabled button would drop the keyboard's focus, so Learn is only marked.
  byId("learn").setAttribute("aria-disabled", String(isRunning));
  if (document.activeElement === byId("stop")) byId("learn").focus({ preventScroll: true });
  byId("stop").disabled = !isRunning;
  byId("progress").textContent = figures = "";
  clearInterval(clock);
  const start = performance.now();
  const tick = () =>
    (byId("progress").textContent = `${((performance.now() - start) / 1000).toFixed(1)} s${figures}`);
  if (isRunning) clock = setInterval(tick, CLOCK_MILLISECONDS);
}

/** @param {any} message */
function hear({ progress, warning, better, result, error, abandoned }) {
  if (progress) figures = figuresOf(progress);
  if (warning) addMessage("Warning", warning);
  if (better) showRules(better);
  if (result) showResult(result);
  if (error) {
    setStatus("Nothing was learned.", "bad");
    addMessage("Error", error);
  }
  if (abandoned)
    setStatus(byId("rules").hidden ? "Stopped." : "Stopped. These are the best rules so far.", "warn");
  if (!search.isRunning) setRunning(false);
}

function clearResult() {
  for (const id of ["messages", "rules", "report"]) byId(id).replaceChildren();
  for (const id of ["rules", "saves"]) byId(id).hidden = true;
}

function learn() {
  if (search.isRunning) return;
  const target = byId("target").value.trim();
  clearResult();
  setStatus("Learning\u2026");
  setRunning(true);
  search.start({
    ...editor.task(target),
    target,
    flags: byId("flags").value,
    seconds: byId("seconds").valueAsNumber,
  });
  byId("status").scrollIntoView({ block: "nearest" });
}

function stop() {
  if (search.isRunning) setStatus("Stopping\u2026 Stop again to do without the report.");
  search.stop();
}

/** @param {{files: Record<string, string | Uint8Array>, name?: string, about?: string, target?: string}} task */
function openTask({ files, name = "", about = "", target = "" }) {
  if (search.isRunning) search.end({ abandoned: true }, false);
  editor.open(files);
  byId("sample").value = name;
  byId("about").textContent = about && `To learn: ${about}.`;
  byId("target").value = target;
  clearResult();
  setStatus("Press Learn.");
}

/** @param {Promise<Record<string, Uint8Array>>} reading */
async function openUpload(reading) {
  try {
    const files = await reading;
    if (Object.keys(files).length === 0) throw new Error("there are none");
    openTask({ files });
  } catch (error) {
    addMessage("Error", {
      message: `The files cannot be read: ${error instanceof Error ? error.message : error}`,
    });
  }
}

async function offerSamples() {
  /** @type {{name: string, format: string, files: Record<string, string>}[]} */
  const samples = await (await fetch("samples.json")).json();
  byId("sample").append(
    ...samples.map(({ name, format }) => element("option", { value: name }, `${name} (${format})`)),
  );
  byId("sample").onchange = () =>
    openTask(samples.find(({ name }) => name === byId("sample").value) ?? { files: { task: "" } });
  if (byId("text").value === "") openTask(samples[0]);
}

byId("task").onsubmit = (/** @type {Event} */ event) => {
  event.preventDefault();
  learn();
};
byId("stop").onclick = stop;
for (const id of ["files", "folder"]) {
  byId(`open-${id}`).onclick = () => byId(id).click();
  byId(id).onchange = () => openUpload(chosenFiles(byId(id).files)).then(() => (byId(id).value = ""));
}
document.onkeydown = (event) => {
  if (event.key === "Escape" && !event.repeat) stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  byId("task").requestSubmit();
};
document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  openUpload(droppedFiles(event.dataTransfer));
};
offerSamples().catch(() => addMessage("Warning", { message: "The samples could not be loaded." }));
