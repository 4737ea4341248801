// An instance of `L { A1 : C1; ... } U :- B` becomes a choice of the source of each `Ai`, and two constraints
// on the number of distinct atoms that hold together with a condition of theirs.
#include "learn/conflict/whole_rule.hpp"

#include <algorithm>

#include "base/growth.hpp"
#include "learn/conflict/priceable.hpp"

namespace surmise::learn::conflict {

WholeRule whole_rule_of(const task::Task& task, const Catalog& catalog, const space::Rule& rule) {
  const RuleQuery query = query_of(task, catalog, rule);
  WholeRule whole{&task.bias.heads[rule.head.mode], query.head.arguments[0]};
  Subgoals body;
  std::vector<Subgoals> conditions(whole.head->choice.elements);
  for (std::size_t i = 0; i < query.body.size(); ++i) {
    const task::Part part =
        i < rule.body.size() ? task.bias.bodies[rule.body[i].mode].part : task::Part::body;
    if (part == task::Part::element) {
      whole.elements.push_back({query.body[i], task.bias.bodies[rule.body[i].mode].pattern, {}});
    } else {
      (part == task::Part::condition ? conditions[rule.body[i].element] : body).push_back(query.body[i]);
    }
  }
  whole.body = make_plan(*task.symbols, std::move(body), 0);
  for (const Plan::Step& step : whole.body.steps) whole.bound |= step.binds;
  for (std::size_t i = 0; i < whole.elements.size(); ++i)
    whole.elements[i].condition = make_plan(*task.symbols, std::move(conditions[i]), whole.bound);
  return whole;
}

ground::Weight weight_of(const syntax::Symbols& symbols, const WholeRule& rule, const Substitution& binding) {
  const ground::Weight factor = rule.head->weak.weight;
  if (rule.head->slots.empty()) return factor;
  const syntax::Symbol value = binding[rule.weight];
  // The product wraps, as it does in the grounder.
  return symbols.kind(value) == syntax::SymbolKind::number
             ? static_cast<std::int32_t>(factor * symbols.number_of(value))
             : 0;
}

bool is_bounded(const task::Bias& bias, const task::Mode& head) {
  return head.choice.lower > 0 || head.choice.upper < head.choice.elements ||
         bias.has_literals(task::Part::condition);
}

void WholeJoin::enter(const AtomTables& tables, const Bracket& bracket) {
  tables_ = &tables;
  bracket_ = &bracket;
  body_.enter(tables, bracket);
  condition_.enter(tables, bracket);
}

/// Precondition: the body and each condition bind the variables of its element.
void WholeJoin::list_options(const WholeRule& rule) {
  options_.clear();
  for (const WholeRule::Element& element : rule.elements) {
    const AtomTable& table = *tables_->bodies[element.atom.table];
    Substitution& binding = condition_.binding() = body_.binding();
    condition_.find(element.condition, Truth::open, [&](std::span<const Literal> literals, Truth truth) {
      const std::span<const std::uint32_t> rows = table.rows_like(element.atom.query(binding, 0));
      const auto row = std::ranges::find_if(
          rows, [&](std::uint32_t one) { return element.atom.unify(table.row(one), 0, binding); });
      if (row == rows.end()) throw Unpriceable();
      const Atom atom = table.atom(*row);
      const bool is_fact = atom == AtomTable::fact;
      // Only facts need their symbols to be told apart.
      const syntax::Symbol symbol =
          is_fact ? task::substitute(*task_.symbols, element.pattern, table.row(*row)) : syntax::Symbol::none;
      options_.push_back({symbol,
                          atom,
                          is_fact ? Truth::founded : bracket_->of(atom),
                          truth,
                          {literals.begin(), literals.end()}});
      return false;
    });
  }
  std::ranges::stable_sort(options_, {},
                           [](const Option& option) { return std::pair(option.atom, option.symbol); });
}

template <class Visit>
void WholeJoin::for_each_atom(const Visit& visit) const {
  for (auto first = options_.begin(); first != options_.end();) {
    const auto last = std::find_if(first, options_.end(), [&](const Option& option) {
      return option.atom != first->atom || option.symbol != first->symbol;
    });
    visit(std::span(&*first, last - first));
    first = last;
  }
}

bool WholeJoin::may_help(const WholeRule& rule, const Outlook& outlook) {
  const bool is_weak = rule.head->kind == task::ModeKind::weak;
  const bool may_rule_out = !is_weak && outlook.gains_by_losses && is_bounded(task_.bias, *rule.head);
  if (!outlook.bracket || !(is_weak ? outlook.is_ordered : outlook.positive || may_rule_out)) return false;
  enter(outlook.context->tables, *outlook.bracket);
  const auto is_unbound = [&](const WholeRule::Element& element) {
    return (element.atom.variables & ~rule.bound) != 0;
  };
  if (is_weak || may_rule_out || std::ssize(rule.elements) < rule.head->choice.elements ||
      std::ranges::any_of(rule.elements, is_unbound))
    return body_.exists(rule.body, Truth::open);
  return body_.find(rule.body, Truth::open, [&](std::span<const Literal> /*literals*/, Truth /*truth*/) {
    list_options(rule);
    return std::ranges::any_of(options_, [](const Option& option) {
      return option.truth == Truth::open || option.truth == Truth::holds;
    });
  });
}

bool WholeJoin::is_fatal(const WholeRule& rule, const Outlook& outlook) {
  if (!outlook.bracket || !outlook.positive || rule.head->kind != task::ModeKind::choice ||
      !is_bounded(task_.bias, *rule.head))
    return false;
  enter(outlook.context->tables, *outlook.bracket);
  return body_.find(rule.body, Truth::holds, [&](std::span<const Literal> /*literals*/, Truth /*truth*/) {
    list_options(rule);
    int least = 0;
    int most = 0;
    for_each_atom([&](std::span<const Option> ways) {
      const Truth truth =
          std::min(ways.front().truth, std::ranges::max(ways, {}, &Option::condition_truth).condition_truth);
      least += truth >= Truth::holds ? 1 : 0;
      most += truth >= Truth::open ? 1 : 0;
    });
    return most < rule.head->choice.lower || least > rule.head->choice.upper;
  });
}

void WholeJoin::add_rule(RuleKind kind, Atom head, std::span<const Literal> body,
                         std::span<const Literal> more, SwitchedProgram& program) {
  literals_.assign(body.begin(), body.end());
  literals_.insert(literals_.end(), more.begin(), more.end());
  base::make_room(program.rules, 1, budget_);
  base::make_room(program.bodies, literals_.size(), budget_);
  program.add_rule(kind, head, literals_);
}

void WholeJoin::add_choice(const task::ChoiceBounds& bounds, std::span<const Literal> body,
                           SwitchedProgram& program) {
  int certain = 0;
  std::vector<ground::WeightedLiteral> counted;
  for_each_atom([&](std::span<const Option> ways) {
    const Option& first = ways.front();
    if (first.truth == Truth::fails) return;
    if (std::ranges::any_of(ways, [](const Option& way) { return way.condition.empty(); })) {
      if (first.truth == Truth::founded) {
        ++certain;
      } else {
        counted.push_back({Literal(first.atom)});
      }
      return;
    }
    const Literal own(first.atom);
    counted.push_back({Literal(program.add_atom())});
    for (const Option& way : ways)
      add_rule(RuleKind::normal, counted.back().literal.atom(), way.condition,
               {&own, first.truth == Truth::founded ? 0U : 1U}, program);
  });
  const int lower = bounds.lower - certain;
  const int upper = bounds.upper - certain;
  if (lower > std::ssize(counted) || upper < 0) return add_rule(RuleKind::constraint, {}, body, {}, program);

  // Where every atom has to hold, choosing one is the same as deriving it.
  const bool is_forced = lower == std::ssize(counted);
  for (const Option& option : options_) {
    if (option.truth == Truth::fails || option.truth == Truth::founded) continue;
    const Atom source = tables_->sources[at(option.atom)];
    if (source == AtomTable::fact) throw Unpriceable();
    add_rule(is_forced ? RuleKind::normal : RuleKind::choice, source, body, option.condition, program);
  }
  const auto forbid_if = [&](bool reaches, int bound) {
    const Literal literal(program.add_atom(), !reaches);
    program.weight_rules.push_back({literal.atom(), bound, counted});
    add_rule(RuleKind::constraint, {}, body, {&literal, 1}, program);
  };
  const bool has_conditions =
      std::ranges::any_of(options_, [](const Option& option) { return !option.condition.empty(); });
  if (lower > 0 && (!is_forced || has_conditions)) forbid_if(false, lower);
  if (upper < std::ssize(counted)) forbid_if(true, upper + 1);
}

void WholeJoin::instantiate(const WholeRule& rule, const AtomTables& tables, const Bracket& bracket,
                            Literal is_on, SwitchedProgram& program) {
  enter(tables, bracket);
  std::vector<Literal> body;
  ground::Weight certain = 0;
  body_.find(rule.body, Truth::open, [&](std::span<const Literal> literals, Truth /*truth*/) {
    body.assign(literals.begin(), literals.end());
    body.push_back(is_on);
    if (rule.head->kind == task::ModeKind::choice) {
      list_options(rule);
      add_choice(rule.head->choice, body, program);
    } else if (const ground::Weight weight = weight_of(*task_.symbols, rule, body_.binding());
               literals.empty()) {
      certain += weight;
    } else if (weight != 0) {
      program.costs.push_back({Literal(program.add_atom()), weight, rule.head->weak.level});
      add_rule(RuleKind::normal, program.costs.back().literal.atom(), body, {}, program);
    }
    return false;
  });
  if (certain != 0) program.costs.push_back({is_on, certain, rule.head->weak.level});
}

}  // namespace surmise::learn::conflict
