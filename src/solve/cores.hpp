// Optimisation from below (OLL). It assumes that no cost is paid. A core, a set of costs of which one
// must be paid, raises the lower bound, and gives way to a new cost for paying two of them; that one
// in turn to a cost for three. The first model under all assumptions is optimal. Heavy costs are
// assumed first (stratification), which gives large steps and good models on the way.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "solve/solver.hpp"
#include "solve/standings.hpp"

namespace surmise::solve {

/// Shrinking a core takes a model for each literal that stays, which does not pay where a model is far dearer
/// than a conflict.
enum class Cores : std::uint8_t { shrunk, as_found };

class CoreSearch {
 public:
  /// The solver has the program, with the higher priorities held at their optima.
  CoreSearch(Solver& solver, Standings& standings, Cores cores = Cores::shrunk);

  /// Leaves the costs on these literals, and all that cores have made of them, unassumed until there is a
  /// model without them. Cores among the other costs then come first, and stay small.
  void defer(std::span<const Lit> lits);

  /// Finds one model or one core, unless that takes more than `conflict_limit` conflicts.
  void step(std::int64_t conflict_limit);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Is paid if `lit` holds. One that stands for a core holds if `count` of its literals do.
  struct Cost {
    Lit lit;
    Weight weight;
    std::uint32_t core = none;
    std::uint32_t count = 0;
    bool is_deferred = false;
  };

  struct Core {
    std::vector<Lit> lits;
    std::vector<std::uint32_t> costs;  ///< for two of them, three, ...
  };

  /// Weight that the cost for `count` literals of a core has yet to be given.
  struct Debt {
    std::uint32_t core;
    std::uint32_t count;
    Weight weight;
  };

  void add_cost(Cost cost);
  std::vector<Lit> assumptions();
  void lower_threshold();
  std::vector<Lit> shrink(std::vector<Lit> core);
  void relax(const std::vector<Lit>& core);
  void settle_debts();

  Solver& solver_;
  Engine& engine_;
  Standings& standings_;
  bool shrinks_;
  bool defers_ = false;
  std::vector<Cost> costs_;
  std::unordered_map<Lit, std::uint32_t> cost_of_;
  std::vector<Core> cores_;
  std::vector<Debt> debts_;
  Weight lower_;
  Weight threshold_ = std::numeric_limits<Weight>::max();  ///< lighter costs are not yet assumed away
};

}  // namespace surmise::solve
