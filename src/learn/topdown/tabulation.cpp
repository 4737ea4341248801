// A round makes only the calls that have a value which the round before it has brought.
#include "learn/topdown/tabulation.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <unordered_set>
#include <utility>

#include "ground/grounder.hpp"
#include "learn/topdown/call_cache.hpp"
#include "space/rule.hpp"
#include "task/pattern.hpp"
#include "task/prolog_background.hpp"

namespace surmise::learn::topdown {
namespace {

using syntax::Symbol;

/// The values of one type, in the order in which they were found.
struct Domain {
  void add(Symbol value) {
    if (known.insert(value).second) values.push_back(value);
  }

  std::vector<Symbol> values;
  std::unordered_set<Symbol> known;
  std::size_t old = 0;      ///< so many have been tried in earlier rounds
  std::size_t current = 0;  ///< and so many will have been after this one
};

/// One way of calling a computed mode.
struct Way {
  std::uint32_t bound = 0;   ///< the arguments, as bits
  bool is_supported = true;  ///< whether no call has lacked a value
  bool is_tried = false;
  std::vector<Symbol> rows;
};

struct Computed {
  std::size_t mode = 0;
  std::vector<Way> ways;  ///< by falling `bound`, so the first has all arguments bound
};

class Tabulator {
 public:
  Tabulator(const task::Task& task, const Control& control, const base::Runtime& runtime)
      : task_(task),
        bias_(task.bias),
        symbols_(*task.symbols),
        runtime_(runtime),
        caller_(task, control, runtime),
        most_work_(control.tuning().most_tabulation_work),
        least_work_(control.tuning().work.engine_call),
        domains_(bias_.types.size()) {}

  std::optional<task::Task> run() {
    const bool calls_learned = std::ranges::any_of(
        bias_.bodies, [&](const task::Mode& mode) { return space::is_learned(task_, mode); });
    const auto has_slot = [&](auto wanted) {
      return std::ranges::any_of(
          bias_.heads, [&](const task::Mode& head) { return std::ranges::any_of(head.slots, wanted); });
    };
    if (calls_learned && has_slot([](const task::Slot& slot) { return slot.is_optional; }))
      return std::nullopt;
    if (!find_computed()) return std::nullopt;
    if (!computed_.empty() && may_leave_inputs_unbound()) return std::nullopt;
    if (!computed_.empty()) add_given_values();
    for (int round = 0; !computed_.empty(); ++round) {
      if (!make_round(round < most_body_variables())) return std::nullopt;
      if (std::ranges::all_of(domains_, [](const Domain& one) { return one.values.size() == one.current; }))
        break;
      if (calls_learned) return std::nullopt;
    }

    task::Task tabulated = task_;
    tabulated.prolog.reset();
    tabulated.background_memo = {};
    // An input that the bias does not state must be free to take any variable of the head.
    const bool may_add_inputs = !calls_learned && !has_slot([](const task::Slot& slot) {
      return slot.kind == task::SlotKind::output;
    });
    for (Computed& one : computed_) {
      if (!add_table(one, may_add_inputs, tabulated)) return std::nullopt;
    }
    return tabulated;
  }

  Work work() const { return caller_.work(); }

 private:
  /// Returns false if the examples or a head need a computed predicate.
  bool find_computed() {
    std::set<syntax::Signature> left = task_.prolog->computed;
    for (std::size_t index = 0; index < bias_.bodies.size(); ++index) {
      const task::Mode& mode = bias_.bodies[index];
      if (!task_.prolog->computed.contains(symbols_.signature(mode.pattern))) continue;
      if (space::is_learned(task_, mode) || mode.slots.empty()) return false;
      left.erase(symbols_.signature(mode.pattern));
      Computed& one = computed_.emplace_back(Computed{index});
      for (std::uint32_t bound = (1U << mode.slots.size()) - 1; bound + 1 != 0; --bound) {
        if ((stated_inputs(mode) & ~bound) == 0) one.ways.push_back({bound});
      }
    }
    const auto asks_computed = [&](const task::Example& example) {
      return task_.prolog->computed.contains(symbols_.signature(example.observations.front().atom));
    };
    return left.empty() && std::ranges::none_of(task_.examples, asks_computed);
  }

  /// Whether a rule may call a learned predicate without an argument that its rules take to be bound.
  bool may_leave_inputs_unbound() const {
    return std::ranges::any_of(bias_.bodies, [&](const task::Mode& body) {
      return std::ranges::any_of(bias_.heads, [&](const task::Mode& head) {
        const auto is_unsafe = [](const task::Slot& given, const task::Slot& taken) {
          return given.kind == task::SlotKind::variable && taken.kind != task::SlotKind::output;
        };
        return body.pattern == head.pattern &&
               !std::ranges::equal(body.slots, head.slots, std::not_fn(is_unsafe));
      });
    });
  }

  static std::uint32_t stated_inputs(const task::Mode& mode) {
    std::uint32_t inputs = 0;
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      const task::SlotKind kind = mode.slots[i].kind;
      if (kind == task::SlotKind::input || kind == task::SlotKind::constant) inputs |= 1U << i;
    }
    return inputs;
  }

  int most_body_variables() const {
    std::ptrdiff_t fewest = bias_.max_variables;
    for (const task::Mode& head : bias_.heads) {
      fewest =
          std::min(fewest, std::ssize(head.slots) -
                               std::ranges::count(head.slots, task::SlotKind::constant, &task::Slot::kind));
    }
    return std::min(bias_.max_variables - static_cast<int>(fewest), bias_.max_body);
  }

  Domain& domain_of(const task::Slot& slot) { return domains_[static_cast<std::size_t>(slot.type)]; }

  void add_values(const task::Mode& mode, std::span<const Symbol> arguments) {
    ticker_.tick();
    for (std::size_t i = 0; i < mode.slots.size(); ++i) {
      if (mode.slots[i].kind != task::SlotKind::constant) domain_of(mode.slots[i]).add(arguments[i]);
    }
  }

  void add_given_values() {
    for (std::size_t type = 0; type < domains_.size(); ++type) {
      for (const Symbol constant : bias_.types[type].constants) domains_[type].add(constant);
    }
    for (const task::Mode& head : bias_.heads) {
      for (const task::Example& example : task_.examples) {
        const Symbol atom = example.observations.front().atom;
        if (symbols_.signature(atom) == symbols_.signature(head.pattern))
          add_values(head, symbols_.arguments(atom));
      }
    }
    const ground::Grounding grounding = ground::ground(symbols_, std::array{&task_.background}, runtime_);
    for (const task::Mode& body : bias_.bodies) {
      for (const Symbol fact : grounding.facts(symbols_.signature(body.pattern), runtime_.budget))
        add_values(body, symbols_.arguments(fact));
    }
  }

  /// Returns false if a call passes the step limit, if a way lacks a value in one call and has answers in
  /// another, or if there would be too many calls.
  bool make_round(bool may_bring_values) {
    for (Domain& domain : domains_) domain.old = std::exchange(domain.current, domain.values.size());
    double calls = 0;
    for (const Computed& one : computed_) {
      double product = 1;
      for (const task::Slot& slot : bias_.bodies[one.mode].slots)
        product *= static_cast<double>(domain_of(slot).current);
      calls += product;
    }
    if (calls * static_cast<double>(least_work_) > static_cast<double>(most_work_)) return false;
    for (Computed& one : computed_) {
      const task::Mode& mode = bias_.bodies[one.mode];
      for (Way& way : one.ways) {
        const std::size_t known = way.rows.size();
        arguments_.assign(mode.slots.size(), Symbol::none);
        if (!call_all(mode, way, 0, !std::exchange(way.is_tried, true))) return false;
        for (std::size_t row = known; row < way.rows.size() && may_bring_values; row += mode.slots.size())
          add_values(mode, std::span(way.rows).subspan(row, mode.slots.size()));
      }
    }
    return true;
  }

  bool call_all(const task::Mode& mode, Way& way, std::size_t slot, bool is_new) {
    ticker_.tick();
    if (slot == mode.slots.size()) {
      if (!is_new) return true;
      const CallEnd end = caller_.call(symbols_.signature(mode.pattern), arguments_, rows_);
      if (end == CallEnd::unbound) {
        way.is_supported = false;
      } else if (end == CallEnd::complete) {
        runtime_.budget.expect(rows_.size() * sizeof(Symbol));
        way.rows.insert(way.rows.end(), rows_.begin(), rows_.end());
      } else {
        return false;
      }
      return (way.is_supported || way.rows.empty()) && caller_.work() < most_work_;
    }
    if ((way.bound >> slot & 1) == 0) return call_all(mode, way, slot + 1, is_new);
    const Domain& domain = domain_of(mode.slots[slot]);
    for (std::size_t i = 0; i < domain.current; ++i) {
      arguments_[slot] = domain.values[i];
      if (!call_all(mode, way, slot + 1, is_new || i >= domain.old)) return false;
    }
    return true;
  }

  /// The atoms of a way whose arguments all lie within the domains, in the order in which they came.
  std::vector<Symbol> atoms_of(const task::Mode& mode, const Way& way) {
    std::vector<Symbol> atoms;
    std::unordered_set<Symbol> seen;
    for (std::size_t row = 0; row < way.rows.size(); row += mode.slots.size()) {
      ticker_.tick();
      const std::span<const Symbol> values = std::span(way.rows).subspan(row, mode.slots.size());
      bool is_within = true;
      for (std::size_t i = 0; i < values.size(); ++i)
        is_within = is_within && domain_of(mode.slots[i]).known.contains(values[i]);
      if (!is_within) continue;
      const Symbol atom = symbols_.function(symbols_.signature(mode.pattern).name, values);
      if (seen.insert(atom).second) atoms.push_back(atom);
    }
    return atoms;
  }

  /// Returns false unless the predicate is a relation, whose supported ways stay so with more arguments
  /// bound.
  bool add_table(Computed& one, bool may_add_inputs, task::Task& tabulated) {
    const task::Mode& mode = bias_.bodies[one.mode];
    const std::vector<Symbol> table = atoms_of(mode, one.ways.front());
    // A way that always fails, as it does after `nonvar`, is of no more use to a rule than one that is not
    // supported.
    for (Way& way : one.ways) way.is_supported = way.is_supported && (table.empty() || !way.rows.empty());
    std::vector<std::uint32_t> least;
    for (const Way& way : one.ways) {
      const auto extends = [&](const Way& other) {
        return other.is_supported && (other.bound & ~way.bound) == 0;
      };
      const auto extended = std::ranges::count_if(one.ways, extends);
      if (!way.is_supported && extended != 0) return false;
      if (!way.is_supported) continue;
      if (extended == 1) least.push_back(way.bound);
      if (&way == &one.ways.front()) continue;
      const std::vector<Symbol> atoms = atoms_of(mode, way);
      const std::unordered_set<Symbol> found(atoms.begin(), atoms.end());
      if (atoms.size() != table.size() ||
          !std::ranges::all_of(table, [&](Symbol atom) { return found.contains(atom); }))
        return false;
    }
    if (least.empty() || (least.front() != stated_inputs(mode) && !may_add_inputs)) return false;
    tabulated.background.facts.insert(tabulated.background.facts.end(), table.begin(), table.end());
    for (const std::uint32_t inputs : least) {
      task::Mode directed = mode;
      for (std::size_t i = 0; i < mode.slots.size(); ++i) {
        if ((inputs >> i & 1) != 0 && mode.slots[i].kind == task::SlotKind::variable)
          directed.slots[i].kind = task::SlotKind::input;
      }
      (inputs == least.front() ? tabulated.bias.bodies[one.mode] : tabulated.bias.bodies.emplace_back()) =
          directed;
    }
    return true;
  }

  const task::Task& task_;
  const task::Bias& bias_;
  syntax::Symbols& symbols_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  EngineCaller caller_;
  Work most_work_;
  Work least_work_;
  std::vector<Domain> domains_;
  std::vector<Computed> computed_;
  std::vector<Symbol> arguments_;
  std::vector<Symbol> rows_;
};

}  // namespace

std::optional<task::Task> tabulate(const task::Task& task, const Control& control,
                                   const base::Runtime& runtime) {
  if (!control.is_on(Technique::tabulation)) return std::nullopt;
  const Control::Timer timer(control, Phase::tabulation);
  Tabulator tabulator(task, control, runtime);
  std::optional<task::Task> tabulated = tabulator.run();
  timer.charge(tabulator.work());
  if (tabulated) control.use(Technique::tabulation);
  return tabulated;
}

}  // namespace surmise::learn::topdown
