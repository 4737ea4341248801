// The *core* of a hypothesis is its rules for the predicates that bodies may use: invented ones, and
// targets that may be recursive. Once the core is fixed those predicates are relations like any
// other, and the remaining rules, the *tops*, do not interact.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "learn/pricing/parallel_pricer.hpp"

namespace surmise::learn::invention {

using compile::Problem;
using join::Binding;
using join::Value;
using space::Variable;
using space::VariableSet;

/// Learned predicates, one bit each.
using PredicateSet = std::uint64_t;
constexpr std::size_t most_learned_predicates = 64;

struct StoredRule {
  Score weight = 0;  ///< what its list is ordered and bounded by
  Score cost = 0;
  const space::Head* head = nullptr;
  std::vector<space::Placed> body;
  std::vector<task::TypeId> types;
  std::size_t defines = 0;  ///< meaningless in a top
  PredicateSet reads = 0;
  PredicateSet denies = 0;  ///< under `not`
  bool interacts = false;

  compile::RuleView view() const { return {head, body, types}; }
};

using Definitions = std::vector<const StoredRule*>;

StoredRule store_rule(const Problem& problem, const space::PartialRule& partial, Score weight, Score cost);
Score cost_of(const Definitions& definitions);
/// Whether rules of this head form can themselves change how an example fares.
bool is_observed(const Problem& problem, std::uint32_t head_form);

/// Every core rule that costs at most the limit of its head form, weighed by cost.
std::vector<StoredRule> definitions_by_cost(const Problem& problem, pricing::ParallelPricer& pricer,
                                            std::span<const Score> limits, Work& work);
/// The tidy core rules, weighed by how far-fetched they look: a unit for each literal, and more for
/// negation and for each variable that does not stand exactly twice.
std::vector<StoredRule> definitions_by_shape(const Problem& problem, pricing::ParallelPricer& pricer,
                                             Score limit, Score below, Work& work);

/// Likewise for the heads that no body may use.
std::vector<StoredRule> target_rules_by_shape(const Problem& problem, pricing::ParallelPricer& pricer,
                                              Score limit, Work& work);

/// Lower bounds on the cost of rules that read learned predicates.
struct ReaderCosts {
  Score top = infinity;
  std::vector<Score> by_head_form;  ///< of a rule that can read what that form derives
};

ReaderCosts least_reader_costs(const Problem& problem, pricing::ParallelPricer& pricer);

/// The one arity and list of types that some rules give each invented predicate.
class Signatures {
 public:
  explicit Signatures(const Problem& problem) : problem_(problem) {}

  /// False if the rule disagrees with those before it.
  bool add(const StoredRule& rule);
  bool allow(const task::Mode& mode, const space::Form& form) const;

 private:
  bool add(const task::Mode& mode, const space::Form& form);

  const Problem& problem_;
  std::map<int, std::uint32_t> atoms_;
};

/// Goes through the sets of rules up to a total weight, leaving out those that break a limit of the
/// bias or hold a rule that can never fire.
class DefinitionSets {
 public:
  /// `rules` are by rising weight.
  DefinitionSets(const Problem& problem, std::vector<StoredRule> rules, Score least_weight,
                 Score most_weight);
  DefinitionSets(const DefinitionSets&) = delete;
  DefinitionSets& operator=(const DefinitionSets&) = delete;

  /// The cores among the next `count` sets that cost less than `below`, which never rises.
  std::vector<Definitions> next(std::size_t count, Score below);
  bool exhausted() const { return exhausted_; }

 private:
  void advance(Score below);
  bool admits(const StoredRule& rule) const;
  bool can_fire() const;

  const Problem& problem_;
  std::vector<StoredRule> rules_;
  Score least_weight_;
  Score most_weight_;
  Definitions definitions_;
  Score weight_ = 0;
  bool exhausted_ = false;
};

}  // namespace surmise::learn::invention
