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

bool FilterCache::judge(task::Filter::Stage stage, const Head& head, std::span<const Placed> body,
                        std::span<const Variable> names, std::size_t variables) const {
  syntax::Symbols& symbols = *grammar_.task().symbols;
  std::vector<std::int32_t> numbers(variables);
  std::iota(numbers.begin(), numbers.end(), 0);
  syntax::Program rule;
  const auto add = [&](std::string_view role, const task::Mode& mode, const Form& form,
                       const Arguments& arguments) {
    std::vector<syntax::Symbol> slots;
    auto constant = form.constants.begin();
    const auto* variable = arguments.begin();
    for (const task::Slot& slot : mode.slots) {
      if (slot.kind != task::SlotKind::constant) {
        slots.push_back(symbols.number(numbers[names[*variable++]]));
        continue;
      }
      const syntax::Symbol value =
          grammar_.bias().types[static_cast<std::size_t>(slot.type)].constants[*constant++];
      slots.push_back(symbols.function(symbols.name(task::Filter::constant_name), {&value, 1}));
    }
    const syntax::Symbol atom = task::substitute(symbols, mode.pattern, slots);
    rule.facts.push_back(symbols.function(symbols.name(role), {&atom, 1}));
  };
  do {
    grammar_.budget().check();
    rule.facts.clear();
    if (const task::Mode& mode = grammar_.head_mode(head.form); mode.kind != task::ModeKind::constraint)
      add(task::Filter::head_name, mode, grammar_.head_forms()[head.form], head.arguments);
    for (const Placed& literal : body) {
      add(literal.negated ? task::Filter::negated_name : task::Filter::body_name,
          grammar_.body_mode(literal.form), grammar_.body_forms()[literal.form], literal.arguments);
    }
    if (filter_.passes(stage, rule, grammar_.budget())) return true;
  } while (filter_.sees_numbers() &&
           std::next_permutation(numbers.begin() + std::ssize(head.variables), numbers.end()));
  return false;
}

}  // namespace surmise::space
