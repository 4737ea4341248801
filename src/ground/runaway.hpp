// A limit that came while a recursive rule was making ever new terms, so that more time may well not help.
#pragma once

#include <memory>
#include <utility>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"

namespace surmise::ground {

class Runaway : public base::Interrupted {
 public:
  Runaway(base::Limit limit, base::Warning warning)
      : Interrupted(limit), warning_(std::make_shared<base::Warning>(std::move(warning))) {}

  /// Stands at the term that the rule makes, and names the predicate that grows.
  const base::Warning& warning() const { return *warning_; }

 private:
  std::shared_ptr<const base::Warning> warning_;
};

}  // namespace surmise::ground
