// Builds gates with hash-consing and constant folding, and evaluates them.
#include "learn/compile/circuit.hpp"

#include <algorithm>

namespace surmise::learn::compile {

Circuit::Circuit() : nodes_{{GateKind::any, 0, 0}, {GateKind::all, 0, 0}} {}

Gate Circuit::add(Node node) {
  nodes_.push_back(node);
  return static_cast<Gate>(nodes_.size() - 1);
}

Gate Circuit::derived(Point point, bool holds) {
  const std::size_t leaf = std::size_t{point} * 2 + (holds ? 0 : 1);
  if (leaf >= leaves_.size()) leaves_.resize(leaf + 1, Gate::never);
  if (leaves_[leaf] == Gate::never) {
    leaves_[leaf] = add({holds ? GateKind::derived : GateKind::underived, point, 0});
  }
  return leaves_[leaf];
}

Gate Circuit::combine(GateKind kind, std::span<const Gate> given) {
  const Gate neutral = kind == GateKind::all ? Gate::always : Gate::never;
  const Gate decisive = kind == GateKind::all ? Gate::never : Gate::always;
  if (given.size() == 1) return given[0];
  std::vector<Gate> flat;
  flat.reserve(given.size());
  for (const Gate gate : given) {
    if (gate == decisive) return decisive;
    if (this->kind(gate) == kind) {
      const std::span<const Gate> nested = inputs(gate);
      flat.insert(flat.end(), nested.begin(), nested.end());
    } else {
      flat.push_back(gate);
    }
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  if (flat.size() <= 1) return flat.empty() ? neutral : flat[0];

  const std::uint64_t hash = base::hash_step(base::RangeHash()(flat), static_cast<std::uint64_t>(kind));
  for (auto [known, end] = by_hash_.equal_range(hash); known != end; ++known) {
    if (this->kind(known->second) == kind && std::ranges::equal(inputs(known->second), flat)) {
      return known->second;
    }
  }
  const Gate gate =
      add({kind, static_cast<std::uint32_t>(inputs_.size()), static_cast<std::uint32_t>(flat.size())});
  inputs_.insert(inputs_.end(), flat.begin(), flat.end());
  by_hash_.emplace(hash, gate);
  return gate;
}

Gate Circuit::negation(Gate gate) {
  const GateKind own = kind(gate);
  if (own == GateKind::derived || own == GateKind::underived) {
    return derived(point(gate), own == GateKind::underived);
  }
  if (const auto known = negations_.find(gate); known != negations_.end()) return known->second;
  std::vector<Gate> negated(inputs(gate).begin(), inputs(gate).end());
  for (Gate& input : negated) input = negation(input);
  return negations_[gate] = combine(own == GateKind::all ? GateKind::any : GateKind::all, negated);
}

std::vector<bool> Circuit::evaluate(const std::vector<bool>& derived) const {
  std::vector<bool> values(size());
  const auto holds = [&](Gate input) -> bool { return values[static_cast<std::size_t>(input)]; };
  for (std::size_t i = 0; i < size(); ++i) {
    const auto gate = static_cast<Gate>(i);
    switch (kind(gate)) {
      case GateKind::derived:
      case GateKind::underived:
        values[i] = derived[point(gate)] == (kind(gate) == GateKind::derived);
        break;
      case GateKind::all:
        values[i] = std::ranges::all_of(inputs(gate), holds);
        break;
      case GateKind::any:
        values[i] = std::ranges::any_of(inputs(gate), holds);
        break;
    }
  }
  return values;
}

}  // namespace surmise::learn::compile
