// Plans a query: the order of its variables, and the indexes and comparisons that each level reads.
#include "learn/join/query.hpp"

#include <limits>

#include "task/pattern.hpp"

namespace surmise::learn::join {

void Query::clear() {
  atoms_.clear();
  comparisons_.clear();
  variables_ = 0;
}

void Query::add(const Relation& relation, std::span<const Variable> arguments, bool negated) {
  Atom atom{&relation, {world_variable}, relation.varies() ? only(world_variable) : 0, negated};
  std::size_t column = relation.varies() ? 1 : 0;
  for (const Variable argument : arguments) {
    atom.arguments[column++] = argument;
    atom.variables |= only(argument) & ~only(nothing);
  }
  variables_ |= atom.variables;
  atoms_.push_back(atom);
}

void Query::add_comparison(const space::Placed& literal) {
  comparisons_.push_back(literal);
  variables_ |= literal.variables;
}

void Query::plan(VariableSet given, Variable last) {
  sources_.clear();
  levels_.clear();
  for (const Atom& atom : atoms_) {
    if ((atom.variables & ~given) != 0) continue;
    std::size_t column = atom.relation->columns() - 1;
    while (atom.arguments[column] == nothing) --column;
    const Variable variable = atom.arguments[column];
    sources_.push_back(source_of(atom, given & ~only(variable), variable));
  }
  check_count_ = sources_.size();
  given_comparisons_ =
      std::partition(comparisons_.begin(), comparisons_.end(),
                     [&](const space::Placed& test) { return (test.variables & ~given) == 0; }) -
      comparisons_.begin();
  for (VariableSet bound = given; (variables_ & ~bound) != 0;) {
    const Variable variable = choose(bound, last);
    add_level(variable, bound);
    bound |= only(variable);
  }
  find_separators();
}

void Query::find_separators() {
  ++plans_;
  VariableSet needed = 0;
  for (std::size_t depth = levels_.size(); depth-- > 0;) {
    Level& level = levels_[depth];
    needed = (needed & ~only(level.variable)) | level.depends;
    const bool pays = depth != 0 && std::has_single_bit(needed) && depth + 1 != levels_.size();
    level.separator = pays ? static_cast<Variable>(std::countr_zero(needed)) : nothing;
    if (pays) outcomes_[depth].resize(values_.size());
  }
}

Query::Source Query::source_of(const Atom& atom, VariableSet bound, Variable variable) const {
  Source source{nullptr, {}, variable, atom.negated, {}};
  ColumnSet given = 0;
  ColumnSet wanted = 0;
  std::size_t keys = 0;
  for (std::size_t column = 0; column < atom.relation->columns(); ++column) {
    const Variable argument = atom.arguments[column];
    if (argument == variable) {
      wanted |= ColumnSet{1} << column;
    } else if ((bound & only(argument)) != 0) {
      given |= ColumnSet{1} << column;
      source.keys[keys++] = argument;
    }
  }
  source.index = &atom.relation->index(given, wanted);
  return source;
}

/// Returns the unbound variable with the fewest estimated values.
Variable Query::choose(VariableSet bound, Variable last) const {
  const VariableSet open = variables_ & ~bound;
  if (std::has_single_bit(open)) return static_cast<Variable>(std::countr_zero(open));
  constexpr float no_source = std::numeric_limits<float>::infinity();
  std::array<float, world_variable + 1> fewest;
  std::array<float, world_variable + 1> share;
  fewest.fill(no_source);
  share.fill(1);
  VariableSet joined = 0;
  for (const Atom& atom : atoms_) {
    const VariableSet unbound = atom.variables & ~bound;
    if (unbound == 0 || atom.negated || !(atom.relation->projects() || std::has_single_bit(unbound)))
      continue;
    ColumnSet given = 0;
    for (std::size_t column = 0; column < atom.relation->columns(); ++column) {
      given |= (bound >> atom.arguments[column] & 1) << column;
    }
    for (std::size_t column = 0; column < atom.relation->columns(); ++column) {
      const Variable variable = atom.arguments[column];
      if ((unbound & only(variable)) == 0) continue;
      fewest[variable] = std::min(fewest[variable], atom.relation->fanout(given, column));
      if ((atom.variables & bound & ~only(world_variable)) != 0) joined |= only(variable);
      if (given != 0 || atom.variables == only(variable)) share[variable] *= tuning_.join_selectivity;
    }
  }
  Variable best = nothing;
  float best_size = no_source;
  for (VariableSet left = open; left != 0; left &= left - 1) {
    const auto variable = static_cast<Variable>(std::countr_zero(left));
    float size =
        fewest[variable] * share[variable] * (variable == last ? tuning_.early_output_penalty : 1.0F);
    if (joined != 0 && (joined & only(variable)) == 0) size *= tuning_.cross_product_penalty;
    for (const space::Placed& comparison : comparisons_) {
      if (computes(comparison, bound, variable)) size = 0;
    }
    if (best == nothing || size < best_size) best = variable, best_size = size;
  }
  return best;
}

bool Query::computes(const space::Placed& comparison, VariableSet bound, Variable variable) const {
  const int assigned = grammar_.assigned_argument(comparison.form);
  const auto arguments = std::span(comparison.arguments).first(comparison.arity);
  return assigned >= 0 && !comparison.negated && arguments[assigned] == variable &&
         (comparison.variables & ~bound) == only(variable) && std::ranges::count(arguments, variable) == 1;
}

void Query::add_level(Variable variable, VariableSet bound) {
  const auto is_completed = [&](VariableSet variables) { return (variables & ~bound) == only(variable); };
  Level level{variable, 0, static_cast<std::uint32_t>(sources_.size())};
  for (const Atom& atom : atoms_) {
    if ((atom.variables & only(variable)) == 0) continue;
    if (!is_completed(atom.variables) && (atom.negated || !atom.relation->projects())) continue;
    sources_.push_back(source_of(atom, bound, variable));
    level.depends |= atom.variables & bound;
  }
  level.end_source = static_cast<std::uint32_t>(sources_.size());

  level.first_comparison = levels_.empty() ? given_comparisons_ : levels_.back().end_comparison;
  level.end_comparison = level.first_comparison;
  for (std::size_t i = level.first_comparison; i < comparisons_.size(); ++i) {
    if (!is_completed(comparisons_[i].variables)) continue;
    level.depends |= comparisons_[i].variables & bound;
    space::Placed& comparison = comparisons_[level.end_comparison++];
    std::swap(comparison, comparisons_[i]);
    if (!level.computed && computes(comparison, bound, variable)) {
      level.computed = true;
      std::swap(comparison, comparisons_[level.first_comparison]);
    }
  }
  levels_.push_back(level);
}

std::span<const syntax::Symbol> Query::slots_of(const space::Placed& comparison, const Binding& binding,
                                                Variable unknown) {
  const task::Mode& mode = grammar_.body_mode(comparison.form);
  const std::uint32_t* constant = grammar_.body_forms()[comparison.form].constants.data();
  const Variable* argument = comparison.arguments.data();
  for (std::size_t i = 0; i < mode.slots.size(); ++i) {
    if (mode.slots[i].kind == task::SlotKind::constant) {
      slots_[i] = grammar_.bias().types[static_cast<std::size_t>(mode.slots[i].type)].constants[*constant++];
    } else if (const Variable variable = *argument++; variable != unknown) {
      slots_[i] =
          binding[variable] == Values::outside ? computed_[variable] : values_.symbol(binding[variable]);
    }
  }
  return std::span(slots_).first(mode.slots.size());
}

bool Query::holds(const space::Placed& comparison, const Binding& binding) {
  ticker_.tick();
  return task::comparison_holds(*grammar_.task().symbols, grammar_.body_mode(comparison.form).pattern,
                                slots_of(comparison, binding, nothing)) != comparison.negated;
}

bool Query::compute(const Level& level, Binding& binding) {
  const space::Placed& equation = comparisons_[level.first_comparison];
  const std::optional<syntax::Symbol> value =
      task::assigned_value(*grammar_.task().symbols, grammar_.body_mode(equation.form).pattern,
                           slots_of(equation, binding, level.variable));
  if (!value) return false;
  computed_[level.variable] = *value;
  binding[level.variable] = values_.find(*value);
  return true;
}

}  // namespace surmise::learn::join
