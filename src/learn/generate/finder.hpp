// `generate_and_test` looks for hypotheses in the way that answer set programs are written: some rules
// generate answer sets, and constraints test them. It claims nothing.
//
// A choice rule is of no use until a constraint reads what it leads to, so neither a solver nor a search that
// adds one rule at a time has anything to go by, least of all among wrong labels. This search goes through
// the sets of generating rules alone, the cheap ones first. For each it lists all answer sets, and then the
// constraints are a matter of covering.
//
// Sets that lead to the same answer sets on a sample of the contexts count as one. The best on the sample are
// tried on all contexts, and one that is as good as any so far has its neighbours tried before their turn.
// A base case shows little without its recursive rule, so such a pair counts as one step to a neighbour.
#pragma once

#include <map>
#include <set>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "learn/conflict/referee.hpp"
#include "learn/generate/cover.hpp"
#include "learn/generate/sites.hpp"

namespace surmise::learn::generate {

class Finder {
 public:
  /// All that it is given must outlive it.
  Finder(Sites& sites, conflict::Referee& referee, const Control& control);

  /// Tries one set of generating rules. Returns false if none is left.
  bool step();
  /// How often it has found a hypothesis that is better than all its earlier ones.
  int finds() const { return finds_; }

 private:
  /// It extends one set by each generating rule in turn.
  struct Job {
    bool can_wait = true;
    Score key = 0;
    RuleNumbers parent;
    std::uint32_t next = 0;                    ///< the rule to add
    std::optional<std::uint32_t> recursion{};  ///< It adds only the recursive rules with this head mode.
    friend auto operator<=>(const Job&, const Job&) = default;
  };

  Score most_cost() const;
  bool is_recursive(std::uint32_t rule) const;
  bool can_add(const Job& job, std::uint32_t rule) const;
  void add_job(Job job);
  void add_neighbours(const RuleNumbers& rules);
  void advance(Job job);
  std::uint64_t generate(const RuleNumbers& rules, std::span<Site> sites);
  void sort_out_constraints();
  ConstraintCover::Choice test(const RuleNumbers& constraints, Score most_cost);
  void screen(const RuleNumbers& rules);
  void verify(RuleNumbers rules);

  Sites& sites_;
  conflict::Referee& referee_;
  const Tuning& tuning_;
  std::span<Site> sample_;
  double scale_ = 1;              ///< the penalties of all examples, over those of the sample
  std::vector<Site*> decided_;    ///< by the last `generate`
  Score undecided_ = 0;           ///< the weight of the others
  std::uint32_t sorted_out_ = 0;  ///< the rules that the next three know
  RuleNumbers constraints_;
  RuleNumbers distinct_constraints_;  ///< the first of those with the same instances on the sample
  std::unordered_set<std::uint64_t> constraint_hashes_;
  ConstraintCover cover_;
  std::set<Job> jobs_;
  std::unordered_map<std::uint64_t, Score> cheapest_;  ///< by the hash of the answer sets
  std::map<RuleNumbers, Score> losses_;                ///< on the sample, of the sets that were tested
  /// By the score that the sample suggests. A set comes last if it pays as much there without one of its
  /// rules.
  std::set<std::tuple<bool, double, RuleNumbers>> shortlist_;
  std::set<RuleNumbers> urgent_parents_;
  Score best_score_ = infinity;
  int finds_ = 0;
  Work screening_lead_ = 0;  ///< the work on the sample, less that on all contexts times its factor
};

}  // namespace surmise::learn::generate
