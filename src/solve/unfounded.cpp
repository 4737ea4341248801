// Source pointers, and the unfounded sets that they reveal.
#include "solve/unfounded.hpp"

#include <algorithm>
#include <cassert>

#include "solve/engine.hpp"

namespace surmise::solve {

Unfounded::Node Unfounded::add_atom(Lit lit) {
  const auto node = static_cast<Node>(atoms_.size());
  atoms_.push_back({lit});
  unsought_.push_back(node);
  return node;
}

void Unfounded::add_support(Node head, Lit body, std::span<const Input> inputs) {
  const auto index = static_cast<std::uint32_t>(supports_.size());
  const auto begin = static_cast<std::uint32_t>(inputs_.size());
  std::uint32_t missing = 0;
  for (const Input& input : inputs) {
    inputs_.push_back(input);
    if (input.node == none) continue;
    atoms_[input.node].dependents.push_back(index);
    ++missing;
  }
  supports_.push_back({head, body, begin, static_cast<std::uint32_t>(inputs_.size()), missing, 0});
  atoms_[head].supports.push_back(index);
  watch(body, index);
}

void Unfounded::add_weighted_support(Node head, Lit body, std::span<const Input> inputs, Weight bound) {
  assert(bound > 0);
  add_support(head, body, inputs);
  supports_.back().bound = bound;
  for (const Input& input : inputs) watch(input.lit, static_cast<std::uint32_t>(supports_.size() - 1));
}

void Unfounded::watch(Lit lit, std::uint32_t support) {
  if (code(lit) >= watches_.size()) watches_.resize(code(lit) + 1);
  watches_[code(lit)].push_back(support);
}

void Unfounded::backtrack(std::uint32_t level, std::size_t trail_size) {
  checked_ = std::min(checked_, trail_size);
  set_.clear();
  unsought_.insert(unsought_.end(), unfounded_.begin(), unfounded_.end());
  unfounded_.clear();
  for (; parked_levels_ > level + 1; --parked_levels_) {
    std::vector<Node>& parked = parked_[parked_levels_ - 1];
    unsought_.insert(unsought_.end(), parked.begin(), parked.end());
    parked.clear();
  }
}

bool Unfounded::check(Engine& engine) {
  while (!set_.empty() && engine.is_false(atoms_[set_.back()].lit)) set_.pop_back();
  if (set_.empty()) {
    find_sources(engine);
    while (!unfounded_.empty() && is_done_with(engine, unfounded_.back())) unfounded_.pop_back();
    if (unfounded_.empty()) return true;
    collect_set(engine, unfounded_.back());
    explain_set(engine);
    const auto holds = [&](Node node) { return engine.is_true(atoms_[node].lit); };
    if (const auto found = std::ranges::find_if(set_, holds); found != set_.end()) set_ = {*found};
  }
  return engine.imply(~atoms_[set_.back()].lit, externals_);
}

void Unfounded::find_sources(const Engine& engine) {
  for (const Lit lit : engine.trail().subspan(checked_)) {
    if (code(~lit) >= watches_.size()) continue;
    for (const std::uint32_t support : watches_[code(~lit)]) withdraw_source(support);
  }
  checked_ = engine.trail().size();
  for (const Node node : unsought_) {
    if (atoms_[node].source == none && !engine.is_false(atoms_[node].lit)) find_source(engine, node);
  }
  // Only now is failure final: a source found later may have been passed on to an earlier atom.
  for (const Node node : unsought_) {
    if (!is_done_with(engine, node)) unfounded_.push_back(node);
  }
  unsought_.clear();
}

/// Strikes a listed atom off if it has a source, or parks it if it is false.
bool Unfounded::is_done_with(const Engine& engine, Node node) {
  LoopAtom& atom = atoms_[node];
  if (atom.source != none) {
    atom.listed = false;
    return true;
  }
  if (!engine.is_false(atom.lit)) return false;
  const std::size_t level = engine.level_of(atom.lit);
  parked_levels_ = std::max(parked_levels_, level + 1);
  if (parked_.size() < parked_levels_) parked_.resize(parked_levels_);
  parked_[level].push_back(node);
  return true;
}

/// A weight rule gives way even if it could spare the input: what remains might rest on its own head.
void Unfounded::withdraw_source(std::uint32_t support) {
  const auto withdraw = [&](std::uint32_t index) {
    const Node head = supports_[index].head;
    LoopAtom& atom = atoms_[head];
    if (atom.source != index) return;
    atom.source = none;
    stack_.push_back(head);
    if (!atom.listed) unsought_.push_back(head);
    atom.listed = true;
  };
  withdraw(support);
  while (!stack_.empty()) {
    const Node node = stack_.back();
    stack_.pop_back();
    for (const std::uint32_t dependent : atoms_[node].dependents) {
      ++supports_[dependent].missing;
      withdraw(dependent);
    }
  }
}

bool Unfounded::can_be_source(const Engine& engine, const Support& support) {
  ticker_.tick(1 + support.inputs_end - support.inputs_begin);
  if (support.bound == 0) return support.missing == 0 && !engine.is_false(support.body);
  if (engine.is_false(support.body)) return false;
  Weight needed = support.bound;
  for (const Input& input : inputs(support)) {
    if (engine.is_false(input.lit) || (input.node != none && atoms_[input.node].source == none)) continue;
    needed -= input.weight;
    if (needed <= 0) return true;
  }
  return false;
}

/// Passes a source that it finds on to the atoms that were waiting for this one.
void Unfounded::find_source(const Engine& engine, Node node) {
  const auto offer = [&](std::uint32_t index) {
    const Support& support = supports_[index];
    if (atoms_[support.head].source != none || !can_be_source(engine, support)) return false;
    atoms_[support.head].source = index;
    stack_.push_back(support.head);
    return true;
  };
  if (std::ranges::none_of(atoms_[node].supports, offer)) return;
  // Breadth first, for short chains of sources: fewer atoms then hang on any one of them.
  for (std::size_t next = 0; next < stack_.size();) {
    for (const std::uint32_t dependent : atoms_[stack_[next++]].dependents) {
      assert(supports_[dependent].missing > 0);
      --supports_[dependent].missing;
      offer(dependent);
    }
  }
  stack_.clear();
}

/// Whether the rule cannot fire without an atom of the set, whatever else holds.
bool Unfounded::depends_on_set(const Support& support) const {
  const auto in_set = [&](const Input& input) { return input.node != none && atoms_[input.node].in_set; };
  if (support.bound == 0) return std::ranges::any_of(inputs(support), in_set);
  Weight outside = 0;
  for (const Input& input : inputs(support)) outside += in_set(input) ? 0 : input.weight;
  return outside < support.bound;
}

/// Grows a set from `seed` until no rule can support it from outside. A small set has a short reason.
void Unfounded::collect_set(const Engine& engine, Node seed) {
  set_ = {seed};
  atoms_[seed].in_set = true;
  for (std::size_t next = 0; next < set_.size(); ++next) {
    for (const std::uint32_t index : atoms_[set_[next]].supports) {
      const Support& support = supports_[index];
      if (engine.is_false(support.body) || depends_on_set(support)) continue;
      for (const Input& input : inputs(support)) {
        if (input.node == none || engine.is_false(input.lit)) continue;
        LoopAtom& atom = atoms_[input.node];
        if (atom.source != none || atom.in_set) continue;
        atom.in_set = true;
        set_.push_back(input.node);
        if (support.bound == 0) break;
      }
    }
  }
}

void Unfounded::explain_set(const Engine& engine) {
  externals_.clear();
  for (const Node node : set_) {
    for (const std::uint32_t index : atoms_[node].supports) {
      const Support& support = supports_[index];
      if (depends_on_set(support)) continue;
      if (engine.is_false(support.body)) {
        externals_.push_back(support.body);
        continue;
      }
      for (const Input& input : inputs(support)) {
        if (engine.is_false(input.lit)) externals_.push_back(input.lit);
      }
    }
  }
  for (const Node node : set_) atoms_[node].in_set = false;
  std::erase_if(externals_, [&](Lit lit) { return engine.level_of(lit) == 0; });
  std::ranges::sort(externals_);
  externals_.erase(std::unique(externals_.begin(), externals_.end()), externals_.end());
}

}  // namespace surmise::solve
