// Results as people read them.
#include "present/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "surmise/present.hpp"

namespace surmise::present {
namespace {

constexpr std::size_t most_listed = 10;

/// Each line of `text` as a comment, so that nothing in an id can end one.
std::string commented(std::string_view text) {
  std::string comments;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    comments += fmt::format("% {}\n", text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return comments;
}

std::string to_text(const Coverage& coverage) {
  std::string text = fmt::format("examples: {} of {} covered\n", coverage.covered(), coverage.total);
  if (coverage.orderings > 0)
    text += fmt::format("orderings among them: {} of {} met\n", coverage.orderings - coverage.unmet_orderings,
                        coverage.orderings);
  if (coverage.uncovered.empty()) return text;
  return text + "uncovered: " + abridged(coverage.uncovered, most_listed, coverage.uncovered.size()) + '\n';
}

std::string status_line(const Result& result) {
  std::string line = fmt::format("status: {}", to_string(result.status));
  if (result.limit) line += " (" + describe(*result.limit) + ')';
  if (result.stopped_early)
    line += " (stopped early, as a proof is out of reach; give a --time-limit to go on)";
  if (result.status == Status::unsatisfiable)
    line += " (no hypothesis within the bias covers the hard examples)";
  return line + '\n';
}

std::string score_line(const Result& result, const Coverage& coverage) {
  std::string line = fmt::format("score: {}", result.score());
  if (coverage.penalty != 0) line += fmt::format(" (cost {} + penalty {})", result.cost, coverage.penalty);
  if (result.status == Status::feasible) line += fmt::format(", lower bound {}", result.lower_bound);
  if (result.final_cost != 0) line += fmt::format("\nfinal bias: {} of the cost", result.final_cost);
  return line + '\n';
}

std::string indented(const std::vector<Rule>& rules) {
  std::string text;
  for (const Rule& rule : rules) text += "  " + present::to_text(rule);
  return text;
}

std::string optima_text(const Result& result) {
  if (!result.has_all_optima) return "";
  if (result.status != Status::optimal) return "optima: none is proved\n";
  // Further rules can cost just as much as the penalties that they save.
  const auto pays_penalty = [&](const std::vector<Rule>& rules) {
    Score cost = 0;
    for (const Rule& rule : rules) cost += rule.cost;
    return cost < result.score();
  };
  const bool may_grow =
      pays_penalty(result.hypothesis) || std::ranges::any_of(result.other_optima, pays_penalty);
  const char* rest = may_grow ? "any other only adds rules to one of them" : "there are no more";
  std::string text = fmt::format("optima: {}, and {}\n", result.other_optima.size() + 1,
                                 *result.has_all_optima ? rest : "there may be more");
  for (std::size_t i = 0; i < result.other_optima.size(); ++i)
    text += fmt::format("optimum {}:\n{}", i + 2, indented(result.other_optima[i]));
  return text;
}

std::string query_text(const Query& query) {
  const auto side = [&](std::string_view condition, const Optimum& optimum) {
    return fmt::format("{} {}: {}{}\n{}", query.id, condition, to_string(optimum.status),
                       optimum.score ? fmt::format(", score {}", *optimum.score) : "",
                       indented(optimum.hypothesis));
  };
  return side("covered", query.covered) + side("not covered", query.uncovered);
}

std::string price_line(double price) {
  return fmt::format("price: {} wrong row{} for each literal\n", price, price == 1 ? "" : "s");
}

std::string ratio_line(std::string_view name, std::optional<double> ratio) {
  return ratio ? fmt::format("{}: {:.4f}\n", name, *ratio) : "";
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string accuracy_text(std::size_t right, std::size_t total) {
  return fmt::format("{:.4f} ({} of {})", static_cast<double>(right) / static_cast<double>(total), right,
                     total);
}

std::string folds_text(const std::vector<Fold>& folds) {
  if (folds.empty()) return "";
  std::string text;
  std::size_t covered = 0;
  std::size_t examples = 0;
  for (const Fold& fold : folds) {
    text +=
        fmt::format("fold {}: accuracy {}, {}, {}{}\n", &fold - folds.data() + 1,
                    accuracy_text(fold.covered, fold.examples), counted(fold.hypothesis.size(), "rule"),
                    to_string(fold.status),
                    fold.limit ? fmt::format(" at its part of the {} limit", to_string(*fold.limit)) : "");
    covered += fold.covered;
    examples += fold.examples;
  }
  return text + fmt::format("all folds: accuracy {}\n", accuracy_text(covered, examples));
}

/// `first` stands before the reason's own line, and `rest` before those below it.
void add_tree(const Reason& reason, const std::string& first, const std::string& rest, std::string& text) {
  text += first + reason.text;
  if (reason.line != 0) text += fmt::format("  % {}:{}", reason.file, reason.line);
  text += '\n';
  for (const Reason& inner : reason.because) {
    const bool is_last = &inner == &reason.because.back();
    add_tree(inner, rest + (is_last ? "`- " : "|- "), rest + (is_last ? "   " : "|  "), text);
  }
}

}  // namespace

std::string abridged(const std::vector<std::string>& items, std::size_t most, std::size_t total) {
  const std::size_t listed = std::min(items.size(), most);
  return fmt::format("{}{}", fmt::join(std::span(items).first(listed), ", "),
                     listed == total ? "" : fmt::format(" and {} more", total - listed));
}

std::string describe(Limit limit) {
  const std::string cause = LimitError(limit).what();
  return limit == Limit::cancel ? cause
                                : fmt::format("{}; raise it with --{}-limit", cause, to_string(limit));
}

std::string to_text(const Rule& rule) {
  return rule.text + " % cost " + std::to_string(rule.cost) + '\n';
}

std::string to_text(const Result& result, std::optional<Format> format) {
  std::string rules = result.directives;
  for (const Rule& rule : result.hypothesis) rules += to_text(rule);
  std::string figures = status_line(result);
  if (result.coverage) figures += score_line(result, *result.coverage) + to_text(*result.coverage);
  if (result.price) figures += price_line(*result.price);
  figures += folds_text(result.folds) + optima_text(result);
  for (const Query& query : result.queries) figures += query_text(query);
  if (!result.predictions.empty()) {
    const std::size_t valid = std::ranges::count(result.predictions, true, &Prediction::valid);
    figures += fmt::format("tests: {} valid, {} invalid\n", valid, result.predictions.size() - valid);
  }
  if (result.calls_past_limit != 0)
    figures += fmt::format("step limit: passed by {}\n", counted(result.calls_past_limit, "call"));
  if (format) figures += fmt::format("format: {}\n", to_string(*format));
  return rules + result.legend + commented(figures + fmt::format("time: {:.3f} s\n", result.seconds));
}

std::string to_text(const Statistics& statistics) {
  std::string text = fmt::format("{:<24}{:>10}{:>14}\n", "phase", "seconds", "work");
  for (const auto& [name, seconds, work] : statistics.phases) {
    if (seconds > 0)
      text += fmt::format("{:<24}{:>10.4f}{:>14}\n", name, seconds, work == 0 ? "-" : std::to_string(work));
  }
  text += fmt::format("{:<24}{:>24}\n", "technique", "uses");
  for (const auto& [name, uses] : statistics.techniques) {
    if (uses > 0) text += fmt::format("{:<24}{:>24}\n", name, uses);
  }
  text += fmt::format("rules: {} tried, {} pruned\n", statistics.rules_tried, statistics.rules_pruned);
  const double megabytes = static_cast<double>(statistics.peak_memory) / (1 << 20);
  return commented(megabytes > 0 ? text + fmt::format("peak memory: {:.1f} MB\n", megabytes) : text);
}

std::string to_text(const std::vector<Prediction>& predictions) {
  std::string text;
  for (const Prediction& prediction : predictions) {
    text += (prediction.valid ? "VALID(" : "INVALID(") + prediction.id + ")\n";
  }
  return text;
}

std::string to_text(const Evaluation& evaluation) {
  const Score penalty = evaluation.coverage.penalty;
  return commented(
      to_text(evaluation.coverage) + (penalty == 0 ? "" : fmt::format("penalty: {}\n", penalty)) +
      ratio_line("accuracy", evaluation.accuracy) + ratio_line("precision", evaluation.precision) +
      ratio_line("recall", evaluation.recall) + ratio_line("F1", evaluation.f1));
}

std::string to_text(const std::vector<Reason>& reasons) {
  std::string text;
  for (const Reason& reason : reasons) add_tree(reason, text.empty() ? "" : "\n", "", text);
  return text;
}

std::string to_text(const RuleExplanation& explanation) {
  if (!explanation.cost)
    return fmt::format("{}\n% not in the rule space: {}\n", explanation.rule, explanation.obstacle);
  std::string text = fmt::format("{} % cost {}\n", explanation.rule, *explanation.cost);
  std::size_t width = 0;
  for (const CostTerm& term : explanation.terms) width = std::max(width, term.name.size());
  for (const CostTerm& term : explanation.terms) {
    text += fmt::format("%   {:<{}}  {} x {} = {}\n", term.name, width, term.times, term.each,
                        term.times * term.each);
  }
  return text;
}

const char* verdict(const SolveResult& result) {
  if (result.models == 0) return result.exhausted ? "UNSATISFIABLE" : "UNKNOWN";
  return result.optimum_proved ? "OPTIMUM FOUND" : "SATISFIABLE";
}

std::string summary(const Classification& classification) {
  const std::size_t labelled = classification.labelled();
  return labelled == 0 ? "" : "accuracy: " + accuracy_text(classification.right(), labelled);
}

std::string summary(const Result& result) {
  const Coverage coverage = result.coverage.value_or(Coverage{});
  return fmt::format("[{:.3f} s] {}, score {}, {} of {} examples covered", result.seconds,
                     counted(result.hypothesis.size(), "rule"), result.score(), coverage.covered(),
                     coverage.total);
}

}  // namespace surmise::present
