// Keeps atoms from supporting one another in a circle. Each atom on a positive loop points to a source:
// a rule that can still fire, and whose own atoms on the loop had sources first. Only when a source
// fails is another sought; atoms that find none form an unfounded set, and must be false. Sources stay
// valid on backtracking, so most of the search costs nothing here.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "solve/literal.hpp"

namespace surmise::solve {

class Engine;

class Unfounded {
 public:
  using Node = std::uint32_t;
  static constexpr std::uint32_t none = UINT32_MAX;

  /// A body literal. `node` is its atom if it is positive and on a loop with the head, else `none`.
  struct Input {
    Lit lit;
    Node node;
    Weight weight;
  };

  explicit Unfounded(const base::Budget& budget) : ticker_(budget) {}

  Node add_atom(Lit lit);
  /// A rule with a conjunction `body`. It lists only the inputs that have nodes.
  void add_support(Node head, Lit body, std::span<const Input> inputs);
  /// A weight rule, with all its inputs. Precondition: `bound` is positive.
  void add_weighted_support(Node head, Lit body, std::span<const Input> inputs, Weight bound);

  /// Makes at most one unfounded atom false. Returns false on a conflict.
  /// Precondition: all other propagation has ended.
  bool propagate(Engine& engine) { return atoms_.empty() || check(engine); }
  void backtrack(std::uint32_t level, std::size_t trail_size);

 private:
  struct LoopAtom {
    Lit lit;
    std::uint32_t source = none;
    bool listed = true;  ///< in `unsought_`, `unfounded_` or `parked_`
    bool in_set = false;
    std::vector<std::uint32_t> supports;
    std::vector<std::uint32_t> dependents;  ///< the supports that it is an input of
  };

  struct Support {
    Node head;
    Lit body;
    std::uint32_t inputs_begin;
    std::uint32_t inputs_end;
    std::uint32_t missing;  ///< inputs with a node but no source
    Weight bound;           ///< 0 for a conjunction
  };

  std::span<const Input> inputs(const Support& support) const {
    return std::span(inputs_).subspan(support.inputs_begin, support.inputs_end - support.inputs_begin);
  }
  void watch(Lit lit, std::uint32_t support);
  bool check(Engine& engine);
  void withdraw_source(std::uint32_t support);
  bool can_be_source(const Engine& engine, const Support& support);
  void find_source(const Engine& engine, Node node);
  bool is_done_with(const Engine& engine, Node node);
  void find_sources(const Engine& engine);
  bool depends_on_set(const Support& support) const;
  void collect_set(const Engine& engine, Node seed);
  void explain_set(const Engine& engine);

  base::Ticker ticker_;
  std::vector<LoopAtom> atoms_;
  std::vector<Support> supports_;
  std::vector<Input> inputs_;
  std::vector<std::vector<std::uint32_t>> watches_;  ///< by literal: supports that its falsity weakens
  std::size_t checked_ = 0;                          ///< of the trail

  /// Each atom without a source is in one of these three.
  std::vector<Node> unsought_;
  std::vector<Node> unfounded_;            ///< sought in vain since the last backtrack
  std::vector<std::vector<Node>> parked_;  ///< false, by the level that made them so
  std::size_t parked_levels_ = 0;

  std::vector<Node> set_;       ///< unfounded, and not yet made false
  std::vector<Lit> externals_;  ///< false literals, one of which `set_` needs
  std::vector<Node> stack_;
};

}  // namespace surmise::solve
