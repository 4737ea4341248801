// A task as rows and tests, which is the form that thresholds are searched in.
//
// A *row* is a binding of the head's variables in one example. A *test* is a body literal, with the literals
// that bring its variables. A comparison with a constant is one test however many constants there are: the
// rows are sorted by the first constant that they pass, and each *step* of the test lets more of them
// through. Any other test has one step. So the size of all this follows the data, and not the constants.
//
// A literal that has several answers for a row, such as a customer's orders, opens a *level* with a row for
// each answer. The levels form a tree, and a body holds of a row if some row below it passes the tests there.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/kernels.hpp"
#include "learn/score.hpp"
#include "space/grammar.hpp"
#include "space/rule.hpp"

namespace surmise::learn::sweep {

using RowNumber = std::uint32_t;
using Step = std::uint32_t;
using Bitset = std::vector<std::uint64_t>;

/// No step, row or part.
constexpr std::uint32_t none = UINT32_MAX;

/// A body literal. Its variables are numbers in `Dataset::variables`, and a threshold's constant is left
/// open.
struct Part {
  space::Literal literal;
  Score cost = 0;
  std::uint32_t parent = none;  ///< the part that brings its variables, unless they are the head's
  std::vector<task::TypeId> brings{};
  space::VariableSet binds = 0;  ///< the head's variables that it gives values to
};

struct Test {
  std::uint32_t part = 0;
  std::uint32_t level = 0;
  /// A few steps, the last among them, have their rows ready as bitsets, in the level's lanes from this one
  /// on.
  std::uint32_t first_lane = 0;
  std::vector<Step> rungs{0};

  // The rest is empty unless the test is a threshold.
  std::vector<std::uint32_t> constants{};  ///< by step
  std::vector<Step> first_steps{};         ///< by row: the first step that it passes, or `none`
  std::vector<RowNumber> sorted{};         ///< the rows that pass the last step, by their first step
  std::vector<std::uint32_t> starts{};     ///< by step, and one more: where its own rows start in `sorted`

  /// The rows whose first step is from `first` up to but not including `end`.
  std::span<const RowNumber> rows_between(Step first, Step end) const {
    return std::span(sorted).subspan(starts[first], starts[end] - starts[first]);
  }
};

struct Level {
  std::size_t size = 0;
  std::uint32_t parent = none;

  // These are empty at the top level. The rows of one owner stand together.
  std::vector<RowNumber> parents{};    ///< by row: its row in the parent level
  std::vector<RowNumber> owners{};     ///< by row: its row in the top level
  std::vector<RowNumber> last_rows{};  ///< by owner
  Bitset ends{};                       ///< the last row of each owner

  std::vector<base::Lanes> lanes{};  ///< blocks of `words()`, each with eight bitsets of rows
  std::size_t lanes_used = 0;

  std::size_t words() const { return base::words_for(size); }
  std::size_t blocks() const { return (lanes_used + base::lane_count - 1) / base::lane_count; }
  std::span<const base::Lanes> block(std::size_t index) const {
    return std::span(lanes).subspan(index * words(), words());
  }
  std::uint64_t word(std::size_t lane, std::size_t index) const {
    return lanes[lane / base::lane_count * words() + index][lane % base::lane_count];
  }
  void add_lane(base::Bits rows);
};

/// A head with its constants chosen, and what the rows ask of it. A row is right if it gets each head that it
/// needs and none that it shuns.
struct Target {
  space::Literal literal;
  Score cost = 0;
  Bitset needs;
  Bitset shuns;
};

/// The rows whose weight has one bit set.
struct Plane {
  double weight = 0;
  Bitset rows;
};

struct Dataset {
  const task::Task* task = nullptr;
  std::vector<task::TypeId> variables;  ///< the head's, and then those of the parts
  std::size_t head_variables = 0;
  std::vector<Part> parts;
  std::vector<Test> tests;
  std::vector<Level> levels;  ///< each after its parent
  std::vector<Target> targets;

  std::vector<Score> penalties;  ///< by row
  Bitset hard_rows;
  Score paid = 0;  ///< by examples that no hypothesis can cover

  /// For the heuristics, a hard row has `hard_weight`, which is more than the others have together.
  std::vector<double> weights;
  std::vector<Plane> planes;
  double hard_weight = 0;

  /// Every hypothesis of the task is matched by one of tests at the top level that scores no more, and its
  /// score is its cost, `paid`, and the penalties of its wrong rows.
  bool is_whole = true;

  std::size_t rows() const { return levels.front().size; }
  std::size_t words() const { return levels.front().words(); }
  Step first_step(const Test& test, RowNumber row) const {
    if (!test.first_steps.empty()) return test.first_steps[row];
    return (levels[test.level].word(test.first_lane, row / 64) >> (row % 64) & 1) != 0 ? 0 : none;
  }
  /// Removes the rows that fail the test at this step, and returns about how many words and rows that took.
  std::size_t narrow(const Test& test, Step step, Bitset& passing) const;
  double weight_of(base::Bits some) const;
};

/// All of the first `size` bits.
Bitset full_bitset(std::size_t size);

}  // namespace surmise::learn::sweep
