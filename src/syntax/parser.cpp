// The parser's view of tokens, its error messages, and the entry points of parse.hpp.
#include "syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace surmise::syntax {
namespace {

std::string describe(const Token& token) {
  constexpr std::size_t longest_quoted = 40;
  if (token.kind == TokenKind::end) return "the end of the input";
  if (token.text.size() > longest_quoted && (token.text.front() == '"' || token.text.front() == '\'')) {
    return "a string";
  }
  return fmt::format("'{}'", token.text.substr(0, longest_quoted));
}

}  // namespace

Parser::Parser(const Reading& reading, Excerpt excerpt)
    : reading_(reading),
      source_(excerpt.source),
      text_(reading.sources.text(excerpt.source).substr(0, excerpt.end)),
      lexer_(text_, 0),
      ticker_(reading.budget) {
  seek(excerpt.begin);
}

Token Parser::next() {
  ticker_.tick();
  taken_end_ = token_.offset + static_cast<std::uint32_t>(token_.text.size());
  return std::exchange(token_, lexer_.next());
}

bool Parser::accept(TokenKind kind) {
  if (!at(kind)) return false;
  next();
  return true;
}

bool Parser::accept(std::string_view text) {
  if (!at(text)) return false;
  next();
  return true;
}

Token Parser::expect(TokenKind kind, std::string_view what) {
  if (!at(kind)) fail_expecting(what);
  return next();
}

void Parser::expect_full_stop() {
  if (accept(TokenKind::dot)) return;
  if (at(TokenKind::end) || at(TokenKind::right_brace) || (at_line_start() && !at(TokenKind::invalid))) {
    throw base::InputError({source_, taken_end_}, "missing full stop at the end of this statement");
  }
  fail_expecting("a full stop");
}

bool Parser::at_line_start() const {
  return taken_end_ == 0 ||
         text_.substr(taken_end_, token_.offset - taken_end_).find('\n') != std::string_view::npos;
}

void Parser::seek(std::uint32_t offset) {
  taken_end_ = std::min(offset, static_cast<std::uint32_t>(text_.size()));
  lexer_.seek(taken_end_);
  token_ = lexer_.next();
}

std::string_view Parser::text_since(std::uint32_t offset) const {
  return text_.substr(offset, taken_end_ - offset);
}

void Parser::fail(const std::string& message) const {
  throw base::InputError(location(), message);
}

void Parser::fail_expecting(std::string_view what) const {
  if (at(TokenKind::invalid)) fail(explain_invalid(token_));
  if (at(TokenKind::dollar)) fail("constraint variables ($) are not supported");
  const Token second = peek_second();
  if (at(TokenKind::dot) && second.kind == TokenKind::number && second.offset == token_.offset + 1) {
    fail("numbers with a fraction are not supported; scale them to integers");
  }
  fail(fmt::format("expected {}, but found {}", what, describe(token_)));
}

void Parser::fail_nesting() const {
  fail(fmt::format("the nesting here is deeper than the limit of {} levels", nesting_limit));
}

Parser::Nested::Nested(Parser& parser) : parser_(parser) {
  if (parser.depth_ >= nesting_limit) parser.fail_nesting();
  ++parser.depth_;
}

bool Parser::accept_fact(Program& program) {
  if (!at(TokenKind::identifier)) return false;
  const std::uint32_t start = token_.offset;
  const std::optional<Symbol> atom = accept_plain_term();
  if (atom && accept(TokenKind::dot)) {
    program.facts.push_back(*atom);
    return true;
  }
  seek(start);
  return false;
}

void Parser::statement(Program& program) {
  if (accept_fact(program)) return;
  if (at(TokenKind::weak_if)) {
    weak_constraint(program);
  } else if (!accept_directive(program)) {
    rule(program);
  }
}

void Parser::statements(Program& program) {
  while (!at(TokenKind::end)) statement(program);
}

void parse_program(const Reading& reading, Excerpt excerpt, Program& program) {
  Parser(reading, excerpt).statements(program);
}

Term parse_term(const Reading& reading, Excerpt excerpt) {
  Parser parser(reading, excerpt);
  Term term = parser.term();
  parser.expect(TokenKind::end, "the end of the term");
  return term;
}

Program parse_text(const Reading& reading, std::string name, std::string text) {
  Program program;
  parse_program(reading, {.source = reading.sources.add(std::move(name), std::move(text))}, program);
  return program;
}

}  // namespace surmise::syntax
