// The remedies that can apply to a task, in the terms of its format.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "api/variant.hpp"

namespace surmise::api {

struct Proposal {
  Remedy remedy;
  /// For each of the remedy's declarations, a text that every hypothesis which needs it holds.
  std::map<std::string, std::string> marks{};
};

/// The likely and the cheap come first, and of two of one kind the larger. Throws Interrupted.
std::vector<Proposal> propose(const ReadTask& task, const Diagnosis& diagnosis, const base::Budget& budget);

}  // namespace surmise::api
