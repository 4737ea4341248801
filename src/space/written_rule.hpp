// A rule as a person writes it, taken apart in the way that `Rule` is: a head, and one list of literals.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/runtime.hpp"
#include "task/task.hpp"

namespace surmise::space {

struct WrittenRule {
  struct Item {
    syntax::BodyItem literal;
    task::Part part = task::Part::body;
    std::uint8_t element = 0;
  };

  task::ModeKind kind = task::ModeKind::atom;
  std::optional<syntax::Literal> head;  ///< if it is an atom
  task::ChoiceBounds choice;
  task::WeakCost weak;
  std::optional<syntax::Term> weight;  ///< if it is a variable
  std::vector<Item> items;
  std::string obstacle;  ///< not empty if no bias can spell the head
};

/// A program of one fact or rule, whose full stop may be missing. Throws InputError if the text is no such
/// thing.
syntax::Program parse_rule(const task::Task& task, const std::string& text, const base::Budget& budget);
/// That rule with the values of the task's constants in place of their names.
syntax::Rule as_modes_have_it(const task::Task& task, const syntax::Program& program,
                              const base::Runtime& runtime);

WrittenRule take_apart(const syntax::Symbols& symbols, const syntax::Rule& rule);

}  // namespace surmise::space
