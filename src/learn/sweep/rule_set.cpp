#include "learn/sweep/rule_set.hpp"

#include <algorithm>
#include <utility>

namespace surmise::learn::sweep {

RuleSet::RuleSet(const Dataset& data, Bitset rows, double price, const SweepTuning& tuning,
                 const base::Budget& budget)
    : data_(data),
      rows_(std::move(rows)),
      price_(price),
      tuning_(tuning),
      scanner_(data, budget),
      groups_(data.targets.size(), {{}, Bitset(data.words())}) {}

RuleSet::Member RuleSet::member_of(std::uint32_t target, Body body) {
  shape_.assign(body);
  Bitset cover = scanner_.cover(body);
  return {std::move(body), data_.targets[target].cost + shape_.cost(), std::move(cover)};
}

Bitset RuleSet::cover_of_others(const Group& group, std::size_t member) const {
  Bitset cover(data_.words());
  for (std::size_t other = 0; other < group.members.size(); ++other) {
    for (std::size_t i = 0; i < cover.size() && other != member; ++i)
      cover[i] |= group.members[other].cover[i];
  }
  return cover;
}

void RuleSet::add_wrong_rows(std::uint32_t target, Bitset& wrong) const {
  const Target& asked = data_.targets[target];
  const Bitset& derived = groups_[target].derived;
  for (std::size_t i = 0; i < wrong.size(); ++i)
    wrong[i] |= (asked.needs[i] & ~derived[i]) | (asked.shuns[i] & derived[i]);
}

Bitset RuleSet::wrong_rows() const {
  Bitset wrong(data_.words());
  for (std::uint32_t target = 0; target < groups_.size(); ++target) add_wrong_rows(target, wrong);
  return wrong;
}

double RuleSet::score() const {
  Bitset wrong = wrong_rows();
  base::and_into(wrong, rows_);
  Score cost = 0;
  for (const Group& group : groups_) {
    for (const Member& member : group.members) cost += member.cost;
  }
  return price_ * static_cast<double>(cost) + data_.weight_of(wrong);
}

std::vector<Clause> RuleSet::clauses() const {
  std::vector<Clause> clauses;
  for (std::uint32_t target = 0; target < groups_.size(); ++target) {
    std::vector<std::pair<double, Body>> by_reach;
    for (const Member& member : groups_[target].members) {
      Bitset right = member.cover;
      base::and_into(right, data_.targets[target].needs);
      by_reach.emplace_back(-data_.weight_of(right), member.body);
    }
    std::ranges::sort(by_reach);
    for (auto& entry : by_reach) clauses.push_back({target, std::move(entry.second)});
  }
  return clauses;
}

/// A soft row that another target gets wrong is out of play, but only `jointly`: at first all targets still
/// lack their rules, so each is learned as if the others were right.
void RuleSet::begin(std::uint32_t target, bool jointly) {
  target_ = target;
  draft_ = groups_[target];
  Bitset lost(data_.words());
  for (std::uint32_t other = 0; other < groups_.size() && jointly; ++other) {
    if (other != target) add_wrong_rows(other, lost);
  }
  in_play_ = rows_;
  for (std::size_t i = 0; i < lost.size(); ++i) in_play_[i] &= ~lost[i] | data_.hard_rows[i];
  scanner_.spend(lost.size() * groups_.size());
}

void RuleSet::commit() {
  draft_.derived = cover_of_others(draft_, none);
  std::swap(groups_[target_], draft_);
}

/// For the rule in the place of a member, or for one more.
RuleGoal RuleSet::goal_for(std::size_t member, double caution) {
  const Target& target = data_.targets[target_];
  const Bitset taken = cover_of_others(draft_, member);
  RuleGoal goal{target_, {in_play_, in_play_}, price_, caution};
  for (std::size_t i = 0; i < taken.size(); ++i) {
    goal.stakes.wanted[i] &= target.needs[i] & ~target.shuns[i] & ~taken[i];
    goal.stakes.unwanted[i] &= target.shuns[i] & ~target.needs[i] & ~taken[i];
  }
  scanner_.spend(taken.size() * (draft_.members.size() / 2 + 2));
  return goal;
}

void RuleSet::cover(double caution) {
  while (has_work()) {
    const RuleGoal goal = goal_for(none, caution);
    Find find = search_.grow(goal);
    if (!find.body.empty()) find = search_.polish(goal, find.body);
    if (find.gain <= 0) return;
    draft_.members.push_back(member_of(target_, std::move(find.body)));
  }
}

/// Returns whether a rule has changed.
bool RuleSet::polish_all() {
  bool changed = false;
  for (std::size_t i = draft_.members.size(); i-- > 0 && has_work();) {
    Find find = search_.polish(goal_for(i, 1), draft_.members[i].body);
    if (find.gain > 0 && find.body == draft_.members[i].body) continue;
    changed = true;
    if (find.gain > 0) {
      draft_.members[i] = member_of(target_, std::move(find.body));
    } else {
      draft_.members.erase(draft_.members.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  return changed;
}

void RuleSet::descend() {
  for (std::size_t size = none; size != draft_.members.size();) {
    while (polish_all()) {
    }
    size = draft_.members.size();
    cover(1);
  }
}

void RuleSet::start(Work work) {
  const Work end = this->work() + work;
  const auto targets = static_cast<std::uint32_t>(groups_.size());
  // Every target gets rules before any are polished, in case the work does not reach for both.
  for (std::uint32_t target = 0; target < targets; ++target) {
    work_limit_ =
        this->work() + (end - this->work()) / std::min(targets - target, tuning_.targets_sharing_work);
    begin(target, false);
    try {
      cover(tuning_.first_caution);
    } catch (const base::Interrupted&) {
      commit();
      throw;
    }
    commit();
  }
  work_limit_ = end;
  for (const bool jointly : {false, true}) {
    for (std::uint32_t target = 0; target < targets && (!jointly || targets > 1); ++target) {
      begin(target, jointly);
      descend();
      commit();
    }
  }
}

void RuleSet::shake() {
  begin(static_cast<std::uint32_t>(random_() % groups_.size()), true);
  std::vector<Member>& members = draft_.members;
  for (auto count = 1 + random_() % tuning_.most_shaken; count > 0 && !members.empty(); --count) {
    members.erase(members.begin() + static_cast<std::ptrdiff_t>(random_() % members.size()));
  }
  // The new rules are grown on a random half of the rows, or they would be the old ones again.
  const Bitset all = in_play_;
  if (random_() % 2 == 0) {
    std::mt19937_64 coins(random_());
    for (std::uint64_t& word : in_play_) word &= coins();
  }
  cover(tuning_.cautions[random_() % tuning_.cautions.size()]);
  in_play_ = all;
  descend();
}

void RuleSet::improve(Work work) {
  work_limit_ = this->work() + work;
  double best = score();
  for (std::size_t failures = 0; failures < tuning_.patience * groups_.size() && has_work(); ++failures) {
    shake();
    commit();
    const double now = score();
    if (now > best) std::swap(groups_[target_], draft_);
    if (now < best) failures = 0;
    best = std::min(best, now);
  }
}

void RuleSet::assign(const std::vector<Clause>& clauses) {
  std::vector<Group> groups(groups_.size());
  for (const Clause& clause : clauses)
    groups[clause.target].members.push_back(member_of(clause.target, clause.body));
  for (Group& group : groups) group.derived = cover_of_others(group, none);
  groups_ = std::move(groups);
}

void RuleSet::add(const Clause& clause) {
  begin(clause.target, false);
  draft_.members.push_back(member_of(target_, clause.body));
  commit();
}

void RuleSet::centre_thresholds() {
  for (std::uint32_t target = 0; target < groups_.size(); ++target) {
    begin(target, false);
    for (std::size_t i = 0; i < draft_.members.size(); ++i) {
      const RuleGoal goal = goal_for(i, 1);
      Body body = draft_.members[i].body;
      for (Condition& condition : body) {
        Body rest = body;
        std::erase(rest, condition);
        scanner_.focus(rest, goal.stakes);
        condition.step = scanner_.middle_step(data_.tests[condition.test], condition.step);
      }
      draft_.members[i] = member_of(target, std::move(body));
    }
    commit();
  }
}

}  // namespace surmise::learn::sweep
