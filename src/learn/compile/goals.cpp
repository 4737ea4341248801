// Puts each example as a gate. By the splitting set theorem, an answer set is a world together with what the
// top derives from that world and the points. The top has no choice and no loop, so each of its atoms is a
// gate, and an example fits if, in one of its worlds, no constraint is violated and its atoms are as
// observed.
//
// `shared_worlds`: examples with one context share their worlds, since a stratified hypothesis derives the
// same in a world whichever example asks. An example that forbids all unlisted atoms gets worlds of its own,
// since what counts as a false positive depends on the example.

#include <algorithm>

#include "learn/compile/skeleton.hpp"

namespace surmise::learn::compile {
namespace {

using syntax::Symbol;

class GoalWriter {
 public:
  GoalWriter(const Abducibles& abducibles, Skeleton& skeleton, Problem& problem, const base::Budget& budget)
      : abducibles_(abducibles),
        skeleton_(skeleton),
        problem_(problem),
        task_(problem.task),
        circuit_(problem.conditions.circuit),
        budget_(budget),
        ticker_(budget) {
    // A constraint only ever takes answer sets away, which is of no use to a positive example.
    learns_constraints_ =
        std::ranges::count(task_.bias.heads, task::ModeKind::constraint, &task::Mode::kind) != 0 &&
        problem.has_negatives;
  }

  void write() {
    constexpr Value unlisted = UINT32_MAX;
    std::vector<Value> shared_worlds(task_.contexts.size(), unlisted);
    for (std::uint32_t number = 0; number < task_.examples.size(); ++number) {
      const task::Example& example = task_.examples[number];
      const SplitProgram& split = *skeleton_.splits[static_cast<std::size_t>(example.context)];
      Value& shared = shared_worlds[static_cast<std::size_t>(example.context)];
      if (!example.closed.empty()) {
        add_example(number, add_worlds(split), split.answer_sets.size());
        continue;
      }
      if (shared != unlisted && problem_.control.use(Technique::shared_worlds)) {
        problem_.shares_worlds = true;
      } else {
        shared = add_worlds(split);
      }
      add_example(number, shared, split.answer_sets.size());
    }
  }

 private:
  struct Gates {
    std::vector<Gate> atoms;
    Gate consistent = Gate::always;
  };

  /// Adds a world for each answer set of the bottom, and returns the number of the first.
  Value add_worlds(const SplitProgram& split) {
    const auto first = static_cast<Value>(skeleton_.worlds.size());
    for (const std::vector<bool>& answer_set : split.answer_sets) {
      skeleton_.worlds.push_back({&split, &answer_set});
      gates_.push_back(wire(split, answer_set, static_cast<Value>(gates_.size())));
    }
    return first;
  }

  Gates wire(const SplitProgram& split, const std::vector<bool>& answer_set, Value world) {
    Gates gates;
    for (const bool holds : answer_set) gates.atoms.push_back(holds ? Gate::always : Gate::never);
    for (const ground::Atom source : split.sources) {
      const Symbol atom = atom_of_source(task_, split.grounding.symbol(source));
      gates.atoms[static_cast<std::size_t>(source)] = derived(world, atom);
    }
    const auto body_of = [&](const ground::Rule* rule) {
      ticker_.tick();
      inputs_.clear();
      for (const ground::Literal literal : split.grounding.program().body(*rule)) {
        const Gate gate = gates.atoms[static_cast<std::size_t>(literal.atom())];
        inputs_.push_back(literal.negated() ? circuit_.negation(gate) : gate);
      }
      return circuit_.all(inputs_);
    };
    std::vector<Gate> bodies;
    for (auto rule = split.top_rules.begin(); rule != split.top_rules.end(); bodies.clear()) {
      const ground::Atom head = (*rule)->head;
      for (; rule != split.top_rules.end() && (*rule)->head == head; ++rule) bodies.push_back(body_of(*rule));
      gates.atoms[static_cast<std::size_t>(head)] = circuit_.any(bodies);
    }
    for (const ground::Rule* constraint : split.constraints) bodies.push_back(body_of(constraint));
    if (learns_constraints_)
      bodies.push_back(circuit_.derived(skeleton_.point(PointKind::violation, world, 0)));
    gates.consistent = circuit_.negation(circuit_.any(bodies));
    return gates;
  }

  Gate derived(Value world, Symbol atom, bool holds = true) {
    return circuit_.derived(skeleton_.point(PointKind::atom, world, static_cast<Value>(atom)), holds);
  }

  /// Returns the gate that is true if the atom has this truth value in the world.
  Gate truth(Value world, Symbol atom, bool holds) {
    ticker_.tick();
    const ground::Grounding& grounding = skeleton_.worlds[world].split->grounding;
    const syntax::Signature predicate = task_.symbols->signature(atom);
    const bool learnable = abducibles_.learnable.contains(predicate);
    if (learnable && !abducibles_.defined.contains(predicate)) return derived(world, atom, holds);
    Gate gate = grounding.is_fact(atom) ? Gate::always : Gate::never;
    if (const std::optional<ground::Atom> open = grounding.open_atom(atom)) {
      gate = gates_[world].atoms[static_cast<std::size_t>(*open)];
    }
    if (learnable) gate = circuit_.any(std::array{gate, derived(world, atom)});
    return holds ? gate : circuit_.negation(gate);
  }

  void add_example(std::uint32_t number, Value first_world, std::size_t worlds) {
    const task::Example& example = task_.examples[number];
    const bool has_penalties = (!example.closed.empty() && example.unlisted_penalty != task::hard) ||
                               std::ranges::any_of(example.observations, [](const auto& seen) {
                                 return seen.penalty != task::hard;
                               });
    alternatives_.clear();
    for (Value world = first_world; world < first_world + worlds; ++world) {
      required_.assign(1, gates_[world].consistent);
      choice_ = Conditions::nowhere;
      if (has_penalties && worlds > 1) {
        choice_ = skeleton_.point(PointKind::choice, world, number);
        problem_.choices.push_back(choice_);
        required_.push_back(circuit_.derived(choice_));
      }
      for (const task::Observation& seen : example.observations) {
        ask(truth(world, seen.atom, seen.holds), seen.penalty);
      }
      if (!example.closed.empty()) forbid_unobserved(number, world);
      alternatives_.push_back(circuit_.all(required_));
    }
    const Gate fits = circuit_.any(alternatives_);
    problem_.conditions.goals.push_back({example.positive ? fits : circuit_.negation(fits), example.penalty});
  }

  void ask(Gate gate, Score penalty) {
    if (penalty == task::hard) return required_.push_back(gate);
    if (choice_ != Conditions::nowhere)
      gate = circuit_.any(std::array{circuit_.derived(choice_, false), gate});
    problem_.conditions.goals.push_back({gate, penalty});
  }

  /// The unlisted atoms that the task's programs can derive are asked about one by one. A ClosedWorld stands
  /// for those that only the hypothesis can.
  void forbid_unobserved(std::uint32_t number, Value world) {
    const task::Example& example = task_.examples[number];
    const ground::Grounding& grounding = skeleton_.worlds[world].split->grounding;
    std::vector<Symbol> observed;
    const auto forbid = [&](Symbol atom) {
      if (observed.empty()) {
        for (const task::Observation& seen : example.observations) observed.push_back(seen.atom);
        std::ranges::sort(observed);
      }
      if (!std::ranges::binary_search(observed, atom))
        ask(truth(world, atom, false), example.unlisted_penalty);
    };
    bool learnable = false;
    for (const syntax::Signature predicate : example.closed) {
      for (const Symbol fact : grounding.facts(predicate, budget_)) forbid(fact);
      for (const ground::Atom open : grounding.open_atoms(predicate)) forbid(grounding.symbol(open));
      learnable |= abducibles_.learnable.contains(predicate);
    }
    if (!learnable) return;
    const Point point = skeleton_.point(PointKind::false_positives, world, 0);
    skeleton_.closed_worlds.push_back({world, point, example.unlisted_penalty, number, choice_});
    required_.push_back(circuit_.derived(point, false));
  }

  const Abducibles& abducibles_;
  Skeleton& skeleton_;
  Problem& problem_;
  const task::Task& task_;
  Circuit& circuit_;
  const base::Budget& budget_;
  base::Ticker ticker_;
  bool learns_constraints_ = false;
  std::vector<Gates> gates_;  ///< by world

  // Of the example and the world at hand.
  std::vector<Gate> alternatives_;
  std::vector<Gate> required_;
  Point choice_ = Conditions::nowhere;
  std::vector<Gate> inputs_;
};

}  // namespace

void add_goals(const Abducibles& abducibles, Skeleton& skeleton, Problem& problem,
               const base::Budget& budget) {
  GoalWriter(abducibles, skeleton, problem, budget).write();
  problem.given_point = skeleton.point(PointKind::given, 0, 0);
  problem.worlds = skeleton.worlds.size();
  problem.conditions.point_count = skeleton.points.size();
}

}  // namespace surmise::learn::compile
