// Chooses the hints. A remedy that was tried and works goes before any guess, and one that fails is no hint.
#include "present/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "present/remedies.hpp"
#include "present/text.hpp"

namespace surmise::present {
namespace {

constexpr std::size_t most_atoms = 3;
constexpr std::size_t most_predicates = 12;
constexpr std::size_t most_remedies = 3;
// A remedy that scores more than this many times the first one's has only found contrived rules.
constexpr Score contrived_ratio = 3;

std::string finding(const Miss& miss) {
  if (!miss.ordering.empty())
    return fmt::format("{}{}: it asks for {}", miss.id.starts_with("ordering") ? "" : "ordering ", miss.id,
                       miss.ordering);
  const std::string title = (miss.id.starts_with("example") ? "" : "example ") + miss.id + ": ";
  if (!miss.positive) return title + "it is negative, but an answer set fits it";
  if (!miss.has_answer_set) return title + "it has no answer set";
  std::vector<std::string> parts;
  if (!miss.missing.empty())
    parts.push_back("missing " + abridged(miss.missing, most_atoms, miss.missing_count));
  if (!miss.extra.empty()) parts.push_back("extra " + abridged(miss.extra, most_atoms, miss.extra_count));
  return fmt::format("{}{}", title, fmt::join(parts, "; "));
}

/// Whether `--noisy` would charge little for what the best hypothesis gets wrong.
bool looks_like_noise(const Diagnosis& diagnosis, const Coverage& coverage, Format format) {
  const bool charges_examples = format == Format::ilasp || format == Format::fastlas;
  if (charges_examples && coverage.uncovered.size() * 10 > coverage.total) return false;
  return diagnosis.wrong_atoms > 0 && diagnosis.wrong_atoms * 10 <= diagnosis.observed_atoms;
}

/// Rules that bend round a wrong label are dear, and the search cannot prove that they are needed.
bool looks_contrived(const Result& result) {
  return !result.price && result.status == Status::feasible &&
         (result.limit == Limit::time || result.stopped_early) && result.score() == result.cost &&
         result.lower_bound < result.cost - result.cost / 3;
}

bool doubts_labels(const Remedy& remedy) {
  return remedy.kind == Remedy::Kind::dropped_example || remedy.kind == Remedy::Kind::noise;
}

std::string left_out(const Diagnosis& diagnosis) {
  return "the bias leaves out " + abridged(diagnosis.left_out, most_predicates, diagnosis.left_out.size());
}

std::string proven_hint(const Remedy& remedy, const Diagnosis& diagnosis, Format format) {
  std::string cause = "try " + remedy_name(remedy);
  if (doubts_labels(remedy)) cause = "a label may be wrong";
  if (remedy.kind == Remedy::Kind::left_out_predicates) cause = left_out(diagnosis);
  return fmt::format("{}: {} there is a solution of score {}{}", cause, remedy_steps(remedy, format),
                     remedy.score, remedy.optimal ? "" : " or less");
}

/// The labels are doubted only where that is the most promising remedy.
void add_proven_hints(const Diagnosis& diagnosis, Format format, std::vector<std::string>& lines) {
  std::size_t count = 0;
  for (const Remedy& remedy : diagnosis.remedies) {
    if (remedy.outcome != Remedy::Outcome::works) return;
    if (doubts_labels(remedy) && !doubts_labels(diagnosis.remedies.front())) continue;
    if (remedy.score > contrived_ratio * diagnosis.remedies.front().score) continue;
    if (++count <= most_remedies) lines.push_back(proven_hint(remedy, diagnosis, format));
  }
}

/// What is left to say when no remedy is known to work.
void add_open_hints(const Diagnosis& diagnosis, Format format, std::vector<std::string>& lines) {
  bool may_lack_predicates = diagnosis.has_head_modes && !diagnosis.left_out.empty();
  std::vector<std::string> open;
  for (const Remedy& remedy : diagnosis.remedies) {
    if (remedy.kind == Remedy::Kind::left_out_predicates) {
      may_lack_predicates = remedy.outcome == Remedy::Outcome::undecided;
    } else if (remedy.outcome == Remedy::Outcome::undecided) {
      const bool has_few_steps = remedy.kind != Remedy::Kind::dropped_example &&
                                 remedy.kind != Remedy::Kind::higher_cost && remedy.declarations.size() <= 1;
      open.push_back(remedy_name(remedy) + (has_few_steps ? ", " + remedy_steps(remedy, format) : ""));
    }
  }
  if (may_lack_predicates) {
    lines.push_back(fmt::format("{}; if a rule needs one, declare it {}", left_out(diagnosis),
                                diagnosis.has_only_weak_modes ? "with #modeo" : where_bodies_go(format)));
  } else if (diagnosis.has_head_modes && !diagnosis.has_body_modes) {
    lines.push_back(
        fmt::format("the bias has no predicate for a rule's body; if a rule needs one, declare it {}",
                    where_bodies_go(format)));
  }
  if (!open.empty())
    lines.push_back(
        fmt::format("a short trial could not tell whether these help: {}", fmt::join(open, "; ")));
}

void add_hints_after_limit(const Result& result, const Diagnosis& diagnosis, Limit limit, Format format,
                           std::vector<std::string>& lines) {
  if (const std::optional<Diagnostic>& rule = diagnosis.endless_rule) {
    lines.push_back(
        fmt::format("bound the new terms of the rule at {}:{}, with a comparison or a type in its body",
                    rule->file, rule->line));
    return;
  }
  if (result.coverage && looks_like_noise(diagnosis, *result.coverage, format)) {
    lines.push_back(fmt::format(
        "only {} of {} observed atoms {} wrong; check {}, or let labels be wrong with --noisy",
        diagnosis.wrong_atoms, diagnosis.observed_atoms, diagnosis.wrong_atoms == 1 ? "is" : "are",
        diagnosis.wrong_atoms == 1 ? "its label" : "their labels"));
  }
  if (limit != Limit::cancel) lines.push_back(describe(limit));
}

bool has_working_remedy(const Diagnosis& diagnosis) {
  return !diagnosis.remedies.empty() && diagnosis.remedies.front().outcome == Remedy::Outcome::works;
}

/// They are worth a mention only if nothing works.
std::vector<std::string> failed_remedies(const Diagnosis& diagnosis) {
  std::vector<std::string> names;
  if (has_working_remedy(diagnosis)) return names;
  for (const Remedy& remedy : diagnosis.remedies) {
    if (remedy.outcome == Remedy::Outcome::fails) names.push_back(remedy_name(remedy));
  }
  return names;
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
  if (result.limit) {
    add_hints_after_limit(result, diagnosis, *result.limit, format, lines);
  } else if (has_working_remedy(diagnosis)) {
    add_proven_hints(diagnosis, format, lines);
  } else {
    add_open_hints(diagnosis, format, lines);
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
  if (result.coverage && result.coverage->uncovered.empty()) {
    text += " The best one does, but the #final_bias forbids it.";
  } else if (result.coverage) {
    text += fmt::format(" The best one misses {} of {}.", result.coverage->uncovered.size(),
                        result.coverage->total);
  }
  for (const std::string& line : findings(result)) text += "\n  " + line;
  if (const std::vector<std::string> failed = failed_remedies(*result.diagnosis); !failed.empty())
    text += fmt::format("\nTried in vain: {}.", fmt::join(failed, "; "));
  for (const std::string& line : advice(result, format)) text += "\nhint: " + line;
  return text;
}

}  // namespace surmise::present
