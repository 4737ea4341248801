// The task's programs, grounded for one context so that they stand for every hypothesis.
//
// A candidate comes in one of two ways. The grounder takes a *switched* rule with the background, which suits
// any rule but grounds it in full. A *priced* rule is not there at all: each learnable atom has a free
// *source*, and `Pool` later writes only those instances that an example's bracket allows.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "learn/compile/abducibles.hpp"
#include "learn/conflict/switched_rules.hpp"
#include "learn/conflict/tables.hpp"
#include "learn/control.hpp"

namespace surmise::learn::conflict {

struct GroundContext {
  ground::Grounding grounding;
  SwitchedProgram program;  ///< with the grounding's atoms; no rule has a source for its head
  std::vector<Atom> sources;
  AtomTables tables;  ///< empty unless rules are priced
};

class GroundContexts {
 public:
  /// With a catalog, the learnable atoms get sources. The task, the catalog and the parts of the runtime must
  /// outlive it.
  GroundContexts(const task::Task& task, const SwitchedRules& rules, const Catalog* catalog,
                 const Control& control, const base::Runtime& runtime);

  /// Grounds, in parallel, those contexts of the examples that have not been grounded yet.
  void prepare(std::span<const std::size_t> examples);
  /// Precondition: the example has been prepared.
  const GroundContext& of(std::size_t example) const { return *contexts_[context_of(example)]; }
  bool is_prepared(std::size_t example) const { return contexts_[context_of(example)] != nullptr; }
  std::size_t context_of(std::size_t example) const {
    return static_cast<std::size_t>(task_.examples[example].context);
  }

 private:
  GroundContext ground(std::size_t context, const base::Runtime& runtime) const;

  const task::Task& task_;
  const Catalog* catalog_;
  base::Runtime runtime_;
  syntax::Signature switch_predicate_;
  std::optional<compile::Abducibles> abducibles_;
  std::unique_ptr<ground::Grounder> grounder_;
  std::vector<std::unique_ptr<const GroundContext>> contexts_;
};

}  // namespace surmise::learn::conflict
