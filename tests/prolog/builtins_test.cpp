// The built-in predicates and the library, judged by SWI-Prolog.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <utility>

#include "prolog/judge.hpp"
#include "prolog/layer.hpp"

namespace surmise::test {
namespace {

std::string project_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(SURMISE_SOURCE_DIR "/" + path).rdbuf();
  return text.str();
}

TEST(Builtins, WrittenCasesAgreeWithSwiProlog) {
  const std::string program = ":- use_module(library(clpfd)).";
  PrologSession session(program);
  PrologJudge judge;
  judge.add_program(program);
  std::istringstream lines(project_file("tests/prolog/goals.txt"));
  for (std::string goal; std::getline(lines, goal);) {
    if (goal.empty() || goal.front() == '%') continue;
    EXPECT_TRUE(judge.ask(session, goal)) << goal;
  }
  EXPECT_GT(judge.goals(), 250);
  judge.expect_agreement();
}

TEST(Builtins, TheManualListsExactlyThoseThatThereAre) {
  const std::string manual = project_file("docs/prolog.md");
  std::istringstream words(manual.substr(0, manual.find("\nA call of any other")));
  std::set<std::string> listed;
  for (std::string word; std::getline(words, word, '`') && std::getline(words, word, '`');) {
    const std::size_t slash = word.rfind('/');
    int least = 0;
    int most = 0;
    char dash = 0;
    if (slash == std::string::npos || !(std::istringstream(word.substr(slash + 1)) >> least)) continue;
    std::istringstream(word.substr(slash + 1)) >> least >> dash >> most;
    const std::string name = word.starts_with("\\|") ? "|" : word.substr(0, slash);
    for (int arity = least; arity <= std::max(least, most); ++arity)
      listed.insert(fmt::format("{}/{}", name, arity));
  }
  PrologSession session("");
  std::set<std::string> defined;
  for (const auto& [signature, predicate] : session.database.layer().below()->predicates()) {
    const std::string name =
        fmt::format("{}/{}", prolog::text_of(session.symbols, signature.name), signature.arity);
    EXPECT_TRUE(predicate.is_defined) << "the library calls " << name;
    if (!name.starts_with('$')) defined.insert(name);
  }
  EXPECT_EQ(listed, defined);
}

/// Calls each predicate with each combination of the values. `_` is a new variable each time.
void try_all_modes(const std::string& predicates, const std::vector<std::string>& values) {
  PrologSession session("");
  PrologJudge judge(PrologJudge::Errors::by_presence);
  std::istringstream indicators(predicates);
  for (std::string indicator; indicators >> indicator;) {
    std::vector<std::string> goals{indicator.substr(0, indicator.size() - 2) + '('};
    for (int left = indicator.back() - '0'; left > 0; --left) {
      for (const std::string& start : std::exchange(goals, {})) {
        for (const std::string& value : values) goals.push_back(start + value + (left > 1 ? ',' : ')'));
      }
    }
    for (const std::string& goal : goals) judge.ask(session, goal);
  }
  EXPECT_GT(judge.goals_with_answers(), 10);
  judge.expect_agreement();
}

TEST(Builtins, TermsInAllModes) {
  try_all_modes(
      "var/1 nonvar/1 atom/1 number/1 integer/1 rational/1 float/1 string/1 atomic/1 compound/1 callable/1 "
      "is_list/1 "
      "ground/1 =/2 \\=/2 ==/2 \\==/2 =@=/2 \\=@=/2 subsumes_term/2 copy_term/2 =../2 functor/3 arg/3",
      {"_", "a", "0", "1", "-1", "1.0", "\"a\"", "[]", "f(a)", "f(_)", "[f,a]", "[a|_]"});
  try_all_modes("@</2 @=</2 @>/2 @>=/2", {"a", "1", "1.0", "2", "\"a\"", "[]", "f(a)", "f(b)", "[a]"});
}

TEST(Builtins, NumbersInAllModes) {
  try_all_modes("is/2 </2 =</2 >/2 >=/2 =:=/2 =\\=/2 succ/2 plus/3 between/3 numlist/3",
                {"_", "a", "0", "1", "2", "-1", "1.0", "1+1", "[]"});
}

TEST(Builtins, TextInAllModes) {
  try_all_modes(
      "atom_length/2 string_length/2 atom_codes/2 atom_chars/2 atom_string/2 string_codes/2 string_chars/2 "
      "string_to_atom/2 char_code/2 atom_number/2 number_codes/2 number_chars/2 number_string/2 "
      "upcase_atom/2 "
      "downcase_atom/2 string_upper/2 string_lower/2 name/2 atomic_list_concat/2",
      {"_", "a", "'1'", "1", "97", "\"a\"", "\"1\"", "f(a)", "[a]", "[49]", "[_]"});
  try_all_modes("atom_concat/3 string_concat/3 atomic_list_concat/3",
                {"_", "a", "aa", "1", "11", "\"a\"", "f(a)", "[a,a]"});
  try_all_modes("sub_atom/5", {"_", "aa", "1", "0"});
}

TEST(Builtins, ListsInAllModes) {
  try_all_modes(
      "length/2 proper_length/2 member/2 memberchk/2 append/2 prefix/2 last/2 reverse/2 same_length/2 "
      "permutation/2 "
      "flatten/2 sum_list/2 sumlist/2 max_list/2 min_list/2 max_member/2 min_member/2 is_set/1 list_to_set/2 "
      "subset/2 sort/2 msort/2 keysort/2 pairs_keys/2 pairs_values/2",
      {"_", "a", "1", "2", "[]", "[1]", "[2,1]", "[1,2,1]", "[[1],[2]]", "[a-1]", "[1|_]", "[1|a]"});
  try_all_modes(
      "append/3 select/3 selectchk/3 nextto/3 delete/3 nth0/3 nth1/3 subtract/3 union/3 intersection/3",
      {"_", "a", "0", "1", "[]", "[1]", "[0,1]", "[1|_]"});
}

}  // namespace
}  // namespace surmise::test
