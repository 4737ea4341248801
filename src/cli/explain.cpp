// The commands that say why: explain, and rules --explain.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/json.hpp"

namespace surmise::cli {
namespace {

/// `first` stands before the reason's own line, and `rest` before those below it.
void add_tree(const Reason& reason, const std::string& first, const std::string& rest, std::string& text) {
  text += first + reason.text;
  if (reason.line != 0) text += fmt::format("  % {}:{}", reason.file, reason.line);
  text += '\n';
  for (const Reason& inner : reason.because) {
    const bool is_last = &inner == &reason.because.back();
    add_tree(inner, rest + (is_last ? "`- " : "|- "), rest + (is_last ? "   " : "|  "), text);
  }
}

std::string explanation_text(const RuleExplanation& explanation) {
  if (!explanation.cost)
    return fmt::format("{}\n% not in the rule space: {}\n", explanation.rule, explanation.obstacle);
  std::string text = fmt::format("{} % cost {}\n", explanation.rule, *explanation.cost);
  std::size_t width = 0;
  for (const CostTerm& term : explanation.terms) width = std::max(width, term.name.size());
  for (const CostTerm& term : explanation.terms) {
    text += fmt::format("%   {:<{}}  {} x {} = {}\n", term.name, width, term.times, term.each,
                        term.times * term.each);
  }
  return text;
}

}  // namespace

ExitCode explain_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const Input hypothesis = invocation.hypothesis();
  const std::vector<Reason> reasons =
      invocation.read_task(hypothesis).explain(hypothesis, arguments.question, invocation.job);
  std::string text;
  for (const Reason& reason : reasons) add_tree(reason, text.empty() ? "" : "\n", "", text);
  invocation.output.write(arguments.json ? to_json(reasons) + '\n' : printable(text));
  return ExitCode::success;
}

ExitCode explain_rule_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const RuleExplanation explanation =
      invocation.read_task().explain_rule(arguments.rule.value_or(""), invocation.job);
  invocation.output.write(arguments.json ? to_json(explanation) + '\n'
                                         : printable(explanation_text(explanation)));
  return ExitCode::success;
}

}  // namespace surmise::cli
