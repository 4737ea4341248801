// Only the user's atoms get twins. A smaller model may keep an atom of the grounder's own without cause,
// so the absence of one is spelled out from its definition, by De Morgan's laws.
#include "ground/saturation.hpp"

#include <cassert>

namespace surmise::ground {

Saturation::Saturation(Emitter& emitter) : emitter_(emitter) {
  assert(emitter.is_exact && !emitter.is_sketching);
}

Literal Saturation::lacks(Literal literal) {
  if (literal.negated() || !emitter_.may_loop(literal)) return emitter_.negation(literal);
  const Atom atom = literal.atom();
  if (const auto found = lacking_.find(atom); found != lacking_.end()) return found->second;
  std::vector<Literal> failures;
  for (std::vector<Literal>& body : emitter_.definition(atom)) {
    for (Literal& part : body) part = lacks(part);
    failures.push_back(emitter_.any_of(std::move(body)));
  }
  if (!failures.empty()) return lacking_[atom] = emitter_.all_of(std::move(failures));
  const Atom twin = emitter_.add_atom();
  emitter_.add_rule(RuleKind::normal, twin, {{~literal}});
  twins_.emplace_back(atom, twin);
  return lacking_[atom] = Literal(twin);
}

Literal Saturation::close(Literal formula) {
  if (twins_.empty() || is_decided(formula)) return formula;
  const Literal whole(emitter_.add_atom());
  emitter_.add_rule(RuleKind::normal, whole.atom(), {{formula}});
  const Literal assumed = emitter_.negation(~whole);
  for (const auto& [atom, twin] : twins_) {
    emitter_.add_rule(RuleKind::normal, twin, {{whole}});
    emitter_.add_disjunction({atom, twin}, {assumed});
  }
  return whole;
}

}  // namespace surmise::ground
