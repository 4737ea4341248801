// Each format has its own way to widen the bias, so the advice names the one of the task at hand.
#include "cli/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/text.hpp"

namespace surmise::cli {
namespace {

constexpr std::size_t most_atoms = 3;
constexpr std::size_t most_predicates = 12;

std::string finding(const Miss& miss) {
  const std::string title = "example " + miss.id + ": ";
  if (!miss.positive) return title + "it is negative, but an answer set fits it";
  if (!miss.has_answer_set) return title + "it has no answer set";
  std::vector<std::string> parts;
  if (!miss.missing.empty())
    parts.push_back("missing " + abridged(miss.missing, most_atoms, miss.missing_count));
  if (!miss.extra.empty()) parts.push_back("extra " + abridged(miss.extra, most_atoms, miss.extra_count));
  return fmt::format("{}{}", title, fmt::join(parts, "; "));
}

/// One wrong atom in ten, or a single one among a handful, is more like a slip than like a missing rule.
bool looks_like_noise(const Diagnosis& diagnosis) {
  const std::size_t wrong = diagnosis.wrong_atoms;
  return wrong > 0 &&
         (wrong * 10 <= diagnosis.observed_atoms || (wrong == 1 && diagnosis.observed_atoms > 3));
}

/// Rules that bend round a wrong label are dear, and the search cannot prove that they are needed.
bool looks_contrived(const Result& result) {
  return result.status == Status::feasible && result.limit == Limit::time && result.score() == result.cost &&
         result.lower_bound < result.cost - result.cost / 3;
}

std::string_view where_bodies_go(Format format) {
  if (format == Format::competition) return "under #relevant_predicates";
  return format == Format::popper ? "with body_pred in bias.pl" : "with #modeb";
}

std::string more_variables(Format format, int count) {
  if (format == Format::competition || format == Format::xhail) return fmt::format("--set maxvars={}", count);
  return format == Format::popper ? fmt::format("max_vars({}) in bias.pl", count)
                                  : fmt::format("#maxv({}) in the task", count);
}

std::string hard_limits(const Diagnosis& diagnosis, Format format) {
  std::string limits = counted(static_cast<std::uint64_t>(diagnosis.max_variables), "variable");
  std::string remedies = more_variables(format, diagnosis.max_variables + 1);
  if (const std::optional<int> body = diagnosis.max_body) {
    limits += " and " + counted(static_cast<std::uint64_t>(*body), "body literal");
    remedies += format == Format::competition ? " or --set maxliterals=" : " or --max-body ";
    remedies += std::to_string(*body + 1);
  }
  return fmt::format("a rule may have {}; if it needs more, try {}", limits, remedies);
}

}  // namespace

std::vector<std::string> findings(const Result& result) {
  std::vector<std::string> lines;
  if (!result.diagnosis) return lines;
  for (const Miss& miss : result.diagnosis->examples) lines.push_back(finding(miss));
  return lines;
}

std::vector<std::string> advice(const Result& result, Format format) {
  std::vector<std::string> lines;
  if (!result.diagnosis) return lines;
  const Diagnosis& diagnosis = *result.diagnosis;
  const auto untyped = std::ranges::find_if(diagnosis.examples,
                                            [](const Miss& miss) { return miss.failing_guard.has_value(); });
  if (untyped != diagnosis.examples.end()) {
    lines.push_back(fmt::format(
        "{} does not hold in example {}, and a rule needs it for a missing atom; add it to its type",
        untyped->failing_guard.value_or(""), untyped->id));
  }
  if (looks_like_noise(diagnosis)) {
    lines.push_back(fmt::format(
        "only {} of {} observed atoms {} wrong; check {}, or let labels be wrong with --noisy",
        diagnosis.wrong_atoms, diagnosis.observed_atoms, diagnosis.wrong_atoms == 1 ? "is" : "are",
        diagnosis.wrong_atoms == 1 ? "its label" : "their labels"));
  }
  if (result.limit && result.limit != Limit::cancel) lines.push_back(describe(*result.limit));
  if (!result.coverage) return lines;
  if (result.status == Status::unknown && !result.limit) {
    lines.emplace_back("this strategy learns from one example at a time, and can miss; try --strategy joint");
  }
  if (!diagnosis.left_out.empty()) {
    lines.push_back(fmt::format("the bias leaves out {}; if a rule needs one, declare it {}",
                                abridged(diagnosis.left_out, most_predicates, diagnosis.left_out.size()),
                                where_bodies_go(format)));
  }
  lines.push_back(hard_limits(diagnosis, format));
  if (diagnosis.max_cost) {
    lines.push_back(
        fmt::format("the rules together may cost {}; raise that with #max_penalty", *diagnosis.max_cost));
  }
  return lines;
}

std::string diagnosis_text(const Result& result, Format format) {
  if (!result.diagnosis) {
    return looks_contrived(result)
               ? "hint: the score is far above its lower bound; if the rules look contrived, "
                 "a label may be wrong: try --noisy"
               : "";
  }
  std::string text = result.status == Status::unsatisfiable
                         ? "No hypothesis within the bias covers the hard examples."
                         : "No hypothesis found so far covers the hard examples.";
  if (result.coverage) {
    text += fmt::format(" The best one misses {} of {}.", result.coverage->uncovered.size(),
                        result.coverage->total);
  }
  for (const std::string& line : findings(result)) text += "\n  " + line;
  for (const std::string& line : advice(result, format)) text += "\nhint: " + line;
  return text;
}

}  // namespace surmise::cli
