// A learning task, and all that can be done with one. Every call may throw InputError, and all but
// `learn` throw LimitError. What a callback throws passes through.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "surmise/explanation.hpp"
#include "surmise/job.hpp"
#include "surmise/result.hpp"
#include "surmise/table.hpp"

namespace surmise {

namespace task {
struct Task;
}

enum class Format { competition, ilasp, fastlas, popper, xhail, table };

SURMISE_API const char* to_string(Format format);

struct ReadOptions {
  std::optional<Format> format{};  ///< absent to detect it
  std::vector<std::string> presets{};
  std::vector<std::pair<std::string, std::string>> settings{};  ///< names and values, applied after `presets`
  bool noisy = false;             ///< what would be a hard atom or example costs 1 when wrong
  bool constraints = true;        ///< whether the ILASP dialect learns them
  std::optional<int> max_body{};  ///< in place of the format's own
  /// If there are any, they are read with the task, and their examples and tests replace its own.
  std::vector<Input> examples{};
  TableOptions table{};
  bool negation = false;     ///< whether the rules of a Popper task may negate background predicates
  bool constants = false;    ///< whether they may hold a value of the data in place of a variable
  bool choice_rules = true;  ///< whether the ILASP dialect learns them
  std::optional<int> max_weak_body{};    ///< in place of `max_body`, for a weak constraint
  std::optional<int> max_rule_length{};  ///< of head and body together
  bool force_safety = false;  ///< In the FastLAS dialect, a guard alone does not make a variable safe.
};

/// A name that `ReadOptions::presets` or `ReadOptions::settings` accepts.
struct Setting {
  std::string name{};
  std::string default_value{};  ///< empty for a preset
  std::string help{};
};

SURMISE_API std::vector<Setting> known_settings();
SURMISE_API std::vector<Setting> known_presets();

/// Covered if some answer set of background, context and hypothesis has every inclusion and no
/// exclusion; if it is not `positive`, if none does.
struct Example {
  std::vector<std::string> inclusions{};
  std::vector<std::string> exclusions{};
  std::string context{};
  Score penalty = 0;  ///< 0 for an example that must be covered
  bool positive = true;
  std::string id{};  ///< a ground term; empty to number it from 1
};

/// Compares the costs that weak constraints give to the answer sets that cover two positive examples.
struct Ordering {
  std::string left{};  ///< the id of an example
  std::string right{};
  std::string relation = "<";  ///< or `>`, `<=`, `>=`, `=` or `!=`; the cheaper is preferred
  bool brave = true;  ///< Some pair of answer sets must stand in the relation; if not, every pair must.
  Score penalty = 0;  ///< 0 for an ordering that must be met
  std::string id{};   ///< a ground term; empty for `ordering(1)` and so on
};

/// The parts of a task that is built in code. They mean what they do in a `.las` file.
struct TaskParts {
  std::string background{};               ///< it may hold directives too, such as `#maxv(2).`
  std::vector<std::string> head_modes{};  ///< such as `flies(var(bird))`
  std::vector<std::string> body_modes{};
  std::vector<Example> examples{};
  std::vector<std::string> choice_modes{};     ///< as in `#modeha`
  std::vector<std::string> condition_modes{};  ///< as in `#modec`
  std::vector<std::string> weak_modes{};  ///< as in `#modeo`; `#weight` and `#maxp` stand in the background
  std::vector<Ordering> orderings{};
};

enum class Strategy { joint, single_example };

/// The callbacks may run on any thread, but never on two at once.
struct LearnOptions {
  Strategy strategy = Strategy::joint;
  /// Stop at the first hypothesis that covers every example. Where some may stay uncovered at a penalty, stop
  /// at the first that covers the hard ones and is not soon beaten.
  bool first = false;
  /// Each better hypothesis, partial ones included, without predictions or history.
  std::function<void(const Result&)> on_better{};
  std::function<void(const Progress&)> on_progress{};  ///< after each step, and at each change of phase
  /// Whether a task without a solution gets a short time for `Diagnosis::remedies`.
  bool try_remedies = false;
  /// Whether the search on a table goes on to a proof or a limit. Otherwise it ends after a fixed amount of
  /// work.
  bool prove = false;
  std::size_t folds = 0;   ///< for `Result::folds`; 0 for no cross-validation
  std::size_t optima = 1;  ///< the most optimal hypotheses to find, for `Result::other_optima`; 0 for all
  /// Whether to end as `feasible` once the growth of the work shows that the proof would take far more than a
  /// minute, and the best hypothesis has stood for some seconds. It goes by counted work, so runs repeat.
  /// `prove` overrides it.
  bool stop_early = false;
};

/// Immutable, cheap to copy, and safe to use from several threads at once.
class SURMISE_API Task {
 public:
  /// The inputs are read as one.
  static Task read(const std::vector<Input>& inputs, const ReadOptions& options = {}, const Job& job = {});
  static Task build(const TaskParts& parts, const ReadOptions& options = {}, const Job& job = {});

  Format format() const { return format_; }
  /// An ordering counts as an example.
  std::size_t example_count() const;
  std::size_t test_count() const;
  /// The path of each file that the task was read from, with included files and those of a Popper folder.
  std::vector<std::string> files() const;

  /// Finds the hypothesis of least score, and applies it to the tests. A limit ends it with the best so far.
  Result learn(const LearnOptions& options = {}, const Job& job = {}) const;

  /// Whether each test is valid under a hypothesis, which is any ASP program. For a task with a Prolog
  /// background, here and below, it is a Prolog program.
  std::vector<Prediction> predict(const Input& hypothesis, const Job& job = {}) const;
  Evaluation evaluate(const Input& hypothesis, const Job& job = {}) const;
  /// The class of each row. Only for a table.
  Classification classify(const Input& hypothesis, const Job& job = {}) const;

  /// One tree for each example or test that the question is about.
  std::vector<Reason> explain(const Input& hypothesis, const Question& question = {},
                              const Job& job = {}) const;
  /// A rule's cost term by term, or what keeps it out of the rule space. Its guards may be left out.
  RuleExplanation explain_rule(const std::string& rule, const Job& job = {}) const;
  /// Up to `most` of the examples, and as many tests and orderings.
  Inspection inspect(const Input& hypothesis, std::size_t most, const Job& job = {}) const;
  /// Visits the cases that `inspect` gives, the failing ones first. It grounds each context in full, which
  /// can take far longer than `inspect` does; what was visited before a LimitError stays valid.
  void for_each_detail(const Input& hypothesis, std::size_t most,
                       const std::function<void(const CaseDetail&)>& visit, const Job& job = {}) const;

  /// Visits the rules that cost less than `cost_limit`, by rising cost, until `visit` returns false.
  void for_each_rule(Score cost_limit, const std::function<bool(const Rule&)>& visit,
                     const Job& job = {}) const;
  std::uint64_t count_rules(Score cost_limit, const Job& job = {}) const;

  /// The text of an ILASP task with the same examples. Only for a competition task.
  std::string to_ilasp(const Job& job = {}) const;

 private:
  Task(std::shared_ptr<const task::Task> task, Format format) : task_(std::move(task)), format_(format) {}

  std::shared_ptr<const task::Task> task_;
  Format format_;
};

}  // namespace surmise
