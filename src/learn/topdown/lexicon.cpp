// Numbers the predicates, and lays out the forms of the grammar by argument position.
#include "learn/topdown/lexicon.hpp"

#include <algorithm>
#include <tuple>

#include "task/prolog_background.hpp"

namespace surmise::learn::topdown {
namespace {

task::Task without_links(const task::Task& task) {
  task::Task unlinked{
      .sources = task.sources, .symbols = task.symbols, .bias = task.bias, .prolog = task.prolog};
  unlinked.bias.linked = false;
  return unlinked;
}

CallSite site_of(const CallShape& shape, const space::Arguments& variables) {
  CallSite site{&shape};
  const Variable* next = variables.data();
  for (std::uint32_t i = 0; i < shape.arity; ++i)
    site.places[i] = shape.constants[i] == unbound ? *next++ : CallSite::constant;
  return site;
}

}  // namespace

VariableSet bound_by(std::span<const CallSite> literals) {
  VariableSet bound = 0;
  for (const CallSite& literal : literals) bound |= literal.binds;
  return bound;
}

void RunningClause::arrange(std::span<const CallSite> literals) {
  body.assign(literals.begin(), literals.end());
  VariableSet awaited = bound_by(body);
  enum Rank { test, binding, learned, waiting };
  const auto rank = [&](const CallSite& literal) {
    if ((literal.needs() & awaited) != 0) return waiting;
    if (literal.is_learned) return learned;
    return literal.binds == 0 ? test : binding;
  };
  for (auto next = body.begin(); next != body.end(); ++next) {
    const auto best = std::ranges::min_element(next, body.end(), {}, rank);
    std::rotate(next, best, best + 1);
    awaited &= ~next->binds;
  }
  find_calls_end();
}

void RunningClause::find_calls_end() {
  calls_end = body.size();
  while (calls_end > 0 && !body[calls_end - 1].is_learned) --calls_end;
}

std::vector<const RunningClause*> in_usual_order(Clauses clauses) {
  std::vector<const RunningClause*> sorted(clauses.begin(), clauses.end());
  std::ranges::stable_sort(sorted, {}, [](const RunningClause* clause) {
    return std::tuple(clause->head.shape->callee, clause->calls_end != 0, clause->cost());
  });
  return sorted;
}

Lexicon::Lexicon(const task::Task& task, const base::Budget& budget)
    : unlinked_(without_links(task)), grammar_(unlinked_, budget), refinements_(grammar_, budget) {
  for (std::uint32_t form = 0; form < grammar_.head_forms().size(); ++form) {
    heads_.push_back(shape_of(grammar_.head_mode(form), grammar_.head_forms()[form]));
    callees_[heads_.back().callee].is_learned = true;
  }
  for (std::uint32_t form = 0; form < grammar_.body_forms().size(); ++form) {
    const CallShape& shape =
        bodies_.emplace_back(shape_of(grammar_.body_mode(form), grammar_.body_forms()[form]));
    Callee& called = callees_[shape.callee];
    called.open |= ~shape.inputs;
    is_recursive_ = is_recursive_ || called.is_learned;
  }
  add_questions(task, budget);
}

std::uint32_t Lexicon::callee(syntax::Signature signature) {
  const auto [entry, is_new] = numbers_.try_emplace(signature, callees_.size());
  if (is_new) callees_.push_back({.signature = signature, .is_given = unlinked_.prolog->can_hold(signature)});
  return entry->second;
}

CallShape Lexicon::shape_of(const task::Mode& mode, const space::Form& form) {
  const syntax::Signature signature = unlinked_.symbols->signature(mode.pattern);
  CallShape shape{callee(signature), signature.arity};
  shape.constants.fill(unbound);
  auto constant = form.constants.begin();
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    const task::Slot& slot = mode.slots[i];
    if (slot.kind == task::SlotKind::input) shape.inputs |= 1U << i;
    if (slot.kind != task::SlotKind::constant) continue;
    shape.constants[i] =
        static_cast<Value>(unlinked_.bias.types[static_cast<std::size_t>(slot.type)].constants[*constant++]);
  }
  return shape;
}

void Lexicon::add_questions(const task::Task& task, const base::Budget& budget) {
  const syntax::Symbols& symbols = *task.symbols;
  Allowances allowances(task, is_recursive_, budget);
  budget.expect(task.examples.size() * sizeof(Question));
  for (const task::Example& example : task.examples) {
    const task::Observation& observation = example.observations.front();
    const std::span<const syntax::Symbol> arguments = symbols.arguments(observation.atom);
    if (arguments.size() > task::most_slots)
      throw base::InputError(example.location, "this example has more arguments than a head can have");
    Question& question = questions_.emplace_back(Question{callee(symbols.signature(observation.atom))});
    std::ranges::transform(arguments, question.arguments.begin(),
                           [](syntax::Symbol value) { return static_cast<Value>(value); });
    question.is_positive = observation.holds;
    question.penalty = loss_for(example.penalty);
    question.allowance = allowances.of(observation.atom);
  }
  std::ranges::stable_sort(questions_, {}, [](const Question& question) { return question.allowance.steps; });
}

CallSite Lexicon::head(const space::Head& head) const {
  return site_of(heads_[head.form], head.arguments);
}

CallSite Lexicon::literal(const space::Placed& placed, VariableSet binds) const {
  CallSite site = site_of(bodies_[placed.form], placed.arguments);
  site.placed = placed;
  site.binds = binds;
  site.is_learned = callees_[site.shape->callee].is_learned;
  return site;
}

const std::vector<Move>& Lexicon::moves(std::span<const task::TypeId> variables, std::size_t head_variables) {
  decltype(moves_)::key_type key{static_cast<std::uint16_t>(variables.size()),
                                 static_cast<std::uint16_t>(head_variables)};
  std::ranges::transform(variables, key.begin() + 2,
                         [](auto type) { return static_cast<std::uint16_t>(type); });
  if (const auto known = moves_.find(key); known != moves_.end()) return known->second;

  std::vector<Move> moves;
  for (std::size_t count = head_variables; count <= variables.size(); ++count) {
    for (const space::Refinement& refinement :
         refinements_.opened_by(variables.first(count), head_variables)) {
      const CallSite site = site_of(bodies_[refinement.form], refinement.arguments);
      VariableSet inputs = 0;
      for (std::uint32_t i = 0; i < site.shape->arity; ++i) {
        if ((site.shape->inputs >> i & 1) != 0) inputs |= VariableSet{1} << site.places[i];
      }
      const Callee& called = callees_[site.shape->callee];
      const bool fits = std::ssize(variables) + refinement.brings <= unlinked_.bias.max_variables;
      if (fits && inputs >> space::fresh == 0 && (called.is_learned || called.is_given))
        moves.push_back({&refinement, inputs, called.is_learned});
    }
  }
  std::ranges::stable_sort(moves, {},
                           [](const Move& move) { return std::pair(move.is_learned, move.refinement->key); });
  return moves_[key] = std::move(moves);
}

evaluate::Hypothesis Lexicon::hypothesis(Clauses clauses) const {
  evaluate::Hypothesis rules;
  for (const RunningClause* clause : clauses) {
    std::vector<task::TypeId> types = clause->source->variables;
    std::vector<space::Placed> body;
    for (const CallSite& literal : clause->body) {
      body.push_back(literal.placed);
      for (std::size_t i = 0; i < literal.placed.arity; ++i) {
        types.resize(std::max<std::size_t>(types.size(), literal.placed.arguments[i] + 1));
        types[literal.placed.arguments[i]] = grammar_.body_forms()[literal.placed.form].types[i];
      }
    }
    const space::Rule rule =
        space::renumbered(unlinked_.bias, space::rule_of(grammar_, *clause->source, body, types));
    rules.push_back({space::to_string_in_order(unlinked_, rule), clause->cost()});
  }
  return rules;
}

}  // namespace surmise::learn::topdown
