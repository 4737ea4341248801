// Grounds each distinct context once with the hypothesis, and has a Judge settle its examples or tests.
#include "evaluate/evaluator.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "base/lists.hpp"
#include "evaluate/judge.hpp"
#include "evaluate/labels.hpp"
#include "evaluate/magic_sets.hpp"
#include "evaluate/prolog_hypothesis.hpp"
#include "syntax/parse.hpp"
#include "syntax/predicates.hpp"

namespace surmise::evaluate {
namespace {

/// Up to here it is cheaper to compile a hypothesis for each context than to prepare the background anew.
constexpr std::size_t few_contexts = 32;

/// The indices of examples or tests, grouped by context.
class Groups {
 public:
  template <class Item>
  Groups(const std::vector<Item>& items, std::size_t context_count)
      : members_(base::IndexLists::group(context_count, [&](auto add) {
          for (std::uint32_t i = 0; i < items.size(); ++i) add(static_cast<std::size_t>(items[i].context), i);
        })) {
    for (std::size_t context = 0; context < context_count; ++context) {
      if (!members_[context].empty()) contexts_.push_back(context);
    }
  }

  /// The contexts that have a member.
  const std::vector<std::size_t>& contexts() const { return contexts_; }
  std::span<const std::uint32_t> members(std::size_t context) const { return members_[context]; }

 private:
  base::IndexLists members_;
  std::vector<std::size_t> contexts_;
};

/// What an Assessment needs of an Outcome.
struct Verdict {
  Score penalty = 0;
  std::uint32_t wrong_atoms = 0;
  bool failed = false;
  bool is_past_limit = false;
  bool needs_guards = false;
};

Verdict verdict_of(const Outcome& outcome) {
  const auto wrong_atoms = static_cast<std::uint32_t>(outcome.missing.size() + outcome.extra.size());
  return {outcome.penalty, wrong_atoms, outcome.failed, outcome.is_past_limit, outcome.needs_guards};
}

Assessment sum_up(const task::Task& task, const std::vector<Verdict>& verdicts,
                  std::vector<std::size_t> unmet) {
  Assessment assessment{.unmet = std::move(unmet)};
  for (const std::size_t ordering : assessment.unmet) {
    if (task.orderings[ordering].penalty == task::hard) ++assessment.hard_failures;
    assessment.penalty += task.orderings[ordering].penalty;
  }
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const Verdict& verdict = verdicts[i];
    assessment.past_limit += verdict.is_past_limit ? 1 : 0;
    assessment.needs_guards = assessment.needs_guards || verdict.needs_guards;
    if (!verdict.failed && verdict.wrong_atoms == 0) continue;
    assessment.uncovered.push_back(i);
    if (verdict.failed && task.examples[i].penalty == task::hard) ++assessment.hard_failures;
    assessment.wrong_atoms += verdict.wrong_atoms;
    assessment.penalty += verdict.penalty;
  }
  return assessment;
}

/// Puts the unlisted atoms of `outcome` in term order, and returns their number.
std::size_t sort_unlisted(const syntax::Symbols& symbols, const task::Example& example, Outcome& outcome) {
  if (example.closed.empty()) return 0;
  std::set<syntax::Symbol> excluded;
  for (const task::Observation& observation : example.observations) {
    if (!observation.holds) excluded.insert(observation.atom);
  }
  const auto first =
      std::ranges::find_if(outcome.extra, [&](syntax::Symbol atom) { return !excluded.contains(atom); });
  std::sort(first, outcome.extra.end(),
            [&](auto left, auto right) { return symbols.compare(left, right) < 0; });
  return static_cast<std::size_t>(outcome.extra.end() - first);
}

void count_cases(const task::Example& example, const Outcome& outcome, std::size_t unlisted,
                 Confusion& counts) {
  if (!example.positive) {
    ++(outcome.failed ? counts.false_positives : counts.true_negatives);
  } else if (example.observations.empty() && example.closed.empty()) {
    ++(outcome.failed ? counts.false_negatives : counts.true_positives);
  } else {
    const auto included =
        static_cast<std::size_t>(std::ranges::count(example.observations, true, &task::Observation::holds));
    counts.true_positives += included - outcome.missing.size();
    counts.false_negatives += outcome.missing.size();
    counts.true_negatives += example.observations.size() - included - (outcome.extra.size() - unlisted);
    counts.false_positives += outcome.extra.size();
    counts.open_ended = counts.open_ended || !example.closed.empty();
  }
}

}  // namespace

struct Evaluator::State {
  using Visit = std::function<void(Judge&, std::span<const std::uint32_t> members)>;

  const task::Task& task;
  base::Runtime runtime;
  Groups examples{task.examples, task.contexts.size()};
  base::Workers one_thread{1};

  std::optional<std::set<syntax::Signature>> context_predicates{};
  std::optional<MagicSets> demand{};
  /// The background alone, ready for contexts and for hypotheses that define only `kept_heads`.
  std::optional<ground::Grounder> kept{};
  std::set<syntax::Signature> kept_heads{};
  ground::Overflow kept_overflow = ground::Overflow::error;

  std::set<syntax::Signature> predicates_of(const Groups& groups) const {
    std::set<syntax::Signature> predicates;
    for (const std::size_t context : groups.contexts()) {
      syntax::add_defined(*task.symbols, task.contexts[context], predicates);
    }
    return predicates;
  }

  const std::set<syntax::Signature>& example_predicates() {
    if (!context_predicates) context_predicates = predicates_of(examples);
    return *context_predicates;
  }

  /// Grounds each context of `groups`, with `addition` if there is one.
  void judge(const Groups& groups, const ground::Grounder& grounder, const syntax::Program* addition,
             ground::Overflow overflow, const Visit& visit) const {
    const base::Runtime inner{runtime.budget, one_thread, runtime.warnings};
    runtime.workers.for_each(groups.contexts().size(), [&](std::size_t i) {
      runtime.budget.check();
      const std::size_t context = groups.contexts()[i];
      const syntax::Program* additions[] = {&task.contexts[context], addition};
      const ground::Grounding grounding =
          grounder.ground({additions, addition != nullptr ? 2U : 1U}, inner, overflow);
      Judge judge(grounding, inner);
      visit(judge, groups.members(context));
    });
  }

  /// A context that all examples share is prepared with the background.
  void keep_background(const syntax::Program& hypothesis) {
    std::set<syntax::Signature> heads = kept ? kept_heads : learnable_predicates(task);
    syntax::add_defined(*task.symbols, hypothesis, heads);
    // What was prepared without an overflow serves every hypothesis.
    const ground::Overflow overflow = overflow_under(hypothesis);
    if (kept && heads == kept_heads &&
        (kept_overflow == overflow || kept_overflow == ground::Overflow::error))
      return;
    kept_overflow = overflow;
    kept.reset();
    runtime.budget.check();
    kept_heads = heads;
    std::vector<const syntax::Program*> programs{&task.background};
    if (examples.contexts().size() == 1) {
      programs.push_back(&task.contexts[examples.contexts().front()]);
      programs.push_back(&demand.emplace(task, heads, runtime.budget).facts());
    } else {
      heads.insert(example_predicates().begin(), example_predicates().end());
    }
    kept.emplace(*task.symbols, programs, heads, runtime, &task.background_memo, overflow);
  }

  void judge_examples(const syntax::Program& hypothesis, const Visit& visit) {
    if (examples.contexts().empty()) return;
    const ground::Overflow overflow = overflow_under(hypothesis);
    if (examples.contexts().size() > few_contexts) {
      const syntax::Program* programs[] = {&task.background, &hypothesis};
      const ground::Grounder grounder(*task.symbols, programs, example_predicates(), runtime,
                                      &task.background_memo, overflow);
      judge(examples, grounder, nullptr, overflow, visit);
      return;
    }
    keep_background(hypothesis);
    if (!kept) return;
    if (!demand) {
      judge(examples, *kept, &hypothesis, overflow, visit);
      return;
    }
    const syntax::Program restricted = demand->restrict(hypothesis);
    const syntax::Program* additions[] = {&restricted};
    const ground::Grounding grounding = kept->ground(additions, runtime, overflow);
    Judge only(grounding, runtime);
    visit(only, examples.members(examples.contexts().front()));
  }

  using Fitting = std::map<std::size_t, ground::Program>;  ///< by example

  std::vector<std::size_t> unmet_orderings(const Fitting& fitting) const {
    std::vector<char> met(task.orderings.size());  // threads cannot share the words of a vector<bool>
    runtime.workers.for_each(met.size(), [&](std::size_t i) {
      runtime.budget.check();
      const task::Ordering& ordering = task.orderings[i];
      met[i] = static_cast<char>(
          is_met(ordering, fitting.at(ordering.left), fitting.at(ordering.right), runtime.budget));
    });
    std::vector<std::size_t> unmet;
    for (std::size_t i = 0; i < met.size(); ++i) {
      if (met[i] == 0) unmet.push_back(i);
    }
    return unmet;
  }

  /// `record` is called from several threads, once for each example. Returns the orderings that are not met.
  template <class Record>
  std::vector<std::size_t> for_each_outcome(const syntax::Program& hypothesis, const Record& record) {
    if (is_run_by_prolog(task, hypothesis)) {
      const std::vector<Outcome> outcomes = prove_examples(task, hypothesis, runtime);
      for (std::size_t i = 0; i < outcomes.size(); ++i) record(i, outcomes[i]);
      return {};
    }
    Fitting fitting;
    for (const task::Ordering& ordering : task.orderings)
      fitting.insert({{ordering.left, {}}, {ordering.right, {}}});
    judge_examples(hypothesis, [&](Judge& judge, std::span<const std::uint32_t> members) {
      base::Ticker ticker(runtime.budget);
      for (const std::uint32_t i : members) {
        ticker.tick(static_cast<std::int64_t>(task.examples[i].observations.size()) + 1);
        record(i, judge.outcome(task.examples[i]));
        if (const auto ordered = fitting.find(i); ordered != fitting.end()) {
          runtime.budget.expect(judge.grounding().program().rules.size() * 2 * sizeof(ground::Rule));
          ordered->second = fitting_program(judge.grounding(), task.examples[i]);
        }
      }
    });
    return unmet_orderings(fitting);
  }
};

syntax::Program parse_hypothesis(const task::Task& task, const Hypothesis& hypothesis,
                                 const base::Budget& budget) {
  std::string text;
  for (const LearnedRule& rule : hypothesis) text.append(rule.text).push_back('\n');
  if (task.prolog) return {.prolog = task.sources->add("<hypothesis>", std::move(text))};
  return syntax::parse_text({*task.symbols, *task.sources, budget}, "<hypothesis>", std::move(text));
}

Evaluator::Evaluator(const task::Task& task, const base::Runtime& runtime)
    : state_(new State{task, runtime}) {}

Evaluator::~Evaluator() = default;

Assessment Evaluator::assess(const syntax::Program& hypothesis) {
  std::vector<Verdict> verdicts(state_->task.examples.size());
  std::vector<std::size_t> wrong;
  std::vector<std::size_t> unmet =
      state_->for_each_outcome(hypothesis, [&](std::size_t i, const Outcome& outcome) {
        verdicts[i] = verdict_of(outcome);
        if (i == 0) wrong = wrong_labels(state_->task, outcome);
      });
  Assessment assessment = sum_up(state_->task, verdicts, std::move(unmet));
  assessment.wrong_labels = std::move(wrong);
  return assessment;
}

Evaluation Evaluator::evaluate(const syntax::Program& hypothesis) {
  const task::Task& task = state_->task;
  Evaluation evaluation;
  evaluation.outcomes.resize(task.examples.size());
  std::vector<std::size_t> unmet = state_->for_each_outcome(
      hypothesis, [&](std::size_t i, const Outcome& outcome) { evaluation.outcomes[i] = outcome; });
  evaluation.confusion.true_positives = task.orderings.size() - unmet.size();
  evaluation.confusion.false_negatives = unmet.size();
  std::vector<Verdict> verdicts;
  for (std::size_t i = 0; i < task.examples.size(); ++i) {
    Outcome& outcome = evaluation.outcomes[i];
    const std::size_t unlisted = sort_unlisted(*task.symbols, task.examples[i], outcome);
    count_cases(task.examples[i], outcome, unlisted, evaluation.confusion);
    verdicts.push_back(verdict_of(outcome));
  }
  evaluation.assessment = sum_up(task, verdicts, std::move(unmet));
  if (!task.examples.empty()) evaluation.assessment.wrong_labels = wrong_labels(task, evaluation.outcomes[0]);
  return evaluation;
}

std::vector<bool> Evaluator::predict(const syntax::Program& hypothesis) {
  const task::Task& task = state_->task;
  if (task.tests.empty()) return {};
  const Groups tests(task.tests, task.contexts.size());
  const syntax::Program* programs[] = {&task.background, &task.validity, &hypothesis};
  const ground::Overflow overflow = overflow_under(hypothesis);
  const ground::Grounder grounder(*task.symbols, programs, state_->predicates_of(tests), state_->runtime,
                                  &task.background_memo, overflow);
  std::vector<char> valid(task.tests.size());  // threads cannot share the words of a vector<bool>
  state_->judge(tests, grounder, nullptr, overflow,
                [&](Judge& judge, std::span<const std::uint32_t> members) {
                  for (const std::uint32_t i : members) valid[i] = static_cast<char>(judge.has_answer_set());
                });
  return {valid.begin(), valid.end()};
}

}  // namespace surmise::evaluate
