// The commands that say why: explain, and rules --explain.
#include "cli/commands.hpp"

namespace surmise::cli {

ExitCode explain_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const Input hypothesis = invocation.hypothesis();
  const std::vector<Reason> reasons =
      invocation.read_task(hypothesis).explain(hypothesis, arguments.question, invocation.job);
  invocation.output.write(arguments.json ? present::to_json(reasons) + '\n'
                                         : printable(present::to_text(reasons)));
  return ExitCode::success;
}

ExitCode explain_rule_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const RuleExplanation explanation =
      invocation.read_task().explain_rule(arguments.rule.value_or(""), invocation.job);
  invocation.output.write(arguments.json ? present::to_json(explanation) + '\n'
                                         : printable(present::to_text(explanation)));
  return ExitCode::success;
}

}  // namespace surmise::cli
