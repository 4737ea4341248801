// The test for canonical form. It writes the body again in every order whose keys tie with the
// partial rule's own so far, renaming variables as they come, and fails at the first smaller key. Ties
// arise only between literals of one form, so the search is nearly always a single line.

#include <algorithm>

#include "space/partial_rule.hpp"

namespace surmise::space {

class PartialRule::Orderings {
 public:
  explicit Orderings(const PartialRule& partial)
      : partial_(partial), head_variables_(partial.head().variables.size()) {}

  bool none_is_smaller() const {
    Renaming renaming{.count = head_variables_};
    for (std::size_t i = 0; i < renaming.names.size(); ++i) {
      renaming.names[i] = i < head_variables_ ? static_cast<Variable>(i) : unnamed;
    }
    return none_is_smaller(nullptr, 0, renaming);
  }

 private:
  static constexpr Variable unnamed = 0xFF;
  /// Literals that can all change places have factorially many orders, so the budget is checked from this
  /// depth on.
  static constexpr std::size_t watched_depth = 6;

  struct Renaming {
    std::array<Variable, task::most_variables> names{};
    std::size_t count = 0;
    /// The elements of a choice head stand first, so the index of one is that of its literal.
    std::array<std::uint8_t, task::most_elements> elements{};
  };
  struct Written {
    std::size_t literal;
    const Written* before;
  };

  static bool holds(const Written* written, std::size_t literal) {
    while (written && written->literal != literal) written = written->before;
    return written != nullptr;
  }

  /// The key of the literal as the next refinement, and the renaming after it.
  Key write(Placed literal, bool swapped, Renaming& renaming) const {
    if (swapped) std::swap(literal.arguments[0], literal.arguments[1]);
    Refinement refinement{.form = literal.form, .arity = literal.arity, .negated = literal.negated};
    if (partial_.part_of(literal) == task::Part::condition)
      refinement.element = renaming.elements[literal.element];
    const std::size_t known = renaming.count;
    for (std::size_t i = 0; i < literal.arity; ++i) {
      Variable& name = renaming.names[literal.arguments[i]];
      if (name == unnamed) name = static_cast<Variable>(renaming.count++);
      refinement.arguments[i] = name < known ? name : static_cast<Variable>(name - known + fresh);
    }
    partial_.grammar_.complete(refinement, head_variables_);
    return refinement.key;
  }

  bool swappable(const Placed& literal) const {
    if (literal.arity != 2 || !partial_.grammar_.body_mode(literal.form).symmetric) return false;
    return partial_.types_[literal.arguments[0]] == partial_.types_[literal.arguments[1]];
  }

  bool none_is_smaller(const Written* written, std::size_t depth, const Renaming& renaming) const {
    if (depth == partial_.body_.size()) return true;
    if (depth >= watched_depth) partial_.grammar_.budget().check();
    const Key& own = partial_.refinements_[depth]->key;
    for (std::size_t i = 0; i < partial_.body_.size(); ++i) {
      if (holds(written, i)) continue;
      for (int swapped = 0; swapped <= (swappable(partial_.body_[i]) ? 1 : 0); ++swapped) {
        Renaming after = renaming;
        if (i < partial_.elements_wanted_) after.elements[i] = static_cast<std::uint8_t>(depth);
        const Key key = write(partial_.body_[i], swapped != 0, after);
        if (key < own) return false;
        const Written longer{i, written};
        if (key == own && !none_is_smaller(&longer, depth + 1, after)) return false;
      }
    }
    return true;
  }

  const PartialRule& partial_;
  std::size_t head_variables_;
};

bool PartialRule::canonical() const {
  if (body_.size() <= elements_wanted_ && !body_.empty() && part_of(body_.back()) != task::Part::element)
    return false;
  // Without body variables there is nothing to rename, and the walk takes refinements by rising key.
  return variable_count_ == head_->variables.size() || Orderings(*this).none_is_smaller();
}

}  // namespace surmise::space
