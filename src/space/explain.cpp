// Reads a rule back into the modes that can spell it, and replays it on a Draft, so that the limits and
// the costs are the very ones that the search applies.
#include "space/explain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "space/partial_rule.hpp"
#include "space/recognize.hpp"
#include "space/written_rule.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"
#include "task/options.hpp"
#include "task/scoring.hpp"

namespace surmise::space {
namespace {

using task::CostModel;
using task::Mode;

Form form_of(const Mode& mode, const Literal& literal) {
  std::vector<std::uint32_t> constants;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    if (mode.slots[i].kind == task::SlotKind::constant) constants.push_back(literal.arguments[i]);
  }
  return make_form(mode, literal.mode, std::move(constants));
}

std::vector<Variable> variables_of(const Mode& mode, const Literal& literal) {
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    if (mode.slots[i].kind != task::SlotKind::constant) {
      variables.push_back(static_cast<Variable>(literal.arguments[i]));
    }
  }
  return variables;
}

Grammar grammar_of(const task::Task& task, const Rule& rule, const base::Budget& budget) {
  std::vector<Form> bodies;
  bodies.reserve(rule.body.size());
  for (const Literal& literal : rule.body) bodies.push_back(form_of(task.bias.bodies[literal.mode], literal));
  return {task, {form_of(task.bias.heads[rule.head.mode], rule.head)}, std::move(bodies), budget};
}

class Replay {
 public:
  Replay(const task::Task& task, const Rule& rule, const task::Scorer* scorer, const base::Budget& budget)
      : task_(task), rule_(rule), grammar_(grammar_of(task, rule, budget)), partial_(grammar_, scorer) {}

  RuleExplanation run() {
    RuleExplanation explanation{.rule = to_string(task_, rule_), .obstacle = shape_obstacle()};
    if (explanation.obstacle.empty()) explanation.obstacle = build();
    if (!explanation.obstacle.empty()) return explanation;
    explanation.cost = partial_.finished_cost();
    if (!explanation.cost) {
      explanation.obstacle = finish_obstacle();
    } else if (bias_.cost_model == CostModel::program) {
      explanation.terms = {{"the penalties of the #bias", 1, *explanation.cost}};
    } else {
      explanation.terms = bias_.cost_model == CostModel::inspire ? inspire_terms() : literal_terms();
    }
    return explanation;
  }

 private:
  bool is_inspire() const { return bias_.cost_model == CostModel::inspire; }
  const Mode& head_mode() const { return bias_.heads[rule_.head.mode]; }
  std::string text(const Literal& literal) const {
    return to_string(task_, bias_.bodies[literal.mode], literal);
  }

  static bool repeats_variable(const Mode& mode, const Literal& literal) {
    std::vector<Variable> variables = variables_of(mode, literal);
    std::ranges::sort(variables);
    return mode.distinct && std::ranges::adjacent_find(variables) != variables.end();
  }

  bool is_linked() const {
    const auto set_of = [](const Mode& mode, const Literal& literal) {
      VariableSet set = 0;
      for (const Variable variable : variables_of(mode, literal)) set |= VariableSet{1} << variable;
      return set;
    };
    VariableSet linked = set_of(head_mode(), rule_.head);
    for (std::size_t round = 0; round < rule_.variables.size(); ++round) {
      for (const Literal& literal : rule_.body) {
        const VariableSet own = set_of(bias_.bodies[literal.mode], literal);
        if ((own & linked) != 0 && !literal.negated) linked |= own;
      }
    }
    return linked == (VariableSet{1} << rule_.variables.size()) - 1;
  }

  bool binds_numeric_variables() const {
    std::vector<task::TypeId> unbound = rule_.variables;
    for (const Literal& literal : rule_.body) {
      const Mode& mode = bias_.bodies[literal.mode];
      if (literal.negated || mode.kind != task::ModeKind::atom) continue;
      for (const task::Slot& slot : mode.slots) std::erase(unbound, slot.type);
    }
    return task::counted_variables(bias_, unbound) == std::ssize(unbound);
  }

  std::string length_obstacle() const {
    const auto count = [&](task::Part part) {
      return std::ranges::count(rule_.body, part,
                                [&](const Literal& literal) { return bias_.bodies[literal.mode].part; });
    };
    const auto body = count(task::Part::body) + count(task::Part::weak_body);
    const int limit = task::body_limit(bias_, head_mode());
    const bool is_weak = head_mode().kind == task::ModeKind::weak && bias_.max_weak_body;
    const char* name = is_inspire() ? "maxliterals"
                       : is_weak    ? "the limit (--max-wc-length)"
                                    : "the limit (--max-body)";
    if (body > limit) return fmt::format("it has {} body literals, and {} is {}", body, name, limit);
    const auto conditions = count(task::Part::condition);
    if (conditions > limit) return fmt::format("it has {} conditions, and {} is {}", conditions, name, limit);
    const Score length = task::head_length(head_mode()) + body + conditions;
    if (length <= bias_.max_length) return "";
    return fmt::format("its length is {}, and the limit (--max-rule-length) is {}", length, bias_.max_length);
  }

  std::string shape_obstacle() const {
    if (const int counted = task::counted_variables(bias_, rule_.variables); counted > bias_.max_variables) {
      return fmt::format("it has {} variables, and {} is {}", counted, is_inspire() ? "maxvars" : "the limit",
                         bias_.max_variables);
    }
    if (!has_room(bias_, {}, rule_.variables)) return "it has two numeric variables of one type";
    if (!binds_numeric_variables()) return "it is unsafe: a numeric variable stands in no positive atom";
    if (std::string obstacle = length_obstacle(); !obstacle.empty()) return obstacle;
    if (repeats_variable(head_mode(), rule_.head)) return "the head may not have a variable twice";
    for (const Literal& literal : rule_.body) {
      if (repeats_variable(bias_.bodies[literal.mode], literal)) {
        return text(literal) + " may not have a variable twice";
      }
    }
    return bias_.linked && !is_linked() ? "a variable is not linked to the head through the body" : "";
  }

  Refinement step_of(std::uint32_t index) const {
    const Literal& literal = rule_.body[index];
    Refinement refinement{.form = index, .negated = literal.negated, .element = literal.element};
    const std::size_t known = partial_.variables().size();
    for (const Variable variable : variables_of(bias_.bodies[literal.mode], literal)) {
      refinement.arguments[refinement.arity++] =
          variable < known ? variable : static_cast<Variable>(variable - known + fresh);
    }
    grammar_.complete(refinement, head_.variables.size());
    return refinement;
  }

  /// Returns the obstacle, if the partial rule refuses a literal.
  std::string build() {
    const Charge charge = [&](int task::Settings::*term, Score times) { charges_.emplace_back(term, times); };
    const std::vector<Variable> arguments = variables_of(head_mode(), rule_.head);
    std::ranges::copy(arguments, head_.arguments.begin());
    head_.variables = rule_.variables;
    head_.variables.resize(arguments.empty() ? 0 : std::ranges::max(arguments) + 1);
    partial_.start(head_);
    partial_.itemize_head(charge);
    for (std::uint32_t i = 0; i < rule_.body.size(); ++i) {
      const Refinement& refinement = refinements_.emplace_back(step_of(i));
      if (!partial_.admits(refinement)) return step_obstacle(i);
      partial_.itemize_refinement(refinement, charge);
      partial_.push(refinement, partial_.tally_with(refinement));
    }
    partial_.itemize_loose(charge);
    return "";
  }

  std::string step_obstacle(std::size_t index) const {
    const Literal& literal = rule_.body[index];
    const Mode& mode = bias_.bodies[literal.mode];
    int uses = 0;
    int uses_with_sign = 0;
    for (std::size_t i = 0; i <= index; ++i) {
      if (grammar_.body_forms()[i].counter != grammar_.body_forms()[index].counter) continue;
      ++uses;
      uses_with_sign += rule_.body[i].negated == literal.negated ? 1 : 0;
    }
    const int most = literal.negated ? mode.max_negative : mode.max_positive;
    if (uses_with_sign > most && is_inspire()) {
      return fmt::format("{} is use {} of its predicate with that sign, and {} is {}", text(literal),
                         uses_with_sign, literal.negated ? "maxusenpred" : "maxuseppred", most);
    }
    if (most == 0) return fmt::format("the mode of {} does not allow that sign", text(literal));
    if (uses_with_sign > most || uses > mode.recall) {
      return fmt::format("{} is one use too many of its mode, whose recall is {}", text(literal),
                         std::min(most, mode.recall));
    }
    if (!partial_.filter_admits(refinements_.back()))
      return "a constraint of the bias forbids " + text(literal);
    if (mode.invented != 0 && !bias_.recursive_invention && mode.invented <= head_mode().invented)
      return "without recursion, an invented predicate may use only those that come after it";
    if (mode.part == task::Part::element) {
      return refinements_.back().brings != 0
                 ? "#disallow_multiple_head_variables allows one variable in a choice"
                 : text(literal) + " stands twice in the choice";
    }
    if (refinements_.back().brings != 0 && !bias_.single_variable_types.empty()) {
      return text(literal) + " brings a second variable of a type that may have only one";
    }
    return text(literal) +
           (bias_.head_in_own_body ? " repeats an atom of the body" : " repeats an atom of the rule") +
           (mode.invented != 0 ? ", or gives its invented predicate other types" : "");
  }

  std::string finish_obstacle() const {
    if (rule_.body.empty()) {
      if (bias_.min_body > 0) return "it needs a body literal other than the guards of its types";
      if (head_mode().kind != task::ModeKind::atom) return "it needs a body literal";
    }
    if (head_mode().choice.upper > head_mode().choice.elements && partial_.local() == 0)
      return "its upper bound is above the number of its atoms, and it has no local variable";
    if (partial_.unbound() != 0) return "it is unsafe: a variable stands in no positive body literal";
    for (const task::TypeId type : bias_.single_variable_types) {
      if (std::ranges::count(rule_.variables, type) != 1) {
        return "it needs exactly one variable of type " + bias_.types[static_cast<std::size_t>(type)].name;
      }
    }
    if (!partial_.passes_filter())
      return bias_.safe_without_guards ? "a constraint of the bias, or --force-safety, forbids it"
                                       : "a constraint of the bias forbids it";
    if (bias_.cost_model == CostModel::program) return "the #bias forbids it";
    if (partial_.tally().cost >= bias_.rule_cost_limit) {
      return fmt::format("it costs {}, and a rule must cost less than {}", partial_.tally().cost,
                         bias_.rule_cost_limit);
    }
    return "an input variable is bound by neither the head nor another literal";
  }

  std::vector<CostTerm> inspire_terms() const {
    std::vector<CostTerm> terms;
    for (const task::Option& option : task::options()) {
      const auto* field = std::get_if<int task::Settings::*>(&option.field);
      if (field == nullptr) continue;
      CostTerm term{std::string(option.name), 0, bias_.settings.**field};
      for (const auto& [charged, times] : charges_) term.times += charged == *field ? times : 0;
      if (term.times != 0) terms.push_back(std::move(term));
    }
    return terms;
  }

  std::vector<CostTerm> literal_terms() const {
    std::vector<CostTerm> terms;
    const Mode& head = head_mode();
    if (head.kind == task::ModeKind::atom) {
      terms.push_back({to_string(task_, head, rule_.head), 1, head.cost});
    } else if (head.kind == task::ModeKind::choice) {
      terms.push_back({"each atom of the choice", head.choice.elements, head.cost / head.choice.elements});
    } else if (head.cost != 0) {
      terms.push_back({"the rule itself", 1, head.cost});
    }
    for (const Literal& literal : rule_.body) {
      const Mode& mode = bias_.bodies[literal.mode];
      if (mode.part == task::Part::element) continue;
      terms.push_back({text(literal), 1, literal.negated ? mode.negative_cost : mode.cost});
    }
    return terms;
  }

  const task::Task& task_;
  const task::Bias& bias_ = task_.bias;
  const Rule& rule_;
  Grammar grammar_;
  Head head_;
  std::deque<Refinement> refinements_;  ///< the partial rule points at them
  PartialRule partial_;
  std::vector<std::pair<int task::Settings::*, Score>> charges_;
};

}  // namespace

RuleExplanation explain_rule(const task::Task& task, const std::string& text, const base::Runtime& runtime) {
  syntax::Symbols& symbols = *task.symbols;
  const syntax::Program program = parse_rule(task, text, runtime.budget);
  const std::string printed = syntax::to_string(symbols, program);
  for (const task::ListedRule& listed : task.bias.listed) {
    if (syntax::to_string(symbols, listed.program) == printed) {
      return {listed.text, listed.cost, {{"the listed rule", 1, listed.cost}}, ""};
    }
  }
  const syntax::Rule written = as_modes_have_it(task, program, runtime);

  std::optional<task::Scorer> scorer;
  if (task.bias.cost_model == CostModel::program) scorer.emplace(task, runtime);
  // Where the limit on variables rises as needed, a rule is judged by the highest.
  std::optional<task::Task> widest;
  if (task.bias.raise_variables_to > task.bias.max_variables) {
    widest = task::Task{.sources = task.sources, .symbols = task.symbols, .bias = task.bias};
    widest->bias.max_variables = task.bias.raise_variables_to.value_or(0);
  }
  std::optional<RuleExplanation> best;
  const std::string obstacle = for_each_spelling(task, written, runtime.budget, [&](const Rule& rule) {
    RuleExplanation found =
        Replay(widest ? *widest : task, rule, scorer ? &*scorer : nullptr, runtime.budget).run();
    if (!best || (found.cost && (!best->cost || *found.cost < *best->cost))) best = std::move(found);
  });
  return best.value_or(RuleExplanation{.rule = syntax::to_string(symbols, written), .obstacle = obstacle});
}

}  // namespace surmise::space
