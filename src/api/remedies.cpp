// Shares the time among the trials, narrows a remedy that works to what it needs, and ranks the remedies.
#include "api/remedies.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "api/proposals.hpp"
#include "api/trial.hpp"

namespace surmise::api {
namespace {

constexpr double remedy_share_of_limit = 0.05;
constexpr double least_remedy_seconds = 3;
constexpr double most_remedy_seconds = 10;
// These are shares of the time for all trials.
constexpr double first_round_share = 0.03;
constexpr double improving_share = 0.2;  // for each try to improve on advice that is in hand
// In the second round, a trial may take what is left divided by this.
constexpr std::size_t second_round_parts = 3;

/// Such a remedy can make up for a missing rule by naming or excusing the examples that need it.
bool is_last_resort(const Remedy& remedy) {
  using Kind = Remedy::Kind;
  return remedy.kind == Kind::constants || remedy.kind == Kind::dropped_example || remedy.kind == Kind::noise;
}

class Trials {
 public:
  Trials(const ReadTask& task, std::vector<Proposal> proposals, const base::Runtime& runtime)
      : task_(task),
        proposals_(std::move(proposals)),
        runtime_(runtime),
        whole_(runtime.budget.remaining_seconds()) {}

  /// Most trials end at once, so each gets a moment first. Unless that gives good advice, those that were
  /// cut short get the rest of the time, and the likeliest get the most.
  void run() {
    const double moment = whole_ * first_round_share;
    std::vector<std::size_t> cut_short;
    for (std::size_t i = 0; i < proposals_.size(); ++i) {
      if (is_needless(i)) continue;
      attempt(i, moment);
      if (tried_.at(i).outcome == Outcome::undecided) cut_short.push_back(i);
    }
    std::size_t left = cut_short.size();
    for (const std::size_t i : cut_short) {
      const double seconds =
          runtime_.budget.remaining_seconds() / static_cast<double>(std::min(left--, second_round_parts));
      if (seconds <= moment || is_needless(i)) continue;
      if (has_good_advice() && !works(proposals_[i].remedy.kind)) continue;
      attempt(i, has_advice() ? std::min(seconds, whole_ * improving_share) : seconds);
    }
  }

  /// Each kind is given by its smallest step with the best outcome. A last resort goes before another remedy
  /// only if it more than halves the score.
  std::vector<Remedy> ranked() const {
    std::map<Kind, Remedy> best;
    for (const auto& [index, remedy] : tried_) {
      Remedy& known = best.try_emplace(remedy.kind, remedy).first->second;
      if (rank_of(remedy.outcome) <= rank_of(known.outcome)) known = remedy;
    }
    std::vector<Remedy> remedies;
    remedies.reserve(best.size());
    for (auto& entry : best) remedies.push_back(std::move(entry.second));
    std::ranges::stable_sort(remedies, {}, [](const Remedy& remedy) {
      return std::pair(rank_of(remedy.outcome), is_last_resort(remedy) ? 2 * remedy.score : remedy.score);
    });
    return remedies;
  }

 private:
  using Kind = Remedy::Kind;
  using Outcome = Remedy::Outcome;

  static int rank_of(Outcome outcome) {
    if (outcome == Outcome::works) return 0;
    return outcome == Outcome::undecided ? 1 : 2;
  }

  bool works(Kind kind) const {
    return std::ranges::any_of(tried_, [&](const auto& entry) {
      return entry.second.kind == kind && entry.second.outcome == Outcome::works;
    });
  }

  bool has_advice() const {
    return std::ranges::any_of(tried_,
                               [](const auto& entry) { return entry.second.outcome == Outcome::works; });
  }

  bool has_good_advice() const {
    return std::ranges::any_of(tried_, [](const auto& entry) {
      return entry.second.outcome == Outcome::works && !is_last_resort(entry.second);
    });
  }

  /// A step is of no use if a larger one fails, or a smaller one works.
  bool is_needless(std::size_t index) const {
    const Kind kind = proposals_[index].remedy.kind;
    if (kind == Kind::larger_rules) return works(Kind::longer_body) || works(Kind::more_variables);
    return std::ranges::any_of(tried_, [&](const auto& entry) {
      return entry.second.kind == kind &&
             entry.second.outcome == (entry.first < index ? Outcome::fails : Outcome::works);
    });
  }

  void attempt(std::size_t index, double seconds) {
    const Proposal& proposal = proposals_[index];
    Trial trial = run_trial(task_, proposal.remedy, seconds, runtime_);
    if (trial.works()) narrow(trial, proposal);
    // The failure of a step settles the smaller ones.
    if (trial.remedy.outcome == Outcome::fails)
      std::erase_if(tried_, [&](const auto& entry) {
        return entry.first > index && entry.second.kind == trial.remedy.kind;
      });
    tried_[index] = std::move(trial.remedy);
  }

  /// Drops the declarations that the solution does not use, and then each that it can do without.
  void narrow(Trial& best, const Proposal& proposal) const {
    const base::Budget budget(runtime_.budget, whole_ * improving_share);
    const auto drop = [&](const auto& is_spare) {
      Remedy fewer = best.remedy;
      if (std::erase_if(fewer.declarations, is_spare) == 0 || fewer.declarations.empty()) return;
      Trial trial = run_trial(task_, fewer, budget.remaining_seconds() / 2, runtime_);
      if (trial.works() && trial.remedy.score <= best.remedy.score) best = std::move(trial);
    };
    if (proposal.marks.empty()) return;
    drop([&](const std::string& text) {
      return best.rules.find(proposal.marks.at(text)) == std::string::npos;
    });
    const std::vector<std::string> left = best.remedy.declarations;
    for (const std::string& one : left) drop([&](const std::string& text) { return text == one; });
  }

  const ReadTask& task_;
  std::vector<Proposal> proposals_;
  base::Runtime runtime_;
  double whole_;
  std::map<std::size_t, Remedy> tried_;  ///< by the index of the proposal
};

}  // namespace

double remedy_seconds(double time_limit) {
  if (time_limit == 0) return most_remedy_seconds;
  return std::clamp(time_limit * remedy_share_of_limit, least_remedy_seconds, most_remedy_seconds);
}

std::vector<Remedy> try_remedies(const ReadTask& task, const Diagnosis& diagnosis,
                                 const base::Runtime& runtime) {
  Trials trials(task, propose(task, diagnosis, runtime.budget), runtime);
  trials.run();
  return trials.ranked();
}

}  // namespace surmise::api
