// Compares the atoms that a task writes out with the types of their modes. A type that is only a label has
// the values that other predicates show in its slots. A predicate with several typings is left alone.
#include "explain/typing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>
#include <utility>

#include "explain/slips.hpp"
#include "explain/type_values.hpp"
#include "syntax/print.hpp"
#include "task/pattern.hpp"

namespace surmise::explain {
namespace {

using syntax::Signature;
using syntax::Symbol;

/// So many atoms of each predicate are looked at first. Only a suspect makes the check read them all.
constexpr std::size_t sample_size = 200;
/// More atoms than this outside a type are by design.
constexpr std::size_t most_outside = 2;
/// Each look at such a value reads all atoms, so their number is bounded.
constexpr std::size_t most_values = 20;

class Typing {
 public:
  Typing(const task::Task& task, const Glossary& glossary, const base::Runtime& runtime)
      : task_(task),
        symbols_(*task.symbols),
        glossary_(glossary),
        runtime_(runtime),
        values_(task, runtime.budget) {}

  std::set<std::string> run() {
    find_modes();
    find_atoms();
    check_labels();
    if (!find_swaps(sample_size).empty()) warn_of_swaps(find_swaps(SIZE_MAX));
    for (const Typed& typed : typed_) check_values(typed);
    return std::move(misfits_);
  }

 private:
  struct Written {
    Symbol atom;
    base::Location from;  ///< of its example or test; unknown in the background
  };
  struct Typed {
    const task::Mode* mode;
    bool is_ambiguous = false;
    bool is_swapped = false;
    std::vector<Written> atoms;
  };
  struct Swap {
    Typed* typed;
    std::size_t first;
    std::size_t second;
  };
  using Slots = std::array<Symbol, task::most_slots>;

  const task::Type& type(task::TypeId id) const { return task_.bias.types[static_cast<std::size_t>(id)]; }

  void warn(base::Location location, std::string message) {
    if (++warnings_ <= most_of_a_kind) runtime_.warnings.add(location, std::move(message));
  }

  void find_modes() {
    for (const auto* modes : {&task_.bias.heads, &task_.bias.bodies}) {
      for (const task::Mode& mode : *modes) {
        ticker_.tick();
        if (mode.kind != task::ModeKind::atom || mode.invented != 0 || mode.origin >= 0) continue;
        const auto [entry, is_new] = positions_.try_emplace(symbols_.signature(mode.pattern), typed_.size());
        if (is_new) typed_.push_back({&mode});
        Typed& typed = typed_[entry->second];
        typed.is_ambiguous |=
            mode.pattern != typed.mode->pattern ||
            !std::ranges::equal(mode.slots, typed.mode->slots, {}, &task::Slot::type, &task::Slot::type);
      }
    }
  }

  /// Atoms are kept only where a check can use them: two types to swap, or a type with known values.
  bool has_use_for_atoms() const {
    return std::ranges::any_of(typed_, [&](const Typed& typed) {
      return !typed.is_ambiguous && std::ranges::any_of(typed.mode->slots, [&](const task::Slot& slot) {
        return slot.type != typed.mode->slots.front().type || values_.is_bounded(slot.type);
      });
    });
  }

  void find_atoms() {
    if (!has_use_for_atoms()) return;
    std::optional<Signature> last;
    Typed* typed = nullptr;
    const auto add = [&](Symbol atom, base::Location from) {
      ticker_.tick();
      if (const Signature predicate = symbols_.signature(atom); predicate != last) {
        last = predicate;
        const auto entry = positions_.find(predicate);
        typed = entry == positions_.end() ? nullptr : &typed_[entry->second];
      }
      if (typed != nullptr && !typed->is_ambiguous) typed->atoms.push_back({atom, from});
    };
    for (const Symbol fact : task_.background.facts) add(fact, {});
    std::vector<bool> seen(task_.contexts.size());
    const auto add_context = [&](task::ContextId context, base::Location from) {
      const auto index = static_cast<std::size_t>(context);
      if (seen[index]) return;
      seen[index] = true;
      for (const Symbol fact : task_.contexts[index].facts) add(fact, from);
    };
    for (const task::Example& example : task_.examples) {
      add_context(example.context, example.location);
      for (const task::Observation& observation : example.observations)
        add(observation.atom, example.location);
    }
    for (const task::Test& test : task_.tests) add_context(test.context, test.location);
  }

  /// Calls `visit(written, slots)` for the first atoms that fit the mode's pattern.
  void for_each_atom(const Typed& typed, std::size_t most, const auto& visit) {
    Slots slots{};
    for (const Written& written : std::span(typed.atoms).first(std::min(most, typed.atoms.size()))) {
      ticker_.tick();
      if (task::match(symbols_, typed.mode->pattern, written.atom, slots)) visit(written, slots);
    }
  }

  /// A label of one declaration alone, whose name is like that of another.
  void check_labels() {
    if (task_.bias.guards) return;
    std::vector<std::size_t> uses(task_.bias.types.size());
    for (const Typed& typed : typed_) {
      for (const task::Slot& slot : typed.mode->slots) {
        uses[static_cast<std::size_t>(slot.type)] += typed.is_ambiguous ? 2 : 1;
      }
    }
    const auto is_lone = [&](std::size_t i) {
      const task::Type& label = task_.bias.types[i];
      return uses[i] == 1 && label.constants.empty() && !glossary_.is_defined({symbols_.name(label.name), 1});
    };
    std::size_t searches = 0;
    for (std::size_t i = 0; i < uses.size() && searches < sample_size; ++i) {
      if (!is_lone(i)) continue;
      ++searches;
      ticker_.tick(std::ssize(uses));
      std::vector<std::string_view> others;
      for (std::size_t j = 0; j < uses.size(); ++j) {
        if (j < i || !is_lone(j)) others.emplace_back(task_.bias.types[j].name);
      }
      const task::Type& label = task_.bias.types[i];
      if (const auto meant = likely_meant(label.name, others)) {
        warn(find_word(task_, label.location, label.name, 0, runtime_.budget),
             fmt::format("only this argument has the type '{}', so it shares a variable with no other "
                         "predicate; did you mean '{}'?",
                         label.name, *meant));
      }
    }
  }

  /// Pairs of slots of which neither has a value of its own type, and each has one of the other's.
  std::vector<Swap> find_swaps(std::size_t most) {
    const auto key = [](Symbol value, task::TypeId type) {
      return static_cast<std::uint64_t>(value) << 16 | static_cast<std::uint64_t>(type);
    };
    std::unordered_map<std::uint64_t, const Typed*> witnesses;  // Null stands for several.
    for (const Typed& typed : typed_) {
      for_each_atom(typed, most, [&](const Written& /*written*/, const Slots& slots) {
        for (std::size_t i = 0; i < typed.mode->slots.size(); ++i) {
          const auto entry = witnesses.try_emplace(key(slots[i], typed.mode->slots[i].type), &typed).first;
          if (entry->second != &typed) entry->second = nullptr;
        }
      });
    }
    const auto has_type = [&](Symbol value, task::TypeId type, const Typed& asking) {
      if (values_.is_bounded(type)) return values_.may_hold(type, value);
      const auto entry = witnesses.find(key(value, type));
      return entry != witnesses.end() && entry->second != &asking;
    };
    std::vector<Swap> swaps;
    for (Typed& typed : typed_) {
      const std::vector<task::Slot>& declared = typed.mode->slots;
      // Whether some value of the first slot has the type of the second.
      std::array<std::array<bool, task::most_slots>, task::most_slots> fits{};
      for_each_atom(typed, most, [&](const Written& /*written*/, const Slots& slots) {
        for (std::size_t i = 0; i < declared.size(); ++i) {
          for (std::size_t j = 0; j < declared.size() && !fits[i][i]; ++j) {
            fits[i][j] = fits[i][j] || has_type(slots[i], declared[j].type, typed);
          }
        }
      });
      for (std::size_t i = 0; i < declared.size(); ++i) {
        for (std::size_t j = i + 1; j < declared.size(); ++j) {
          // Where one type has no other witness, the other slot must tell.
          const bool crosses = (fits[i][j] && fits[j][i]) ||
                               (fits[i][j] && values_.is_bounded(declared[j].type)) ||
                               (fits[j][i] && values_.is_bounded(declared[i].type));
          if (crosses && !fits[i][i] && !fits[j][j]) swaps.push_back({&typed, i, j});
        }
      }
    }
    return swaps;
  }

  void warn_of_swaps(const std::vector<Swap>& swaps) {
    for (const auto& [typed, first, second] : swaps) {
      if (std::exchange(typed->is_swapped, true)) continue;
      const task::Mode& mode = *typed->mode;
      std::vector<std::string> names;
      for (const task::Slot& slot : mode.slots) names.push_back(type(slot.type).name);
      const std::string declared = task::print_pattern(symbols_, mode.pattern, names);
      std::swap(names[first], names[second]);
      warn(mode.location, fmt::format("the types of {} do not fit its atoms, such as {}; did you mean {}?",
                                      declared, symbols_.to_string(typed->atoms.front().atom),
                                      task::print_pattern(symbols_, mode.pattern, names)));
    }
  }

  void check_values(const Typed& typed) {
    if (typed.is_swapped) return;
    for (std::size_t i = 0; i < typed.mode->slots.size() && warnings_ < most_of_a_kind; ++i) {
      const task::Slot& slot = typed.mode->slots[i];
      if (slot.kind == task::SlotKind::constant || !values_.is_bounded(slot.type)) continue;
      std::size_t inside = 0;
      std::vector<std::pair<Written, Symbol>> outside;
      for_each_atom(typed, SIZE_MAX, [&](const Written& written, const Slots& slots) {
        if (values_.may_hold(slot.type, slots[i])) {
          ++inside;
        } else if (outside.size() <= most_outside) {
          outside.emplace_back(written, slots[i]);
        }
      });
      if (inside == 0 && !outside.empty() && task_.bias.guards) {
        warn(typed.mode->location,
             fmt::format("this gives the type '{}' to an argument that has no value of it, as {} in {}",
                         type(slot.type).name, symbols_.to_string(outside[0].second),
                         symbols_.to_string(outside[0].first.atom)));
      } else if (outside.size() <= most_outside) {
        for (const auto& [written, value] : outside) warn_of_value(written, value, slot.type);
      }
    }
  }

  bool is_rare(Symbol value) {
    std::size_t uses = 0;
    for (const Typed& typed : typed_) {
      for_each_atom(typed, SIZE_MAX, [&](const Written& /*written*/, const Slots& slots) {
        uses += static_cast<std::size_t>(
            std::ranges::count(std::span(slots).first(typed.mode->slots.size()), value));
      });
    }
    return uses <= most_outside;
  }

  /// A mode may ask for a part of a predicate only, so a value outside its type is a slip only if it is
  /// rare and like one inside, or if it stands in a trace, all of whose steps should count.
  void warn_of_value(const Written& written, Symbol value, task::TypeId id) {
    if (++searches_ > most_values || warnings_ >= most_of_a_kind) return;
    const std::string text = symbols_.to_string(value);
    const std::vector<std::string_view> names = values_.names(id);
    ticker_.tick(std::ssize(names));
    const std::optional<std::string_view> meant = likely_meant(text, names);
    const bool is_placed = written.from.source != base::SourceId::none;
    const bool is_in_trace = is_placed && !task_.validity.rules.empty();
    if (!is_in_trace && !(meant && is_rare(value))) return;
    misfits_.insert(text);
    const std::string atom = symbols_.to_string(written.atom);
    warn(is_placed ? find_word(task_, written.from, atom, std::nullopt, runtime_.budget)
                   : find_word(task_, atom, std::nullopt, runtime_.budget),
         fmt::format("{} in {} is not of the type '{}'{}", text, atom, type(id).name,
                     meant ? fmt::format("; did you mean '{}'?", *meant) : ""));
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const Glossary& glossary_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  TypeValues values_;
  std::vector<Typed> typed_;
  std::map<Signature, std::size_t> positions_;
  std::set<std::string> misfits_;
  std::size_t warnings_ = 0;
  std::size_t searches_ = 0;
};

}  // namespace

std::set<std::string> check_typing(const task::Task& task, const Glossary& glossary,
                                   const base::Runtime& runtime) {
  return Typing(task, glossary, runtime).run();
}

}  // namespace surmise::explain
