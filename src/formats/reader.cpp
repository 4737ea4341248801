// The steps that readers share.
#include "formats/reader.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "formats/hyphens.hpp"
#include "ground/grounder.hpp"
#include "syntax/print.hpp"

namespace surmise::formats {

task::ContextId ContextTable::add(syntax::Program context) {
  std::vector<syntax::Symbol> facts = std::exchange(context.facts, {});
  std::string key;
  if (!context.rules.empty() || !context.constants.empty() || context.shown) {
    key = syntax::to_string(*task_.symbols, context);
  }
  context.facts = facts;
  std::ranges::sort(facts);
  facts.erase(std::unique(facts.begin(), facts.end()), facts.end());
  key += '\0';
  key.append(reinterpret_cast<const char*>(facts.data()), facts.size() * sizeof(syntax::Symbol));

  const auto [entry, is_new] =
      known_.try_emplace(std::move(key), static_cast<task::ContextId>(task_.contexts.size()));
  if (is_new) task_.contexts.push_back(std::move(context));
  return entry->second;
}

ground::Constants background_constants(const ReadJob& job) {
  return {*job.task.symbols, nullptr, std::array{&std::as_const(job.task.background)}, job.runtime};
}

void inherit_constants(std::vector<syntax::Constant>& constants, std::span<const syntax::Constant> others) {
  std::set<syntax::Name> own;
  for (const syntax::Constant& constant : constants) own.insert(constant.name);
  for (const syntax::Constant& other : others) {
    if (!own.contains(other.name)) constants.push_back(other);
  }
}

std::vector<syntax::Symbol> expand_facts(const ReadJob& job, syntax::Program facts, const char* complaint,
                                         std::span<const syntax::Constant> of_context) {
  if (!facts.constants.empty()) throw base::InputError(facts.constants.front().location, complaint);
  for (const syntax::Rule& rule : facts.rules) {
    const auto* head = std::get_if<syntax::Literal>(&rule.head);
    const bool is_atom = head != nullptr && head->sign == syntax::Sign::positive &&
                         std::holds_alternative<syntax::Term>(head->atom);
    if (!is_atom || !rule.body.empty()) throw base::InputError(rule.location, complaint);
  }
  facts.constants = job.task.background.constants;
  if (!of_context.empty()) inherit_constants(facts.constants, of_context);
  if (facts.rules.empty() && facts.constants.empty()) return std::move(facts.facts);

  warn_of_hyphens(job, facts);
  const ground::Grounding grounding =
      ground::ground(*job.task.symbols, std::array{&std::as_const(facts)}, job.runtime);
  std::vector<syntax::Symbol> atoms;
  for (const syntax::Signature predicate : grounding.predicates()) {
    const std::span<const syntax::Symbol> found = grounding.facts(predicate, job.runtime.budget);
    atoms.insert(atoms.end(), found.begin(), found.end());
  }
  return atoms;
}

}  // namespace surmise::formats
