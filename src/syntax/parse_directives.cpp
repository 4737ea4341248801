// The statements that start with `#`, and the refusal of those that are not supported.
#include <fmt/format.h>
#include <fmt/ranges.h>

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
  } else if (at("#external")) {
    external(program);
  } else if (at("#project")) {
    project(program);
  } else if (at("#heuristic")) {
    heuristic(program);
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

/// One of `words` in square brackets, or without brackets the first of them.
std::string_view Parser::annotation(std::initializer_list<std::string_view> words) {
  if (!accept(TokenKind::left_bracket)) return *words.begin();
  if (std::ranges::count(words, token_.text) == 0) {
    fail_expecting(fmt::format("one of '{}'", fmt::join(words, "', '")));
  }
  const std::string_view word = next().text;
  expect(TokenKind::right_bracket, "']'");
  return word;
}

/// `: body.` or a full stop.
Alternatives<BodyItem> Parser::directive_body() {
  Alternatives<BodyItem> bodies(1);
  if (accept(TokenKind::colon)) {
    body(bodies);
  } else {
    expect_full_stop();
  }
  return bodies;
}

void Parser::constant(Program& program) {
  Constant result{.location = location()};
  next();
  result.name = symbols().name(expect(TokenKind::identifier, "the name of a constant").text);
  expect(TokenKind::equal, "'='");
  result.value = term();
  expect_full_stop();
  result.overrides = annotation({"default", "override"}) == "override";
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
  add_rules(program, std::move(result), directive_body());
}

void Parser::external(Program& program) {
  Rule result{.location = location(), .external = External::fails};
  next();
  const Literal declared = atom_literal(atom());
  result.head = declared;
  Alternatives<BodyItem> bodies = directive_body();
  const std::string_view value = annotation({"false", "true", "free", "release"});
  if (value == "true") {
    result.external = External::holds;
  } else if (value == "free") {
    result.external = External::free;
    result.head = SetAggregate{.elements = {{declared}}, .location = result.location};
  } else {
    conjoin(bodies, Literal{Sign::positive, false, result.location});
  }
  add_rules(program, std::move(result), std::move(bodies));
}

/// `#project p/2.` becomes `#project p(_,_).`
void Parser::project(Program& program) {
  constexpr std::uint32_t most_arguments = 10'000;
  Rule result{.location = location()};
  next();
  const std::optional<Signature> signature = accept_signature();
  if (!signature) {
    result.head = Shown{atom(), Shown::Directive::project};
    return add_rules(program, std::move(result), directive_body());
  }
  if (signature->arity > most_arguments) {
    throw base::InputError(result.location,
                           fmt::format("#project takes a predicate of at most {} arguments", most_arguments));
  }
  std::vector arguments(signature->arity, Term{.kind = TermKind::anonymous, .location = result.location});
  result.head = Shown{function_term(symbols(), signature->name, std::move(arguments), result.location),
                      Shown::Directive::project};
  add_rules(program, std::move(result), Alternatives<BodyItem>(1));
}

void Parser::heuristic(Program& program) {
  const base::Location start = location();
  next();
  Shown head{atom(), Shown::Directive::heuristic};
  Alternatives<BodyItem> bodies = directive_body();
  expect(TokenKind::left_bracket, "a weight and a modifier in square brackets");
  head.advice.push_back(term());
  head.advice.push_back(accept(TokenKind::at) ? term() : symbol_term(symbols().number(0), start));
  expect(TokenKind::comma, "',' and a modifier such as 'sign'");
  head.advice.push_back(term());
  expect(TokenKind::right_bracket, "']'");
  add_rules(program, {.head = std::move(head), .location = start}, std::move(bodies));
}

void Parser::optimize(Program& program) {
  const bool maximize = next().text.starts_with("#max");
  expect(TokenKind::left_brace, "'{'");
  for (bool more = !at(TokenKind::right_brace); more; more = accept(TokenKind::semicolon)) {
    const base::Location start = location();
    Penalty head = penalty();
    if (maximize) head.weight = operation_term(Operator::minus, std::move(head.weight), start);
    Alternatives<BodyItem> bodies;
    for (const std::vector<Literal>& literals : condition())
      bodies.emplace_back(literals.begin(), literals.end());
    add_rules(program, {.head = std::move(head), .location = start}, std::move(bodies));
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
