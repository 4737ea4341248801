// A disjunction is the negation of a conjunction, so one table serves both.
#include "learn/conflict/gates.hpp"

#include <algorithm>

#include "base/hash.hpp"

namespace surmise::learn::conflict {

std::size_t LiteralsHash::operator()(const std::vector<Literal>& literals) const {
  std::uint64_t hash = 0;
  for (const Literal literal : literals)
    hash = base::hash_step(hash, 2 * at(literal.atom()) + (literal.negated() ? 1 : 0));
  return hash;
}

Gates::Gates(ground::Program& program) : program_(program), truth_(program.add_atom()) {
  program.add_rule(RuleKind::normal, truth_.atom(), {});
}

bool Gates::simplify(std::vector<Literal>& literals) const {
  if (std::ranges::find(literals, ~truth_) != literals.end()) return false;
  std::erase(literals, truth_);
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  return std::ranges::adjacent_find(literals, {}, &Literal::atom) == literals.end();
}

Literal Gates::all_of(std::vector<Literal>& literals) {
  if (!simplify(literals)) return ~truth_;
  if (literals.size() <= 1) return literals.empty() ? truth_ : literals.front();
  const auto [entry, is_new] = conjunctions_.try_emplace(literals);
  if (is_new) {
    entry->second = program_.add_atom();
    program_.add_rule(RuleKind::normal, entry->second, literals);
  }
  return Literal(entry->second);
}

void Gates::forbid_all(std::vector<Literal>& literals) {
  if (simplify(literals) && constraints_.insert(literals).second)
    program_.add_rule(RuleKind::constraint, {}, literals);
}

Literal Gates::any_of(std::vector<Literal>& literals) {
  for (Literal& literal : literals) literal = ~literal;
  return ~all_of(literals);
}

}  // namespace surmise::learn::conflict
