// What learning and evaluation return: plain values that outlive their task.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "surmise/job.hpp"

namespace surmise {

/// Costs, penalties and their sums.
using Score = std::int64_t;

struct Rule {
  std::string text{};  ///< in ASP
  Score cost = 0;
};

enum class Status {
  optimal,        ///< the hard examples are covered, and no hypothesis scores less
  feasible,       ///< they are covered; the proof was not finished or not asked for
  unsatisfiable,  ///< no hypothesis covers them; the best partial one is given
  unknown,        ///< a limit came first; the best partial one is given
};

struct Coverage {
  std::size_t total = 0;
  std::vector<std::string> uncovered{};  ///< the ids of the examples that fail or have a wrong atom
  Score penalty = 0;
  std::size_t orderings = 0;        ///< They count as examples in `total`.
  std::size_t unmet_orderings = 0;  ///< Their ids are the last of `uncovered`.

  std::size_t covered() const { return total - uncovered.size(); }
};

struct Prediction {
  std::string id{};
  bool valid = false;
};

/// Where a search stands.
struct Progress {
  double seconds = 0;  ///< on the job's clock
  Score cost_limit = 0;
  std::uint64_t rules_tried = 0;
  std::optional<Score> best_score{};  ///< of a hypothesis that covers the hard examples
  Score lower_bound = 0;
  std::string phase{};  ///< a name of `Statistics::phases`, or empty between two phases
};

/// A hard example that a hypothesis does not cover. The lists hold the first ten atoms.
struct Miss {
  std::string id{};
  bool positive = true;
  bool has_answer_set = true;
  std::vector<std::string> missing{};
  std::vector<std::string> extra{};
  std::size_t missing_count = 0;
  std::size_t extra_count = 0;
  /// Such as `time(9)`: a value of a missing atom is not of its type, so no rule can derive that atom.
  std::optional<std::string> failing_guard{};
  std::string ordering{};  ///< if it is one, what it asks for, such as `attic < villa, bravely`
};

/// A change that was tried on a task without a solution, and what came of it.
struct Remedy {
  enum class Kind {
    longer_body,
    more_variables,
    larger_rules,  ///< a longer body and more variables together
    higher_cost,
    left_out_predicates,
    negation,
    recursion,
    other_dialect,
    invention,
    constants,
    dropped_example,
    noise,  ///< `ReadOptions::noisy`
    joint_strategy,
    more_levels,  ///< of weak constraints
    opposite_weights,
  };
  enum class Outcome {
    works,
    fails,      ///< there is still no solution, or only one that gives up on the examples
    undecided,  ///< the time or the memory for the trial ran out
  };

  Kind kind = Kind::longer_body;
  Outcome outcome = Outcome::undecided;
  // What changes.
  std::optional<int> max_body{};
  std::optional<int> max_variables{};
  std::optional<Score> max_cost{};
  std::vector<std::pair<std::string, std::string>> settings{};  ///< as in `ReadOptions`
  /// To add, in the task's format: to bias.pl in a Popper task, under `#relevant_predicates` in a competition
  /// task.
  std::vector<std::string> declarations{};
  std::string example{};  ///< the id of the one to drop; in an XHAIL task, its literal
  // What the changed task gives, if the remedy works.
  Score score = 0;
  bool optimal = false;  ///< if not, a longer search may score less
};

/// What is known of why the best hypothesis does not cover the hard examples.
struct Diagnosis {
  std::vector<Miss> examples{};  ///< the first few; none if there is no time to look
  std::size_t wrong_atoms = 0;   ///< in all the examples
  std::size_t observed_atoms = 0;
  std::vector<std::string> left_out{};  ///< as `name/arity`: the task's predicates that no rule may use
  // The hard limits.
  int max_variables = 0;
  std::optional<int> max_body{};
  std::optional<Score> max_cost{};  ///< of the whole hypothesis
  /// Those that work come first, the most promising at the head. None is tried after a limit.
  std::vector<Remedy> remedies{};
  /// The rule whose grounding met the limit, if it may never end.
  std::optional<Diagnostic> endless_rule{};
  bool has_head_modes = true;  ///< false for a task of listed rules
  bool has_body_modes = true;
  bool has_only_weak_modes = false;
};

/// Where a search spent its time. The names of the phases and techniques may change from release to release.
struct Statistics {
  struct Phase {
    std::string name{};
    double seconds = 0;     ///< of wall time, without that of other phases
    std::int64_t work = 0;  ///< counted effort, the same on every run; 0 for a phase that counts none
  };
  struct Technique {
    std::string name{};
    std::uint64_t uses = 0;  ///< how often it pruned or acted, which can vary with the number of threads
  };

  std::vector<Phase> phases{};
  std::vector<Technique> techniques{};
  std::uint64_t rules_tried = 0;   ///< whole and partial rules, each time that a search met them
  std::uint64_t rules_pruned = 0;  ///< those among them whose extensions were never looked at
  std::size_t peak_memory = 0;     ///< of the whole process, in bytes; 0 on a system that does not tell
};

/// What was learned without some of the examples, and how it fares on those.
struct Fold {
  std::size_t examples = 0;  ///< held out
  std::size_t covered = 0;
  Status status = Status::unknown;
  std::vector<Rule> hypothesis{};
  std::optional<Limit> limit{};
  std::optional<double> price{};
};

/// The best hypothesis under one further condition.
struct Optimum {
  Status status = Status::unknown;
  std::vector<Rule> hypothesis{};  ///< empty unless there is a score
  std::optional<Score>
      score{};  ///< absent if no hypothesis is known to meet the condition and the hard examples
};

/// The answer to a `#predict`. The side with the lower score is the prediction.
struct Query {
  std::string id{};
  Optimum covered{};
  Optimum uncovered{};
};

struct Result {
  Status status = Status::unknown;
  std::vector<Rule> hypothesis{};
  Score cost = 0;
  /// Absent if a limit came before any hypothesis was checked.
  std::optional<Coverage> coverage{};
  Score lower_bound = 0;  ///< on the score of any hypothesis that covers the hard examples
  /// One for each test, or none if a limit came first.
  std::vector<Prediction> predictions{};
  std::optional<Limit> limit{};     ///< the one that ended the work, if any
  std::vector<Progress> history{};  ///< each change of the best score or the bound
  double seconds = 0;               ///< on the job's clock
  /// In the final result, if the status is `unsatisfiable` or `unknown`.
  std::optional<Diagnosis> diagnosis{};
  Statistics statistics{};    ///< in the final result
  std::vector<Fold> folds{};  ///< in the final result

  // For a table.
  std::optional<double> price{};  ///< of a literal, in wrong rows. Scores and claims are for this price.
  /// The statements that give each row exactly one class, and say which columns the rules read.
  std::string legend{};

  /// For a Popper task: the lines that Prolog needs before the rules, if any. They are a comment in ASP.
  std::string directives{};
  /// Under a Prolog background: how many calls passed the step limit, and so failed. The status then holds
  /// for the programs that answer each example within it.
  std::uint64_t calls_past_limit = 0;

  Score final_cost = 0;          ///< the part of `cost` that a `#final_bias` adds to the costs of the rules
  std::vector<Query> queries{};  ///< in the final result
  /// With `LearnOptions::optima`: further hypotheses of the optimal score.
  std::vector<std::vector<Rule>> other_optima{};
  /// Whether there is no further one, except by adding rules to one of these. Absent if none were asked
  /// for.
  std::optional<bool> has_all_optima{};
  bool stopped_early = false;  ///< The search ended because of `LearnOptions::stop_early`.

  Score score() const { return cost + (coverage ? coverage->penalty : 0); }
  /// The rules as one program.
  std::string program() const {
    std::string text = directives;
    for (const Rule& rule : hypothesis) text += rule.text + '\n';
    return text + legend;
  }
};

/// How a hypothesis fares on examples. Each observed atom of a positive example is one case, and so is
/// each negative example. A ratio is absent where it has no meaning.
struct Evaluation {
  Coverage coverage{};
  std::size_t true_positives = 0;
  std::size_t false_positives = 0;
  std::size_t false_negatives = 0;
  std::optional<std::size_t> true_negatives{};  ///< absent if examples forbid every unlisted atom
  std::optional<double> accuracy{};
  std::optional<double> precision{};
  std::optional<double> recall{};
  std::optional<double> f1{};
};

/// The status as the command line spells it.
SURMISE_API const char* to_string(Status status);
SURMISE_API const char* to_string(Limit limit);
/// The enumerators' own names.
SURMISE_API const char* to_string(Remedy::Kind kind);
SURMISE_API const char* to_string(Remedy::Outcome outcome);

}  // namespace surmise
