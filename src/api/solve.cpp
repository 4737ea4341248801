// solve_program and ground_program: reading, grounding, and the search that the options ask for.
#include "surmise/solve.hpp"

#include "api/call.hpp"
#include "ground/grounder.hpp"
#include "solve/survey.hpp"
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

using Outputs = std::vector<ground::Grounding::Output>;

std::vector<ground::Literal> conditions_of(const Outputs& outputs) {
  std::vector<ground::Literal> literals;
  for (const ground::Grounding::Output& output : outputs) {
    if (output.condition) literals.push_back(*output.condition);
  }
  return literals;
}

/// Finds the answers of a grounding, counts them, and tells the caller of each.
class AnswerSearch {
 public:
  AnswerSearch(const syntax::Symbols& symbols, const ground::Grounding& grounding,
               const SolveOptions& options, api::Call& call, SolveResult& result)
      : symbols_(symbols),
        grounding_(grounding),
        options_(options),
        call_(call),
        ticker_(call.budget()),
        result_(result),
        optimizes_(!grounding.program().costs.empty() &&
                   (options.cost_mode == CostMode::optimize || options.cost_mode == CostMode::all_optimal)),
        surveys_(!optimizes_ || options.cost_mode == CostMode::all_optimal || seeks_consequences()),
        wanted_(options.models.value_or(optimizes_ || seeks_consequences() ? 0 : 1)) {
    if (options.on_answer || options.project || seeks_consequences())
      outputs_ = grounding.outputs(call.budget());
  }

  /// Returns whether the search is exhausted.
  bool run() {
    if (options_.project && (!surveys_ || seeks_consequences())) {
      call_.runtime().warnings.add({}, seeks_consequences()
                                           ? "projection has no effect on consequences"
                                           : "projection has no effect on the search for one "
                                             "optimum; --opt-mode=optN lists them all");
      call_.pass_on_warnings();
    }
    if (!optimizes_) return survey({});
    const bool proved = optimize();
    result_.optimum_proved = proved && result_.models > 0;
    return result_.optimum_proved && surveys_ ? survey(result_.costs) : proved;
  }

 private:
  bool seeks_consequences() const { return options_.consequences != Consequences::none; }

  /// Returns whether more answers are wanted. `holds` is asked of each condition of the outputs, in order.
  template <class Holds>
  bool add(const solve::Model& model, Holds holds) {
    if (options_.cost_mode != CostMode::ignore) answer_.costs = model.costs;
    answer_.optimal = result_.optimum_proved;
    if (options_.on_answer) {
      answer_.atoms.clear();
      for (const ground::Grounding::Output& output : outputs_) {
        ticker_.tick();
        if (!output.condition || holds(*output.condition))
          answer_.atoms.push_back(symbols_.to_string(output.term));
      }
      options_.on_answer(answer_);
    }
    ++result_.models;
    if (answer_.optimal) ++result_.optimal_models;
    result_.costs = answer_.costs;
    return wanted_ == 0 || (optimizes_ && surveys_ ? result_.optimal_models : result_.models) < wanted_;
  }

  bool add(const solve::Model& model) {
    return add(model, [&](ground::Literal condition) { return model.holds(condition); });
  }

  /// Returns whether there is no better model.
  bool optimize() {
    std::atomic<bool> enough = false;
    const base::Budget budget(call_.budget(), 0, &enough);
    solve::OptimizeOptions options{.race = true};
    options.on_better = [&](const solve::Model& model) {
      if (!enough) enough = !add(model);
    };
    try {
      return solve::optimize(grounding_.program(), options, call_.runtime(budget)).proved && !enough;
    } catch (const base::Interrupted&) {
      if (!enough) throw;
      return false;
    }
  }

  bool survey(std::vector<ground::Weight> most) {
    const solve::Survey survey(grounding_.program(), std::move(most), call_.budget());
    if (seeks_consequences()) return consequences(survey);
    const auto visit = [this](const solve::Model& model) { return add(model); };
    return options_.project ? survey.projections(conditions_of(projection()), visit) : survey.models(visit);
  }

  /// Without `#project`, clingo takes what is shown and does not start with an underscore.
  Outputs projection() {
    Outputs atoms = grounding_.projection(call_.budget());
    if (!atoms.empty()) return atoms;
    for (const ground::Grounding::Output& output : outputs_) {
      ticker_.tick();
      const bool is_hidden = symbols_.kind(output.term) == syntax::SymbolKind::function &&
                             symbols_.text(symbols_.signature(output.term).name).starts_with('_');
      if (!is_hidden) atoms.push_back(output);
    }
    return atoms;
  }

  bool consequences(const solve::Survey& survey) {
    const auto visit = [this](const solve::Model& model, const solve::Estimate& estimate) {
      answer_.undecided = estimate.undecided;
      return add(model, [&estimate, next = std::size_t{0}](ground::Literal) mutable -> bool {
        return estimate.holds[next++];
      });
    };
    const std::vector<ground::Literal> literals = conditions_of(outputs_);
    return options_.consequences == Consequences::brave ? survey.brave(literals, visit)
                                                        : survey.cautious(literals, visit);
  }

  const syntax::Symbols& symbols_;
  const ground::Grounding& grounding_;
  const SolveOptions& options_;
  api::Call& call_;
  base::Ticker ticker_;
  SolveResult& result_;
  bool optimizes_;
  bool surveys_;  ///< it goes through the answer sets, after any optimisation
  std::uint64_t wanted_;
  Outputs outputs_;
  AnswerSet answer_;
};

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
      return AnswerSearch(symbols, grounding, options, call, result).run();
    });
  } catch (const LimitError& stop) {
    result.limit = stop.limit();
  }
  return result;
}

void ground_program(const std::vector<Input>& inputs, const std::function<void(const std::string&)>& visit,
                    const SolveOptions& options, const Job& job) {
  base::Sources sources;
  syntax::Symbols symbols;
  api::Call call(job, sources);
  call.run([&] {
    const ground::Grounding grounding =
        read_and_ground(inputs, options, {symbols, sources, call.budget()}, call.runtime());
    call.pass_on_warnings();
    grounding.for_each_statement(call.budget(), visit);
    return true;
  });
}

}  // namespace surmise
