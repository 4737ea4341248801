// No mode of a task for Prolog has a nested argument, so an argument is a variable or a ground term.
#include "space/prolog_rule.hpp"

#include "prolog/goals.hpp"
#include "syntax/terms.hpp"
#include "task/prolog_background.hpp"

namespace surmise::space {
namespace {

syntax::Literal literal_from(syntax::Symbols& symbols, const prolog::Sentence& clause,
                             prolog::TermView goal) {
  const bool is_negated = prolog::is_negation(goal);
  if (is_negated) goal = goal.argument(0);
  if (!goal.is_callable()) throw base::InputError(clause.location, "each literal of a rule must be an atom");
  std::vector<syntax::Term> arguments;
  for (std::uint32_t i = 0; i < goal.functor().arity; ++i) {
    const prolog::TermView argument = goal.argument(i);
    if (argument.is_symbol()) {
      arguments.push_back(syntax::symbol_term(argument.symbol()));
    } else if (argument.is_variable()) {
      const std::string& name = clause.variable_names[argument.variable()];
      arguments.push_back(syntax::variable_term(
          symbols.name(name == "_" ? name + std::to_string(argument.variable()) : name)));
    } else {
      throw base::InputError(clause.location, "each argument of a learned rule is a variable or a constant");
    }
  }
  return {is_negated ? syntax::Sign::negative : syntax::Sign::positive,
          syntax::function_term(symbols, goal.functor().name, std::move(arguments)), clause.location};
}

}  // namespace

syntax::Program read_prolog_rules(const task::Task& task, std::string text, const base::Budget& budget) {
  syntax::Symbols& symbols = *task.symbols;
  prolog::Operators operators = task.prolog ? task.prolog->program.operators : prolog::Operators(symbols);
  operators.declare(900, "fy", symbols.name("not"));
  const base::SourceId source = task.sources->add("<rule>", std::move(text));
  prolog::Reader reader(symbols, operators, task.sources->text(source), source, budget);
  syntax::Program program;
  while (const std::optional<prolog::Sentence> clause = reader.next()) {
    const prolog::TermView whole = clause->term.view(symbols);
    const bool has_body = whole.is(":-", 2);
    syntax::Rule& rule = program.rules.emplace_back(
        syntax::Rule{literal_from(symbols, *clause, has_body ? whole.argument(0) : whole)});
    if (!has_body) continue;
    for (const prolog::TermView goal : prolog::operands(whole.argument(1), ","))
      rule.body.emplace_back(literal_from(symbols, *clause, goal));
  }
  return program;
}

}  // namespace surmise::space
