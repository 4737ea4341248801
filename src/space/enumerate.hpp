// The whole rule space of a bias's modes, unpruned. Listed rules are not part of it.
#pragma once

#include <functional>
#include <optional>

#include "base/runtime.hpp"
#include "space/rule.hpp"

namespace surmise::space {

/// Visits each rule with `from <= cost < below` once, by rising cost and in an order that does not
/// depend on the number of threads, until `visit` returns false. Returns a lower bound, at least
/// `below` unless stopped, on the cost of the rules not yet reached; nothing if there are none.
std::optional<Score> enumerate(const task::Task& task, Score from, Score below, const base::Runtime& runtime,
                               const std::function<bool(const CostedRule&)>& visit);

/// The number of rules that cost less than `below`.
std::uint64_t count(const task::Task& task, Score below, const base::Runtime& runtime);

}  // namespace surmise::space
