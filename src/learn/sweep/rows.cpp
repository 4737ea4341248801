// Sorts the observations of each example into rows. What no rule can change is settled here.
#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "learn/sweep/sketch.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::sweep {
namespace {

using syntax::Symbol;
using HeadValues = std::array<Symbol, task::most_slots>;

/// An observation of an atom that a rule can derive.
struct Demand {
  HeadValues values{};
  Score penalty = task::hard;  ///< the atom's own
  std::uint32_t target = 0;
  bool holds = true;
};

struct DraftRow {
  std::uint32_t world = 0;
  Score penalty = task::hard;
  HeadValues values{};
  std::vector<std::pair<std::uint32_t, bool>> demands{};
  std::uint32_t needed = none;  ///< one of the targets that it needs
};

class RowMaker {
 public:
  explicit RowMaker(Sketch& sketch) : sketch_(sketch), data_(sketch.data), task_(sketch.task) {}

  bool make() {
    for (const task::Example& example : task_.examples) {
      ticker_.tick(std::ssize(example.observations) + 1);
      if (!add_example(example)) return false;
    }
    // Rows that need the same target share words, so a count of them skips all other words.
    std::ranges::stable_sort(rows_, {}, &DraftRow::needed);
    fill();
    weigh();
    return !rows_.empty();
  }

 private:
  /// Appends a demand for each head that spells the atom.
  void add_demands(std::uint32_t world, const task::Observation& observation) {
    for (std::uint32_t index = 0; index < task_.bias.heads.size(); ++index) {
      const task::Mode& mode = task_.bias.heads[index];
      HeadValues slots{};
      space::Literal head{index};
      if (mode.kind != task::ModeKind::atom ||
          !task::match(*task_.symbols, mode.pattern, observation.atom, slots) ||
          !sketch_.take_constants(mode, slots, head)) {
        continue;
      }
      Demand demand{.penalty = observation.penalty, .holds = observation.holds};
      bool is_typed = true;
      for (std::uint32_t i = 0, variable = 0; i < mode.slots.size(); ++i) {
        if (mode.slots[i].kind == task::SlotKind::constant) continue;
        is_typed = is_typed && sketch_.passes_guard(world, mode.slots[i].type, slots[i]);
        demand.values[variable] = slots[i];
        head.arguments[i] = variable++;
      }
      if (!is_typed) continue;
      demand.target = targets_.try_emplace(head, targets_.size()).first->second;
      demands_.push_back(demand);
    }
  }

  /// Returns false if the example is hard, which leaves it to the general search to say so.
  bool give_up(const task::Example& example) {
    data_.paid += example.penalty;
    return example.penalty != task::hard;
  }

  bool add_example(const task::Example& example) {
    const auto world = static_cast<std::uint32_t>(example.context);
    const std::optional<ground::Grounding>& grounding = sketch_.worlds[world];
    if (!example.closed.empty() || !grounding) return false;
    demands_.clear();
    bool can_fit = true;
    for (const task::Observation& observation : example.observations) {
      const bool is_given = grounding->is_fact(observation.atom);
      const std::size_t before = demands_.size();
      if (!is_given) add_demands(world, observation);
      if (demands_.size() > before + 1) return false;
      if (demands_.size() > before || is_given == observation.holds) continue;
      can_fit = can_fit && observation.penalty != task::hard;
      data_.paid += observation.penalty;
    }
    if (!can_fit) return !example.positive || give_up(example);
    if (!example.positive) {
      if (demands_.size() != 1) return demands_.empty() && give_up(example);
      demands_.front().holds = !demands_.front().holds;
    }
    group_demands(world, example.penalty);
    return true;
  }

  void group_demands(std::uint32_t world, Score penalty) {
    std::ranges::stable_sort(demands_, {}, [](const Demand& demand) { return demand.penalty != task::hard; });
    std::map<HeadValues, std::size_t> shared;
    for (const Demand& demand : demands_) {
      const bool stands_alone = demand.penalty != task::hard;
      const std::size_t at =
          stands_alone ? rows_.size() : shared.try_emplace(demand.values, rows_.size()).first->second;
      if (at == rows_.size())
        rows_.push_back({world, stands_alone ? demand.penalty : penalty, demand.values});
      rows_[at].demands.emplace_back(demand.target, demand.holds);
      if (demand.holds) rows_[at].needed = demand.target;
    }
    // An example pays once, however many of its rows are wrong.
    if (shared.size() > 1 && penalty != task::hard) data_.is_whole = false;
  }

  void fill() {
    const Bitset empty(data_.levels.emplace_back(Level{rows_.size()}).words());
    sketch_.budget.expect(2 * targets_.size() * empty.size() * sizeof(std::uint64_t));
    std::vector<std::size_t> places(targets_.size());
    for (const auto& [head, number] : targets_) {
      places[number] = data_.targets.size();
      data_.targets.push_back({head, task_.bias.heads[head.mode].cost, empty, empty});
    }
    data_.hard_rows = empty;
    sketch_.values.resize(data_.head_variables);
    std::vector<std::uint32_t>& worlds = sketch_.row_worlds.emplace_back();
    for (const DraftRow& row : rows_) {
      for (const auto& [number, holds] : row.demands) {
        Target& target = data_.targets[places[number]];
        base::set_bit(holds ? target.needs : target.shuns, worlds.size());
      }
      if (row.penalty == task::hard) base::set_bit(data_.hard_rows, worlds.size());
      for (std::size_t i = 0; i < data_.head_variables; ++i) sketch_.values[i].push_back(row.values[i]);
      data_.penalties.push_back(row.penalty);
      worlds.push_back(row.world);
    }
    std::erase_if(data_.targets, [](const Target& target) { return !base::any(target.needs); });
    // Where classes take precedence over each other, this is their order, in which their rules read best.
    std::ranges::stable_sort(data_.targets, std::greater(),
                             [](const Target& target) { return base::count(target.shuns); });
  }

  void weigh() {
    Score dearest = 1;
    for (const std::vector<task::Mode>* modes : {&task_.bias.heads, &task_.bias.bodies}) {
      for (const task::Mode& mode : *modes) dearest = std::max({dearest, mode.cost, mode.negative_cost});
    }
    Score total = 0;
    Score unit = 0;
    for (const Score penalty : data_.penalties) {
      total += penalty;
      unit = std::gcd(unit, penalty);
    }
    data_.hard_weight = static_cast<double>(total + dearest * sketch_.tuning.literals_per_hard_row);
    std::map<int, Bitset> by_bit;
    for (RowNumber row = 0; row < rows_.size(); ++row) {
      const Score penalty = data_.penalties[row];
      data_.weights.push_back(penalty == task::hard ? data_.hard_weight : static_cast<double>(penalty));
      const auto units = static_cast<std::uint64_t>(penalty / std::max<Score>(unit, 1));
      base::for_each_bit({&units, 1}, [&](std::size_t bit) {
        base::set_bit(by_bit.try_emplace(static_cast<int>(bit), data_.words()).first->second, row);
      });
    }
    for (auto& [bit, rows] : by_bit)
      data_.planes.push_back({static_cast<double>(unit << bit), std::move(rows)});
    if (base::any(data_.hard_rows)) data_.planes.push_back({data_.hard_weight, data_.hard_rows});
  }

  Sketch& sketch_;
  Dataset& data_;
  const task::Task& task_;
  base::Ticker ticker_{sketch_.budget};
  std::map<space::Literal, std::uint32_t> targets_;
  std::vector<Demand> demands_;  ///< of the current example
  std::vector<DraftRow> rows_;
};

}  // namespace

bool add_rows(Sketch& sketch) {
  return RowMaker(sketch).make();
}

}  // namespace surmise::learn::sweep
