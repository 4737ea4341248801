// Carries out the directives that declare something or name a file. None of them runs a goal.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "prolog/consultation.hpp"
#include "prolog/reserved.hpp"

namespace surmise::prolog {
namespace {

/// The items of lists and conjunctions, however they are nested.
std::vector<TermView> items_of(TermView term) {
  std::vector<TermView> items;
  for (std::vector<TermView> pending{term}; !pending.empty();) {
    const TermView next = pending.back();
    pending.pop_back();
    if (next.is(",", 2) || next.is_cons()) {
      pending.push_back(next.argument(1));
      pending.push_back(next.argument(0));
    } else if (!next.is_nil()) {
      items.push_back(next);
    }
  }
  return items;
}

bool is_update(TermView goal) {
  constexpr std::array names{"assert", "asserta", "assertz", "retract", "retractall"};
  return std::ranges::any_of(names, [&](const char* name) { return goal.is(name, 1); });
}

/// Whether the goal consults a file again that is loaded already, as a saved program may have to in
/// SWI-Prolog.
bool is_reloading(TermView goal) {
  if (!goal.is(";", 2) || !goal.argument(0).is("->", 2)) return false;
  const TermView if_loaded = goal.argument(0);
  return operands(if_loaded.argument(0), ",").front().is("source_file", 1) &&
         if_loaded.argument(1).is("consult", 1);
}

}  // namespace

void Consultation::run_directive(TermView goals) {
  named_.clear();
  for (const TermView goal : operands(goals, ",")) {
    try {
      run_goal(goal);
    } catch (const base::InputError& error) {
      // Without such a directive, the program has other clauses than it does in Prolog.
      const bool changes_clauses = is_update(goal) || goal.is("if", 1);
      program_.faults.push_back({changes_clauses ? Fault::Kind::clause : Fault::Kind::directive, location_,
                                 error.what(),
                                 is_update(goal) ? subject_of(goal.argument(0)) : std::nullopt});
    }
  }
  // The first file that was named is read first.
  for (; !named_.empty(); named_.pop_back()) files_.push_back(std::move(named_.back()));
}

void Consultation::run_goal(TermView goal) {
  if (goal.is("dynamic", 1)) return declare(goal.argument(0), &Definition::is_dynamic);
  if (goal.is("multifile", 1)) return declare(goal.argument(0), &Definition::is_multifile);
  if (goal.is("table", 1)) return declare(goal.argument(0), &Definition::is_tabled);
  if (goal.is("discontiguous", 1)) return declare(goal.argument(0), nullptr);
  if (goal.is("op", 3)) return declare_operators(goal);
  if (goal.is("set_prolog_flag", 2)) return set_flag(goal);
  if (goal.is_cons()) return load(goal, false);
  if (goal.is("include", 1)) return load(goal.argument(0), true);
  if (goal.is("consult", 1) || goal.is("ensure_loaded", 1) || goal.is("use_module", 1))
    return load(goal.argument(0), false);
  if (goal.is("use_module", 2)) {
    const std::size_t first = named_.size();
    load(goal.argument(0), false);
    for (std::size_t i = first; i < named_.size() && !goal.argument(1).is("except", 1); ++i)
      add_border(goal.argument(1), named_[i]);
    return;
  }
  if (goal.is("module", 2)) {
    for (const TermView exported : items_of(goal.argument(1))) {
      if (exported.is("op", 3)) declare_operators(exported);
    }
    return add_border(goal.argument(1), files_.back());
  }
  if (goal.is("redefine_system_predicate", 1) && goal.argument(0).is_callable()) {
    define(goal.argument(0).functor()).is_redefined = true;
    return;
  }
  const bool is_idle = goal.is("true", 0) || goal.is("style_check", 1) || goal.is("meta_predicate", 1) ||
                       is_reloading(goal) || (goal.is("encoding", 1) && goal.argument(0).is("utf8", 0));
  if (!is_idle) fail(fmt::format("the directive {} is not supported", show(goal)));
}

std::optional<Signature> Consultation::indicated(TermView item) const {
  const int extra = item.is("//", 2) ? 2 : 0;
  const bool is_indicator = (item.is("/", 2) || extra > 0) && item.argument(0).type() == Type::atom &&
                            item.argument(1).type() == Type::integer;
  const std::int64_t arity = is_indicator ? item.argument(1).number().integer : -1;
  if (arity < 0 || arity > UINT16_MAX) return std::nullopt;
  return functor(symbols_, text_of(symbols_, item.argument(0).functor().name),
                 static_cast<std::uint32_t>(arity + extra));
}

Definition& Consultation::define(Signature predicate) {
  if (is_fixed(symbols_, predicate))
    fail(fmt::format("{} is built in, and cannot be declared", indicator(symbols_, predicate)));
  return program_.define(predicate, location_);
}

void Consultation::declare(TermView indicators, bool Definition::*property) {
  for (const TermView item : items_of(indicators)) {
    const std::optional<Signature> predicate = indicated(item);
    if (!predicate) fail(fmt::format("expected NAME/ARITY, found {}", show(item)));
    Definition& definition = define(*predicate);
    if (property != nullptr) definition.*property = true;
  }
}

void Consultation::add_border(TermView indicators, File& file) {
  Border border{location_, {}, file.border};
  for (const TermView item : items_of(indicators)) {
    if (const std::optional<Signature> predicate = indicated(item)) border.passing.insert(*predicate);
  }
  file.border = borders_.size();
  borders_.push_back(std::move(border));
}

void Consultation::declare_operators(TermView goal) {
  const std::int64_t priority =
      goal.argument(0).type() == Type::integer ? goal.argument(0).number().integer : -1;
  for (const TermView name : items_of(goal.argument(2))) {
    if (priority < 0 || priority > 1200 || goal.argument(1).type() != Type::atom ||
        name.type() != Type::atom || name.is(",", 0) ||
        !program_.operators.declare(static_cast<int>(priority),
                                    symbols_.text(goal.argument(1).functor().name), name.functor().name)) {
      fail(fmt::format("{} declares no operator", show(goal)));
    }
  }
}

void Consultation::set_flag(TermView goal) {
  const TermView flag = goal.argument(0);
  constexpr std::array idle = {"stack_limit", "table_space", "verbose", "optimise", "answer_write_options"};
  if (std::ranges::any_of(idle, [&](const char* name) { return flag.is(name, 0); })) return;
  constexpr std::array meanings = {"string", "codes", "chars", "atom"};
  const auto* found =
      std::ranges::find_if(meanings, [&](const char* name) { return goal.argument(1).is(name, 0); });
  if (!flag.is("double_quotes", 0) || found == meanings.end()) {
    fail(fmt::format("the directive {} is not supported", show(goal)));
  }
  files_.back().quotes = static_cast<DoubleQuotes>(found - meanings.begin());
  files_.back().reader->set_double_quotes(files_.back().quotes);
}

void Consultation::load(TermView names, bool is_included) {
  for (const TermView name : items_of(names)) {
    // A library's predicates are there already, or are named when they are called.
    if (name.is("library", 1)) {
      if (name.argument(0).is("clpfd", 0)) program_.operators.add_constraints(symbols_);
      continue;
    }
    if (!loader_) fail(fmt::format("{} cannot be read here", show(name)));
    const base::SourceId source = loader_(path_of(name), location_);
    const auto is_open = [&](const File& file) { return file.source == source; };
    if (is_included && std::ranges::any_of(files_, is_open))
      fail(fmt::format("{} includes itself", show(name)));
    if (is_included || loaded_.insert(source).second) {
      named_.push_back(
          {source, is_included ? files_.back().owner : source, files_.back().quotes, files_.back().border});
    }
  }
}

std::string Consultation::path_of(TermView name) const {
  std::string path;
  for (const TermView part : operands(name, "/")) {
    if (part.type() != Type::atom && part.type() != Type::string)
      fail(fmt::format("{} names no file", show(name)));
    if (!path.empty()) path += '/';
    path += part.type() == Type::atom ? text_of(symbols_, part.functor().name)
                                      : std::string(symbols_.string_of(part.symbol()));
  }
  return path;
}

}  // namespace surmise::prolog
