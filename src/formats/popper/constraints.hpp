// The constraints of bias.pl on a candidate rule.
#pragma once

#include <memory>
#include <set>

#include "formats/popper/declarations.hpp"

namespace surmise::formats::popper {

/// Takes out of `program` the rules and constraints that depend on a candidate rule. A constraint on the
/// declarations alone stays.
syntax::Program take_rules_on_rules(syntax::Symbols& symbols, syntax::Program& program);

struct Constraints {
  std::vector<std::string> single_variable_types;
  std::vector<std::size_t> required_arguments;  ///< of a head: the body must hold their variables
  std::shared_ptr<const task::Filter> filter;   ///< for all the others; null if there are none
};

/// Warns of each constraint that cannot be judged on one rule alone, and skips it. `invented` are the
/// predicates that rules may hold besides the declared ones. Throws InputError.
Constraints read_constraints(const ReadJob& job, const Declarations& declarations,
                             const std::set<syntax::Signature>& invented);

}  // namespace surmise::formats::popper
