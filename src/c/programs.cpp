// Solving and grounding ASP programs in the C API.
#include "c/handles.hpp"

using surmise::Input;
using surmise::c::answered;
using surmise::c::guarded;
using surmise::c::Output;
using surmise::c::to_inputs;

surmise_code surmise_solve(surmise_job* job, const char* program, surmise_answer_callback visit, void* data) {
  const auto pass_on = [&](const surmise::AnswerSet& answer) {
    std::vector<const char*> atoms;
    atoms.reserve(answer.atoms.size());
    for (const std::string& atom : answer.atoms) atoms.push_back(atom.c_str());
    if (visit(atoms.data(), atoms.size(), data) == 0) throw surmise::c::Enough{};
  };
  const auto work = [&] {
    surmise::SolveOptions options = job->options.solve;
    options.models = options.models.value_or(0);
    options.on_answer = pass_on;
    const surmise::SolveResult result = surmise::solve_program({Input::text(program)}, options, job->job);
    if (result.limit) throw surmise::LimitError(*result.limit);
  };
  return guarded(job, work, program, visit);
}

surmise_code surmise_solve_program(surmise_job* job, const surmise_input* inputs, size_t count,
                                   surmise_text_callback visit, void* data, surmise_output* output) {
  const auto work = [&] {
    surmise::SolveOptions options = job->options.solve;
    surmise_job::Listener listener{visit, data};
    options.on_answer = [&](const surmise::AnswerSet& answer) { job->tell(listener, answer); };
    const surmise::SolveResult result = surmise::solve_program(to_inputs(inputs, count), options, job->job);
    return Output{surmise::present::to_json(result, job->job.seconds()), ""};
  };
  return answered(job, output, work);
}

surmise_code surmise_ground_program(surmise_job* job, const surmise_input* inputs, size_t count,
                                    surmise_text_callback visit, void* data) {
  const auto pass_on = [&](const std::string& statement) {
    if (visit(statement.c_str(), data) == 0) throw surmise::c::Enough{};
  };
  const auto work = [&] {
    surmise::ground_program(to_inputs(inputs, count), pass_on, job->options.solve, job->job);
  };
  return guarded(job, work, visit);
}
