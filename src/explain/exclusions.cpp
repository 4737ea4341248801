// Reads the exclusions back from the bodies of their rules.
#include "explain/exclusions.hpp"

#include <algorithm>

#include "syntax/print.hpp"
#include "task/prolog_background.hpp"

namespace surmise::explain {

bool is_auxiliary_atom(const syntax::Symbols& symbols, syntax::Symbol atom) {
  return symbols.text(symbols.signature(atom).name).starts_with(task::auxiliary_prefix);
}

bool is_exclusion_rule(const syntax::Symbols& symbols, const syntax::Rule& rule) {
  const auto* head = std::get_if<syntax::Literal>(&rule.head);
  const auto* atom = head == nullptr ? nullptr : std::get_if<syntax::Term>(&head->atom);
  return atom != nullptr && atom->kind == syntax::TermKind::symbol && rule.body.size() == 1 &&
         is_auxiliary_atom(symbols, atom->symbol);
}

std::vector<std::string> as_written(const task::Task& task, const task::Example& example,
                                    std::span<const syntax::Symbol> atoms, std::size_t most) {
  const syntax::Symbols& symbols = *task.symbols;
  std::vector<std::string> texts;
  for (const syntax::Symbol atom : atoms.first(std::min(atoms.size(), most))) {
    std::string patterns;
    if (is_auxiliary_atom(symbols, atom)) {
      for (const syntax::Rule& rule : task.contexts[static_cast<std::size_t>(example.context)].rules) {
        if (!is_exclusion_rule(symbols, rule)) continue;
        patterns += (patterns.empty() ? "" : " or ") + syntax::to_string(symbols, rule.body.front());
      }
    }
    texts.push_back(patterns.empty() ? task::to_string(task, atom) : patterns);
  }
  return texts;
}

}  // namespace surmise::explain
