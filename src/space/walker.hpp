// The one generator of rules: a depth-first walk over canonical drafts, steered by a visitor.
//
// A draft's children add one step each. A child may go on only with the steps of greater key, and
// with those that its new variables open. Steps are tried by falling key, so by the time a child
// is expanded, each step that it may use has been tried beside it: one that the visitor dropped
// there is never tried again below.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <iterator>
#include <vector>

#include "space/draft.hpp"

namespace surmise::space {

enum class Verdict : std::uint8_t {
  drop,  ///< no rule that holds this body is wanted
  skip,  ///< neither are this draft's extensions, but the step may be of use after others
  descend,
};

/// Splits a walk between threads. All of them walk the drafts down to `depth` literals; each subtree
/// below goes to the first that is free. Verdicts down to that depth must be the same for all.
struct Sharing {
  std::size_t depth = 2;
  std::atomic<std::size_t> next_subtree{0};
};

/// A visitor has these members:
///   Verdict screen(const Step&, const Tally&, bool extensible)   before the step is taken;
///                                                                `descend` asks for a visit
///   Verdict visit(bool extensible)                               with the canonical draft in place
///   void leave()                                                 after a visit that descended
class Walker {
 public:
  Walker(const Grammar& grammar, const task::Scorer* scorer, const base::Budget& budget)
      : draft_(grammar, scorer), steps_(grammar, budget), ticker_(budget) {}

  const Draft& draft() const { return draft_; }

  /// Call before the walks of one round. `lead` is true for one of the threads that share them.
  void share(Sharing* sharing, bool lead) {
    sharing_ = sharing;
    lead_ = lead;
    subtrees_seen_ = 0;
    has_ticket_ = false;
  }

  /// Whether drafts of this many literals are this thread's to report, here and now.
  bool owns(std::size_t literals) const { return !sharing_ || lead_ || literals > sharing_->depth; }

  template <class Visitor>
  void walk(const Head& head, Visitor& visitor) {
    draft_.start(head);
    if (visitor.visit(draft_.grammar().bias().max_body > 0) != Verdict::descend) return;
    if (draft_.grammar().bias().max_body > 0) {
      list(0).clear();
      for (const Step& step : steps_.opened_by(draft_.variables(), head.variables.size())) {
        list(0).push_back(&step);
      }
      expand(visitor);
    }
    visitor.leave();
  }

 private:
  using List = std::vector<const Step*>;

  List& list(std::size_t depth) {
    if (depth >= lists_.size()) lists_.resize(depth + 1);
    return lists_[depth];
  }

  template <class Visitor>
  void expand(Visitor& visitor) {
    const std::size_t depth = draft_.body().size();
    const bool extensible = static_cast<int>(depth) + 1 < std::min(draft_.grammar().bias().max_body, deepest);
    List& steps = list(depth);
    ticker_.tick(static_cast<std::int64_t>(steps.size()) * 4);
    std::size_t kept = 0;  // the steps that are still of use are moved to the front
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const Step& step = *steps[i];
      if (!draft_.admits(step)) continue;
      const Tally tally = draft_.tally_with(step);
      Verdict verdict = visitor.screen(step, tally, extensible);
      if (verdict == Verdict::descend) {
        draft_.push(step, tally);
        verdict = draft_.canonical() ? visitor.visit(extensible) : Verdict::skip;
        if (verdict == Verdict::descend) {
          if (extensible && claim(depth + 1)) {
            inherit(std::span(steps).first(kept), step);
            expand(visitor);
          }
          visitor.leave();
        }
        draft_.pop();
      }
      if (verdict != Verdict::drop) steps[kept++] = &step;
    }
  }

  /// Makes the list of the draft that has just taken `step`.
  void inherit(std::span<const Step* const> later, const Step& step) {
    List& steps = list(draft_.body().size());
    steps.assign(later.begin(), later.end());
    if (step.brings == 0) return;
    steps.push_back(&step);
    const std::span<const task::TypeId> variables = draft_.variables();
    for (std::size_t count = variables.size() - step.brings + 1; count <= variables.size(); ++count) {
      merged_.clear();
      auto next = steps.begin();
      for (const Step& opened : steps_.opened_by(variables.first(count), draft_.head().variables.size())) {
        while (next != steps.end() && (*next)->key > opened.key) merged_.push_back(*next++);
        merged_.push_back(&opened);
      }
      merged_.insert(merged_.end(), next, steps.end());
      steps.swap(merged_);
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

  Draft draft_;
  Steps steps_;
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
