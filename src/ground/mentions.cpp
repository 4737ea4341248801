// Few additions have constants, so the names are collected only when the first of them asks.
#include "ground/mentions.hpp"

#include <string>
#include <unordered_set>

namespace surmise::ground {
namespace {

class Collector {
 public:
  Collector(const syntax::Symbols& symbols, const base::Budget& budget)
      : symbols_(symbols), ticker_(budget) {}

  void add(std::span<const Symbol> terms) {
    pending_.assign(terms.begin(), terms.end());
    while (!pending_.empty()) {
      ticker_.tick();
      const Symbol term = pending_.back();
      pending_.pop_back();
      if (symbols_.kind(term) != syntax::SymbolKind::function || !seen.insert(term).second) continue;
      for (const Symbol argument : symbols_.arguments(term)) pending_.push_back(argument);
    }
  }

  void add(const std::vector<Expression>& terms) {
    for (const Expression& term : terms) {
      if (term.kind == Expression::Kind::constant) add(std::span(&term.symbol, 1));
      add(term.arguments);
    }
  }

  void add(const Query& query) {
    add(query.outputs);
    for (const Goal& goal : query.goals) {
      add(goal.terms);
      if (!goal.aggregate) continue;
      for (const Aggregate::Element& element : goal.aggregate->elements) add(element.query);
    }
  }

  std::unordered_set<Symbol> seen;

 private:
  const syntax::Symbols& symbols_;
  base::Ticker ticker_;
  std::vector<Symbol> pending_;
};

std::unordered_set<Symbol> mentioned_terms(const Grounder::Prepared& prepared, const base::Budget& budget) {
  Collector collector(prepared.symbols, budget);
  for (const Clause& clause : prepared.clauses) collector.add(clause.body);
  for (const Symbol fact : prepared.varying_facts) collector.add(prepared.symbols.arguments(fact));
  for (const auto& relation : prepared.shared.relations) {
    for (Row row = 0; relation && row < relation->size(); ++row) collector.add(relation->tuples()[row]);
  }
  return std::move(collector.seen);
}

}  // namespace

void check_late_constants(const Grounder::Prepared& prepared, const syntax::Program& addition,
                          const base::Budget& budget) {
  syntax::Symbols& symbols = prepared.symbols;
  for (const syntax::Constant& constant : addition.constants) {
    if (prepared.constants.defines(constant.name)) continue;
    const std::lock_guard lock(prepared.mentioned_mutex);
    if (!prepared.mentioned) prepared.mentioned = mentioned_terms(prepared, budget);
    if (prepared.mentioned->contains(symbols.function(constant.name)) ||
        prepared.mentioned->contains(symbols.function(symbols.negated(constant.name)))) {
      throw base::InputError(constant.location, "#const in a context is not supported for '" +
                                                    std::string(symbols.text(constant.name)) +
                                                    "', because the background uses that name");
    }
  }
}

}  // namespace surmise::ground
