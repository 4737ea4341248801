// Whether a rule of a filter can tell variables apart by their numbers is read off its tokens. In doubt it
// can, which only costs pruning.
#include "formats/las/notation.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "syntax/lexer.hpp"
#include "syntax/print.hpp"
#include "task/pattern.hpp"
#include "task/scoring.hpp"

namespace surmise::formats::las {
namespace {

using syntax::TokenKind;

constexpr std::string_view ilasp_variable = "var__";

class TokenTest {
 public:
  explicit TokenTest(const std::string& text) : tokens_(margin) {
    syntax::Lexer lexer(text, 0);
    for (syntax::Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next())
      tokens_.push_back(token);
    tokens_.resize(tokens_.size() + margin);
    for (std::size_t i = margin; i + margin < tokens_.size(); ++i) {
      if (is_inside_variable(i)) numbers_.insert(tokens_[i].text);
    }
  }

  bool tells_numbers() const {
    for (std::size_t i = margin; i + margin < tokens_.size(); ++i) {
      if (names_a_variable(i) || uses_a_number(i) || orders_terms(i)) return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t margin = 3;

  /// Whether the token is the `X` of `var__(X)`.
  bool is_inside_variable(std::size_t i) const {
    const bool is_open = tokens_[i].kind == TokenKind::variable || tokens_[i].kind == TokenKind::anonymous;
    return is_open && tokens_[i - 2].text == ilasp_variable && tokens_[i + 1].kind == TokenKind::right_paren;
  }

  bool names_a_variable(std::size_t i) const {
    return tokens_[i].text.starts_with("v_a_r") ||
           (tokens_[i].text == ilasp_variable && !is_inside_variable(i + 2));
  }

  bool is_number(std::size_t i) const {
    return tokens_[i].kind == TokenKind::variable && numbers_.contains(tokens_[i].text);
  }

  /// To ask whether two numbers are the same tells nothing else about them.
  bool uses_a_number(std::size_t i) const {
    const auto compares_two = [&](std::size_t middle) {
      const TokenKind kind = tokens_[middle].kind;
      return (kind == TokenKind::equal || kind == TokenKind::not_equal) && is_number(middle - 1) &&
             is_number(middle + 1) && ends_a_literal(middle - 2) && ends_a_literal(middle + 2);
    };
    return is_number(i) && !is_inside_variable(i) && !compares_two(i - 1) && !compares_two(i + 1);
  }

  bool ends_a_literal(std::size_t i) const {
    const TokenKind kind = tokens_[i].kind;
    return kind == TokenKind::comma || kind == TokenKind::semicolon || kind == TokenKind::dot ||
           kind == TokenKind::rule_if;
  }

  /// A term compares with a number or a count in the same way, whatever its variables are called.
  bool orders_terms(std::size_t i) const {
    const auto is_numeric = [&](const syntax::Token& token) {
      return token.kind == TokenKind::number || token.kind == TokenKind::left_brace ||
             token.kind == TokenKind::right_brace || token.text == "#count" || token.text.starts_with("#sum");
    };
    const TokenKind kind = tokens_[i].kind;
    const bool is_order = kind == TokenKind::less || kind == TokenKind::less_equal ||
                          kind == TokenKind::greater || kind == TokenKind::greater_equal;
    return tokens_[i].text == "#min" || tokens_[i].text == "#max" ||
           (is_order && !is_numeric(tokens_[i - 1]) && !is_numeric(tokens_[i + 1]));
  }

  std::vector<syntax::Token> tokens_;
  std::set<std::string_view> numbers_;  ///< the variables of the filter that stand for the number of one
};

syntax::Symbol ilasp_term(syntax::Symbols& symbols, syntax::Symbol pattern,
                          std::span<const syntax::Symbol> slots) {
  if (const std::optional<std::size_t> slot = task::slot_index(symbols, pattern)) return slots[*slot];
  if (symbols.kind(pattern) != syntax::SymbolKind::function) return pattern;
  std::vector<syntax::Symbol> parts;
  for (const syntax::Symbol part : symbols.arguments(pattern))
    parts.push_back(ilasp_term(symbols, part, slots));
  return symbols.function(
      task::operation_of(symbols, pattern) ? symbols.name("bin_exp") : symbols.signature(pattern).name,
      parts);
}

}  // namespace

task::Notation notation_of(syntax::Symbols& symbols, Format dialect, const syntax::Program& program) {
  const std::string given =
      syntax::to_string(symbols, syntax::Program{.facts = program.facts, .constants = program.constants});
  const bool facts_tell = TokenTest(given).tells_numbers();
  task::Notation notation{[&symbols, facts_tell](const syntax::Rule& rule) {
    const std::string text = syntax::to_string(symbols, rule);
    return facts_tell || TokenTest(text).tells_numbers();
  }};
  const bool is_fastlas = dialect == Format::fastlas;
  notation.variable = [&symbols, is_fastlas](std::int32_t number) {
    const syntax::Symbol from_one = symbols.number(number + 1);
    return is_fastlas ? task::scoring_variable(symbols, static_cast<std::size_t>(number))
                      : symbols.function(symbols.name(ilasp_variable), {&from_one, 1});
  };
  notation.literal = [&symbols, is_fastlas](const task::Mode& mode, std::span<const syntax::Symbol> slots) {
    return is_fastlas ? task::scoring_term(symbols, mode, false, slots)
                      : ilasp_term(symbols, mode.pattern, slots);
  };
  return notation;
}

}  // namespace surmise::formats::las
