// Which rules may be learned, and what they cost.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostics.hpp"
#include "syntax/ast.hpp"
#include "syntax/symbols.hpp"
#include "task/settings.hpp"

namespace surmise::task {

class Filter;
class FinalCost;

/// Costs, penalties and scores.
using Score = std::int64_t;

constexpr int unlimited = std::numeric_limits<int>::max();

/// An index into `Bias::types`.
enum class TypeId : std::uint16_t {};

struct Type {
  std::string name;
  /// The values of this type's constant slots, in term order.
  std::vector<syntax::Symbol> constants;
  base::Location location;
  /// FastLAS's `num_var`. A rule has at most one variable of such a type, which a positive atom brings, and
  /// which has no guard and does not count toward `Bias::max_variables`. `constants` holds all its values.
  bool numeric = false;
  std::string variable{};  ///< the name of its variable in place of a letter, if a rule can have only one
  std::vector<std::string> spellings{};  ///< of `constants`, where the input has its own, such as 1.50
};

enum class SlotKind : std::uint8_t {
  variable,  ///< any variable of the type
  input,     ///< a variable that the head or another literal binds first
  constant,
  output,  ///< in a head: a variable that fills an input slot only after a body literal has bound it
};

struct Slot {
  SlotKind kind = SlotKind::variable;
  TypeId type{};
  bool is_optional = false;  ///< in a head without guards: the body need not hold the variable
};

/// A type that the variable in a slot has besides its own.
struct Guard {
  std::size_t slot = 0;
  TypeId type{};
};

enum class ModeKind : std::uint8_t {
  atom,
  comparison,  ///< in bodies, and never under `not`
  constraint,  ///< the empty head
  choice,      ///< the bounds of a choice head, whose atoms are literals of `Part::element`
  weak,        ///< the weight and the level of a weak constraint
};

/// Where the literals of a body mode stand in a rule. A rule lists its literals in this order.
enum class Part : std::uint8_t {
  element,    ///< an atom of a choice head
  body,       ///< in the body of any rule but a weak constraint
  weak_body,  ///< in the body of a weak constraint
  condition,  ///< a condition of an atom of a choice head
};

/// `lower { A1; ...; An } upper`, with `elements` atoms.
struct ChoiceBounds {
  int elements = 0;
  int lower = 0;
  int upper = 0;
};

/// `[weight@level, ...]`. If the head has a slot, the weight is a factor of its variable.
struct WeakCost {
  std::int32_t weight = 0;
  std::int32_t level = 0;
};

/// A template for heads or body literals.
struct Mode {
  ModeKind kind = ModeKind::atom;
  syntax::Symbol pattern = syntax::Symbol::none;  ///< see task/pattern.hpp
  std::vector<Slot> slots;                        ///< in the order in which the pattern holds them
  int max_positive = unlimited;                   ///< uses in one body; 0 forbids the sign
  int max_negative = 0;
  int recall = unlimited;   ///< uses of both signs together
  bool symmetric = false;   ///< only one order of its two slots
  bool distinct = false;    ///< no variable twice
  int invented = 0;         ///< the invented predicate's index, from 1; 0 for the task's own
  Score cost = 1;           ///< under CostModel::literals, as a head or a positive literal
  Score negative_cost = 1;  ///< and under `not`
  base::Location location;
  bool is_bound = false;  ///< on a numeric variable; a scoring program sees it in a form of its own

  // A variant of a declared mode lets a variable fill slots of two types; see formats/xhail_types.cpp.
  int origin = -1;  ///< the declared mode, whose recall it shares
  std::vector<Guard> guards{};
  std::vector<std::size_t> ties{};  ///< of a head: for each slot, the first that must have the same variable
  /// If `pattern` is an auxiliary atom, the literal that a rule has in its place. It may hold a slot twice.
  syntax::Symbol written = syntax::Symbol::none;
  bool is_written_negated = false;

  Part part = Part::body;
  /// A bit for each slot that stands in arithmetic which cannot be undone, so that the atom cannot bind it.
  std::uint32_t computed_slots = 0;
  ChoiceBounds choice{};
  WeakCost weak{};

  syntax::Symbol written_pattern() const { return written == syntax::Symbol::none ? pattern : written; }
};

enum class CostModel : std::uint8_t {
  inspire,   ///< the fine-grained terms of `Settings`
  literals,  ///< the sum of the modes' costs, none negative
  program,   ///< whatever `Bias::scoring` says; see task/scoring.hpp
};

/// A whole rule on offer at a fixed cost.
struct ListedRule {
  std::string text;
  syntax::Program program;
  Score cost = 0;
};

struct Bias {
  std::vector<Type> types;
  /// An invented predicate has one head mode and one body mode for each list of types that it may
  /// take. Within a rule, all modes of one index have the same slots.
  std::vector<Mode> heads;
  std::vector<Mode> bodies;
  std::vector<ListedRule> listed;

  /// Each variable `V` of type `t` gets the guard `t(V)`. Otherwise types are labels, and a rule
  /// must be safe by its own body.
  bool guards = true;
  bool linked = false;  ///< every variable is linked to the head through body literals
  int min_body = 0;
  int max_body = unlimited;
  std::optional<int> max_weak_body;  ///< in place of `max_body` for a weak constraint
  int max_length = unlimited;        ///< of head and body together; see `head_length`
  int max_variables = 3;
  bool head_in_own_body = true;      ///< whether a body may hold an atom of its head
  bool one_choice_variable = false;  ///< The atoms of a choice head have at most one variable between them.
  /// The terms of a learned weak constraint start with its number, or with this function of it.
  std::string weak_tag;
  std::vector<TypeId> single_variable_types;  ///< a rule has exactly one variable of each
  std::shared_ptr<const Filter> filter;       ///< null if there is none; see task/filter.hpp
  bool safe_without_guards = false;  ///< Each variable stands in a positive literal, even if it has a guard.
  std::vector<syntax::Rule>
      excluded;  ///< rules of the modes that are out of the space, however they are spelt
  /// If not, a rule for an invented predicate may read only those of a greater index.
  bool recursive_invention = true;
  /// Terms are written as in Prolog, and a body in an order in which Prolog can run it.
  bool for_prolog = false;

  CostModel cost_model = CostModel::literals;
  Settings settings;
  syntax::Program scoring;
  Score rule_cost_limit = std::numeric_limits<Score>::max();  ///< a rule costs less than this

  // Limits on the hypothesis as a whole.
  std::optional<Score> max_cost;                ///< of its rules together, inclusive
  std::shared_ptr<const FinalCost> final_cost;  ///< null if there is none; see task/final_cost.hpp
  /// Rules that hold an invented predicate, in the head or in the body.
  int max_interacting_rules = unlimited;
  bool one_signature_per_invented = false;  ///< across rules too

  /// `max_variables` is only a start, and rises up to this while no hypothesis covers the hard examples.
  std::optional<int> raise_variables_to;

  const Type& type(TypeId id) const { return types[static_cast<std::size_t>(id)]; }
  /// Whether more than the modes and the limits decides which rules are in the space.
  bool is_filtered() const { return filter || safe_without_guards || !excluded.empty(); }
  bool has_heads(ModeKind kind) const { return std::ranges::count(heads, kind, &Mode::kind) != 0; }
  bool has_literals(Part part) const { return std::ranges::count(bodies, part, &Mode::part) != 0; }
};

}  // namespace surmise::task
