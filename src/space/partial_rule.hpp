// A rule under construction, with the counts that make its limits and its cost quick to tell.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "space/filter_cache.hpp"
#include "space/grammar.hpp"

namespace surmise::task {
class Scorer;
}

namespace surmise::space {

/// A refinement as it stands in a body, with its new variables numbered.
struct Placed {
  std::uint32_t form = 0;
  VariableSet variables = 0;
  Arguments arguments{};
  std::uint8_t arity = 0;
  bool negated = false;
  std::uint8_t element = 0;
};

/// Numbers the variables of a body as they first occur, in whatever order its literals are written.
class Numbering {
 public:
  explicit Numbering(std::size_t head_variables = 0) : count_(static_cast<Variable>(head_variables)) {
    for (std::size_t i = 0; i < names_.size(); ++i)
      names_[i] = i < count_ ? static_cast<Variable>(i) : unnumbered;
  }

  /// Returns the literal as the next refinement. `element` is that of `Refinement`.
  Refinement write(const Grammar& grammar, const Head& head, const Placed& literal,
                   std::uint8_t element = 0) {
    Refinement refinement{
        .form = literal.form, .arity = literal.arity, .negated = literal.negated, .element = element};
    const std::size_t known = count_;
    for (std::size_t i = 0; i < literal.arity; ++i) {
      Variable& name = names_[literal.arguments[i]];
      if (name == unnumbered) name = count_++;
      refinement.arguments[i] = name < known ? name : static_cast<Variable>(name - known + fresh);
    }
    grammar.complete(refinement, head.variables.size());
    return refinement;
  }

 private:
  static constexpr Variable unnumbered = 0xFF;

  std::array<Variable, task::most_variables> names_{};
  Variable count_;
};

/// A partial rule's cost, and two lower bounds on that of its extensions. Under CostModel::program all three
/// are 0, which is the only bound that is known.
struct Tally {
  Score cost = 0;
  Score floor = 0;      ///< the part of `cost` that no further literal lifts
  Score extension = 0;  ///< the least that the rule can cost with more literals
};

/// The commonest of Inspire's terms, which give a lower bound on the floor of a rule with one more literal in
/// a fraction of the time that its Tally takes. Under other costs all are 0.
struct Outlay {
  std::array<Score, 2> literal{};  ///< by its sign, with the floor so far
  Score variable = 0;              ///< for each one that it brings
  Score third_position = 0;        ///< for each of the `filled` variables that it holds
  VariableSet filled = 0;          ///< those that fill two positions already

  Score least_floor_with(const Refinement& refinement) const {
    Score floor = literal[refinement.negated ? 1 : 0] + variable * refinement.brings;
    for (VariableSet left = refinement.old & filled; left != 0; left &= left - 1) floor += third_position;
    return floor;
  }
};

/// One of Inspire's cost terms, and how often it is paid.
using Charge = std::function<void(int task::Settings::*term, Score times)>;

class PartialRule {
 public:
  /// `scorer` is needed for CostModel::program alone.
  PartialRule(const Grammar& grammar, const task::Scorer* scorer);

  void start(const Head& head);
  /// The most literals that a rule with this head can have, in all its parts.
  int room() const { return room_; }
  /// Whether the hard limits allow the refinement. If not, they allow it in no extension either.
  bool admits(const Refinement& refinement) const;
  Tally tally_with(const Refinement& refinement) const;
  Outlay outlay() const;
  void push(const Refinement& refinement, const Tally& tally);
  void pop();

  /// Whether no other order of the body comes before this one. Every prefix of a canonical body is
  /// canonical, so a walk that leaves the others out meets each rule exactly once.
  bool canonical() const;
  /// The cost, if the partial rule is a rule of the space as it stands.
  std::optional<Score> finished_cost() const {
    const std::optional<Score> cost = unfiltered_cost();
    return cost && passes_filter() ? cost : std::nullopt;
  }
  /// The two halves of `finished_cost`, for a search that has cheaper tests to make between them.
  std::optional<Score> unfiltered_cost() const;
  bool passes_filter() const;
  /// Two tests by the filter's hereditary constraints: of a literal under the head, and of the whole partial
  /// rule. What fails one fails it in every extension. `admits` makes the first.
  bool filter_admits(const Refinement& refinement) const;
  bool may_pass_filter() const;

  const Grammar& grammar() const { return grammar_; }
  const Head& head() const { return *head_; }
  std::span<const Placed> body() const { return body_; }
  std::span<const Refinement* const> refinements() const { return refinements_; }
  std::span<const task::TypeId> variables() const { return {types_.data(), variable_count_}; }
  const Tally& tally() const { return tallies_.back(); }
  /// The variables that need a body literal to give them a value, and stand in none that could.
  VariableSet unbound() const;
  /// Of a choice rule: the variables that are in no body literal.
  VariableSet local() const;
  /// The variables that cannot fill an input slot yet, in whatever order the body is written.
  VariableSet unfed() const { return has_inputs_ ? feed().unfed : 0; }
  bool holds_invented() const { return invented_uses_ != 0; }
  Placed place(const Refinement& refinement) const;
  Rule rule() const;

  // Inspire's cost, term by term: what the head and each refinement add for good, and what is lifted later.
  void itemize_head(const Charge& charge) const;
  void itemize_refinement(const Refinement& refinement, const Charge& charge) const;
  void itemize_loose(const Charge& charge) const;

 private:
  struct Usage {
    std::uint16_t positions = 0;  ///< in the head and the body
    std::uint16_t literals = 0;
  };
  struct Invented {
    std::uint32_t atom = 0;
    int uses = 0;  ///< in the head and the body
  };
  struct Feeding {
    VariableSet unfed = 0;
    bool is_waiting = false;  ///< Some literal lacks an input.
  };
  /// The start of another order of the body, whose keys tie with the partial rule's own. See canonical.cpp.
  struct Ordering {
    Numbering numbering;
    /// The elements of a choice head stand first, so the index of one is that of its literal.
    std::array<std::uint8_t, task::most_elements> elements{};
    std::uint16_t length = 0;
    std::uint16_t last = 0;    ///< the literal that it ends with
    std::uint32_t before = 0;  ///< the ordering without that literal
  };

  template <class Sink>
  void charge_variable(task::TypeId type, std::span<const task::TypeId> also, Sink&& sink) const;
  template <class Sink>
  void charge_head(Sink&& sink) const;
  template <class Sink>
  void charge_refinement(const Refinement& refinement, Sink&& sink) const;
  Tally head_tally() const;
  Tally inspire_tally(Score floor, VariableSet only_head, VariableSet only_once, int variables) const;
  void count(const Placed& literal, int change);
  bool has_room_for(const Refinement& refinement) const;
  task::Part part_of(const Placed& literal) const { return grammar_.body_mode(literal.form).part; }
  bool has_place_for(const Refinement& refinement, task::Part part) const;
  bool repeats_an_atom(const Refinement& refinement) const;
  VariableSet unbound_by_body(VariableSet unbound) const;
  VariableSet unbound_by_conditions() const;
  VariableSet bound_by(const Placed& literal, VariableSet unbound) const;
  /// The least that any further literals add to the cost, once there are so many.
  Score least_addition(std::size_t literals) const {
    return literals < elements_wanted_ ? 0 : cheapest_literal_;
  }
  Feeding feed() const;
  bool orderings_allow(std::size_t literal) const;
  bool continues_no_smaller(std::uint32_t ordering, std::size_t literal, std::size_t literals) const;
  bool holds(std::uint32_t ordering, std::size_t literal) const;

  const Grammar& grammar_;
  const task::Bias& bias_;
  const task::Scorer* scorer_;
  mutable std::optional<FilterCache> filter_;
  bool has_inputs_ = false;
  bool has_propositions_ = false;
  bool has_numeric_types_ = false;
  bool has_parts_ = false;  ///< Some mode is not for a plain body.
  bool has_conditions_ = false;
  Score cheapest_literal_ = 0;

  const Head* head_ = nullptr;
  int room_ = 0;
  std::size_t elements_wanted_ = 0;
  std::vector<Placed> body_;
  std::vector<const Refinement*> refinements_;
  std::vector<Tally> tallies_;
  std::array<task::TypeId, task::most_variables> types_{};
  std::size_t variable_count_ = 0;
  std::array<Usage, task::most_variables> usage_{};
  VariableSet outputs_ = 0;               ///< of the head, in output slots alone
  VariableSet optional_ = 0;              ///< of the head, in optional slots
  VariableSet only_head_ = 0;             ///< in no body literal
  VariableSet only_once_ = 0;             ///< in one body literal, and not in the head
  std::vector<std::array<int, 2>> uses_;  ///< by counter and sign
  std::vector<Invented> invented_;        ///< by index
  int invented_uses_ = 0;
  mutable std::vector<Ordering> orderings_;
  /// For each prefix of the body that is known to be canonical, how many of the orderings are its own.
  mutable std::vector<std::uint32_t> ordering_counts_;
};

Rule rule_of(const Grammar& grammar, const Head& head, std::span<const Placed> body,
             std::span<const task::TypeId> variables);

}  // namespace surmise::space
