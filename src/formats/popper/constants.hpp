// The values that `--constants` lets stand in place of a variable.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// An argument of a head takes the values that positive examples have there, and one of a predicate that is
/// only facts takes those of the facts. Any other takes the values of all such arguments that may have its
/// type, and the atoms and numbers inside their compound terms.
class DataValues {
 public:
  /// The task's background and examples are read already. `computed` are the predicates that it lacks.
  DataValues(const ReadJob& job, const Declarations& declarations,
             const std::set<syntax::Signature>& computed);

  /// In term order.
  std::vector<syntax::Symbol> at(const Predicate& predicate, std::size_t position) const;

 private:
  using Values = std::set<syntax::Symbol>;

  void add_leaves(syntax::Symbol value, base::Ticker& ticker);

  const syntax::Symbols& symbols_;
  std::vector<Predicate> predicates_;
  std::set<syntax::Signature> derived_;
  std::map<std::pair<syntax::Signature, std::size_t>, Values> columns_;
  Values compounds_;
  Values leaves_;
};

}  // namespace surmise::formats::popper
