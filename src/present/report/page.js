// Lays out the report: the figures, the diagnosis, the rules, the chart, and the examples and tests.

const STATUSES = {
  optimal: ["good", "No hypothesis within the bias scores less."],
  feasible: ["good", "The hard examples are covered; a better hypothesis may exist."],
  unsatisfiable: ["bad", "No hypothesis within the bias covers the hard examples. This is the best partial one."],
  unknown: ["warn", "The search ended before it covered the hard examples. This is the best partial hypothesis."],
};

const OPEN_LEVELS = 2;

/** @typedef {{text: string, because: Reason[]}} Reason */
/** @typedef {{id: string, passes: boolean, positive: boolean, inclusions: string[], ordering: string | null, reason?: Reason}} Case */
/** @typedef {{rule: string, cost: number}} Rule */
/** @typedef {{status: string, score: number | null, hypothesis: Rule[]}} Optimum */
/** @typedef {{id: string, covered: Optimum, uncovered: Optimum}} Query */

function header({ result }, title) {
  const figure = (value, name) => html("div", { class: "figure" }, html("b", {}, value), html("span", { class: "soft" }, name));
  const [tone, meaning] = result.format === "table" && result.status === "feasible" ? ["good", "Rules that score less may exist."] : STATUSES[result.status];
  const total = (folds, name) => folds.reduce((sum, fold) => sum + fold[name], 0);
  const valid = result.predictions.filter((prediction) => prediction.valid).length;
  return html(
    "header", {},
    html("div", {}, html("h1", {}, title, html("span", { class: `badge ${tone}` }, result.status)), html("p", { class: "soft" }, meaning)),
    figure(result.score ?? "none", result.penalty ? `cost ${result.cost} + penalty ${result.penalty}` : "score"),
    result.status === "feasible" && figure(result.lower_bound, "lower bound"),
    figure(`${result.examples.covered} / ${result.examples.total}`, result.format === "table" ? "rows right" : "examples covered"),
    result.orderings && figure(`${result.orderings.met} / ${result.orderings.total}`, "orderings met"),
    result.folds.length > 0 && figure(percent(total(result.folds, "covered"), total(result.folds, "examples")), `in ${result.folds.length} folds`),
    result.price !== null && figure(result.price, "price of a literal"),
    result.predictions.length > 0 && figure(`${valid} : ${result.predictions.length - valid}`, "valid : invalid tests"),
    figure(duration(result.seconds), "time"),
  );
}

function diagnosis({ result, findings }) {
  return result.diagnosis && html(
    "section", { class: "diagnosis" },
    html("h2", {}, "What is wrong, and what to try"),
    findings.map((line) => html("p", {}, html("code", {}, line))),
    html("ul", {}, result.diagnosis.hints.map((hint) => html("li", {}, hint))),
  );
}

function ruleText(rule) {
  const neck = rule.search(/:-|:~|$/);
  const body = rule.slice(neck).split(/\b(not)(?= )/).map((part, i) => (i % 2 ? html("span", { class: "rule-not" }, part) : part));
  return html("code", {}, html("span", { class: "rule-head" }, rule.slice(0, neck)), body);
}

function rules({ result, needs = [] }) {
  const row = ({ rule, cost }, i) =>
    html("tr", {}, html("td", {}, ruleText(rule)), html("td", {}, cost),
         html("td", {}, i < needs.length ? `${needs[i]} / ${result.examples.total}` : "?"));
  const needed = html("th", { title: "The examples that are no longer covered without this rule" }, "needed by");
  return html(
    "section", {},
    html("h2", {}, "Hypothesis"),
    result.hypothesis.length === 0
      ? html("p", { class: "soft" }, "It has no rules.")
      : html("table", {}, html("tr", {}, html("th", {}, "rule"), html("th", {}, "cost"), needed), result.hypothesis.map(row)),
    result.final_cost > 0 && html("p", { class: "soft" }, `The final bias adds ${result.final_cost} to their costs.`),
    alternatives(result),
  );
}

/**
 * The other optima, and the two sides of each query.
 * @param {{other_optima: Rule[][], has_all_optima: boolean | null, queries: Query[]}} result
 * @returns {Array<HTMLElement | HTMLElement[] | false>}
 */
function alternatives({ other_optima, has_all_optima, queries }) {
  const block = (title, hypothesis) => html("div", {}, html("h3", {}, title), hypothesis.map(({ rule }) => html("div", {}, ruleText(rule))));
  const side = (title, { status, score, hypothesis }) => block(`${title}: ${status}${score === null ? "" : `, score ${score}`}`, hypothesis);
  return [
    ...other_optima.map((hypothesis, i) => block(`Optimum ${i + 2}`, hypothesis)),
    has_all_optima !== null && html("p", { class: "soft" }, has_all_optima ? "Any other optimum only adds rules to one of these." : "There may be other optima."),
    ...queries.flatMap(({ id, covered, uncovered }) => [side(`${id} covered`, covered), side(`${id} not covered`, uncovered)]),
  ];
}

function atomList(title, atoms, kind = "") {
  return atoms.length > 0 &&
    html("div", {}, html("h3", {}, title), html("div", { class: `atoms ${kind}` }, atoms.map((atom) => html("code", {}, atom))));
}

/**
 * Whether the case is a negative example, or only says what must not hold, as a negative atom of Popper does.
 * @param {Case} shown
 * @param {string} format
 * @returns {boolean}
 */
function isNegative(shown, format) {
  return !shown.positive || (format === "popper" && shown.inclusions.length === 0);
}

/**
 * The first levels of the tree are open, and the deeper ones open on a click.
 * @param {Reason[]} reasons
 * @param {number} depth
 * @returns {HTMLElement}
 */
function reasonTree(reasons, depth) {
  const item = ({ text, because }) => {
    if (because.length === 0) return html("li", {}, html("code", {}, text));
    const attributes = depth < OPEN_LEVELS ? { open: "" } : {};
    return html("li", {}, html("details", attributes, html("summary", {}, html("code", {}, text)), reasonTree(because, depth + 1)));
  };
  return html("ul", { class: "reasons" }, reasons.map(item));
}

/**
 * @param {Case} shown
 * @returns {HTMLElement | false}
 */
function why({ reason }) {
  if (!reason) return html("p", { class: "soft" }, "There was no time to work out the reasons for this one. \u2018surmise explain\u2019 gives them.");
  return reason.because.length > 0 && html("div", {}, html("h3", {}, "Why"), reasonTree(reason.because, 0));
}

function verdictOf(shown, isTest) {
  if (isTest) return shown.passes ? "valid" : "invalid";
  if (shown.ordering) return shown.passes ? "met" : "not met";
  return shown.passes ? "covered" : "not covered";
}

/**
 * @param {Case} shown
 * @returns {HTMLElement[]}
 */
function orderingDetail(shown) {
  const badge = html("span", { class: `badge ${shown.passes ? "good" : "bad"}` }, verdictOf(shown, false));
  const side = html("div", { class: "side" }, html("h4", {}, `Ordering ${shown.id}`, badge), html("p", {}, "It asks for ", html("code", {}, shown.ordering), "."));
  return [side, html("div", { class: "why" }, shown.reason ? [html("h3", {}, "Why"), reasonTree([shown.reason], -1)] : why(shown))];
}

function detail(shown, isTest, grids, format) {
  if (shown.ordering) return orderingDetail(shown);
  const grid = grids.draw(shown, isTest);
  const kind = isTest ? "Test" : isNegative(shown, format) ? "Negative example" : "Example";
  // A Popper example is one atom, which its title already shows.
  const isAtom = format === "popper";
  const side = html(
    "div", { class: "side" },
    html("h4", {}, format === "xhail" ? "All examples together" : `${kind} ${shown.id}`, html("span", { class: `badge ${shown.passes ? "good" : "bad"}` }, verdictOf(shown, isTest))),
    !shown.has_answer_set && html("p", {}, "It has no answer set."),
    grid?.legend,
    isAtom && html("p", {}, `The rules ${shown.passes === isNegative(shown, format) ? "do not derive" : "derive"} it, ${shown.passes ? "as they should" : "which is wrong"}.`),
    !isAtom && [
      isTest ? atomList("The first bad move needs", shown.missing, "extra") : atomList("Missing", shown.missing, "missing"),
      atomList("Extra", shown.extra, "extra"),
      atomList(isTest ? "Predicted" : shown.positive ? "Given as true" : "Ruled out: true", shown.inclusions),
      atomList(shown.positive ? "Given as false" : "Ruled out: false", shown.exclusions),
    ],
    atomList("Context", shown.context),
  );
  return [grid?.board, side, html("div", { class: "why" }, why(shown))].filter(Boolean);
}

function browser({ result, examples = [], tests = [], orderings = [], map = [], testCount }) {
  const grids = new Grids(map, result.hypothesis.map(({ rule }) => rule));
  const view = html("div", { class: "detail" });
  const list = html("nav", {});
  const button = (shown, isTest) => {
    const sign = html("span", { class: shown.passes ? "good" : "bad", "aria-label": verdictOf(shown, isTest) }, shown.passes ? "\u2713" : "\u2717");
    const element = html("button", { title: shown.id, "data-fails": shown.passes ? "" : isTest ? "test" : "example" }, sign, html("span", {}, shown.id));
    element.onclick = () => {
      for (const other of list.querySelectorAll("button")) other.setAttribute("aria-current", other === element);
      view.replaceChildren(...detail(shown, isTest, grids, result.format));
    };
    return element;
  };
  const group = (name, cases, isTest) => cases.length > 0 && [html("h2", {}, name), cases.map((shown) => button(shown, isTest))];
  const rest = (name, cases, total) => cases.length < total && html("p", { class: "soft" }, `${cases.length} of ${total} ${name} are listed.`);
  const negatives = examples.filter((shown) => isNegative(shown, result.format));
  const positives = examples.filter((shown) => !isNegative(shown, result.format));
  fill(list, {}, [
    group("orderings", orderings, false),
    orderings.length > 0 && rest("orderings", orderings, result.orderings.total),
    // The examples of an XHAIL task share one answer set, and are shown together.
    examples.length > 0 && result.format !== "xhail" && rest("examples", examples, result.examples.total - (result.orderings?.total ?? 0)),
    group(negatives.length > 0 ? "positive examples" : "examples", positives, false),
    group("negative examples", negatives, false),
    group("tests", tests, true),
    tests.length > 0 && rest("tests", tests, testCount),
  ]);
  (list.querySelector("button[data-fails=example]") ?? list.querySelector("button"))?.click();
  return list.hasChildNodes() && html("section", { class: "browser" }, list, view);
}

function drawReport(data) {
  const title = data.inputs.map((path) => path.replace(/^.*\/(?=.)/, "")).join(", ");
  document.title = `${title} \u2013 Surmise`;
  const notes = [
    `Surmise ${data.version}`,
    data.result.format && `${data.result.format} format`,
    data.result.limit && `the search was ended by: ${data.result.limit}`,
    data.result.stopped_early && "the search stopped early, as a proof was out of reach",
    data.abridged && "some details are left out, since they would have taken too long",
  ];
  const chart = html("section", {}, html("h2", {}, "Search"), drawChart(data.history, data.result.seconds));
  fill(document.querySelector("main"), {}, [
    header(data, title),
    diagnosis(data),
    data.table ? tableSections(data.table, chart) : [html("div", { class: "pair" }, rules(data), chart), browser(data)],
    html("footer", {}, notes.filter(Boolean).join(" \u00b7 ")),
  ]);
}

drawReport(JSON.parse(document.getElementById("data").textContent));
