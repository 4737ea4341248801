// CostModel::program: an ASP program sees a rule as `in_head(A)`, `in_body(A)` and `in_body(neg(A))`.
// The rule costs the sum of `W` over the atoms `penalty(W, Id)`, and a violated constraint forbids it.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>

#include "base/runtime.hpp"
#include "ground/grounder.hpp"
#include "task/task.hpp"

namespace surmise::task {

/// How the program sees a rule's variable number `n`: `v_a_r0`, `v_a_r1` and so on.
syntax::Symbol scoring_variable(syntax::Symbols& symbols, std::size_t n);
/// How it sees a head or a body literal.
syntax::Symbol scoring_term(syntax::Symbols& symbols, const Mode& mode, bool negated,
                            std::span<const syntax::Symbol> slots);

/// The facts for a rule with these terms.
syntax::Program scoring_facts(syntax::Symbols& symbols, std::span<const syntax::Symbol> head,
                              std::span<const syntax::Symbol> body);

/// The sum of `W` over the facts `penalty(W, Id)`, or nothing if a constraint is violated. Calls `refuse`,
/// which must throw, with what is wrong if the grounding does not settle that sum.
std::optional<Score> sum_of_penalties(syntax::Symbols& symbols, const ground::Grounding& grounding,
                                      const std::function<void(const char* fault)>& refuse);

/// Safe to share between threads. The task, and what the runtime refers to, must outlive it.
class Scorer {
 public:
  Scorer(const Task& task, const base::Runtime& runtime);

  /// Of the rule with these facts; nothing if it is forbidden. Throws InputError if the program leaves the
  /// cost open, or makes it negative.
  std::optional<Score> cost(const syntax::Program& rule) const;

 private:
  [[noreturn]] void refuse(const char* fault, const syntax::Program& rule) const;

  const Task& task_;
  base::Runtime runtime_;
  ground::Grounder grounder_;
};

}  // namespace surmise::task
