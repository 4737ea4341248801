// With invention or recursion, a hypothesis has two parts. Its *definitions* are its rules for the learned
// predicates, which bodies may use. Its *target rules* are the others. Once the definitions are fixed, the
// learned predicates are relations like any other and the target rules do not interact, so column generation
// finds them.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "learn/compile/body_writer.hpp"

namespace surmise::learn::invention {

using compile::Problem;
using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// Learned predicates, one bit each.
using PredicateSet = std::uint64_t;
constexpr std::size_t most_learned_predicates = 64;

/// A rule that outlives the walk that met it.
struct StoredRule {
  Score weight = 0;  ///< its cost or its shape: what its list is ordered and bounded by
  Score cost = 0;
  const space::Head* head = nullptr;
  std::vector<space::Placed> body;
  std::vector<task::TypeId> types;
  std::size_t defines = 0;  ///< the learned predicate of its head; meaningless in a target rule
  PredicateSet reads = 0;   ///< the learned predicates of its positive literals
  PredicateSet denies = 0;  ///< and of those under `not`
  bool interacts = false;   ///< It counts toward `Bias::max_interacting_rules`.

  compile::RuleView view() const { return {head, body, types}; }
  bool is_plain() const { return (reads | denies) == 0; }
};

using Definitions = std::vector<const StoredRule*>;

StoredRule store_rule(const Problem& problem, const space::PartialRule& partial, Score weight, Score cost);
Score cost_of(const Definitions& definitions);

/// Whether rules of this head form can change how an example fares without another rule that reads them.
bool is_observed(const Problem& problem, std::uint32_t head_form);

/// The one arity and list of types that some rules give each invented predicate.
class Signatures {
 public:
  explicit Signatures(const Problem& problem) : problem_(problem) {}

  /// Returns false if the rule disagrees with those before it.
  bool add(const StoredRule& rule);
  bool allow(const task::Mode& mode, const space::Form& form) const;

 private:
  bool add(const task::Mode& mode, const space::Form& form);

  const Problem& problem_;
  std::map<int, std::uint32_t> atoms_;
};

}  // namespace surmise::learn::invention
