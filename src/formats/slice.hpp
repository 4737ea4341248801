// What the background and each context say of some predicates before anything is learned.
#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <vector>

#include "base/runtime.hpp"
#include "ground/grounder.hpp"
#include "task/task.hpp"

namespace surmise::formats {

/// The part of a task's programs that the `roots` depend on. It leaves out constraints, and whatever
/// else is costly to ground but has no bearing on them.
class Slice {
 public:
  /// The task must outlive this.
  Slice(const task::Task& task, std::set<syntax::Signature> roots, const base::Budget& budget);

  /// The roots, and all that they depend on.
  const std::set<syntax::Signature>& predicates() const { return predicates_; }

  /// Calls `visit` with each context's index and grounding, from several threads. A task with no
  /// context counts as having an empty one.
  void ground_each(const base::Runtime& runtime,
                   const std::function<void(std::size_t, const ground::Grounding&)>& visit) const;

 private:
  syntax::Program cut(const syntax::Program& program, const base::Budget& budget) const;

  const task::Task& task_;
  std::set<syntax::Signature> predicates_;
};

/// Gives each type `t` that has a constant slot, but no constants yet, the values that `t/1` may take
/// in any context. Warns if there are none.
void add_type_constants(task::Task& task, const base::Runtime& runtime);

/// One argument of each atom of the predicate that may hold.
std::vector<syntax::Symbol> possible_values(const syntax::Symbols& symbols,
                                            const ground::Grounding& grounding, syntax::Signature predicate,
                                            std::size_t argument);

/// Sorts into term order, and drops repeats.
void sort_constants(const syntax::Symbols& symbols, std::vector<syntax::Symbol>& constants,
                    const base::Budget& budget);

}  // namespace surmise::formats
