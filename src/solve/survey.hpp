// Questions about all the stable models of a program, or about all the optimal ones.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "solve/solve.hpp"

namespace surmise::solve {

/// What the models so far say of some literals.
struct Estimate {
  std::vector<bool> holds;    ///< for each literal
  std::size_t undecided = 0;  ///< the number that later models may change
};

/// Each question visits until `visit` returns false, and returns whether there is nothing left to visit.
class Survey {
 public:
  using Visit = std::function<bool(const Model&)>;
  using VisitEstimate = std::function<bool(const Model&, const Estimate&)>;

  /// Takes the models that cost no more than `most` at any priority, or all if that is empty. The program and
  /// the budget must outlive this.
  Survey(const ground::Program& program, std::vector<ground::Weight> most, const base::Budget& budget)
      : program_(program), most_(std::move(most)), budget_(budget) {}

  bool models(const Visit& visit) const;
  /// One model for each way in which `literals` can hold. It keeps a clause for each.
  bool projections(std::span<const ground::Literal> literals, const Visit& visit) const;
  /// Ever more of the literals that hold in some model, each time with the model that showed it.
  bool brave(std::span<const ground::Literal> literals, const VisitEstimate& visit) const {
    return consequences(literals, true, visit);
  }
  /// Ever fewer of the literals, down to those that hold in every model.
  bool cautious(std::span<const ground::Literal> literals, const VisitEstimate& visit) const {
    return consequences(literals, false, visit);
  }

 private:
  bool consequences(std::span<const ground::Literal> literals, bool sought, const VisitEstimate& visit) const;

  const ground::Program& program_;
  std::vector<ground::Weight> most_;
  const base::Budget& budget_;
};

}  // namespace surmise::solve
