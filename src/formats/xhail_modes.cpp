#include "formats/xhail_modes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "formats/slice.hpp"
#include "syntax/predicates.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::formats {
namespace {

/// The number of atoms that the mode can derive, if that is known.
std::optional<double> count_atoms(const ReadJob& job, const task::Mode& mode) {
  double count = 1;
  for (const task::Slot& slot : mode.slots) {
    const task::Type& type = job.task.bias.type(slot.type);
    const Extents extents(job, {{job.task.symbols->name(type.name), 1}});
    if (!extents.is_final) return std::nullopt;
    count *= static_cast<double>(extents.atoms.size());
  }
  return count;
}

}  // namespace

Extents::Extents(const ReadJob& job, const std::set<syntax::Signature>& predicates) {
  const Slice slice(job.task, predicates, job.runtime.budget);
  slice.ground_each(job.runtime, [&](std::size_t /*context*/, const ground::Grounding& grounding) {
    for (const syntax::Signature predicate : predicates) {
      for (const syntax::Symbol fact : grounding.facts(predicate, job.runtime.budget))
        atoms.emplace_back(fact, true);
      for (const ground::Atom atom : grounding.open_atoms(predicate))
        atoms.emplace_back(grounding.symbol(atom), false);
    }
  });
  is_final = std::ranges::none_of(job.task.bias.heads, [&](const task::Mode& head) {
    return slice.predicates().contains(job.task.symbols->signature(head.pattern));
  });
}

void add_rules_of_mode(const ReadJob& job, const task::Mode& mode, std::string text,
                       syntax::Program& program) {
  syntax::Program parsed = syntax::parse_text(job.reading, "<mode>", std::move(text));
  program.facts.insert(program.facts.end(), parsed.facts.begin(), parsed.facts.end());
  for (syntax::Rule& rule : parsed.rules) {
    rule.location = mode.location;
    program.rules.push_back(std::move(rule));
  }
}

void add_head_count(const ReadJob& job, HeadCount count, syntax::Program& context) {
  syntax::Symbols& symbols = *job.task.symbols;
  const task::Mode& mode = job.task.bias.heads[count.mode];
  if (count.least == 0 && count_atoms(job, mode).value_or(count.most + 1.0) <= count.most) return;
  const std::vector<std::string> variables = task::slot_variables(mode);
  const std::string atom = task::print_pattern(symbols, mode.pattern, variables);
  std::vector<std::string> condition = task::slot_domains(symbols, job.task.bias, mode);
  condition.push_back(atom);

  const std::string given = fmt::format("{}given_{}", task::auxiliary_prefix, count.mode);
  std::string text;
  std::vector<syntax::Symbol> slots(task::most_slots);
  for (const auto& [own, is_certain] : Extents(job, {symbols.signature(mode.pattern)}).atoms) {
    if (task::match(symbols, mode.pattern, own, slots))
      text += fmt::format("{}({}).\n", given, symbols.to_string(own));
  }
  if (!text.empty()) condition.push_back(fmt::format("not {}({})", given, atom));
  bool has_rules = false;
  for (const syntax::Rule& rule : job.task.background.rules) {
    syntax::for_each_defined(
        symbols, rule, [&](syntax::Signature head) { has_rules |= head == symbols.signature(mode.pattern); });
  }
  if (has_rules || !text.empty()) {
    job.runtime.warnings.add(mode.location,
                             "the background defines this head too, so its count is of the atoms that hold "
                             "with the hypothesis and cannot hold without it");
  }
  text += fmt::format(":- not {} #count {{ {} : {} }} {}.", count.least, atom, fmt::join(condition, ", "),
                      count.most);
  add_rules_of_mode(job, mode, std::move(text), context);
}

}  // namespace surmise::formats
