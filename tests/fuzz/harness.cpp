// The budget, and the checks, that every fuzz input goes through.
#include "harness.hpp"

#include <cstdio>
#include <cstdlib>

#include "syntax/parse.hpp"
#include "syntax/print.hpp"
#include "task/pattern.hpp"

namespace surmise::fuzz {
namespace {

constexpr double seconds_for_input = 0.1;
constexpr std::size_t bytes_for_input = std::size_t{128} << 20;

void check_mode(const task::Mode& mode, const task::Task& task) {
  require(mode.slots.size() <= task::most_slots, "a mode has too many slots");
  require(mode.cost >= 0 && mode.negative_cost >= 0, "a mode has a negative cost");
  for (const task::Slot& slot : mode.slots) {
    require(static_cast<std::size_t>(slot.type) < task.bias.types.size(), "a slot has no type");
  }
  if (mode.kind == task::ModeKind::constraint) return;
  const std::vector<std::string> slots(mode.slots.size(), "V");
  require(!task::print_pattern(*task.symbols, mode.pattern, slots).empty(), "a mode prints as nothing");
}

void check_example(const task::Example& example, const task::Task& task) {
  require(static_cast<std::size_t>(example.context) < task.contexts.size(), "an example has no context");
  require(example.penalty >= 0, "an example has a negative penalty");
  require(!task.symbols->to_string(example.id).empty(), "an example has no id");
  for (const task::Observation& observation : example.observations) {
    require(task.symbols->kind(observation.atom) == syntax::SymbolKind::function,
            "an observation is no atom");
  }
}

}  // namespace

std::string bytes_of(const std::uint8_t* data, std::size_t size) {
  return {data, data + size};
}

void require(bool condition, const std::string& what) {
  if (condition) return;
  std::fprintf(stderr, "finding: %s\n", what.c_str());
  std::abort();
}

void attempt(const std::function<void(task::Task&, const base::Runtime&)>& work) {
  const base::Budget budget(seconds_for_input, bytes_for_input, nullptr);
  const base::Workers workers;
  base::Warnings warnings;
  task::Task task;
  const auto check_message = [&](base::Location location, const std::string& message) {
    require(!message.empty() && task.sources->place(location).line >= 0, "a message is empty");
  };
  try {
    work(task, {budget, workers, warnings});
  } catch (const base::InputError& error) {
    check_message(error.location(), error.what());
  } catch (const base::Interrupted&) {
    return;
  }
  for (const base::Warning& warning : warnings.all()) check_message(warning.location, warning.message);
}

void check_printing(const syntax::Program& program, task::Task& task, const base::Runtime& runtime) {
  const syntax::Reading reading{*task.symbols, *task.sources, runtime.budget};
  const auto reprint = [&](const std::string& text) {
    try {
      return syntax::to_string(*task.symbols, syntax::parse_text(reading, "printed", text));
    } catch (const base::InputError& error) {
      // The brackets that printing adds count as nesting.
      require(std::string(error.what()).find("nesting") != std::string::npos,
              error.what() + (" in\n" + text));
      throw;
    }
  };
  const std::string text = reprint(syntax::to_string(*task.symbols, program));
  require(reprint(text) == text, "this prints differently when it is read again:\n" + text);
}

void check_task(task::Task& task, const base::Runtime& runtime) {
  require(task.bias.max_variables <= task::most_variables, "a rule may have too many variables");
  for (const task::Mode& mode : task.bias.heads) check_mode(mode, task);
  for (const task::Mode& mode : task.bias.bodies) check_mode(mode, task);
  for (const task::Example& example : task.examples) check_example(example, task);
  check_printing(task.background, task, runtime);
}

formats::Format read_and_check(const std::vector<formats::Input>& inputs,
                               std::optional<formats::Format> format, task::Task& task,
                               const base::Runtime& runtime) {
  const formats::Format found = formats::read_task(inputs, {.format = format}, runtime, task);
  check_task(task, runtime);
  return found;
}

}  // namespace surmise::fuzz
