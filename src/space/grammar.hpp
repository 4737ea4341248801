// The pieces that rules are built from: heads to start at, and refinements that each add one literal.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "space/rule.hpp"

namespace surmise::space {

using Variable = std::uint8_t;
using VariableSet = std::uint32_t;
using Arguments = std::array<Variable, task::most_slots>;

/// A mode with its constant slots filled, so that only variables are left to choose.
struct Form {
  std::uint32_t mode = 0;
  std::vector<std::uint32_t> constants;  ///< indices into each constant slot's type
  std::vector<task::TypeId> types;       ///< of the variable slots
  std::uint32_t atom = 0;                ///< equal for forms that spell the same atom with the same types
  std::uint32_t counter = 0;             ///< equal for forms whose uses count together
  std::uint32_t computed = 0;            ///< `Mode::computed_slots`, counted among the variable slots
};

/// The mode's form with these constants. A Grammar fills in `atom` and `counter`.
Form make_form(const task::Mode& mode, std::uint32_t index, std::vector<std::uint32_t> constants);
/// Appends every form of the mode.
void add_forms(const task::Bias& bias, const task::Mode& mode, std::uint32_t index,
               const base::Budget& budget, std::vector<Form>& forms);

/// Whether a rule with these variables may bring those too.
bool has_room(const task::Bias& bias, std::span<const task::TypeId> variables,
              std::span<const task::TypeId> brought);

/// Whether the variables of a head are the same wherever `Mode::ties` asks for that.
bool keeps_ties(const task::Mode& mode, const Arguments& variables);

/// A head with its variables chosen.
struct Head {
  std::uint32_t form = 0;
  Arguments arguments{};
  std::vector<task::TypeId> variables;
};

/// How a literal gives values to the variables that it brings.
enum class Reach : std::uint8_t {
  connected,     ///< it brings none, or is positive and shares a variable with the rule so far
  disconnected,  ///< positive, but shares none
  assigned,      ///< an equation computes the one that it brings
  guarded,       ///< it does not: they range over their types
};

/// Arguments from this number on stand for the first, second, ... variable that a refinement brings.
constexpr Variable fresh = task::most_variables;

/// Of all the orders of a body, the canonical one has the least sequence of keys. Keys keep the parts of a
/// choice rule in their order. Within a part they put the literals on the newest variable first, so a body is
/// written depth first, and each literal is joined to what stands before it whenever it can be.
struct Key {
  std::uint64_t major = 0;
  std::uint64_t minor = 0;
  friend auto operator<=>(const Key&, const Key&) = default;
};

/// A body literal, as seen from the rule that it extends.
struct Refinement {
  Key key;
  std::uint32_t form = 0;
  VariableSet old = 0;  ///< the rule's variables that it holds
  Arguments arguments{};
  std::uint8_t arity = 0;
  std::uint8_t brings = 0;  ///< how many variables
  bool negated = false;
  Reach reach = Reach::connected;
  std::uint8_t element = 0;  ///< as in `Literal`
};

/// Immutable, and shared between threads.
class Grammar {
 public:
  /// Of all forms of the task's bias.
  Grammar(const task::Task& task, const base::Budget& budget);
  Grammar(const task::Task& task, std::vector<Form> head_forms, std::vector<Form> body_forms,
          const base::Budget& budget);

  const task::Task& task() const { return *task_; }
  const task::Bias& bias() const { return task_->bias; }
  /// The one that the grammar was made under. Where the bias has a filter, it must outlive the grammar.
  const base::Budget& budget() const { return *budget_; }
  const std::vector<Form>& head_forms() const { return head_forms_; }
  const std::vector<Form>& body_forms() const { return body_forms_; }
  const task::Mode& head_mode(std::uint32_t form) const { return bias().heads[head_forms_[form].mode]; }
  const task::Mode& body_mode(std::uint32_t form) const { return bias().bodies[body_forms_[form].mode]; }
  const std::vector<Head>& heads() const { return heads_; }
  std::size_t counters() const { return counters_; }
  /// Each way to spell the rules of `Bias::excluded`.
  const std::vector<Rule>& excluded() const { return excluded_; }
  /// The slot that the form's equation computes, counted among its variables; -1 if none.
  int assigned_argument(std::uint32_t form) const { return assigned_[body_forms_[form].mode]; }

  /// Whether the two arguments of such a literal may change places.
  bool is_swappable(std::uint32_t form) const {
    const std::vector<task::TypeId>& types = body_forms_[form].types;
    return types.size() == 2 && types[0] == types[1] && body_mode(form).symmetric;
  }

  /// Fills in all else from the form, the sign and the arguments.
  void complete(Refinement& refinement, std::size_t head_variables) const;

 private:
  void number_forms();
  void add_heads(Head& head, std::size_t slot, base::Ticker& ticker);

  const task::Task* task_;
  const base::Budget* budget_;
  std::vector<Form> head_forms_;
  std::vector<Form> body_forms_;
  std::vector<Head> heads_;
  std::vector<int> assigned_;
  std::vector<Rule> excluded_;
  std::size_t counters_ = 0;
};

/// Makes refinements when they are first asked for. Each thread has its own.
class Refinements {
 public:
  Refinements(const Grammar& grammar, const base::Budget& budget);

  /// By falling key: the refinements over variables of these types that hold the last of them, or all
  /// refinements if they are the head's variables alone.
  const std::vector<Refinement>& opened_by(std::span<const task::TypeId> variables,
                                           std::size_t head_variables);

 private:
  struct Filling;
  void fill(Filling& filling, std::size_t slot);
  void add_signs(Filling& filling);

  const Grammar& grammar_;
  const base::Budget& budget_;
  base::Ticker ticker_;
  int most_elements_ = 0;
  std::map<std::array<std::uint16_t, task::most_variables + 2>, std::vector<Refinement>> known_;
};

}  // namespace surmise::space
