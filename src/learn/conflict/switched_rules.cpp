// Draws rules from the enumerator and from the list, by rising cost, and adds their switches.
#include "learn/conflict/switched_rules.hpp"

#include <algorithm>
#include <string>

#include "base/growth.hpp"
#include "space/enumerate.hpp"
#include "syntax/parse.hpp"

namespace surmise::learn::conflict {
namespace {

syntax::Term term_of(syntax::Symbol symbol) {
  return {.kind = syntax::TermKind::symbol, .symbol = symbol};
}

syntax::Literal literal_of(syntax::Term atom) {
  return {.atom = std::move(atom)};
}

}  // namespace

SwitchedRules::SwitchedRules(const task::Task& task, bool with_modes, const base::Runtime& runtime)
    : task_(task),
      runtime_(runtime),
      switch_{task.symbols->name(std::string(task::auxiliary_prefix) + "use"), 1},
      least_from_modes_(with_modes && !task.bias.heads.empty() ? 0 : infinity) {
  for (const task::ListedRule& rule : task.bias.listed) waiting_.push_back(&rule);
  std::ranges::stable_sort(waiting_, {}, &task::ListedRule::cost);
  std::ranges::reverse(waiting_);
}

Score SwitchedRules::least_left_out() const {
  const Score least = std::min(least_from_modes_, waiting_.empty() ? infinity : waiting_.back()->cost);
  return unless_out_of_reach(task_.bias, least);
}

void SwitchedRules::raise_limit(std::size_t count, Score ceiling) {
  while (candidates_.size() < count) {
    const Score cost = least_left_out();
    if (cost >= ceiling) return;
    if (least_from_modes_ <= cost) admit_from_modes(cost + 1);
    for (; !waiting_.empty() && waiting_.back()->cost <= cost; waiting_.pop_back()) {
      admit({{waiting_.back()->text, waiting_.back()->cost}}, waiting_.back()->program);
    }
    limit_ = cost + 1;
  }
}

/// Changes nothing if it is interrupted.
void SwitchedRules::admit_from_modes(Score below) {
  std::vector<CandidateRule> found;
  std::string text;
  const std::optional<Score> rest =
      space::enumerate(task_, limit_, below, runtime_, [&](const space::CostedRule& costed) {
        found.push_back(candidate_of(task_, costed, runtime_.budget, candidates_.size() + found.size() + 1));
        text.append(found.back().rule.text).push_back('\n');
        return true;
      });

  const syntax::Reading reading{*task_.symbols, *task_.sources, runtime_.budget};
  syntax::Excerpt line{task_.sources->add("<rule space>", std::move(text))};
  std::vector<syntax::Program> programs(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    runtime_.budget.check();
    line.end = line.begin + static_cast<std::uint32_t>(found[i].rule.text.size());
    syntax::parse_program(reading, line, programs[i]);
    line.begin = line.end + 1;
  }
  for (std::size_t i = 0; i < found.size(); ++i) admit(std::move(found[i]), std::move(programs[i]));
  least_from_modes_ = rest.value_or(infinity);
}

void SwitchedRules::admit(CandidateRule candidate, syntax::Program program) {
  runtime_.budget.check();
  base::make_room(switched_.rules, program.facts.size() + program.rules.size() + 1, runtime_.budget);
  base::make_room(candidates_, 1, runtime_.budget);
  syntax::Symbols& symbols = *task_.symbols;
  const syntax::Symbol index = symbols.number(static_cast<std::int32_t>(candidates_.size()));
  const syntax::Literal is_on = literal_of(term_of(symbols.function(switch_.name, {&index, 1})));
  for (const syntax::Symbol fact : program.facts) program.rules.push_back({literal_of(term_of(fact))});
  for (syntax::Rule& rule : program.rules) {
    rule.body.emplace_back(is_on);
    switched_.rules.push_back(std::move(rule));
  }
  switched_.rules.push_back({syntax::SetAggregate{.elements = {{is_on}}}});
  candidates_.push_back(std::move(candidate));
}

}  // namespace surmise::learn::conflict
