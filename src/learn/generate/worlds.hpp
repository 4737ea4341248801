// All answer sets of a small ground program at once, as a truth table: one bit for each, 64 to a word.
//
// A world is one way to guess the chosen atoms. Its model follows from the guesses by the alternating
// fixpoint. An atom under `not` that this leaves undefined is guessed too. The world is an answer set if its
// model agrees with the guesses and violates no constraint. A disjunction counts as its shift.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ground/program.hpp"
#include "learn/score.hpp"

namespace surmise::learn::generate {

using Word = std::uint64_t;

/// `values` has a word for each atom.
inline Word all_of(std::span<const ground::Literal> literals, const Word* values, Word among) {
  for (const ground::Literal literal : literals) {
    const Word value = values[static_cast<std::size_t>(literal.atom())];
    among &= literal.negated() ? ~value : value;
    if (among == 0) break;
  }
  return among;
}

/// The worlds in which the sum reaches its bound. A literal under `not` goes by `assumed`. `sums` is scratch
/// memory.
Word reaching(const ground::WeightRule& rule, const Word* values, const Word* assumed,
              std::vector<Word>& sums);

class Worlds {
 public:
  /// The program is `base` with the `additions`, whose atoms beyond those of `base` are each one's own.
  /// Returns false if it takes more than `most_guesses`, or has a sum that is too large.
  bool compute(const ground::Program& base, std::span<const ground::Program* const> additions,
               std::size_t most_guesses);

  /// The words that hold an answer set.
  std::size_t words() const { return alive_.size(); }
  Word alive(std::size_t word) const { return alive_[word]; }
  /// By atom of `base`.
  const Word* values(std::size_t word) const { return table_.data() + word * width_; }
  /// Whether the rules could derive the atom, were every `not` true.
  bool is_possible(ground::Atom atom) const { return is_possible_[static_cast<std::size_t>(atom)] != 0; }
  /// The rules and literals that all calls have looked at.
  Work steps() const { return steps_; }

 private:
  void gather(const ground::Program& base, std::span<const ground::Program* const> additions);
  void keep_live_rules();
  void guess(std::uint32_t atom);
  std::optional<std::uint32_t> add_word(std::size_t word);
  void derive();
  Word value_of(ground::Literal literal) const;

  ground::Program program_;
  std::vector<ground::Rule> live_;  ///< those with a head that can apply, in an order in which they can
  std::vector<std::uint32_t> guesses_;
  std::vector<std::uint32_t> negated_;  ///< under `not` in a live rule, and not guessed
  std::vector<char> is_possible_;
  std::vector<Word> model_;
  std::vector<Word> assumed_;  ///< what `not` and a choice go by
  std::vector<Word> earlier_;
  std::vector<Word> sums_;
  std::size_t width_ = 0;
  std::vector<Word> alive_;
  std::vector<Word> table_;
  Work steps_ = 0;
};

}  // namespace surmise::learn::generate
