// Every guard is built from one monotone question, whether the value reaches a bound, and its negation.
// That keeps the meaning of recursion through an aggregate that is true on one range of values. Other
// aggregates ban loops through themselves, or are saturated if the emitter is exact.
#include "ground/tally.hpp"

#include <algorithm>
#include <cassert>
#include <charconv>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <optional>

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
    if (entry.consequence == never) {
      implications.push_back(emitter_.negation(entry.holds));
    } else if (emitter_.is_exact) {
      Saturation saturation(emitter_);
      implications.push_back(
          saturation.close(emitter_.any_of({saturation.lacks(entry.holds), entry.consequence})));
    } else {
      const Literal either = emitter_.any_of({emitter_.negation(entry.holds), entry.consequence});
      const WeightedLiteral condition{entry.holds};
      implications.push_back(emitter_.without_loop(either, {&condition, 1}));
    }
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

std::span<const Symbol> Tally::values(Bindings& bindings) {
  if (values_.empty()) {
    is_extremum() ? list_extrema() : list_sums(bindings);
    if (falls_) std::ranges::reverse(values_);
  }
  return values_;
}

void Tally::list_sums(Bindings& bindings) {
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
    const Weight value = falls_ ? -sum : sum;
    values_.push_back(bindings.number(value, aggregate_.location));
    if (const Weight carry = value - symbols_.number_of(values_.back()); carry != 0) carries_.insert(carry);
  }
}

void Tally::list_extrema() {
  for (const Entry& entry : candidates_) values_.push_back(entry.weight);
  std::ranges::sort(values_, [&](Symbol left, Symbol right) { return is_beyond(right, left, true); });
  values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
}

Literal Tally::satisfies(std::span<const Symbol> bounds) {
  using enum syntax::Relation;
  assert(bounds.size() == aggregate_.guards.size());
  if (!aggregate_.function) return implied_;
  std::optional<Saturation> saturation;
  if (emitter_.is_exact && (has_both_signs_ || std::ranges::count(aggregate_.guards, not_equal) != 0)) {
    saturation.emplace(emitter_);
  }
  const auto holds = [&](syntax::Relation relation, Bound bound) {
    return saturation ? saturated_guard(relation, bound, *saturation) : guard(relation, bound);
  };
  Literal all = always;
  for (std::size_t i = 0; i < bounds.size() && all != never; ++i) {
    Literal next = holds(aggregate_.guards[i], {bounds[i]});
    if (aggregate_.guards[i] == equal) {
      for (const Weight carry : carries_) next = emitter_.any_of({next, holds(equal, {bounds[i], carry})});
    }
    all = all == always ? next : emitter_.all_of({all, next});
  }
  if (saturation) return saturation->close(all);
  return has_both_signs_ ? emitter_.without_loop(all, inputs_) : all;
}

Literal Tally::guard(syntax::Relation relation, Bound bound) {
  using enum syntax::Relation;
  if (relation == equal || relation == not_equal) {
    const Literal reached = reaches(bound, false);
    const Literal passed = reaches(bound, true);
    if (reached == passed && reached != unknown) return relation == equal ? never : always;
    if (relation == equal) return emitter_.all_of({reached, emitter_.negation(passed)});
    const Literal either = emitter_.any_of({emitter_.negation(reached), passed});
    return is_decided(reached) || is_decided(passed) ? either : emitter_.without_loop(either, inputs_);
  }
  const bool is_strict = relation == greater || relation == less;
  return asks_for_more(relation) ? reaches(bound, is_strict) : emitter_.negation(reaches(bound, !is_strict));
}

Literal Tally::saturated_guard(syntax::Relation relation, Bound bound, Saturation& saturation) {
  using enum syntax::Relation;
  if (relation == equal) {
    return emitter_.all_of({lies(true, bound, false, saturation), lies(false, bound, true, saturation)});
  }
  if (relation == not_equal) {
    return emitter_.any_of({lies(false, bound, false, saturation), lies(true, bound, true, saturation)});
  }
  const bool is_strict = relation == greater || relation == less;
  const bool beyond = asks_for_more(relation);
  return lies(beyond, bound, beyond == is_strict, saturation);
}

bool Tally::asks_for_more(syntax::Relation relation) const {
  return (relation == syntax::Relation::greater || relation == syntax::Relation::greater_equal) != falls_;
}

bool Tally::is_beyond(Symbol value, Symbol bound, bool strictly) const {
  if (value == bound) return !strictly;
  return std::is_lt(symbols_.compare(value, bound)) == falls_;
}

std::vector<Literal> Tally::candidates_beyond(Symbol bound, bool strictly) const {
  std::vector<Literal> beyond;
  for (const Entry& entry : candidates_) {
    if (is_beyond(entry.weight, bound, strictly)) beyond.push_back(entry.holds);
  }
  return beyond;
}

/// What the true summands must weigh for the sum to reach the bound.
Weight Tally::needed_weight(Bound bound, bool strictly) const {
  if (symbols_.kind(bound.term) == syntax::SymbolKind::decimal) {
    // No sum comes near this, so a larger bound may stand at it.
    constexpr Weight far = Weight{1} << 61;
    const std::string_view text = symbols_.string_of(bound.term);
    Weight whole = text.starts_with('-') ? -far : far;
    std::from_chars(text.data(), text.data() + text.size(), whole);
    whole = std::clamp(whole, -far, far) + bound.carry;
    // A sum never equals a fraction, so it reaches one as soon as it reaches the next integer beyond.
    const bool has_fraction = text.find('.') != std::string_view::npos;
    const bool steps_on = has_fraction ? text.starts_with('-') == falls_ : strictly;
    return (falls_ ? -whole : whole) + (steps_on ? 1 : 0) - offset_;
  }
  if (symbols_.kind(bound.term) != syntax::SymbolKind::number) {
    return is_beyond(symbols_.number(0), bound.term, strictly) ? 0 : std::numeric_limits<Weight>::max();
  }
  const Weight number = symbols_.number_of(bound.term) + bound.carry;
  return (falls_ ? -number : number) + (strictly ? 1 : 0) - offset_;
}

Literal Tally::reaches(Bound bound, bool strictly) {
  return is_extremum() ? emitter_.any_of(candidates_beyond(bound.term, strictly))
                       : sum_reaches(needed_weight(bound, strictly));
}

/// Holds if `reaches(bound, strictly)` has the truth `beyond`, in a smaller model as well.
Literal Tally::lies(bool beyond, Bound bound, bool strictly, Saturation& saturation) {
  if (is_extremum()) {
    std::vector<Literal> literals = candidates_beyond(bound.term, strictly);
    if (beyond) return emitter_.any_of(std::move(literals));
    for (Literal& literal : literals) literal = saturation.lacks(literal);
    return emitter_.all_of(std::move(literals));
  }
  const Weight needed = needed_weight(bound, strictly);
  Weight total = 0;
  for (const WeightedLiteral& summand : summands_) total += summand.weight;
  if (needed <= 0 || needed > total) return (needed <= 0) == beyond ? always : never;
  std::vector<WeightedLiteral> helpful;
  for (const auto& [literal, weight] : inputs_) {
    const bool turned = has_both_signs_ && weight < 0;
    helpful.push_back({turned == beyond ? saturation.lacks(literal) : literal, std::abs(weight)});
  }
  return emitter_.at_least(beyond ? needed : total - needed + 1, helpful);
}

Literal Tally::sum_reaches(Weight bound) {
  if (summands_.empty()) return bound <= 0 ? always : never;
  const auto [entry, is_new] = thresholds_.try_emplace(bound);
  if (is_new) entry->second = emitter_.at_least(bound, summands_);
  return entry->second;
}

}  // namespace surmise::ground
