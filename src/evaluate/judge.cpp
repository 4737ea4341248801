// Settles an example by lookups where the grounding fixes its atoms, and by the solver where it does not.
#include "evaluate/judge.hpp"

#include <algorithm>

#include "solve/comparison.hpp"
#include "solve/solve.hpp"
#include "syntax/arithmetic.hpp"

namespace surmise::evaluate {
namespace {

/// The closest answer set to a failed example only ranks and describes failures, so it needs no proof.
constexpr std::int64_t closest_answer_effort = 2000;

void find_unlisted(const ground::Grounding& grounding, const task::Example& example,
                   std::vector<Mismatch>& found) {
  std::vector<syntax::Symbol> observed;
  observed.reserve(example.observations.size());
  for (const task::Observation& observation : example.observations) observed.push_back(observation.atom);
  std::ranges::sort(observed);
  const auto consider = [&](syntax::Symbol atom, std::optional<ground::Literal> when) {
    if (std::ranges::binary_search(observed, atom)) return;
    found.push_back({{atom, false, example.unlisted_penalty}, when});
  };
  for (const syntax::Signature predicate : example.closed) {
    for (const syntax::Symbol fact : grounding.facts(predicate)) consider(fact, std::nullopt);
    for (const ground::Atom atom : grounding.open_atoms(predicate)) {
      consider(grounding.symbol(atom), ground::Literal(atom));
    }
  }
}

}  // namespace

void find_mismatches(const ground::Grounding& grounding, const task::Example& example,
                     std::vector<Mismatch>& found) {
  found.clear();
  const bool any_open = grounding.program().atom_count > 0;
  for (const task::Observation& observation : example.observations) {
    if (const auto atom = any_open ? grounding.open_atom(observation.atom) : std::nullopt) {
      found.push_back({observation, ground::Literal(*atom, observation.holds)});
    } else if (grounding.is_fact(observation.atom) != observation.holds) {
      found.push_back({observation, std::nullopt});
    }
  }
  if (!example.closed.empty()) find_unlisted(grounding, example, found);
}

ground::Program fitting_program(const ground::Grounding& grounding, const task::Example& example) {
  std::vector<Mismatch> mismatches;
  find_mismatches(grounding, example, mismatches);
  ground::Program program = grounding.program();
  for (const auto& [observation, when] : mismatches) {
    if (observation.penalty != task::hard) continue;
    program.add_rule(ground::RuleKind::constraint, {},
                     when ? std::span(&*when, 1) : std::span<const ground::Literal>());
  }
  return program;
}

bool is_met(const task::Ordering& ordering, const ground::Program& left, const ground::Program& right,
            const base::Budget& budget) {
  const syntax::Relation sought = ordering.is_brave ? ordering.relation : syntax::opposite(ordering.relation);
  return solve::find_pair(left, sought, right, budget).has_value() == ordering.is_brave;
}

bool Judge::has_answer_set() {
  if (!has_answer_set_) {
    const ground::Program& program = grounding_.program();
    has_answer_set_ = program.atom_count == 0 ? program.rules.empty() : is_satisfiable({});
  }
  return *has_answer_set_;
}

bool Judge::is_satisfiable(std::span<const ground::Literal> assumptions) {
  if (!solver_) solver_.emplace(runtime_.budget).load(grounding_.program());
  return solver_->solve(assumptions) == solve::Verdict::satisfiable;
}

const Outcome& Judge::outcome(const task::Example& example) {
  outcome_.missing.clear();
  outcome_.extra.clear();
  outcome_.penalty = 0;
  find_mismatches(grounding_, example, mismatches_);

  const bool fits = search(Goal::fit);
  outcome_.has_answer_set = fits || has_answer_set();
  outcome_.failed = fits != example.positive;
  if (!outcome_.failed) return outcome_;

  if (example.positive && !search(Goal::fewest_wrong)) {
    for (const task::Observation& observation : example.observations) {
      if (observation.holds) record(observation);
    }
  }
  outcome_.penalty = example.penalty;
  return outcome_;
}

/// Whether an answer set meets the goal. If so, records the wrong atoms of the best one.
bool Judge::search(Goal goal) {
  const auto forbidden = [&](const Mismatch& mismatch) {
    return goal == Goal::fit && mismatch.observation.penalty == task::hard;
  };
  bool any_open = false;
  for (const Mismatch& mismatch : mismatches_) {
    if (!mismatch.when && forbidden(mismatch)) return false;
    any_open = any_open || mismatch.when;
  }
  if (!any_open || goal == Goal::fewest_wrong) {
    if (!has_answer_set()) return false;
  }

  if (any_open && std::ranges::all_of(mismatches_, forbidden)) {
    std::vector<ground::Literal> assumptions;
    assumptions.reserve(mismatches_.size());
    for (const Mismatch& mismatch : mismatches_) {
      if (mismatch.when) assumptions.push_back(~*mismatch.when);
    }
    return is_satisfiable(assumptions);
  }

  std::optional<solve::Model> model;
  if (any_open) {
    ground::Program program = grounding_.program();
    program.costs.clear();
    for (const Mismatch& mismatch : mismatches_) {
      if (!mismatch.when) continue;
      if (forbidden(mismatch)) {
        program.add_rule(ground::RuleKind::constraint, {}, {&*mismatch.when, 1});
      } else {
        program.costs.push_back({*mismatch.when, goal == Goal::fit ? mismatch.observation.penalty : 1});
      }
    }
    solve::OptimizeOptions options;
    if (goal == Goal::fewest_wrong) options.effort = closest_answer_effort;
    if (!program.costs.empty()) model = solve::optimize(program, options, runtime_).best;
    if (program.costs.empty() || (!model && options.effort))
      model = solve::find_model(program, runtime_.budget);
    if (!model) return false;
  }
  for (const Mismatch& mismatch : mismatches_) {
    if (!mismatch.when || (model && model->holds(*mismatch.when))) record(mismatch.observation);
  }
  return true;
}

void Judge::record(const task::Observation& wrong) {
  (wrong.holds ? outcome_.missing : outcome_.extra).push_back(wrong.atom);
  outcome_.penalty += wrong.penalty;
}

}  // namespace surmise::evaluate
