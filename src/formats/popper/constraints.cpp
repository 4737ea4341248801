// Popper's constraints speak of a whole program, in which each rule has a number. One that speaks of any one
// clause becomes part of the filter, with the rules and the facts that it depends on.
#include "formats/popper/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "formats/popper/flow.hpp"
#include "formats/popper/idioms.hpp"
#include "formats/popper/numbering.hpp"
#include "formats/popper/views.hpp"
#include "formats/popper/vocabulary.hpp"
#include "ground/grounder.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "task/filter.hpp"

namespace surmise::formats::popper {
namespace {

using syntax::Signature;
using Signatures = std::set<Signature>;

Signature signature_of(syntax::Symbols& symbols, const View& view) {
  return {symbols.name(view.name), static_cast<std::uint32_t>(view.roles.size())};
}

std::set<Flow::Position> positions_in_role(syntax::Symbols& symbols, char role) {
  std::set<Flow::Position> positions;
  for (const View& view : known_views) {
    for (std::size_t i = 0; i < view.roles.size(); ++i) {
      if (view.roles[i] == role) positions.emplace(signature_of(symbols, view), i);
    }
  }
  return positions;
}

/// The predicates that the program or Popper defines, or that may be left without atoms on purpose.
Signatures known_predicates(syntax::Symbols& symbols, const syntax::Program& program) {
  Signatures known;
  syntax::add_defined(symbols, program, known);
  for (const Declaration& one : known_declarations) known.insert({symbols.name(one.name), one.arity});
  return known;
}

bool reads_any(const syntax::Symbols& symbols, const syntax::Rule& rule, const Signatures& predicates) {
  bool reads = false;
  syntax::for_each_used(symbols, rule,
                        [&](Signature used, bool) { reads = reads || predicates.contains(used); });
  return reads;
}

/// Adds the predicates that depend on one of `predicates`.
void add_dependants(const syntax::Symbols& symbols, std::span<const syntax::Rule> rules,
                    Signatures& predicates) {
  for (std::size_t before = 0; before != predicates.size();) {
    before = predicates.size();
    for (const syntax::Rule& rule : rules) {
      if (reads_any(symbols, rule, predicates))
        syntax::for_each_defined(symbols, rule, [&](Signature head) { predicates.insert(head); });
    }
  }
}

class ConstraintReader {
 public:
  ConstraintReader(const ReadJob& job, const Declarations& declarations, const Signatures& invented)
      : job_(job), symbols_(*job.task.symbols), declared_(declarations), invented_(invented) {}

  Constraints read() {
    program_ = declared_.on_rules;
    forbid_bad_bodies();
    take_idioms();
    skip_what_cannot_be_judged();
    if (std::ranges::none_of(program_.rules, syntax::is_constraint)) return std::move(result_);

    Signatures read;
    syntax::add_used(symbols_, program_, read);
    for (const Signature predicate : read) {
      const auto atoms = declared_.model.find(predicate);
      if (atoms != declared_.model.end())
        program_.facts.insert(program_.facts.end(), atoms->second.begin(), atoms->second.end());
    }
    const std::vector<Parts> all = parts();
    const bool numbered =
        sees_numbers(symbols_, program_, all, Flow(positions_in_role(symbols_, 'v'), all), head_variables());
    add_text(view_rules(job_, declared_, invented_, read));
    result_.filter = std::make_shared<const task::Filter>(
        symbols_, program_, task::Notation{[numbered](const syntax::Rule& /*rule*/) { return numbered; }},
        job_.runtime);
    return std::move(result_);
  }

 private:
  void add_text(std::string text) {
    const syntax::Program more = syntax::parse_text(job_.reading, "<popper>", std::move(text));
    program_.facts.insert(program_.facts.end(), more.facts.begin(), more.facts.end());
    program_.rules.insert(program_.rules.end(), more.rules.begin(), more.rules.end());
  }

  void forbid_bad_bodies() {
    const Signature bad_body{symbols_.name("bad_body"), 2};
    const auto definition = std::ranges::find_if(program_.rules, [&](const syntax::Rule& rule) {
      bool defines = false;
      syntax::for_each_defined(symbols_, rule,
                               [&](Signature head) { defines = defines || head == bad_body; });
      return defines;
    });
    const auto facts = declared_.model.find(bad_body);
    if (definition == program_.rules.end() && (facts == declared_.model.end() || facts->second.empty()))
      return;
    const base::Location location =
        definition == program_.rules.end() ? base::Location{} : definition->location;
    add_text(":- body_literal(C,P,_,Vars), bad_body(P,Vars).");
    program_.rules.back().location = location;
  }

  /// The variables that every head has, which therefore have the same numbers in every rule.
  int head_variables() const {
    if (job_.options.constants || declared_.invention) return 1;
    const auto arity = [](const Predicate& head) { return head.signature.arity; };
    return static_cast<int>(arity(std::ranges::min(declared_.heads, {}, arity)));
  }

  void take_idioms() {
    const ground::Constants constants(symbols_, nullptr, std::array{&std::as_const(program_)}, job_.runtime);
    std::erase_if(program_.rules, [&](const syntax::Rule& rule) {
      if (!syntax::is_constraint(rule)) return false;
      if (const std::optional<syntax::Symbol> type = single_variable_type(symbols_, rule)) {
        result_.single_variable_types.push_back(
            symbols_.to_string(constants.substitute(*type, rule.location)));
        return true;
      }
      const std::optional<int> variable = required_variable(symbols_, rule);
      if (!variable || *variable < 0 || *variable >= head_variables() || job_.options.constants ||
          job_.options.negation) {
        return false;
      }
      result_.required_arguments.push_back(static_cast<std::size_t>(*variable));
      return true;
    });
  }

  std::vector<Parts> parts() const {
    std::vector<Parts> all;
    for (const syntax::Rule& rule : program_.rules) all.emplace_back(symbols_, rule);
    return all;
  }

  /// `unnamed` are the predicates that speak of some clause without an argument for it. Where a hypothesis is
  /// built from single rules, as it is without recursion and invention, each mention is of the same clause.
  bool relates_clauses(const syntax::Rule& rule, const Parts& parts, const Flow& clauses,
                       const Signatures& unnamed) const {
    std::set<syntax::Name> named;
    int anonymous = 0;
    syntax::for_each_used(symbols_, rule,
                          [&](Signature used, bool) { anonymous += unnamed.contains(used) ? 1 : 0; });
    for (const Argument& argument : parts.of_body) {
      if (!clauses.carries(argument)) continue;
      if (argument.term.kind == syntax::TermKind::variable) {
        named.insert(argument.term.name);
      } else if (argument.term.kind == syntax::TermKind::anonymous) {
        ++anonymous;
      } else {
        return true;
      }
    }
    const auto is_clause = [&](const syntax::Term& term) { return clauses.reaches(parts, term); };
    const auto compares = [&](const syntax::Comparison& test) {
      return is_clause(test.left) || is_clause(test.right);
    };
    const bool has_parts =
        declared_.invention || std::ranges::any_of(declared_.heads, [&](const Predicate& head) {
          return declared_.is_recursive(head.signature);
        });
    return named.size() > 1 || (has_parts && std::ssize(named) + anonymous > 1) ||
           std::ranges::any_of(parts.comparisons, compares) ||
           std::ranges::any_of(parts.counted, is_clause) || std::ranges::any_of(parts.measured, is_clause);
  }

  /// Why the grounder cannot take the rule, as it cannot take one with an unsafe variable.
  std::optional<std::string> refusal_of(const syntax::Rule& rule) const {
    const syntax::Program alone{.rules = {rule}, .constants = program_.constants};
    base::Warnings dropped;
    try {
      ground::ground(symbols_, std::array{&alone}, {job_.runtime.budget, job_.runtime.workers, dropped});
    } catch (const base::InputError& error) {
      return fmt::format("cannot be grounded ({})", error.what());
    }
    return std::nullopt;
  }

  void skip_what_cannot_be_judged() {
    Signatures known = known_predicates(symbols_, program_);
    for (const auto& [predicate, atoms] : declared_.model) known.insert(predicate);
    for (const View& view : known_views) known.insert(signature_of(symbols_, view));
    const std::vector<Parts> all = parts();
    const Flow clauses(positions_in_role(symbols_, 'c'), all);
    Signatures indexed;
    for (const auto& [predicate, position] : clauses.positions()) indexed.insert(predicate);
    Signatures unnamed = indexed;
    add_dependants(symbols_, program_.rules, unnamed);
    std::erase_if(unnamed, [&](Signature predicate) { return indexed.contains(predicate); });

    std::vector<std::string> faults(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (relates_clauses(program_.rules[i], all[i], clauses, unnamed))
        faults[i] = "numbers or compares clauses";
      if (std::optional<std::string> refusal = refusal_of(program_.rules[i])) faults[i] = std::move(*refusal);
      syntax::for_each_used(symbols_, program_.rules[i], [&](Signature used, bool) {
        if (lists_tuples(symbols_, used) && !can_list_tuples(declared_)) {
          faults[i] = fmt::format("reads {}, which would hold for millions of tuples",
                                  syntax::to_string(symbols_, used));
        }
        if (!known.contains(used))
          faults[i] = fmt::format("reads {}, which nothing defines", syntax::to_string(symbols_, used));
      });
    }
    pass_on(faults);
    std::vector<syntax::Rule> kept;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const syntax::Rule& rule = program_.rules[i];
      if (faults[i].empty()) {
        kept.push_back(rule);
      } else if (syntax::is_constraint(rule)) {
        job_.runtime.warnings.add(
            rule.location,
            fmt::format("this constraint is not honoured, since it {}, so a learned rule may break it: {}",
                        faults[i], syntax::to_string(symbols_, rule)));
      }
    }
    program_.rules = std::move(kept);
  }

  /// A rule that reads the head of a faulty one has its fault.
  void pass_on(std::vector<std::string>& faults) const {
    std::map<Signature, std::string> by_predicate;
    for (bool changed = true; changed;) {
      changed = false;
      for (std::size_t i = 0; i < faults.size(); ++i) {
        syntax::for_each_used(symbols_, program_.rules[i], [&](Signature used, bool) {
          if (faults[i].empty() && by_predicate.contains(used)) faults[i] = by_predicate[used];
        });
        if (faults[i].empty()) continue;
        syntax::for_each_defined(symbols_, program_.rules[i], [&](Signature head) {
          changed |= by_predicate.emplace(head, faults[i]).second;
        });
      }
    }
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  const Declarations& declared_;
  const Signatures& invented_;
  syntax::Program program_;
  Constraints result_;
};

}  // namespace

syntax::Program take_rules_on_rules(syntax::Symbols& symbols, syntax::Program& program) {
  // A predicate that nothing defines may be one of Popper's own, so a constraint cannot be judged without it.
  const Signatures known = known_predicates(symbols, program);
  Signatures undefined;
  syntax::add_used(symbols, program, undefined);
  std::erase_if(undefined, [&](Signature predicate) { return known.contains(predicate); });
  add_dependants(symbols, program.rules, undefined);
  Signatures views;
  for (const View& view : known_views) {
    if (!known.contains(signature_of(symbols, view))) views.insert(signature_of(symbols, view));
  }
  add_dependants(symbols, program.rules, views);

  syntax::Program taken{.constants = program.constants};
  std::erase_if(program.rules, [&](const syntax::Rule& rule) {
    if (!reads_any(symbols, rule, undefined)) return false;
    taken.rules.push_back(rule);
    return syntax::is_constraint(rule) || reads_any(symbols, rule, views);
  });
  return taken;
}

Constraints read_constraints(const ReadJob& job, const Declarations& declarations,
                             const Signatures& invented) {
  return ConstraintReader(job, declarations, invented).read();
}

}  // namespace surmise::formats::popper
