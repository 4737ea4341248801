// A verdict is stored under the rule's literals, with the variables numbered as they first occur.
#include "space/filter_cache.hpp"

#include <algorithm>
#include <numeric>

#include "space/partial_rule.hpp"
#include "task/pattern.hpp"

namespace surmise::space {

bool FilterCache::passes(task::Filter::Stage stage, const Head& head, std::span<const Placed> body) {
  if (!filter_.has(stage)) return true;
  constexpr Variable unnamed = 0xFF;
  std::array<Variable, fresh + task::most_slots> names{};
  names.fill(unnamed);
  std::size_t variables = head.variables.size();
  std::iota(names.begin(), names.begin() + static_cast<std::ptrdiff_t>(variables), 0);
  key_.assign({static_cast<std::uint32_t>(stage), head.form});
  key_.insert(key_.end(), head.arguments.begin(),
              head.arguments.begin() + std::ssize(grammar_.head_forms()[head.form].types));
  for (const Placed& literal : body) {
    key_.push_back(literal.form * 2 + (literal.negated ? 1 : 0));
    for (const Variable argument : std::span(literal.arguments).first(literal.arity)) {
      if (names[argument] == unnamed) names[argument] = static_cast<Variable>(variables++);
      key_.push_back(names[argument]);
    }
  }
  if (const auto known = verdicts_.find(key_); known != verdicts_.end()) return known->second;

  constexpr std::size_t most_verdicts = 200'000;
  if (verdicts_.size() == most_verdicts) verdicts_.clear();
  const bool verdict = judge(stage, head, body, names, variables);
  verdicts_.emplace(key_, verdict);
  return verdict;
}

syntax::Symbol FilterCache::term_of(const task::Mode& mode, const Form& form, const Arguments& arguments,
                                    std::span<const std::int32_t> numbers) const {
  syntax::Symbols& symbols = *grammar_.task().symbols;
  const task::Notation& notation = filter_.notation();
  std::vector<syntax::Symbol> slots;
  auto constant = form.constants.begin();
  const auto* variable = arguments.begin();
  for (const task::Slot& slot : mode.slots) {
    if (slot.kind != task::SlotKind::constant) {
      const std::int32_t number = numbers[*variable++];
      slots.push_back(notation.variable ? notation.variable(number) : symbols.number(number));
      continue;
    }
    const syntax::Symbol value = grammar_.bias().type(slot.type).constants[*constant++];
    slots.push_back(
        notation.variable ? value : symbols.function(symbols.name(task::Filter::constant_name), {&value, 1}));
  }
  return notation.literal ? notation.literal(mode, slots) : task::substitute(symbols, mode.pattern, slots);
}

/// `numbers` has the number that the filter sees for each variable.
syntax::Program FilterCache::facts_of(const Head& head, std::span<const Placed> body,
                                      std::span<const std::int32_t> numbers) const {
  using task::Filter;
  syntax::Symbols& symbols = *grammar_.task().symbols;
  syntax::Program rule;
  const auto add = [&](std::string_view role, std::initializer_list<syntax::Symbol> arguments) {
    rule.facts.push_back(symbols.function(symbols.name(role), {arguments.begin(), arguments.size()}));
  };
  const task::Mode& top = grammar_.head_mode(head.form);
  if (top.kind == task::ModeKind::atom)
    add(Filter::head_name, {term_of(top, grammar_.head_forms()[head.form], head.arguments, numbers)});
  if (top.kind == task::ModeKind::choice)
    add(Filter::bounds_name, {symbols.number(top.choice.lower), symbols.number(top.choice.upper)});
  if (top.kind == task::ModeKind::weak) add(Filter::weak_name, {});
  for (const Placed& literal : body) {
    const task::Mode& mode = grammar_.body_mode(literal.form);
    if (mode.part == task::Part::condition) continue;
    const std::string_view sign = literal.negated ? Filter::negated_name : Filter::body_name;
    add(mode.part == task::Part::element ? Filter::element_name : sign,
        {term_of(mode, grammar_.body_forms()[literal.form], literal.arguments, numbers)});
  }
  return rule;
}

bool FilterCache::judge(task::Filter::Stage stage, const Head& head, std::span<const Placed> body,
                        std::span<const Variable> names, std::size_t variables) const {
  // The variables of the atoms of a head keep their numbers.
  std::ptrdiff_t fixed =
      grammar_.head_mode(head.form).kind == task::ModeKind::atom ? std::ssize(head.variables) : 0;
  for (const Placed& literal : body) {
    if (grammar_.body_mode(literal.form).part != task::Part::element) continue;
    for (const Variable argument : std::span(literal.arguments).first(literal.arity))
      fixed = std::max<std::ptrdiff_t>(fixed, names[argument] + 1);
  }
  std::vector<std::int32_t> order(variables);
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::int32_t> numbers(names.size());
  do {
    grammar_.budget().check();
    for (std::size_t i = 0; i < names.size(); ++i) numbers[i] = names[i] < variables ? order[names[i]] : 0;
    if (filter_.passes(stage, facts_of(head, body, numbers), grammar_.budget())) return true;
  } while (stage == task::Filter::Stage::whole && filter_.sees_numbers() &&
           std::next_permutation(order.begin() + fixed, order.end()));
  return false;
}

}  // namespace surmise::space
