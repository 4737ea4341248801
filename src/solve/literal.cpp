// The normal form of a weighted sum of literals.
#include "solve/literal.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/diagnostics.hpp"

namespace surmise::solve {
namespace {

void check_magnitude(const std::vector<Term>& terms) {
  Weight room = Weight{1} << 61;
  for (const Term& term : terms) {
    if (term.weight > room || term.weight < -room) {
      throw base::InputError({}, "the weights of one sum add up to more than 2**61");
    }
    room -= std::abs(term.weight);
  }
}

}  // namespace

Weight Sum::normalize() {
  check_magnitude(terms);
  std::ranges::sort(terms, {}, &Term::lit);
  std::size_t kept = 0;
  Weight total = 0;
  for (std::size_t i = 0; i < terms.size();) {
    const Var var = var_of(terms[i].lit);
    Weight if_true = 0;
    Weight if_false = 0;
    for (; i < terms.size() && var_of(terms[i].lit) == var; ++i) {
      (is_negated(terms[i].lit) ? if_false : if_true) += terms[i].weight;
    }
    if (var == var_of(Lit::truth)) if_false = if_true;
    constant += std::min(if_true, if_false);
    if (if_true == if_false) continue;
    terms[kept++] = {make_lit(var, if_false > if_true), std::abs(if_true - if_false)};
    total += std::abs(if_true - if_false);
  }
  terms.resize(kept);
  return total;
}

}  // namespace surmise::solve
