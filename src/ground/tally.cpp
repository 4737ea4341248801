// Every guard is built from one monotone question, whether the value reaches a bound, and its negation.
// That keeps the meaning of recursion through an aggregate that is true on one range of values. Other
// aggregates ban loops through themselves.
#include "ground/tally.hpp"

#include <algorithm>
#include <cstdlib>
#include <iterator>

namespace surmise::ground {

using syntax::AggregateFunction;

Tally::Tally(const Aggregate& aggregate, const std::vector<Entry>& entries, syntax::Symbols& symbols,
             Emitter& emitter, const base::Runtime& runtime)
    : aggregate_(aggregate), symbols_(symbols), emitter_(emitter), runtime_(runtime) {
  if (!aggregate.function) {
    add_implications(entries);
  } else if (is_extremum()) {
    add_candidates(entries);
  } else {
    add_summands(entries);
  }
}

bool Tally::is_extremum() const {
  return aggregate_.function == AggregateFunction::min || aggregate_.function == AggregateFunction::max;
}

void Tally::add_implications(const std::vector<Entry>& entries) {
  std::vector<Literal> implications;
  for (const Entry& entry : entries) {
    if (entry.consequence == always) continue;
    const Literal either = emitter_.any_of({emitter_.negation(entry.holds), entry.consequence});
    const WeightedLiteral condition{entry.holds};
    implications.push_back(entry.consequence == never
                               ? either
                               : emitter_.without_loop(either, {&condition, 1}, aggregate_.location));
  }
  implied_ = emitter_.all_of(std::move(implications));
}

void Tally::add_candidates(const std::vector<Entry>& entries) {
  falls_ = aggregate_.function == AggregateFunction::min;
  Symbol certain = falls_ ? Symbol::supremum : Symbol::infimum;
  const auto improves = [&](const Entry& entry) {
    return entry.weight != Symbol::none && is_beyond(entry.weight, certain, true);
  };
  for (const Entry& entry : entries) {
    if (entry.holds == always && improves(entry)) certain = entry.weight;
  }
  candidates_.push_back({certain, always, never});
  for (const Entry& entry : entries) {
    if (!improves(entry)) continue;
    candidates_.push_back(entry);
    inputs_.push_back({entry.holds});
  }
}

void Tally::add_summands(const std::vector<Entry>& entries) {
  bool has_other_terms = false;
  for (const Entry& entry : entries) {
    Weight weight = 1;
    if (aggregate_.function != AggregateFunction::count) {
      const bool is_number =
          entry.weight != Symbol::none && symbols_.kind(entry.weight) == syntax::SymbolKind::number;
      has_other_terms = has_other_terms || !is_number;
      weight = is_number ? symbols_.number_of(entry.weight) : 0;
    }
    if (weight == 0 || (weight < 0 && aggregate_.function == AggregateFunction::sum_plus)) continue;
    if (entry.holds == always) {
      offset_ += weight;
    } else {
      inputs_.push_back({entry.holds, weight});
    }
  }
  if (has_other_terms) {
    runtime_.warnings.add(aggregate_.location, "this sum leaves out tuples that do not start with a number");
  }
  const auto is_negative = [](const WeightedLiteral& input) { return input.weight < 0; };
  falls_ = std::ranges::all_of(inputs_, is_negative);
  has_both_signs_ = !falls_ && std::ranges::any_of(inputs_, is_negative);
  if (falls_) offset_ = -offset_;
  for (const WeightedLiteral& input : inputs_) {
    const bool turned = has_both_signs_ && input.weight < 0;
    if (turned) offset_ += input.weight;
    summands_.push_back({turned ? emitter_.negation(input.literal) : input.literal, std::abs(input.weight)});
  }
}

std::span<const Symbol> Tally::values() {
  if (values_.empty()) {
    is_extremum() ? list_extrema() : list_sums();
    if (falls_) std::ranges::reverse(values_);
  }
  return values_;
}

void Tally::list_sums() {
  std::vector<Weight> sums{offset_};
  std::vector<Weight> merged;
  base::Ticker ticker(runtime_.budget);
  const auto add = [&](Weight sum) {
    ticker.tick();
    make_room(merged, 1, runtime_.budget);
    if (merged.empty() || merged.back() != sum) merged.push_back(sum);
  };
  for (const WeightedLiteral& summand : summands_) {
    merged.clear();
    auto without = sums.begin();
    for (const Weight sum : sums) {
      while (without != sums.end() && *without <= sum + summand.weight) add(*without++);
      add(sum + summand.weight);
    }
    sums.swap(merged);
  }
  values_.reserve(sums.size());
  for (const Weight sum : sums) {
    ticker.tick();
    values_.push_back(checked_number(symbols_, falls_ ? -sum : sum, aggregate_.location));
  }
}

void Tally::list_extrema() {
  for (const Entry& entry : candidates_) values_.push_back(entry.weight);
  std::ranges::sort(values_, [&](Symbol left, Symbol right) { return is_beyond(right, left, true); });
  values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
}

Literal Tally::satisfies(std::span<const Symbol> bounds) {
  if (!aggregate_.function) return implied_;
  Literal all = always;
  for (std::size_t i = 0; i < bounds.size() && all != never; ++i) {
    const Literal next = guard(aggregate_.guards[i], bounds[i]);
    all = all == always ? next : emitter_.all_of({all, next});
  }
  return has_both_signs_ ? emitter_.without_loop(all, inputs_, aggregate_.location) : all;
}

Literal Tally::guard(syntax::Relation relation, Symbol bound) {
  using enum syntax::Relation;
  if (relation == equal || relation == not_equal) {
    const Literal reached = reaches(bound, false);
    const Literal passed = reaches(bound, true);
    if (reached == passed && reached != unknown) return relation == equal ? never : always;
    if (relation == equal) return emitter_.all_of({reached, emitter_.negation(passed)});
    const Literal either = emitter_.any_of({emitter_.negation(reached), passed});
    if (is_decided(reached) || is_decided(passed)) return either;
    return emitter_.without_loop(either, inputs_, aggregate_.location);
  }
  const bool is_strict = relation == greater || relation == less;
  const bool asks_for_more = (relation == greater || relation == greater_equal) != falls_;
  return asks_for_more ? reaches(bound, is_strict) : emitter_.negation(reaches(bound, !is_strict));
}

bool Tally::is_beyond(Symbol value, Symbol bound, bool strictly) const {
  if (value == bound) return !strictly;
  return std::is_lt(symbols_.compare(value, bound)) == falls_;
}

Literal Tally::reaches(Symbol bound, bool strictly) {
  if (is_extremum()) {
    std::vector<Literal> beyond;
    for (const Entry& entry : candidates_) {
      if (is_beyond(entry.weight, bound, strictly)) beyond.push_back(entry.holds);
    }
    return emitter_.any_of(std::move(beyond));
  }
  if (symbols_.kind(bound) != syntax::SymbolKind::number) {
    return is_beyond(symbols_.number(0), bound, strictly) ? always : never;
  }
  const Weight number = symbols_.number_of(bound);
  return sum_reaches((falls_ ? -number : number) + (strictly ? 1 : 0) - offset_);
}

Literal Tally::sum_reaches(Weight bound) {
  if (summands_.empty()) return bound <= 0 ? always : never;
  const auto [entry, is_new] = thresholds_.try_emplace(bound);
  if (is_new) entry->second = emitter_.at_least(bound, summands_);
  return entry->second;
}

}  // namespace surmise::ground
