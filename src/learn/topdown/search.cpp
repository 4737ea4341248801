// The three kinds of pass share the work, but a pass cannot be suspended once it has begun. The search
// therefore estimates the work of each kind's next pass from the growth of its last two, and adds the work
// that the kind has done so far. The kind with the smallest sum goes next.
#include "learn/topdown/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "learn/topdown/pass.hpp"

namespace surmise::learn::topdown {
namespace {

std::vector<syntax::Signature> signatures_of(const Lexicon& lexicon) {
  std::vector<syntax::Signature> signatures;
  for (const Callee& callee : lexicon.callees()) signatures.push_back(callee.signature);
  return signatures;
}

/// Picks `count` evenly spaced questions. The first one depends on `turn`, so that successive passes see
/// different samples.
std::vector<const Question*> sample_of(const std::vector<const Question*>& all, std::size_t count,
                                       std::size_t turn) {
  if (all.size() <= count) return all;
  // The questions are sorted by size, and the sample comes from the first half, which is quicker to evaluate.
  const std::size_t stride = std::max<std::size_t>(all.size() / count / 2, 1);
  std::vector<const Question*> sample;
  for (std::size_t i = 0; i < count; ++i) sample.push_back(all[i * stride + turn % stride]);
  return sample;
}

class TopDownSearch {
 public:
  TopDownSearch(const task::Task& task, std::optional<Score> best, const Listener& listener,
                const Control& control, const base::Runtime& runtime)
      : warnings_(runtime.warnings),
        listener_(listener),
        control_(control),
        tuning_(control.tuning()),
        lexicon_(task, runtime.budget),
        cache_(task, signatures_of(lexicon_), control, runtime),
        prover_(lexicon_, cache_, control, runtime.budget),
        below_(best.value_or(infinity)),
        pass_(lexicon_, cache_, prover_, below_, control, runtime.budget),
        covering_pass_(lexicon_, cache_, prover_, infinity, control, runtime.budget) {
    for (const Question& question : lexicon_.questions()) {
      (question.is_positive ? all_.positives : all_.negatives).push_back(&question);
      is_noisy_ = is_noisy_ || question.penalty != infinity;
    }
    quick_.is_over = !control.is_on(Technique::quick_passes);
    greedy_.is_over = is_noisy_ || !control.is_on(Technique::greedy_cover);
    greedy_.spent = tuning_.greedy_delay / tuning_.greedy_part;
  }

  void run() {
    if (is_contradictory()) prove(infinity);
    while (!exact_.is_over && !listener_.is_done()) {
      quick_.is_over = quick_.is_over || quick_.size + 1 >= below_;
      const Work exact = exact_.due();
      const Work quick = quick_.is_over ? infinity : quick_.due();
      const Work greedy = greedy_.is_over ? infinity : greedy_.due() * tuning_.greedy_part;
      if (greedy < std::min(exact, quick)) {
        take_turn(greedy_, &TopDownSearch::cover_greedily);
      } else if (quick <= exact) {
        take_turn(quick_, &TopDownSearch::look_ahead);
      } else {
        take_turn(exact_, &TopDownSearch::search_exactly);
      }
    }
    // Without a solution, the best partial hypothesis is the answer.
    for (const Work start = work();
         below_ == infinity && !greedy_.is_over && work() - start < tuning_.greedy_delay;)
      take_turn(greedy_, &TopDownSearch::cover_greedily);
    listener_.report(bound_, exact_.size);
    if (exact_.is_over) warn_of_doubts();
  }

 private:
  struct Lane {
    Work due() const { return spent + last * std::clamp<Work>(last / (before_last + 1), 1, 10); }

    Score size = 1;  ///< of its last pass
    Work spent = 0;
    Work last = 0;
    Work before_last = 0;
    bool is_over = false;
  };

  Work work() const { return pass_.work() + covering_pass_.work() + prover_.work() + cache_.work(); }

  void take_turn(Lane& lane, void (TopDownSearch::*turn)()) {
    const Control::Timer timer(control_, Phase::top_down_search);
    const Work before = work();
    (this->*turn)();
    listener_.report(bound_, std::max(exact_.size, quick_.size));
    lane.before_last = std::exchange(lane.last, timer.charge(work() - before));
    lane.spent += lane.last;
  }

  bool is_contradictory() const {
    std::set<std::pair<std::uint32_t, CallArguments>> wanted;
    for (const Question* question : all_.positives) {
      if (question->penalty == infinity) wanted.emplace(question->callee, question->arguments);
    }
    return std::ranges::any_of(all_.negatives, [&](const Question* question) {
      return question->penalty == infinity && wanted.contains({question->callee, question->arguments});
    });
  }

  void prove(Score bound) {
    bound_ = std::min({bound, below_, doubted_, untried_size_});
    exact_.is_over = bound >= below_;
  }

  /// Says why a search that has run to its end has no proof.
  void warn_of_doubts() const {
    if (untried_size_ < below_) {
      warnings_.add(
          {}, fmt::format("a program of size {} passes the step limit, and its bodies have too many "
                          "orders to try them all; nothing is proved about programs of that size or more",
                          untried_size_));
    }
    if (doubted_ < below_) {
      warnings_.add(
          {}, fmt::format("the search found a program of score {}, but Prolog gives other answers "
                          "when it runs that program, as it does if a background clause of a learned "
                          "predicate raises an error; nothing is proved about that score or higher ones",
                          doubted_));
    }
  }

  /// The score on all examples, or `infinity` if the program passes a limit or does not beat the best one.
  Score score_of(Clauses clauses) {
    Score score = 0;
    for (const RunningClause* clause : clauses) score += clause->cost();
    for (const Question& question : lexicon_.questions()) {
      const ProofState proof = prover_.prove(clauses, question);
      if (proof == ProofState::past_limit) return infinity;
      if ((proof == ProofState::found) != question.is_positive) score = capped_sum(score, question.penalty);
      if (score >= below_) return infinity;
    }
    return score;
  }

  /// Offers the program to the listener if it beats the best one so far. Returns whether the pass should go
  /// on, which it need not once the best score has met the lower bound.
  bool consider(Clauses clauses) {
    const Score score = score_of(clauses);
    if (score == infinity) return true;
    // The proof by one clause may be what keeps a later clause from passing the limit.
    const std::vector<const RunningClause*> sorted = in_usual_order(clauses);
    if (score_of(sorted) == score) clauses = sorted;
    // The check has limits of its own. If it does not confirm the score, no bound above that score is
    // claimed.
    const std::optional<Score> checked = listener_.offer(lexicon_.hypothesis(clauses));
    if (checked != score) doubted_ = std::min(doubted_, score);
    below_ = std::min(below_, checked.value_or(infinity));
    return below_ > bound_ && !listener_.is_done();
  }

  void search_exactly() {
    all_.size = ++exact_.size;
    bool is_whole = true;
    const bool is_cut = pass_.run(all_, [&](Clauses clauses) { return is_whole = consider(clauses); });
    untried_size_ = std::min(untried_size_, pass_.untried_size());
    if (is_whole || below_ <= bound_) prove(is_cut ? exact_.size + 1 : infinity);
  }

  void look_ahead() {
    control_.use(Technique::quick_passes);
    PassRequest request = all_;
    request.size = quick_.size = std::max(quick_.size, exact_.size) + 1;
    request.is_quick = true;
    if (is_noisy_) {
      const auto turn = static_cast<std::size_t>(request.size);
      request.positives = sample_of(all_.positives, tuning_.noisy_sample, turn);
      request.negatives = sample_of(all_.negatives, tuning_.noisy_sample, turn);
      request.tolerance = std::ssize(request.positives) * tuning_.noisy_tolerance_percent / 100;
    }
    const Score before = below_;
    const bool is_cut = pass_.run(
        request, [&](Clauses clauses) { return consider(clauses) && (is_noisy_ || below_ == before); });
    quick_.is_over = !is_cut;
  }

  /// The number of positive examples that the clauses prove, or nothing if they fail to answer one.
  std::optional<std::size_t> count_proved(Clauses clauses) {
    std::size_t count = 0;
    for (const Question* question : all_.positives) {
      const ProofState proof = prover_.prove(clauses, *question);
      if (proof == ProofState::past_limit) return std::nullopt;
      count += proof == ProofState::found ? 1 : 0;
    }
    return count;
  }

  std::vector<const RunningClause*> cover() const {
    std::vector<const RunningClause*> clauses;
    for (const RunningClause& clause : cover_) clauses.push_back(&clause);
    return clauses;
  }

  /// One pass for the first positive example that the cover lacks.
  void cover_greedily() {
    control_.use(Technique::greedy_cover);
    for (; target_ < all_.positives.size(); ++target_) {
      const Question& question = *all_.positives[target_];
      if (prover_.prove(cover(), question) != ProofState::found) break;
    }
    greedy_.is_over = target_ == all_.positives.size();
    if (greedy_.is_over) return;

    const PassRequest request{{all_.positives[target_]}, all_.negatives, ++greedy_.size, 0,
                              lexicon_.is_recursive(),   cover_};
    std::size_t most = 0;
    bool has_fitted = false;
    const bool is_cut = covering_pass_.run(request, [&](Clauses clauses) {
      has_fitted = true;
      if (const std::size_t proved = count_proved(clauses).value_or(0); proved > most) {
        most = proved;
        cover_.clear();
        for (const RunningClause* clause : clauses) cover_.push_back(*clause);
      }
      return true;
    });
    if (most == 0 && is_cut) return;
    if (!has_fitted && !lexicon_.is_recursive() && covering_pass_.untried_size() == infinity) prove(infinity);
    ++target_;
    greedy_.size = 1;
    greedy_.last = 0;
    if (most != 0) offer_cover(most);
  }

  /// A later clause may have made an earlier one needless.
  void offer_cover(std::size_t proved) {
    for (std::size_t i = cover_.size(); i-- > 0;) {
      std::vector<const RunningClause*> others = cover();
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (count_proved(others) == proved) cover_.erase(cover_.begin() + static_cast<std::ptrdiff_t>(i));
    }
    below_ =
        std::min(below_, listener_.offer(lexicon_.hypothesis(in_usual_order(cover()))).value_or(infinity));
  }

  base::Warnings& warnings_;
  const Listener& listener_;
  const Control& control_;
  const Tuning& tuning_;
  Lexicon lexicon_;
  CallCache cache_;
  Prover prover_;
  Score below_;  ///< the best score that the check has confirmed
  Pass pass_;
  Pass covering_pass_;
  PassRequest all_;
  bool is_noisy_ = false;
  Score bound_ = 0;
  Score doubted_ = infinity;       ///< the least score that the check has not confirmed
  Score untried_size_ = infinity;  ///< the least of the exact passes
  Lane exact_;
  Lane quick_;
  Lane greedy_;
  std::vector<RunningClause> cover_;
  std::size_t target_ = 0;
};

}  // namespace

void search(const task::Task& task, std::optional<Score> best, const Listener& listener,
            const Control& control, const base::Runtime& runtime) {
  TopDownSearch(task, best, listener, control, runtime).run();
}

}  // namespace surmise::learn::topdown
