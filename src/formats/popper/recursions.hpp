// A recursion such as `r(X,Y) :- r(X,Z), e(Z,Y).` ends bottom-up, but not in Prolog. Its author means its
// least model, which Prolog computes too once the predicate is tabled.
//
// So a recursive relation is tabled if Prolog cannot soon list it as it stands, and can with the table. A
// table changes the order and the number of answers, so a predicate is left as it is if a cut, a condition or
// the like can see them. The saved program declares the same tables.
#pragma once

#include <optional>
#include <set>

#include "formats/popper/datalog.hpp"
#include "formats/reader.hpp"
#include "prolog/database.hpp"

namespace surmise::formats::popper {

struct Recursions {
  std::set<syntax::Signature> tabled;
  /// Those that may not end, and have no table. Only a call tells what Prolog makes of them.
  std::set<syntax::Signature> endless;
};

/// Tables the recursions among the reached predicates that need it, and compiles the program into `database`.
Recursions compile_with_tables(const ReadJob& job, prolog::Program& program, const DatalogPart& part,
                               const prolog::Reach& reached, std::optional<prolog::Database>& database);

}  // namespace surmise::formats::popper
