// `beam_search` builds a target rule and its definitions together, a literal at a time, and proves nothing.
// It reaches definitions far longer than could be listed.
//
// It starts from short target rules that meet every unmet row but derive too much. Each move adds a test to
// the target rule or to a definition, or adds a definition of a predicate that the target rule has under
// `not`. A move must keep the rows met and leave fewer false positives. A test may also call an invented
// predicate that has no definition yet. Such a state is a *caller*, and the enumeration tries each set of
// definitions that it meets on the callers.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "learn/invention/rule_lists.hpp"
#include "learn/invention/well_founded.hpp"
#include "learn/master/master_problem.hpp"
#include "space/editor.hpp"

namespace surmise::learn::invention {

class BeamSearch {
 public:
  struct State {
    StoredRule target;
    std::vector<StoredRule> definitions;
    std::size_t false_positives = 0;  ///< the forbidden atoms that the target rule derives

    Score cost() const;
    Definitions pointers() const;
  };

  /// `plain` says which rows the plain rules leave unmet.
  explicit BeamSearch(const master::MasterProblem& plain);

  /// Starts afresh if far fewer rows are unmet than at its last start.
  Work follow_unmet_rows();

  /// Changes whenever the callers do.
  std::size_t callers_version() const { return callers_version_; }
  /// Tries definitions on the callers: on all of them, or only on the seeds of the greatest shape. Returns
  /// the states that this makes. Threads may call it at the same time.
  std::vector<State> try_callers(const Definitions& definitions, const WellFoundedModel& model, bool all,
                                 pricing::CoverageTester& tester, Work& work) const;
  void add(State state);

  bool can_expand() const { return !beam_.empty(); }
  /// Whether the next state to expand has no definitions yet, so that more callers are about to come.
  bool is_making_callers() const { return can_expand() && beam_.begin()->second.definitions.empty(); }
  /// Expands the best state. If that state has no false positives, it is returned instead, with its
  /// definitions in canonical form.
  std::optional<State> expand(Work& work);

 private:
  struct Caller {
    State state;             ///< Its target rule reads a predicate that it does not define.
    std::uint32_t form = 0;  ///< the body form of that literal
    std::size_t parent_false_positives = 0;
    std::shared_ptr<const WellFoundedModel> model;  ///< of the state's definitions; absent for a seed
  };

  /// Returns nothing if the rule misses a sampled row, or has `most` false positives or more.
  std::optional<std::size_t> count_false_positives(const StoredRule& target, std::size_t most,
                                                   pricing::CoverageTester& tester, Work& work) const;
  /// The body form of the one learned predicate that the target rule reads and the state does not define.
  std::optional<std::uint32_t> undefined_form(const State& state) const;
  void add_callers(std::vector<Caller> callers);
  void drop_needless_definitions(State& state, Work& work);
  void extend_target(const State& state, std::vector<State>& children, Work& work);
  /// Keeps the child, whose definitions have changed, if it has fewer false positives than its parent.
  void keep_if_better(State child, std::vector<State>& children, Work& work);
  void extend_definitions(const State& state, std::vector<State>& children, Work& work);

  SearchContext& context_;
  const Problem& problem_;
  const Tuning& tuning_;
  const master::MasterProblem& plain_;
  std::size_t unmet_ = 0;
  std::vector<master::RowId> sample_;
  std::vector<StoredRule> short_rules_;                  ///< the definitions that a move may add
  std::map<std::pair<std::size_t, Score>, State> beam_;  ///< by false positives times cost, then by cost
  std::set<std::pair<std::size_t, Score>> seen_;
  std::size_t most_false_positives_ = 0;  ///< A state with definitions and this many is not worth keeping.
  std::vector<Caller> callers_;
  std::size_t callers_version_ = 0;
  space::Editor editor_;
};

}  // namespace surmise::learn::invention
