// The rules that the conflict-driven search chooses among, each switched on by an atom of its own.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/runtime.hpp"
#include "evaluate/hypothesis.hpp"
#include "space/rule.hpp"

namespace surmise::learn::conflict {

using evaluate::LearnedRule;
using task::Score;

/// One way to use an invented predicate: its index and the types of its arguments.
using InventedUse = std::pair<int, std::vector<task::TypeId>>;

struct SwitchedRule {
  LearnedRule rule;
  bool interacts = false;
  std::vector<InventedUse> invented;
};

/// All rules of the bias below a cost limit, from modes and listed alike. A rule keeps its index as the
/// limit rises.
class Candidates {
 public:
  Candidates(const task::Task& task, const base::Runtime& runtime);

  /// Admits the rules of the next costs below `ceiling`, until their number has grown by half: the work
  /// at all earlier limits then stays within a multiple of that at the last.
  void raise_limit(std::optional<Score> ceiling);

  Score limit() const { return limit_; }
  /// No rule that is left out costs less. Absent if none is left that a hypothesis could hold.
  std::optional<Score> least_left_out() const;

  const std::vector<SwitchedRule>& all() const { return candidates_; }
  /// Each rule with `switch(INDEX)` in its body, and a free choice of those atoms.
  const syntax::Program& switched_program() const { return switched_; }
  syntax::Signature switch_predicate() const { return switch_; }

 private:
  void admit_from_modes(Score below);
  void admit(SwitchedRule candidate, syntax::Program program);

  const task::Task& task_;
  base::Runtime runtime_;
  syntax::Signature switch_;
  Score limit_ = 0;
  std::optional<Score> least_from_modes_ = 0;
  std::vector<const task::ListedRule*> waiting_;  ///< the cheapest last
  std::vector<SwitchedRule> candidates_;
  syntax::Program switched_;
};

}  // namespace surmise::learn::conflict
