// What the checks for typing slips share: which name was meant, and where a name stands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// The most warnings of one kind. The first few make the point.
constexpr std::size_t most_of_a_kind = 5;

/// The first of the `names` that `word` is likely to be a slip for. This is stricter than
/// `base::nearest_name`, because the likeness is the evidence: members of a series, such as `room1` and
/// `room2` or `pos_x` and `pos_y`, are not slips for each other, and nor are `male` and `female`.
std::optional<std::string_view> likely_meant(std::string_view word, std::span<const std::string_view> names);

/// Facts and observations carry no place, so this looks for a word or an atom in the text, from `start` on.
/// With an `arity`, the word must have so many arguments. Returns `start` if it is not written there.
base::Location find_word(const task::Task& task, base::Location start, std::string_view word,
                         std::optional<std::uint32_t> arity, const base::Budget& budget);

/// The same from the start of the task, through its files.
base::Location find_word(const task::Task& task, std::string_view word, std::optional<std::uint32_t> arity,
                         const base::Budget& budget);

}  // namespace surmise::explain
