// Joins each body mode to the rows, starting from the head's variables and going on from those that a literal
// brings. A literal with at most one answer for each row is a column of its level; any other opens a level.
#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <set>
#include <tuple>

#include "base/lists.hpp"
#include "learn/sweep/row_index.hpp"
#include "learn/sweep/sketch.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::sweep {
namespace {

using syntax::Symbol;

/// The variables that further literals are joined to, and the part that has brought them.
struct Scope {
  std::uint32_t part = none;
  std::uint32_t level = 0;
  std::vector<std::uint32_t> variables;
  std::vector<task::TypeId> path_types;  ///< of all variables from the head down to here
  std::vector<std::uint32_t> path_modes{};
};

/// The answers of a mode with its constants chosen.
struct Answers {
  space::Literal literal;
  std::vector<RowNumber> rows{};
  std::vector<Symbol> values{};  ///< for each of `rows`, those of the variables that it brings
};

class Joiner {
 public:
  explicit Joiner(Sketch& sketch) : sketch_(sketch), data_(sketch.data), bias_(sketch.task.bias) {
    for (const task::Mode& mode : bias_.bodies) {
      if (const auto threshold = threshold_of(symbols_, mode))
        ordered_.insert(mode.slots[threshold->variable].type);
    }
  }

  /// Breadth first, so that the limit on repeated types falls on the longest chains.
  void run() {
    Scope top{.path_types = data_.variables};
    for (std::uint32_t i = 0; i < data_.head_variables; ++i) top.variables.push_back(i);
    for (waiting_.push_back(std::move(top)); !waiting_.empty(); waiting_.pop_front())
      expand(waiting_.front());
  }

 private:
  void expand(const Scope& scope) {
    if (std::ssize(scope.path_modes) >= bias_.max_body) return;
    for (std::uint32_t index = 0; index < bias_.bodies.size(); ++index) {
      ticker_.tick();
      const task::Mode& mode = bias_.bodies[index];
      if (mode.kind == task::ModeKind::comparison) {
        for (const std::uint32_t variable : scope.variables)
          add_comparisons(sketch_, index, variable, scope.part, scope.level);
      } else if (std::ranges::count(scope.path_modes, index) < mode.recall && !mode.symmetric) {
        space::Literal literal{index};
        choose_arguments(scope, literal, 0, 0);
      }
    }
  }

  /// A variable slot takes a variable of the scope that the literal does not have yet, or `none` for a new
  /// one.
  void choose_arguments(const Scope& scope, space::Literal& literal, std::size_t slot, std::uint32_t taken) {
    const std::vector<task::Slot>& slots = bias_.bodies[literal.mode].slots;
    if (slot == slots.size()) return add_literal(scope, literal);
    if (slots[slot].kind == task::SlotKind::constant)
      return choose_arguments(scope, literal, slot + 1, taken);
    for (std::size_t i = 0; i < scope.variables.size(); ++i) {
      if ((taken >> i & 1) != 0 || data_.variables[scope.variables[i]] != slots[slot].type) continue;
      literal.arguments[slot] = scope.variables[i];
      choose_arguments(scope, literal, slot + 1, taken | 1U << i);
    }
    literal.arguments[slot] = none;
    if (slots[slot].kind != task::SlotKind::input) choose_arguments(scope, literal, slot + 1, taken);
  }

  /// A literal that shares no variable speaks of the whole context, so it is joined at the head alone. None
  /// goes on from a number to other things with the same number.
  bool is_wanted(const Scope& scope, std::span<const std::uint32_t> given,
                 std::span<const task::TypeId> brought) const {
    if (!space::has_room(bias_, scope.path_types, brought)) return false;
    const auto is_in_scope = [&](task::TypeId type) {
      return std::ranges::count(scope.path_types, type) != 0;
    };
    const auto is_ordered = [&](std::uint32_t variable) {
      return ordered_.contains(data_.variables[variable]);
    };
    if (!given.empty())
      return brought.empty() || scope.part == none || !std::ranges::all_of(given, is_ordered);
    return scope.part == none && (brought.empty() || !bias_.linked) &&
           std::ranges::none_of(brought, is_in_scope);
  }

  void add_literal(const Scope& scope, const space::Literal& literal) {
    const task::Mode& mode = bias_.bodies[literal.mode];
    std::vector<std::uint32_t> given;
    std::vector<task::TypeId> brought;
    Part part{.cost = mode.cost, .parent = scope.part};
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind == task::SlotKind::constant) continue;
      const std::uint32_t variable = literal.arguments[i];
      if (variable == none) {
        brought.push_back(mode.slots[i].type);
      } else {
        given.push_back(variable);
        if (variable < data_.head_variables) part.binds |= space::VariableSet{1} << variable;
      }
    }
    if (!is_wanted(scope, given, brought) || (!brought.empty() && mode.max_positive == 0)) return;
    part.brings = brought;
    for (const Answers& answers : answers_of(scope, literal, given)) {
      part.literal = answers.literal;
      if (brought.empty()) {
        add_signs(scope, part, answers.rows);
      } else {
        add_variables(scope, part, answers);
      }
    }
  }

  /// Calls `visit(world, atom)`. Atoms that all worlds share are visited once, in world 0.
  void for_each_atom(syntax::Signature predicate, bool is_shared, const auto& visit) {
    for (std::uint32_t world = 0; world < sketch_.worlds.size(); ++world) {
      const std::optional<ground::Grounding>& grounding = sketch_.worlds[world];
      if (!grounding) continue;
      for (const Symbol atom : grounding->facts(predicate, sketch_.budget))
        visit(is_shared ? 0 : world, atom);
      if (is_shared) return;
    }
  }

  std::vector<Answers> answers_of(const Scope& scope, space::Literal literal,
                                  const std::vector<std::uint32_t>& given) {
    const task::Mode& mode = bias_.bodies[literal.mode];
    const syntax::Signature predicate = symbols_.signature(mode.pattern);
    const bool is_shared = std::ranges::all_of(
        sketch_.worlds, [&](const auto& world) { return !world || world->is_shared(predicate); });
    const RowIndex& index =
        indexes_
            .try_emplace(std::tuple(scope.level, given, is_shared), sketch_, scope.level, given, is_shared)
            .first->second;
    std::vector<std::size_t> fresh;
    std::vector<std::size_t> old;
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind != task::SlotKind::constant)
        (literal.arguments[i] == none ? fresh : old).push_back(i);
    }
    join::TupleMap forms(mode.slots.size());
    std::vector<Answers> all;
    std::array<Symbol, task::most_slots> slots{};
    std::array<join::Value, task::most_slots + 1> key{};
    for_each_atom(predicate, is_shared, [&](std::uint32_t world, Symbol atom) {
      ticker_.tick();
      if (!task::match(symbols_, mode.pattern, atom, slots) || !sketch_.take_constants(mode, slots, literal))
        return;
      key[0] = world;
      for (std::size_t i = 0; i < old.size(); ++i) key[i + 1] = static_cast<join::Value>(slots[old[i]]);
      const std::span<const RowNumber> rows = index.find(key.data());
      if (rows.empty()) return;
      const std::uint32_t form = forms.insert(literal.arguments.data());
      if (form == all.size()) all.push_back({literal});
      Answers& answers = all[form];
      for (const RowNumber row : rows) {
        ticker_.tick();
        const auto is_typed = [&](std::size_t slot) {
          return sketch_.passes_guard(sketch_.row_worlds[scope.level][row], mode.slots[slot].type,
                                      slots[slot]);
        };
        if (answers.rows.size() > most_rows() || !std::ranges::all_of(fresh, is_typed)) continue;
        answers.rows.push_back(row);
        for (const std::size_t slot : fresh) answers.values.push_back(slots[slot]);
      }
    });
    keep_commonest(all);
    return all;
  }

  std::size_t most_rows() const { return std::max(sketch_.tuning.most_joined_rows, data_.rows()); }

  void keep_commonest(std::vector<Answers>& all) {
    std::ranges::sort(all, {}, &Answers::literal);
    if (all.size() <= sketch_.tuning.most_forms) return;
    std::ranges::stable_sort(all, std::greater(), [](const Answers& answers) { return answers.rows.size(); });
    all.resize(sketch_.tuning.most_forms);
    data_.is_whole = false;
  }

  void add_signs(const Scope& scope, Part part, const std::vector<RowNumber>& holding) {
    const task::Mode& mode = bias_.bodies[part.literal.mode];
    const std::size_t size = data_.levels[scope.level].size;
    Bitset rows(base::words_for(size));
    for (const RowNumber row : holding) base::set_bit(rows, row);
    if (mode.max_positive != 0) add_flag(sketch_, part, scope.level, rows);
    if (mode.max_negative == 0) return;
    Bitset others(rows.size());
    for (RowNumber row = 0; row < size; ++row) {
      const bool has_values =
          scope.variables.empty() || sketch_.values[scope.variables[0]][row] != Symbol::none;
      if (has_values && !base::test_bit(rows, row)) base::set_bit(others, row);
    }
    part.literal.negated = true;
    part.cost = mode.negative_cost;
    part.binds = 0;
    add_flag(sketch_, std::move(part), scope.level, others);
  }

  /// Returns the row that each answer gets there.
  std::vector<RowNumber> open_level(std::uint32_t parent, const std::vector<RowNumber>& parents) {
    sketch_.budget.expect(parents.size() * 8 * sizeof(RowNumber));
    const base::IndexLists by_parent = base::IndexLists::group(data_.levels[parent].size, [&](auto add) {
      for (std::uint32_t answer = 0; answer < parents.size(); ++answer) add(parents[answer], answer);
    });
    Level level{
        .size = parents.size(), .parent = parent, .last_rows = std::vector<RowNumber>(data_.rows(), none)};
    std::vector<RowNumber> places(parents.size());
    std::vector<std::uint32_t> worlds;
    for (RowNumber above = 0; above < by_parent.size(); ++above) {
      for (const std::uint32_t answer : by_parent[above]) {
        level.owners.push_back(parent == 0 ? above : data_.levels[parent].owners[above]);
        places[answer] = level.last_rows[level.owners.back()] = static_cast<RowNumber>(level.parents.size());
        level.parents.push_back(above);
        worlds.push_back(sketch_.row_worlds[parent][above]);
      }
    }
    level.ends.resize(level.words());
    for (const RowNumber last : level.last_rows) {
      if (last != none) base::set_bit(level.ends, last);
    }
    data_.levels.push_back(std::move(level));
    sketch_.row_worlds.push_back(std::move(worlds));
    return places;
  }

  void add_variables(const Scope& scope, Part part, const Answers& answers) {
    if (answers.rows.empty()) return;
    const bool repeats_type = std::ranges::find_first_of(part.brings, data_.variables) != part.brings.end();
    if (answers.rows.size() > most_rows() ||
        (repeats_type && ++repeats_ > sketch_.tuning.most_repeated_types)) {
      data_.is_whole = false;
      return;
    }
    Scope inner{
        static_cast<std::uint32_t>(data_.parts.size()), scope.level, {}, scope.path_types, scope.path_modes};
    std::vector<RowNumber> places = answers.rows;
    Bitset present(data_.levels[scope.level].words());
    for (const RowNumber row : places) base::set_bit(present, row);
    if (base::count(present) < places.size()) {
      inner.level = static_cast<std::uint32_t>(data_.levels.size());
      places = open_level(scope.level, answers.rows);
      present = full_bitset(places.size());
    }
    const task::Mode& mode = bias_.bodies[part.literal.mode];
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind == task::SlotKind::constant || part.literal.arguments[i] != none) continue;
      std::vector<Symbol>& column = sketch_.values.emplace_back(data_.levels[inner.level].size, Symbol::none);
      for (std::size_t answer = 0; answer < places.size(); ++answer)
        column[places[answer]] = answers.values[answer * part.brings.size() + inner.variables.size()];
      part.literal.arguments[i] = static_cast<std::uint32_t>(data_.variables.size());
      inner.variables.push_back(part.literal.arguments[i]);
      inner.path_types.push_back(mode.slots[i].type);
      data_.variables.push_back(mode.slots[i].type);
    }
    inner.path_modes.push_back(part.literal.mode);
    add_flag(sketch_, std::move(part), inner.level, present);
    waiting_.push_back(std::move(inner));
  }

  Sketch& sketch_;
  Dataset& data_;
  const task::Bias& bias_;
  syntax::Symbols& symbols_ = *sketch_.task.symbols;
  base::Ticker ticker_{sketch_.budget};
  std::set<task::TypeId> ordered_;  ///< the types of the variables that have thresholds
  std::map<std::tuple<std::uint32_t, std::vector<std::uint32_t>, bool>, RowIndex> indexes_;
  std::deque<Scope> waiting_;
  std::size_t repeats_ = 0;
};

}  // namespace

void add_tests(Sketch& sketch) {
  Joiner(sketch).run();
}

}  // namespace surmise::learn::sweep
