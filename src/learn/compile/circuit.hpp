// Conditions on which ground atoms a hypothesis derives, as one shared and/or graph.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/hash.hpp"

namespace surmise::learn::compile {

/// Something that a rule may derive: a ground head atom in one world. Numbered from 0.
using Point = std::uint32_t;

/// A node of a Circuit. Its inputs have lower numbers.
enum class Gate : std::uint32_t { never, always };

enum class GateKind : std::uint8_t { derived, underived, all, any };

struct Goal {
  Gate gate = Gate::always;
  std::int64_t penalty = 0;  ///< paid when the gate is false; 0 if it must be true
};

/// In negation normal form. Equal gates are made once, constants are folded, and a gate absorbs
/// inputs of its own kind. `always` is an `all` of nothing and `never` an `any` of nothing.
class Circuit {
 public:
  Circuit();

  Gate derived(Point point, bool holds = true);
  Gate all(std::span<const Gate> inputs) { return combine(GateKind::all, inputs); }
  Gate any(std::span<const Gate> inputs) { return combine(GateKind::any, inputs); }
  Gate negation(Gate gate);

  std::size_t size() const { return nodes_.size(); }
  GateKind kind(Gate gate) const { return node(gate).kind; }
  /// Of a `derived` or `underived` gate.
  Point point(Gate gate) const { return node(gate).first; }
  /// In rising order. Valid until the next gate is made.
  std::span<const Gate> inputs(Gate gate) const {
    const Node& found = node(gate);
    return found.count == 0 ? std::span<const Gate>() : std::span(inputs_).subspan(found.first, found.count);
  }

  /// The value of every gate, given which points are derived.
  std::vector<bool> evaluate(const std::vector<bool>& derived) const;

 private:
  struct Node {
    GateKind kind;
    std::uint32_t first;
    std::uint32_t count;
  };

  const Node& node(Gate gate) const { return nodes_[static_cast<std::size_t>(gate)]; }
  Gate add(Node node);
  Gate combine(GateKind kind, std::span<const Gate> inputs);

  std::vector<Node> nodes_;
  std::vector<Gate> inputs_;
  std::vector<Gate> leaves_;  ///< two for each point; `never` until made
  std::unordered_multimap<std::uint64_t, Gate> by_hash_;
  std::unordered_map<Gate, Gate> negations_;
};

}  // namespace surmise::learn::compile
