// The two ways in which a state grows: by the skeleton of a new clause, and by a group of literals. pass.hpp
// has the argument. The tests that cost no call of the background come first.
#include <algorithm>
#include <utility>

#include "learn/topdown/pass.hpp"

namespace surmise::learn::topdown {
namespace {

void add_anchors(const CallSite& head, const std::vector<Demand>& demands, Instances& anchors) {
  for (const Demand& demand : demands) {
    ClauseInstance instance = any_instance();
    bool matches = demand.callee == head.shape->callee;
    for (std::uint32_t i = 0; i < head.shape->arity && matches; ++i) {
      if (head.places[i] != CallSite::constant) {
        instance.values[head.places[i]] = demand.arguments[i];
      } else {
        matches = demand.arguments[i] == unbound || demand.arguments[i] == head.shape->constants[i];
      }
    }
    if (matches) anchors.push_back(instance);
  }
}

/// Whether the body makes the same call already, for other new variables.
bool repeats_a_call(const Draft& draft, const CallSite& literal) {
  return literal.binds != 0 && std::ranges::any_of(draft.literals(), [&](const CallSite& other) {
           const auto same_input = [&](Variable left, Variable right) {
             return left == right || ((literal.binds >> left & 1) != 0 && (other.binds >> right & 1) != 0);
           };
           return other.shape == literal.shape &&
                  std::ranges::equal(std::span(literal.placed.arguments).first(literal.placed.arity),
                                     std::span(other.placed.arguments).first(other.placed.arity), same_input);
         });
}

/// A clause can answer only a call that gives a value to each variable which the clause leaves out.
bool answers_an_anchor(const Draft& draft) {
  if (draft.left_out == 0 || draft.anchors == nullptr) return true;
  return std::ranges::any_of(*draft.anchors, [&](const ClauseInstance& anchor) {
    for (std::size_t variable = 0; variable < anchor.values.size(); ++variable) {
      if ((draft.left_out >> variable & 1) != 0 && anchor.values[variable] == unbound) return false;
    }
    return true;
  });
}

}  // namespace

void Pass::add_clause(const std::vector<Demand>& demands) {
  if (!fits(literal_debt() + 2)) return;
  if (drafts_.size() == spare_drafts_.size()) spare_drafts_.emplace_back(lexicon_);
  Draft& draft = spare_drafts_[drafts_.size()];
  const Level level(*this);
  Instances& anchors = level.scratch().anchors;
  const space::Grammar& grammar = lexicon_.grammar();
  for (const space::Head& head : grammar.heads()) {
    ticker_.tick(std::ssize(demands));
    anchors.clear();
    add_anchors(lexicon_.head(head), demands, anchors);
    if (anchors.empty() ||
        !allows_invented(grammar.head_mode(head.form), grammar.head_forms()[head.form], true))
      continue;
    draft.start(head);
    draft.anchors = uses_.use(Technique::demanded_rules) ? &anchors : nullptr;
    drafts_.push_back(&draft);
    ++cost_;
    continue_skeleton(draft, {});
    --cost_;
    drafts_.pop_back();
  }
}

void Pass::continue_skeleton(Draft& draft, const Group& group) {
  const VariableSet open = draft.open();
  if (group.idle_count == 0 && (open & ~draft.optional()) == 0) {
    draft.left_out = open;
    if (answers_an_anchor(draft) && !repeats_a_draft(draft)) visit();
    draft.left_out = 0;
  }
  if (open != 0) grow(draft, group);
}

bool Pass::repeats_a_draft(const Draft& draft) const {
  return std::ranges::any_of(drafts_, [&](const Draft* other) {
    return other != &draft && &other->partial().head() == &draft.partial().head() &&
           std::ranges::equal(other->partial().refinements(), draft.partial().refinements());
  });
}

void Pass::grow(Draft& draft, const Group& group) {
  if (std::ssize(draft.literals()) >= bias_.max_body || cost_ + 1 >= below_) return;
  if (!fits(1 + literal_debt() - draft.debt())) return;
  const Level level(*this);
  const std::vector<Move>& moves =
      lexicon_.moves(draft.partial().variables(), draft.partial().head().variables.size());
  ticker_.tick(std::ssize(moves));
  work_ += std::ssize(moves) / control_.tuning().work.items_per_unit;
  for (const Move& move : moves) {
    if (is_stopped_) return;
    try_move(draft, group, move, level.scratch());
  }
}

/// Of the literals of a group that could come next, the one with the least key does.
bool Pass::is_in_order(const Draft& draft, const Group& group, const Move& move) const {
  for (std::size_t i = draft.literals().size(); i-- > group.start;) {
    if ((draft.literals()[i].binds & move.refinement->old) != 0) return true;
    if (draft.partial().refinements()[i]->key > move.refinement->key) return false;
  }
  return true;
}

/// An invented predicate has one signature in the whole program, and only so many rules may hold one.
bool Pass::allows_invented(const task::Mode& mode, const space::Form& form, bool adds_a_rule) const {
  if (mode.invented == 0) return true;
  if (!request_->fixed.empty()) return false;
  const space::Grammar& grammar = lexicon_.grammar();
  int holders = adds_a_rule ? 1 : 0;
  for (const Draft* draft : drafts_) {
    holders += draft->partial().holds_invented() ? 1 : 0;
    for (const space::Placed& literal : draft->partial().body()) {
      if (grammar.body_mode(literal.form).invented == mode.invented &&
          grammar.body_forms()[literal.form].atom != form.atom)
        return false;
    }
  }
  return holders <= bias_.max_interacting_rules;
}

bool Pass::is_allowed(const Draft& draft, const Move& move, const CallSite& literal) {
  if (request_->is_quick && !move.is_learned && repeats_a_call(draft, literal)) return false;
  if (!move.is_learned) return true;
  // Some clause has to end the recursion, and it is this one unless there is room for another.
  const auto is_way_out = [&](const Draft* other) { return other != &draft && !other->calls_learned(); };
  if (room() < 3 && request_->fixed.empty() && !lexicon_.callees()[literal.shape->callee].is_given &&
      std::ranges::none_of(drafts_, is_way_out)) {
    is_cut_ = true;
    return false;
  }
  const space::Grammar& grammar = lexicon_.grammar();
  const task::Mode& mode = grammar.body_mode(literal.placed.form);
  if (request_->is_quick && mode.invented == 0 && draft.calls_learned()) return false;
  // A rule whose body holds its own head derives nothing new.
  const CallSite head = lexicon_.head(draft.partial().head());
  if (head.shape->callee == literal.shape->callee && head.places == literal.places) return false;
  return allows_invented(mode, grammar.body_forms()[literal.placed.form], !draft.partial().holds_invented());
}

void Pass::try_move(Draft& draft, const Group& group, const Move& move, Scratch& scratch) {
  using Aim = Group::Aim;
  const space::Refinement& refinement = *move.refinement;
  const VariableSet claimed = refinement.old & draft.open();
  if (group.aim == Aim::skeleton && claimed == 0 && refinement.brings == 0) return;
  Group next{group.aim, group.start};
  for (std::size_t i = 0; i < group.idle_count; ++i) {
    if ((group.idle[i] & refinement.old) == 0) next.idle[next.idle_count++] = group.idle[i];
  }
  const bool leaves_open = (draft.open() & ~claimed & ~draft.optional()) != 0;
  const bool may_end = next.idle_count == 0 && (group.aim != Aim::skeleton || (claimed != 0 && !leaves_open));
  const bool must_end = group.aim == Aim::skeleton ? claimed == draft.open() : move.is_learned;
  const bool has_room =
      room() - literal_debt() + draft.debt() > 1 && std::ssize(draft.literals()) + 1 < bias_.max_body;
  if (!may_end && (must_end || !has_room)) {
    is_cut_ = is_cut_ || (!must_end && std::ssize(draft.literals()) + 1 < bias_.max_body);
    return;
  }
  if (!is_in_order(draft, group, move) || !draft.admits(move)) return;
  const CallSite literal = draft.preview(move);
  if (!is_allowed(draft, move, literal)) return;
  work_ += control_.tuning().work.leaf;

  const std::size_t most = control_.tuning().most_instances;
  bool ends = group.aim == Aim::any_literal || (group.aim == Aim::refutation && move.is_learned);
  bool is_idle = claimed == 0;
  if (group.aim == Aim::refutation && !ends) {
    const Narrowing effect = narrow(*group.instances, literal, cache_, Until::refutation,
                                    has_room ? &scratch.instances : nullptr, most);
    const bool is_of_use = effect.removes || (effect.survives && literal.binds != 0);
    if (!is_of_use || (effect.refutes && !may_end)) return;
    ends = effect.refutes;
    is_idle = !effect.removes;
    next.instances = &scratch.instances;
    if (!ends && !has_room) {
      is_cut_ = is_cut_ || std::ssize(draft.literals()) + 1 < bias_.max_body;
      return;
    }
  }
  const Instances* const anchors = draft.anchors;
  if (anchors != nullptr) {
    const Narrowing effect = narrow(*anchors, literal, cache_, has_room ? Until::end : Until::survivor,
                                    has_room ? &scratch.anchors : nullptr, most);
    if (!effect.survives) return;
    // Without room for a further literal, the anchors are not read again.
    if (has_room) draft.anchors = &scratch.anchors;
  }
  if (is_idle && !ends) next.idle[next.idle_count++] = literal.binds;

  draft.push(move, literal);
  ++cost_;
  if (draft.partial().tally().cost < bias_.rule_cost_limit && draft.partial().may_pass_filter()) {
    if (group.aim == Aim::skeleton) {
      continue_skeleton(draft, next);
    } else if (ends) {
      visit();
    } else {
      grow(draft, next);
    }
  }
  --cost_;
  draft.pop();
  draft.anchors = anchors;
}

}  // namespace surmise::learn::topdown
