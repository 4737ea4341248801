// Reads a bracket off the solver's root level, and simplifies a program by one.
#include "learn/conflict/bracket.hpp"

#include <algorithm>

#include "base/lists.hpp"
#include "solve/solver.hpp"

namespace surmise::learn::conflict {
namespace {

/// Forward chaining over the rules whose head and body are known to hold.
void mark_founded(const ground::Program& program, std::vector<Truth>& truths) {
  const auto holds = [&](Literal literal) {
    return truths[at(literal.atom())] == (literal.negated() ? Truth::fails : Truth::holds);
  };
  std::vector<const ground::Rule*> rules;
  for (const ground::Rule& rule : program.rules) {
    if (rule.kind != RuleKind::constraint && holds(Literal(rule.head)) &&
        std::ranges::all_of(program.body(rule), holds))
      rules.push_back(&rule);
  }
  const base::IndexLists readers = base::IndexLists::group(truths.size(), [&](auto add) {
    for (std::uint32_t rule = 0; rule < rules.size(); ++rule) {
      for (const Literal literal : program.body(*rules[rule])) {
        if (!literal.negated()) add(at(literal.atom()), rule);
      }
    }
  });
  std::vector<std::ptrdiff_t> unfounded;
  std::vector<Atom> derived;
  for (const ground::Rule* rule : rules) {
    unfounded.push_back(std::ranges::count(program.body(*rule), false, &Literal::negated));
    if (unfounded.back() == 0) derived.push_back(rule->head);
  }
  while (!derived.empty()) {
    const Atom atom = derived.back();
    derived.pop_back();
    if (std::exchange(truths[at(atom)], Truth::founded) == Truth::founded) continue;
    for (const std::uint32_t rule : readers[at(atom)]) {
      if (--unfounded[rule] == 0) derived.push_back(rules[rule]->head);
    }
  }
}

/// The literals on open atoms that hold in every model, unless that takes too long to find out. Each call
/// asks for a model that differs from the first on some literal that has held so far, and steers it to differ
/// on many.
std::optional<std::vector<Literal>> find_backbone(solve::Solver& solver, const std::vector<Truth>& truths,
                                                  const Tuning& tuning) {
  if (solver.solve({}, tuning.backbone_conflicts) != solve::Verdict::satisfiable) return std::nullopt;
  std::vector<Literal> agreed;
  for (std::uint32_t atom = 0; atom < truths.size(); ++atom) {
    if (truths[atom] == Truth::open) agreed.emplace_back(Atom{atom}, !solver.holds(Literal(Atom{atom})));
  }
  for (int calls = 1; calls < tuning.most_backbone_calls && !agreed.empty(); ++calls) {
    solver.add_nogood(agreed);
    for (const Literal literal : agreed) solver.prefer(~literal);
    const solve::Verdict verdict = solver.solve({}, tuning.backbone_conflicts);
    if (verdict == solve::Verdict::unsatisfiable) return agreed;
    if (verdict != solve::Verdict::satisfiable) break;
    std::erase_if(agreed, [&](Literal literal) { return !solver.holds(literal); });
  }
  return std::nullopt;
}

class Assumer {
 public:
  Assumer(const SwitchedProgram& program, const Bracket& bracket, const base::Budget& budget)
      : program_(program),
        bracket_(bracket),
        loops_(components_of(program, Edges::positive, budget)),
        ticker_(budget) {
    result_.atom_count = program.atom_count;
    result_.switches = program.switches;
    result_.disjunctions = program.disjunctions;
    result_.costs = program.costs;
  }

  SwitchedProgram run() && {
    for (const ground::Rule& rule : program_.rules) add(rule);
    for (const ground::WeightRule& rule : program_.weight_rules) add(rule);
    for (std::uint32_t atom = 0; atom < program_.atom_count; ++atom) {
      if (bracket_.of(Atom{atom}) == Truth::holds) forbid(result_, Literal(Atom{atom}, true));
    }
    for (const Switch& one : program_.switches) {
      if (bracket_.of(one.atom) == Truth::fails) forbid(result_, Literal(one.atom));
    }
    return std::move(result_);
  }

 private:
  bool stays(Literal literal, std::optional<Atom> head) const {
    const Truth truth = bracket_.of(literal);
    return truth == Truth::open ||
           (truth == Truth::holds && head && loops_[at(*head)] == loops_[at(literal.atom())]);
  }

  void add(const ground::Rule& rule) {
    ticker_.tick();
    const Truth head = rule.kind == RuleKind::constraint ? Truth::fails : bracket_.of(rule.head);
    if (head == Truth::founded || (head == Truth::fails && rule.kind == RuleKind::choice)) return;
    body_.clear();
    for (const Literal literal : program_.body(rule)) {
      if (stays(literal, head == Truth::fails ? std::nullopt : std::optional(rule.head)))
        body_.push_back(literal);
    }
    result_.add_rule(head == Truth::fails ? RuleKind::constraint : rule.kind, rule.head, body_);
  }

  void add(const ground::WeightRule& rule) {
    ticker_.tick(std::ssize(rule.body));
    if (bracket_.of(rule.head) == Truth::founded) return;
    if (bracket_.of(rule.head) == Truth::fails) forbid(result_, Literal(rule.head));
    ground::WeightRule& rest =
        result_.weight_rules.emplace_back(ground::WeightRule{rule.head, rule.bound, {}});
    for (const ground::WeightedLiteral& term : rule.body) {
      if (stays(term.literal, rule.head)) {
        rest.body.push_back(term);
      } else if (bracket_.of(term.literal) != Truth::fails) {
        rest.bound -= term.weight;
      }
    }
  }

  const SwitchedProgram& program_;
  const Bracket& bracket_;
  std::vector<std::uint32_t> loops_;
  base::Ticker ticker_;
  SwitchedProgram result_;
  std::vector<Literal> body_;
};

}  // namespace

std::optional<Bracket> propagate(const SwitchedProgram& program, std::span<const Atom> sources,
                                 std::span<const Literal> forbidden, Constraints constraints,
                                 const Control& control, const base::Budget& budget) {
  if (!program.disjunctions.empty()) return Bracket();
  ground::Program free = static_cast<const ground::Program&>(program);
  if (constraints == Constraints::ignored)
    std::erase_if(free.rules, [](const ground::Rule& rule) { return rule.kind == RuleKind::constraint; });
  for (const Atom source : sources) free.add_rule(RuleKind::choice, source, {});
  for (const Switch& one : program.switches) free.add_rule(RuleKind::choice, one.atom, {});
  for (const Literal literal : forbidden) forbid(free, literal);
  solve::Solver solver(budget);
  solver.load(free);
  if (!solver.propagate()) return std::nullopt;

  std::vector<Truth> truths(program.atom_count, Truth::open);
  for (std::uint32_t atom = 0; atom < program.atom_count; ++atom) {
    if (solver.holds(Literal(Atom{atom}))) truths[atom] = Truth::holds;
    if (solver.holds(Literal(Atom{atom}, true))) truths[atom] = Truth::fails;
  }
  const bool has_choices = std::ranges::count(program.rules, RuleKind::choice, &ground::Rule::kind) != 0;
  if (constraints == Constraints::obeyed && has_choices && control.is_on(Technique::backbones)) {
    const std::optional<std::vector<Literal>> backbone = find_backbone(solver, truths, control.tuning());
    if (backbone && !backbone->empty() && control.use(Technique::backbones)) {
      for (const Literal literal : *backbone)
        truths[at(literal.atom())] = literal.negated() ? Truth::fails : Truth::holds;
    }
  }
  mark_founded(program, truths);
  return Bracket(std::move(truths));
}

SwitchedProgram assume(SwitchedProgram program, const Bracket& bracket, const base::Budget& budget) {
  // The rules that cannot apply go first, so that they close no loop.
  std::erase_if(program.rules, [&](const ground::Rule& rule) {
    return std::ranges::any_of(program.body(rule),
                               [&](Literal literal) { return bracket.of(literal) == Truth::fails; });
  });
  budget.expect(size_of(program) * sizeof(ground::Rule));
  return Assumer(program, bracket, budget).run();
}

}  // namespace surmise::learn::conflict
