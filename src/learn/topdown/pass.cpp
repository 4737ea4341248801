// Evaluates a state, positive examples first and small ones before large ones, until it is clear what the
// state lacks. Small examples are quick to evaluate, and leave few ways to mend them.
#include "learn/topdown/pass.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace surmise::learn::topdown {

Pass::Pass(Lexicon& lexicon, CallCache& cache, Prover& prover, const Score& below, const Control& control,
           const base::Budget& budget)
    : lexicon_(lexicon),
      bias_(lexicon.grammar().bias()),
      cache_(cache),
      prover_(prover),
      below_(below),
      control_(control),
      uses_(control),
      ticker_(budget),
      orders_(control) {}

bool Pass::run(const PassRequest& request, const Found& found) {
  request_ = &request;
  work_before_ = all_work();
  found_ = &found;
  drafts_.clear();
  cost_ = 0;
  killer_ = nullptr;
  is_stopped_ = false;
  is_cut_ = false;
  untried_size_ = infinity;
  visit();
  control_.count_rules(std::exchange(tried_, 0), 0);
  return is_cut_;
}

Score Pass::literal_debt() const {
  Score debt = 0;
  for (const Draft* draft : drafts_) debt += draft->debt();
  return debt;
}

/// An invented predicate needs a clause, and so does a recursion that has no way out. A clause costs at
/// least 2.
Score Pass::clause_debt() const {
  bool has_way_out = drafts_.empty() || !request_->fixed.empty();
  std::uint64_t defined = 0;
  std::uint64_t called = 0;
  const auto bit_of = [](const task::Mode& mode) {
    return mode.invented == 0 ? 0 : std::uint64_t{1} << mode.invented % 64;
  };
  for (const Draft* draft : drafts_) {
    has_way_out = has_way_out || !draft->calls_learned();
    defined |= bit_of(lexicon_.grammar().head_mode(draft->partial().head().form));
    for (const CallSite& literal : draft->literals()) {
      if (!literal.is_learned) continue;
      has_way_out = has_way_out || lexicon_.callees()[literal.shape->callee].is_given;
      called |= bit_of(lexicon_.grammar().body_mode(literal.placed.form));
    }
  }
  return Score{2} * std::max(std::popcount(called & ~defined), has_way_out ? 0 : 1);
}

bool Pass::fits(Score more) {
  if (more <= room()) return true;
  is_cut_ = is_cut_ || cost_ + more < below_;
  return false;
}

/// The penalty that a wanted program with these drafts may pay.
Score Pass::allowance() const {
  return request_->tolerance.value_or(below_ - 1 - cost_);
}

ProofState Pass::prove(const Question& question) {
  const ProofState proof = prover_.prove(clauses_, question);
  if (proof == ProofState::past_limit && !prover_.lacks_value()) control_.count_call_past_limit();
  return proof;
}

/// Most states have no room for another clause, and fail on the same example as the one before.
bool Pass::is_hopeless() {
  if (killer_ == nullptr || room() - literal_debt() >= 2) return false;
  if (request_->tolerance ? *request_->tolerance > 0 : killer_->penalty <= allowance()) return false;
  if (!killer_->is_positive && room() > 0) return false;
  const auto is_wrong = [&](ProofState proof) {
    return proof == (killer_->is_positive ? ProofState::none : ProofState::found);
  };
  ProofState proof = prove(*killer_);
  if (proof == ProofState::past_limit && !is_wrong(prover_.within_limit())) {
    if (room() > 0) return false;
    orders_.start(clauses_);
    while (proof == ProofState::past_limit && orders_.next(prover_.blamed()))
      proof = prover_.prove(orders_.clauses(), *killer_);
    if (orders_.has_given_up()) return false;
  }
  if (proof != ProofState::past_limit && !is_wrong(proof)) return false;
  is_cut_ = true;
  return true;
}

/// Like `examine`, but leaves `clauses_` in an order that keeps to the limit, if there is one.
bool Pass::examine_in_any_order(Findings& findings) {
  if (!examine(findings)) return false;
  if (!findings.is_past_limit) return true;
  activity_.resize(findings.instances.size());
  for (Instances& instances : activity_) instances.clear();
  bool is_blind = false;
  orders_.start(clauses_);
  while (true) {
    if (room() > 0 && !prover_.add_activity(activity_)) is_blind = true;
    if (!orders_.next(prover_.blamed())) break;
    clauses_.assign(orders_.clauses().begin(), orders_.clauses().end());
    if (!examine(findings)) return false;
    if (!findings.is_past_limit) return true;
  }
  // The fixed clauses take their share of the rows, which a program without them would have to itself.
  if (orders_.has_given_up() ||
      (!request_->fixed.empty() && prover_.within_limit() == ProofState::past_limit))
    untried_size_ = std::min(untried_size_, cost_);
  findings.instances.swap(activity_);
  findings.is_blind = is_blind;
  return true;
}

/// Returns false if the state is to be left. It stops at the first fault that every wanted program must mend,
/// and the findings then hold that fault alone. Passing the limit is the fault that leaves the most ways to
/// mend it, so it is taken only if a few more examples show no other. The prover then describes that
/// evaluation.
bool Pass::examine(Findings& findings) {
  const auto forget = [&] {
    findings.missed = findings.wrong = 0;
    for (Instances& instances : findings.instances) instances.clear();
  };
  const auto passes_limit = [&](const Question* question) {
    forget();
    killer_ = question;
    findings.is_past_limit = true;
    return true;
  };
  findings.instances.resize(std::max(findings.instances.size(), clauses_.size()));
  forget();
  findings.is_past_limit = findings.is_blind = false;
  findings.demands.clear();

  const Score allowed = allowance();
  const Question* endless = nullptr;
  for (const auto* questions : {&request_->positives, &request_->negatives}) {
    int undecided = 0;
    for (const Question* question : *questions) {
      ProofState proof = prove(*question);
      if (proof == ProofState::past_limit) {
        if (room() == 0) return passes_limit(question);
        if (request_->is_quick && questions == &request_->positives && question == questions->front())
          return false;
        if (endless == nullptr) endless = question;
        proof = prover_.within_limit();
      }
      if (proof == ProofState::past_limit && ++undecided == control_.tuning().most_undecided_examples) break;
      if (proof != (question->is_positive ? ProofState::none : ProofState::found) ||
          !add_fault(*question, allowed, findings))
        continue;
      if (!question->is_positive) findings.missed = 0;
      killer_ = question;
      return true;
    }
  }
  if (endless == nullptr) return true;
  prover_.prove(clauses_, *endless);
  return passes_limit(endless);
}

/// Returns whether the faults of its kind are now more than is allowed.
bool Pass::add_fault(const Question& question, Score allowed, Findings& findings) {
  if (question.is_positive && room() >= 2) prover_.add_demands(findings.demands);
  if (!question.is_positive && room() > 0) prover_.add_proof(findings.instances);
  Score& sum = question.is_positive ? findings.missed : findings.wrong;
  sum = capped_sum(sum, request_->tolerance ? 1 : question.penalty);
  return sum > allowed;
}

void Pass::visit() {
  ticker_.tick();
  if (is_stopped_ || !fits(literal_debt() + clause_debt())) return;
  ++tried_;
  cache_.trim();
  clauses_.clear();
  for (const RunningClause& clause : request_->fixed) clauses_.push_back(&clause);
  for (Draft* draft : drafts_) clauses_.push_back(&draft->clause());
  work_ += control_.tuning().work.branch;
  control_.expect_work(all_work() - work_before_);
  if (is_hopeless()) return;

  const Level level(*this);
  Findings& findings = level.scratch().findings;
  if (!examine_in_any_order(findings)) return;
  const Score penalty = request_->tolerance ? std::max(findings.missed, findings.wrong)
                                            : capped_sum(findings.missed, findings.wrong);
  if (!findings.is_past_limit && penalty <= allowance()) {
    const auto unfinished = std::ranges::find_if_not(drafts_, &Draft::is_finished);
    if (unfinished != drafts_.end())
      return grow(**unfinished, {Group::Aim::any_literal, (*unfinished)->literals().size()});
    is_stopped_ = !(*found_)(clauses_);
  }
  if (findings.missed > 0) add_clause(findings.demands);
  if (findings.wrong > 0 || findings.is_past_limit) specialise(findings);
}

void Pass::specialise(const Findings& findings) {
  if (drafts_.empty() || !fits(1)) return;
  const bool is_blind = findings.is_blind || !uses_.use(Technique::refuting_literals);
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    const Instances& instances = findings.instances[request_->fixed.size() + i];
    Draft& draft = *drafts_[i];
    if (is_blind) {
      grow(draft, {Group::Aim::any_literal, draft.literals().size()});
    } else if (!instances.empty()) {
      grow(draft, {Group::Aim::refutation, draft.literals().size(), &instances});
    }
  }
}

}  // namespace surmise::learn::topdown
