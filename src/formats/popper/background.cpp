// Only what the bias and the examples can reach has to be sound, since users' files hold much else.
#include "formats/popper/background.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <utility>

#include "base/spelling.hpp"
#include "formats/popper/datalog.hpp"
#include "formats/popper/portability.hpp"
#include "prolog/layer.hpp"
#include "syntax/lexer.hpp"
#include "task/prolog_background.hpp"

namespace surmise::formats::popper {
namespace {

using syntax::Signature;
using syntax::Symbol;

/// Whether ASP reads the term as Prolog writes it. Compound terms are not looked into.
bool is_asp_constant(const syntax::Symbols& symbols, Symbol value) {
  if (symbols.kind(value) == syntax::SymbolKind::number) return true;
  if (symbols.kind(value) != syntax::SymbolKind::function || !symbols.arguments(value).empty()) return false;
  const std::string_view name = symbols.text(symbols.signature(value).name);
  const syntax::Token token = syntax::Lexer(name, 0).next();
  return token.kind == syntax::TokenKind::identifier && token.text == name && !name.starts_with('\'');
}

bool has_cut(prolog::TermView body) {
  for (std::vector<prolog::TermView> waiting{body}; !waiting.empty();) {
    const prolog::TermView goal = waiting.back();
    waiting.pop_back();
    if (goal.is("!", 0)) return true;
    if (goal.is(",", 2) || goal.is(";", 2) || goal.is("->", 2) || goal.is("*->", 2))
      waiting.insert(waiting.end(), {goal.argument(0), goal.argument(1)});
  }
  return false;
}

/// Whether the fault leaves the program with other clauses than Prolog has, for predicates that cannot be
/// told.
bool changes_clauses(const prolog::Fault& fault) {
  constexpr std::array starts{"the directive assert", "the directive retract", "the directive if(",
                              "rules with =>"};
  return std::ranges::any_of(starts, [&](const char* start) { return fault.message.starts_with(start); });
}

/// Whether ISO Prolog has the predicate, or it is one of SWI-Prolog's usual ones with side effects.
bool is_of_prolog(const syntax::Symbols& symbols, Signature predicate) {
  constexpr auto usual = std::to_array<std::string_view>(
      {"assert/1", "b_getval/2", "b_setval/2", "format/1", "format/2", "format/3", "nb_getval/2",
       "nb_setval/2", "random_between/3", "random_member/2", "writeln/1"});
  return prolog::is_reserved(symbols, predicate) ||
         std::ranges::count(usual, prolog::indicator(symbols, predicate)) != 0;
}

bool has_rules_beyond_asp(const task::Task& task) {
  const auto is_unsafe = [](const task::Mode& head) {
    return std::ranges::any_of(head.slots, &task::Slot::is_optional);
  };
  const auto is_foreign = [&](const task::Type& type) {
    return !std::ranges::all_of(type.constants,
                                [&](Symbol value) { return is_asp_constant(*task.symbols, value); });
  };
  return std::ranges::any_of(task.bias.heads, is_unsafe) || std::ranges::any_of(task.bias.types, is_foreign);
}

}  // namespace

Background::Background(const ReadJob& job, base::SourceId source)
    : job_(job), symbols_(*job.task.symbols), source_(source), program_(symbols_) {
  // Learned rules are written with this operator, and backgrounds may use it too.
  program_.operators.declare(900, "fy", symbols_.name("not"));
  prolog::consult(
      program_, symbols_, *job.task.sources, source,
      [&](const std::string& name, base::Location from) { return load(name, from); }, job.runtime.budget);
}

/// A file that is loaded already stands as the first one, which is never consulted again.
base::SourceId Background::load(const std::string& name, base::Location from) const {
  namespace fs = std::filesystem;
  const std::string file = job_.task.sources->place(from).file;
  if (std::ranges::count(job_.task.sources->files(), file) == 0)
    throw base::InputError(from, "another file is consulted only from a file, not from a text in memory");
  std::error_code error;
  const bool lacks_ending =
      fs::exists(fs::path(file).parent_path() / (name + ".pl"), error) || fs::exists(name + ".pl", error);
  const base::SourceId source = job_.reading.include(lacks_ending ? name + ".pl" : name, from);
  return source == base::SourceId::none ? source_ : source;
}

bool Background::is_built_in(Signature predicate) {
  if (!built_ins_) built_ins_.emplace(symbols_, prolog::Program(symbols_), job_.runtime.budget);
  return built_ins_->defines(predicate);
}

void Background::find_roots(const Declarations& declarations) {
  std::set<Signature> seen;
  const auto add = [&](Signature predicate) {
    if (seen.insert(predicate).second) roots_.push_back(predicate);
  };
  for (const Predicate& head : declarations.heads) {
    heads_.insert(head.signature);
    add(head.signature);
    // A learned predicate hides one of the library, as one of the background does.
    for (const prolog::Rule& rule : program_.define(head.signature, head.location).rules) {
      if (const std::optional<prolog::TermView> body = rule.body(symbols_); body && has_cut(*body))
        throw base::InputError(rule.location,
                               "a cut in a clause of a predicate that is to be learned is not supported");
    }
    if (prolog::is_reserved(symbols_, head.signature)) {
      job_.runtime.warnings.add(head.location,
                                fmt::format("Prolog builds in {}, so it will not load rules for it",
                                            prolog::indicator(symbols_, head.signature)));
    }
  }
  for (const Predicate& body : declarations.bodies) add(body.signature);
  std::optional<Signature> last;
  for (const task::Example& example : job_.task.examples) {
    const Signature predicate = symbols_.signature(example.observations.front().atom);
    if (std::exchange(last, predicate) != predicate) add(predicate);
  }
}

/// A malformed clause is refused unless it is plain that the bias cannot reach it. Prolog itself goes on
/// after the other faults.
void Background::report_faults(const prolog::Reach& reached) {
  for (const prolog::Fault& fault : program_.faults) {
    const auto is_concerned = [&](const prolog::Call& call) {
      return call.predicate.name == fault.name &&
             (program_.find(call.predicate) != nullptr || !is_built_in(call.predicate));
    };
    const bool is_clause = fault.kind == prolog::Fault::Kind::clause;
    if (changes_clauses(fault) ||
        (is_clause && (!fault.name || std::ranges::any_of(reached.calls, is_concerned))))
      throw base::InputError(fault.location, fault.message);
    job_.runtime.warnings.add(fault.location,
                              is_clause ? fault.message + "; the clause is left out" : fault.message);
  }
}

/// Makes each predicate false that a rule calls and nothing defines. Returns the first call of each.
std::vector<prolog::Call> Background::declare_undefined(const prolog::Reach& reached) {
  std::vector<prolog::Call> undefined;
  for (const prolog::Call& call : reached.calls) {
    if (call.location.source == base::SourceId::none || program_.find(call.predicate) != nullptr ||
        is_built_in(call.predicate))
      continue;
    program_.define(call.predicate, call.location);
    undefined.push_back(call);
  }
  return undefined;
}

/// In Datalog a predicate without clauses is false. In other Prolog it is more likely to be a slip, or a
/// predicate of a library that the engine lacks.
void Background::report_undefined(const prolog::Call& call) const {
  std::vector<std::string_view> names;
  std::string hint;
  for (const prolog::Definition& definition : program_.definitions) {
    if (definition.facts.empty() && definition.rules.empty() && !definition.is_dynamic &&
        !heads_.contains(definition.predicate))
      continue;
    names.push_back(symbols_.text(definition.predicate.name));
    if (definition.predicate.name == call.predicate.name)
      hint = "; the arity differs from that of " + prolog::indicator(symbols_, definition.predicate);
  }
  if (hint.empty()) hint = base::did_you_mean(symbols_.text(call.predicate.name), names);
  const std::string name = prolog::indicator(symbols_, call.predicate);
  if (hint.empty()) hint = fmt::format("; if it is meant to be false, write ':- dynamic {}.'", name);
  const std::string fault = fmt::format("this rule reads {}, which is neither defined nor supported", name);
  if (!computed_.empty() || is_of_prolog(symbols_, call.predicate))
    throw base::InputError(call.location, fault + hint);
  job_.runtime.warnings.add(call.location, fault + ", so it counts as false" + hint);
}

std::set<Signature> Background::callers_of_heads() const {
  std::map<Signature, std::vector<Signature>> callers;
  for (const prolog::Definition& definition : program_.definitions) {
    for (const prolog::Rule& rule : definition.rules) {
      if (const std::optional<prolog::TermView> body = rule.body(symbols_))
        prolog::for_each_call(program_, *body,
                              [&](Signature callee) { callers[callee].push_back(definition.predicate); });
    }
  }
  std::set<Signature> found;
  for (std::vector<Signature> waiting(heads_.begin(), heads_.end()); !waiting.empty();) {
    const Signature callee = waiting.back();
    waiting.pop_back();
    for (const Signature caller : callers[callee]) {
      if (found.insert(caller).second) waiting.push_back(caller);
    }
  }
  return found;
}

/// Returns false if one call cannot list the relation.
bool Background::add_atoms(Signature relation) {
  const std::vector<Symbol> arguments(relation.arity, Symbol::none);
  std::vector<Symbol> rows;
  if (!database_) return false;
  const prolog::Outcome outcome =
      prolog::Machine(*database_, job_.runtime.budget)
          .call(relation, arguments, {task::steps_for_example(job_.options.settings)}, rows);
  if (outcome.ending != prolog::Ending::exhausted || !outcome.is_ground) return false;
  syntax::Program& background = job_.task.background;
  std::set<Symbol> seen;
  base::Ticker ticker(job_.runtime.budget);
  for (std::size_t answer = 0; answer < outcome.answers; ++answer, ticker.tick()) {
    const Symbol atom =
        symbols_.function(relation.name, std::span(rows).subspan(answer * relation.arity, relation.arity));
    if (seen.insert(atom).second) background.facts.push_back(atom);
  }
  if (seen.empty()) background.rules.push_back(empty_definition(symbols_, relation, {}));
  return true;
}

Definitions Background::lower(const Declarations& declarations) {
  find_roots(declarations);
  const prolog::Reach reached = prolog::reach(program_, symbols_, roots_);
  report_faults(reached);
  const std::vector<prolog::Call> undefined = declare_undefined(reached);

  DatalogPart part(
      symbols_, program_, [&](Signature predicate) { return is_built_in(predicate); }, job_.runtime.budget);
  job_.task.background = part.take();
  const std::set<Signature> dependent = callers_of_heads();
  Definitions definitions;
  for (const Signature root : roots_) {
    const auto position = program_.positions.find(root);
    const bool is_own = position != program_.positions.end();
    if (!is_own && !is_built_in(root)) continue;
    if (!dependent.contains(root)) definitions.independent.insert(root);
    if (is_own && dependent.contains(root)) calls_head_ = program_.definitions[position->second].location;
    const Nature nature = is_own ? part.nature(position->second) : Nature::computed;
    if (nature == Nature::datalog) continue;
    if (!database_) database_.emplace(symbols_, program_, job_.runtime.budget);
    if (nature == Nature::computed || !add_atoms(root)) computed_.insert(root);
  }
  for (const prolog::Call& call : undefined) report_undefined(call);
  warn_of_unexported(job_, source_, program_, declarations);
  if (!database_) warn_of_loop_through_negation(job_, declarations, roots_);
  for (const prolog::Definition& definition : program_.definitions)
    definitions.names.insert(definition.predicate.name);
  definitions.computed = computed_;
  return definitions;
}

void Background::finish() {
  if (!database_ && !has_rules_beyond_asp(job_.task)) return;
  if (calls_head_) {
    throw base::InputError(
        *calls_head_,
        "this predicate calls one that is to be learned, which is supported only where the "
        "background and the learned rules are Datalog");
  }
  if (!database_) database_.emplace(symbols_, program_, job_.runtime.budget);
  job_.task.prolog = std::make_shared<const task::PrologBackground>(
      task::PrologBackground{std::move(program_), std::move(*database_), std::move(computed_)});
}

}  // namespace surmise::formats::popper
