// Keeps each edge in both directions.
#include "learn/compile/dependencies.hpp"

#include <vector>

#include "base/components.hpp"
#include "syntax/predicates.hpp"

namespace surmise::learn::compile {

using syntax::Signature;

Dependencies::Dependencies(const syntax::Symbols& symbols, std::span<const syntax::Program* const> programs,
                           const base::Budget& budget) {
  base::Ticker ticker(budget);
  for (const syntax::Program* program : programs) {
    for (const syntax::Rule& rule : program->rules) {
      syntax::for_each_used(symbols, rule, [&](Signature used, bool monotone) {
        syntax::for_each_defined(symbols, rule, [&](Signature head) {
          ticker.tick();
          readers_[used].insert(head);
          inputs_[head].insert(used);
          if (!monotone) not_monotone_.emplace(head, used);
        });
      });
    }
  }
}

Predicates Dependencies::closure(Predicates predicates, const Edges& edges) {
  for (std::vector<Signature> waiting(predicates.begin(), predicates.end()); !waiting.empty();) {
    const auto found = edges.find(waiting.back());
    waiting.pop_back();
    if (found == edges.end()) continue;
    for (const Signature next : found->second) {
      if (predicates.insert(next).second) waiting.push_back(next);
    }
  }
  return predicates;
}

Predicates Dependencies::unstratified() const {
  // A predicate that no rule defines lies on no cycle, and gets no number.
  std::map<Signature, std::uint32_t> numbers;
  for (const auto& [head, inputs] : inputs_) numbers.emplace(head, numbers.size());
  const std::vector<std::uint32_t> components =
      base::strong_components(base::IndexLists::group(numbers.size(), [&](auto add) {
        for (const auto& [head, inputs] : inputs_) {
          for (const Signature input : inputs) {
            if (const auto found = numbers.find(input); found != numbers.end())
              add(numbers.at(head), found->second);
          }
        }
      }));
  Predicates found;
  for (const auto& [head, input] : not_monotone_) {
    if (numbers.contains(input) && components[numbers.at(input)] == components[numbers.at(head)])
      found.insert(head);
  }
  return found;
}

}  // namespace surmise::learn::compile
