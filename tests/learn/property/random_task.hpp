// Tiny seeded tasks of every category, as the files that a user would write.
#pragma once

#include <string>
#include <vector>

#include "formats/read.hpp"
#include "learn/property/brute_force.hpp"

namespace surmise::test {

struct TaskText {
  std::vector<formats::Input> files;
  formats::ReadOptions options;

  task::Task read() const;
  /// The flags of the command line, and then the files.
  std::string to_string() const;
};

struct RandomTask {
  TaskText text;
  TaskText wider;  ///< the same examples, with a bias that holds every rule of the other at the same cost
  evaluate::Hypothesis planted;  ///< within the bias
  std::vector<SpaceRule> rules;  ///< the whole space
};

enum class Size {
  micro,  ///< solved in a millisecond or two
  tiny,   ///< within reach of the conflict-driven search
  roomy,  ///< with longer rules and more values
};

std::vector<std::string> categories();

/// The examples are labelled by a random hypothesis of the bias, and now and then wrongly.
RandomTask random_task(const std::string& category, int seed, Size size = Size::tiny);

}  // namespace surmise::test
