// The predicates and literals of a task, in the form in which the top-down search runs them.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "learn/join/relation.hpp"
#include "learn/score.hpp"
#include "learn/topdown/allowance.hpp"
#include "space/partial_rule.hpp"

namespace surmise::learn::topdown {

using join::Value;
using space::Variable;
using space::VariableSet;

/// A value is a symbol, or this for a variable that has none.
constexpr Value unbound = static_cast<Value>(syntax::Symbol::none);

using Registers = std::array<Value, task::most_variables>;
using CallArguments = std::array<Value, task::most_slots>;

struct Callee {
  syntax::Signature signature;
  bool is_learned = false;
  bool is_given = false;   ///< The background has clauses for it, or it is built in.
  std::uint32_t open = 0;  ///< the arguments, as bits, that a learned rule's call may leave unbound
};

/// A form with its arguments by position.
struct CallShape {
  std::uint32_t callee = 0;
  std::uint32_t arity = 0;
  std::uint32_t inputs = 0;   ///< as bits
  CallArguments constants{};  ///< `unbound` where a variable stands
};

/// A head or a body literal of a clause.
struct CallSite {
  static constexpr Variable constant = 0xFF;

  void fill(const Registers& registers, Value* arguments) const {
    for (std::uint32_t i = 0; i < shape->arity; ++i)
      arguments[i] = places[i] == constant ? shape->constants[i] : registers[places[i]];
  }

  const CallShape* shape = nullptr;
  space::Arguments places{};  ///< the variable at each position
  space::Placed placed;
  VariableSet binds = 0;  ///< the variables that no literal before it holds, but for the head's inputs
  bool is_learned = false;

  VariableSet needs() const { return placed.variables & ~binds; }
};

/// The variables that the literals bind.
VariableSet bound_by(std::span<const CallSite> literals);

/// Positions in a body, as bits. In a body of over 64 literals, a bit stands for several.
using PositionSet = std::uint64_t;
constexpr PositionSet position_bit(std::size_t position) {
  return PositionSet{1} << position % 64;
}

/// A rule as it is run. Each variable has one literal that binds it, and every order that keeps that literal
/// before the variable's other uses gives the same answers.
struct RunningClause {
  const space::Head* source = nullptr;
  CallSite head;
  std::vector<CallSite> body;  ///< in running order
  std::size_t calls_end = 0;   ///< the position after its last learned literal

  Score cost() const { return 1 + std::ssize(body); }
  /// Replaces the body. Tests go first, and learned literals as late as they can.
  void arrange(std::span<const CallSite> literals);
  void find_calls_end();
};

using Clauses = std::span<const RunningClause* const>;

/// In the order in which people write them: by predicate, and those without learned literals first.
std::vector<const RunningClause*> in_usual_order(Clauses clauses);

/// An example.
struct Question {
  std::uint32_t callee = 0;
  CallArguments arguments{};
  bool is_positive = true;
  Score penalty = infinity;
  Allowance allowance;
};

/// A refinement with the rule's variables that it takes as inputs.
struct Move {
  const space::Refinement* refinement = nullptr;
  VariableSet inputs = 0;
  bool is_learned = false;
};

class Lexicon {
 public:
  /// The task's modes must be flat, and each literal must cost 1. The budget must outlive the lexicon.
  Lexicon(const task::Task& task, const base::Budget& budget);
  Lexicon(const Lexicon&) = delete;
  Lexicon& operator=(const Lexicon&) = delete;

  /// Its rules need not be linked, since a literal such as `zero(A)` may have to run before the one that
  /// links it.
  const space::Grammar& grammar() const { return grammar_; }
  const std::vector<Callee>& callees() const { return callees_; }
  /// Those of the smallest examples come first.
  const std::vector<Question>& questions() const { return questions_; }
  bool is_recursive() const { return is_recursive_; }

  CallSite head(const space::Head& head) const;
  CallSite literal(const space::Placed& placed, VariableSet binds) const;
  /// Every literal that may follow a body over these variables, if its inputs are bound.
  const std::vector<Move>& moves(std::span<const task::TypeId> variables, std::size_t head_variables);

  evaluate::Hypothesis hypothesis(Clauses clauses) const;

 private:
  std::uint32_t callee(syntax::Signature signature);
  CallShape shape_of(const task::Mode& mode, const space::Form& form);
  void add_questions(const task::Task& task, const base::Budget& budget);

  task::Task unlinked_;
  space::Grammar grammar_;
  space::Refinements refinements_;
  std::map<syntax::Signature, std::uint32_t> numbers_;
  std::vector<Callee> callees_;
  std::vector<CallShape> heads_;  ///< by form, like `bodies_`
  std::vector<CallShape> bodies_;
  std::vector<Question> questions_;
  std::map<std::array<std::uint16_t, task::most_variables + 2>, std::vector<Move>> moves_;
  bool is_recursive_ = false;
};

}  // namespace surmise::learn::topdown
