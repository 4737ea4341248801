// Results as JSON, as text and as an HTML page, just as the command line gives them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "surmise/explanation.hpp"
#include "surmise/job.hpp"
#include "surmise/result.hpp"
#include "surmise/solve.hpp"
#include "surmise/table.hpp"
#include "surmise/task.hpp"

namespace surmise::present {

// JSON is one line of valid UTF-8, without its end. Its fields keep their names, and may gain others.

/// `task` is absent if a limit came before it was read.
SURMISE_API std::string to_json(const Result& result, const std::optional<Task>& task,
                                bool with_statistics = false);
SURMISE_API std::string to_json(const Evaluation& evaluation, const std::vector<Prediction>& predictions,
                                Format format);
SURMISE_API std::string to_json(const std::vector<Prediction>& predictions);
SURMISE_API std::string to_json(const Classification& classification);
SURMISE_API std::string to_json(const std::vector<Reason>& reasons);
SURMISE_API std::string to_json(const RuleExplanation& explanation);
SURMISE_API std::string to_json(const Inspection& inspection);
SURMISE_API std::string to_json(const CaseDetail& detail);
SURMISE_API std::string to_json(const Progress& progress);
SURMISE_API std::string to_json(const Diagnostic& diagnostic);
SURMISE_API std::string to_json(const Rule& rule);
SURMISE_API std::string to_json(const AnswerSet& answer);
/// The figures that follow the answers in `solve --json`.
SURMISE_API std::string to_json(const SolveResult& result, double seconds);
/// As a JSON string.
SURMISE_API std::string to_json(const std::string& text);

// Text is for people, and its wording may change. That of `to_text` is whole lines.

/// `RULE % cost N`.
SURMISE_API std::string to_text(const Rule& rule);
/// A program that ASP and Prolog systems load, with the figures in comments. `format` is absent if a
/// limit came before the task was read.
SURMISE_API std::string to_text(const Result& result, std::optional<Format> format);
/// `VALID(ID)` or `INVALID(ID)`, one to a line.
SURMISE_API std::string to_text(const std::vector<Prediction>& predictions);
SURMISE_API std::string to_text(const Evaluation& evaluation);
/// As comments, leaving out the phases that did not run and the techniques that did not act.
SURMISE_API std::string to_text(const Statistics& statistics);
/// As trees.
SURMISE_API std::string to_text(const std::vector<Reason>& reasons);
SURMISE_API std::string to_text(const RuleExplanation& explanation);

/// A few words on a hypothesis that a search has just found.
SURMISE_API std::string summary(const Result& result);
/// The accuracy; empty if no row has an actual class.
SURMISE_API std::string summary(const Classification& classification);
/// What happened, and the flag of the command line that changes it.
SURMISE_API std::string describe(Limit limit);
/// What is wrong and what to try, without the end of the last line. A result without a diagnosis has at most
/// a hint.
SURMISE_API std::string diagnosis_text(const Result& result, Format format);
/// As clingo says it: SATISFIABLE, UNSATISFIABLE, OPTIMUM FOUND or UNKNOWN.
SURMISE_API const char* verdict(const SolveResult& result);

struct ReportOptions {
  std::vector<std::string> inputs{};  ///< the names of the task's files, for the title
  /// Whether to spend up to 1.5 s more on why each example is covered or is not.
  bool reasons = true;
};

/// One page that needs no other file. It leaves out what does not fit within the job's limits, and says so.
SURMISE_API std::string to_html(const Result& result, const std::optional<Task>& task,
                                const ReportOptions& options = {}, const Job& job = {});

}  // namespace surmise::present
