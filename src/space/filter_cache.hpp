// Puts rules to the bias's filter, and remembers its verdicts.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/hash.hpp"
#include "space/grammar.hpp"
#include "task/filter.hpp"

namespace surmise::space {

struct Placed;

/// Each thread has its own.
class FilterCache {
 public:
  /// The grammar's bias must have a filter.
  explicit FilterCache(const Grammar& grammar) : grammar_(grammar), filter_(*grammar.bias().filter) {}

  /// The variables of `body` that the head lacks may have any numbers.
  bool passes(task::Filter::Stage stage, const Head& head, std::span<const Placed> body);

 private:
  syntax::Symbol term_of(const task::Mode& mode, const Form& form, const Arguments& arguments,
                         std::span<const std::int32_t> numbers) const;
  syntax::Program facts_of(const Head& head, std::span<const Placed> body,
                           std::span<const std::int32_t> numbers) const;
  bool judge(task::Filter::Stage stage, const Head& head, std::span<const Placed> body,
             std::span<const Variable> names, std::size_t variables) const;

  const Grammar& grammar_;
  const task::Filter& filter_;
  std::vector<std::uint32_t> key_;
  std::unordered_map<std::vector<std::uint32_t>, bool, base::RangeHash> verdicts_;
};

}  // namespace surmise::space
