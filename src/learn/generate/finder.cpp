// Jobs are ordered by the sum of the squares of their rules' costs, since there are far more rules of a
// higher cost than pairs of cheap ones that are worth keeping.
#include "learn/generate/finder.hpp"

#include <algorithm>
#include <bit>

#include "base/hash.hpp"
#include "learn/generate/instances.hpp"

namespace surmise::learn::generate {
namespace {

Score weight_of(std::span<const Site> sites) {
  Score weight = 0;
  for (const Site& site : sites) weight += site.weight;
  return weight;
}

/// The smallest contexts.
std::span<Site> sample_of(std::span<Site> sites, const Tuning& tuning) {
  std::size_t room = 0;
  for (const Site& site : sites) room += conflict::size_of(site.program) / tuning.sample_part;
  std::size_t count = 0;
  for (std::size_t size = 0; count < std::min(sites.size(), tuning.most_sampled_contexts) &&
                             (count < tuning.least_sampled_contexts || size < room);)
    size += conflict::size_of(sites[count++].program);
  return sites.first(count);
}

}  // namespace

Finder::Finder(Sites& sites, conflict::Referee& referee, const Control& control)
    : sites_(sites),
      referee_(referee),
      tuning_(control.tuning()),
      sample_(sample_of(sites.all(), tuning_)),
      scale_(static_cast<double>(weight_of(sites.all())) / static_cast<double>(weight_of(sample_))) {
  generate({}, sample_);
  if (2 * undecided_ > weight_of(sample_) || !control.use(Technique::generate_and_test)) return;
  while (sites.rules().size() < tuning_.first_pool && sites.list_more()) {
  }
  screen({});
}

bool Finder::step() {
  const Work before = sites_.work();
  if (!shortlist_.empty() && (jobs_.empty() || screening_lead_ >= 0)) {
    verify(std::get<RuleNumbers>(shortlist_.extract(shortlist_.begin()).value()));
    screening_lead_ -= (sites_.work() - before) * tuning_.screening_factor;
    return true;
  }
  if (jobs_.empty()) return false;
  advance(jobs_.extract(jobs_.begin()).value());
  screening_lead_ += sites_.work() - before;
  return true;
}

/// The most that the rules of a better hypothesis can cost.
Score Finder::most_cost() const {
  return std::min(referee_.best_score().value_or(infinity) - 1,
                  sites_.task().bias.max_cost.value_or(infinity));
}

bool Finder::is_recursive(std::uint32_t rule) const {
  const task::Task& task = sites_.task();
  const space::Rule& own = sites_.rules()[rule].rule;
  const task::Mode& head = task.bias.heads[own.head.mode];
  return head.kind == task::ModeKind::atom &&
         std::ranges::any_of(own.body, [&](const space::Literal& literal) {
           const task::Mode& mode = task.bias.bodies[literal.mode];
           return !literal.negated && mode.kind == task::ModeKind::atom &&
                  task.symbols->signature(mode.pattern) == task.symbols->signature(head.pattern);
         });
}

bool Finder::can_add(const Job& job, std::uint32_t rule) const {
  if (sites_.is_constraint(rule) || std::ranges::binary_search(job.parent, rule)) return false;
  return !job.recursion || (sites_.rules()[rule].rule.head.mode == *job.recursion && is_recursive(rule));
}

/// Gives the job the key of its next generating rule, which may have yet to be listed, unless it has none
/// left.
void Finder::add_job(Job job) {
  const std::vector<space::CostedRule>& rules = sites_.rules();
  while (job.next < rules.size() && !can_add(job, job.next)) ++job.next;
  const Score cost = job.next < rules.size() ? rules[job.next].cost : sites_.least_unlisted();
  if (cost > most_cost() - sites_.cost_of(job.parent)) return;
  job.can_wait = job.can_wait || job.next >= std::min(rules.size(), tuning_.most_neighbours);
  if (job.can_wait && job.recursion) return;
  job.key = (job.recursion ? cost : cost * cost) + 1;
  for (const std::uint32_t rule : job.parent) job.key += rules[rule].cost * rules[rule].cost + 1;
  jobs_.insert(std::move(job));
}

/// The sets with one rule more, or one in place of another.
void Finder::add_neighbours(const RuleNumbers& rules) {
  for (std::size_t dropped = 0; dropped <= rules.size(); ++dropped) {
    RuleNumbers parent = rules;
    if (dropped < rules.size()) std::erase(parent, rules[dropped]);
    if (urgent_parents_.insert(parent).second) add_job({.can_wait = false, .parent = std::move(parent)});
  }
}

void Finder::advance(Job job) {
  if (job.next == sites_.rules().size()) {
    if (!sites_.list_more()) return;
  } else if (const std::uint32_t rule = job.next++; can_add(job, rule)) {
    RuleNumbers child = job.parent;
    child.insert(std::ranges::upper_bound(child, rule), rule);
    screen(child);
    const std::uint32_t head = sites_.rules()[rule].rule.head.mode;
    if (!job.can_wait && sites_.task().bias.heads[head].kind == task::ModeKind::atom && !is_recursive(rule))
      add_job({.can_wait = false, .parent = std::move(child), .recursion = head});
  }
  add_job(std::move(job));
}

/// Computes the answer sets. Returns a hash of how often each atom holds in them, which their order does not
/// change.
std::uint64_t Finder::generate(const RuleNumbers& rules, std::span<Site> sites) {
  decided_.clear();
  undecided_ = 0;
  std::uint64_t hash = 0;
  for (Site& site : sites) {
    if (!sites_.generate(rules, site, tuning_.most_guesses)) {
      undecided_ += site.weight;
      continue;
    }
    decided_.push_back(&site);
    for (std::uint32_t atom = 0; atom < site.program.atom_count; ++atom) {
      std::uint64_t holding = 0;
      std::uint64_t failing = 0;  // together with another atom, which tells more sets of worlds apart
      for (std::size_t word = 0; word < site.worlds.words(); ++word) {
        const Word* values = site.worlds.values(word);
        holding += std::popcount(site.worlds.alive(word) & values[atom]);
        failing += std::popcount(site.worlds.alive(word) & ~values[atom] & ~values[atom / 2]);
      }
      hash = base::hash_step(hash, holding << 32 | failing);
    }
    sites_.count(2 * static_cast<Work>(site.worlds.words() * site.program.atom_count));
  }
  return hash;
}

void Finder::sort_out_constraints() {
  for (; sorted_out_ < sites_.rules().size() && constraints_.size() < tuning_.most_tested_constraints;
       ++sorted_out_) {
    if (!sites_.is_constraint(sorted_out_)) continue;
    constraints_.push_back(sorted_out_);
    std::uint64_t hash = 0;
    for (Site& site : sample_) hash = base::hash_step(hash, hash_of(sites_.instances(sorted_out_, site)));
    if (constraint_hashes_.insert(hash).second) distinct_constraints_.push_back(sorted_out_);
  }
}

/// The best constraints for those answer sets. All examples of an undecided context count as wrong.
ConstraintCover::Choice Finder::test(const RuleNumbers& constraints, Score most_cost) {
  std::size_t lanes = 0;
  cover_.clear();
  for (const Site* site : decided_) {
    for (const Site::Group& group : site->groups) {
      cover_.add_examples(group.if_some, group.if_none);
      for (std::size_t word = 0; word < site->worlds.words(); ++word)
        cover_.add_fitting(lanes + word, site->fitting(group, word));
    }
    lanes += site->worlds.words();
  }
  const Work before = cover_.steps();
  std::vector<Word> violated(lanes);
  std::size_t room = tuning_.most_generated_size / (lanes + 1);
  for (const std::uint32_t rule : constraints) {
    if (sites_.rules()[rule].cost > most_cost || room-- == 0) break;
    auto lane = violated.begin();
    for (Site* site : decided_) {
      const ground::Program& instances = sites_.instances(rule, *site);
      for (std::size_t word = 0; word < site->worlds.words(); ++word)
        *lane++ = violating(instances, site->worlds.values(word), site->program.atom_count,
                            site->worlds.alive(word));
      sites_.count(static_cast<Work>(site->worlds.words() * (2 * instances.rules.size() + 1)) +
                   steps_per_work);
    }
    cover_.add_constraint(rule, sites_.rules()[rule].cost, violated);
  }
  ConstraintCover::Choice choice = cover_.choose(lanes, most_cost, tuning_.cover_width);
  sites_.count(cover_.steps() - before);
  choice.score += undecided_;
  return choice;
}

void Finder::screen(const RuleNumbers& rules) {
  const Score cost = sites_.cost_of(rules);
  const auto [seen, is_new] = cheapest_.try_emplace(generate(rules, sample_), cost);
  if (!is_new && seen->second <= cost) return;
  seen->second = cost;
  sort_out_constraints();
  const ConstraintCover::Choice choice = test(distinct_constraints_, most_cost() - cost);
  const Score loss = losses_[rules] = choice.score - choice.cost;
  const bool has_spare_rule = std::ranges::any_of(rules, [&](std::uint32_t rule) {
    RuleNumbers fewer = rules;
    std::erase(fewer, rule);
    const auto known = losses_.find(fewer);
    return known != losses_.end() && known->second <= loss;
  });
  shortlist_.emplace(has_spare_rule,
                     static_cast<double>(cost + choice.cost) + scale_ * static_cast<double>(loss), rules);
  if (shortlist_.size() > tuning_.longest_shortlist) shortlist_.erase(std::prev(shortlist_.end()));
  add_job({.parent = rules});
}

void Finder::verify(RuleNumbers rules) {
  const Score cost = sites_.cost_of(rules);
  if (cost > most_cost()) return;
  generate(rules, sites_.all());
  const ConstraintCover::Choice choice = test(constraints_, most_cost() - cost);
  if (cost + choice.score <= best_score_) add_neighbours(rules);
  if (cost + choice.score >= best_score_) return;
  best_score_ = cost + choice.score;
  ++finds_;
  rules.insert(rules.end(), choice.constraints.begin(), choice.constraints.end());
  referee_.judge(sites_.hypothesis_of(rules));
  sites_.count(std::ssize(sites_.task().examples) * tuning_.work.evaluated_world * steps_per_work);
}

}  // namespace surmise::learn::generate
