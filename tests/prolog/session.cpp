#include "prolog/session.hpp"

#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "prolog/writer.hpp"

namespace surmise::test {

PrologSession::PrologSession(const std::string& text, const std::map<std::string, std::string>& files)
    : database(symbols, consulted(text, files), budget) {}

const prolog::Program& PrologSession::consulted(const std::string& text,
                                                const std::map<std::string, std::string>& files) {
  std::map<std::string, base::SourceId> ids{{"main", sources.add("main", text)}};
  for (const auto& [name, content] : files) ids[name] = sources.add(name, content);
  const auto loader = [&](const std::string& name, base::Location from) {
    if (!ids.contains(name)) throw base::InputError(from, "there is no " + name);
    return ids[name];
  };
  prolog::consult(program, symbols, sources, ids["main"], loader, budget);
  return program;
}

prolog::Sentence PrologSession::read(const std::string& text) {
  const base::SourceId source = sources.add("goal", text + " .");
  return prolog::Reader(symbols, program.operators, sources.text(source), source, budget)
      .next()
      .value_or(prolog::Sentence{});
}

prolog::Outcome PrologSession::run(const std::string& goal, prolog::Limits limits,
                                   const prolog::Database* extension) {
  last_answers.clear();
  return machine.solve(read(goal).term, limits, last_answers, extension);
}

std::string PrologSession::answers(const std::string& goal, const prolog::Database* extension) {
  const prolog::Outcome outcome = run(goal, {.steps = 100'000'000}, extension);
  std::string text;
  for (const prolog::Term& answer : last_answers) text += (text.empty() ? "" : " ") + write(answer);
  return outcome.ending == prolog::Ending::step_limit ? text + "..." : text + outcome.message;
}

std::string PrologSession::write(const prolog::Term& term) const {
  return prolog::to_string(term.view(symbols), {.operators = &program.operators});
}

std::vector<std::string> run_swipl(const std::string& program) {
  std::string path = (std::filesystem::temp_directory_path() / "surmise-swipl-XXXXXX.pl").string();
  const int descriptor = mkstemps(path.data(), 3);
  if (descriptor < 0) throw std::runtime_error("cannot create " + path);
  close(descriptor);
  std::ofstream(path)
      << ":- encoding(utf8).\n:- style_check([-singleton, -discontiguous, -no_effect, -var_branches]).\n"
      << program;
  std::vector<std::string> lines(1);
  int status = -1;
  const std::string command =
      "LC_ALL=C.UTF-8 exec swipl -q -f none -g main -g 'halt(0)' '" + path + "' </dev/null";
  if (FILE* pipe = popen(command.c_str(), "r")) {
    for (int byte = 0; (byte = std::fgetc(pipe)) != EOF;) {
      byte == '\n' ? void(lines.emplace_back()) : lines.back().push_back(static_cast<char>(byte));
    }
    status = pclose(pipe);
  }
  if (status != 0) throw std::runtime_error("SWI-Prolog (Debian's swi-prolog-nox package) failed on " + path);
  std::filesystem::remove(path);
  lines.pop_back();
  return lines;
}

}  // namespace surmise::test
