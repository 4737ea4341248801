// Rewrites each rule by the answer set, and adds the constraints that catch a guess that has become wrong.
#include "learn/conflict/guesses.hpp"

#include <algorithm>
#include <set>

namespace surmise::learn::conflict {
namespace {

bool holds_in(const std::vector<bool>& answer_set, Literal literal) {
  return answer_set[at(literal.atom())] != literal.negated();
}

class Follower {
 public:
  Follower(const SwitchedProgram& program, const std::vector<bool>& answer_set, const base::Budget& budget)
      : program_(program),
        answer_set_(answer_set),
        components_(components_of(program, Edges::all, budget)),
        ticker_(budget) {
    result_.atom_count = program.atom_count;
    result_.switches = program.switches;
    result_.costs = program.costs;
  }

  SwitchedProgram run() && {
    for (const ground::Rule& rule : program_.rules) add(rule);
    for (const ground::WeightRule& rule : program_.weight_rules) add(rule);
    return std::move(result_);
  }

 private:
  bool is_guessed(Literal literal, Atom head) const {
    return literal.negated() && components_[at(literal.atom())] == components_[at(head)];
  }

  void add(const ground::Rule& rule) {
    ticker_.tick();
    const std::span<const Literal> body = program_.body(rule);
    if (rule.kind == RuleKind::constraint) return result_.add_rule(rule.kind, rule.head, body);
    if (rule.kind == RuleKind::choice && !answer_set_[at(rule.head)]) return;
    rest_.clear();
    guessed_.clear();
    for (const Literal literal : body) (is_guessed(literal, rule.head) ? guessed_ : rest_).push_back(literal);

    if (std::ranges::all_of(guessed_, [&](Literal literal) { return holds_in(answer_set_, literal); })) {
      // The rule applies on the guess, which is wrong if the rest of the body holds and the guess does not.
      result_.add_rule(RuleKind::normal, rule.head, rest_);
      for (const Literal literal : guessed_) {
        rest_.push_back(~literal);
        result_.add_rule(RuleKind::constraint, {}, rest_);
        rest_.pop_back();
      }
    } else if (rule.kind == RuleKind::normal) {
      // The rule is left out on the guess, and only has to be satisfied.
      rest_.assign(body.begin(), body.end());
      rest_.emplace_back(rule.head, true);
      result_.add_rule(RuleKind::constraint, {}, rest_);
    }
  }

  void add(const ground::WeightRule& rule) {
    ticker_.tick(std::ssize(rule.body));
    ground::WeightRule rest{rule.head, rule.bound, {}};
    for (const ground::WeightedLiteral& term : rule.body) {
      if (!is_guessed(term.literal, rule.head)) {
        rest.body.push_back(term);
        continue;
      }
      const bool holds = holds_in(answer_set_, term.literal);
      if (holds) rest.bound -= term.weight;
      forbid(result_, holds ? ~term.literal : term.literal);
    }
    result_.weight_rules.push_back(std::move(rest));
  }

  const SwitchedProgram& program_;
  const std::vector<bool>& answer_set_;
  std::vector<std::uint32_t> components_;
  base::Ticker ticker_;
  SwitchedProgram result_;
  std::vector<Literal> rest_;
  std::vector<Literal> guessed_;
};

}  // namespace

SwitchedProgram follow(const SwitchedProgram& program, const std::vector<bool>& answer_set,
                       const base::Budget& budget) {
  return Follower(program, answer_set, budget).run();
}

// A model stays minimal when it gains a rule that it satisfies, or loses one whose body is false in it.
// So a switch matters only if it is on for a body that holds, or off for a rule that would be violated.
std::vector<Literal> switches_behind(const SwitchedProgram& program, const std::vector<bool>& answer_set) {
  std::vector<bool> is_switch(program.atom_count);
  for (const Switch& one : program.switches) is_switch[at(one.atom)] = true;
  std::set<Literal> found;
  const auto note = [&](std::span<const Literal> body, bool head_is_met) {
    const auto may_hold = [&](Literal literal) {
      return is_switch[at(literal.atom())] || holds_in(answer_set, literal);
    };
    if (!std::ranges::all_of(body, may_hold)) return;
    for (const Literal literal : body) {
      if (!is_switch[at(literal.atom())]) continue;
      const bool is_on = holds_in(answer_set, literal);
      if (is_on || !head_is_met) found.insert(is_on ? literal : ~literal);
    }
  };
  for (const ground::Rule& rule : program.rules) {
    note(program.body(rule),
         rule.kind == RuleKind::normal ? answer_set[at(rule.head)] : rule.kind == RuleKind::choice);
  }
  // A disjunction that would be violated shows in its shift.
  for (const ground::Disjunction& disjunction : program.disjunctions) note(disjunction.body, true);
  return {found.begin(), found.end()};
}

}  // namespace surmise::learn::conflict
