// Making a Task, from files, from text or from parts.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/call.hpp"
#include "api/variant.hpp"
#include "formats/idle_options.hpp"
#include "surmise/task.hpp"
#include "task/options.hpp"

namespace surmise {
namespace {

formats::ReadOptions to_internal(const ReadOptions& options) {
  formats::ReadOptions internal{.noisy = options.noisy,
                                .constraints = options.constraints,
                                .max_body = options.max_body,
                                .examples = api::to_internal(options.examples),
                                .negation = options.negation,
                                .constants = options.constants,
                                .choice_rules = options.choice_rules,
                                .max_weak_body = options.max_weak_body,
                                .max_length = options.max_rule_length,
                                .force_safety = options.force_safety};
  const TableOptions& table = options.table;
  internal.table = {table.target, table.ignore, table.price, {}, table.categorical};
  if (table.rules) internal.table.rules = api::to_internal({*table.rules}).front();
  if (options.format) internal.format = static_cast<formats::Format>(*options.format);
  if (options.max_body.value_or(0) < 0 || options.max_weak_body.value_or(0) < 0)
    throw base::InputError({}, "the body length must be 0 or more");
  if (options.max_rule_length.value_or(1) < 1)
    throw base::InputError({}, "the rule length must be 1 or more");
  for (const std::string& preset : options.presets) task::apply_preset(internal.settings, preset);
  for (const auto& [name, value] : options.settings) {
    task::set(internal.settings, name, value);
    internal.sets_max_variables |= name == "maxvars";
  }
  task::check(internal.settings);
  return internal;
}

void warn_of_idle_options(const ReadOptions& options, formats::Format format, base::Warnings& warnings) {
  const auto warn = [&](std::string message) {
    if (!message.empty()) warnings.add({}, std::move(message));
  };
  for (const std::string& preset : options.presets) warn(formats::idle_preset(preset, format));
  for (const auto& [name, value] : options.settings) warn(formats::idle_setting(name, format));
  const TableOptions& table = options.table;
  if (format == formats::Format::table) {
    if (options.noisy) warn("--noisy has no effect: any row of a table may be wrong");
  } else if (!table.target.empty() || !table.ignore.empty() || table.price) {
    warn("--target, --ignore and --price have no effect: the task is not read as a table");
  }
  if (format != formats::Format::table && !table.categorical.empty())
    warn("categorical columns have no effect: the task is not read as a table");
  if (!options.constraints) warn(formats::idle_ilasp_option("--no-constraints", "constraints", format));
  if (!options.choice_rules) warn(formats::idle_ilasp_option("--no-aggregates", "choice rules", format));
  if (options.max_weak_body) warn(formats::idle_ilasp_option("--max-wc-length", "weak constraints", format));
  if (options.force_safety) warn(formats::idle_safety_switch(format));
  if (options.negation) warn(formats::idle_popper_switch("--negation", format));
  if (options.constants) warn(formats::idle_popper_switch("--constants", format));
}

std::string to_las(const Example& example, std::size_t number) {
  return fmt::format("#{}({}{}, {{{}}}, {{{}}}, {{\n{}\n}}).\n", example.positive ? "pos" : "neg",
                     example.id.empty() ? std::to_string(number) : example.id,
                     example.penalty == 0 ? "" : "@" + std::to_string(example.penalty),
                     fmt::join(example.inclusions, ", "), fmt::join(example.exclusions, ", "),
                     example.context);
}

std::string to_las(const Ordering& ordering, std::size_t number) {
  return fmt::format("#{}_ordering({}@{}, {}, {}, {}).\n", ordering.brave ? "brave" : "cautious",
                     ordering.id.empty() ? fmt::format("ordering({})", number) : ordering.id,
                     ordering.penalty, ordering.left, ordering.right, ordering.relation);
}

/// Parts go through the `.las` reader, so that there is one meaning and one set of checks.
std::vector<Input> to_las(const TaskParts& parts) {
  std::string modes;
  for (const std::string& mode : parts.head_modes) modes += "#modeh(" + mode + ").\n";
  for (const std::string& mode : parts.body_modes) modes += "#modeb(" + mode + ").\n";
  for (const std::string& mode : parts.choice_modes) modes += "#modeha(" + mode + ").\n";
  for (const std::string& mode : parts.condition_modes) modes += "#modec(" + mode + ").\n";
  for (const std::string& mode : parts.weak_modes) modes += "#modeo(" + mode + ").\n";
  std::string examples;
  for (std::size_t i = 0; i < parts.examples.size(); ++i) examples += to_las(parts.examples[i], i + 1);
  for (std::size_t i = 0; i < parts.orderings.size(); ++i) examples += to_las(parts.orderings[i], i + 1);
  return {Input::text(parts.background, "<background>"), Input::text(std::move(modes), "<modes>"),
          Input::text(std::move(examples), "<examples>")};
}

}  // namespace

std::vector<Setting> known_settings() {
  std::vector<Setting> settings;
  for (const task::Option& option : task::options()) {
    settings.push_back({std::string(option.name), fmt::format("{}", option.value(task::Settings{})),
                        std::string(option.help)});
  }
  return settings;
}

std::vector<Setting> known_presets() {
  std::vector<Setting> presets;
  for (const task::Preset& preset : task::presets()) {
    presets.push_back({std::string(preset.name), "", std::string(preset.changes)});
  }
  return presets;
}

Task Task::read(const std::vector<Input>& inputs, const ReadOptions& options, const Job& job) {
  const auto task = std::make_shared<api::ReadTask>();
  api::Call call(job, *task->sources);
  return call.run([&] {
    task->options = to_internal(options);
    task->format =
        formats::read_task(api::to_internal(inputs), task->options, call.runtime(), *task, &task->table);
    warn_of_idle_options(options, task->format, call.runtime().warnings);
    task->options.examples.clear();
    task->options.table.rules.reset();
    if (!task->table) task->options.table = {};
    constexpr std::size_t popper_files = 3;
    task->input_count = task->format == formats::Format::popper ? popper_files : inputs.size();
    task->example_input_count = options.examples.size();
    return Task(task, static_cast<Format>(task->format));
  });
}

Task Task::build(const TaskParts& parts, const ReadOptions& options, const Job& job) {
  return read(to_las(parts), options, job);
}

std::size_t Task::example_count() const {
  const task::Task& task = *task_;
  return task.labels ? task.labels->size() : task.examples.size() + task.orderings.size();
}

std::size_t Task::test_count() const {
  return task_->tests.size();
}

std::vector<std::string> Task::files() const {
  return task_->sources->files();
}

}  // namespace surmise
