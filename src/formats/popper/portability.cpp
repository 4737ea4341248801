// Surmise sees every predicate of a module, lets a program define what is built in, and reads Datalog as ASP
// does. Prolog does none of these.
#include "formats/popper/portability.hpp"

#include <fmt/format.h>

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "formats/popper/tests.hpp"
#include "prolog/reserved.hpp"
#include "prolog/values.hpp"
#include "syntax/predicates.hpp"

namespace surmise::formats::popper {
namespace {

using CallGraph = std::map<syntax::Signature, std::set<syntax::Signature>>;

/// The predicates of `waiting`, and all that they call.
std::set<syntax::Signature> called_from(std::vector<syntax::Signature> waiting, const CallGraph& calls,
                                        base::Ticker& ticker) {
  std::set<syntax::Signature> reached;
  while (!waiting.empty()) {
    ticker.tick();
    const syntax::Signature caller = waiting.back();
    waiting.pop_back();
    if (const auto found = calls.find(caller); reached.insert(caller).second && found != calls.end())
      waiting.insert(waiting.end(), found->second.begin(), found->second.end());
  }
  return reached;
}

}  // namespace

void warn_of_unexported(const ReadJob& job, const prolog::Program& program,
                        const Declarations& declarations) {
  for (const Predicate& body : declarations.bodies) {
    const prolog::Definition* definition = program.find(body.signature);
    if (definition == nullptr || !definition->hidden_by) continue;
    job.runtime.warnings.add(
        *definition->hidden_by,
        fmt::format("this directive leaves out {}, so Prolog cannot run a learned rule that calls it",
                    prolog::indicator(*job.task.symbols, body.signature)));
  }
}

void warn_of_reserved(const ReadJob& job, const prolog::Program& program, const prolog::Reach& reached) {
  const syntax::Symbols& symbols = *job.task.symbols;
  for (const prolog::Call& call : reached.calls) {
    const prolog::Definition* definition = program.find(call.predicate);
    if (definition == nullptr || definition->is_redefined || !prolog::is_reserved(symbols, call.predicate))
      continue;
    const std::string name = prolog::indicator(symbols, call.predicate);
    job.runtime.warnings.add(
        definition->location,
        prolog::is_fixed(symbols, call.predicate)
            ? fmt::format("Prolog builds in {}, so it will not load rules for it", name)
            : fmt::format(
                  "{} is built in, and the task's own definition takes its place; SWI-Prolog refuses that "
                  "without ':- redefine_system_predicate({}).', so a saved program says that too",
                  name, prolog::most_general_goal(symbols, call.predicate)));
  }
}

void warn_of_early_tests(const ReadJob& job, const prolog::Program& program, const prolog::Reach& reached,
                         Reading reading) {
  for (const prolog::Rule* rule : prolog::rules_of(program, reached)) {
    const std::optional<EarlyTest> test = early_test(*job.task.symbols, *rule);
    if (!test) continue;
    job.runtime.warnings.add(
        rule->location, fmt::format("this rule tests {} before the goal that binds it; {}", test->variable,
                                    reading == Reading::bottom_up
                                        ? "it is read as if the test came last, but Prolog will not run it so"
                                        : "as in Prolog, the test is made while the variable has no value"));
  }
}

void warn_of_loop_through_negation(const ReadJob& job, const Declarations& declarations,
                                   std::span<const syntax::Signature> roots) {
  struct Negation {
    syntax::Signature head;
    syntax::Signature negated;
    base::Location location;
  };
  const syntax::Symbols& symbols = *job.task.symbols;
  base::Ticker ticker(job.runtime.budget);
  CallGraph calls;
  std::vector<Negation> negations;
  for (const syntax::Rule& rule : job.task.background.rules) {
    ticker.tick();
    syntax::for_each_defined(symbols, rule, [&](syntax::Signature head) {
      syntax::for_each_used(symbols, rule, [&](syntax::Signature used, bool monotone) {
        if (!monotone) negations.push_back({head, used, rule.location});
        calls[head].insert(used);
      });
    });
  }
  if (negations.empty()) return;
  for (const Predicate& head : declarations.heads) {
    for (const Predicate& body : declarations.bodies) calls[head.signature].insert(body.signature);
  }
  const std::set<syntax::Signature> relevant = called_from({roots.begin(), roots.end()}, calls, ticker);
  for (const Negation& negation : negations) {
    if (!relevant.contains(negation.head) ||
        !called_from({negation.negated}, calls, ticker).contains(negation.head))
      continue;
    job.runtime.warnings.add(
        negation.location,
        fmt::format("this rule for {} negates {}, which can depend on the rule itself; such a loop through "
                    "negation is read as in ASP, so Prolog may give other answers for the saved program",
                    prolog::indicator(symbols, negation.head), prolog::indicator(symbols, negation.negated)));
    return;
  }
}

}  // namespace surmise::formats::popper
