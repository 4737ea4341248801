// Chooses constraints for fixed answer sets. A constraint only takes answer sets away: a positive example
// needs one of its own to stay, and a negative one needs them all gone. This is a beam search, and claims
// nothing.
#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "learn/generate/worlds.hpp"

namespace surmise::learn::generate {

class ConstraintCover {
 public:
  struct Choice {
    std::vector<std::uint32_t> constraints;
    Score score = 0;  ///< their costs, and the penalties of the examples that they get wrong
    Score cost = 0;
  };

  /// Forgets the examples and the constraints.
  void clear();
  /// Starts on examples that observe the same, and pay so much if an answer set fits, and so much if none
  /// does.
  void add_examples(Score if_some, Score if_none);
  /// Adds answer sets that fit the last examples. `lane` numbers their word among those of all contexts.
  void add_fitting(std::size_t lane, Word worlds);
  /// `violated` has a word for each lane. A constraint that does the same as an earlier one is dropped.
  void add_constraint(std::uint32_t constraint, Score cost, std::span<const Word> violated);

  /// The constraints cost at most `most`.
  Choice choose(std::size_t lanes, Score most, std::size_t width);
  Work steps() const { return steps_; }

 private:
  struct Group {
    Score if_some;
    Score if_none;
    std::size_t end;  ///< of its entries in `fitting_`
  };
  struct Constraint {
    std::uint32_t number;
    Score cost;
  };
  struct State {
    Choice choice;
    std::vector<Word> gone;
  };

  Score loss_of(const Word* gone, const Word* also_gone, Score enough);
  std::vector<State> extend(const std::vector<State>& beam, Score most, std::size_t width);

  std::vector<Group> groups_;
  std::vector<std::pair<std::size_t, Word>> fitting_;
  std::vector<Constraint> constraints_;
  std::vector<Word> violated_;  ///< by constraint and lane
  std::unordered_set<std::uint64_t> hashes_;
  Work steps_ = 0;
};

}  // namespace surmise::learn::generate
