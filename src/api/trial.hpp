// One search on a task that a remedy has changed.
#pragma once

#include <string>

#include "api/variant.hpp"

namespace surmise::api {

struct Trial {
  Remedy remedy;        ///< with its outcome
  std::string rules{};  ///< of the solution, if the remedy works

  bool works() const { return remedy.outcome == Remedy::Outcome::works; }
};

/// Takes up to `seconds` of the runtime's budget, and adds no warning to it. A limit leaves it undecided.
Trial run_trial(const ReadTask& original, const Remedy& remedy, double seconds, const base::Runtime& runtime);

}  // namespace surmise::api
