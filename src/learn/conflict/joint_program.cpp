// Copies the relevant rules of each example's ground context into the joint program, and ties them to its
// verdict.
#include "learn/conflict/joint_program.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>
#include <utility>

#include "evaluate/judge.hpp"
#include "learn/conflict/referee.hpp"

namespace surmise::learn::conflict {
namespace {

using ground::Atom;
using ground::Literal;
using ground::RuleKind;

constexpr Atom not_copied{UINT32_MAX};

enum Priority : std::int32_t { free_rules, score, wrong_atoms, uncovered_examples };

void forbid(ground::Program& program, Literal literal) {
  program.add_rule(RuleKind::constraint, {}, {&literal, 1});
}

void forbid_more_than(ground::Program& program, Score most, std::vector<ground::WeightedLiteral> terms) {
  const Atom exceeded = program.add_atom();
  program.weight_rules.push_back({exceeded, most + 1, std::move(terms)});
  forbid(program, Literal(exceeded));
}

/// Its stable models are the answer sets of the ground context under `choice` that have none of the
/// mismatches.
ground::Program fitting_program(const GroundContext& context, const Choice& choice,
                                std::span<const evaluate::Mismatch> mismatches) {
  ground::Program program = context.grounding().program();
  for (std::uint32_t i = 0; i < program.atom_count; ++i) {
    if (const auto candidate = context.candidate(Atom{i})) {
      forbid(program, Literal(Atom{i}, std::ranges::binary_search(choice, *candidate)));
    }
  }
  for (const evaluate::Mismatch& mismatch : mismatches) {
    if (mismatch.when) forbid(program, *mismatch.when);
  }
  return program;
}

}  // namespace

/// One example's view of a ground context. An open copy has the ground context's own answer sets, and always
/// has one when it is switched off. A copy that follows an answer set takes its choices, and its `not` within
/// a cycle, from there: it is stratified, and its model is an answer set if it agrees on the unstratified
/// atoms.
class JointProgram::Copy {
 public:
  Copy(JointProgram& joint, const GroundContext& context, std::optional<Literal> switched_on,
       const solve::Model* followed)
      : joint_(joint),
        context_(context),
        switched_on_(switched_on),
        followed_(followed),
        settled_(joint.settled_[&context]),
        ticker_(joint.budget_) {
    settled_.resize(context.atom_count(), not_copied);
  }

  /// Copies whatever the literal depends on.
  Literal of(Literal literal) {
    const Literal copied = renamed(literal);
    const ground::Program& source = context_.grounding().program();
    while (!undefined_.empty()) {
      const Atom atom = undefined_.back();
      undefined_.pop_back();
      for (const std::uint32_t rule : context_.definitions(atom)) {
        ticker_.tick();
        if (rule < source.rules.size()) {
          copy_rule(atom, source.rules[rule]);
        } else {
          copy_weight_rule(source.weight_rules[rule - source.rules.size()]);
        }
      }
    }
    return copied;
  }

  Literal of(const evaluate::Mismatch& mismatch) {
    return mismatch.when ? of(*mismatch.when) : joint_.truth_;
  }

  /// Precondition: the copy is open, and has the unstratified atoms, among which are all the heads.
  void add_disjunctions() {
    assert(followed_ == nullptr);
    for (ground::Disjunction disjunction : context_.grounding().program().disjunctions) {
      ticker_.tick();
      for (Atom& head : disjunction.heads) head = of(Literal(head)).atom();
      for (Literal& literal : disjunction.body) literal = of(literal);
      if (switched_on_) disjunction.body.push_back(*switched_on_);
      joint_.program_.disjunctions.push_back(std::move(disjunction));
    }
  }

 private:
  Literal renamed(Literal literal) {
    const Atom atom = literal.atom();
    Atom& copied = context_.is_settled(atom) ? settled_[static_cast<std::size_t>(atom)]
                                             : own_.try_emplace(atom, not_copied).first->second;
    if (copied == not_copied) {
      const std::optional<std::size_t> candidate = context_.candidate(atom);
      copied = candidate ? joint_.switch_of(*candidate) : joint_.program_.add_atom();
      undefined_.push_back(atom);
    }
    return Literal(copied, literal.negated());
  }

  Literal in_body_of(Atom head, Literal literal) {
    if (followed_ == nullptr || !literal.negated() || !context_.in_one_component(head, literal.atom())) {
      return renamed(literal);
    }
    return followed_->holds(literal) ? joint_.truth_ : ~joint_.truth_;
  }

  void copy_rule(Atom head, const ground::Rule& rule) {
    const bool chosen = rule.kind == RuleKind::choice;
    if (chosen && followed_ != nullptr && !followed_->holds(Literal(head))) return;
    body_.clear();
    for (const Literal literal : context_.grounding().program().body(rule)) {
      body_.push_back(in_body_of(head, literal));
    }
    define(chosen && followed_ == nullptr ? RuleKind::choice : RuleKind::normal, head);
  }

  void copy_weight_rule(ground::WeightRule rule) {
    const Atom head = rule.head;
    for (ground::WeightedLiteral& term : rule.body) term.literal = in_body_of(head, term.literal);
    rule.head = joint_.program_.add_atom();
    body_.assign(1, Literal(rule.head));
    joint_.program_.weight_rules.push_back(std::move(rule));
    define(RuleKind::normal, head);
  }

  void define(RuleKind kind, Atom head) {
    if (switched_on_ && context_.is_unstratified(head)) body_.push_back(*switched_on_);
    joint_.program_.add_rule(kind, renamed(Literal(head)).atom(), body_);
  }

  JointProgram& joint_;
  const GroundContext& context_;
  std::optional<Literal> switched_on_;
  const solve::Model* followed_;
  std::vector<Atom>& settled_;
  std::unordered_map<Atom, Atom> own_;
  std::vector<Atom> undefined_;
  std::vector<Literal> body_;
  base::Ticker ticker_;
};

JointProgram::JointProgram(const task::Task& task, const Candidates& candidates, Aim aim,
                           const base::Budget& budget)
    : task_(task), candidates_(candidates), aim_(aim), budget_(budget), truth_(program_.add_atom()) {
  program_.add_rule(RuleKind::normal, truth_.atom(), {});
  program_.costs.push_back({~truth_, 1, score});  // so that this priority is never missing
}

void JointProgram::require(std::size_t example, const GroundContext& context) {
  const Literal failed = failure_of(example);
  std::optional<Literal> switched_on;
  std::vector<Literal> faults;
  const bool may_fail = aim_ == Aim::most_covered || task_.examples[example].penalty != task::hard;
  if (may_fail && !context.unstratified_atoms().empty()) {
    switched_on = Literal(program_.add_atom());
    program_.add_rule(RuleKind::choice, switched_on->atom(), {});
    faults.push_back(~*switched_on);
  }

  Copy copy(*this, context, switched_on, nullptr);
  for (const Atom atom : context.unstratified_atoms()) copy.of(Literal(atom));
  copy.add_disjunctions();
  faults.push_back(copy.of(Literal(context.broken())));
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding(), task_.examples[example], mismatches);
  for (const evaluate::Mismatch& mismatch : mismatches) {
    const Literal wrong = copy.of(mismatch);
    if (aim_ == Aim::most_covered) program_.costs.push_back({wrong, 1, wrong_atoms});
    if (aim_ == Aim::most_covered || mismatch.observation.penalty == task::hard) {
      faults.push_back(wrong);
    } else {
      program_.costs.push_back({wrong, mismatch.observation.penalty, score});
    }
  }
  for (const Literal fault : faults) program_.add_rule(RuleKind::normal, failed.atom(), {&fault, 1});
}

void JointProgram::refute(std::size_t example, const GroundContext& context, const Choice& choice) {
  std::vector<evaluate::Mismatch> mismatches;
  evaluate::find_mismatches(context.grounding(), task_.examples[example], mismatches);
  const auto settled = [&](const evaluate::Mismatch& mismatch) {
    return !mismatch.when || context.is_settled(mismatch.when->atom());
  };
  std::optional<solve::Model> answer_set;
  if (!context.unstratified_atoms().empty() || !context.is_settled(context.broken()) ||
      !std::ranges::all_of(mismatches, settled)) {
    // A copy can follow only an answer set of the shifted rules. Each of those is one of the whole ground
    // context.
    ground::Program program = fitting_program(context, choice, mismatches);
    std::vector<ground::Disjunction> disjunctions = std::exchange(program.disjunctions, {});
    answer_set = solve::find_model(program, budget_);
    if (!answer_set) {
      program.disjunctions = std::move(disjunctions);
      return refute_by_switches(example, context, program);
    }
  }

  Copy copy(*this, context, std::nullopt, answer_set ? &*answer_set : nullptr);
  std::vector<Literal> fits{~copy.of(Literal(context.broken()))};
  for (const evaluate::Mismatch& mismatch : mismatches) fits.push_back(~copy.of(mismatch));
  for (const Atom atom : context.unstratified_atoms()) {
    fits.push_back(copy.of(Literal(atom, answer_set && !answer_set->holds(Literal(atom)))));
  }
  program_.add_rule(RuleKind::normal, failure_of(example).atom(), fits);
}

/// For an example that fails only through a head cycle: blames the switches that one answer set rests on.
void JointProgram::refute_by_switches(std::size_t example, const GroundContext& context,
                                      const ground::Program& fitting) {
  const std::optional<solve::Model> answer_set = solve::find_model(fitting, budget_);
  if (!answer_set)
    throw Disagreement("the conflict-driven search and the final check disagree on a negative example");
  Copy copy(*this, context, std::nullopt, nullptr);
  std::vector<Literal> switches = context.switches_behind(*answer_set);
  for (Literal& literal : switches) literal = copy.of(literal);
  program_.add_rule(RuleKind::normal, failure_of(example).atom(), switches);
}

Atom JointProgram::switch_of(std::size_t candidate) {
  const auto [found, is_new] = switches_.try_emplace(candidate);
  if (is_new) {
    found->second = program_.add_atom();
    program_.add_rule(RuleKind::choice, found->second, {});
  }
  return found->second;
}

Literal JointProgram::failure_of(std::size_t example) {
  if (const auto found = failures_.find(example); found != failures_.end()) return Literal(found->second);
  const Literal failed(failures_[example] = program_.add_atom());
  const Score penalty = task_.examples[example].penalty;
  if (aim_ == Aim::most_covered) {
    program_.costs.push_back({failed, 1, uncovered_examples});
  } else if (penalty == task::hard) {
    forbid(program_, failed);
  } else {
    program_.costs.push_back({failed, penalty, score});
  }
  return failed;
}

ground::Program JointProgram::finish() const {
  ground::Program program = program_;
  std::vector<ground::WeightedLiteral> costs;
  std::vector<ground::WeightedLiteral> interacting;
  for (const auto& [index, atom] : switches_) {
    const SwitchedRule& candidate = candidates_.all()[index];
    if (candidate.rule.cost > 0) {
      program.costs.push_back({Literal(atom), candidate.rule.cost, score});
      costs.push_back({Literal(atom), candidate.rule.cost});
    } else {
      program.costs.push_back({Literal(atom), 1, free_rules});
    }
    if (candidate.interacts) interacting.push_back({Literal(atom), 1});
  }
  const task::Bias& bias = task_.bias;
  if (bias.max_cost) forbid_more_than(program, *bias.max_cost, std::move(costs));
  if (bias.max_interacting_rules != task::unlimited) {
    forbid_more_than(program, bias.max_interacting_rules, std::move(interacting));
  }
  if (bias.one_signature_per_invented) limit_signatures(program);
  return program;
}

void JointProgram::limit_signatures(ground::Program& program) const {
  std::map<InventedUse, Atom> used;
  std::map<int, std::vector<ground::WeightedLiteral>> signatures;
  for (const auto& [index, atom] : switches_) {
    const Literal on(atom);
    for (const InventedUse& use : candidates_.all()[index].invented) {
      const auto [found, is_new] = used.try_emplace(use);
      if (is_new) {
        found->second = program.add_atom();
        signatures[use.first].push_back({Literal(found->second), 1});
      }
      program.add_rule(RuleKind::normal, found->second, {&on, 1});
    }
  }
  for (auto& [invented, uses] : signatures) forbid_more_than(program, 1, std::move(uses));
}

Choice JointProgram::choice_in(const solve::Model& model) const {
  Choice choice;
  for (const auto& [index, atom] : switches_) {
    if (model.holds(Literal(atom))) choice.push_back(index);
  }
  return choice;
}

bool JointProgram::accounts_for(std::size_t example, const solve::Model& model) const {
  const auto found = failures_.find(example);
  if (found == failures_.end()) return false;
  return task_.examples[example].positive || model.holds(Literal(found->second));
}

}  // namespace surmise::learn::conflict
