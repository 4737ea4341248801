// What the calls return. The fields are those of the command line's JSON. `text`, `program`, `report` and `csv`
// are extras that are not enumerable, so JSON.stringify and postMessage leave them out.

export type Status = "optimal" | "feasible" | "unsatisfiable" | "unknown";
export type Limit = "time" | "memory" | "cancel";
export type Format = "competition" | "ilasp" | "fastlas" | "popper" | "xhail" | "table";

/** An error or a warning. `file` is empty and `line` is 0 when it has no place. */
export interface Diagnostic {
  message: string;
  file: string;
  line: number;
  column: number;
  line_text?: string;
}

export interface Rule {
  rule: string;
  cost: number;
}

export interface Prediction {
  id: string;
  valid: boolean;
}

export interface Coverage {
  total: number;
  covered: number;
  uncovered: string[];
}

export interface Progress {
  seconds: number;
  phase: string;
  cost_limit: number;
  rules_tried: number;
  best_score: number | null;
  lower_bound: number;
}

/** A hard example that a hypothesis does not cover. The lists hold the first ten atoms. */
export interface Miss {
  id: string;
  positive: boolean;
  has_answer_set: boolean;
  missing: string[];
  extra: string[];
  missing_count: number;
  extra_count: number;
  /** If it is an ordering, what it asks for. */
  ordering: string | null;
}

/** A change that was tried on a task without a solution, and what came of it. */
export interface Remedy {
  kind: string;
  outcome: "works" | "fails" | "undecided";
  score: number | null;
  optimal: boolean;
  max_body: number | null;
  max_variables: number | null;
  max_cost: number | null;
  settings: Record<string, string>;
  declarations: string[];
  example: string | null;
}

export interface Diagnosis {
  examples: Miss[];
  wrong_atoms: number;
  left_out: string[];
  hints: string[];
  remedies: Remedy[];
  endless_rule: Diagnostic | null;
}

export interface Statistics {
  phases: Record<string, { seconds: number; work: number }>;
  techniques: Record<string, number>;
  rules_tried: number;
  rules_pruned: number;
  peak_memory: number;
}

/** What was learned without some of the examples, and how it fares on those. */
export interface Fold {
  accuracy: number;
  examples: number;
  covered: number;
  status: Status;
  limit: Limit | null;
  price: number | null;
  hypothesis: Rule[];
}

/** The best hypothesis under one further condition. `score` is null if none is known to meet it. */
export interface Optimum {
  status: Status;
  hypothesis: Rule[];
  score: number | null;
}

/** The answer to a `#predict`. The side with the lower score is the prediction. */
export interface Query {
  id: string;
  covered: Optimum;
  uncovered: Optimum;
}

export interface Result {
  status: Status;
  hypothesis: Rule[];
  cost: number;
  /** This and the score are null if a limit came before any hypothesis was checked. */
  penalty: number | null;
  score: number | null;
  lower_bound: number;
  examples: Coverage;
  predictions: Prediction[];
  format: Format;
  limit: Limit | null;
  diagnosis: Diagnosis | null;
  seconds: number;
  statistics: Statistics | null;
  price: number | null;
  legend: string | null;
  folds: Fold[];
  directives: string;
  calls_past_limit: number;
  orderings: { total: number; met: number } | null;
  final_cost: number;
  queries: Query[];
  other_optima: Rule[][];
  has_all_optima: boolean | null;
  /** Whether the search ended because of `LearnOptions.stop_early`. */
  stopped_early: boolean;
  /** The rules as one program. */
  readonly program: string;
  /** As `surmise learn` prints it. */
  readonly text: string;
  /** One HTML page, with the option `report`. */
  readonly report?: string;
}

export interface Evaluation {
  penalty: number;
  examples: Coverage;
  predictions: Prediction[];
  true_positives: number;
  false_positives: number;
  true_negatives: number | null;
  false_negatives: number;
  accuracy: number | null;
  precision: number | null;
  recall: number | null;
  f1: number | null;
  format: Format;
  orderings: { total: number; met: number } | null;
  readonly text: string;
}

export interface Classification {
  target: string;
  classes: string[];
  rules: string[];
  /** `rule` is an index into `rules`, or null for the default class. */
  rows: { class: string; actual: string | null; rule: number | null }[];
  accuracy: number | null;
  confusion: number[][] | null;
  format: Format;
  readonly csv: string;
}

/** A statement, and those that it rests on. */
export interface Reason {
  text: string;
  file: string | null;
  line: number | null;
  because: Reason[];
}

export interface Explanation {
  reasons: Reason[];
  readonly text: string;
}

export interface RuleExplanation {
  rule: string;
  cost: number | null;
  terms: { name: string; times: number; each: number }[];
  obstacle: string | null;
  readonly text: string;
}

/** An example or a test under a hypothesis. */
export interface Case {
  id: string;
  passes: boolean;
  positive: boolean;
  has_answer_set: boolean;
  context: string[];
  inclusions: string[];
  exclusions: string[];
  missing: string[];
  extra: string[];
  ordering: string | null;
}

export interface Inspection {
  examples: Case[];
  tests: Case[];
  map: string[];
  orderings: Case[];
}

export interface CaseDetail {
  is_test: boolean;
  index: number;
  reason: Reason;
  derived: string[];
  is_ordering: boolean;
}

export interface AnswerSet {
  atoms: string[];
  costs: number[];
}

export interface SolveResult {
  answers: AnswerSet[];
  status: "SATISFIABLE" | "UNSATISFIABLE" | "OPTIMUM FOUND" | "UNKNOWN";
  models: number;
  exhausted: boolean;
  limit: Limit | null;
  seconds: number;
  optimal: number;
}

export interface Setting {
  name: string;
  default_value: string;
  help: string;
}

export interface KnownOptions {
  options: { name: string; call: string; kind: string; help: string }[];
  settings: Setting[];
  presets: Setting[];
}
