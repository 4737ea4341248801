// Finds the best ways to extend one body. An *extension* is a literal, or a literal that brings variables
// together with one that uses them, since the first alone seldom tells any points apart. Only those that keep
// the seed are looked at, which rules out most of a large bias at one query each.
#pragma once

#include <vector>

#include "learn/growth/sample.hpp"
#include "space/editor.hpp"

namespace surmise::learn::growth {

/// A partial rule, with the cases that it derives.
struct GrownBody {
  std::vector<space::Placed> literals;
  Sample sample;
  Score cost = 0;
  bool is_rule = false;  ///< It is a rule of the space as it stands.
  double merit = 0;
};

/// What is the same for all bodies of one beam.
struct Aim {
  const space::Head* head = nullptr;
  std::size_t width = 0;
  Score most_cost = 0;
  double precision = 0;  ///< of the head alone: the part of the weight that is wanted
  std::size_t salt = 0;

  /// FOIL's information gain (Quinlan, 1990), measured from the head alone.
  double merit(double wanted, double unwanted) const;
};

/// Each thread has its own.
class Extender {
 public:
  Extender(const Problem& problem, const base::Budget& budget);

  /// Returns extended bodies that derive less of what is unwanted, or that lack fewer values of variables.
  std::vector<GrownBody> extend(const Aim& aim, const GrownBody& body);

  space::Editor& editor() { return editor_; }
  CaseTester& tester() { return tester_; }
  Work work() const { return work_ + tester_.work(); }

 private:
  struct Candidate {
    std::vector<space::Placed> added;
    double merit = 0;
  };

  std::vector<const space::Refinement*> refinements_from(std::size_t variables, bool may_bring,
                                                         std::size_t most);
  void explore(std::size_t variables, int bringers, std::size_t allowance);
  void glance();
  bool has_fewer_gaps() const;

  const Problem& problem_;
  const GrowthTuning& tuning_;
  space::Editor editor_;
  const space::PartialRule& partial_;
  CaseTester tester_;
  base::Ticker ticker_;
  Work work_ = 0;

  // The state of one call.
  const Aim* aim_ = nullptr;
  const GrownBody* body_ = nullptr;
  space::VariableSet gaps_ = 0;  ///< the variables that the body gives no value
  Sample glimpse_;
  std::vector<Candidate> candidates_;
};

}  // namespace surmise::learn::growth
