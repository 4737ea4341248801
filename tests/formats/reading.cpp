#include "formats/reading.hpp"

#include <fstream>
#include <sstream>

#include "syntax/print.hpp"
#include "task/pattern.hpp"

namespace surmise::formats::test {
namespace {

std::string placed(const task::Task& task, base::Location location, const std::string& message) {
  const base::Place place = task.sources->place(location);
  return place.file + ':' + std::to_string(place.line) + ':' + std::to_string(place.column) + ": " + message;
}

std::string suffix(char mark, task::Score value, task::Score usual) {
  return value == usual ? "" : mark + std::to_string(value);
}

}  // namespace

Read::Read(const std::vector<Input>& inputs, const ReadOptions& options) {
  const base::Budget budget;
  const base::Workers workers;
  base::Warnings collected;
  try {
    format = read_task(inputs, options, {budget, workers, collected}, task);
  } catch (const base::InputError& error) {
    fault = placed(task, error.location(), error.what());
  }
  for (const base::Warning& warning : collected.all())
    warnings.push_back(placed(task, warning.location, warning.message));
}

Strings Read::modes(const std::vector<task::Mode>& list) const {
  Strings texts;
  for (const task::Mode& mode : list) {
    Strings slots;
    for (const task::Slot& slot : mode.slots) {
      const char* mark =
          slot.kind == task::SlotKind::constant ? "$" : (slot.kind == task::SlotKind::input ? "+" : "");
      slots.push_back(mark + task.bias.types[static_cast<std::size_t>(slot.type)].name);
    }
    const bool negated = mode.max_positive == 0;
    texts.push_back((negated ? "not " : "") + task::print_pattern(*task.symbols, mode.pattern, slots) +
                    suffix(':', mode.recall, task::unlimited) +
                    suffix('=', negated ? mode.negative_cost : mode.cost, 1));
  }
  return texts;
}

Strings Read::examples() const {
  Strings texts;
  for (const task::Example& example : task.examples) {
    std::string text = task.symbols->to_string(example.id) + suffix('@', example.penalty, task::hard) + ':';
    for (const task::Observation& seen : example.observations) {
      text += (text.back() == ':' ? " " : ", ") + std::string(seen.holds ? "" : "not ") +
              task.symbols->to_string(seen.atom) + suffix('=', seen.penalty, task::hard);
    }
    for (const syntax::Signature closed : example.closed) {
      text += " | " + syntax::to_string(*task.symbols, closed) +
              suffix('=', example.unlisted_penalty, task::hard);
    }
    texts.push_back(text);
  }
  return texts;
}

std::string Read::everything() const {
  std::string text = fault + syntax::to_string(*task.symbols, task.background);
  for (const syntax::Program& context : task.contexts)
    text += syntax::to_string(*task.symbols, context) + '\n';
  for (const Strings& part : {modes(task.bias.heads), modes(task.bias.bodies), examples()}) {
    for (const std::string& line : part) text += line + '\n';
  }
  for (const task::Test& test : task.tests) text += test.id + '\n';
  return text;
}

std::string sample_path(const std::string& name) {
  return SURMISE_SOURCE_DIR "/data/" + name;
}

std::string sample_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(sample_path(name)).rdbuf();
  return text.str();
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace surmise::formats::test
