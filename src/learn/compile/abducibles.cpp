// Writes the rules that open the learnable atoms as text, and parses them.
#include "learn/compile/abducibles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "learn/compile/dependencies.hpp"
#include "syntax/parse.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::compile {
namespace {

using syntax::Signature;
using syntax::Term;
using syntax::TermKind;

/// Whether the term has a value once the `bound` variables have.
bool is_known(const Term& term, const std::set<syntax::Name>& bound) {
  if (term.kind == TermKind::anonymous) return false;
  if (term.kind == TermKind::variable) return bound.contains(term.name);
  return std::ranges::all_of(term.arguments, [&](const Term& argument) { return is_known(argument, bound); });
}

class AbducibleWriter {
 public:
  AbducibleWriter(const task::Task& task, const std::set<Signature>& learnable,
                  const std::vector<const syntax::Program*>& programs, const Control& control,
                  const base::Budget& budget)
      : task_(task),
        symbols_(*task.symbols),
        learnable_(learnable),
        control_(control),
        above_(Dependencies(symbols_, programs, budget).above(learnable)),
        ticker_(budget) {}

  /// Opens the learnable atoms that the program's rules read.
  std::string open_read_atoms(const syntax::Program& program) {
    std::string text;
    for (const syntax::Rule& rule : program.rules) {
      ticker_.tick();
      std::map<Signature, int> readings;
      syntax::for_each_used(symbols_, rule, [&](Signature predicate, bool /*monotone*/) {
        if (learnable_.contains(predicate)) ++readings[predicate];
      });
      if (!readings.empty()) open_in_rule(rule, readings, text);
    }
    return text;
  }

  /// Opens all learnable atoms of the `read` predicates, and those that may clash with their classical
  /// negation.
  std::string open_whole_predicates(const std::set<Signature>& read, const std::set<Signature>& defined) {
    std::string text;
    for (const Signature predicate : learnable_) {
      const Signature opposite = syntax::complement(symbols_, predicate);
      if (!read.contains(predicate) && !defined.contains(opposite) && !learnable_.contains(opposite))
        continue;
      for_each_head(predicate, [&](const task::Mode& mode) { text += opening(mode) + ".\n"; });
    }
    return text;
  }

  bool opened_any() const { return !opened_.empty(); }

  /// Derives the opened atoms from their sources, and defines the domains of their slots.
  std::string foundations() const {
    std::string text;
    for (const std::size_t index : opened_) {
      text += fmt::format("{} :- {}.\n", pattern_text(*heads_[index]), source_text(*heads_[index]));
    }
    for (std::size_t type = 0; type < task_.bias.types.size() && opened_any(); ++type) {
      for (const syntax::Symbol constant : task_.bias.types[type].constants) {
        text += fmt::format("{}constant{}({}).\n", prefix, type, symbols_.to_string(constant));
      }
    }
    if (opened_any() && !task_.bias.guards) text += variable_domains();
    return text;
  }

 private:
  static constexpr std::string_view prefix = task::auxiliary_prefix;

  /// Without guards, a variable takes its values from the positive body literals' slots of its type. A
  /// literal may match an atom that another learned rule derives, whether or not that atom is opened.
  std::string variable_domains() const {
    std::string text;
    std::set<Signature> read;
    for (const task::Mode& mode : task_.bias.bodies) {
      if (mode.kind != task::ModeKind::atom || mode.max_positive == 0 || mode.part == task::Part::element)
        continue;
      const Signature predicate = symbols_.signature(mode.pattern);
      read.insert(predicate);
      for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) {
        if (mode.slots[slot].kind == task::SlotKind::constant) continue;
        text += fmt::format("{} :- {}.\n", domain_text(mode, slot), pattern_text(mode));
        if (!learnable_.contains(predicate)) continue;
        text += fmt::format("{} :- {}derivable({}).\n", domain_text(mode, slot), prefix, pattern_text(mode));
      }
    }
    for (const task::Mode* mode : heads_) {
      if (symbols_.arguments(mode->pattern).empty() || !read.contains(symbols_.signature(mode->pattern)))
        continue;
      text += fmt::format("{}derivable({}) :- {}.\n", prefix, pattern_text(*mode), domains_text(*mode));
    }
    return text;
  }

  /// `readings` counts how often the rule reads each learnable predicate. A reading that is no plain literal
  /// of the body, such as one in an aggregate, opens all atoms of its predicate.
  void open_in_rule(const syntax::Rule& rule, std::map<Signature, int>& readings, std::string& text) {
    std::string below;
    std::set<syntax::Name> bound;
    std::vector<const Term*> atoms;
    for (const syntax::BodyItem& item : rule.body) {
      const auto* literal = std::get_if<syntax::Literal>(&item);
      const Term* atom = literal ? std::get_if<Term>(&literal->atom) : nullptr;
      if (!atom || atom->kind != TermKind::function) continue;
      const Signature predicate{atom->name, static_cast<std::uint32_t>(atom->arguments.size())};
      if (learnable_.contains(predicate)) atoms.push_back(atom);
      if (literal->sign == syntax::Sign::positive && !above_.contains(predicate) &&
          syntax::is_pattern(*atom)) {
        below += ", " + syntax::to_string(symbols_, *literal);
        syntax::add_matched_variables(*atom, bound);
      }
    }
    for (const Term* atom : atoms) {
      if (!control_.use(Technique::relevant_abducibles)) break;
      const Signature predicate{atom->name, static_cast<std::uint32_t>(atom->arguments.size())};
      --readings[predicate];
      for_each_head(predicate, [&](const task::Mode& mode) {
        text += opening(mode) + below + equations(mode, *atom, bound) + ".\n";
      });
    }
    for (const auto& [predicate, unseen] : readings) {
      if (unseen > 0)
        for_each_head(predicate, [&](const task::Mode& mode) { text += opening(mode) + ".\n"; });
    }
  }

  template <class Visit>
  void for_each_head(Signature predicate, Visit&& visit) {
    for (std::size_t index = 0; index < heads_.size(); ++index) {
      if (symbols_.signature(heads_[index]->pattern) != predicate) continue;
      opened_.insert(index);
      visit(*heads_[index]);
    }
  }

  std::string opening(const task::Mode& mode) const {
    return fmt::format("{{ {} }} :- {}", source_text(mode), domains_text(mode));
  }

  std::string source_text(const task::Mode& mode) const {
    if (symbols_.arguments(mode.pattern).empty())
      return fmt::format("{}source({})", prefix, std::ranges::find(heads_, &mode) - heads_.begin());
    return fmt::format("{}source({})", prefix, pattern_text(mode));
  }

  std::string domains_text(const task::Mode& mode) const {
    std::string text = "#true";
    for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) text += ", " + domain_text(mode, slot);
    return text;
  }

  std::string equations(const task::Mode& mode, const Term& atom, const std::set<syntax::Name>& bound) const {
    std::string text;
    for (std::size_t i = 0; i < atom.arguments.size(); ++i) {
      const std::optional<std::size_t> slot = task::slot_index(symbols_, symbols_.arguments(mode.pattern)[i]);
      if (!slot || !is_known(atom.arguments[i], bound)) continue;
      text += fmt::format(", {} = {}", variable(*slot), syntax::to_string(symbols_, atom.arguments[i]));
    }
    return text;
  }

  static std::string variable(std::size_t slot) { return fmt::format("__Surmise{}", slot); }

  std::string pattern_text(const task::Mode& mode) const {
    std::vector<std::string> slots(mode.slots.size());
    for (std::size_t slot = 0; slot < slots.size(); ++slot) slots[slot] = variable(slot);
    return task::print_pattern(symbols_, mode.pattern, slots);
  }

  std::string domain_text(const task::Mode& mode, std::size_t slot) const {
    const auto type = static_cast<std::size_t>(mode.slots[slot].type);
    const bool is_constant = mode.slots[slot].kind == task::SlotKind::constant;
    if (task_.bias.guards && !is_constant) {
      return fmt::format("{}({})", task_.bias.types[type].name, variable(slot));
    }
    return fmt::format("{}{}{}({})", prefix, is_constant ? "constant" : "value", type, variable(slot));
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const std::set<Signature>& learnable_;
  const Control& control_;
  std::set<Signature> above_;  ///< the predicates that depend on a learnable one
  std::vector<const task::Mode*> heads_ = task::head_atoms(task_.bias);
  std::set<std::size_t> opened_;  ///< into `heads_`
  base::Ticker ticker_;
};

}  // namespace

std::vector<task::ContextId> contexts_of_examples(const task::Task& task) {
  std::vector<bool> seen(task.contexts.size());
  std::vector<task::ContextId> contexts;
  for (const task::Example& example : task.examples) {
    if (!seen[static_cast<std::size_t>(example.context)]) contexts.push_back(example.context);
    seen[static_cast<std::size_t>(example.context)] = true;
  }
  return contexts;
}

std::set<Signature> head_predicates(const task::Task& task) {
  std::set<Signature> predicates;
  for (const task::Mode* mode : task::head_atoms(task.bias))
    predicates.insert(task.symbols->signature(mode->pattern));
  return predicates;
}

Abducibles make_abducibles(const task::Task& task, const std::vector<task::ContextId>& contexts,
                           const Control& control, const base::Budget& budget, const Readers& readers) {
  syntax::Symbols& symbols = *task.symbols;
  Abducibles abducibles{{symbols.name(fmt::format("{}source", task::auxiliary_prefix)), 1}};
  abducibles.learnable = head_predicates(task);
  std::vector<const syntax::Program*> programs{&task.background};
  for (const task::ContextId context : contexts) {
    programs.push_back(&task.contexts[static_cast<std::size_t>(context)]);
    syntax::add_defined(symbols, *programs.back(), abducibles.varying);
  }
  abducibles.defined = abducibles.varying;
  syntax::add_defined(symbols, task.background, abducibles.defined);
  if (readers.program != nullptr) {
    programs.push_back(readers.program);
    syntax::add_defined(symbols, *readers.program, abducibles.defined);
  }

  AbducibleWriter writer(task, abducibles.learnable, programs, control, budget);
  const auto parse = [&](std::string text) {
    if (text.empty()) return syntax::Program();
    return syntax::parse_text({symbols, *task.sources, budget}, "<abducibles>", std::move(text));
  };
  for (const task::ContextId context : contexts) {
    std::string text = writer.open_read_atoms(task.contexts[static_cast<std::size_t>(context)]);
    if (text.empty()) continue;
    abducibles.contexts.resize(task.contexts.size());
    abducibles.contexts[static_cast<std::size_t>(context)] = parse(std::move(text));
    abducibles.varying.insert(abducibles.source);
  }
  std::string text = writer.open_read_atoms(task.background);
  if (readers.program != nullptr) text += writer.open_read_atoms(*readers.program);
  text += writer.open_whole_predicates(readers.predicates, abducibles.defined);
  abducibles.background = parse(text + writer.foundations());
  abducibles.complete = !writer.opened_any() || !computes_values(task);
  return abducibles;
}

syntax::Symbol atom_of_source(const task::Task& task, syntax::Symbol source) {
  const syntax::Symbols& symbols = *task.symbols;
  const syntax::Symbol argument = symbols.arguments(source)[0];
  if (symbols.kind(argument) != syntax::SymbolKind::number) return argument;
  return task::head_atoms(task.bias)[symbols.number_of(argument)]->pattern;
}

bool computes_values(const task::Task& task) {
  return !task.bias.guards && std::ranges::any_of(task.bias.bodies, [&](const task::Mode& mode) {
    return mode.kind == task::ModeKind::comparison && task::assigned_slot(*task.symbols, mode.pattern);
  });
}

}  // namespace surmise::learn::compile
