// The program goes to clingo in a temporary file, and its text output is read back through a pipe.
#include "support/clingo.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace surmise::test {
namespace {

/// Splits at the spaces that are outside strings.
std::set<std::string> split_atoms(const std::string& line) {
  std::set<std::string> atoms;
  std::string atom;
  bool quoted = false;
  bool escaped = false;
  for (const char c : line + ' ') {
    if (c == ' ' && !quoted) {
      if (!atom.empty()) atoms.insert(atom);
      atom.clear();
      continue;
    }
    atom += c;
    if (c == '"' && !escaped) quoted = !quoted;
    escaped = c == '\\' && !escaped;
  }
  return atoms;
}

std::vector<AnswerSet> read_answers(const std::string& output) {
  std::vector<AnswerSet> answers;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("Answer:") && std::getline(lines, line)) {
      answers.push_back({split_atoms(line), {}});
    } else if (line.starts_with("Optimization:") && !answers.empty()) {
      std::istringstream numbers(line.substr(line.find(':') + 1));
      for (std::int64_t cost = 0; numbers >> cost;) answers.back().costs.push_back(cost);
    }
  }
  return answers;
}

}  // namespace

ClingoResult run_clingo(const std::string& program, const std::string& options) {
  std::string path = (std::filesystem::temp_directory_path() / "surmise-clingo-XXXXXX").string();
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw std::runtime_error("cannot create " + path);
  close(descriptor);
  std::ofstream(path) << program;

  ClingoResult result;
  int status = -1;
  if (FILE* pipe = popen(("exec clingo --warn=none " + options + " '" + path + "' 2>&1").c_str(), "r")) {
    std::array<char, 4096> buffer{};
    while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), pipe)) {
      result.output.append(buffer.data(), count);
    }
    status = pclose(pipe);
  }
  std::filesystem::remove(path);

  constexpr int error_in_program = 65;
  if (!WIFEXITED(status) || WEXITSTATUS(status) > error_in_program) {
    throw std::runtime_error("cannot run clingo (Debian's gringo package): " + result.output);
  }
  result.accepted = WEXITSTATUS(status) != error_in_program;
  result.answers = read_answers(result.output);
  return result;
}

}  // namespace surmise::test
