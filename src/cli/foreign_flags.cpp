// ILASP writes several letters after one dash, which the parser of options would take for several flags.
#include "cli/foreign_flags.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace surmise::cli {
namespace {

constexpr auto short_forms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"-ml", "--max-body"},
    {"-nc", "--no-constraints"},
    {"-na", "--no-aggregates"},
});

constexpr auto tuning_flags = std::to_array<std::string_view>(
    {"--version", "-d", "--debug", "--simple", "--restarts", "-np", "-ng", "--clingo5", "--opl", "--nopl"});

constexpr auto ilasp_versions = std::to_array<std::string_view>({"1", "2", "2i", "3", "4"});

}  // namespace

std::vector<std::string> translate_foreign_flags(std::span<const std::string> words,
                                                 const std::function<bool(const std::string&)>& takes_value,
                                                 std::vector<std::string>& warnings) {
  std::vector<std::string> own;
  bool is_flag = true;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      own.insert(own.end(), word, words.end());
      break;
    }
    const std::string name = is_flag ? word->substr(0, word->find('=')) : "";
    if (std::ranges::count(tuning_flags, name) != 0) {
      if (*word == "--version" && word + 1 != words.end() && std::ranges::count(ilasp_versions, word[1]) != 0)
        ++word;
      warnings.push_back(name + " has no effect: it only tunes the search of ILASP or FastLAS");
      continue;
    }
    const auto* form = std::ranges::find(short_forms, name, [](const auto& entry) { return entry.first; });
    own.push_back(form == short_forms.end() ? *word : std::string(form->second) + word->substr(name.size()));
    is_flag = !is_flag || !takes_value(own.back());
  }
  return own;
}

}  // namespace surmise::cli
