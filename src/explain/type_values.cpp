// The head of a type's rule is a pattern, in which a variable or an operation stands for any value.
#include "explain/type_values.hpp"

#include <algorithm>

#include "evaluate/magic_sets.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"

namespace surmise::explain {
namespace {

/// Each value is tried on each pattern, so a type with more is taken to hold anything.
constexpr std::size_t most_patterns = 32;

}  // namespace

TypeValues::TypeValues(const task::Task& task, const base::Budget& budget)
    : symbols_(*task.symbols), values_(task.bias.types.size()) {
  base::Ticker ticker(budget);
  for (std::size_t i = 0; i < values_.size(); ++i) types_[task.symbols->name(task.bias.types[i].name)] = i;
  for (const syntax::Constant& constant : task.background.constants) constants_.insert(constant.name);
  for (const syntax::Program& context : task.contexts) {
    for (const syntax::Constant& constant : context.constants) constants_.insert(constant.name);
  }
  add(task.background, ticker);
  for (const syntax::Program& context : task.contexts) add(context, ticker);
  for (const syntax::Signature learnable : evaluate::learnable_predicates(task)) {
    if (Values* values = values_of(learnable)) values->is_open = true;
  }
}

TypeValues::Values* TypeValues::values_of(syntax::Signature predicate) {
  if (predicate.arity != 1) return nullptr;
  const auto type = types_.find(predicate.name);
  return type == types_.end() ? nullptr : &values_[type->second];
}

void TypeValues::add(const syntax::Program& program, base::Ticker& ticker) {
  ticker.tick(std::ssize(program.facts) + std::ssize(program.rules) + 1);
  for (const syntax::Symbol fact : program.facts) {
    Values* values = values_of(symbols_.signature(fact));
    if (values == nullptr) continue;
    values->listed.insert(symbols_.arguments(fact)[0]);
    values->is_open |= has_constant(symbols_.arguments(fact)[0]);
  }
  for (const syntax::Rule& rule : program.rules) {
    const auto* head = std::get_if<syntax::Literal>(&rule.head);
    if (const auto* atom = head != nullptr ? std::get_if<syntax::Term>(&head->atom) : nullptr) {
      add_atom(*atom);
      continue;
    }
    syntax::for_each_defined(symbols_, rule, [&](syntax::Signature chosen) {
      if (Values* values = values_of(chosen)) values->is_open = true;
    });
  }
}

void TypeValues::add_atom(const syntax::Term& atom) {
  if (atom.kind == syntax::TermKind::pool) {
    for (const syntax::Term& choice : atom.arguments) add_atom(choice);
  } else if (atom.kind == syntax::TermKind::symbol) {
    if (Values* values = values_of(symbols_.signature(atom.symbol))) {
      add_value(*values, {.symbol = symbols_.arguments(atom.symbol)[0]});
    }
  } else if (Values* values = values_of({atom.name, static_cast<std::uint32_t>(atom.arguments.size())})) {
    add_value(*values, atom.arguments[0]);
  }
}

void TypeValues::add_value(Values& values, const syntax::Term& term) {
  if (values.is_open) return;
  if (term.kind == syntax::TermKind::symbol) {
    values.listed.insert(term.symbol);
    values.is_open = has_constant(term.symbol);
  } else if (term.kind == syntax::TermKind::pool) {
    for (const syntax::Term& choice : term.arguments) add_value(values, choice);
  } else if (term.kind == syntax::TermKind::function || term.kind == syntax::TermKind::interval) {
    values.patterns.try_emplace(syntax::to_string(symbols_, term), &term);
    values.is_open = values.patterns.size() > most_patterns;
  } else {
    values.is_open = true;
  }
}

bool TypeValues::has_constant(syntax::Symbol term) const {
  if (constants_.empty() || symbols_.kind(term) != syntax::SymbolKind::function) return false;
  return constants_.contains(symbols_.signature(term).name) ||
         std::ranges::any_of(symbols_.arguments(term),
                             [&](syntax::Symbol part) { return has_constant(part); });
}

bool TypeValues::fits(const syntax::Term& pattern, syntax::Symbol value) const {
  const std::vector<syntax::Term>& parts = pattern.arguments;
  switch (pattern.kind) {
    case syntax::TermKind::symbol:
      return pattern.symbol == value || has_constant(pattern.symbol);
    case syntax::TermKind::pool:
      return std::ranges::any_of(parts, [&](const syntax::Term& choice) { return fits(choice, value); });
    case syntax::TermKind::interval: {
      const auto is_number = [&](const syntax::Term& end) {
        return end.kind == syntax::TermKind::symbol &&
               symbols_.kind(end.symbol) == syntax::SymbolKind::number;
      };
      return symbols_.kind(value) == syntax::SymbolKind::number &&
             (!is_number(parts[0]) || symbols_.compare(parts[0].symbol, value) <= 0) &&
             (!is_number(parts[1]) || symbols_.compare(parts[1].symbol, value) >= 0);
    }
    case syntax::TermKind::function:
      return symbols_.kind(value) == syntax::SymbolKind::function &&
             symbols_.signature(value).name == pattern.name &&
             std::ranges::equal(
                 parts, symbols_.arguments(value),
                 [&](const syntax::Term& part, syntax::Symbol inner) { return fits(part, inner); });
    default:
      return true;
  }
}

bool TypeValues::is_bounded(task::TypeId type) const {
  const Values& values = values_[static_cast<std::size_t>(type)];
  return !values.is_open && (!values.listed.empty() || !values.patterns.empty());
}

bool TypeValues::may_hold(task::TypeId type, syntax::Symbol value) const {
  const Values& values = values_[static_cast<std::size_t>(type)];
  return values.listed.contains(value) || has_constant(value) ||
         std::ranges::any_of(values.patterns, [&](const auto& entry) { return fits(*entry.second, value); });
}

std::vector<std::string_view> TypeValues::names(task::TypeId type) const {
  std::vector<std::string_view> names;
  for (const syntax::Symbol value : values_[static_cast<std::size_t>(type)].listed) {
    if (symbols_.kind(value) == syntax::SymbolKind::function && symbols_.arguments(value).empty()) {
      names.push_back(symbols_.text(symbols_.signature(value).name));
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace surmise::explain
