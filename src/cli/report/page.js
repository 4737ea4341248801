// Lays out the report: the figures, the diagnosis, the rules, the chart, and the examples and tests.

const STATUSES = {
  optimal: ["good", "No hypothesis within the bias scores less."],
  feasible: ["good", "The hard examples are covered; a better hypothesis may exist."],
  unsatisfiable: ["bad", "No hypothesis within the bias covers the hard examples. This is the best partial one."],
  unknown: ["warn", "The search ended before it covered the hard examples. This is the best partial hypothesis."],
};

function header({ result }, title) {
  const figure = (value, name) => html("div", { class: "figure" }, html("b", {}, value), html("span", { class: "soft" }, name));
  const [tone, meaning] = STATUSES[result.status];
  const valid = result.predictions.filter((prediction) => prediction.valid).length;
  return html(
    "header", {},
    html("div", {}, html("h1", {}, title, html("span", { class: `badge ${tone}` }, result.status)), html("p", { class: "soft" }, meaning)),
    figure(result.score ?? "none", result.penalty ? `cost ${result.cost} + penalty ${result.penalty}` : "score"),
    result.status === "feasible" && figure(result.lower_bound, "lower bound"),
    figure(`${result.examples.covered} / ${result.examples.total}`, "examples covered"),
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
  const neck = rule.includes(":-") ? rule.indexOf(":-") : rule.length;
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
  );
}

function atomList(title, atoms, kind = "") {
  return atoms.length > 0 &&
    html("div", {}, html("h3", {}, title), html("div", { class: `atoms ${kind}` }, atoms.map((atom) => html("code", {}, atom))));
}

function verdictOf(shown, isTest) {
  if (isTest) return shown.passes ? "valid" : "invalid";
  return shown.passes ? "covered" : "not covered";
}

function detail(shown, isTest, grids) {
  const grid = grids.draw(shown, isTest);
  const kind = isTest ? "Test" : shown.positive ? "Example" : "Negative example";
  const side = html(
    "div", { class: "side" },
    html("h4", {}, `${kind} ${shown.id}`, html("span", { class: `badge ${shown.passes ? "good" : "bad"}` }, verdictOf(shown, isTest))),
    !shown.hasAnswerSet && html("p", {}, "It has no answer set."),
    grid?.legend,
    isTest ? atomList("The first bad move needs", shown.missing, "extra") : atomList("Missing", shown.missing, "missing"),
    atomList("Extra", shown.extra, "extra"),
    atomList(isTest ? "Predicted" : "Given as true", shown.inclusions),
    atomList("Given as false", shown.exclusions),
    atomList("Context", shown.context),
  );
  return grid ? [grid.board, side] : [side];
}

function browser({ result, examples = [], tests = [], map = [], testCount }) {
  const grids = new Grids(map, result.hypothesis.map(({ rule }) => rule));
  const view = html("div", { class: "detail" });
  const list = html("nav", {});
  const button = (shown, isTest) => {
    const sign = html("span", { class: shown.passes ? "good" : "bad", "aria-label": verdictOf(shown, isTest) }, shown.passes ? "\u2713" : "\u2717");
    const element = html("button", { title: shown.id }, sign, html("span", {}, shown.id));
    element.onclick = () => {
      for (const other of list.querySelectorAll("button")) other.setAttribute("aria-current", other === element);
      view.replaceChildren(...detail(shown, isTest, grids));
    };
    return element;
  };
  const group = (name, cases, total, isTest) =>
    cases.length > 0 && [
      html("h2", {}, cases.length < total ? `${cases.length} of ${total} ${name}` : name),
      cases.map((shown) => button(shown, isTest)),
    ];
  fill(list, {}, [group("examples", examples, result.examples.total, false), group("tests", tests, testCount, true)]);
  list.querySelector("button")?.click();
  return list.hasChildNodes() && html("section", { class: "browser" }, list, view);
}

function drawReport(data) {
  const title = data.inputs.map((path) => path.replace(/^.*\/(?=.)/, "")).join(", ");
  document.title = `${title} \u2013 Surmise`;
  const notes = [
    `Surmise ${data.version}`,
    data.result.format && `${data.result.format} format`,
    data.result.limit && `the search was ended by: ${data.result.limit}`,
    data.abridged && "some details are left out, since they would have taken too long",
  ];
  fill(document.querySelector("main"), {}, [
    header(data, title),
    diagnosis(data),
    html("div", { class: "pair" }, rules(data), html("section", {}, html("h2", {}, "Search"), drawChart(data.history, data.result.seconds))),
    browser(data),
    html("footer", {}, notes.filter(Boolean).join(" \u00b7 ")),
  ]);
}

drawReport(JSON.parse(document.getElementById("data").textContent));
