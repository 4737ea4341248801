// The one generator of rules: a downward refinement operator that walks canonical partial rules depth first,
// steered by a visitor. It is optimal in the sense of ILP (Nienhuys-Cheng and de Wolf, 1997): it meets each
// rule once.
//
// A partial rule's children add one refinement each, which is one literal: of the body or, under the bounds
// of a choice, first each atom of the head and last their conditions. A child may go on only with the
// refinements of greater key, and with those that its new variables open. Refinements are tried by falling
// key, so by the time a child is expanded, each refinement that it may use has been tried beside it. One that
// the visitor dropped there is never tried again below.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <iterator>
#include <vector>

#include "space/partial_rule.hpp"

namespace surmise::space {

enum class Verdict : std::uint8_t {
  drop,  ///< No rule that holds this body is wanted.
  skip,  ///< No extension of this partial rule is wanted, but its last literal may be of use after others.
  descend,
};

/// Splits a walk between threads. All of them walk the partial rules down to `depth` literals; each subtree
/// below goes to the first that is free. Verdicts down to that depth must be the same for all.
struct Sharing {
  std::size_t depth = 2;
  std::atomic<std::size_t> next_subtree{0};
};

/// A visitor has these members:
///  - `Verdict screen(const Refinement&, const Tally&, bool extensible)` is called before a refinement is
///    made, and asks for a visit by `descend`;
///  - `Verdict visit(bool extensible)` is called with the canonical partial rule in place;
///  - `void leave()` is called after a visit that descended;
///  - `bool dismisses(const Refinement&, Score least_floor)`, if it is there, is called first, and can drop a
///    refinement before the limits are checked or its cost is worked out.
class RefinementOperator {
 public:
  RefinementOperator(const Grammar& grammar, const task::Scorer* scorer, const base::Budget& budget)
      : partial_(grammar, scorer), refinements_(grammar, budget), ticker_(budget) {}

  const PartialRule& partial() const { return partial_; }

  /// Call before the walks of one round. `lead` is true for one of the threads that share them.
  void share(Sharing* sharing, bool lead) {
    sharing_ = sharing;
    lead_ = lead;
    subtrees_seen_ = 0;
    has_ticket_ = false;
  }

  /// Whether partial rules of this many literals are this thread's to report, here and now.
  bool owns(std::size_t literals) const { return !sharing_ || lead_ || literals > sharing_->depth; }

  template <class Visitor>
  void walk(const Head& head, Visitor& visitor) {
    partial_.start(head);
    if (visitor.visit(partial_.room() > 0) != Verdict::descend) return;
    if (partial_.room() > 0 && partial_.may_pass_filter()) {
      list(0).clear();
      for (const Refinement& refinement :
           refinements_.opened_by(partial_.variables(), head.variables.size())) {
        list(0).push_back(&refinement);
      }
      expand(visitor);
    }
    visitor.leave();
  }

 private:
  using List = std::vector<const Refinement*>;

  List& list(std::size_t depth) {
    if (depth >= lists_.size()) lists_.resize(depth + 1);
    return lists_[depth];
  }

  template <class Visitor>
  void expand(Visitor& visitor) {
    const std::size_t depth = partial_.body().size();
    const bool extensible = static_cast<int>(depth) + 1 < std::min(partial_.room(), deepest);
    List& refinements = list(depth);
    ticker_.tick(static_cast<std::int64_t>(refinements.size()) * 4);
    const Outlay outlay = partial_.outlay();
    std::size_t kept = 0;  // the refinements that are still of use are moved to the front
    for (std::size_t i = 0; i < refinements.size(); ++i) {
      const Refinement& refinement = *refinements[i];
      if constexpr (requires { visitor.dismisses(refinement, Score{}); }) {
        if (visitor.dismisses(refinement, outlay.least_floor_with(refinement))) continue;
      }
      if (!partial_.admits(refinement)) continue;
      const Tally tally = partial_.tally_with(refinement);
      Verdict verdict = visitor.screen(refinement, tally, extensible);
      if (verdict == Verdict::descend) {
        partial_.push(refinement, tally);
        verdict = partial_.canonical() ? visitor.visit(extensible) : Verdict::skip;
        if (verdict == Verdict::descend) {
          if (extensible && claim(depth + 1) && partial_.may_pass_filter()) {
            inherit(std::span(refinements).first(kept), refinement);
            expand(visitor);
          }
          visitor.leave();
        }
        partial_.pop();
      }
      if (verdict != Verdict::drop) refinements[kept++] = &refinement;
    }
  }

  /// Makes the list of the partial rule that has just taken `refinement`.
  void inherit(std::span<const Refinement* const> later, const Refinement& refinement) {
    List& refinements = list(partial_.body().size());
    refinements.assign(later.begin(), later.end());
    if (refinement.brings == 0) return;
    refinements.push_back(&refinement);
    const std::span<const task::TypeId> variables = partial_.variables();
    for (std::size_t count = variables.size() - refinement.brings + 1; count <= variables.size(); ++count) {
      merged_.clear();
      auto next = refinements.begin();
      for (const Refinement& opened :
           refinements_.opened_by(variables.first(count), partial_.head().variables.size())) {
        while (next != refinements.end() && (*next)->key > opened.key) merged_.push_back(*next++);
        merged_.push_back(&opened);
      }
      merged_.insert(merged_.end(), next, refinements.end());
      refinements.swap(merged_);
    }
  }

  bool claim(std::size_t depth) {
    if (!sharing_ || depth != sharing_->depth) return true;
    if (!has_ticket_) ticket_ = sharing_->next_subtree++;
    has_ticket_ = ticket_ != subtrees_seen_++;
    return !has_ticket_;
  }

  /// Keeps the stack safe. A body of n literals has 2^n sub-bodies, so no walk that ends gets here.
  static constexpr int deepest = 1000;

  PartialRule partial_;
  Refinements refinements_;
  base::Ticker ticker_;
  std::deque<List> lists_;
  List merged_;
  Sharing* sharing_ = nullptr;
  bool lead_ = true;
  bool has_ticket_ = false;
  std::size_t ticket_ = 0;
  std::size_t subtrees_seen_ = 0;
};

}  // namespace surmise::space
