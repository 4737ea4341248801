// Checks the names that the bias and the examples use against those that the task defines.
#include "explain/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "explain/contradictions.hpp"
#include "explain/glossary.hpp"
#include "explain/slips.hpp"
#include "explain/stray_constants.hpp"
#include "explain/stray_predicates.hpp"
#include "explain/typing.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::explain {
namespace {

using syntax::Signature;

class Checker {
 public:
  Checker(const task::Task& task, const Glossary& vocabulary, const base::Runtime& runtime)
      : task_(task), symbols_(*task.symbols), runtime_(runtime), vocabulary_(vocabulary) {}

  void run() {
    check_types();
    check_body_modes();
    check_observations();
    check_targets();
  }

 private:
  std::string name(Signature predicate) const { return syntax::to_string(symbols_, predicate); }

  /// Without guards a type is a label, and one that only constants have is checked by its reader.
  void check_types() {
    const task::Bias& bias = task_.bias;
    if (!bias.guards) return;
    std::vector<bool> guarded(bias.types.size());
    for (const std::vector<task::Mode>* modes : {&bias.heads, &bias.bodies}) {
      for (const task::Mode& mode : *modes) {
        for (const task::Slot& slot : mode.slots) {
          if (slot.kind != task::SlotKind::constant) guarded[static_cast<std::size_t>(slot.type)] = true;
        }
      }
    }
    std::size_t count = 0;
    for (std::size_t i = 0; i < bias.types.size() && count < most_of_a_kind; ++i) {
      const Signature guard{symbols_.name(bias.types[i].name), 1};
      if (!guarded[i] || bias.types[i].numeric || vocabulary_.is_defined(guard)) continue;
      ++count;
      const std::string hint = vocabulary_.hint(guard);
      runtime_.warnings.add(
          bias.types[i].location,
          fmt::format("nothing defines the type {}, so no rule with a variable of it can fire{}", name(guard),
                      hint.empty() ? "; list its values in the background" : hint));
    }
  }

  void check_body_modes() {
    std::set<Signature> seen;
    std::vector<const task::Mode*> undefined;
    for (const task::Mode& mode : task_.bias.bodies) {
      if (mode.kind != task::ModeKind::atom) continue;
      const Signature predicate = symbols_.signature(mode.pattern);
      if (!vocabulary_.is_defined(predicate) && seen.insert(predicate).second) undefined.push_back(&mode);
    }
    for (std::size_t i = 0; i < undefined.size() && i < most_of_a_kind; ++i) {
      const Signature predicate = symbols_.signature(undefined[i]->pattern);
      runtime_.warnings.add(undefined[i]->location,
                            fmt::format("the bias names {}, which nothing defines{}", name(predicate),
                                        vocabulary_.hint(predicate)));
    }
    if (undefined.size() <= most_of_a_kind) return;
    const task::Mode& next = *undefined[most_of_a_kind];
    runtime_.warnings.add(next.location,
                          fmt::format("the bias names {} predicates that nothing defines; the next is {}",
                                      undefined.size(), name(symbols_.signature(next.pattern))));
  }

  /// The head modes that alone can derive the predicate; nothing if anything else can, or if one of
  /// them fits every atom.
  std::optional<std::vector<syntax::Symbol>> only_heads(Signature predicate) {
    if (vocabulary_.is_given(predicate)) return std::nullopt;
    if (!task_.bias.listed.empty() && vocabulary_.is_defined(predicate)) return std::nullopt;
    std::vector<syntax::Symbol> patterns;
    for (const task::Mode* mode : head_atoms_) {
      ticker_.tick();
      const task::Mode& head = *mode;
      if (symbols_.signature(head.pattern) != predicate) continue;
      const bool is_flat = std::ranges::all_of(symbols_.arguments(head.pattern), [&](syntax::Symbol part) {
        return task::slot_index(symbols_, part).has_value();
      });
      if (is_flat || task::has_arithmetic(symbols_, head.pattern)) return std::nullopt;
      patterns.push_back(head.pattern);
    }
    return patterns;
  }

  void check_observations() {
    auto entry = heads_.end();
    for (const task::Example& example : task_.examples) {
      ticker_.tick(static_cast<std::int64_t>(example.observations.size()));
      for (const task::Observation& observation : example.observations) {
        const Signature predicate = symbols_.signature(observation.atom);
        if (entry == heads_.end() || entry->first != predicate) entry = heads_.find(predicate);
        if (entry == heads_.end()) entry = heads_.emplace(predicate, only_heads(predicate)).first;
        if (!entry->second) continue;
        if (!example.positive || !observation.holds) {
          if (vocabulary_.is_defined(predicate)) continue;
          warn_of_undefined(example, predicate);
          entry->second.reset();
        } else if (!can_derive(*entry->second, observation.atom)) {
          warn_of_underivable(example, observation.atom);
          entry->second.reset();
        }
      }
    }
  }

  bool can_derive(const std::vector<syntax::Symbol>& patterns, syntax::Symbol atom) const {
    std::array<syntax::Symbol, task::most_slots> slots{};
    return std::ranges::any_of(
        patterns, [&](syntax::Symbol pattern) { return task::match(symbols_, pattern, atom, slots); });
  }

  void warn_of_undefined(const task::Example& example, Signature predicate) {
    if (++underivable_ > most_of_a_kind) return;
    runtime_.warnings.add(
        find_word(task_, example.location, symbols_.text(predicate.name), predicate.arity, runtime_.budget),
        fmt::format("this example names {}, which nothing defines{}", name(predicate),
                    vocabulary_.hint(predicate)));
  }

  void warn_of_underivable(const task::Example& example, syntax::Symbol atom) {
    if (++underivable_ > most_of_a_kind) return;
    const Signature predicate = symbols_.signature(atom);
    runtime_.warnings.add(
        example.location,
        fmt::format("no hypothesis can cover this example: it needs {}, {}", symbols_.to_string(atom),
                    vocabulary_.is_defined(predicate)
                        ? "which fits no head of the bias"
                        : fmt::format("but {} is neither defined nor a target{}", name(predicate),
                                      vocabulary_.hint(predicate))));
  }

  void check_targets() {
    if (task_.examples.empty()) {
      const base::Location start{base::SourceId{0}, 0};
      return runtime_.warnings.add(task_.bias.heads.empty() ? start : task_.bias.heads.front().location,
                                   "there is no example, so there is nothing to learn");
    }
    std::optional<Dependencies> dependencies;
    std::set<Signature> seen;
    for (const task::Mode& head : task_.bias.heads) {
      if (head.kind != task::ModeKind::atom || head.invented != 0) continue;
      const Signature target = symbols_.signature(head.pattern);
      if (heads_.contains(target)) continue;
      if (!dependencies) dependencies = find_dependencies(task_, runtime_.budget);
      if (dependencies->relevant.contains(target) || !seen.insert(target).second) continue;
      runtime_.warnings.add(head.location,
                            fmt::format("no example can depend on the target {}: none observes it, or "
                                        "anything that is derived from it",
                                        name(target)));
    }
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  const Glossary& vocabulary_;
  std::vector<const task::Mode*> head_atoms_ = task::head_atoms(task_.bias);
  /// `only_heads` of each observed predicate, until it has had its warning.
  std::map<Signature, std::optional<std::vector<syntax::Symbol>>> heads_;
  std::size_t underivable_ = 0;
};

}  // namespace

void check_task(const task::Task& task, const base::Runtime& runtime) {
  const Glossary glossary(task, runtime.budget);
  Checker(task, glossary, runtime).run();
  // These two need to see all rules and all values.
  if (!task.prolog) {
    check_stray_predicates(task, glossary, runtime);
    check_stray_constants(task, glossary, check_typing(task, glossary, runtime), runtime);
  }
  check_contradictions(task, runtime);
}

}  // namespace surmise::explain
