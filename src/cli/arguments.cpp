// The commands, their options and their help. Only the options of the command in use are declared,
// since declaring them all takes a good part of a small task's time.
#include "cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <utility>

#include "cli/commands.hpp"
#include "cli/foreign_flags.hpp"
#include "cli/suggest.hpp"

namespace surmise::cli {
namespace {

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

[[noreturn]] void refuse(std::string message) {
  throw InputError({std::move(message)});
}

template <class Number>
Number to_number(const std::string& option, const std::string& text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size() || text[0] == '-' || !std::isfinite(number)) {
    refuse(fmt::format("{} takes a {}number, 0 or more, not '{}'", option,
                       std::is_integral_v<Number> ? "whole " : "", text));
  }
  return number;
}

bool names_a_file(const std::string& word) {
  std::error_code error;
  return std::filesystem::exists(word, error);
}

/// Declares options whose values are checked as they are read.
class Declarations {
 public:
  explicit Declarations(CLI::App& app) : app_(app) {}

  CLI::Option* flag(const std::string& name, bool& target, const std::string& help, bool value = true) {
    return app_.add_flag_callback(
        name, [&target, value] { target = value; }, help);
  }

  /// `take` gets each value, in order.
  CLI::Option* value(const std::string& name, const std::string& what, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto take_all = [take](const CLI::results_t& values) {
      std::ranges::for_each(values, take);
      return true;
    };
    return app_.add_option(name, take_all, help)->type_name(what)->take_all();
  }

  CLI::Option* path(const std::string& name, std::string& target, const std::string& help) {
    return value(name, "FILE", help, [&target, name](const std::string& text) {
      if (text.empty()) refuse(name + " takes the name of a file");
      target = text;
    });
  }

  CLI::Option* text(const std::string& name, const std::string& what, std::optional<std::string>& target,
                    const std::string& help) {
    return value(name, what, help, [&target](const std::string& text) { target = text; });
  }

  void inputs(const std::string& name, std::vector<std::string>& target, const std::string& help) {
    value(name, "", help, [&target](const std::string& text) { target.push_back(text); })
        ->expected(1, -1)
        ->allow_extra_args();
  }

  template <class Number, class Target>
  CLI::Option* number(const std::string& name, const std::string& what, Target& target,
                      const std::string& help) {
    return value(name, what, help, [&target, name](const std::string& text) {
      target = to_number<Number>(name.substr(name.find("--")), text);
    });
  }

  template <class Value, class Target>
  CLI::Option* choice(const std::string& name, Target& target, Choices<Value> choices,
                      const std::string& help) {
    std::vector<std::string> names;
    for (const auto& choice : choices) names.push_back(choice.first);
    const std::string listed = fmt::format("{}", fmt::join(names, ", "));
    return value(name, "NAME", help + ": " + listed, [=, &target](const std::string& text) {
      const auto found = std::ranges::find(names, text);
      if (found == names.end())
        refuse(fmt::format("{} takes {}, not '{}'{}", name.substr(name.find("--")), listed, text,
                           suggest(text, names)));
      target = choices[found - names.begin()].second;
    });
  }

  void assignments(const std::string& name, std::vector<std::pair<std::string, std::string>>& target,
                   const std::string& help) {
    value(name, "NAME=VALUE", help, [&target, name](const std::string& text) {
      const std::size_t sign = text.find('=');
      if (sign == std::string::npos) refuse(fmt::format("{} takes NAME=VALUE, not '{}'", name, text));
      target.emplace_back(text.substr(0, sign), text.substr(sign + 1));
    });
  }

 private:
  CLI::App& app_;
};

void declare_common(Declarations& options, Arguments& arguments) {
  options.value("--time-limit", "SECONDS", fmt::format("0 for none (default {})", arguments.job.time_limit),
                [&arguments](const std::string& text) {
                  arguments.job.time_limit = to_number<double>("--time-limit", text);
                  arguments.learn.stop_early = false;
                });
  options.number<std::size_t>("--memory-limit", "MB", arguments.job.memory_limit,
                              fmt::format("0 for none (default {})", arguments.job.memory_limit));
  options.number<int>("--threads", "N", arguments.job.threads, "Default: the cores that the process may use");
  options.flag("--json", arguments.json, "Print the result as one JSON object");
  options.flag("-q,--quiet", arguments.quiet, "Print no progress and no warnings");
}

void declare_task(Declarations& options, Arguments& arguments) {
  ReadOptions& read = arguments.read;
  Choices<Format> formats;
  for (Format format :
       {Format::competition, Format::ilasp, Format::fastlas, Format::popper, Format::xhail, Format::table}) {
    formats.emplace_back(to_string(format), format);
  }
  options.inputs("TASK", arguments.inputs,
                 "Files read as one, linked tables, a Popper folder, or - for standard input");
  options.choice("--format", read.format, formats, "Read it as");
  options.assignments("--set", read.settings, "Change a limit or a cost; 'surmise settings' lists them");
  options.value("--preset", "NAME", "Change several at once",
                [&read](const std::string& name) { read.presets.push_back(name); });
  options.flag("--noisy", read.noisy,
               "Let each wrong atom of a competition or Popper task cost 1,\n"
               "and each uncovered .las or XHAIL example that has no weight");
  options.flag("--no-constraints", read.constraints, "Learn no constraints in the ILASP dialect (also -nc)",
               false);
  options.flag("--no-aggregates", read.choice_rules, "Learn no choice rules in the ILASP dialect (also -na)",
               false);
  options.flag("--force-safety", read.force_safety,
               "In the FastLAS dialect, put each variable in a positive body literal");
  options.flag("--negation", read.negation, "Let the rules of a Popper task negate background predicates");
  options.flag("--constants", read.constants, "Let the rules of a Popper task hold values from the data");
  options.number<int>("--max-body", "N", read.max_body, "The most literals in a rule's body (also -ml)");
  options.number<int>("--max-wc-length", "N", read.max_weak_body, "The same for a weak constraint");
  options.number<int>("--max-rule-length", "N", read.max_rule_length,
                      "The most literals in head and body together");
  options.value("--target", "COLUMN", "The column of a table to predict", [&read](const std::string& name) {
    if (!read.table.target.empty() && read.table.target != name) refuse("--target takes one column");
    read.table.target = name;
  });
  options.value("--ignore", "COLUMN", "Leave out this column of a table",
                [&read](const std::string& name) { read.table.ignore.push_back(name); });
  options.number<double>("--price", "ROWS", read.table.price,
                         "What a literal costs against wrong rows (default: by cross-validation)");
}

void declare_search(Declarations& options, Arguments& arguments) {
  declare_task(options, arguments);
  options.choice<Strategy>("--strategy", arguments.learn.strategy,
                           {{"joint", Strategy::joint}, {"single-example", Strategy::single_example}},
                           "How to search");
  options.path("-o,--output", arguments.output, "Save the hypothesis as an ASP program");
  options.flag("--stats", arguments.stats, "Say where the time went, and how often each pruning acted");
}

void declare_learn(Declarations& options, Arguments& arguments) {
  arguments.learn.stop_early = true;
  declare_search(options, arguments);
  options.flag("--first", arguments.learn.first, "Stop at the first good hypothesis, and seek no proof");
  options.number<std::size_t>("--optima", "N", arguments.learn.optima,
                              "List up to N optimal hypotheses; 0 for all");
  options
      .flag("-s,--search-space", arguments.as_listed_rules,
            "Learn nothing, and do as 'surmise rules -s' does")
      ->excludes("--output");
  options.flag("--prove", arguments.learn.prove, "Go on to a proof or the time limit, on a table too");
  options.value("--folds", "N", "Cross-validate first, and print each fold's accuracy",
                [&arguments](const std::string& text) {
                  arguments.learn.folds = to_number<std::size_t>("--folds", text);
                  if (arguments.learn.folds < 2) refuse("--folds takes 2 or more");
                });
  options.path("--report", arguments.report, "Save an HTML page of the rules, the search and the examples");
}

void declare_run(Declarations& options, Arguments& arguments) {
  arguments.job.time_limit = 30;
  arguments.learn.first = true;
  declare_search(options, arguments);
}

void declare_predict(Declarations& options, Arguments& arguments) {
  declare_task(options, arguments);
  options.path("--hypothesis", arguments.hypothesis, "A program, such as 'learn -o' saves")->required();
  options.value("--examples", "FILE", "Score it on this file's examples in place of the task's",
                [&arguments](const std::string& path) { arguments.examples.push_back(path); });
}

void declare_explain(Declarations& options, Arguments& arguments) {
  declare_task(options, arguments);
  options.path("--hypothesis", arguments.hypothesis, "A program, such as 'learn -o' saves")->required();
  options.text(
      "--example,--row", "ID", arguments.question.example,
      "Why this example is covered or this ordering met, or why not;\nor why this row gets its class");
  options.text("--versus", "ID", arguments.question.versus,
               "Whether --example is preferred to this one, level by level");
  options.text("--test", "ID", arguments.question.test, "Why this test is invalid, if it is");
  options.text("--atom", "ATOM", arguments.question.atom, "Why this atom holds there, or does not");
}

void declare_rules(Declarations& options, Arguments& arguments) {
  declare_task(options, arguments);
  options.number<Score>("--cost-limit", "N", arguments.cost_limit, "Take the rules that cost less than N");
  options.flag("--count", arguments.count, "Print only their number");
  options.text("--explain", "RULE", arguments.rule, "Give this rule's cost term by term, or what forbids it")
      ->excludes("--cost-limit", "--count");
  options
      .flag("-s,--search-space", arguments.as_listed_rules,
            "Print lines 'COST ~ RULE.', of the whole space by default")
      ->excludes("--count", "--explain");
}

void declare_solve(Declarations& options, Arguments& arguments) {
  SolveOptions& solve = arguments.solve;
  options.inputs("FILE", arguments.inputs,
                 "ASP programs read as one; - or none for standard input.\nA number stands for --models");
  options.number<std::uint64_t>("-n,--models", "N", solve.models, "Stop after N answer sets; 0 for all");
  options.assignments("-c,--const", solve.constants, "Replace a constant");
  options.choice<CostMode>("--opt-mode", solve.cost_mode,
                           {{"opt", CostMode::optimize},
                            {"optN", CostMode::all_optimal},
                            {"enum", CostMode::enumerate},
                            {"ignore", CostMode::ignore}},
                           "What to do with costs");
  options.choice<Consequences>(
      "-e,--enum-mode", solve.consequences,
      {{"auto", Consequences::none}, {"brave", Consequences::brave}, {"cautious", Consequences::cautious}},
      "Answer sets, or the atoms of some or of all");
  options.flag("--project", solve.project, "List answer sets that differ in the #project or shown atoms");
  options.choice<bool>("--outf", arguments.clingo_json, {{"0", false}, {"2", true}},
                       "Print text, or clingo's JSON");
  options.flag("--text", arguments.ground_text, "Print the ground program and do not solve it")
      ->excludes("--models", "--opt-mode", "--enum-mode", "--project", "--outf");
  options.number<int>("-t,--parallel-mode", "N", arguments.job.threads, "The same as --threads");
}

/// As for clingo, a number among the files is that of the answer sets, and a pipe needs no `-`.
void complete_solve(Arguments& arguments) {
  for (std::string& word : std::exchange(arguments.inputs, {})) {
    if (word.empty() || word.find_first_not_of("0123456789") != std::string::npos || names_a_file(word)) {
      arguments.inputs.push_back(std::move(word));
      continue;
    }
    if (arguments.solve.models) refuse("the number of answer sets is given twice");
    if (arguments.ground_text) refuse("--text takes no number of answer sets");
    arguments.solve.models = to_number<std::uint64_t>("--models", word);
  }
  if (arguments.inputs.empty() && is_input_redirected()) arguments.inputs.emplace_back("-");
  if (arguments.json && arguments.clingo_json) refuse("--json and --outf=2 are two formats; give one");
}

void declare_convert(Declarations& options, Arguments& arguments) {
  declare_task(options, arguments);
  options
      .value("--to", "NAME", "The format to write: ilasp",
             [](const std::string& name) {
               if (name != "ilasp") refuse("--to takes ilasp, not '" + name + "'");
             })
      ->required();
  options.path("-o,--output", arguments.output, "Write to this file in place of standard output");
}

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  void (*declare)(Declarations&, Arguments&);
  ExitCode (*run)(const Invocation&);
};

constexpr Command commands[] = {
    {"learn", "Find the cheapest rules that explain a task's examples", "gaps.task -o rules.lp",
     declare_learn, learn_command},
    {"run", "Answer a competition task's tests, in the competition's protocol", "gaps.task", declare_run,
     run_command},
    {"predict", "Apply a saved hypothesis to a task's tests and examples, or to a table",
     "gaps.task --hypothesis rules.lp", declare_predict, predict_command},
    {"explain", "Say why an atom holds in an example or a test, or why not",
     "gaps.task --hypothesis rules.lp --test no_gap", declare_explain, explain_command},
    {"rules", "Print the rules that a task's bias allows, by cost", "gaps.task --cost-limit 4", declare_rules,
     rules_command},
    {"solve", "Print the answer sets of an ASP program", "queens.lp -c n=8 -n 0", declare_solve,
     solve_command},
    {"convert", "Write a competition task as an ILASP task", "gaps.task --to ilasp", declare_convert,
     convert_command},
};

std::string overview() {
  std::string text =
      "Surmise learns logic programs from examples.\nUsage: surmise COMMAND [OPTIONS]\n\nCommands:\n";
  for (const Command& command : commands) text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  return text +
         "  settings  List the limits and costs that --set and --preset change\n\n"
         "'surmise COMMAND --help' lists a command's options, and 'surmise --version' prints the version.\n\n"
         "Example:\n  surmise learn gaps.task\n";
}

std::string settings_table() {
  std::string text = "Settings, for --set NAME=VALUE, with their defaults:\n";
  for (const Setting& setting : known_settings()) {
    text += fmt::format("  {:<34}{}\n", setting.name + '=' + setting.default_value, setting.help);
  }
  text += "\nPresets, for --preset NAME:\n";
  for (const Setting& preset : known_presets()) text += fmt::format("  {:<34}{}\n", preset.name, preset.help);
  return text;
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names = {"settings", "--help", "--version"};
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.emplace_back(command.name);
  }
  if (name.find_first_of("./") != std::string::npos || (names_a_file(name) && suggest(name, names).empty())) {
    refuse(fmt::format("a command must come before '{0}'; try 'surmise learn {0}'{1}", name,
                       name.ends_with(".lp") ? ", or 'surmise solve " + name + "' for its answer sets" : ""));
  }
  const std::string suggestion = suggest(name, names);
  refuse("unknown command '" + name + "'" + (suggestion.empty() ? "; see 'surmise --help'" : suggestion));
}

void refuse_unknown_options(const CLI::App& app) {
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
    const std::string suggestion = suggest(word.substr(0, word.find('=')), names);
    refuse("unknown option '" + word + "'" +
           (suggestion.empty() ? "; see '" + app.get_name() + " --help'" : suggestion));
  }
}

std::optional<Arguments> parse_command(const Command& command, std::span<const std::string> words,
                                       std::string& answer) {
  Arguments arguments{.command = command.run};
  CLI::App app(std::string(command.summary) + '.', "surmise " + std::string(command.name));
  app.allow_extras();
  app.footer("Example:\n  " + app.get_name() + ' ' + std::string(command.example));
  Declarations options(app);
  command.declare(options, arguments);
  declare_common(options, arguments);
  const auto takes_value = [&](const std::string& word) {
    const CLI::Option* option = word.starts_with('-') ? app.get_option_no_throw(word) : nullptr;
    return option != nullptr && option->get_items_expected_min() > 0;
  };
  const std::vector<std::string> own = command.run == solve_command
                                           ? std::vector(words.begin(), words.end())
                                           : translate_foreign_flags(words, takes_value, arguments.warnings);
  try {
    app.parse(std::vector<std::string>(own.rbegin(), own.rend()));
  } catch (const CLI::CallForHelp&) {
    answer = app.help();
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse_unknown_options(app);
    refuse(std::string(error.what()) + "; see '" + app.get_name() + " --help'");
  }
  refuse_unknown_options(app);
  if (command.run == solve_command) complete_solve(arguments);
  if (arguments.as_listed_rules) {
    if (arguments.json || !arguments.report.empty())
      refuse("--search-space prints only text, and takes no --json or --report");
    arguments.command = rules_command;
  }
  if (arguments.inputs.empty()) {
    refuse("no input is named; try '" + app.get_name() + ' ' + std::string(command.example) + "'");
  }
  return arguments;
}

}  // namespace

std::optional<Arguments> parse_arguments(std::span<const std::string> words, std::string& answer) {
  if (words.empty()) refuse("no command is given\n\n" + overview());
  const std::string& first = words.front();
  if (first == "help" && words.size() > 1) {
    const std::string help[] = {words[1], "--help"};
    return parse_arguments(help, answer);
  }
  if (first == "--help" || first == "-h" || first == "help") {
    answer = overview();
  } else if (first == "--version") {
    answer = fmt::format("surmise {}\n", version());
  } else if (first == "settings") {
    answer = settings_table();
  } else {
    return parse_command(find_command(first), words.subspan(1), answer);
  }
  return std::nullopt;
}

}  // namespace surmise::cli
