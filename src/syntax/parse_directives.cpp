// The statements that start with `#`, and the refusal of those that are not supported.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "syntax/parser.hpp"
#include "syntax/terms.hpp"

namespace surmise::syntax {
namespace {

/// Each directive, with the name of what it is for.
constexpr auto unsupported = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"#script", "scripts"},
    {"#theory", "theory atoms"},
    {"#external", "external atoms"},
    {"#heuristic", "heuristic statements"},
    {"#project", "projections"},
    {"#edge", "acyclicity constraints"},
    {"#disjoint", "constraint variables"},
});

}  // namespace

/// False if the statement is a rule.
bool Parser::accept_directive(Program& program) {
  if (!at(TokenKind::directive) || at_aggregate() || at_term() || at("#true") || at("#false")) return false;
  for (const auto& [directive, purpose] : unsupported) {
    if (at(directive)) fail(fmt::format("{} ({}) are not supported", purpose, directive));
  }
  if (at("#const")) {
    constant(program);
  } else if (at("#show")) {
    show(program);
  } else if (at("#minimize") || at("#minimise") || at("#maximize") || at("#maximise")) {
    optimize(program);
  } else if (at("#include")) {
    include([&](Parser& included) { included.statements(program); });
  } else if (accept("#program")) {
    if (!accept("base") || at(TokenKind::left_paren)) {
      fail("multi-shot programs (#program other than base) are not supported");
    }
    expect_full_stop();
  } else if (accept("#defined")) {
    if (!accept_signature()) fail_expecting("a predicate such as p/2, and a full stop");
  } else {
    fail(fmt::format("unknown directive {}", token_.text));
  }
  return true;
}

/// `p/2.` or `-p/2.`; takes nothing if anything else comes.
std::optional<Signature> Parser::accept_signature() {
  const std::uint32_t start = token_.offset;
  const bool negative = accept(TokenKind::minus);
  if (at(TokenKind::identifier)) {
    const Name name = symbols().name(next().text);
    if (accept(TokenKind::slash) && at(TokenKind::number)) {
      const auto arity = static_cast<std::uint32_t>(integer());
      if (accept(TokenKind::dot)) return Signature{negative ? symbols().negated(name) : name, arity};
    }
  }
  seek(start);
  return std::nullopt;
}

void Parser::constant(Program& program) {
  Constant result{.location = location()};
  next();
  result.name = symbols().name(expect(TokenKind::identifier, "the name of a constant").text);
  expect(TokenKind::equal, "'='");
  result.value = term();
  expect_full_stop();
  if (at(TokenKind::left_bracket)) fail("[default] and [override] on #const are not supported");
  program.constants.push_back(std::move(result));
}

void Parser::show(Program& program) {
  const base::Location start = location();
  next();
  if (const auto signature = accept_signature(); signature || accept(TokenKind::dot)) {
    std::vector<Signature>& shown = program.shown ? *program.shown : program.shown.emplace();
    if (signature) shown.push_back(*signature);
    return;
  }
  Rule result{.head = Shown{term()}, .location = start};
  if (accept(TokenKind::colon)) {
    result.body = body();
  } else {
    expect_full_stop();
  }
  program.rules.push_back(std::move(result));
}

void Parser::optimize(Program& program) {
  const bool maximize = next().text.starts_with("#max");
  expect(TokenKind::left_brace, "'{'");
  for (bool more = !at(TokenKind::right_brace); more; more = accept(TokenKind::semicolon)) {
    const base::Location start = location();
    Penalty head = penalty();
    if (maximize) head.weight = operation_term(Operator::minus, std::move(head.weight), start);
    Rule result{.head = std::move(head), .location = start};
    for (Literal& literal : condition()) result.body.emplace_back(std::move(literal));
    program.rules.push_back(std::move(result));
  }
  expect(TokenKind::right_brace, "';' or '}'");
  expect_full_stop();
}

void Parser::include(const std::function<void(Parser&)>& read) {
  const base::Location start = location();
  if (!reading_.include) fail("#include is not supported here");
  next();
  if (at(TokenKind::less)) fail("multi-shot programs (#include <...>) are not supported");
  const std::string path = unquote(expect(TokenKind::string, "a file name in double quotes"));
  expect_full_stop();
  const base::SourceId source = reading_.include(path, start);
  if (source == base::SourceId::none) return;
  const Nested nested(*this);
  Parser included(reading_, {.source = source});
  included.depth_ = depth_;
  read(included);
}

}  // namespace surmise::syntax
