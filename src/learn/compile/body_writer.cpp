// Chooses the relation of each literal, and adds the guards that no table implies.
#include "learn/compile/body_writer.hpp"

#include <bit>

namespace surmise::learn::compile {

const join::Relation* BodyWriter::relation_of(const space::Placed& literal, Reading reading) const {
  const BodyRelation& body = problem_.bodies[literal.form];
  if (body.learned < 0) return body.table.get();
  const Extension& extension = extensions_[body.learned];
  return (reading == Reading::certain) != literal.negated ? extension.certain : extension.possible;
}

void BodyWriter::write(join::Query& query, std::span<const space::Placed> literals,
                       std::span<const task::TypeId> types, VariableSet guarded, Reading reading,
                       Substitute substitute) const {
  query.clear();
  VariableSet variables = 0;
  for (const space::Placed& literal : literals) {
    variables |= literal.variables;
    const int learned = problem_.bodies[literal.form].learned;
    if (learned >= 0 && literal.negated && extensions_[learned].impossible) {
      query.add(*extensions_[learned].impossible, std::span(literal.arguments).first(literal.arity));
    } else if (const join::Relation* relation =
                   &literal == substitute.literal ? substitute.relation : relation_of(literal, reading)) {
      query.add(*relation, std::span(literal.arguments).first(literal.arity), literal.negated);
      if (!literal.negated && problem_.bodies[literal.form].implies_guards) guarded |= literal.variables;
    } else {
      query.add_comparison(literal);
    }
  }
  for (VariableSet left = problem_.guards.empty() ? 0 : variables & ~guarded; left != 0; left &= left - 1) {
    const auto variable = static_cast<Variable>(std::countr_zero(left));
    query.add(*problem_.guards[static_cast<std::size_t>(types[variable])], {&variable, 1});
  }
}

void BodyWriter::write(join::Query& query, const RuleView& rule, Reading reading,
                       Substitute substitute) const {
  write(query, rule.body, rule.types, 0, reading, substitute);
  VariableSet in_body = 0;
  for (const space::Placed& literal : rule.body) in_body |= literal.variables;
  for (Variable variable = 0; variable < rule.head->variables.size() && !problem_.guards.empty();
       ++variable) {
    if ((in_body & join::only(variable)) != 0) continue;
    query.add(*problem_.guards[static_cast<std::size_t>(rule.types[variable])], {&variable, 1});
  }
}

void BodyWriter::plan_for_points(join::Query& query, const RuleView& rule, Reading reading) const {
  write(query, rule.body, rule.types, join::first_variables(rule.head->variables.size()), reading);
  query.plan(point_variables(*rule.head));
}

}  // namespace surmise::learn::compile
