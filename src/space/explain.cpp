// Reads a rule back into the modes that can spell it, and replays it on a Draft, so that the limits and
// the costs are the very ones that the search applies.
#include "space/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "ground/constants.hpp"
#include "space/partial_rule.hpp"
#include "space/prolog_rule.hpp"
#include "space/recognize.hpp"
#include "syntax/parse.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"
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

  std::string shape_obstacle() const {
    if (const int counted = task::counted_variables(bias_, rule_.variables); counted > bias_.max_variables) {
      return fmt::format("it has {} variables, and {} is {}", counted, is_inspire() ? "maxvars" : "the limit",
                         bias_.max_variables);
    }
    if (!has_room(bias_, {}, rule_.variables)) return "it has two numeric variables of one type";
    if (!binds_numeric_variables()) return "it is unsafe: a numeric variable stands in no positive atom";
    if (std::cmp_greater(rule_.body.size(), bias_.max_body)) {
      return fmt::format("it has {} body literals, and {} is {}", rule_.body.size(),
                         is_inspire() ? "maxliterals" : "the limit (--max-body)", bias_.max_body);
    }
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
    Refinement refinement{.form = index, .negated = literal.negated};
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
    if (refinements_.back().brings != 0 && !bias_.single_variable_types.empty()) {
      return text(literal) + " brings a second variable of a type that may have only one";
    }
    return text(literal) + " repeats an atom of the body" +
           (mode.invented != 0 ? ", or gives its invented predicate other types" : "");
  }

  std::string finish_obstacle() const {
    if (rule_.body.empty()) {
      if (bias_.min_body > 0) return "it needs a body literal other than the guards of its types";
    }
    if (partial_.unbound() != 0) return "it is unsafe: a variable stands in no positive body literal";
    for (const task::TypeId type : bias_.single_variable_types) {
      if (std::ranges::count(rule_.variables, type) != 1) {
        return "it needs exactly one variable of type " + bias_.types[static_cast<std::size_t>(type)].name;
      }
    }
    if (!partial_.passes_filter()) return "a constraint of the bias forbids it";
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
    if (head_mode().kind != task::ModeKind::constraint) {
      terms.push_back({to_string(task_, head_mode(), rule_.head), 1, head_mode().cost});
    }
    for (const Literal& literal : rule_.body) {
      const Mode& mode = bias_.bodies[literal.mode];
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

void apply_constants(const ground::Constants& constants, syntax::Term& term) {
  if (term.kind == syntax::TermKind::symbol) term.symbol = constants.substitute(term.symbol, term.location);
  for (syntax::Term& argument : term.arguments) apply_constants(constants, argument);
}

/// Modes hold the values of constants, where a written rule may hold their names. No mode spells more than a
/// plain literal, so `literal` is null for any other part of a rule.
void apply_constants(const ground::Constants& constants, syntax::Literal* literal) {
  if (literal == nullptr) return;
  if (auto* comparison = std::get_if<syntax::Comparison>(&literal->atom)) {
    apply_constants(constants, comparison->left);
    apply_constants(constants, comparison->right);
  } else if (auto* atom = std::get_if<syntax::Term>(&literal->atom)) {
    if (atom->kind == syntax::TermKind::symbol)
      atom->symbol = constants.substitute_in_atom(atom->symbol, atom->location);
    for (syntax::Term& argument : atom->arguments) apply_constants(constants, argument);
  }
}

}  // namespace

RuleExplanation explain_rule(const task::Task& task, const std::string& text, const base::Runtime& runtime) {
  syntax::Symbols& symbols = *task.symbols;
  const std::size_t last = text.find_last_not_of(" \t\r\n");
  const bool has_full_stop = last != std::string::npos && text[last] == '.';
  std::string whole = has_full_stop || text.find('%') != std::string::npos ? text : text + '.';
  syntax::Program program =
      task.bias.for_prolog
          ? read_prolog_rules(task, std::move(whole), runtime.budget)
          : syntax::parse_text({symbols, *task.sources, runtime.budget}, "<rule>", std::move(whole));
  if (program.facts.size() + program.rules.size() != 1)
    throw base::InputError({}, "expected exactly one rule");
  const std::string printed = syntax::to_string(symbols, program);
  for (const task::ListedRule& listed : task.bias.listed) {
    if (syntax::to_string(symbols, listed.program) == printed) {
      return {listed.text, listed.cost, {{"the listed rule", 1, listed.cost}}, ""};
    }
  }
  if (program.rules.empty())
    program.rules.push_back({syntax::atom_literal(syntax::symbol_term(program.facts[0]))});
  const ground::Constants constants(symbols, nullptr, std::array{&task.background}, runtime);
  apply_constants(constants, std::get_if<syntax::Literal>(&program.rules[0].head));
  for (syntax::BodyItem& item : program.rules[0].body)
    apply_constants(constants, std::get_if<syntax::Literal>(&item));

  std::optional<task::Scorer> scorer;
  if (task.bias.cost_model == CostModel::program) scorer.emplace(task, runtime);
  // Where the limit on variables rises as needed, a rule is judged by the highest.
  std::optional<task::Task> widest;
  if (task.bias.raise_variables_to > task.bias.max_variables) {
    widest = task::Task{.sources = task.sources, .symbols = task.symbols, .bias = task.bias};
    widest->bias.max_variables = task.bias.raise_variables_to.value_or(0);
  }
  std::optional<RuleExplanation> best;
  const std::string obstacle =
      for_each_spelling(task, program.rules[0], runtime.budget, [&](const Rule& rule) {
        RuleExplanation found =
            Replay(widest ? *widest : task, rule, scorer ? &*scorer : nullptr, runtime.budget).run();
        if (!best || (found.cost && (!best->cost || *found.cost < *best->cost))) best = std::move(found);
      });
  return best.value_or(
      RuleExplanation{.rule = syntax::to_string(symbols, program.rules[0]), .obstacle = obstacle});
}

}  // namespace surmise::space
