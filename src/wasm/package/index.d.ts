// Surmise learns logic programs from examples. After `load`, every call runs to its end on the calling thread,
// so a page or a server that must stay responsive makes its calls in a worker.
import type * as Returned from "./results.js";

export * from "./results.js";

/** A file or a Popper folder, or else a text and what messages call it. */
export type Input = { path: string } | { content: string | Uint8Array; name?: string };
/** A string is a path here. */
export type Paths = string | Input | (string | Input)[];
/** A string is the text of a program here. */
export type Program = string | Input;
export type Hypothesis = Program | Returned.Result;
/** The content of each file by its path, such as `"trains/bk.pl"`. */
export type Files = Record<string, string | Uint8Array>;

/** A callback that returns false ends the call as a limit does, and what it throws is thrown by the call. */
export type Listener<Value> = (value: Value) => unknown;

export interface JobOptions {
  /** In seconds, 60 by default; 0 for none. */
  time_limit?: number;
  /** In megabytes, 1536 by default. There are never more than 2048. */
  memory_limit?: number;
  on_warning?: Listener<Returned.Diagnostic>;
  /** Asked about 20 times a second. True ends the call as a limit does. */
  should_stop?: () => boolean;
}

export interface ReadOptions extends JobOptions {
  /** The files that paths lead to. Without them, Node has those of the machine, and a browser none. */
  files?: Files;
  /** Their examples and tests replace the task's own. */
  examples?: Paths;
  /** Tables are then read as these rules need them, for `classify`. */
  rules?: Hypothesis;
  format?: Returned.Format;
  preset?: string | string[];
  noisy?: boolean;
  constraints?: boolean;
  negation?: boolean;
  constants?: boolean;
  choice_rules?: boolean;
  force_safety?: boolean;
  max_body?: number;
  max_weak_body?: number;
  max_rule_length?: number;
  target?: string;
  ignore?: string | string[];
  categorical?: string | string[];
  price?: number;
  /** A setting, such as `maxvars`; `options()` lists them. */
  [setting: string]: unknown;
}

export interface LearnOptions extends JobOptions {
  strategy?: "joint" | "single-example";
  first?: boolean;
  prove?: boolean;
  /** Whether to end once a proof is out of reach. True by default, unless a `time_limit` is given. */
  stop_early?: boolean;
  folds?: number;
  /** The most optimal hypotheses to find, for `Result.other_optima`; 0 for all. */
  optima?: number;
  /** True by default: a task without a solution takes up to 10 s more, to find changes that help. */
  try_remedies?: boolean;
  statistics?: boolean;
  /** Whether to make `Result.report`, which takes up to 12 s more. */
  report?: boolean;
  on_better?: Listener<Returned.Result>;
  on_progress?: Listener<Returned.Progress>;
}

export interface Constants extends JobOptions {
  files?: Files;
  /** Terms that override `#const`. */
  constants?: Record<string, string | number>;
}

export interface SolveOptions extends Constants {
  /** 0 for all. By default one, or all where costs are optimised or consequences are asked for. */
  models?: number;
  cost_mode?: "optimize" | "all_optimal" | "enumerate" | "ignore";
  consequences?: "none" | "brave" | "cautious";
  project?: boolean;
  /** Takes each answer set in place of `SolveResult.answers`. */
  on_answer?: Listener<Returned.AnswerSet>;
}

/** Covered if some answer set has every inclusion and no exclusion; if it is not positive, if none does. */
export interface Example {
  inclusions?: string[];
  exclusions?: string[];
  context?: string;
  id?: string;
  /** 0, the default, for an example that must be covered. */
  penalty?: number;
  positive?: boolean;
}

/** Compares the costs that weak constraints give to the answer sets that cover two positive examples. */
export interface Ordering {
  /** The id of an example. */
  left: string;
  right: string;
  /** "<" by default; the cheaper is preferred. */
  relation?: "<" | ">" | "<=" | ">=" | "=" | "!=";
  /** By default some pair of answer sets must stand in the relation; if false, every pair must. */
  brave?: boolean;
  penalty?: number;
  id?: string;
}

/** The parts mean what they do in a `.las` file. */
export interface TaskParts {
  background?: string;
  head_modes?: string[];
  body_modes?: string[];
  /** These three are as in `#modeha`, `#modec` and `#modeo`. */
  choice_modes?: string[];
  condition_modes?: string[];
  weak_modes?: string[];
  examples?: Example[];
  orderings?: Ordering[];
}

export interface Task {
  readonly format: Returned.Format;
  readonly example_count: number;
  readonly test_count: number;
  readonly files: string[];

  /** Finds the hypothesis of least score. A limit ends it with the best so far; other calls throw LimitError. */
  learn(options?: LearnOptions): Returned.Result;
  /** Whether each test is valid. */
  predict(hypothesis: Hypothesis, options?: JobOptions): Returned.Prediction[];
  evaluate(hypothesis: Hypothesis, options?: JobOptions): Returned.Evaluation;
  /** The class of each row of a table. */
  classify(hypothesis: Hypothesis, options?: JobOptions): Returned.Classification;
  /** Why an example is covered, a test is valid or an atom holds there, or why not. */
  explain(
    hypothesis: Hypothesis,
    options?: JobOptions & {
      example?: string | number;
      test?: string | number;
      atom?: string;
      versus?: string | number;
    },
  ): Returned.Explanation;
  /** Up to `most` of the examples in full, and as many tests and orderings. */
  inspect(hypothesis: Hypothesis, most: number, options?: JobOptions): Returned.Inspection;
  /** The reasons for each case that `inspect` gives. */
  details(hypothesis: Hypothesis, most: number, options?: JobOptions): Returned.CaseDetail[];
  /** The rules that cost less than `cost_limit`, by rising cost. */
  rules(cost_limit: number, options?: JobOptions & { most?: number }): Returned.Rule[];
  count_rules(cost_limit: number, options?: JobOptions): number;
  /** A rule's cost term by term, or what keeps it out of the rule space. */
  explain_rule(rule: string, options?: JobOptions): Returned.RuleExplanation;
  /** A competition task as an ILASP task. */
  to_ilasp(options?: JobOptions): string;
  /** Gives the task's memory back now. Otherwise the garbage collector does, which cannot see how large it is. */
  free(): void;
}

export interface Surmise {
  readonly version: string;
  /** Reads files, a Popper folder or texts as one task. */
  read(inputs: Paths, options?: ReadOptions): Task;
  build(parts: TaskParts, options?: ReadOptions & { files?: never; examples?: never; rules?: never }): Task;
  /** Finds the answer sets of an ASP program. A limit is a field of the result. */
  solve(program: Program | Program[], options?: SolveOptions): Returned.SolveResult;
  /** The statements of the ground program. */
  ground(program: Program | Program[], options?: Constants): string[];
  options(): Returned.KnownOptions;
}

/** Makes an instance with memory of its own. `wasm` is `surmise.wasm`, if it does not lie beside the package. */
export function load(options?: { wasm?: BufferSource | WebAssembly.Module }): Promise<Surmise>;

/** Input or an option that cannot be given a meaning. The message starts with its place, if it has one. */
export class InputError extends Error {
  private constructor();
  readonly diagnostic: Returned.Diagnostic;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A limit came before a call had anything to return. */
export class LimitError extends Error {
  private constructor();
  readonly limit: Returned.Limit;
}
