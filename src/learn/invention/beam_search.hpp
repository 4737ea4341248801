// Builds a top and its core together, a literal at a time, and proves nothing.
//
// It starts from short tops that meet every unmet need but derive too much. Each move adds a test to
// the top or to a rule of the core, or a rule to what the top denies. It keeps the needs met, and leaves
// fewer wrong atoms. That reaches cores far longer than could be listed. A test may also call a new invented
// predicate: those are *hooks*, on which the explorer tries each core that it comes by.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "learn/invention/well_founded.hpp"
#include "learn/master/covering.hpp"
#include "space/editor.hpp"

namespace surmise::learn::invention {

class BeamSearch {
 public:
  struct State {
    StoredRule top;
    std::vector<StoredRule> definitions;
    std::size_t faults = 0;  ///< the fatal atoms that the top derives

    Score cost() const;
    Definitions pointers() const;
  };

  BeamSearch(master::SearchContext& context, const master::Covering& plain);

  /// Starts afresh if far fewer needs are unmet than when it last did.
  Work follow_needs();
  /// Changes whenever the hooks do.
  std::size_t hooks_version() const { return hooks_version_; }
  /// Tries a core on the hooks: on all, or only on those of the shortest tops. For any thread.
  std::vector<State> try_hooks(const Definitions& definitions, const WellFoundedModel& model, bool all,
                               pricing::CoverageTester& tester, Work& work) const;
  void add(State state);

  bool can_climb() const { return !frontier_.empty(); }
  /// Whether the next state to expand has no core yet, so that more hooks are about to come.
  bool is_laying_hooks() const { return can_climb() && frontier_.begin()->second.definitions.empty(); }
  /// Expands the best state. Returns it instead if it has no faults, with its core in canonical form.
  std::optional<State> climb(Work& work);

 private:
  struct Hook {
    State state;  ///< its top reads a predicate that its core leaves undefined
    std::uint32_t form = 0;
    std::size_t parent_faults = 0;
    std::shared_ptr<const WellFoundedModel> model;
  };

  /// Nothing if the top leaves a need unmet, or has `most` faults or more.
  std::optional<std::size_t> faults_of(const StoredRule& top, std::size_t most,
                                       pricing::CoverageTester& tester, Work& work) const;
  /// The body form of the one learned predicate that the top reads and the core does not define.
  std::optional<std::uint32_t> undefined_form(const State& state) const;
  void add_hooks(std::vector<Hook> hooks);
  void extend_top(const State& state, std::vector<State>& children, Work& work);
  /// Keeps the child, whose core has changed, if it has fewer faults than it was given.
  void judge_core(State child, std::vector<State>& children, Work& work);
  void extend_core(const State& state, std::vector<State>& children, Work& work);

  master::SearchContext& context_;
  const Problem& problem_;
  const master::Covering& plain_;
  std::size_t unmet_ = 0;
  std::vector<master::RowId> sample_;
  std::vector<StoredRule> short_rules_;                      ///< to add to a definition
  std::map<std::pair<std::size_t, Score>, State> frontier_;  ///< by faults times cost, then cost
  std::set<std::pair<std::size_t, Score>> seen_;
  std::size_t most_faults_ = 0;  ///< a state with a core and this many is not worth keeping
  std::vector<Hook> hooks_;
  std::size_t hooks_version_ = 0;
  space::Editor editor_;
};

}  // namespace surmise::learn::invention
