// Each `pos` or `neg` line becomes an example with one observation, and all share one empty context.
#include "formats/popper/popper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "formats/popper/bias.hpp"
#include "syntax/capitals.hpp"
#include "syntax/parser.hpp"

namespace surmise::formats {
namespace {

namespace fs = std::filesystem;
using syntax::Symbol;

constexpr auto file_names = std::to_array<std::string_view>({"bk.pl", "exs.pl", "bias.pl"});

std::string file_name(const Input& input) {
  return fs::path(input.name).filename().string();
}

bool has_popper_name(const Input& input) {
  return std::ranges::count(file_names, file_name(input)) != 0;
}

bool is_folder(std::span<const Input> inputs) {
  std::error_code error;
  return inputs.size() == 1 && !inputs.front().bytes && fs::is_directory(inputs.front().name, error);
}

std::vector<Input> files_in(const fs::path& folder) {
  std::vector<Input> files;
  for (const std::string_view name : file_names) {
    std::error_code error;
    if (!fs::exists(folder / name, error) && !error) {
      throw base::InputError(
          {}, fmt::format("'{}' has no {}; a folder is read as a Popper task, with bk.pl, exs.pl and bias.pl",
                          folder.string(), name));
    }
    files.push_back({(folder / name).string(), {}});
  }
  return files;
}

/// Growing step by step would touch twice the memory, which is much of the time that reading takes.
void reserve_examples(const ReadJob& job, std::string_view text) {
  constexpr std::size_t shortest_example = std::string_view("pos(p).").size();
  const auto full_stops = static_cast<std::size_t>(std::ranges::count(text, '.'));
  const std::size_t most = std::min(full_stops, text.size() / shortest_example);
  job.runtime.budget.expect(most * sizeof(task::Example));
  job.task.examples.reserve(most);
}

std::string advice_on_capitals(const syntax::Symbols& symbols, const syntax::Program& read) {
  const auto* head = read.rules.empty() ? nullptr : std::get_if<syntax::Literal>(&read.rules.front().head);
  const auto* atom = head == nullptr ? nullptr : std::get_if<syntax::Term>(&head->atom);
  return atom == nullptr ? "" : syntax::capital_advice(symbols, *atom);
}

void read_examples(const ReadJob& job, const syntax::Reading& prolog, base::SourceId source,
                   task::ContextId context) {
  syntax::Symbols& symbols = *job.task.symbols;
  const syntax::Signature positive{symbols.name("pos"), 1};
  const syntax::Signature negative{symbols.name("neg"), 1};
  std::vector<task::Example>& examples = job.task.examples;
  reserve_examples(job, job.task.sources->text(source));
  syntax::Program read;
  for (syntax::Parser parser(prolog, {source}); !parser.at(syntax::TokenKind::end); read.facts.clear()) {
    const base::Location location = parser.location();
    parser.statement(read);
    if (read.facts.empty() && read.rules.empty()) continue;
    const syntax::Signature sign =
        read.facts.empty() ? syntax::Signature{} : symbols.signature(read.facts.front());
    const Symbol atom =
        sign == positive || sign == negative ? symbols.arguments(read.facts.front())[0] : Symbol::none;
    if (atom == Symbol::none || symbols.kind(atom) != syntax::SymbolKind::function ||
        symbols.signature(atom).name == syntax::Name{}) {
      throw base::InputError(location, "expected 'pos(ATOM).' or 'neg(ATOM).', without variables or a body" +
                                           advice_on_capitals(symbols, read));
    }
    task::Example& example = examples.emplace_back();
    example.id = atom;
    example.context = context;
    example.penalty = job.options.noisy ? 1 : task::hard;
    example.observations = {{atom, sign == positive}};
    example.location = location;
  }
}

void warn_of_one_sided_examples(const ReadJob& job, base::SourceId source) {
  const std::vector<task::Example>& examples = job.task.examples;
  const auto is_positive = [](const task::Example& example) { return example.observations.front().holds; };
  if (examples.empty()) return;
  if (std::ranges::none_of(examples, is_positive)) {
    job.runtime.warnings.add({source, 0},
                             "there is no positive example, so in learning the empty hypothesis will win");
  } else if (std::ranges::all_of(examples, is_positive)) {
    job.runtime.warnings.add({source, 0},
                             "there is no negative example, so in learning an over-general rule will win");
  }
}

}  // namespace

bool names_popper_task(std::span<const Input> inputs) {
  return is_folder(inputs) || std::ranges::all_of(inputs, has_popper_name);
}

std::vector<Input> popper_files(std::span<const Input> inputs) {
  if (is_folder(inputs)) return files_in(inputs.front().name);
  if (inputs.size() != file_names.size()) {
    throw base::InputError({}, "a Popper task is a folder, or its three files: bk.pl, exs.pl and bias.pl");
  }
  std::vector<Input> files;
  for (const std::string_view name : file_names) {
    const auto found = std::ranges::find(inputs, name, file_name);
    if (found == inputs.end()) return {inputs.begin(), inputs.end()};
    files.push_back(*found);
  }
  return files;
}

void read_popper(const ReadJob& job) {
  syntax::Reading prolog = job.reading;
  prolog.dialect = syntax::Dialect::prolog;
  syntax::parse_program(prolog, {job.sources[0]}, job.task.background);
  const task::ContextId context = ContextTable(job.task).add({});
  const std::span<const base::SourceId> others = job.sources.subspan(file_names.size());
  if (job.replaced.empty()) read_examples(job, prolog, job.sources[1], context);
  for (const base::SourceId other : others) read_examples(job, prolog, other, context);
  warn_of_one_sided_examples(job, others.empty() ? job.sources[1] : others.back());
  job.task.bias = popper::make_bias(job, popper::read_declarations(job, job.sources[2]));
}

}  // namespace surmise::formats
