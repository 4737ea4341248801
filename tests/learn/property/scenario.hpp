// A tiny random world, the same for every file format: types, predicates, a background and contexts.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "support/dice.hpp"

namespace surmise::test {

struct Predicate {
  std::string name;
  std::vector<std::string> types;
};

struct Features {
  int contexts = 1;           ///< with one, all facts are in the background
  bool datalog = false;       ///< no negation, choice or constraint
  bool guesses = false;       ///< the background has several answer sets
  bool hidden = false;        ///< the targets are seen only through the background
  bool propositions = false;  ///< predicates may have no arguments
  bool one_type = false;
  int body_predicates = 3;
  int values = 4;  ///< of the main type, give or take one
};

struct Scenario {
  std::map<std::string, std::vector<std::string>> values;  ///< of each type
  std::vector<Predicate> targets;
  std::vector<Predicate> body;
  Predicate spare;  ///< has facts like the body predicates, for a wider bias
  std::vector<Predicate> observed;
  std::string background;
  std::vector<std::string> contexts;

  /// Every well-typed atom.
  std::vector<std::string> atoms(const Predicate& predicate) const;
};

Scenario random_scenario(Dice& dice, const Features& features);

std::string joined(const std::vector<std::string>& parts, const std::string& separator);
std::string atom_text(const std::string& name, const std::vector<std::string>& arguments);

}  // namespace surmise::test
