// One context, grounded with every candidate, and sorted by how far a hypothesis determines each atom.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/lists.hpp"
#include "ground/grounder.hpp"
#include "solve/solve.hpp"

namespace surmise::learn::conflict {

/// In its program a constraint derives `broken()`, and a switch has no rule.
class GroundContext {
 public:
  GroundContext(ground::Grounding grounding, const syntax::Symbols& symbols, syntax::Signature switches);

  const ground::Grounding& grounding() const { return grounding_; }
  std::uint32_t atom_count() const { return grounding_.program().atom_count + 1; }
  ground::Atom broken() const { return static_cast<ground::Atom>(atom_count() - 1); }

  /// The index of the candidate that the atom switches on, if it is a switch.
  std::optional<std::size_t> candidate(ground::Atom atom) const;
  /// Indices into the grounding's rules; those past its end continue into its weight rules.
  std::span<const std::uint32_t> definitions(ground::Atom atom) const { return definitions_[index(atom)]; }

  /// Whether the switches alone give the atom its value: no choice or cycle through `not` lies below it.
  bool is_settled(ground::Atom atom) const { return facts_[index(atom)].settled; }
  /// Whether the atom shares a component with a cycle through `not`.
  bool is_unstratified(ground::Atom atom) const { return facts_[index(atom)].unstratified; }
  bool in_one_component(ground::Atom left, ground::Atom right) const {
    return facts_[index(left)].component == facts_[index(right)].component;
  }
  /// Apart from constraints, only these can leave the program without an answer set.
  const std::vector<ground::Atom>& unstratified_atoms() const { return unstratified_; }

  /// Switches, each as it is in the answer set, that keep it an answer set whatever the others do.
  std::vector<ground::Literal> switches_behind(const solve::Model& answer_set) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct AtomFacts {
    std::uint32_t candidate = none;
    std::uint32_t component = none;
    bool settled = true;
    bool unstratified = false;
  };

  static std::size_t index(ground::Atom atom) { return static_cast<std::size_t>(atom); }
  template <class Visit>
  void for_each_dependency(std::uint32_t atom, const Visit& visit) const;
  void classify();

  ground::Grounding grounding_;
  std::vector<AtomFacts> facts_;
  base::IndexLists definitions_;
  std::vector<ground::Atom> unstratified_;
};

}  // namespace surmise::learn::conflict
