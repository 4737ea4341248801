// Surmise sees every predicate of a module, and reads Datalog as ASP does. Prolog does neither.
#include "formats/popper/portability.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "prolog/reader.hpp"
#include "prolog/values.hpp"
#include "syntax/predicates.hpp"

namespace surmise::formats::popper {
namespace {

using CallGraph = std::map<syntax::Signature, std::set<syntax::Signature>>;

/// The predicates of `waiting`, and all that they call.
std::set<syntax::Signature> reached_from(std::vector<syntax::Signature> waiting, const CallGraph& calls,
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

/// The directive that makes the source a module. Only one that names the encoding may come before it.
std::optional<prolog::Sentence> module_directive(const ReadJob& job, base::SourceId source,
                                                 const prolog::Operators& operators) {
  syntax::Symbols& symbols = *job.task.symbols;
  prolog::Reader reader(symbols, operators, job.task.sources->text(source), source, job.runtime.budget);
  try {
    while (std::optional<prolog::Sentence> sentence = reader.next()) {
      const prolog::TermView term = sentence->term.view(symbols);
      if (term.is(":-", 1) && term.argument(0).is("module", 2)) return sentence;
      if (!term.is(":-", 1) || !term.argument(0).is("encoding", 1)) break;
    }
  } catch (const base::InputError&) {
    return std::nullopt;  // Consulting the source has reported the malformed sentence.
  }
  return std::nullopt;
}

bool is_exported(prolog::TermView exports, syntax::Signature predicate) {
  for (; exports.is_cons(); exports = exports.argument(1)) {
    const prolog::TermView item = exports.argument(0);
    const int extra = item.is("//", 2) ? 2 : 0;
    if ((item.is("/", 2) || extra > 0) && item.argument(0).type() == prolog::Type::atom &&
        item.argument(1).type() == prolog::Type::integer &&
        item.argument(0).functor().name == predicate.name &&
        item.argument(1).number().integer == std::int64_t{predicate.arity} - extra)
      return true;
  }
  return false;
}

}  // namespace

void warn_of_unexported(const ReadJob& job, base::SourceId source, const prolog::Program& program,
                        const Declarations& declarations) {
  const std::optional<prolog::Sentence> directive = module_directive(job, source, program.operators);
  if (!directive) return;
  const syntax::Symbols& symbols = *job.task.symbols;
  const prolog::TermView exports = directive->term.view(symbols).argument(0).argument(1);
  for (const Predicate& body : declarations.bodies) {
    const prolog::Definition* definition = program.find(body.signature);
    if (definition == nullptr || (definition->facts.empty() && definition->rules.empty()) ||
        is_exported(exports, body.signature))
      continue;
    job.runtime.warnings.add(
        directive->location,
        fmt::format("this module does not export {}, so Prolog cannot run a learned rule that calls it",
                    prolog::indicator(symbols, body.signature)));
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
  const std::set<syntax::Signature> relevant = reached_from({roots.begin(), roots.end()}, calls, ticker);
  for (const Negation& negation : negations) {
    if (!relevant.contains(negation.head) ||
        !reached_from({negation.negated}, calls, ticker).contains(negation.head))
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
