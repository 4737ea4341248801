// Finds contradictions by hashing. Only examples with identical contexts are compared.
#include "explain/contradictions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>

#include "base/hash.hpp"
#include "explain/glossary.hpp"
#include "syntax/arithmetic.hpp"

namespace surmise::explain {
namespace {

using syntax::Symbol;
using task::Example;
using task::Observation;

constexpr int most_warnings = 5;

bool is_hard(const Example& example) {
  return example.penalty == task::hard;
}

bool requires_atom(const Example& example, Symbol atom, bool holds) {
  return std::ranges::any_of(example.observations, [&](const Observation& observation) {
    return observation.atom == atom && observation.holds == holds && observation.penalty == task::hard;
  });
}

/// Visits each hard observation of each hard positive example that has this truth value.
template <class Visit>
void for_each_requirement(const task::Task& task, bool holds, base::Ticker& ticker, Visit visit) {
  for (const Example& example : task.examples) {
    if (!example.positive || !is_hard(example)) continue;
    ticker.tick(static_cast<std::int64_t>(example.observations.size()));
    for (const Observation& observation : example.observations) {
      if (observation.holds == holds && observation.penalty == task::hard) visit(example, observation.atom);
    }
  }
}

/// The atoms that must not hold in each context, as a Bloom filter in front of a search. It is a
/// fraction of the size of a table, and most tasks never need the search.
class Exclusions {
 public:
  Exclusions(const task::Task& task, base::Ticker& ticker) : task_(task), ticker_(ticker) {
    std::size_t count = 0;
    for (const Example& example : task.examples) count += example.observations.size();
    words_.resize(std::bit_ceil(count / 2 + 1));
    for_each_requirement(task, false, ticker, [&](const Example& example, Symbol atom) {
      for (const std::uint64_t hash : {hash_of(atom, example.context), hash_of(atom, std::nullopt)}) {
        words_[hash & (words_.size() - 1)] |= bits_of(hash);
      }
      empty_ = false;
    });
  }

  bool empty() const { return empty_; }
  /// In this context, or without one in any.
  bool may_exclude(Symbol atom, std::optional<task::ContextId> context) const {
    const std::uint64_t hash = hash_of(atom, context);
    return (~words_[hash & (words_.size() - 1)] & bits_of(hash)) == 0;
  }

  /// Of the `suspects`, those that are excluded, each with the examples that exclude it.
  std::multimap<std::pair<Symbol, task::ContextId>, const Example*> among(
      std::vector<Symbol> suspects) const {
    std::multimap<std::pair<Symbol, task::ContextId>, const Example*> found;
    if (suspects.empty()) return found;
    std::ranges::sort(suspects);
    for_each_requirement(task_, false, ticker_, [&](const Example& example, Symbol atom) {
      if (std::ranges::binary_search(suspects, atom)) found.insert({{atom, example.context}, &example});
    });
    return found;
  }

 private:
  static std::uint64_t hash_of(Symbol atom, std::optional<task::ContextId> context) {
    return base::hash_step(base::hash_step(0, static_cast<std::uint64_t>(atom)),
                           context ? static_cast<std::uint64_t>(*context) + 1 : 0);
  }
  static std::uint64_t bits_of(std::uint64_t hash) {
    std::uint64_t bits = 0;
    for (int shift = 28; shift < 64; shift += 6) bits |= std::uint64_t{1} << (hash >> shift & 63);
    return bits;
  }

  const task::Task& task_;
  base::Ticker& ticker_;
  std::vector<std::uint64_t> words_;
  bool empty_ = true;
};

class Finder {
 public:
  Finder(const task::Task& task, const base::Runtime& runtime) : task_(task), runtime_(runtime) {}

  void run() {
    check_exclusions();
    check_closed_examples();
    check_negative_examples();
    check_orderings();
  }

 private:
  std::string text(Symbol symbol) const { return task_.symbols->to_string(symbol); }

  void warn(const Example& example, const std::string& message) {
    if (++warnings_ <= most_warnings) runtime_.warnings.add(example.location, message);
  }

  void warn_of_pair(const Example& example, const Example& other, const std::string& reason) {
    if (warnings_ >= most_warnings) return;
    const base::Place place = task_.sources->place(other.location);
    warn(example, fmt::format("this example contradicts the one at {}:{}: {}; correct one, or try --noisy",
                              place.file, place.line, reason));
  }

  /// With several answer sets, two examples may each have their own.
  void disagree(const Example& wanting, const Example& forbidding, Symbol atom) {
    if (!has_choices_) has_choices_ = find_dependencies(task_, runtime_.budget).has_choices;
    if (*has_choices_) return;
    const auto [earlier, later] = std::minmax({&wanting, &forbidding});
    warn_of_pair(*later, *earlier,
                 fmt::format("in the same context, {} must hold {} but not {}", text(atom),
                             later == &wanting ? "here" : "there", later == &wanting ? "there" : "here"));
  }

  void check_exclusions() {
    const Exclusions exclusions(task_, ticker_);
    if (exclusions.empty()) return;
    std::vector<std::pair<const Example*, Symbol>> wanted;
    std::vector<Symbol> suspects;
    for_each_requirement(task_, true, ticker_, [&](const Example& example, Symbol atom) {
      if (!exclusions.may_exclude(atom, example.context)) return;
      wanted.emplace_back(&example, atom);
      suspects.push_back(atom);
    });
    std::vector<std::pair<std::optional<task::ContextId>, Symbol>> facts;
    const auto add_facts = [&](const syntax::Program& program, std::optional<task::ContextId> context) {
      ticker_.tick(static_cast<std::int64_t>(program.facts.size()));
      for (const Symbol fact : program.facts) {
        if (!exclusions.may_exclude(fact, context)) continue;
        facts.emplace_back(context, fact);
        suspects.push_back(fact);
      }
    };
    add_facts(task_.background, std::nullopt);
    for (std::uint32_t i = 0; i < task_.contexts.size(); ++i)
      add_facts(task_.contexts[i], task::ContextId{i});

    const auto excluded = exclusions.among(std::move(suspects));
    for (const auto& [example, atom] : wanted) {
      ticker_.tick();
      const auto found = excluded.find({atom, example->context});
      if (found == excluded.end() || warnings_ >= most_warnings) continue;
      if (requires_atom(*example, atom, false)) {
        warn(*example,
             "no hypothesis can cover this example: " + text(atom) + " must both hold and not hold");
      } else {
        disagree(*example, *found->second, atom);
      }
    }
    for (const auto& [context, fact] : facts) {
      const auto found = context ? excluded.find({fact, *context}) : excluded.lower_bound({fact, {}});
      if (found == excluded.end() || found->first.first != fact) continue;
      warn(*found->second,
           "no hypothesis can cover this example: " + text(fact) + " must not hold, but is a fact");
    }
  }

  /// An atom that `wanting` needs, and that `closing` forbids by not listing it.
  void compare_closed(const Example& wanting, const Example& closing) {
    ticker_.tick(static_cast<std::int64_t>(wanting.observations.size() + closing.observations.size()));
    std::set<Symbol> listed;
    for (const Observation& observation : closing.observations) listed.insert(observation.atom);
    for (const auto& [atom, holds, penalty] : wanting.observations) {
      if (!holds || penalty != task::hard || listed.contains(atom)) continue;
      if (std::ranges::count(closing.closed, task_.symbols->signature(atom)) != 0) {
        return disagree(wanting, closing, atom);
      }
    }
  }

  void check_closed_examples() {
    std::map<task::ContextId, const Example*> first;
    for (const Example& example : task_.examples) {
      if (example.closed.empty() || example.unlisted_penalty != task::hard) continue;
      if (!example.positive || !is_hard(example)) continue;
      const auto [entry, is_new] = first.try_emplace(example.context, &example);
      if (is_new) continue;
      compare_closed(example, *entry->second);
      compare_closed(*entry->second, example);
    }
  }

  /// The answer set that covers a positive example violates a negative one that asks for the same.
  void check_negative_examples() {
    using Content = std::pair<task::ContextId, std::set<std::pair<Symbol, bool>>>;
    const auto content_of = [&](const Example& example) {
      ticker_.tick(static_cast<std::int64_t>(example.observations.size()));
      Content content{example.context, {}};
      for (const auto& [atom, holds, penalty] : example.observations) {
        if (penalty == task::hard) content.second.emplace(atom, holds);
      }
      return content;
    };
    std::map<Content, const Example*> negatives;
    for (const Example& example : task_.examples) {
      if (!example.positive && is_hard(example)) negatives.try_emplace(content_of(example), &example);
    }
    if (negatives.empty()) return;
    for (const Example& example : task_.examples) {
      if (!example.positive || !is_hard(example)) continue;
      const auto found = negatives.find(content_of(example));
      if (found == negatives.end()) continue;
      warn_of_pair(*found->second, example, "they are the same, but that one is positive");
    }
  }

  /// An example with one answer set has one cost, so two hard orderings of the same examples must agree.
  void check_orderings() {
    std::map<std::pair<std::size_t, std::size_t>, const task::Ordering*> first;
    for (const task::Ordering& ordering : task_.orderings) {
      ticker_.tick();
      if (ordering.penalty != task::hard || warnings_ >= most_warnings) continue;
      const task::Ordering& other =
          *first.try_emplace(std::minmax(ordering.left, ordering.right), &ordering).first->second;
      const syntax::Relation turned =
          other.left == ordering.left ? other.relation : syntax::converse(other.relation);
      const auto suits_both = [&](int sign) {
        return syntax::holds(turned, sign <=> 0) && syntax::holds(ordering.relation, sign <=> 0);
      };
      if (suits_both(-1) || suits_both(0) || suits_both(1)) continue;
      if (!has_choices_) has_choices_ = find_dependencies(task_, runtime_.budget).has_choices;
      // Two cautious orderings are both met where one of the examples is given up.
      const bool may_be_given_up =
          !is_hard(task_.examples[ordering.left]) || !is_hard(task_.examples[ordering.right]);
      if (ordering.is_brave == other.is_brave && (ordering.is_brave ? *has_choices_ : may_be_given_up))
        continue;
      const base::Place place = task_.sources->place(other.location);
      ++warnings_;
      runtime_.warnings.add(
          ordering.location,
          fmt::format("this ordering contradicts the one at {}:{}; correct one, or try --noisy", place.file,
                      place.line));
    }
  }

  const task::Task& task_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  std::optional<bool> has_choices_;
  int warnings_ = 0;
};

}  // namespace

void check_contradictions(const task::Task& task, const base::Runtime& runtime) {
  Finder(task, runtime).run();
}

}  // namespace surmise::explain
