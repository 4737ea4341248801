// solve_program: reading, grounding, and the search for answer sets or for the best one.
#include "surmise/solve.hpp"

#include "api/call.hpp"
#include "ground/grounder.hpp"
#include "solve/solve.hpp"
#include "syntax/parse.hpp"

namespace surmise {
namespace {

void override_constant(const syntax::Reading& reading, const std::string& name, const std::string& value,
                       syntax::Program& program) {
  syntax::Program given = syntax::parse_text(reading, "<constant>", "#const " + name + " = " + value + ".");
  if (given.constants.size() != 1 || !given.facts.empty() || !given.rules.empty()) {
    throw base::InputError({}, "the value of the constant '" + name + "' is not one term");
  }
  std::erase_if(program.constants,
                [&](const syntax::Constant& constant) { return constant.name == given.constants[0].name; });
  program.constants.push_back(std::move(given.constants[0]));
}

ground::Grounding read_and_ground(const std::vector<Input>& inputs, const SolveOptions& options,
                                  const syntax::Reading& reading, const base::Runtime& runtime) {
  syntax::Program program =
      formats::read_program(api::to_internal(inputs), reading.symbols, reading.sources, runtime);
  for (const auto& [name, value] : options.constants) override_constant(reading, name, value, program);
  const syntax::Program* const programs[] = {&program};
  return ground::ground(reading.symbols, programs, runtime);
}

/// Counts the models of a grounding, and tells the caller of each.
class Answers {
 public:
  Answers(const syntax::Symbols& symbols, const ground::Grounding& grounding, const SolveOptions& options,
          const base::Budget& budget, SolveResult& result)
      : symbols_(symbols),
        options_(options),
        ticker_(budget),
        result_(result),
        wanted_(options.models.value_or(grounding.program().costs.empty() ? 1 : 0)) {
    if (options.on_answer) outputs_ = grounding.outputs(budget);
  }

  bool enough() const { return wanted_ != 0 && result_.models >= wanted_; }

  void add(const solve::Model& model) {
    if (options_.on_answer) options_.on_answer(show(model));
    ++result_.models;
    result_.costs = model.costs;
  }

 private:
  const AnswerSet& show(const solve::Model& model) {
    answer_.atoms.clear();
    answer_.costs = model.costs;
    for (const ground::Grounding::Output& output : outputs_) {
      ticker_.tick();
      if (!output.condition || model.holds(*output.condition)) {
        answer_.atoms.push_back(symbols_.to_string(output.term));
      }
    }
    return answer_;
  }

  const syntax::Symbols& symbols_;
  const SolveOptions& options_;
  base::Ticker ticker_;
  SolveResult& result_;
  std::uint64_t wanted_;
  std::vector<ground::Grounding::Output> outputs_;
  AnswerSet answer_;
};

/// Returns whether there is no better model.
bool optimize(const ground::Program& program, Answers& answers, api::Call& call) {
  std::atomic<bool> enough = false;
  const base::Budget budget(call.budget(), 0, &enough);
  solve::OptimizeOptions options{.race = true};
  options.on_better = [&](const solve::Model& model) {
    if (!enough) answers.add(model);
    enough = answers.enough();
  };
  try {
    return solve::optimize(program, options, call.runtime(budget)).proved && !enough;
  } catch (const base::Interrupted&) {
    if (!enough) throw;
    return false;
  }
}

/// Returns whether there are no more models.
bool enumerate(const ground::Program& program, Answers& answers, const base::Budget& budget) {
  return solve::enumerate(program, budget, [&](const solve::Model& model) {
    answers.add(model);
    return !answers.enough();
  });
}

}  // namespace

SolveResult solve_program(const std::vector<Input>& inputs, const SolveOptions& options, const Job& job) {
  base::Sources sources;
  syntax::Symbols symbols;
  api::Call call(job, sources);
  SolveResult result;
  try {
    result.exhausted = call.run([&] {
      const ground::Grounding grounding =
          read_and_ground(inputs, options, {symbols, sources, call.budget()}, call.runtime());
      call.pass_on_warnings();
      const ground::Program& program = grounding.program();
      Answers answers(symbols, grounding, options, call.budget(), result);
      return program.costs.empty() ? enumerate(program, answers, call.budget())
                                   : optimize(program, answers, call);
    });
  } catch (const LimitError& stop) {
    result.limit = stop.limit();
  }
  return result;
}

}  // namespace surmise
