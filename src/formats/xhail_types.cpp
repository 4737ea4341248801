// In the rule space each variable has one type: that of the slot which brings it. So that it can also fill a
// slot of another type, the mode gets a variant in which that slot has the variable's type, and which adds
// the slot's own guard to the rule. The changed slot is an input, so no variant can give a new variable a
// guard that none of its slots has. Two slots of one literal that bring the same variable are tied in a
// variant as well.
//
// The learner sees a body variant as one atom. If the added guards can fail, that is an auxiliary atom, which
// the background defines as the guards and the literal together. A rule is written with the guards and the
// literal.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "formats/xhail_modes.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::formats {
namespace {

using syntax::Symbol;
using task::Mode;
using task::SlotKind;
using task::TypeId;

/// Of one mode. A space with more could not be searched.
constexpr std::size_t most_variants = 2000;

class Overlaps {
 public:
  explicit Overlaps(const ReadJob& job) : job_(job), symbols_(*job.task.symbols), bias_(job.task.bias) {}

  void run() {
    const std::size_t heads = bias_.heads.size();
    const std::size_t bodies = bias_.bodies.size();
    find_values();
    if (values_.size() < 2) return;
    for (std::size_t origin = 0; origin < heads; ++origin) vary(bias_.heads, origin);
    for (const auto* modes : {&bias_.heads, &bias_.bodies}) {
      for (const Mode& mode : *modes) {
        for (const task::Slot& slot : mode.slots) {
          if (slot.kind == SlotKind::variable) brought_.insert(slot.type);
        }
      }
    }
    for (std::size_t origin = 0; origin < bodies; ++origin) vary(bias_.bodies, origin);
  }

 private:
  /// Both are in the order of ids.
  struct Values {
    std::vector<Symbol> possible;
    std::vector<Symbol> certain;
  };

  /// What becomes of one slot in a variant.
  struct Choice {
    TypeId type;
    std::size_t tied_to;  ///< an earlier slot, or this one
  };

  void find_values() {
    std::map<syntax::Signature, TypeId> types;
    for (const auto* modes : {&bias_.heads, &bias_.bodies}) {
      for (const Mode& mode : *modes) {
        for (const task::Slot& slot : mode.slots) {
          if (slot.kind != SlotKind::constant)
            types.emplace(syntax::Signature{symbols_.name(name(slot.type)), 1}, slot.type);
        }
      }
    }
    if (types.size() < 2) return;
    std::set<syntax::Signature> predicates;
    for (const auto& [predicate, type] : types) predicates.insert(predicate);
    const Extents extents(job_, predicates);
    are_final_ = extents.is_final;
    for (const auto& [atom, is_certain] : extents.atoms) {
      Values& values = values_[types.at(symbols_.signature(atom))];
      values.possible.push_back(symbols_.arguments(atom)[0]);
      if (is_certain) values.certain.push_back(values.possible.back());
    }
    for (auto& [type, values] : values_) {
      std::ranges::sort(values.possible);
      std::ranges::sort(values.certain);
    }
  }

  const std::string& name(TypeId type) const { return bias_.type(type).name; }

  std::vector<Symbol> shared_values(TypeId first, TypeId second) {
    const std::vector<Symbol>& one = values_[first].possible;
    const std::vector<Symbol>& other = values_[second].possible;
    ticker_.tick(std::ssize(one) + std::ssize(other));
    std::vector<Symbol> shared;
    std::ranges::set_intersection(one, other, std::back_inserter(shared));
    return shared;
  }

  bool overlap(TypeId first, TypeId second) {
    const auto [entry, is_new] = overlaps_.try_emplace(std::minmax(first, second));
    if (is_new) entry->second = !shared_values(first, second).empty();
    return entry->second;
  }

  bool is_within(TypeId part, TypeId whole) {
    return part == whole ||
           (are_final_ && std::ranges::includes(values_[whole].certain, values_[part].possible));
  }

  std::vector<Choice> choices_for(const Mode& mode, const std::vector<Choice>& before, bool is_head) {
    const std::size_t position = before.size();
    const task::Slot slot = mode.slots[position];
    std::vector<Choice> choices{{slot.type, position}};
    if (slot.kind == SlotKind::constant) return choices;
    for (const TypeId type : brought_) {
      if (type != slot.type && overlap(type, slot.type)) choices.push_back({type, position});
    }
    for (std::size_t i = 0; i < position && slot.kind == SlotKind::variable; ++i) {
      const bool brings = mode.slots[i].kind == SlotKind::variable && before[i].type == mode.slots[i].type;
      // Two slots of one type need no tie, since the plain mode already lets them share a variable. A head
      // with two overlapping types is the exception. In its variants only tied slots share a variable, so
      // each tie needs a variant of its own.
      const bool is_news = before[i].type != slot.type || (is_head && has_two_types(mode));
      if (brings && before[i].tied_to == i && is_news && overlap(before[i].type, slot.type)) {
        choices.push_back({before[i].type, i});
      }
    }
    return choices;
  }

  bool has_two_types(const Mode& mode) {
    const auto meets_another = [&](const task::Slot& one) {
      return std::ranges::any_of(mode.slots, [&](const task::Slot& other) {
        return other.kind != SlotKind::constant && other.type != one.type && overlap(one.type, other.type);
      });
    };
    return std::ranges::any_of(mode.slots, meets_another);
  }

  void vary(std::vector<Mode>& modes, std::size_t origin) {
    const Mode mode = modes[origin];
    const bool is_head = &modes == &bias_.heads;
    std::vector<std::vector<Choice>> variants(1);
    for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) {
      for (const std::vector<Choice>& before : std::exchange(variants, {})) {
        ticker_.tick();
        for (const Choice choice : choices_for(mode, before, is_head))
          variants.emplace_back(before).push_back(choice);
      }
      if (variants.size() <= most_variants && modes.size() + variants.size() <= task::most_modes) continue;
      return job_.runtime.warnings.add(
          mode.location,
          "the types of this mode overlap with others in too many ways, so each of "
          "its slots takes only variables of its own type");
    }
    for (const std::vector<Choice>& choices : variants) {
      Mode variant = is_head ? head_variant(mode, choices) : body_variant(mode, choices);
      variant.origin = static_cast<int>(origin);
      if (!variant.guards.empty()) modes.push_back(std::move(variant));
    }
  }

  /// A type whose values are those of both.
  TypeId common_type(TypeId first, TypeId second, const Mode& mode) {
    if (is_within(first, second)) return first;
    if (is_within(second, first)) return second;
    const auto [low, high] = std::minmax(first, second);
    const std::string common =
        fmt::format("{}type_{}_{}", task::auxiliary_prefix, static_cast<int>(low), static_cast<int>(high));
    const TypeId type = task::type_named(bias_, common, mode.location);
    if (!values_.contains(type)) {
      values_[type].possible = shared_values(first, second);
      add_rules_of_mode(job_, mode, fmt::format("{}(X) :- {}(X), {}(X).", common, name(first), name(second)),
                        job_.task.background);
    }
    return type;
  }

  Mode head_variant(const Mode& mode, const std::vector<Choice>& choices) {
    Mode variant = mode;
    for (std::size_t i = 0; i < choices.size(); ++i) {
      variant.ties.push_back(choices[i].tied_to);
      TypeId& first = variant.slots[choices[i].tied_to].type;
      if (choices[i].tied_to != i) first = common_type(first, mode.slots[i].type, mode);
    }
    for (std::size_t i = 0; i < choices.size(); ++i) {
      variant.slots[i].type = variant.slots[choices[i].tied_to].type;
      if (variant.slots[i].type != mode.slots[i].type) variant.guards.push_back({i, mode.slots[i].type});
    }
    return variant;
  }

  Mode body_variant(const Mode& mode, const std::vector<Choice>& choices) {
    Mode variant = mode;
    variant.slots.clear();
    std::vector<std::size_t> numbers;
    std::vector<Symbol> fillings;
    for (std::size_t i = 0; i < choices.size(); ++i) {
      const auto [type, tied_to] = choices[i];
      numbers.push_back(tied_to == i ? variant.slots.size() : numbers[tied_to]);
      fillings.push_back(task::slot_symbol(symbols_, numbers[i]));
      if (tied_to == i)
        variant.slots.push_back({type == mode.slots[i].type ? mode.slots[i].kind : SlotKind::input, type});
      if (type != mode.slots[i].type) variant.guards.push_back({numbers[i], mode.slots[i].type});
    }
    const auto can_fail = [&](const task::Guard& guard) {
      return !is_within(variant.slots[guard.slot].type, guard.type);
    };
    if (variant.slots.size() < mode.slots.size() || std::ranges::any_of(variant.guards, can_fail)) {
      fold(variant, task::substitute(symbols_, mode.pattern, fillings));
    }
    return variant;
  }

  /// Makes an auxiliary atom of the literal and its guards.
  void fold(Mode& variant, Symbol written) {
    const std::string predicate = fmt::format("{}mode_{}", task::auxiliary_prefix, bias_.bodies.size());
    variant.written = written;
    variant.is_written_negated = variant.max_positive == 0;
    variant.pattern = task::flat_pattern(symbols_, symbols_.name(predicate), variant.slots.size());
    variant.max_positive = task::unlimited;
    variant.max_negative = 0;
    const std::vector<std::string> variables = task::slot_variables(variant);
    std::vector<std::string> body = task::slot_domains(symbols_, bias_, variant);
    for (const task::Guard& guard : variant.guards)
      body.push_back(fmt::format("{}({})", name(guard.type), variables[guard.slot]));
    body.push_back((variant.is_written_negated ? "not " : "") +
                   task::print_pattern(symbols_, written, variables));
    add_rules_of_mode(job_, variant,
                      fmt::format("{} :- {}.", task::print_pattern(symbols_, variant.pattern, variables),
                                  fmt::join(body, ", ")),
                      job_.task.background);
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  task::Bias& bias_;
  base::Ticker ticker_{job_.runtime.budget};
  std::map<TypeId, Values> values_;
  bool are_final_ = false;
  std::map<std::pair<TypeId, TypeId>, bool> overlaps_;
  std::set<TypeId> brought_;  ///< the types that a variable can have
};

}  // namespace

void add_overlap_variants(const ReadJob& job) {
  Overlaps(job).run();
}

}  // namespace surmise::formats
