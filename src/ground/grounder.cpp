// Splits a program into what additions can change and what they cannot, and grounds each part in its turn.
#include "ground/grounder.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "base/growth.hpp"
#include "ground/emitter.hpp"
#include "ground/evaluate.hpp"
#include "ground/externals.hpp"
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
  base::Ticker ticker(budget);
  for (Component& component : schedule(clauses, prepared.catalog.size(), budget)) {
    ticker.tick();
    base::make_room(fixed, 1, budget);
    base::make_room(prepared.varying_components, 1, budget);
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

/// Compiles the programs in order, so that the first one's predicates get numbers that it alone decides.
/// Marks those that it alone defines.
std::vector<bool> compile_in_order(Programs programs, const Compilation& compilation, Selection& shown) {
  std::vector<bool> own;
  const auto disown = [&](Predicate predicate) {
    if (predicate < own.size()) own[predicate] = false;
  };
  for (std::size_t i = 0; i < programs.size(); ++i) {
    const std::size_t first_clause = compilation.clauses.size();
    compile(programs.subspan(i, 1), compilation, shown);
    for_each_fact(programs[i]->facts, compilation, [&](Predicate predicate, Symbol) { disown(predicate); });
    for (const Clause& clause : std::span(compilation.clauses).subspan(first_clause)) {
      if (clause.kind != RuleKind::constraint) disown(clause.head);
    }
    if (i == 0) own.assign(compilation.catalog.size(), true);
  }
  return own;
}

/// Narrows `own` to what depends on nothing else, and takes the components that define it from `fixed`.
std::vector<Component> take_own(std::vector<Component>& fixed, const std::vector<bool>& varies,
                                std::vector<bool>& own, const base::Budget& budget) {
  std::vector<bool> foreign = varies;
  for (std::size_t i = 0; i < foreign.size(); ++i) foreign[i] = foreign[i] || i >= own.size() || !own[i];
  const auto is_foreign = [&](const Clause* clause) { return reads_varying(*clause, foreign); };
  std::vector<Component> taken;
  base::Ticker ticker(budget);
  for (Component& component : std::exchange(fixed, {})) {
    const bool is_own = !component.heads.empty() && std::ranges::none_of(component.clauses, is_foreign);
    for (const Predicate head : component.heads) foreign[head] = !is_own;
    std::vector<Component>& list = is_own ? taken : fixed;
    ticker.tick();
    base::make_room(list, 1, budget);
    list.push_back(std::move(component));
  }
  for (std::size_t i = 0; i < own.size(); ++i) own[i] = !foreign[i];
  return taken;
}

/// A constant of a later program can change what the first one means.
bool has_late_constants(Programs programs) {
  return std::ranges::any_of(programs, [&](const syntax::Program* program) {
    return program != programs.front() && !program->constants.empty();
  });
}

/// Takes over the memo's relations of the `own` predicates, and marks them.
std::vector<bool> recall(const Memo* memo, const std::vector<bool>& own, Grounder::Prepared& prepared) {
  std::vector<bool> recalled(prepared.catalog.size());
  prepared.shared.relations.resize(recalled.size());
  const Memo::Relations known = memo ? memo->recall() : Memo::Relations();
  for (std::size_t i = 0; i < known.size(); ++i) {
    recalled[i] = own[i] && known[i];
    if (recalled[i]) prepared.shared.relations[i] = known[i];
  }
  return recalled;
}

void add_facts(Programs programs, const std::vector<bool>& recalled, const Compilation& compilation,
               Grounder::Prepared& prepared) {
  for (const syntax::Program* program : programs) {
    for_each_fact(program->facts, compilation, [&](Predicate predicate, Symbol written) {
      if (recalled[predicate]) return;
      const Symbol fact = compilation.constants.substitute_in_atom(written, {});
      if (prepared.varies[predicate]) {
        prepared.varying_facts.push_back(fact);
      } else {
        insert_fact(prepared.shared, predicate, fact, compilation);
      }
    });
  }
}

/// Evaluates the components, and has the memo keep their relations if there is nothing more to them:
/// no open atom, and no warning that the next caller would miss.
void evaluate_own(std::span<const Component> components, const std::vector<bool>& own,
                  Grounder::Prepared& prepared, const base::Runtime& runtime, const Memo* memo,
                  Overflow overflow) {
  base::Warnings heard;
  Database& database = prepared.shared;
  evaluate(components, prepared.symbols, prepared.catalog, database, {runtime.budget, runtime.workers, heard},
           overflow);
  const std::vector<base::Warning> warnings = heard.all();
  for (const base::Warning& warning : warnings) runtime.warnings.add(warning.location, warning.message);
  if (!memo || !warnings.empty() || database.program.atom_count != 0 || !database.program.rules.empty())
    return;
  Memo::Relations known = memo->recall();
  known.resize(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (own[i]) known[i] = database.relations[i];
  }
  memo->keep(std::move(known));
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
                   const base::Runtime& runtime, const Memo* memo, Overflow overflow) {
  const std::shared_ptr<Prepared> prepared(
      new Prepared{symbols, Constants(symbols, nullptr, programs, runtime)});
  Catalog& catalog = prepared->catalog;
  const Compilation compilation{symbols, prepared->constants, runtime, catalog, prepared->clauses, overflow};
  std::vector<bool> own = compile_in_order(programs, compilation, prepared->shown);
  // Numbers decide the order of the ground rules, so they follow the names' texts and not their ids.
  std::vector<syntax::Signature> by_text(varying.begin(), varying.end());
  std::ranges::stable_sort(by_text, {}, [&](syntax::Signature each) { return symbols.text(each.name); });
  std::vector<Predicate> seeds{Catalog::penalties, Catalog::shown_terms, Catalog::projected_atoms};
  base::Ticker ticker(runtime.budget);
  for (const syntax::Signature signature : by_text) {
    ticker.tick();
    seeds.push_back(catalog.add(signature));
  }
  forbid_contradictions(compilation);
  prepared->has_externals = has_externals(prepared->clauses);
  if (prepared->has_externals) check_externals(prepared->clauses, {}, catalog.size(), runtime.budget);

  prepared->varies.resize(catalog.size());
  for (const Predicate seed : seeds) prepared->varies[seed] = true;
  std::vector<Component> fixed = set_varying_aside(*prepared, runtime.budget);
  std::vector<Component> own_components = take_own(fixed, prepared->varies, own, runtime.budget);
  if (has_late_constants(programs)) memo = nullptr;
  const std::vector<bool> recalled = recall(memo, own, *prepared);
  std::erase_if(own_components,
                [&](const Component& component) { return recalled[component.heads.front()]; });
  add_facts(programs, recalled, compilation, *prepared);
  evaluate_own(own_components, own, *prepared, runtime, memo, overflow);
  evaluate(fixed, symbols, catalog, prepared->shared, runtime, overflow);
  prepared_ = prepared;
}

Grounder::~Grounder() = default;

Grounding Grounder::ground(Programs additions, const base::Runtime& runtime, Overflow overflow) const {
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
  const Compilation compilation{prepared.symbols, constants, runtime, state->catalog, added, overflow};
  compile(additions, compilation, state->shown);
  for_each_fact(prepared.varying_facts, compilation, [&](Predicate predicate, Symbol fact) {
    insert_fact(database, predicate, fact, compilation);
  });
  for (const syntax::Program* addition : additions) {
    for_each_fact(addition->facts, compilation, [&](Predicate predicate, Symbol fact) {
      check_may_define(prepared, predicate);
      insert_fact(database, predicate, constants.substitute_in_atom(fact, {}), compilation);
    });
  }
  forbid_contradictions(compilation);
  if (!added.empty() && (prepared.has_externals || has_externals(added))) {
    check_externals(prepared.clauses, added, state->catalog.size(), runtime.budget);
  }

  if (added.empty()) {
    evaluate(prepared.varying_components, prepared.symbols, state->catalog, database, runtime, overflow);
  } else {
    for (const Clause& clause : added) {
      if (clause.kind != RuleKind::constraint) check_may_define(prepared, clause.head);
    }
    std::vector<const Clause*> clauses = prepared.varying_clauses;
    add_addresses(added, clauses);
    evaluate(schedule(clauses, state->catalog.size(), runtime.budget), prepared.symbols, state->catalog,
             database, runtime, overflow);
  }
  add_costs(database, prepared.symbols, runtime.budget);
  return Grounding(state);
}

Grounding ground(syntax::Symbols& symbols, Programs programs, const base::Runtime& runtime,
                 Overflow overflow) {
  return Grounder(symbols, programs, {}, runtime, nullptr, overflow).ground({}, runtime, overflow);
}

}  // namespace surmise::ground
