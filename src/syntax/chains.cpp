// Multiplies conjunctions out. The last copy of anything is a move, so a rule without chains copies nothing.
#include "syntax/chains.hpp"

#include <fmt/format.h>

#include <utility>

namespace surmise::syntax {
namespace {

constexpr std::size_t most_alternatives = 256;

/// An inner term stands in two links, which must agree on its value.
void require_one_value(const Term& term) {
  if (term.kind == TermKind::interval || term.kind == TermKind::pool || term.kind == TermKind::anonymous) {
    throw base::InputError(term.location,
                           "an interval, a pool or '_' in a chained comparison is not supported");
  }
  for (const Term& argument : term.arguments) require_one_value(argument);
}

template <class Part>
void append_to_each(Alternatives<Part>& alternatives, Part part) {
  for (std::size_t i = 0; i + 1 < alternatives.size(); ++i) alternatives[i].push_back(part);
  alternatives.back().push_back(std::move(part));
}

template <class Part>
void conjoin_chain(Alternatives<Part>& alternatives, Chain chain) {
  if (chain.size() == 1 || chain.front().sign != Sign::negative) {
    for (Literal& link : chain) append_to_each<Part>(alternatives, std::move(link));
    return;
  }
  if (alternatives.size() * chain.size() > most_alternatives) {
    throw base::InputError(
        chain.front().location,
        fmt::format("the negated chained comparisons here make more than {} cases", most_alternatives));
  }
  for (const std::vector<Part>& before : std::exchange(alternatives, {})) {
    for (const Literal& link : chain) alternatives.emplace_back(before).emplace_back(link);
  }
}

}  // namespace

void add_link(Chain& chain, Relation relation, Term right) {
  const Literal& last = chain.back();
  const auto& comparison = std::get<Comparison>(last.atom);
  require_one_value(comparison.left);
  require_one_value(comparison.right);
  require_one_value(right);
  chain.push_back({last.sign, Comparison{comparison.right, relation, std::move(right)}, last.location});
}

Chain negated(Chain chain) {
  for (Literal& link : chain)
    link.sign = link.sign == Sign::negative ? Sign::double_negative : Sign::negative;
  return chain;
}

void conjoin(Alternatives<Literal>& alternatives, Chain chain) {
  conjoin_chain(alternatives, std::move(chain));
}

void conjoin(Alternatives<BodyItem>& alternatives, Chain chain) {
  conjoin_chain(alternatives, std::move(chain));
}

void conjoin(Alternatives<BodyItem>& alternatives, BodyItem item) {
  append_to_each(alternatives, std::move(item));
}

}  // namespace surmise::syntax
