// Tries each mode on each literal in turn, and backtracks when a variable would get two types.
#include "space/recognize.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <tuple>

#include "space/written_rule.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/print.hpp"
#include "task/pattern.hpp"

namespace surmise::space {
namespace {

using syntax::Symbol;
using syntax::Term;
using syntax::TermKind;
using task::Mode;

/// It bounds the recursion, and is far above any body that a search can reach.
constexpr std::size_t most_literals = 200;

bool is_variant(const Mode& mode) {
  return mode.origin >= 0;
}

/// What the literals so far have settled.
struct Partial {
  Rule rule;
  std::map<syntax::Name, std::uint32_t> numbers;
  std::map<syntax::Name, task::TypeId> guarded;
  std::vector<std::pair<syntax::Name, task::TypeId>> also_guarded;  ///< by a variant of a mode
  std::string clash;  ///< why the last literal does not fit a mode of the right shape
};

class Speller {
 public:
  Speller(const task::Task& task, const syntax::Rule& written, const base::Budget& budget,
          const std::function<void(const Rule&)>& visit)
      : bias_(task.bias),
        symbols_(*task.symbols),
        written_(take_apart(*task.symbols, written)),
        ticker_(budget),
        visit_(visit) {}

  std::string run() {
    if (written_.items.size() > most_literals) return "it has too many body literals";
    if (!written_.obstacle.empty()) return written_.obstacle;
    obstacle_ = lack_of_head();
    for (std::uint32_t index = 0; index < bias_.heads.size(); ++index) {
      Partial partial{.rule = {.head = {index}}};
      if (fill_head(bias_.heads[index], partial)) spell_body(0, partial);
      if (!partial.clash.empty()) blame(0, "in its head, " + partial.clash);
    }
    return obstacle_;
  }

 private:
  const task::Type& type(task::TypeId id) const { return bias_.types[static_cast<std::size_t>(id)]; }

  std::string lack_of_head() const {
    const bool has_kind = bias_.has_heads(written_.kind);
    if (written_.kind == task::ModeKind::constraint) return "the bias allows no constraints";
    if (written_.kind == task::ModeKind::choice)
      return has_kind ? "the bias allows no choice of so many atoms with these bounds"
                      : "the bias allows no choice rules";
    if (written_.kind == task::ModeKind::weak)
      return has_kind ? "the bias does not allow this weight at this level"
                      : "the bias allows no weak constraints";
    return "its head fits no head of the bias";
  }

  bool fill_head(const Mode& mode, Partial& partial) const {
    const auto figures = [](const auto& head) {
      return std::tuple(head.kind, head.choice.elements, head.choice.lower, head.choice.upper,
                        head.weak.weight, head.weak.level);
    };
    if (figures(mode) != figures(written_)) return false;
    if (written_.head) return fill(mode, *written_.head, partial.rule.head, partial);
    if (!written_.weight || mode.slots.empty()) return !written_.weight && mode.slots.empty();
    return fill_slot(mode.slots.front(), *written_.weight, partial.rule.head.arguments[0], partial).empty();
  }

  /// The obstacle is that of the attempt that came furthest.
  void blame(std::size_t progress, std::string obstacle) {
    if (progress < progress_) return;
    progress_ = progress + 1;
    obstacle_ = std::move(obstacle);
  }

  void spell_body(std::size_t position, const Partial& before) {
    if (position == written_.items.size()) return finish(before);
    const WrittenRule::Item& item = written_.items[position];
    const std::string text = syntax::to_string(symbols_, item.literal);
    constexpr auto parts = std::to_array<std::string_view>(
        {"atom of a choice", "body literal", "literal of a weak constraint", "condition"});
    blame(2 * position + 1,
          fmt::format("{} fits no {} of the bias", text, parts.at(static_cast<std::size_t>(item.part))));
    const auto* literal = std::get_if<syntax::Literal>(&item.literal);
    if (literal == nullptr || literal->sign == syntax::Sign::double_negative) return;
    if (Partial partial = before; take_guard(*literal, false, partial)) spell_body(position + 1, partial);
    if (Partial partial = before; has_variants_ && take_guard(*literal, true, partial))
      spell_body(position + 1, partial);
    for (std::uint32_t index = 0; index < bias_.bodies.size(); ++index) {
      ticker_.tick(16);
      const Mode& mode = bias_.bodies[index];
      if (mode.part != item.part) continue;
      Partial partial = before;
      const bool is_negated = literal->sign == syntax::Sign::negative;
      const bool is_folded = mode.written != Symbol::none;
      if (is_folded && is_negated != mode.is_written_negated) continue;
      Literal filled{index, is_negated && !is_folded, {}, item.element};
      if (fill(mode, *literal, filled, partial)) {
        partial.rule.body.push_back(filled);
        spell_body(position + 1, partial);
      } else if (!partial.clash.empty()) {
        blame(2 * position + 2, fmt::format("in {}, {}", text, partial.clash));
      }
    }
  }

  void finish(const Partial& partial) {
    const std::size_t progress = 2 * written_.items.size() + 1;
    for (const auto& [name, id] : partial.guarded) {
      if (!partial.numbers.contains(name)) {
        return blame(progress, fmt::format("{} stands only in its guard", symbols_.text(name)));
      }
    }
    const auto guards = guards_of(bias_, partial.rule);
    for (const auto& [name, id] : partial.also_guarded) {
      const auto number = partial.numbers.find(name);
      if (number == partial.numbers.end() ||
          std::ranges::count(guards, std::pair<std::size_t, task::TypeId>(number->second, id)) == 0) {
        return blame(progress,
                     fmt::format("{} fills no slot of the type {}", symbols_.text(name), type(id).name));
      }
    }
    visit_(partial.rule);
  }

  bool take_guard(const syntax::Literal& literal, bool is_second, Partial& partial) const {
    const auto* atom = std::get_if<Term>(&literal.atom);
    if (!bias_.guards || atom == nullptr || literal.sign != syntax::Sign::positive) return false;
    if (atom->kind != TermKind::function || atom->arguments.size() != 1) return false;
    const Term& variable = atom->arguments.front();
    const auto found = std::ranges::find(bias_.types, symbols_.text(atom->name), &task::Type::name);
    if (variable.kind != TermKind::variable || found == bias_.types.end()) return false;
    const auto id = static_cast<task::TypeId>(found - bias_.types.begin());
    if (is_second) {
      partial.also_guarded.emplace_back(variable.name, id);
      return type_of(variable.name, partial) != id;
    }
    return type_of(variable.name, partial).value_or(id) == id &&
           partial.guarded.emplace(variable.name, id).second;
  }

  static std::optional<task::TypeId> type_of(syntax::Name name, const Partial& partial) {
    if (const auto found = partial.numbers.find(name); found != partial.numbers.end()) {
      return partial.rule.variables[found->second];
    }
    const auto found = partial.guarded.find(name);
    return found == partial.guarded.end() ? std::nullopt : std::optional(found->second);
  }

  using Slots = std::array<std::optional<Term>, task::most_slots>;

  bool fill(const Mode& mode, const syntax::Literal& literal, Literal& filled, Partial& partial) const {
    Slots slots;
    if (const auto* comparison = std::get_if<syntax::Comparison>(&literal.atom)) {
      if (mode.kind != task::ModeKind::comparison ||
          !match_operation(mode.pattern, syntax::spelling(comparison->relation), comparison->left,
                           comparison->right, slots)) {
        return false;
      }
    } else if (const auto* atom = std::get_if<Term>(&literal.atom);
               atom == nullptr || mode.kind != task::ModeKind::atom ||
               !match(mode.written_pattern(), *atom, slots)) {
      return false;
    }
    for (std::size_t i = 0; i < mode.slots.size() && partial.clash.empty(); ++i) {
      partial.clash = fill_slot(mode.slots[i], slots[i].value_or(Term{}), filled.arguments[i], partial);
    }
    for (std::size_t i = 0; i < mode.ties.size() && partial.clash.empty(); ++i) {
      if (filled.arguments[i] != filled.arguments[mode.ties[i]]) return false;
    }
    return partial.clash.empty();
  }

  /// Returns the clash, if any.
  std::string fill_slot(task::Slot slot, const Term& term, std::uint32_t& argument, Partial& partial) const {
    const task::Type& wanted = type(slot.type);
    const std::string text = syntax::to_string(symbols_, term);
    if (slot.kind == task::SlotKind::constant) {
      const auto found = std::ranges::find(wanted.constants, term.symbol);
      argument = static_cast<std::uint32_t>(found - wanted.constants.begin());
      return found != wanted.constants.end() ? ""
                                             : fmt::format("{} is no constant of type {}", text, wanted.name);
    }
    if (term.kind != TermKind::variable && term.kind != TermKind::anonymous) {
      return fmt::format("{} stands where the bias has a variable", text);
    }
    const syntax::Name name =
        term.kind == TermKind::variable ? term.name : symbols_.name(std::to_string(term.location.offset));
    if (const auto known = type_of(name, partial); known && *known != slot.type) {
      return fmt::format("{} has the type {}, but stands where the bias has {}", text, type(*known).name,
                         wanted.name);
    }
    const auto [entry, is_new] = partial.numbers.try_emplace(name, partial.rule.variables.size());
    if (is_new) partial.rule.variables.push_back(slot.type);
    argument = entry->second;
    return argument < task::most_variables
               ? ""
               : fmt::format("{} is one more than the {} variables that a rule can have", text,
                             task::most_variables);
  }

  bool match_operation(Symbol pattern, std::string_view spelling, const Term& left, const Term& right,
                       Slots& slots) const {
    if (symbols_.kind(pattern) != syntax::SymbolKind::function) return false;
    const std::span<const Symbol> parts = symbols_.arguments(pattern);
    return symbols_.signature(pattern) == syntax::Signature{symbols_.name("binop"), 3} &&
           parts[0] == symbols_.string(spelling) && match(parts[1], left, slots) &&
           match(parts[2], right, slots);
  }

  bool match(Symbol pattern, const Term& term, Slots& slots) const {
    if (const auto slot = task::slot_index(symbols_, pattern)) {
      std::optional<Term>& filling = slots[*slot];
      if (filling)
        return term.kind == TermKind::variable && filling->kind == TermKind::variable &&
               filling->name == term.name;
      filling = term;
      return true;
    }
    if (term.kind == TermKind::operation && term.arguments.size() == 2) {
      return match_operation(pattern, syntax::spelling(term.op), term.arguments[0], term.arguments[1], slots);
    }
    if (symbols_.kind(pattern) != syntax::SymbolKind::function) return term.symbol == pattern;
    const auto match_all = [&](syntax::Name name, const auto& arguments, const auto& as_term) {
      return symbols_.signature(pattern).name == name &&
             std::ranges::equal(symbols_.arguments(pattern), arguments, [&](Symbol part, const auto& one) {
               return match(part, as_term(one), slots);
             });
    };
    if (term.kind == TermKind::function) return match_all(term.name, term.arguments, std::identity());
    return term.kind == TermKind::symbol && symbols_.kind(term.symbol) == syntax::SymbolKind::function &&
           match_all(symbols_.signature(term.symbol).name, symbols_.arguments(term.symbol),
                     [](Symbol one) { return Term{.symbol = one}; });
  }

  const task::Bias& bias_;
  syntax::Symbols& symbols_;
  WrittenRule written_;
  base::Ticker ticker_;
  const std::function<void(const Rule&)>& visit_;
  bool has_variants_ =
      std::ranges::any_of(bias_.heads, is_variant) || std::ranges::any_of(bias_.bodies, is_variant);
  std::string obstacle_;
  std::size_t progress_ = 0;
};

}  // namespace

std::string for_each_spelling(const task::Task& task, const syntax::Rule& written, const base::Budget& budget,
                              const std::function<void(const Rule&)>& visit) {
  return Speller(task, written, budget, visit).run();
}

}  // namespace surmise::space
