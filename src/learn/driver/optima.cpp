// Goes through the tree breadth first. A node needs a search only if every known optimum has one of its
// excluded rules, and no part of those has already proved to be too much.
#include "learn/driver/optima.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "learn/driver/strategies.hpp"
#include "space/recognize.hpp"
#include "space/written_rule.hpp"

namespace surmise::learn::driver {
namespace {

class OptimumLister {
 public:
  OptimumLister(const task::Task& task, Score score, const Options& options, const Control& control,
                const base::Runtime& runtime)
      : task_(task), score_(score), options_(options), control_(control), runtime_(runtime) {}

  void run(const Hypothesis& first, Optima& optima) {
    std::vector<Rules> known{numbers_of(first)};
    std::vector<Rules> dead_ends;
    std::set<Rules> seen;
    for (std::deque<Rules> waiting(1); !waiting.empty(); waiting.pop_front()) {
      runtime_.budget.check();
      const Rules& excluded = waiting.front();
      const auto is_part = [&](const Rules& rules) { return std::ranges::includes(excluded, rules); };
      if (std::ranges::any_of(dead_ends, is_part)) continue;
      auto optimum = std::ranges::find_if(known, [&](const Rules& rules) {
        return std::ranges::find_first_of(rules, excluded) == rules.end();
      });
      if (optimum == known.end()) {
        if (known.size() == options_.optima) return;
        std::optional<Hypothesis> found = learn_without(excluded);
        if (has_met_fault_) return;
        if (!found) {
          dead_ends.push_back(excluded);
          continue;
        }
        optimum = known.insert(known.end(), numbers_of(*found));
        optima.others.push_back(std::move(*found));
      }
      for (const std::size_t rule : *optimum) {
        Rules more = excluded;
        more.insert(rule);
        if (seen.insert(more).second) waiting.push_back(std::move(more));
      }
    }
    optima.is_complete = true;
  }

 private:
  using Rules = std::set<std::size_t>;  ///< into `rules_`

  struct KnownRule {
    std::string text;
    std::optional<syntax::Rule> written;  ///< unless no mode spells it
    std::vector<space::Rule> spellings;
  };

  bool is_same(const KnownRule& one, const KnownRule& other) const {
    const auto is_variant = [&](const space::Rule& spelling) {
      return space::are_variants(task_.bias, one.spellings.front(), spelling);
    };
    return one.text == other.text ||
           (!one.spellings.empty() && std::ranges::any_of(other.spellings, is_variant));
  }

  /// A rule is known by its text, and one that the modes spell also by those spellings. It may be listed as
  /// well.
  std::size_t number_of(const std::string& text) {
    KnownRule rule{text, {}, {}};
    try {
      rule.written =
          space::as_modes_have_it(task_, space::parse_rule(task_, text, runtime_.budget), runtime_);
      space::for_each_spelling(task_, *rule.written, runtime_.budget,
                               [&](const space::Rule& spelling) { rule.spellings.push_back(spelling); });
    } catch (const base::InputError&) {
      // A listed text can be any program.
      if (std::ranges::count(task_.bias.listed, text, &task::ListedRule::text) == 0) throw;
    }
    if (rule.spellings.empty()) rule.written.reset();
    const auto same =
        std::ranges::find_if(rules_, [&](const KnownRule& other) { return is_same(rule, other); });
    if (same != rules_.end()) return static_cast<std::size_t>(same - rules_.begin());
    rules_.push_back(std::move(rule));
    return rules_.size() - 1;
  }

  Rules numbers_of(const Hypothesis& hypothesis) {
    Rules numbers;
    for (const evaluate::LearnedRule& rule : hypothesis) numbers.insert(number_of(rule.text));
    return numbers;
  }

  std::optional<Hypothesis> learn_without(const Rules& excluded) {
    task::Task narrower = task_;
    for (const std::size_t number : excluded) {
      const KnownRule& rule = rules_[number];
      if (rule.written) narrower.bias.excluded.push_back(*rule.written);
      std::erase_if(narrower.bias.listed,
                    [&](const task::ListedRule& listed) { return listed.text == rule.text; });
    }
    Incumbent incumbent(narrower, {.give_up_above = score_, .survives_faults = options_.survives_faults},
                        control_, runtime_);
    incumbent.offer({});
    incumbent.raise_lower_bound(score_);
    learn_jointly(narrower, false, incumbent, control_, runtime_);
    std::optional<Hypothesis> found;
    if (incumbent.best_score() == score_) found = incumbent.result().hypothesis;
    // A rule that comes back although it is excluded could be listed without end.
    const Rules numbers = numbers_of(found.value_or(Hypothesis()));
    has_met_fault_ = incumbent.faults() > 0 || std::ranges::find_first_of(numbers, excluded) != numbers.end();
    return found;
  }

  const task::Task& task_;
  Score score_;
  const Options& options_;
  const Control& control_;
  base::Runtime runtime_;
  std::vector<KnownRule> rules_;
  bool has_met_fault_ = false;
};

}  // namespace

void list_optima(const task::Task& task, const Result& first, const Options& options, Optima& optima,
                 const Control& control, const base::Runtime& runtime) {
  if (first.status == Status::optimal)
    OptimumLister(task, first.lower_bound, options, control, runtime).run(first.hypothesis, optima);
}

}  // namespace surmise::learn::driver
