// A recursion may go through the symbols of an example one by one or pair by pair, or count to one of its
// numbers. If the example has no compound term, the recursion may instead walk through the facts.
#include "learn/topdown/allowance.hpp"

#include <algorithm>
#include <cstdlib>

#include "task/prolog_background.hpp"

namespace surmise::learn::topdown {
namespace {

bool has_parts(const syntax::Symbols& symbols, syntax::Symbol term) {
  return symbols.kind(term) == syntax::SymbolKind::function && !symbols.arguments(term).empty();
}

}  // namespace

std::uint32_t TermSizes::of(syntax::Symbol term) {
  if (!has_parts(symbols_, term)) return 1;
  if (const auto known = known_.find(term); known != known_.end()) return known->second;
  std::uint32_t size = 0;
  for (waiting_.assign(1, term); !waiting_.empty();) {
    const syntax::Symbol next = waiting_.back();
    size = 1;
    for (const syntax::Symbol part : symbols_.arguments(next)) {
      const auto known = has_parts(symbols_, part) ? known_.find(part) : known_.end();
      if (known == known_.end() && has_parts(symbols_, part)) waiting_.push_back(part);
      size = std::min(size + (known == known_.end() ? 1 : known->second), most);
    }
    if (waiting_.back() != next) continue;
    known_.emplace(next, size);
    waiting_.pop_back();
  }
  return size;
}

Allowances::Allowances(const task::Task& task, bool is_recursive, const base::Budget& budget)
    : symbols_(*task.symbols),
      scale_(task.bias.settings.step_limit),
      is_recursive_(is_recursive),
      ticker_(budget),
      sizes_(symbols_) {
  for (const prolog::Definition& definition : task.prolog->program.definitions) {
    facts_ += std::ssize(definition.facts);
    for (const prolog::Fact& fact : definition.facts) {
      ticker_.tick();
      for (const syntax::Symbol value : symbols_.arguments(fact.atom))
        largest_fact_ = std::max<std::int64_t>(largest_fact_, sizes_.of(value));
    }
  }
}

/// The numbers in a list are its contents, which a recursion seldom counts to.
std::int64_t Allowances::greatest_number(syntax::Symbol example) {
  std::int64_t greatest = 0;
  for (std::vector<syntax::Symbol> waiting{example}; !waiting.empty(); ticker_.tick()) {
    const syntax::Symbol next = waiting.back();
    waiting.pop_back();
    if (symbols_.kind(next) == syntax::SymbolKind::number)
      greatest = std::max(greatest, std::abs(std::int64_t{symbols_.number_of(next)}));
    if (has_parts(symbols_, next) && !prolog::TermView(symbols_, next).is_cons())
      waiting.insert(waiting.end(), symbols_.arguments(next).begin(), symbols_.arguments(next).end());
  }
  return greatest;
}

Allowance Allowances::of(syntax::Symbol example) {
  constexpr std::int64_t most_counted = 10'000;
  const std::int64_t symbols = std::min<std::int64_t>(sizes_.of(example), most_counted);
  const bool is_flat = symbols == std::ssize(symbols_.arguments(example)) + 1;
  const std::int64_t size = symbols + std::min(greatest_number(example), most_counted);
  const std::int64_t steps =
      100 + 10 * (size + (is_flat ? std::min(facts_, most_counted) : 0)) + symbols * symbols / 4;
  const auto scaled = [&](std::int64_t usual) { return std::max<std::int64_t>(usual * scale_ / 100, 1); };
  return {.steps = scaled(steps),
          .rows = scaled(1'000'000),
          .symbols = is_recursive_ ? scaled(20 + 3 * size) + largest_fact_ : INT64_MAX};
}

}  // namespace surmise::learn::topdown
