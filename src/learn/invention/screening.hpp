// Decides cheaply whether a set of definitions can be part of a hypothesis that reads a learned predicate and
// scores at most a target. Nearly all sets are refuted here, and only the others get a search of their own.
//
// `odd_loops`: a single rule whose only learned literal is under `not`, and which in every world has an
// instance of the form `a :- not a` with the rest of its body true, leaves no answer set. Every example then
// fails, which is no better than the empty hypothesis. It needs all examples to be positive.
//
// `definition_coverage`: a set is refuted if its own rules certainly derive a forbidden point or pay more
// than the target leaves, or if there are no target rules and the atoms that the set may derive miss a
// covering row.
//
// `dual_screening`: exact pricing has certified dual values under which no plain rule has a negative reduced
// cost. By duals.hpp, the target rules that read the definitions must then have reduced costs that add up to
// at most the *gap*: the target, less the cost of the definitions and the values of the rows that they leave
// open. At most `k` such rules fit within the target, so if the gap is negative, one of them has a reduced
// cost of at most `gap / k`. Otherwise one of them has a reduced cost of at most the gap. One short round of
// pricing looks for it.
//
// If the model is not decided, these tests use its possible atoms for what helps and its certain atoms for
// what hurts, which favours the set in every answer set. That is not enough in two cases, and the set then
// stays open: where an example is negative, as having no answer set covers it, and where points are
// contested, as pricing and the coverage leave out forbidden points.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "learn/invention/lazy_relation.hpp"
#include "learn/invention/reader_costs.hpp"
#include "learn/invention/well_founded.hpp"
#include "learn/master/exact_pricing.hpp"

namespace surmise::learn::invention {

enum class Screened : std::uint8_t {
  refuted,
  open,
  too_large,  ///< The model has too many tuples to say.
};

class Screening {
 public:
  struct Outcome {
    Screened verdict = Screened::refuted;
    pricing::Coverage coverage;  ///< of an open set whose model is decided
    Work work = 0;
  };

  /// The reader costs must outlive it.
  Screening(SearchContext& context, const ReaderCosts& readers);

  /// Screens against these dual values from now on, or against none. They must be certified for every plain
  /// rule that costs at most the target.
  void use_duals(std::optional<master::Duals> duals);
  bool has_duals() const { return duals_.has_value(); }

  /// Threads may call this at the same time, each with a lane of its own.
  Outcome screen(const Definitions& definitions, Score target, std::size_t lane);

 private:
  struct Lane {
    std::vector<std::unique_ptr<LazyRelation>> relations;
    pricing::Vocabulary vocabulary;
  };

  bool can_act_alone(const Definitions& definitions) const;
  bool can_be_lazy(const Definitions& definitions) const;
  const pricing::Vocabulary& lazy_vocabulary(const Definitions& definitions, std::size_t lane);
  std::optional<Screened> screen_model(const Definitions& definitions, const WellFoundedModel& model,
                                       Score room, std::size_t lane, Outcome& outcome);
  bool finds_reader(const pricing::Vocabulary& vocabulary, Score room, Score gap, std::size_t lane,
                    Work& work);

  SearchContext& context_;
  const Problem& problem_;
  const ReaderCosts& readers_;
  std::vector<Lane> lanes_;
  std::optional<master::Duals> duals_;
  std::shared_ptr<const pricing::Objective> objective_;
};

}  // namespace surmise::learn::invention
