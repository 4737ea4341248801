// Follows values of one kind, such as the numbers of clauses, through the arguments of an ASP program.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "syntax/ast.hpp"

namespace surmise::formats::popper {

struct Argument {
  syntax::Signature predicate;
  std::size_t position = 0;
  syntax::Term term;
};

/// A rule taken apart.
struct Parts {
  Parts(const syntax::Symbols& symbols, const syntax::Rule& rule);

  std::vector<Argument> of_head;
  std::vector<Argument> of_body;  ///< with those of conditions and aggregates
  std::vector<syntax::Comparison> comparisons;
  std::vector<syntax::Term> counted;   ///< the tuples of `#count`
  std::vector<syntax::Term> measured;  ///< the tuples of other aggregates, and the bounds of all
};

/// An argument position *carries* the values if it is a source, or if a rule has a variable both there and
/// in a position that carries them. Comparisons pass them on too.
class Flow {
 public:
  using Position = std::pair<syntax::Signature, std::size_t>;

  Flow(std::set<Position> sources, std::span<const Parts> rules);

  const std::set<Position>& positions() const { return positions_; }
  bool carries(const Argument& argument) const {
    return positions_.contains({argument.predicate, argument.position});
  }
  /// Whether a term of the rule has a variable that holds such values.
  bool reaches(const Parts& rule, const syntax::Term& term) const;

 private:
  std::set<syntax::Name> variables_of(const Parts& rule) const;

  std::set<Position> positions_;
};

}  // namespace surmise::formats::popper
