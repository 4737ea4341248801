// Reads the texts that the task has kept, since a pipe cannot be read twice.
#include "api/variant.hpp"

#include <filesystem>
#include <utility>

#include "task/options.hpp"

namespace surmise::api {
namespace {

std::vector<formats::Input> kept_inputs(const base::Sources& sources, std::size_t first, std::size_t count,
                                        bool is_prolog, const base::Budget& budget) {
  std::vector<formats::Input> inputs;
  for (std::size_t i = first; i < first + count; ++i) {
    const auto source = static_cast<base::SourceId>(i);
    const std::string_view text = sources.text(source);
    formats::Input input{sources.place({source, 0}).file, {}};
    // Only a file may include others.
    std::error_code error;
    const bool may_name_files = text.find("#include") != std::string_view::npos || (is_prolog && i == 0);
    if (!may_name_files || !std::filesystem::is_regular_file(input.name, error)) {
      budget.expect(text.size());
      input.bytes = text;
    }
    inputs.push_back(std::move(input));
  }
  return inputs;
}

void declare(const ReadTask& original, const std::vector<std::string>& declarations,
             std::vector<formats::Input>& inputs) {
  if (declarations.empty()) return;
  std::string text = original.format == formats::Format::competition ? "#relevant_predicates\n" : "\n";
  for (const std::string& declaration : declarations) text += declaration + '\n';
  if (original.format == formats::Format::popper) {
    const auto bias = static_cast<base::SourceId>(inputs.size() - 1);
    inputs.back().bytes = std::string(original.sources->text(bias)) + text;
  } else {
    inputs.push_back({"<remedy>", std::move(text)});
  }
}

}  // namespace

task::Task read_variant(const ReadTask& original, const Remedy& remedy, const base::Runtime& runtime) {
  using formats::Format;
  std::vector<formats::Input> inputs =
      kept_inputs(*original.sources, 0, original.input_count, original.bias.for_prolog, runtime.budget);
  declare(original, remedy.declarations, inputs);
  formats::ReadOptions options = original.options;
  options.examples = kept_inputs(*original.sources, original.input_count, original.example_input_count, false,
                                 runtime.budget);
  if (original.format == Format::popper) options.format = Format::popper;
  if (remedy.kind == Remedy::Kind::other_dialect)
    options.format = original.format == Format::ilasp ? Format::fastlas : Format::ilasp;
  if (remedy.kind == Remedy::Kind::noise) options.noisy = true;
  if (remedy.max_body) options.max_body = remedy.max_body;
  options.max_variables = remedy.max_variables;
  if (remedy.max_variables) options.settings.maxvars = *remedy.max_variables;
  for (const auto& [name, value] : remedy.settings) task::set(options.settings, name, value);

  task::Task variant;
  formats::read_task(inputs, options, runtime, variant);
  if (remedy.max_variables) variant.bias.max_variables = *remedy.max_variables;
  if (remedy.kind == Remedy::Kind::higher_cost) variant.bias.max_cost = remedy.max_cost;
  return variant;
}

}  // namespace surmise::api
