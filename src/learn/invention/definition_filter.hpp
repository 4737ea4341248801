// Leaves out the definitions that no best hypothesis needs, whatever its other rules are. All three
// techniques need every example to be positive, since a negative one is also covered by leaving it no answer
// set.
//
// `forbidden_definitions`: a plain definition derives the same whatever the other rules are. If that includes
// a forbidden point, the definition is part of no solution.
//
// `contradicted_definitions` does the same for a definition that reads learned predicates. An answer set that
// fits a hard example holds each point that is alone in a covering row, and no forbidden point. If the body
// holds on the strength of those atoms alone, and the head is then forbidden, no answer set fits. The points
// of a world must be meant for one answer set. So either no two examples share a world, or no learned
// predicate may stand under `not`, which leaves a world only one answer set.
//
// `circular_definitions`: a rule that has its own head in its body, with or without `not`, never supports
// that atom in an answer set. Each answer set therefore remains one when the rule is removed, and no positive
// example is lost.
#pragma once

#include <memory>
#include <vector>

#include "learn/invention/definitions.hpp"
#include "learn/pricing/coverage.hpp"

namespace surmise::learn::invention {

class DefinitionFilter {
 public:
  DefinitionFilter(const Problem& problem, const base::Budget& budget);

  bool passes(const StoredRule& rule, Work& work);

 private:
  bool is_circular(const StoredRule& rule) const;

  const Problem& problem_;
  pricing::CoverageTester tester_;
  std::vector<std::unique_ptr<join::Table>> tables_;
  /// By learned predicate, what the hard examples force. It is empty if that says nothing of one answer set.
  std::vector<compile::Extension> forced_;
};

}  // namespace surmise::learn::invention
