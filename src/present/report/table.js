// The report on a table: each rule with the rows that it decides, and the confusion matrix.

/** @typedef {{count: number, rows: {number: number, cells: string[]}[]}} Sample */
/** @typedef {{text: string | null, right: Sample, wrong: Sample}} TableRule */
/** @typedef {{target: string, classes: string[], defaultClass: string, columns: string[], confusion: number[][], rules: TableRule[]}} Table */

/** With more classes than this, the matrix takes the width of the page and numbers its columns. */
const FEW_CLASSES = 4;

/**
 * @param {number} part
 * @param {number} whole
 * @param {number} decimals
 * @returns {string}
 */
function percent(part, whole, decimals = 1) {
  return whole === 0 ? "\u2013" : `${(100 * part / whole).toFixed(decimals)}%`;
}

/**
 * @param {Table} table
 * @param {Sample} sample
 * @param {string} kind
 * @returns {HTMLElement | false}
 */
function rowList({ target, columns }, { count, rows }, kind) {
  if (count === 0) return false;
  const at = columns.indexOf(target);
  const order = [at, ...range(0, columns.length - 1).filter((i) => i !== at)];
  const line = ({ number, cells }) => html("tr", {}, html("td", { class: "soft" }, number), order.map((i) => html("td", i === at ? { class: kind } : {}, cells[i])));
  return html(
    "div", { class: `rows ${kind}` },
    html("h3", {}, `${count} ${kind}${rows.length < count ? `, of which the first ${rows.length}` : ""}`),
    html("div", { class: "scroll" }, html("table", {}, html("tr", {}, html("th", {}, "row"), order.map((i) => html("th", {}, columns[i]))), rows.map(line))),
  );
}

/**
 * @param {Table} table
 * @returns {HTMLElement}
 */
function decidingRules(table) {
  const most = Math.max(1, ...table.rules.map(({ right, wrong }) => right.count + wrong.count));
  const bar = (count, kind) => html("i", { class: kind, style: `width: ${100 * count / most}%` });
  const item = ({ text, right, wrong }) => {
    const summary = html(
      "summary", {},
      text === null ? html("code", {}, "otherwise ", html("span", { class: "rule-head" }, `${table.target} = ${table.defaultClass}`)) : ruleText(text),
      html("span", { class: "bar" }, bar(right.count, "right"), bar(wrong.count, "wrong")),
      html("span", { class: "good" }, `\u2713 ${right.count}`),
      html("span", { class: wrong.count > 0 ? "bad" : "soft" }, `\u2717 ${wrong.count}`),
    );
    return html("details", { class: "deciding" }, summary, rowList(table, wrong, "wrong"), rowList(table, right, "right"));
  };
  return html(
    "section", {},
    html("h2", {}, "Rules"),
    html("p", { class: "soft" }, "Each row counts for the rule that gives it its class. Open a rule to see its rows."),
    table.rules.map(item),
  );
}

/**
 * @param {Table} table
 * @returns {HTMLElement}
 */
function confusionMatrix({ classes, confusion }) {
  const isLarge = classes.length > FEW_CLASSES;
  const sum = (counts) => counts.reduce((total, count) => total + count, 0);
  const cell = (count, actual, predicted) => html(
    "td", { class: count === 0 ? "soft" : actual === predicted ? "right" : "wrong", title: `${classes[actual]} taken for ${classes[predicted]}` }, count,
  );
  const line = (counts, actual) => html(
    "tr", {},
    html("th", {}, isLarge ? `${classes[actual]} (${actual + 1})` : classes[actual]),
    counts.map((count, predicted) => cell(count, actual, predicted)),
    html("td", { class: "soft" }, percent(counts[actual], sum(counts))),
  );
  return html(
    "section", {},
    html("h2", {}, "Confusion matrix"),
    html("div", { class: "scroll" }, html(
      "table", { class: "confusion" },
      html("tr", {}, html("th", {}, "actual \u2193 predicted \u2192"), classes.map((name, i) => html("th", { title: name }, isLarge ? i + 1 : name)), html("th", {}, "recall")),
      confusion.map(line),
      html("tr", {}, html("th", {}, "precision"), classes.map((_, i) => html("td", { class: "soft" }, percent(confusion[i][i], sum(confusion.map((counts) => counts[i])), isLarge ? 0 : 1)))),
    )),
  );
}

/**
 * @param {Table} table
 * @param {HTMLElement} chart
 * @returns {HTMLElement[]}
 */
function tableSections(table, chart) {
  const matrix = confusionMatrix(table);
  if (table.classes.length > FEW_CLASSES) return [decidingRules(table), matrix, html("div", { class: "pair narrow" }, chart)];
  return [decidingRules(table), html("div", { class: "pair" }, matrix, chart)];
}
