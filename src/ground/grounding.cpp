// Reads a finished database in the user's terms: symbols and signatures.
#include <algorithm>

#include "ground/grounder.hpp"
#include "ground/state.hpp"

namespace surmise::ground {
namespace {

Literal truth_of(const Grounding::State& state, Symbol atom) {
  const syntax::Symbols& symbols = state.prepared->symbols;
  if (symbols.kind(atom) != syntax::SymbolKind::function) return never;
  const Relation* relation = state.find(symbols.signature(atom));
  return relation ? relation->truth(symbols.arguments(atom)) : never;
}

bool may_hold(const Relation& relation) {
  for (Row row = 0; row < relation.size(); ++row) {
    if (relation.truth(row) != never) return true;
  }
  return false;
}

}  // namespace

const Program& Grounding::program() const {
  return state_->database.program;
}

Symbol Grounding::symbol(Atom atom) const {
  const auto [predicate, row] = state_->database.origins[index_of(atom)];
  const auto signature = state_->catalog.signature(predicate);
  if (row == no_row || !signature) return Symbol::none;
  return state_->prepared->symbols.function(signature->name, state_->database.find(predicate)->tuples()[row]);
}

bool Grounding::is_fact(Symbol atom) const {
  return truth_of(*state_, atom) == always;
}

std::optional<Atom> Grounding::open_atom(Symbol atom) const {
  const Literal truth = truth_of(*state_, atom);
  return is_decided(truth) ? std::nullopt : std::optional(truth.atom());
}

std::vector<syntax::Signature> Grounding::predicates() const {
  std::vector<syntax::Signature> result;
  for (Predicate predicate = 0; predicate < state_->catalog.size(); ++predicate) {
    const Relation* relation = state_->database.find(predicate);
    if (!relation || !may_hold(*relation)) continue;
    if (const auto signature = state_->catalog.signature(predicate)) result.push_back(*signature);
  }
  return result;
}

std::span<const Symbol> Grounding::facts(syntax::Signature predicate, const base::Budget& budget) const {
  const Relation* relation = state_->find(predicate);
  return relation ? relation->facts(predicate.name, state_->prepared->symbols, budget)
                  : std::span<const Symbol>();
}

std::span<const Atom> Grounding::open_atoms(syntax::Signature predicate) const {
  const Relation* relation = state_->find(predicate);
  return relation ? relation->open_atoms() : std::span<const Atom>();
}

bool Grounding::is_shared(syntax::Signature predicate) const {
  const auto number = state_->catalog.find(predicate);
  if (!number) return true;
  const std::vector<bool>& varies = state_->prepared->varies;
  const Relation* relation = state_->database.find(*number);
  return *number < varies.size() && !varies[*number] && !(relation && relation->has_open_atoms());
}

std::vector<Grounding::Output> Grounding::outputs(const base::Budget& budget) const {
  std::vector<Output> result;
  base::Ticker ticker(budget);
  const auto add = [&](Symbol term, Literal truth) {
    ticker.tick();
    make_room(result, 1, budget);
    if (truth != never) result.push_back({term, truth == always ? std::nullopt : std::optional(truth)});
  };
  for (const syntax::Signature predicate : predicates()) {
    if (state_->shown && std::ranges::count(*state_->shown, predicate) == 0) continue;
    for (const Symbol fact : facts(predicate, budget)) add(fact, always);
    for (const Atom atom : open_atoms(predicate)) add(symbol(atom), Literal(atom));
  }
  const Relation* terms = state_->database.find(Catalog::shown_terms);
  for (Row row = 0; terms && row < terms->size(); ++row) {
    add(terms->tuples()[row].front(), terms->truth(row));
  }
  return result;
}

std::vector<Grounding::Output> Grounding::projection(const base::Budget& budget) const {
  std::vector<Output> result;
  base::Ticker ticker(budget);
  syntax::Symbols& symbols = state_->prepared->symbols;
  const Relation* instances = state_->database.find(Catalog::projected_atoms);
  for (Row row = 0; instances && row < instances->size(); ++row) {
    ticker.tick();
    const std::span<const Symbol> instance = instances->tuples()[row];
    const auto signature = state_->catalog.signature(static_cast<Predicate>(symbols.number_of(instance[0])));
    if (!signature || instances->truth(row) == never) continue;
    const Symbol atom = symbols.function(signature->name, symbols.arguments(instance[1]));
    const Literal truth = truth_of(*state_, atom);
    make_room(result, 1, budget);
    result.push_back({atom, truth == always ? std::nullopt : std::optional(truth)});
  }
  return result;
}

}  // namespace surmise::ground
