// What the comparisons with clingo share: the answer sets of each side, and the settings of a run.
#pragma once

#include <cstdlib>

#include "engine/generator.hpp"
#include "ground/grounder.hpp"
#include "solve/solve.hpp"
#include "support/clingo.hpp"
#include "syntax/parse.hpp"
#include "syntax/predicates.hpp"

namespace surmise::test {

using Statements = std::vector<Statement>;

constexpr std::size_t most_answers = 2000;
// With these, both sides report the same priorities, whatever each simplifies away.
inline const std::string all_priorities = ":~ . [0@0,none] :~ . [0@1,none] :~ . [0@2,none]\n";

struct Session {
  syntax::Symbols symbols;
  base::Sources sources;
  base::Budget budget;
  base::Workers workers;
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};

  syntax::Program parse(const std::string& text) {
    return syntax::parse_text({symbols, sources, budget}, "random", text);
  }

  std::multiset<AnswerSet> answers(const ground::Grounding& grounding) const {
    std::multiset<AnswerSet> found;
    const auto outputs = grounding.outputs();
    solve::enumerate(grounding.program(), budget, [&](const solve::Model& model) {
      AnswerSet answer{{}, {0, 0, 0}};
      for (const auto& [term, condition] : outputs) {
        if (!condition || model.holds(*condition)) answer.atoms.insert(symbols.to_string(term));
      }
      for (const ground::Cost& cost : grounding.program().costs) {
        if (model.holds(cost.literal)) answer.costs.at(2 - cost.priority) += cost.weight;
      }
      found.insert(answer);
      return found.size() < most_answers;
    });
    return found;
  }

  /// Grounds the statements from `split` on as an addition to those before.
  ground::Grounding ground_in_two(const Statements& statements, std::size_t split) {
    const auto middle = statements.begin() + static_cast<std::ptrdiff_t>(split);
    const syntax::Program first = parse(to_string({statements.begin(), middle}) + all_priorities);
    const syntax::Program second = parse(to_string({middle, statements.end()}));
    std::set<syntax::Signature> varying;
    syntax::add_defined(symbols, second, varying);
    return ground::Grounder(symbols, std::array{&first}, varying, runtime)
        .ground(std::array{&second}, runtime);
  }
};

inline ClingoResult ask_clingo(const std::string& text) {
  return run_clingo(text + all_priorities, std::to_string(most_answers) + " --opt-mode=enum");
}

inline std::uint32_t setting(const char* name, std::uint32_t otherwise) {
  const char* value = std::getenv(name);
  return value ? static_cast<std::uint32_t>(std::stoul(value)) : otherwise;
}

}  // namespace surmise::test
