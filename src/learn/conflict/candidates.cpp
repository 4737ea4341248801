// Takes rules from the pricer or from the switched ones, by rising cost.
#include "learn/conflict/candidates.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn::conflict {

namespace {

/// The most rows that the bracket leaves open in one table.
std::size_t most_open_rows(const Outlook& outlook) {
  std::size_t most = 0;
  if (!outlook.bracket) return most;
  for (const std::shared_ptr<const AtomTable>& table : outlook.context->tables.bodies) {
    const auto is_open = [&](Atom atom) { return outlook.bracket->of(atom) == Truth::open; };
    most = std::max(most, static_cast<std::size_t>(std::ranges::count_if(table->open_atoms(), is_open)));
  }
  return most;
}

}  // namespace

Candidates::Candidates(const task::Task& task, bool is_priced, const Control& control,
                       const base::Runtime& runtime)
    : task_(task), control_(control), runtime_(runtime), switched_(task, !is_priced, runtime) {
  if (is_priced) catalog_.emplace(task);
}

Work Candidates::raise_limit(Score best_score) {
  const Tuning& tuning = control_.tuning();
  const std::size_t grown = all_.size() * tuning.pool_growth + 1;
  const std::size_t count = std::max(grown, tuning.first_pool);
  pool_ = std::make_unique<Pool>(task_, runtime_.budget);
  // A rule far dearer than the others is seldom needed, and may be costly or endless to ground.
  const Score next = is_priced() && !pricer_ ? 0 : least_left_out();
  const Score ceiling = std::min(
      best_score, next < infinity / tuning.limit_growth ? (next + 1) * tuning.limit_growth : infinity);
  const std::size_t before = switched_.all().size();
  switched_.raise_limit(is_priced() ? SIZE_MAX : count, ceiling);
  if (is_priced()) {
    const Work work = pricer_ && switched_.all().size() == before ? 0 : look_at_examples();
    return work + price(has_dense_guesses_ ? grown : count, best_score);
  }
  contexts_.reset();
  all_ = switched_.all();
  limit_ = switched_.limit();
  control_.count_rules(all_.size() - before, 0);
  contexts_.emplace(task_, switched_, nullptr, control_, runtime_);
  return std::ssize(all_) * tuning.work.bracketed_rule;
}

/// Makes the outlooks of as many examples as there is room for, in batches of doubling size.
Work Candidates::look_at_examples() {
  pricer_.reset();
  outlooks_.clear();
  walked_below_ = 0;
  contexts_.emplace(task_, switched_, &*catalog_, control_, runtime_);
  std::size_t size = 0;
  while (outlooks_.size() < task_.examples.size() && size < control_.tuning().most_bracketed_size) {
    const std::size_t first = outlooks_.size();
    const std::size_t room = (control_.tuning().most_bracketed_size - size) * first / (size + 1);
    std::vector<std::size_t> batch(std::min({task_.examples.size() - first, first + 2, room + 1}));
    std::iota(batch.begin(), batch.end(), first);
    contexts_->prepare(batch);
    outlooks_.resize(first + batch.size());
    runtime_.workers.for_each(batch.size(), [&](std::size_t i) {
      outlooks_[batch[i]] = make_outlook(task_, batch[i], contexts_->of(batch[i]), control_, runtime_.budget);
    });
    for (const std::size_t example : batch) size += 1 + size_of(contexts_->of(example).program);
  }
  has_dense_guesses_ = std::ranges::any_of(outlooks_, [&](const Outlook& outlook) {
    return most_open_rows(outlook) > control_.tuning().dense_table;
  });
  grammar_.emplace(task_, runtime_.budget);
  pricer_.emplace(*grammar_, *catalog_, outlooks_, control_, runtime_);
  return static_cast<Work>(size) * control_.tuning().work.ground_item;
}

Work Candidates::price(std::size_t count, Score best_score) {
  const auto cost_of = [](const PricedRule& priced) { return priced.costed.cost; };
  // A scoring program gives no bound to prune by, so one walk serves every limit.
  const bool walks_once = task_.bias.cost_model == task::CostModel::program;
  const std::size_t before = all_.size();
  Work work = 0;
  for (Score next = limit_;;) {
    limit_ = next + 1;
    if (limit_ > walked_below_) {
      walked_below_ = walks_once ? infinity : limit_;
      prices_ = pricer_->price(walked_below_, best_score);
      work += prices_.work;
    }
    const auto waiting = std::ranges::lower_bound(prices_.rules, limit_, {}, cost_of);
    next = waiting == prices_.rules.end() ? infinity : cost_of(*waiting);
    for (const Score cost : prices_.beyond) next = std::min(next, cost);
    const std::size_t size = switched_.all().size() + (waiting - prices_.rules.begin());
    const bool has_walked_long = work > control_.tuning().longest_walk && size > before;
    if (unless_out_of_reach(task_.bias, next) >= best_score || size >= count || has_walked_long) break;
  }
  fill_pool(best_score);
  return work;
}

void Candidates::fill_pool(Score best_score) {
  base::Ticker ticker(runtime_.budget);
  all_ = switched_.all();
  std::map<Subgoal, Score> left_out;
  const auto leave_out = [&](const space::Rule& rule, Score cost) {
    if (unless_out_of_reach(task_.bias, cost) >= best_score) return;
    Subgoal head = query_of(task_, *catalog_, rule).head;
    const std::vector<task::Mode>& modes = task_.bias.heads;
    // All choice rules share one stand-in, and so do all weak constraints.
    if (const task::Mode& mode = modes[head.table]; is_joined_whole(mode))
      head = {.table = static_cast<std::uint32_t>(std::ranges::find(modes, mode.kind, &task::Mode::kind) -
                                                  modes.begin())};
    Score& least = left_out.try_emplace(head, cost).first->second;
    least = std::min(least, cost);
  };
  for (const auto& [costed, loss] : prices_.rules) {
    ticker.tick(control_.tuning().work.bracketed_rule);
    if (costed.cost >= limit_) {
      leave_out(costed.rule, costed.cost);
    } else if (costed.cost + loss < best_score) {
      pool_->add(static_cast<std::uint32_t>(all_.size()), costed.rule, *catalog_);
      all_.push_back(candidate_of(task_, costed, runtime_.budget));
      all_.back().loss = loss;
    }
  }
  for (std::size_t index = 0; index < prices_.beyond.size(); ++index) {
    const space::Head& head = grammar_->heads()[index];
    leave_out(space::rule_of(*grammar_, head, {}, head.variables), prices_.beyond[index]);
  }
  stand_ins_.clear();
  for (const auto& [head, cost] : left_out) {
    pool_->add_stand_in(static_cast<std::uint32_t>(all_.size() + stand_ins_.size()), head);
    stand_ins_.push_back({{"", cost}});
  }
}

Score Candidates::least_left_out() const {
  Score least = switched_.least_left_out();
  for (const CandidateRule& stand_in : stand_ins_) least = std::min(least, stand_in.rule.cost);
  return least;
}

bool Candidates::is_hopeless() const {
  return least_switched_left_out() == infinity && std::ranges::any_of(outlooks_, [&](const Outlook& outlook) {
           return outlook.positive && !outlook.bracket &&
                  task_.examples[outlook.example].penalty == task::hard;
         });
}

Outlook Candidates::outlook_of(std::size_t example) const {
  if (example < outlooks_.size()) return outlooks_[example];
  return make_outlook(task_, example, contexts_->of(example), control_, runtime_.budget);
}

}  // namespace surmise::learn::conflict
