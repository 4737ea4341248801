// A clause that the search is still adding literals to.
#pragma once

#include <vector>

#include "learn/topdown/instances.hpp"

namespace surmise::learn::topdown {

class Draft {
 public:
  explicit Draft(const Lexicon& lexicon) : lexicon_(lexicon), partial_(lexicon.grammar(), nullptr) {}

  void start(const space::Head& head);
  /// The literal that the move would add.
  CallSite preview(const Move& move) const;
  void push(const Move& move, const CallSite& literal);
  void pop();

  /// Whether the bias and the directions allow the move. If not, they do not for this body with more literals
  /// either, unless those bind its inputs.
  bool admits(const Move& move) const {
    const space::Refinement& refinement = *move.refinement;
    return (move.inputs & ~fed_.back()) == 0 &&
           (refinement.old & (refinement.negated ? open() : left_out)) == 0 && partial_.admits(refinement);
  }
  /// The head's variables that a literal of the body has yet to bind. A variable needs such a literal if it
  /// is an output of the head, or if a learned rule may call the head without a value for it.
  VariableSet open() const { return open_.back() & ~left_out; }
  /// Those of the head's variables that the body need not hold.
  VariableSet optional() const { return optional_; }
  /// A lower bound on the literals that it needs to be a rule of the space.
  Score debt() const { return literals_.empty() || (required_ & ~held_.back()) != 0 ? 1 : 0; }
  bool is_finished() const;
  bool calls_learned() const { return learned_ != 0; }

  const space::PartialRule& partial() const { return partial_; }
  /// In the order in which they were added.
  const std::vector<CallSite>& literals() const { return literals_; }
  /// Brought up to date, at an address that never changes.
  const RunningClause& clause();

  /// Open variables that the clause has chosen not to bind.
  VariableSet left_out = 0;
  /// Its instances under the calls that it was added for.
  const Instances* anchors = nullptr;

 private:
  const Lexicon& lexicon_;
  space::PartialRule partial_;
  RunningClause clause_;
  bool is_arranged_ = false;
  std::vector<CallSite> literals_;
  VariableSet required_ = 0;
  VariableSet optional_ = 0;
  int learned_ = 0;
  // One entry for each prefix of the literals.
  std::vector<VariableSet> open_;
  std::vector<VariableSet> fed_;   ///< may fill input slots
  std::vector<VariableSet> held_;  ///< by positive literals
};

}  // namespace surmise::learn::topdown
