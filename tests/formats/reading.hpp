// Reads tasks for tests, and shows their parts as text.
#pragma once

#include <string>
#include <vector>

#include "formats/read.hpp"

namespace surmise::formats::test {

using Strings = std::vector<std::string>;

struct Read {
  /// `fault` is empty if the inputs were read.
  explicit Read(const std::vector<Input>& inputs, const ReadOptions& options = {});
  explicit Read(const std::string& text, const ReadOptions& options = {})
      : Read({Input{"task", text}}, options) {}

  /// Such as `not p(+cell,$colour):2=3`, with recall and cost where they are not the default.
  Strings modes(const std::vector<task::Mode>& list) const;
  /// Such as `ID@2: p(a), not p(b)=3 | closed/1`.
  Strings examples() const;
  /// All that the learner sees.
  std::string everything() const;

  task::Task task;
  Format format{};
  std::string fault;  ///< `file:line:column: message`, like each warning
  Strings warnings;
};

/// Of a file under `data/`.
std::string sample_path(const std::string& name);
std::string sample_text(const std::string& name);
std::string replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace surmise::formats::test
