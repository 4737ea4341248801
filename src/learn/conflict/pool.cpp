// Numbers the parts of the bodies, and grounds one head at a time, remembering each part at each point.
#include "learn/conflict/pool.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "base/growth.hpp"
#include "base/hash.hpp"
#include "learn/conflict/bracket_join.hpp"

namespace surmise::learn::conflict {
namespace {

/// What an instance takes by the time that it is a rule, roughly.
constexpr std::size_t bytes_per_instance = 64;
/// Parts with more instances are rarely equal, and dear to compare.
constexpr std::size_t most_compared_instances = 1000;

/// Numbers the part's own variables in the order of their appearance, so that equal parts look alike.
Subgoals renumbered(Subgoals part, VariableSet head_variables) {
  std::array<int, task::most_variables> numbers{};
  numbers.fill(-1);
  int next = std::bit_width(head_variables);
  for (Subgoal& subgoal : part) {
    subgoal.variables = 0;
    for (std::size_t slot = 0; slot < subgoal.width; ++slot) {
      if (!subgoal.has_variable_at(slot)) continue;
      space::Variable& variable = subgoal.arguments[slot];
      if ((head_variables >> variable & 1) == 0) {
        if (numbers[variable] < 0) numbers[variable] = next++;
        variable = static_cast<space::Variable>(numbers[variable]);
      }
      subgoal.variables |= VariableSet{1} << variable;
    }
  }
  return part;
}

/// The instances as sorted sets, in order, less those that repeat another or extend one of a single literal.
std::vector<std::vector<Literal>> minimal_sets(const base::Lists<Literal>& instances) {
  std::vector<std::vector<Literal>> sets;
  std::vector<Literal> units;
  for (std::size_t index = 0; index < instances.size(); ++index) {
    std::vector<Literal>& set = sets.emplace_back(instances[index].begin(), instances[index].end());
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    if (set.size() == 1) units.push_back(set.front());
  }
  std::ranges::sort(units);
  std::erase_if(sets, [&](const std::vector<Literal>& set) {
    return set.size() > 1 && std::ranges::any_of(set, [&](Literal literal) {
             return std::ranges::binary_search(units, literal);
           });
  });
  std::ranges::sort(sets);
  sets.erase(std::unique(sets.begin(), sets.end()), sets.end());
  return sets;
}

std::vector<std::uint32_t> rows_of(const Subgoal& head, const AtomTable& table) {
  std::vector<std::uint32_t> rows;
  Substitution binding{};
  std::ranges::copy_if(table.rows_like(head.constants), std::back_inserter(rows), [&](std::uint32_t row) {
    return head.unify(table.row(row), head.variables, binding);
  });
  return rows;
}

}  // namespace

/// Grounds the rules of one head.
class Pool::Instantiator {
 public:
  Instantiator(const Pool& pool, const Subgoal& head, const Group& group, const AtomTables& tables,
               const Bracket& bracket, const Outlook* outlook, SwitchedProgram& program)
      : head_(head),
        group_(group),
        table_(tables.heads[head.table]),
        bracket_(bracket),
        program_(program),
        budget_(pool.budget_),
        join_(*pool.task_.symbols, pool.budget_),
        ticker_(pool.budget_),
        rows_(rows_of(head, table_)),
        known_(group.parts.size()) {
    join_.enter(tables, bracket);
    std::erase_if(rows_, [&](std::uint32_t row) {
      if (outlook == nullptr) return false;
      const Influence influence = outlook->influence_of(table_.atom(row));
      return !influence.helps && !influence.harms;
    });
    std::stable_partition(rows_.begin(), rows_.end(), [&](std::uint32_t row) { return is_forbidden(row); });
  }

  void add(const Member& member) {
    const Literal is_on = program_.add_switch(member.candidate);
    if (member.is_stand_in) {
      for (const std::uint32_t row : rows_) {
        if (!is_forbidden(row)) program_.add_rule(RuleKind::choice, table_.atom(row), {&is_on, 1});
      }
    } else if (!rows_.empty() && table_.atom(rows_.front()) == AtomTable::fact && member.parts.size() == 1) {
      add_constraints(group_.parts[member.parts.front()].plan, is_on);
    } else {
      // A rule that certainly derives something forbidden needs no other instance.
      for (std::size_t point = 0; point < rows_.size() && add_instance(member, point, is_on);) ++point;
    }
  }

 private:
  /// A part at a point. Its literal is absent if it fails or is founded.
  struct Value {
    Literal literal;
    Truth truth = Truth::fails;
    bool is_known = false;
  };

  bool is_forbidden(std::uint32_t row) const {
    return table_.atom(row) == AtomTable::fact || bracket_.of(table_.atom(row)) == Truth::fails;
  }

  void bind(std::size_t point) { head_.unify(table_.row(rows_[point]), head_.variables, join_.binding()); }

  /// Lists the instances of a part in `instances_`, up to one whose truth is `enough`. Returns the greatest.
  Truth list_instances(const Plan& plan, Truth enough) {
    instances_ = {};
    Truth greatest = Truth::fails;
    join_.find(plan, Truth::open, [&](std::span<const Literal> literals, Truth truth) {
      instances_.push_back(literals);
      if (std::has_single_bit(instances_.size())) budget_.expect(instances_.size() * bytes_per_instance);
      greatest = std::max(greatest, truth);
      return truth >= enough;
    });

    return greatest;
  }

  void add_constraints(const Plan& plan, Literal is_on) {
    if (list_instances(plan, Truth::holds) >= Truth::holds) return forbid(program_, is_on);
    for (std::size_t instance = 0; instance < instances_.size(); ++instance) {
      body_.assign(1, is_on);
      body_.insert(body_.end(), instances_[instance].begin(), instances_[instance].end());
      add_rule(RuleKind::constraint, {}, body_);
    }
  }

  Value compute(const Plan& plan, std::size_t point) {
    bind(point);
    // No rule reads a constraint, so for one it makes no difference whether a body is founded.
    const bool is_constraint = table_.atom(rows_[point]) == AtomTable::fact;
    const Truth enough = is_constraint ? Truth::holds : Truth::founded;
    const Truth truth = list_instances(plan, enough);
    if (truth == Truth::fails || truth >= enough) return {{}, truth, true};
    if (instances_.item_count() == 1) return {instances_[0].front(), truth, true};
    if (instances_.size() > most_compared_instances) return {define_by(instances_), truth, true};
    const std::vector<std::vector<Literal>> minimal = minimal_sets(instances_);
    if (minimal.size() == 1 && minimal.front().size() == 1) return {minimal.front().front(), truth, true};
    const auto [entry, is_new] = disjunctions_.try_emplace(minimal);
    if (is_new) entry->second = define_by(minimal);
    return {entry->second, truth, true};
  }

  template <class Bodies>
  Literal define_by(const Bodies& bodies) {
    const Atom any = program_.add_atom();
    for (std::size_t index = 0; index < bodies.size(); ++index)
      add_rule(RuleKind::normal, any, bodies[index]);
    return Literal(any);
  }

  void add_rule(RuleKind kind, Atom head, std::span<const Literal> body) {
    ticker_.tick();
    base::make_room(program_.rules, 1, budget_);
    base::make_room(program_.bodies, body.size(), budget_);
    program_.add_rule(kind, head, body);
  }

  /// For each point, a number that it shares with the points that give `variables` the same values.
  const std::vector<std::uint32_t>& classes_by(VariableSet variables) {
    const auto [entry, is_new] = classes_.try_emplace(variables);
    std::unordered_map<Substitution, std::uint32_t, base::RangeHash> numbers;
    for (std::size_t point = 0; is_new && point < rows_.size(); ++point) {
      bind(point);
      Substitution values{};
      for (VariableSet rest = variables; rest != 0; rest &= rest - 1)
        values[std::countr_zero(rest)] = join_.binding()[std::countr_zero(rest)];
      entry->second.push_back(numbers.try_emplace(values, numbers.size()).first->second);
    }
    return entry->second;
  }

  Value value_of(std::uint32_t number, std::size_t point) {
    const Part& part = group_.parts[number];
    const bool reads_whole_head = part.plan.inputs == head_.variables;
    if (reads_whole_head && part.uses == 1) return compute(part.plan, point);
    Known& known = known_[number];
    if (!reads_whole_head && known.classes == nullptr) known.classes = &classes_by(part.plan.inputs);
    const std::size_t index = reads_whole_head ? point : (*known.classes)[point];
    if (index >= known.values.size()) known.values.resize(index + 1);
    if (!known.values[index].is_known) known.values[index] = compute(part.plan, point);
    return known.values[index];
  }

  /// Returns false if the instance alone fails the example.
  bool add_instance(const Member& member, std::size_t point, Literal is_on) {
    ticker_.tick();
    const bool is_constraint = is_forbidden(rows_[point]);
    body_.assign(1, is_on);
    for (const std::uint32_t part : member.parts) {
      const Value value = value_of(part, point);
      if (value.truth == Truth::fails) return true;
      if (value.truth < (is_constraint ? Truth::holds : Truth::founded)) body_.push_back(value.literal);
    }
    add_rule(is_constraint ? RuleKind::constraint : RuleKind::normal,
             is_constraint ? Atom{} : table_.atom(rows_[point]), body_);
    return !is_constraint || body_.size() > 1;
  }

  struct Known {
    const std::vector<std::uint32_t>* classes = nullptr;
    std::vector<Value> values;
  };

  const Subgoal& head_;
  const Group& group_;
  const AtomTable& table_;
  const Bracket& bracket_;
  SwitchedProgram& program_;
  const base::Budget& budget_;
  BracketJoin join_;
  base::Ticker ticker_;
  std::vector<std::uint32_t> rows_;  ///< of the points, the forbidden ones first
  std::map<VariableSet, std::vector<std::uint32_t>> classes_;
  std::vector<Known> known_;  ///< by part
  std::map<std::vector<std::vector<Literal>>, Literal>
      disjunctions_;  ///< the atoms of parts, by their instances
  base::Lists<Literal> instances_;
  std::vector<Literal> body_;
};

void Pool::add(std::uint32_t candidate, const space::Rule& rule, const Catalog& catalog) {
  if (is_joined_whole(task_.bias.heads[rule.head.mode])) {
    wholes_.emplace_back(candidate, whole_rule_of(task_, catalog, rule));
    return;
  }
  const RuleQuery query = query_of(task_, catalog, rule);
  Group& group = groups_[query.head];
  Member& member = group.members.emplace_back(Member{candidate});
  for (const Subgoals& part : split_body(query)) {
    const auto [entry, is_new] = group.numbers.try_emplace(renumbered(part, query.head.variables),
                                                           static_cast<std::uint32_t>(group.parts.size()));
    if (is_new) group.parts.push_back({make_plan(*task_.symbols, entry->first, query.head.variables)});
    ++group.parts[entry->second].uses;
    member.parts.push_back(entry->second);
  }
}

void Pool::add_stand_in(std::uint32_t candidate, const Subgoal& head) {
  const task::Mode& mode = task_.bias.heads[head.table];
  if (mode.kind == task::ModeKind::choice) choice_stand_in_ = candidate;
  if (!is_joined_whole(mode)) groups_[head].members.push_back({candidate, {}, true});
}

void Pool::instantiate_wholes(task::ModeKind kind, const AtomTables& tables, const Bracket& bracket,
                              const Filter& wanted, SwitchedProgram& program) const {
  WholeJoin join(task_, budget_);
  for (const auto& [candidate, rule] : wholes_) {
    if (rule.head->kind == kind && wanted(candidate))
      join.instantiate(rule, tables, bracket, program.add_switch(candidate), program);
  }
}

void Pool::add_preferences(const GroundContext& context, const Bracket& bracket, const Filter& wanted,
                           SwitchedProgram& program) const {
  // A cost gets an atom of its own, since `assume` takes the founded atoms away.
  for (const ground::Cost& cost : context.grounding.program().costs) {
    const Atom paid = program.add_atom();
    program.add_rule(RuleKind::normal, paid, {&cost.literal, 1});
    program.costs.push_back({Literal(paid), cost.weight, cost.priority});
  }
  instantiate_wholes(task::ModeKind::weak, context.tables, bracket, wanted, program);
}

void Pool::instantiate(const AtomTables& tables, const Bracket& bracket, const Outlook* outlook,
                       const Filter& wanted, SwitchedProgram& program) const {
  for (const auto& [head, group] : groups_) {
    std::optional<Instantiator> instantiator;
    for (const Member& member : group.members) {
      if (!wanted(member.candidate)) continue;
      if (!instantiator) instantiator.emplace(*this, head, group, tables, bracket, outlook, program);
      instantiator->add(member);
    }
  }
  instantiate_wholes(task::ModeKind::choice, tables, bracket, wanted, program);
  if (!choice_stand_in_ || !wanted(*choice_stand_in_)) return;
  const Literal is_on = program.add_switch(*choice_stand_in_);
  for (const Atom source : tables.sources) {
    if (source != AtomTable::fact) program.add_rule(RuleKind::choice, source, {&is_on, 1});
  }
}

Choice Pool::instantiate_local(const AtomTables& tables, std::span<const std::uint32_t> regions,
                               std::size_t most, SwitchedProgram& program) const {
  const Bracket open;
  BracketJoin join(*task_.symbols, budget_);
  join.enter(tables, open);
  Choice others;
  std::vector<Literal> body;
  for (const auto& entry : groups_) {
    const Subgoal& head = entry.first;
    const Group& group = entry.second;
    const AtomTable& table = tables.heads[head.table];
    const std::vector<std::uint32_t> rows = rows_of(head, table);
    for (const Member& member : group.members) {
      if (member.is_stand_in) continue;
      // Each part binds its own variables before it reads them, so the plans can run one after another.
      Plan whole;
      for (const std::uint32_t part : member.parts)
        std::ranges::copy(group.parts[part].plan.steps, std::back_inserter(whole.steps));
      const std::size_t rules = program.rules.size();
      const Literal is_on = program.add_switch(member.candidate);
      const auto leaves_its_region = [&](std::uint32_t row) {
        const Atom source = table.atom(row);
        head.unify(table.row(row), head.variables, join.binding());
        return join.find(whole, Truth::open, [&](std::span<const Literal> literals, Truth /*truth*/) {
          body.assign(literals.begin(), literals.end());
          if (source != AtomTable::fact) body.emplace_back(source);
          const auto region = [&](Literal literal) { return regions[at(literal.atom())]; };
          if (std::ranges::adjacent_find(body, std::not_equal_to(), region) != body.end()) return true;
          body.resize(literals.size());
          body.push_back(is_on);
          program.add_rule(source == AtomTable::fact ? RuleKind::constraint : RuleKind::normal,
                           source == AtomTable::fact ? Atom{} : source, body);
          return program.rules.size() - rules > most;
        });
      };
      if (std::ranges::none_of(rows, leaves_its_region)) continue;
      program.rules.resize(rules);
      others.push_back(member.candidate);
    }
  }
  for (const auto& [candidate, rule] : wholes_) {
    if (rule.head->kind == task::ModeKind::choice) others.push_back(candidate);
  }
  std::ranges::sort(others);
  return others;
}

}  // namespace surmise::learn::conflict
