// A hypothesis that local search improves. It is covered rule by rule, as in RIPPER (Cohen, 1995), but every
// move is judged by the task's own score: each rule in turn is polished against the rows that the others
// leave, and at a local optimum a few rules are thrown out and grown anew.
#pragma once

#include <random>
#include <vector>

#include "learn/sweep/rule_search.hpp"

namespace surmise::learn::sweep {

class RuleSet {
 public:
  /// It learns from the `rows` alone, with all costs multiplied by `price`.
  RuleSet(const Dataset& data, Bitset rows, double price, const SweepTuning& tuning,
          const base::Budget& budget);

  /// Finds the first local optimum, or as much of it as `work` allows.
  void start(Work work);
  /// Looks for better ones for so much more work, or until many tries in a row have failed.
  void improve(Work work);
  /// Replaces the rules, or adds one.
  void assign(const std::vector<Clause>& clauses);
  void add(const Clause& clause);
  /// Moves each threshold to the middle of the gap that the rows leave it, where a new row is least likely to
  /// fall on the wrong side.
  void centre_thresholds();

  /// If the budget ends a move, these are still whole rules, with their covers.
  std::vector<Clause> clauses() const;
  double score() const;
  /// Among all rows, whether it learns from them or not.
  Bitset wrong_rows() const;
  const Bitset& derived(std::uint32_t target) const { return groups_[target].derived; }
  Work work() const { return scanner_.work(); }

 private:
  struct Member {
    Body body;
    Score cost = 0;
    Bitset cover;
  };
  /// The rules of one target.
  struct Group {
    std::vector<Member> members;
    Bitset derived;
  };

  Member member_of(std::uint32_t target, Body body);
  Bitset cover_of_others(const Group& group, std::size_t member) const;
  void add_wrong_rows(std::uint32_t target, Bitset& wrong) const;
  void begin(std::uint32_t target, bool jointly);
  RuleGoal goal_for(std::size_t member, double caution);
  void cover(double caution);
  bool polish_all();
  void descend();
  void commit();
  void shake();
  bool has_work() const { return work() < work_limit_; }

  const Dataset& data_;
  Bitset rows_;
  double price_;
  const SweepTuning& tuning_;
  Scanner scanner_;
  RuleSearch search_{data_, tuning_, scanner_};
  Shape shape_{data_};
  std::vector<Group> groups_;
  std::minstd_rand random_;
  Work work_limit_ = 0;

  // The move under way, which changes the rules of one target.
  std::uint32_t target_ = 0;
  Group draft_;
  Bitset in_play_;
};

}  // namespace surmise::learn::sweep
