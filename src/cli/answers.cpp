// Answers go out as they come, so each JSON object is written in pieces.
#include "cli/answers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace surmise::cli {
namespace {

std::string_view yes_or_unknown(bool proved) {
  return proved ? "yes" : "unknown";
}

/// The figures join the object that holds the answers.
std::string closing_fields(const SolveResult& result, double seconds) {
  return "]," + present::to_json(result, seconds).substr(1) + '\n';
}

/// Without `optN`, clingo counts the one best answer set.
std::uint64_t optimal_count(const SolveResult& result) {
  return result.optimal_models == 0 && result.optimum_proved ? 1 : result.optimal_models;
}

}  // namespace

void AnswerPrinter::print(const AnswerSet& answer) {
  ++printed_;
  if (answer.optimal) ++optimal_;
  if (answer.undecided) {
    const bool is_brave = arguments_.solve.consequences == Consequences::brave;
    consequences_ = {answer.atoms.size() - (is_brave ? 0 : *answer.undecided), *answer.undecided};
  }
  if (!arguments_.json && !arguments_.clingo_json) return print_text(answer);
  if (printed_ == 1) output_.write(opening() + (arguments_.json ? "" : R"("Witnesses":[)"));
  if (printed_ > 1) output_.write(",");
  output_.write(arguments_.json ? present::to_json(answer) : witness(answer));
}

void AnswerPrinter::finish(const SolveResult& result, double seconds) {
  // The end of the search decides what the last answer left open.
  if (consequences_ && result.exhausted) {
    if (arguments_.solve.consequences == Consequences::cautious)
      consequences_->certain += consequences_->open;
    consequences_->open = 0;
  }
  if (!arguments_.json && !arguments_.clingo_json) return output_.write(closing_lines(result, seconds));
  if (printed_ == 0) output_.write(opening());
  output_.write(arguments_.json ? closing_fields(result, seconds) : closing_clingo_fields(result, seconds));
}

/// The optimal answers are numbered afresh.
void AnswerPrinter::print_text(const AnswerSet& answer) {
  output_.write("Answer: " + std::to_string(answer.optimal ? optimal_ : printed_) + '\n');
  for (const std::string& atom : answer.atoms) {
    if (&atom != answer.atoms.data()) output_.write(" ");
    output_.write(atom);
  }
  output_.write("\n");
  if (consequences_) {
    output_.write(fmt::format("Consequences: [{};{}]\n", consequences_->certain,
                              consequences_->certain + consequences_->open));
  }
  if (!answer.costs.empty()) output_.write(fmt::format("Optimization: {}\n", fmt::join(answer.costs, " ")));
}

std::string AnswerPrinter::opening() const {
  if (arguments_.json) return R"({"answers":[)";
  std::vector<std::string> inputs;
  inputs.reserve(arguments_.inputs.size());
  for (const std::string& path : arguments_.inputs)
    inputs.push_back(present::to_json(path == "-" ? "stdin" : path));
  return fmt::format(R"({{"Solver":"surmise version {}","Input":[{}],"Call":[{{)", version(),
                     fmt::join(inputs, ","));
}

std::string AnswerPrinter::witness(const AnswerSet& answer) const {
  std::string text = R"({"Value":[)";
  for (const std::string& atom : answer.atoms)
    text += (&atom == answer.atoms.data() ? "" : ",") + present::to_json(atom);
  text += ']' + consequences_field();
  if (!answer.costs.empty()) text += fmt::format(R"(,"Costs":[{}])", fmt::join(answer.costs, ","));
  return text + '}';
}

std::string AnswerPrinter::consequences_field() const {
  if (!consequences_) return "";
  return fmt::format(R"(,"Consequences":{{"True":{},"Open":{}}})", consequences_->certain,
                     consequences_->open);
}

std::string AnswerPrinter::closing_lines(const SolveResult& result, double seconds) const {
  const std::string_view more = result.exhausted ? "" : "+";
  std::string text =
      fmt::format("{}\n\nModels       : {}{}\n", present::verdict(result), result.models, more);
  if (consequences_)
    text += fmt::format("  {:<11}: {}\n", consequence_kind(), yes_or_unknown(result.exhausted));
  if (optimizes(result)) {
    text += fmt::format("  Optimum    : {}\n", yes_or_unknown(result.optimum_proved));
    if (result.optimal_models > 1) text += fmt::format("  Optimal    : {}\n", result.optimal_models);
    text += fmt::format("Optimization : {}\n", fmt::join(result.costs, " "));
  }
  if (consequences_) text += fmt::format("Consequences : {}{}\n", consequences_->certain, more);
  return text + fmt::format("Time         : {:.3f}s\n", seconds);
}

std::string AnswerPrinter::closing_clingo_fields(const SolveResult& result, double seconds) const {
  std::string text =
      fmt::format(R"({}}}],"Result":"{}","Models":{{"Number":{},"More":"{}")", printed_ == 0 ? "" : "]",
                  present::verdict(result), result.models, result.exhausted ? "no" : "yes");
  if (consequences_) {
    text += fmt::format(R"(,"{}":"{}"{})", consequence_kind(), yes_or_unknown(result.exhausted),
                        consequences_field());
  }
  if (optimizes(result)) {
    text += fmt::format(R"(,"Optimum":"{}","Optimal":{},"Costs":[{}])", yes_or_unknown(result.optimum_proved),
                        optimal_count(result), fmt::join(result.costs, ","));
  }
  return text + fmt::format(R"(}},"Calls":1,"Time":{{"Total":{:.3f}}}}})", seconds) + '\n';
}

bool AnswerPrinter::optimizes(const SolveResult& result) const {
  return !result.costs.empty() && arguments_.solve.cost_mode != CostMode::enumerate;
}

std::string_view AnswerPrinter::consequence_kind() const {
  return arguments_.solve.consequences == Consequences::brave ? "Brave" : "Cautious";
}

}  // namespace surmise::cli
