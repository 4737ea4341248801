// Reads the worlds and the points into tables, one for each form, that is, each mode with its constants
// chosen.
//
// `absent_forms`: of the forms that a body mode's constants allow, only those that occur in some world are
// made, so thousands of unused constants cost nothing. A positive literal of any other form is always false,
// and its rule derives nothing. Under `not`, all the absent forms of a mode are always true and cost the
// same, so one of them stands for all. That fails if a scoring program or a filter can tell them apart, and
// then all are made.

#include <algorithm>
#include <map>
#include <unordered_map>

#include "learn/compile/roles.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::compile {
namespace {

using syntax::Symbol;
using Constants = std::vector<std::uint32_t>;

/// The tuples of one form. They hold symbols until the values are numbered.
struct Tuples {
  space::Form form;
  bool varies = true;
  std::vector<Value> tuples;
  std::vector<Point> points;  ///< for a head, one for each tuple

  std::size_t first_column() const { return varies ? 1 : 0; }
  std::size_t width() const { return first_column() + form.types.size(); }
};

/// Sorts the atoms that match a mode by their constants.
class Sorter {
 public:
  using ConstantNumbers = std::vector<std::unordered_map<Symbol, std::uint32_t>>;

  Sorter(const syntax::Symbols& symbols, const task::Mode& mode, std::uint32_t index, bool varies,
         const ConstantNumbers& numbers)
      : symbols_(symbols), mode_(mode), index_(index), varies_(varies), numbers_(numbers) {}

  Tuples& rows(const Constants& constants) {
    const auto [entry, is_new] = forms_.try_emplace(constants);
    if (is_new) entry->second = {space::make_form(mode_, index_, constants), varies_};
    return entry->second;
  }

  /// Returns the rows that took the atom, if any did.
  Tuples* add(Value world, Symbol atom) {
    if (!task::match(symbols_, mode_.pattern, atom, slots_)) return nullptr;
    constants_.clear();
    for (std::size_t i = 0; i < mode_.slots.size(); ++i) {
      if (mode_.slots[i].kind != task::SlotKind::constant) continue;
      const auto& known = numbers_[static_cast<std::size_t>(mode_.slots[i].type)];
      const auto found = known.find(slots_[i]);
      if (found == known.end()) return nullptr;
      constants_.push_back(found->second);
    }
    if (!last_ || last_->form.constants != constants_) last_ = &rows(constants_);
    if (varies_) last_->tuples.push_back(world);
    for (std::size_t i = 0; i < mode_.slots.size(); ++i) {
      if (mode_.slots[i].kind != task::SlotKind::constant)
        last_->tuples.push_back(static_cast<Value>(slots_[i]));
    }
    return last_;
  }

  /// Makes the first form that does not occur, if there is one.
  void add_absent_form(const task::Bias& bias) {
    Constants constants;
    std::vector<std::size_t> sizes;
    for (const task::Slot& slot : mode_.slots) {
      if (slot.kind != task::SlotKind::constant) continue;
      sizes.push_back(bias.types[static_cast<std::size_t>(slot.type)].constants.size());
      if (sizes.back() == 0) return;
      constants.push_back(0);
    }
    while (forms_.contains(constants)) {
      std::size_t i = sizes.size();
      while (i > 0 && ++constants[i - 1] == sizes[i - 1]) constants[--i] = 0;
      if (i == 0) return;
    }
    rows(constants);
  }

  void move_to(std::vector<Tuples>& all) {
    for (auto& [constants, rows] : forms_) all.push_back(std::move(rows));
  }

 private:
  const syntax::Symbols& symbols_;
  const task::Mode& mode_;
  std::uint32_t index_;
  bool varies_;
  const ConstantNumbers& numbers_;
  std::map<Constants, Tuples> forms_;
  Tuples* last_ = nullptr;
  Constants constants_;
  std::array<Symbol, task::most_slots> slots_{};
};

bool is_symmetric(const join::Table& table) {
  join::TupleMap tuples(table.columns());
  for (std::size_t i = 0; i < table.size(); ++i) tuples.insert(table.tuple(i).data());
  for (std::size_t i = 0; i < table.size(); ++i) {
    join::Tuple mirrored{};
    std::ranges::copy(table.tuple(i), mirrored.begin());
    std::swap(mirrored[table.columns() - 2], mirrored[table.columns() - 1]);
    if (tuples.find(mirrored.data()) == join::TupleMap::absent) return false;
  }
  return true;
}

/// Whether a comparison is `=` or `!=` between two slots.
bool is_symmetric(const syntax::Symbols& symbols, const task::Mode& comparison) {
  const std::span<const Symbol> parts = symbols.arguments(comparison.pattern);
  const std::string_view relation = symbols.string_of(parts[0]);
  return (relation == "=" || relation == "!=") && task::slot_index(symbols, parts[1]) &&
         task::slot_index(symbols, parts[2]);
}

bool has_false_symmetry(const Problem& problem) {
  for (std::uint32_t form = 0; form < problem.bodies.size(); ++form) {
    const task::Mode& mode = problem.grammar->body_mode(form);
    if (!mode.symmetric || problem.grammar->body_forms()[form].types.size() != 2) continue;
    const join::Table* table = problem.bodies[form].table.get();
    const bool is_comparison = mode.kind == task::ModeKind::comparison;
    if (is_comparison ? !is_symmetric(*problem.task.symbols, mode) : !table || !is_symmetric(*table))
      return true;
  }
  return false;
}

class TableMaker {
 public:
  TableMaker(const Abducibles& abducibles, const Skeleton& skeleton, Problem& problem,
             const base::Runtime& runtime)
      : abducibles_(abducibles),
        skeleton_(skeleton),
        problem_(problem),
        task_(problem.task),
        bias_(task_.bias),
        runtime_(runtime),
        numbers_(bias_.types.size()) {
    for (std::size_t type = 0; type < numbers_.size(); ++type) {
      for (const Symbol constant : bias_.types[type].constants) {
        numbers_[type].try_emplace(constant, numbers_[type].size());
      }
    }
  }

  bool make() {
    if (!read_guards()) return false;
    read_bodies();
    read_heads();
    number_values();
    for (Tuples& rows : guards_) problem_.guards.push_back(table_of(rows));
    make_bodies();
    make_heads();
    problem_.grammar =
        std::make_unique<space::Grammar>(task_, forms_of(heads_), forms_of(bodies_), runtime_.budget);
    problem_.has_false_symmetry = has_false_symmetry(problem_);
    return true;
  }

 private:
  static std::unique_ptr<join::Table> table_of(Tuples& rows) {
    return std::make_unique<join::Table>(rows.width(), rows.varies, std::move(rows.tuples));
  }

  static std::vector<space::Form> forms_of(std::vector<Tuples>& all) {
    std::vector<space::Form> forms;
    forms.reserve(all.size());
    for (Tuples& rows : all) forms.push_back(std::move(rows.form));
    return forms;
  }

  Sorter read_worlds(const task::Mode& mode, std::uint32_t index) const {
    base::Ticker ticker(runtime_.budget);
    const syntax::Signature predicate = task_.symbols->signature(mode.pattern);
    const bool has_columns =
        std::ranges::count(mode.slots, task::SlotKind::constant, &task::Slot::kind) != std::ssize(mode.slots);
    const bool varies =
        !has_columns || (problem_.worlds > 1 && !skeleton_.worlds[0].split->grounding.is_shared(predicate));
    Sorter sorter(*task_.symbols, mode, index, varies, numbers_);
    for (Value world = 0; world < problem_.worlds && (varies || world == 0); ++world) {
      const ground::Grounding& grounding = skeleton_.worlds[world].split->grounding;
      ticker.tick();
      for (const Symbol fact : grounding.facts(predicate, runtime_.budget)) {
        ticker.tick();
        sorter.add(world, fact);
      }
      for (const ground::Atom atom : grounding.open_atoms(predicate)) {
        if ((*skeleton_.worlds[world].answer_set)[static_cast<std::size_t>(atom)]) {
          sorter.add(world, grounding.symbol(atom));
        }
      }
    }
    return sorter;
  }

  bool read_guards() {
    std::vector<bool> of_variables(bias_.types.size());
    for (const std::vector<task::Mode>* modes : {&bias_.heads, &bias_.bodies}) {
      for (const task::Mode& mode : *modes) {
        for (const task::Slot& slot : mode.slots) {
          if (slot.kind != task::SlotKind::constant) of_variables[static_cast<std::size_t>(slot.type)] = true;
        }
      }
    }
    for (std::size_t type = 0; type < bias_.types.size() && bias_.guards; ++type) {
      const task::Mode guard = task::flat_mode(*task_.symbols, task_.symbols->name(bias_.types[type].name),
                                               {static_cast<task::TypeId>(type)}, {});
      if (!of_variables[type]) {
        guards_.push_back({space::make_form(guard, 0, {}), false});
        continue;
      }
      if (bias_.types[type].numeric) {
        Tuples& values = guards_.emplace_back(Tuples{space::make_form(guard, 0, {}), false});
        for (const Symbol value : bias_.types[type].constants)
          values.tuples.push_back(static_cast<Value>(value));
        continue;
      }
      if (role_of(task_, guard, abducibles_, skeleton_) != Role::given) return false;
      Sorter sorter = read_worlds(guard, 0);
      sorter.rows({});
      sorter.move_to(guards_);
    }
    return true;
  }

  void read_bodies() {
    roles_.resize(bias_.bodies.size());
    std::vector<std::vector<Tuples>> by_mode(bias_.bodies.size());
    runtime_.workers.for_each(by_mode.size(), [&](std::size_t index) {
      roles_[index] = role_of(task_, bias_.bodies[index], abducibles_, skeleton_);
      read_body(static_cast<std::uint32_t>(index), by_mode[index]);
    });
    for (std::size_t index = 0; index < by_mode.size(); ++index) {
      const task::Mode& mode = bias_.bodies[index];
      std::ranges::move(by_mode[index], std::back_inserter(bodies_));
      if (roles_[index] == Role::learned)
        learned_.try_emplace(task_.symbols->signature(mode.pattern), learned_.size());
      if (roles_[index] == Role::entangled) {
        problem_.out_of_reach = std::min(problem_.out_of_reach, least_cost_with(bias_, mode));
      }
    }
    problem_.learned_predicates = learned_.size();
  }

  void read_body(std::uint32_t index, std::vector<Tuples>& all) const {
    const task::Mode& mode = bias_.bodies[index];
    if (roles_[index] == Role::entangled) return;
    const bool given = roles_[index] == Role::given;
    Sorter sorter = given ? read_worlds(mode, index) : Sorter(*task_.symbols, mode, index, true, numbers_);
    const bool costs_may_differ =
        mode.max_negative != 0 && (bias_.cost_model == task::CostModel::program || bias_.is_filtered());
    if (!given || costs_may_differ || !problem_.control.use(Technique::absent_forms)) {
      std::vector<space::Form> forms;
      space::add_forms(bias_, mode, index, runtime_.budget, forms);
      for (const space::Form& form : forms) sorter.rows(form.constants);
    } else if (mode.max_negative != 0) {
      sorter.add_absent_form(bias_);
    }
    sorter.move_to(all);
  }

  int learned_number(const task::Mode& mode) const {
    if (mode.kind != task::ModeKind::atom) return -1;
    const auto found = learned_.find(task_.symbols->signature(mode.pattern));
    return found == learned_.end() ? -1 : found->second;
  }

  void read_heads() {
    base::Ticker ticker(runtime_.budget);
    std::map<syntax::Signature, std::vector<Point>> by_predicate;
    std::vector<Point> violations;
    for (Point point = 0; point < skeleton_.points.size(); ++point) {
      const PointName name = skeleton_.name(point);
      if (name.kind == PointKind::violation) violations.push_back(point);
      if (name.kind == PointKind::atom) by_predicate[task_.symbols->signature(name.atom)].push_back(point);
    }
    for (std::uint32_t index = 0; index < bias_.heads.size(); ++index) {
      const task::Mode& mode = bias_.heads[index];
      Sorter sorter(*task_.symbols, mode, index, true, numbers_);
      if (learned_number(mode) >= 0) sorter.rows({});
      if (mode.kind == task::ModeKind::constraint) {
        Tuples& rows = sorter.rows({});
        rows.points = violations;
        for (const Point point : violations) rows.tuples.push_back(skeleton_.name(point).world);
      } else {
        for (const Point point : by_predicate[task_.symbols->signature(mode.pattern)]) {
          ticker.tick();
          const PointName name = skeleton_.name(point);
          if (Tuples* rows = sorter.add(name.world, name.atom)) rows->points.push_back(point);
        }
      }
      sorter.move_to(heads_);
    }
  }

  void number_values() {
    std::vector<std::vector<std::pair<Tuples*, std::size_t>>> columns(bias_.types.size());
    for (std::vector<Tuples>* all : {&guards_, &bodies_, &heads_}) {
      for (Tuples& rows : *all) {
        for (std::size_t i = 0; i < rows.form.types.size(); ++i) {
          columns[static_cast<std::size_t>(rows.form.types[i])].emplace_back(&rows, rows.first_column() + i);
        }
      }
    }
    for (const auto& of_type : columns) {
      for (const auto& [rows, column] : of_type) {
        runtime_.budget.check();
        for (std::size_t i = column, width = rows->width(); i < rows->tuples.size(); i += width) {
          rows->tuples[i] = problem_.values.add(static_cast<Symbol>(rows->tuples[i]));
        }
      }
    }
  }

  /// Drops the tuples that fail a guard of their variables. Returns false, and drops none, if a guard differs
  /// from world to world while the tuples are stored once for all worlds.
  bool apply_guards(Tuples& rows) const {
    if (!bias_.guards) return true;
    std::vector<const join::Index*> guards;
    for (const task::TypeId type : rows.form.types) {
      const join::Table& guard = *problem_.guards[static_cast<std::size_t>(type)];
      if (guard.varies() && !rows.varies) return false;
      guards.push_back(guard.varies() ? &guard.index(1, 2) : &guard.index(0, 1));
    }
    const std::size_t width = rows.width();
    std::size_t kept = 0;
    Binding binding{};
    for (std::size_t i = 0; i * width < rows.tuples.size(); ++i) {
      const Value* tuple = &rows.tuples[i * width];
      binding[join::world_variable] = tuple[0];
      bool typed = true;
      for (std::size_t k = 0; k < guards.size(); ++k) {
        typed =
            typed && contains(guards[k]->row(binding, &join::world_variable), tuple[rows.first_column() + k]);
      }
      if (!typed) continue;
      if (kept != i) std::copy_n(tuple, width, &rows.tuples[kept * width]);
      if (!rows.points.empty()) rows.points[kept] = rows.points[i];
      ++kept;
    }
    rows.tuples.resize(kept * width);
    if (!rows.points.empty()) rows.points.resize(kept);
    return true;
  }

  void make_bodies() {
    problem_.bodies.resize(bodies_.size());
    runtime_.workers.for_each(bodies_.size(), [&](std::size_t form) {
      runtime_.budget.check();
      Tuples& rows = bodies_[form];
      BodyRelation& body = problem_.bodies[form];
      if (roles_[rows.form.mode] == Role::learned)
        body.learned = learned_number(bias_.bodies[rows.form.mode]);
      if (roles_[rows.form.mode] != Role::given) return;
      body.implies_guards = apply_guards(rows);
      body.table = table_of(rows);
    });
  }

  void make_heads() {
    for (Tuples& rows : heads_) {
      apply_guards(rows);
      problem_.heads.push_back({rows.width(), std::move(rows.points), std::move(rows.tuples)});
      problem_.learned_heads.push_back(learned_number(bias_.heads[rows.form.mode]));
    }
  }

  const Abducibles& abducibles_;
  const Skeleton& skeleton_;
  Problem& problem_;
  const task::Task& task_;
  const task::Bias& bias_;
  const base::Runtime& runtime_;
  Sorter::ConstantNumbers numbers_;
  std::vector<Role> roles_;  ///< by body mode
  std::map<syntax::Signature, int> learned_;
  std::vector<Tuples> guards_;
  std::vector<Tuples> bodies_;
  std::vector<Tuples> heads_;
};

}  // namespace

bool add_tables(const Abducibles& abducibles, const Skeleton& skeleton, Problem& problem,
                const base::Runtime& runtime) {
  return TableMaker(abducibles, skeleton, problem, runtime).make();
}

}  // namespace surmise::learn::compile
