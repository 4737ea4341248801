// One join finds the instances of the body, and for each of them one join for each disjunct its atoms.
#include "ground/disjunction.hpp"

#include <utility>

namespace surmise::ground {
namespace {

/// Precondition: both literals are open.
Atom conditional_head(Literal atom, Literal condition, Emitter& emitter) {
  const Literal head(emitter.add_atom());
  emitter.add_rule(RuleKind::normal, atom.atom(), {{head, condition}});
  emitter.add_rule(RuleKind::normal, head.atom(), {{atom, condition}});
  emitter.add_rule(RuleKind::constraint, {}, {{head, ~condition}});
  return head.atom();
}

struct GroundDisjunct {
  Literal atom;
  std::vector<Literal> conditions;  ///< any of which will do
};

/// As in clingo, there is one for each binding of the variables in the atom, whatever the others are.
std::vector<GroundDisjunct> instances_of(const DisjunctiveRule::Disjunct& disjunct, Workspace& workspace) {
  std::vector<GroundDisjunct> found;
  const Relation* relation = workspace.database.find(disjunct.predicate);
  if (!relation) return found;
  Tuples keys(disjunct.query.kept.size());
  std::vector<Literal> literals;
  for (Join join(workspace, disjunct.query, nullptr); join.next();) {
    if (!workspace.bindings.evaluate(disjunct.query.outputs, workspace.tuple)) continue;
    const Literal atom = relation->truth(workspace.tuple);
    if (atom == never) continue;
    workspace.tuple.clear();
    for (const Variable variable : disjunct.query.kept)
      workspace.tuple.push_back(workspace.bindings[variable]);
    const auto [row, is_new] = keys.insert(workspace.tuple, workspace.runtime.budget);
    if (is_new) found.push_back({atom, {}});
    join.open_literals(literals);
    found[row].conditions.push_back(workspace.emitter.all_of(literals));
  }
  return found;
}

}  // namespace

void write_disjunctions(const DisjunctiveRule& rule, Workspace& workspace) {
  Emitter& emitter = workspace.emitter;
  for (Join join(workspace, rule.body, nullptr); join.next();) {
    std::vector<Atom> heads;
    std::vector<Literal> body;
    join.open_literals(body);
    for (const DisjunctiveRule::Disjunct& disjunct : rule.disjuncts) {
      for (auto& [atom, conditions] : instances_of(disjunct, workspace)) {
        const Literal condition = emitter.any_of(std::move(conditions));
        if (atom == always) {
          body.push_back(emitter.negation(condition));
        } else {
          heads.push_back(condition == always ? atom.atom() : conditional_head(atom, condition, emitter));
        }
      }
    }
    emitter.add_disjunction(std::move(heads), std::move(body));
  }
}

}  // namespace surmise::ground
