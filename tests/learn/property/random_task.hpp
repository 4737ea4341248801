// Tiny seeded tasks of every category, as the files that a user would write.
#pragma once

#include <string>
#include <vector>

#include "evaluate/hypothesis.hpp"
#include "formats/read.hpp"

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
};

enum class Size {
  tiny,   ///< within reach of the general path
  roomy,  ///< with longer rules and more values
};

std::vector<std::string> categories();

/// The examples are labelled by a random hypothesis of the bias, and now and then wrongly.
RandomTask random_task(const std::string& category, int seed, Size size = Size::tiny);

}  // namespace surmise::test
