// Loads the inputs, tells their format, and hands them to its reader.
#include "formats/read.hpp"

#include <algorithm>
#include <array>

#include "formats/competition/competition.hpp"
#include "formats/competition/sections.hpp"
#include "formats/directives.hpp"
#include "formats/faults.hpp"
#include "formats/hyphens.hpp"
#include "formats/las/las.hpp"
#include "formats/loader.hpp"
#include "formats/popper/popper.hpp"
#include "formats/table/table.hpp"
#include "formats/xhail.hpp"

namespace surmise::formats {
namespace {

/// Either dialect of `.las` counts as ILASP here; its reader tells them apart.
std::optional<Format> format_of(const Directive& directive) {
  const std::string& word = directive.word;
  if (word == "example") return directive.opens_parenthesis ? Format::competition : Format::xhail;
  if (word == "modeh" || word == "modeb") return directive.opens_parenthesis ? Format::ilasp : Format::xhail;
  if (competition::marker_named(word)) return Format::competition;
  if (word == "ilasp_script") return Format::ilasp;
  constexpr auto las_words = std::to_array<std::string_view>(
      {"pos", "neg", "modeha", "modec", "modeo", "maxv", "constant", "bias", "max_penalty", "brave_ordering",
       "cautious_ordering", "final_bias", "predict", "modem", "inject"});
  if (directive.opens_parenthesis && std::ranges::count(las_words, word) != 0) return Format::ilasp;
  return std::nullopt;
}

/// Such a comment hides every directive after it.
void refuse_open_comment(std::string_view text, base::SourceId source, base::Ticker& ticker) {
  syntax::Lexer lexer(text, 0);
  for (syntax::Token token = lexer.next(); token.kind != syntax::TokenKind::end; token = lexer.next()) {
    ticker.tick();
    if (token.text.starts_with("%*"))
      throw base::InputError({source, token.offset}, syntax::explain_invalid(token));
  }
}

std::optional<Format> detect(std::span<const base::SourceId> loaded, const base::Sources& sources,
                             const base::Budget& budget) {
  base::Ticker ticker(budget);
  for (const base::SourceId source : loaded) {
    const std::string_view text = sources.text(source);
    for (auto next = next_directive(text, 0, ticker); next; next = next_directive(text, next->end, ticker)) {
      if (const std::optional<Format> format = format_of(*next)) return *format;
    }
    refuse_open_comment(text, source, ticker);
  }
  return std::nullopt;
}

[[noreturn]] void refuse_unknown_format(base::SourceId source) {
  throw base::InputError(
      {source, 0},
      "this is not a learning task: it has no '#target_predicate', '#modeh', '#pos' or '#example'. "
      "If they stand in an included file, name the format. "
      "For a Popper task, give the folder that holds bk.pl, exs.pl and bias.pl. "
      "For a table, name the column to predict with --target");
}

std::vector<base::SourceId> load_all(Loader& loader, std::span<const Input> inputs) {
  std::vector<base::SourceId> loaded;
  loaded.reserve(inputs.size());
  for (const Input& input : inputs) loaded.push_back(loader.load(input));
  return loaded;
}

Format read_as(Format format, const ReadJob& job) {
  switch (format) {
    case Format::competition:
      read_competition(job);
      break;
    case Format::popper:
      read_popper(job);
      break;
    case Format::xhail:
      read_xhail(job);
      break;
    case Format::ilasp:
    case Format::fastlas:
      return read_las(job);
    case Format::table:
      break;  // It has no programs to check, and is read before this.
  }
  return format;
}

Format read_and_check(Format known, const ReadJob& job) {
  try {
    const Format format = read_as(known, job);
    warn_of_hyphens(job, job.task.background);
    for (const syntax::Program& context : job.task.contexts) warn_of_hyphens(job, context);
    for (const task::ListedRule& listed : job.task.bias.listed) warn_of_hyphens(job, listed.program);
    return format;
  } catch (const base::InputError& fault) {
    throw with_likely_cause(fault, *job.task.sources, known != Format::popper);
  }
}

void apply_limits(const ReadOptions& options, Format format, task::Bias& bias) {
  if (options.max_body) bias.max_body = *options.max_body;
  bias.max_weak_body = options.max_weak_body;
  bias.safe_without_guards = options.force_safety && format == Format::fastlas;
  if (!options.max_length) return;
  // Where all heads are equally long, a limit on the body says the same, and every search knows that one.
  if (std::ranges::count(bias.heads, task::ModeKind::atom, &task::Mode::kind) == std::ssize(bias.heads)) {
    bias.max_body = std::min(bias.max_body, *options.max_length - 1);
  } else if (*options.max_length <= bias.max_body || bias.has_heads(task::ModeKind::choice) ||
             bias.has_heads(task::ModeKind::weak)) {
    bias.max_length = *options.max_length;
  }
}

}  // namespace

Format read_task(std::span<const Input> inputs, const ReadOptions& options, const base::Runtime& runtime,
                 task::Task& task, std::shared_ptr<const table::Table>* kept) {
  if (inputs.empty()) throw base::InputError({}, "a task needs at least one file");
  Loader loader(*task.symbols, *task.sources, runtime.budget);
  std::optional<Format> known = options.format;
  if (!known && table::names_table(inputs, options)) known = Format::table;
  if (!known && names_popper_task(inputs)) known = Format::popper;
  std::vector<base::SourceId> loaded =
      known == Format::popper ? load_all(loader, popper_files(inputs)) : load_all(loader, inputs);
  std::vector<base::SourceId> replaced;
  if (!options.examples.empty()) replaced = loaded;
  for (const Input& input : options.examples) loaded.push_back(loader.load(input));
  if (!known) known = detect(loaded, *task.sources, runtime.budget);
  const syntax::Reading reading = loader.reading();
  const ReadJob job{loaded, reading, options, runtime, task, replaced};
  Format format = Format::table;
  if (known.value_or(Format::table) == Format::table) {
    std::optional<table::Legend> saved = table::read_legend(job);
    if (!known && !saved) refuse_unknown_format(loaded.front());
    std::shared_ptr<const table::Table> table = table::read_tables(job, std::move(saved));
    if (kept != nullptr) *kept = std::move(table);
  } else {
    format = read_and_check(known.value_or(format), job);
  }
  task.bias.settings = options.settings;
  apply_limits(options, format, task.bias);
  return format;
}

base::SourceId read_text(const Input& input, const task::Task& task, const base::Budget& budget) {
  return Loader(*task.symbols, *task.sources, budget).load(input);
}

syntax::Program read_program(std::span<const Input> inputs, syntax::Symbols& symbols, base::Sources& sources,
                             const base::Runtime& runtime) {
  Loader loader(symbols, sources, runtime.budget);
  syntax::Program program;
  try {
    for (const base::SourceId source : load_all(loader, inputs))
      syntax::parse_program(loader.reading(), {source}, program);
  } catch (const base::InputError& fault) {
    throw with_likely_cause(fault, sources, false);
  }
  return program;
}

}  // namespace surmise::formats
