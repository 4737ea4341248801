// What the command line asks for.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "surmise/surmise.hpp"

namespace surmise::cli {

enum class ExitCode {
  success = 0,
  unsatisfiable = 1,
  bad_input = 2,
  limit = 3,
  cannot_write = 4,
  fault = 70
};

struct Invocation;

struct Arguments {
  ExitCode (*command)(const Invocation&) = nullptr;
  std::vector<std::string> inputs;
  JobOptions job;
  ReadOptions read;
  LearnOptions learn;
  SolveOptions solve;
  bool json = false;
  bool quiet = false;
  std::string output;
  std::string report;
  std::string hypothesis;
  std::vector<std::string> examples;
  Question question;
  std::optional<std::string> rule;  ///< to explain
  std::optional<Score> cost_limit;
  bool count = false;
  bool stats = false;
  bool clingo_json = false;           ///< `solve` prints JSON with clingo's fields
  bool ground_text = false;           ///< `solve` prints the ground program
  bool as_listed_rules = false;       ///< `rules` prints `COST ~ RULE`
  std::vector<std::string> warnings;  ///< about the words themselves
};

/// Returns nothing, and sets `answer`, if only help or the version is asked for. Throws InputError.
std::optional<Arguments> parse_arguments(std::span<const std::string> words, std::string& answer);

}  // namespace surmise::cli
