// Compares names by their edit distance, and finds words with the lexer, so that comments are skipped.
#include "explain/slips.hpp"

#include <algorithm>
#include <string>

#include "base/spelling.hpp"
#include "syntax/lexer.hpp"

namespace surmise::explain {
namespace {

using syntax::TokenKind;

/// The name without what tells the members of a series apart: digits, and parts of one letter.
std::string series_of(std::string_view name) {
  std::string stem;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool stands_alone = (i == 0 || name[i - 1] == '_') && (i + 1 == name.size() || name[i + 1] == '_');
    const bool is_last_capital = i + 1 == name.size() && base::lower_case(name[i]) != name[i];
    if (!stands_alone && !is_last_capital && (name[i] < '0' || name[i] > '9')) stem += name[i];
  }
  return stem;
}

bool is_slip_for(std::string_view word, std::string_view name) {
  constexpr std::size_t shortest = 3;
  constexpr std::size_t long_name = 6;
  constexpr std::size_t longest = 100;
  const auto [least, most] = std::minmax({word.size(), name.size()});
  if (least < 2 || most < shortest || most > longest || most - least > 1) return false;
  const bool starts_alike = base::lower_case(word[0]) == base::lower_case(name[0]) ||
                            (word[0] == name[1] && word[1] == name[0]) ||
                            (least > shortest && (word.substr(1) == name || name.substr(1) == word));
  if (!starts_alike || word.starts_with('-') != name.starts_with('-')) return false;
  const std::size_t distance = base::edit_distance(word, name);
  const bool is_near =
      distance <= 1 || (distance == 2 && least >= long_name && std::ranges::is_permutation(word, name));
  return is_near && series_of(word) != series_of(name);
}

/// Of the word that the lexer has just passed. A pool counts as its first choice.
std::uint32_t count_arguments(syntax::Lexer lexer, base::Ticker& ticker) {
  if (lexer.next().kind != TokenKind::left_paren) return 0;
  std::uint32_t count = 1;
  for (int depth = 1; depth > 0;) {
    ticker.tick();
    const TokenKind kind = lexer.next().kind;
    if (kind == TokenKind::end || (kind == TokenKind::semicolon && depth == 1)) break;
    if (kind == TokenKind::left_paren) ++depth;
    if (kind == TokenKind::right_paren) --depth;
    if (kind == TokenKind::comma && depth == 1) ++count;
  }
  return count;
}

/// Whether the text goes on with the wanted tokens, which it then passes.
bool goes_on_alike(syntax::Lexer wanted, syntax::Lexer& text, base::Ticker& ticker) {
  for (syntax::Token token = wanted.next(); token.kind != TokenKind::end; token = wanted.next()) {
    ticker.tick();
    if (text.next().text != token.text) return false;
  }
  return true;
}

std::optional<base::Location> search_text(const task::Task& task, base::Location start, std::string_view word,
                                          std::optional<std::uint32_t> arity, const base::Budget& budget) {
  if (start.source == base::SourceId::none) return std::nullopt;
  syntax::Lexer rest(word, 0);
  const std::string_view first = rest.next().text;
  const std::string_view text = task.sources->text(start.source);
  if (text.find(first, start.offset) == std::string_view::npos) return std::nullopt;
  base::Ticker ticker(budget);
  syntax::Lexer lexer(text, start.offset);
  for (syntax::Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
    ticker.tick();
    if (token.text != first) continue;
    if (syntax::Lexer after = lexer;
        goes_on_alike(rest, after, ticker) && (!arity || count_arguments(after, ticker) == *arity)) {
      return base::Location{start.source, token.offset};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string_view> likely_meant(std::string_view word, std::span<const std::string_view> names) {
  const auto found =
      std::ranges::find_if(names, [&](std::string_view name) { return is_slip_for(word, name); });
  return found == names.end() ? std::nullopt : std::optional(*found);
}

base::Location find_word(const task::Task& task, base::Location start, std::string_view word,
                         std::optional<std::uint32_t> arity, const base::Budget& budget) {
  return search_text(task, start, word, arity, budget).value_or(start);
}

base::Location find_word(const task::Task& task, std::string_view word, std::optional<std::uint32_t> arity,
                         const base::Budget& budget) {
  std::size_t count = task.sources->files().size();
  const auto reach = [&](const auto& parts) {
    if (parts.empty() || parts.back().location.source == base::SourceId::none) return;
    count = std::max(count, static_cast<std::size_t>(parts.back().location.source) + 1);
  };
  reach(task.examples);
  reach(task.tests);
  reach(task.bias.heads);
  for (std::uint32_t source = 0; source < count; ++source) {
    if (const auto found = search_text(task, {base::SourceId{source}, 0}, word, arity, budget)) return *found;
  }
  return {};
}

}  // namespace surmise::explain
