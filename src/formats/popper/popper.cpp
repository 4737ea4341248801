// Each `pos` or `neg` line becomes an example with one observation, and all share one empty context.
#include "formats/popper/popper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "formats/popper/background.hpp"
#include "syntax/capitals.hpp"

namespace surmise::formats {
namespace {

namespace fs = std::filesystem;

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

std::string advice_on_capitals(const prolog::Sentence& sentence) {
  for (const std::string& name : sentence.variable_names) {
    if (std::string advice = syntax::capital_advice(name, '\''); !advice.empty()) return advice;
  }
  return "";
}

/// These directives change nothing about the examples.
constexpr auto idle_directives =
    std::to_array<std::string_view>({"discontiguous", "dynamic", "multifile", "table", "style_check"});

bool is_declaration(prolog::TermView sentence) {
  if (!sentence.is(":-", 1) && !sentence.is("?-", 1)) return false;
  return std::ranges::any_of(idle_directives,
                             [&](std::string_view name) { return sentence.argument(0).is(name, 1); });
}

/// Whether the line that holds the offset is one whole directive of that kind, however it is misspelt within.
bool is_declaration_line(std::string_view text, std::size_t offset) {
  std::string_view line = text.substr(0, text.find_first_of("\r\n", offset));
  line.remove_prefix(line.rfind('\n') + 1);
  if (!line.starts_with(":-") || !line.ends_with('.') || line.find('.') + 1 != line.size()) return false;
  line.remove_prefix(line.find_first_not_of(" \t", 2));
  return std::ranges::any_of(idle_directives, [&](std::string_view name) { return line.starts_with(name); });
}

std::optional<prolog::Sentence> next_sentence(const ReadJob& job, prolog::Reader& reader,
                                              std::string_view text) {
  while (true) {
    try {
      return reader.next();
    } catch (const base::InputError& error) {
      const syntax::Name neck = prolog::functor(*job.task.symbols, ":-", 1).name;
      if (reader.first_name().value_or(neck) != neck || !is_declaration_line(text, error.location().offset))
        throw;
      job.runtime.warnings.add(error.location(),
                               fmt::format("{}; this declaration is skipped", error.what()));
    }
  }
}

void read_examples(const ReadJob& job, const prolog::Operators& operators, base::SourceId source,
                   task::ContextId context) {
  syntax::Symbols& symbols = *job.task.symbols;
  const syntax::Signature positive{symbols.name("pos"), 1};
  const syntax::Signature negative{symbols.name("neg"), 1};
  const std::string_view text = job.task.sources->text(source);
  reserve_examples(job, text);
  prolog::Reader reader(symbols, operators, text, source, job.runtime.budget);
  reader.forgive_slips();
  while (const std::optional<prolog::Sentence> sentence = next_sentence(job, reader, text)) {
    const prolog::TermView term = sentence->term.view(symbols);
    const syntax::Signature sign =
        term.is_symbol() && term.is_callable() ? term.functor() : syntax::Signature{};
    if ((sign != positive && sign != negative) || !term.argument(0).is_callable() ||
        term.argument(0).functor().name == syntax::Name{}) {
      if (is_declaration(term)) continue;
      throw base::InputError(sentence->location,
                             "expected 'pos(ATOM).' or 'neg(ATOM).', without variables or a body" +
                                 advice_on_capitals(*sentence));
    }
    task::Example& example = job.task.examples.emplace_back();
    example.id = term.argument(0).symbol();
    example.context = context;
    example.penalty = job.options.noisy ? 1 : task::hard;
    example.observations = {{example.id, sign == positive}};
    example.location = sentence->location;
  }
  if (const std::optional<base::Warning>& warning = reader.forgiven())
    job.runtime.warnings.add(warning->location, warning->message);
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
  popper::Background background(job, job.sources[0]);
  const task::ContextId context = ContextTable(job.task).add({});
  const std::span<const base::SourceId> others = job.sources.subspan(file_names.size());
  if (job.replaced.empty()) read_examples(job, background.operators(), job.sources[1], context);
  for (const base::SourceId other : others) read_examples(job, background.operators(), other, context);
  warn_of_one_sided_examples(job, others.empty() ? job.sources[1] : others.back());
  const popper::Declarations declarations = popper::read_declarations(job, job.sources[2]);
  job.task.bias = popper::make_bias(job, declarations, background.lower(declarations));
  background.finish();
}

}  // namespace surmise::formats
