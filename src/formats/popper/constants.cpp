// Reads the values off the facts and the positive examples.
#include "formats/popper/constants.hpp"

#include <algorithm>

#include "syntax/predicates.hpp"

namespace surmise::formats::popper {
namespace {

bool is_compound(const syntax::Symbols& symbols, syntax::Symbol value) {
  return symbols.kind(value) == syntax::SymbolKind::function && !symbols.arguments(value).empty();
}

bool may_share_type(const Predicate& left, std::size_t left_position, const Predicate& right,
                    std::size_t right_position) {
  if (left.typings.empty() || right.typings.empty()) return true;
  return std::ranges::any_of(left.typings, [&](const std::vector<std::string>& one) {
    return std::ranges::any_of(right.typings, [&](const std::vector<std::string>& other) {
      return one[left_position] == other[right_position];
    });
  });
}

}  // namespace

DataValues::DataValues(const ReadJob& job, const Declarations& declarations,
                       const std::set<syntax::Signature>& computed)
    : symbols_(*job.task.symbols), predicates_(declarations.heads), derived_(computed) {
  predicates_.insert(predicates_.end(), declarations.bodies.begin(), declarations.bodies.end());
  for (const syntax::Rule& rule : job.task.background.rules)
    syntax::for_each_defined(symbols_, rule, [&](syntax::Signature head) { derived_.insert(head); });
  base::Ticker ticker(job.runtime.budget);
  const auto add = [&](syntax::Symbol atom) {
    for (std::size_t i = 0; i < symbols_.arguments(atom).size(); ++i) {
      ticker.tick();
      columns_[{symbols_.signature(atom), i}].insert(symbols_.arguments(atom)[i]);
      if (is_compound(symbols_, symbols_.arguments(atom)[i])) add_leaves(symbols_.arguments(atom)[i], ticker);
    }
  };
  std::ranges::for_each(job.task.background.facts, add);
  for (const task::Example& example : job.task.examples) {
    if (example.observations.front().holds) add(example.observations.front().atom);
  }
  // The facts that only the background's rules read hold values too, of types that nothing declares.
  for (const auto& [column, values] : columns_) {
    if (std::ranges::count(predicates_, column.first, &Predicate::signature) == 0)
      leaves_.insert(values.begin(), values.end());
  }
}

void DataValues::add_leaves(syntax::Symbol value, base::Ticker& ticker) {
  for (std::vector<syntax::Symbol> waiting{value}; !waiting.empty(); ticker.tick()) {
    const syntax::Symbol next = waiting.back();
    waiting.pop_back();
    if (!is_compound(symbols_, next)) {
      leaves_.insert(next);
    } else if (compounds_.insert(next).second) {
      waiting.insert(waiting.end(), symbols_.arguments(next).begin(), symbols_.arguments(next).end());
    }
  }
}

std::vector<syntax::Symbol> DataValues::at(const Predicate& predicate, std::size_t position) const {
  Values values;
  const auto add = [&](syntax::Signature owner, std::size_t place) {
    if (const auto found = columns_.find({owner, place}); found != columns_.end())
      values.insert(found->second.begin(), found->second.end());
  };
  add(predicate.signature, position);
  if (derived_.contains(predicate.signature)) {
    for (const Predicate& other : predicates_) {
      for (std::size_t i = 0; i < other.signature.arity; ++i) {
        if (may_share_type(predicate, position, other, i)) add(other.signature, i);
      }
    }
    // Whole lists of the examples would only let a rule learn them by heart.
    std::erase_if(values, [&](syntax::Symbol value) { return is_compound(symbols_, value); });
    values.insert(leaves_.begin(), leaves_.end());
  }
  std::vector<syntax::Symbol> sorted(values.begin(), values.end());
  std::ranges::sort(sorted, syntax::TermOrder{symbols_});
  return sorted;
}

}  // namespace surmise::formats::popper
