// A rule of a bias, as modes with their slots filled.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "task/task.hpp"

namespace surmise::space {

using task::Score;

/// A filled mode. An argument is a variable's number or, in a constant slot, an index into the
/// type's constants.
struct Literal {
  std::uint32_t mode = 0;  ///< into `Bias::heads` for a head, else into `Bias::bodies`
  bool negated = false;
  std::array<std::uint32_t, task::most_slots> arguments{};
  std::uint8_t element = 0;  ///< of a condition: which atom of the choice head it belongs to
  friend auto operator<=>(const Literal&, const Literal&) = default;
};

/// Variables are numbered in the order in which they first occur, from the head on.
struct Rule {
  Literal head;
  std::vector<Literal> body;  ///< of a choice rule: its elements, then its body, then its conditions
  std::vector<task::TypeId> variables;
  friend auto operator<=>(const Rule&, const Rule&) = default;
};

struct CostedRule {
  Score cost = 0;
  Rule rule;
  friend auto operator<=>(const CostedRule&, const CostedRule&) = default;
};

/// A head or a body literal in ASP.
std::string to_string(const task::Task& task, const task::Mode& mode, const Literal& literal);
/// The guards that the rule is written with, each as a variable and a type.
std::vector<std::pair<std::size_t, task::TypeId>> guards_of(const task::Bias& bias, const Rule& rule);
/// The rule in ASP, with its guards: `p(A) :- t(A), not q(A).` Under `Bias::for_prolog`, its body is put in
/// running order. The terms of a weak constraint start with `number`, which no other one may share.
std::string to_string(const task::Task& task, const Rule& rule, std::size_t number = 1);
/// The same, with the body in the order in which it stands.
std::string to_string_in_order(const task::Task& task, const Rule& rule);

/// The facts by which a scoring program sees the rule; see task/scoring.hpp.
syntax::Program scoring_facts(const task::Task& task, const Rule& rule);

/// Whether the two differ at most in the order of their literals and the names of their variables.
bool are_variants(const task::Bias& bias, const Rule& one, const Rule& other);

/// With the body in an order that binds each literal's inputs first, where there is one.
Rule in_running_order(const task::Task& task, Rule rule);
/// With the variables numbered as they first occur.
Rule renumbered(const task::Bias& bias, Rule rule);

/// Whether a head mode has the predicate of this body mode.
bool is_learned(const task::Task& task, const task::Mode& body);

/// Whether the rule counts toward `Bias::max_interacting_rules`.
bool interacts(const task::Task& task, const Rule& rule);

}  // namespace surmise::space
