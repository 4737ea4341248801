// Only what the bias and the examples can reach has to be sound, since users' files hold much else.
#include "formats/popper/background.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "base/spelling.hpp"
#include "formats/popper/arithmetic.hpp"
#include "formats/popper/call_graph.hpp"
#include "formats/popper/portability.hpp"
#include "formats/popper/tests.hpp"
#include "prolog/reserved.hpp"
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
  prolog::consult(
      program_, symbols_, *job.task.sources, source,
      [&](const std::string& name, base::Location from) { return load(name, from); }, job.runtime.budget);
  // Learned rules are written with this operator.
  program_.operators.declare(900, "fy", symbols_.name("not"));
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
void Background::report_faults() {
  for (const prolog::Fault& fault : program_.faults) {
    const auto is_concerned = [&](const prolog::Call& call) {
      return call.predicate.name == fault.name &&
             (program_.find(call.predicate) != nullptr || !is_built_in(call.predicate));
    };
    const bool is_clause = fault.kind == prolog::Fault::Kind::clause;
    if (is_clause && (!fault.name || std::ranges::any_of(reached_.calls, is_concerned)))
      throw base::InputError(fault.location, fault.message);
    job_.runtime.warnings.add(fault.location,
                              is_clause ? fault.message + "; the clause is left out" : fault.message);
  }
}

/// Makes each predicate false that a rule calls and nothing defines. Returns the first call of each.
std::vector<prolog::Call> Background::declare_undefined() {
  std::vector<prolog::Call> undefined;
  for (const prolog::Call& call : reached_.calls) {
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
    if (!definition.has_clauses() && !definition.is_dynamic && !heads_.contains(definition.predicate))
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

void Background::find_datalog(Reading reading) {
  part_.emplace(
      symbols_, program_, [&](Signature predicate) { return is_built_in(predicate); }, reading,
      job_.runtime.budget);
}

Nature Background::nature_of(Signature root) {
  const auto position = program_.positions.find(root);
  if (position != program_.positions.end()) return part_->nature(position->second);
  return is_built_in(root) ? Nature::computed : Nature::datalog;
}

bool Background::is_all_datalog() {
  return std::ranges::all_of(roots_, [&](Signature root) { return nature_of(root) == Nature::datalog; });
}

bool Background::has_wide_number() const {
  base::Ticker ticker(job_.runtime.budget);
  const auto is_wide = [&](Symbol atom) {
    ticker.tick();
    return holds_wide_number({symbols_, atom});
  };
  for (const prolog::Call& call : reached_.calls) {
    const prolog::Definition* definition = program_.find(call.predicate);
    if (definition != nullptr && std::ranges::any_of(definition->facts, is_wide, &prolog::Fact::atom))
      return true;
  }
  return std::ranges::any_of(job_.task.examples, is_wide, &task::Example::id) ||
         std::ranges::any_of(prolog::rules_of(program_, reached_), [&](const prolog::Rule* rule) {
           return holds_wide_number(rule->term.view(symbols_));
         });
}

/// Datalog with arithmetic is read bottom-up where the engine has no use for it: if it calls a predicate that
/// is to be learned, has a loop through negation, computes with a variable before it binds it, or calls a
/// predicate that nothing defines while some root cannot be listed.
Reading Background::choose_reading(bool has_undefined) {
  find_datalog(Reading::prolog);
  if (is_all_datalog()) return Reading::prolog;
  const auto is_computed = [&](Signature root) { return nature_of(root) == Nature::computed; };
  const auto always_raises_error = [&](const prolog::Rule* rule) {
    const std::optional<EarlyTest> test = early_test(symbols_, *rule);
    return test && test->is_arithmetic;
  };
  const bool is_of_no_use = calls_head_ || has_loop_through_negation(symbols_, program_, reached_) ||
                            (has_undefined && std::ranges::any_of(roots_, is_computed)) ||
                            std::ranges::any_of(prolog::rules_of(program_, reached_), always_raises_error);
  if (!is_of_no_use || has_wide_number()) return Reading::prolog;
  find_datalog(Reading::bottom_up);
  if (is_all_datalog()) return Reading::bottom_up;
  find_datalog(Reading::prolog);
  return Reading::prolog;
}

/// Lists the atoms of the roots that are relations, and leaves the others to be called.
void Background::find_computed() {
  recursions_ = compile_with_tables(job_, program_, *part_, reached_, database_);
  const std::set<Signature> may_not_end = callers_of(symbols_, program_, recursions_.endless);
  for (const Signature root : roots_) {
    const Nature nature = nature_of(root);
    if (nature == Nature::datalog && !may_not_end.contains(root)) continue;
    // A recursion without end takes memory for each of its steps.
    const std::int64_t steps = may_not_end.contains(root) ? task::steps_for_call(job_.options.settings)
                                                          : task::steps_for_example(job_.options.settings);
    if (nature == Nature::computed || !add_atoms(*database_, root, steps)) computed_.insert(root);
  }
}

/// Returns false if one call cannot list the relation.
bool Background::add_atoms(const prolog::Database& database, Signature relation, std::int64_t steps) {
  const std::vector<Symbol> arguments(relation.arity, Symbol::none);
  std::vector<Symbol> rows;
  const prolog::Outcome outcome =
      prolog::Machine(database, job_.runtime.budget).call(relation, arguments, {steps}, rows);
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
  reached_ = prolog::reach(program_, symbols_, roots_);
  report_faults();
  warn_of_reserved(job_, program_, reached_);
  warn_of_unexported(job_, program_, declarations);
  const std::vector<prolog::Call> undefined = declare_undefined();

  const std::set<Signature> dependent = callers_of(symbols_, program_, heads_);
  Definitions definitions;
  for (const Signature root : roots_) {
    if (dependent.contains(root)) {
      calls_head_ = program_.find(root)->location;
    } else if (program_.find(root) != nullptr || is_built_in(root)) {
      definitions.independent.insert(root);
    }
  }
  warn_of_early_tests(job_, program_, reached_, choose_reading(!undefined.empty()));
  job_.task.background = part_->take();
  if (is_all_datalog()) {
    warn_of_loop_through_negation(job_, declarations, roots_);
  } else {
    find_computed();
  }
  for (const prolog::Call& call : undefined) report_undefined(call);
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
        "background and the learned rules are Datalog, with arithmetic on integers of 32 bits");
  }
  if (!database_) recursions_ = compile_with_tables(job_, program_, *part_, reached_, database_);
  job_.task.prolog = std::make_shared<const task::PrologBackground>(task::PrologBackground{
      std::move(program_), std::move(*database_), std::move(computed_), std::move(recursions_.tabled)});
}

}  // namespace surmise::formats::popper
