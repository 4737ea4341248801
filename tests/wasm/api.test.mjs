// The npm package, as a program in Node sees it. test_npm.py installs the package and runs this beside it.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { InputError, LimitError, load } from "surmise";

const surmise = await load();
const endless = readFileSync("endless.task");
// Twenty pigeons in nineteen holes take a solver longer than any test will wait.
const PIGEONS = "1 {in(P,1..19)} 1 :- P=1..20. :- in(P,H), in(Q,H), P<Q.";

test("a task is built from strings and lists", () => {
  const parts = {
    background: "bird(X) :- penguin(X). bird(robin; swift).",
    head_modes: ["flies(var(bird))"],
    body_modes: ["not penguin(var(bird))"],
    examples: [
      { inclusions: ["flies(robin)"], exclusions: ["flies(emperor)"], context: "penguin(emperor)." },
      { inclusions: ["flies(swift)"], positive: false, penalty: 9, id: "slip" },
    ],
  };
  const result = surmise.build(parts, { format: "fastlas" }).learn();
  assert.match(result.program, /not penguin\(A\)/);
  assert.deepEqual([result.penalty, result.examples.uncovered], [9, ["slip"]]);
});

test("weak constraints are learned from orderings", () => {
  const task = surmise.build({
    background: "#weight(1). #weight(-1).",
    weak_modes: ["1, sun, (positive)"],
    examples: [{ context: "sun.", id: "attic" }, { id: "cellar" }],
    orderings: [
      { left: "cellar", right: "attic", relation: ">", brave: false },
      { left: "cellar", right: "attic", penalty: 9, id: "whim" },
    ],
  });
  const result = task.learn();
  assert.match(result.program, /^:~ sun\. ?\[-1@/);
  assert.deepEqual([result.orderings?.met, result.examples.uncovered, result.penalty], [1, ["whim"], 9]);
  assert.match(task.explain(result, { example: "attic", versus: "cellar" }).text, /cellar/);
});

test("every call on a hypothesis", () => {
  const task = surmise.read("data/gaps.task");
  const result = task.learn({ report: true });
  assert.deepEqual(
    [task.format, task.example_count, task.test_count, task.files],
    ["competition", 3, 3, ["data/gaps.task"]],
  );
  assert.match(result.report ?? "", /"id":"into_gap"/);
  assert.match(result.text, /% status: optimal/);
  assert.deepEqual(task.predict(result), result.predictions);
  assert.match(task.explain(result.hypothesis[0].rule, { test: "into_gap" }).text, /into_gap is invalid/);
  assert.equal(task.explain_rule(result.hypothesis[1].rule).cost, 6);
  assert.equal(task.inspect(result, 2).tests.length, 2);
  assert.equal(task.details(result, 1).length, 2);
  assert.equal(task.rules(5).length, task.count_rules(5));
  assert.deepEqual(task.rules(99, { most: 2 }), task.rules(5).slice(0, 2));
  assert.match(task.to_ilasp(), /#pos\(/);
  task.free();
  task.free();
  assert.throws(() => task.learn(), /freed/);
});

test("files in memory stand in for a folder and for included files", () => {
  const files = Object.fromEntries(
    ["bk", "exs", "bias"].map((name) => [`a/${name}.pl`, readFileSync(`data/islands/${name}.pl`)]),
  );
  assert.equal(surmise.read("a", { files }).learn().program, surmise.read("data/islands").learn().program);
  const parts = {
    "a/main.lp": '#include "../b.lp". #include "../a/../b.lp". #include "empty.lp".',
    "b.lp": 'p("\u00e9").',
    "a/empty.lp": "",
  };
  assert.deepEqual(surmise.solve({ path: "a/main.lp" }, { files: parts }).answers[0].atoms, ['p("\u00e9")']);
  assert.throws(
    () => surmise.read("data/gaps.task", { files }),
    /cannot read 'data\/gaps.task': No such file/,
  );
  writeFileSync("wide.lp", Buffer.from("\ufeffp.", "utf16le"));
  assert.deepEqual(surmise.ground({ path: "wide.lp" }), ["p."]);
});

test("errors have their place, and options are refused by name", () => {
  const broken = () => surmise.read({ name: "bad.las", content: "#modeh(p).\nq :- )." });
  assert.throws(broken, InputError);
  assert.throws(broken, { file: "bad.las", line: 2, column: 6 });
  const task = surmise.read("data/gaps.task");
  const wrong = /** @type {any} */ ({ frist: true });
  assert.throws(() => task.learn(wrong), /no option 'frist'; did you mean 'first'/);
  assert.throws(() => task.predict("", wrong), /predict has no option 'frist'/);
  assert.throws(() => surmise.read("data/gaps.task", { maxvars: "many" }), /maxvars takes a whole number/);
  assert.throws(() => task.count_rules(-1), TypeError);
  assert.throws(() => task.count_rules(99, { time_limit: 1e-9 }), LimitError);
  /** @type {number[]} */
  const lines = [];
  surmise.solve("a.\nb(1/0).", { on_warning: ({ line }) => lines.push(line) });
  assert.deepEqual(lines, [2]);
});

test("a search stops when it is asked to, and keeps its best", () => {
  const task = surmise.read({ content: endless }, { noisy: true });
  let found = false;
  const result = task.learn({
    time_limit: 0,
    memory_limit: 0,
    on_better: (better) => void (found = better.hypothesis.length > 0),
    should_stop: () => found,
  });
  assert.deepEqual([result.status, result.limit, result.hypothesis.length > 0], ["feasible", "cancel", true]);
  assert.equal(task.learn({ time_limit: 0, on_progress: () => false }).limit, "cancel");
  assert.throws(() => task.learn({ time_limit: 0, on_better: () => task.free() }), /during one of its calls/);
  assert.equal(surmise.solve(PIGEONS, { time_limit: 0, should_stop: () => true }).limit, "cancel");
  assert.equal(surmise.solve(PIGEONS, { time_limit: 0.01 }).limit, "time");
});

test("the memory limit holds, and the memory comes back", () => {
  for (let round = 0; round < 3; ++round) {
    assert.equal(
      surmise.solve("p(0). p(f(X,Y)) :- p(X), p(Y).", { memory_limit: 30, time_limit: 0 }).limit,
      "memory",
    );
  }
  const peak = () => surmise.read("data/birds.lp").learn({ statistics: true }).statistics?.peak_memory ?? 0;
  assert.ok(peak() > 2 ** 20 * 10 && peak() < 2 ** 20 * 80);
});

test("terms as deep as the readers allow fit on the stack", () => {
  const nested = (/** @type {number} */ depth) => `p(${"f(".repeat(depth)}1${")".repeat(depth)}).`;
  assert.equal(surmise.solve(nested(200)).answers[0].atoms[0], nested(200).slice(0, -1));
  assert.throws(() => surmise.solve(nested(100000)), InputError);
  const chain = "n(0,z). n(I+1,s(X)) :- n(I,X), I < 20000. #show. #show X : n(20000,X).";
  assert.equal(surmise.solve(chain).answers[0].atoms[0].length, 60001);
});

test("constants, costs and consequences", () => {
  const program = "#const n=2. {a(1..n)}. :~ not a(X), X=1..n. [1,X]";
  assert.equal(
    surmise.solve(program, { constants: { n: 3 }, cost_mode: "enumerate", models: 0 }).answers.length,
    8,
  );
  assert.equal(surmise.solve(program).status, "OPTIMUM FOUND");
  assert.deepEqual(surmise.solve(["{a}.", "b."], { consequences: "cautious" }).answers.at(-1)?.atoms, ["b"]);
});
