// Splits a program into what additions can change and what they cannot, and grounds each part in its turn.
#include "ground/grounder.hpp"

#include <algorithm>
#include <stdexcept>

#include "ground/emitter.hpp"
#include "ground/evaluate.hpp"
#include "ground/lower.hpp"
#include "ground/mentions.hpp"
#include "ground/state.hpp"

namespace surmise::ground {
namespace {

using Programs = std::span<const syntax::Program* const>;

/// Calls `visit(predicate, fact)`. Facts come in runs of one predicate, which is looked up once.
template <class Visit>
void for_each_fact(std::span<const Symbol> facts, const Compilation& compilation, const Visit& visit) {
  base::Ticker ticker(compilation.runtime.budget);
  std::optional<syntax::Signature> last;
  Predicate predicate = 0;
  for (const Symbol fact : facts) {
    ticker.tick();
    const syntax::Signature signature = compilation.symbols.signature(fact);
    if (signature != last) predicate = compilation.catalog.add(signature);
    last = signature;
    visit(predicate, fact);
  }
}

/// Constants stand for terms, so an atom without arguments stays as it is.
Symbol with_constants(Symbol fact, const Compilation& compilation) {
  if (compilation.constants.empty() || compilation.symbols.arguments(fact).empty()) return fact;
  return compilation.constants.substitute(fact, {});
}

void insert_fact(Database& database, Predicate predicate, Symbol fact, const Compilation& compilation) {
  const std::span<const Symbol> arguments = compilation.symbols.arguments(fact);
  database.relation(predicate, arguments.size()).insert(arguments, compilation.runtime.budget);
}

void compile(Programs programs, const Compilation& compilation, Selection& shown) {
  for (const syntax::Program* program : programs) {
    for (const syntax::Rule& rule : program->rules) lower(rule, compilation);
    if (!program->shown) continue;
    if (!shown) shown.emplace();
    shown->insert(shown->end(), program->shown->begin(), program->shown->end());
  }
}

void add_addresses(const std::vector<Clause>& clauses, std::vector<const Clause*>& addresses) {
  for (const Clause& clause : clauses) addresses.push_back(&clause);
}

bool reads_varying(const Clause& clause, const std::vector<bool>& varies) {
  bool found = clause.kind != RuleKind::constraint && varies[clause.head];
  for (const Goal& goal : clause.body.goals) {
    for_each_atom(goal, [&](const Goal& atom) { found = found || varies[atom.predicate]; });
  }
  return found;
}

/// Marks what depends on a varying predicate, and returns the components that do not.
std::vector<Component> set_varying_aside(Grounder::Prepared& prepared, const base::Budget& budget) {
  std::vector<const Clause*> clauses;
  add_addresses(prepared.clauses, clauses);
  const auto varies = [&](const Clause* clause) { return reads_varying(*clause, prepared.varies); };
  std::vector<Component> fixed;
  for (Component& component : schedule(clauses, prepared.catalog.size(), budget)) {
    if (component.heads.empty()) {
      Component constraints;
      std::ranges::remove_copy_if(component.clauses, std::back_inserter(constraints.clauses), varies);
      std::erase_if(component.clauses, std::not_fn(varies));
      fixed.push_back(std::move(constraints));
    } else if (std::ranges::none_of(component.clauses, varies)) {
      fixed.push_back(std::move(component));
      continue;
    }
    for (const Predicate head : component.heads) prepared.varies[head] = true;
    std::ranges::copy(component.clauses, std::back_inserter(prepared.varying_clauses));
    prepared.varying_components.push_back(std::move(component));
  }
  return fixed;
}

void check_may_define(const Grounder::Prepared& prepared, Predicate predicate) {
  if (predicate < prepared.varies.size() && !prepared.varies[predicate]) {
    throw std::logic_error("an addition defines a predicate that was not declared as varying");
  }
}

void add_costs(Database& database, const syntax::Symbols& symbols, const base::Budget& budget) {
  const Relation* penalties = database.find(Catalog::penalties);
  if (!penalties) return;
  Emitter emitter(database, budget);
  base::Ticker ticker(budget);
  std::optional<Atom> truth;
  for (Row row = 0; row < penalties->size(); ++row) {
    ticker.tick();
    Literal literal = penalties->truth(row);
    if (literal == never) continue;
    if (literal == always) {
      if (!truth) emitter.add_rule(RuleKind::normal, truth.emplace(emitter.add_atom()), {});
      literal = Literal(*truth);
    }
    const std::span<const Symbol> tuple = penalties->tuples()[row];
    make_room(database.program.costs, 1, budget);
    database.program.costs.push_back({literal, symbols.number_of(tuple[0]), symbols.number_of(tuple[1])});
  }
}

}  // namespace

Grounder::Grounder(syntax::Symbols& symbols, Programs programs, const std::set<syntax::Signature>& varying,
                   const base::Runtime& runtime) {
  const std::shared_ptr<Prepared> prepared(
      new Prepared{symbols, Constants(symbols, nullptr, programs, runtime)});
  Catalog& catalog = prepared->catalog;
  const Compilation compilation{symbols, prepared->constants, runtime, catalog, prepared->clauses};
  compile(programs, compilation, prepared->shown);
  for (const syntax::Program* program : programs) {
    for_each_fact(program->facts, compilation, [](Predicate, Symbol) {});
  }
  // Numbers decide the order of the ground rules, so they follow the names' texts and not their ids.
  std::vector<syntax::Signature> by_text(varying.begin(), varying.end());
  std::ranges::stable_sort(by_text, {}, [&](syntax::Signature each) { return symbols.text(each.name); });
  std::vector<Predicate> seeds{Catalog::penalties, Catalog::shown_terms};
  for (const syntax::Signature signature : by_text) seeds.push_back(catalog.add(signature));
  forbid_contradictions(compilation);

  prepared->varies.resize(catalog.size());
  for (const Predicate seed : seeds) prepared->varies[seed] = true;
  const std::vector<Component> fixed = set_varying_aside(*prepared, runtime.budget);
  for (const syntax::Program* program : programs) {
    for_each_fact(program->facts, compilation, [&](Predicate predicate, Symbol written) {
      const Symbol fact = with_constants(written, compilation);
      if (prepared->varies[predicate]) {
        prepared->varying_facts.push_back(fact);
      } else {
        insert_fact(prepared->shared, predicate, fact, compilation);
      }
    });
  }
  evaluate(fixed, symbols, prepared->shared, runtime);
  prepared_ = prepared;
}

Grounder::~Grounder() = default;

Grounding Grounder::ground(Programs additions, const base::Runtime& runtime) const {
  const Prepared& prepared = *prepared_;
  runtime.budget.check();
  for (const syntax::Program* addition : additions) check_late_constants(prepared, *addition, runtime.budget);
  const auto state = std::make_shared<Grounding::State>(Grounding::State{
      prepared_,
      Catalog(&prepared.catalog),
      prepared.shown,
      {.base = &prepared.shared, .program = prepared.shared.program, .origins = prepared.shared.origins}});
  Database& database = state->database;
  database.relations.resize(prepared.catalog.size());
  const Constants constants(prepared.symbols, &prepared.constants, additions, runtime);
  std::vector<Clause> added;
  const Compilation compilation{prepared.symbols, constants, runtime, state->catalog, added};
  compile(additions, compilation, state->shown);
  for_each_fact(prepared.varying_facts, compilation, [&](Predicate predicate, Symbol fact) {
    insert_fact(database, predicate, fact, compilation);
  });
  for (const syntax::Program* addition : additions) {
    for_each_fact(addition->facts, compilation, [&](Predicate predicate, Symbol fact) {
      check_may_define(prepared, predicate);
      insert_fact(database, predicate, with_constants(fact, compilation), compilation);
    });
  }
  forbid_contradictions(compilation);

  if (added.empty()) {
    evaluate(prepared.varying_components, prepared.symbols, database, runtime);
  } else {
    for (const Clause& clause : added) {
      if (clause.kind != RuleKind::constraint) check_may_define(prepared, clause.head);
    }
    std::vector<const Clause*> clauses = prepared.varying_clauses;
    add_addresses(added, clauses);
    evaluate(schedule(clauses, state->catalog.size(), runtime.budget), prepared.symbols, database, runtime);
  }
  add_costs(database, prepared.symbols, runtime.budget);
  return Grounding(state);
}

Grounding ground(syntax::Symbols& symbols, Programs programs, const base::Runtime& runtime) {
  return Grounder(symbols, programs, {}, runtime).ground({}, runtime);
}

}  // namespace surmise::ground
