// Answer set programs as they are written: plain values, with no behaviour.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "base/diagnostics.hpp"
#include "syntax/symbols.hpp"

namespace surmise::syntax {

enum class TermKind : std::uint8_t {
  symbol,     ///< ground, and free of operations
  variable,   ///< `name`
  anonymous,  ///< `_`
  function,   ///< `name` with `arguments`; a tuple's name is empty
  operation,  ///< `op` on one or two `arguments`
  interval,   ///< two `arguments`
  pool,       ///< any one of the `arguments`; `p(a;b,c)` is a pool of `p(a)` and `p(b,c)`
};

enum class Operator : std::uint8_t {
  minus,
  absolute,
  complement,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  power,
  bit_and,
  bit_or,
  bit_xor,
};

/// `-1` and `-f(X)` carry their sign in the number and the name. `-c` stays an operation, since
/// `#const` may replace `c`; for the same reason any symbol, in a fact too, may hold such a constant.
struct Term {
  TermKind kind = TermKind::symbol;
  Operator op = Operator::minus;
  Symbol symbol = Symbol::none;
  Name name{};
  std::vector<Term> arguments;
  base::Location location;
};

enum class Sign : std::uint8_t { positive, negative, double_negative };
enum class Relation : std::uint8_t { equal, not_equal, less, less_equal, greater, greater_equal };

struct Comparison {
  Term left;
  Relation relation = Relation::equal;
  Term right;
};

/// An atom is a function term, a function symbol or a pool of them; classical negation is part of
/// its name. The `bool` is `#true` or `#false`.
struct Literal {
  Sign sign = Sign::positive;
  std::variant<Term, Comparison, bool> atom;
  base::Location location;
};

/// `literal : condition`
struct Conditional {
  Literal literal;
  std::vector<Literal> condition;
};

/// Reads `aggregate relation term`, on whichever side it was written.
struct Guard {
  Relation relation = Relation::equal;
  Term term;
};

/// `1 { a : b; c } 2`: a choice in a head, a count of true literals in a body.
struct SetAggregate {
  Sign sign = Sign::positive;
  std::vector<Conditional> elements;
  std::vector<Guard> guards;
  base::Location location;
};

enum class AggregateFunction : std::uint8_t { count, sum, sum_plus, min, max };

struct AggregateElement {
  std::vector<Term> tuple;
  std::optional<Literal> chosen;  ///< only in a head: `tuple : chosen : condition`
  std::vector<Literal> condition;
};

struct Aggregate {
  Sign sign = Sign::positive;
  AggregateFunction function = AggregateFunction::count;
  std::vector<AggregateElement> elements;
  std::vector<Guard> guards;
  base::Location location;
};

using BodyItem = std::variant<Literal, Conditional, SetAggregate, Aggregate>;

/// With no elements, the head of a constraint.
struct Disjunction {
  std::vector<Conditional> elements;
};

/// The head of a weak constraint. `#minimize` and `#maximize` become one of these for each element.
struct Penalty {
  Term weight;
  Term priority;
  std::vector<Term> tuple;
};

/// The head of a directive that has a body and changes no answer set.
struct Shown {
  enum class Directive : std::uint8_t {
    show,       ///< `#show term : body.`
    project,    ///< `#project term : body.`, where the term is an atom
    heuristic,  ///< `#heuristic term : body. [weight@priority,modifier]`, where the term is an atom
  };

  Term term;
  Directive directive = Directive::show;
  std::vector<Term> advice;  ///< a heuristic's weight, priority and modifier
};

using Head = std::variant<Disjunction, Literal, SetAggregate, Aggregate, Penalty, Shown>;

/// `#external a : body.` is kept as the rule that it amounts to in a program that is solved once.
enum class External : std::uint8_t {
  none,
  fails,  ///< `a :- body, #false.`
  holds,  ///< `a :- body.` for `[true]`
  free,   ///< `{ a } :- body.` for `[free]`
};

struct Rule {
  Head head;
  std::vector<BodyItem> body;
  base::Location location;
  External external = External::none;
};

/// `#const name = value.`
struct Constant {
  Name name{};
  Term value;
  base::Location location;
  bool overrides = false;  ///< marked `[override]`, so it replaces a definition that is not
};

struct Program {
  /// Ground atoms that stand alone. They are most of a large input, so they carry nothing else.
  std::vector<Symbol> facts;
  std::vector<Rule> rules;
  std::vector<Constant> constants;
  /// The predicates of `#show p/n.`; absent if there is neither that nor `#show.`, so all are shown.
  std::optional<std::vector<Signature>> shown;
  /// A hypothesis for a Prolog background has only this: the text that the Prolog engine consults.
  base::SourceId prolog = base::SourceId::none;
};

}  // namespace surmise::syntax
