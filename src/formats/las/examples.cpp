// An exclusion with variables becomes a rule of the context, which derives one atom that is excluded in its
// place.
#include "formats/las/examples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "syntax/capitals.hpp"
#include "syntax/terms.hpp"

namespace surmise::formats::las {
namespace {

using syntax::TokenKind;

bool has_variable(const syntax::Term& term) {
  return term.kind == syntax::TermKind::variable || term.kind == syntax::TermKind::anonymous ||
         std::ranges::any_of(term.arguments, has_variable);
}

}  // namespace

int take_count(syntax::Parser& parser, std::string_view what) {
  if (!parser.at(TokenKind::number)) parser.fail_expecting(fmt::format("{}, a number from 0 up", what));
  return parser.integer();
}

WrittenExample ExampleParser::example(bool positive, base::Location start) {
  WrittenExample result{.positive = positive, .location = start};
  if (!parser_.at(TokenKind::left_brace)) {
    result.id = example_id().symbol;
    if (parser_.accept(TokenKind::at)) result.penalty = take_count(parser_, "the example's penalty");
    parser_.expect(TokenKind::comma, "','");
  }
  for (const syntax::Term& atom : atom_set("'{' and the inclusions", result.inclusions)) {
    throw base::InputError(atom.location, "an inclusion must be ground; only an exclusion may hold '_'" +
                                              syntax::capital_advice(symbols_, atom));
  }
  parser_.expect(TokenKind::comma, "',' and the exclusions");
  std::vector<syntax::Term> patterns = atom_set("'{' and the exclusions", result.exclusions);
  syntax::Program program = parser_.accept(TokenKind::comma) ? context(start) : syntax::Program{};
  result.excludes_pattern = !patterns.empty();
  for (syntax::Term& pattern : patterns) {
    warn_of_capitals(pattern);
    const base::Location location = pattern.location;
    syntax::Rule rule{
        syntax::atom_literal(syntax::symbol_term(excluded_atom(symbols_), location)), {}, location};
    rule.body.emplace_back(syntax::atom_literal(std::move(pattern)));
    program.rules.push_back(std::move(rule));
  }
  result.context = contexts_.add(std::move(program));
  return result;
}

/// A variable that stands twice does what `_` cannot, so it is meant as one.
void ExampleParser::warn_of_capitals(const syntax::Term& pattern) {
  std::map<syntax::Name, int> uses;
  syntax::for_each_variable(
      pattern, [](const syntax::Term& /*term*/) { return true; }, [&](syntax::Name name) { ++uses[name]; });
  for (const auto& [name, count] : uses) {
    const std::string advice = syntax::capital_advice(symbols_.text(name));
    if (count > 1 || advice.empty() || !capitals_.insert(name).second) continue;
    job_.runtime.warnings.add(pattern.location, fmt::format("this excludes every value in the place of {}{}",
                                                            symbols_.text(name), advice));
  }
}

/// An id is only a label, so one such as `eg-1` or `Eg` is kept as it is written.
syntax::Term ExampleParser::example_id() {
  const base::Location start = parser_.location();
  const syntax::Term id = parser_.term();
  if (id.kind == syntax::TermKind::symbol) return syntax::symbol_term(id.symbol, start);
  return syntax::symbol_term(symbols_.function(symbols_.name(parser_.text_since(start.offset))), start);
}

/// Adds the ground atoms to `facts`, and returns the others.
std::vector<syntax::Term> ExampleParser::atom_set(std::string_view opening, syntax::Program& facts) {
  std::vector<syntax::Term> open;
  parser_.expect(TokenKind::left_brace, opening);
  for (bool more = !parser_.at(TokenKind::right_brace); more; more = parser_.accept(TokenKind::comma)) {
    syntax::Term atom = parser_.atom();
    if (has_variable(atom)) {
      open.push_back(std::move(atom));
    } else {
      syntax::add_fact(facts, std::move(atom));
    }
  }
  parser_.expect(TokenKind::right_brace, "',' or '}'");
  return open;
}

syntax::Program ExampleParser::context(base::Location start) {
  syntax::Program program;
  parser_.expect(TokenKind::left_brace, "'{' and the context");
  while (!parser_.accept(TokenKind::right_brace)) {
    if (parser_.at(TokenKind::end) || parser_.at("#pos") || parser_.at("#neg")) {
      throw base::InputError(start, "the context of this example has no closing '}'");
    }
    parser_.statement(program);
  }
  if (!program.constants.empty()) {
    throw base::InputError(program.constants.front().location, "#const belongs in the background");
  }
  return program;
}

WrittenOrdering ExampleParser::ordering(bool is_brave, base::Location start) {
  WrittenOrdering result{.is_brave = is_brave, .location = start};
  std::vector<syntax::Term> ids{example_id()};
  const bool has_penalty = parser_.accept(TokenKind::at);
  if (has_penalty) result.penalty = take_count(parser_, "the ordering's penalty");
  while (parser_.accept(TokenKind::comma)) {
    if (const std::optional<syntax::Relation> relation = parser_.accept_relation()) {
      result.relation = *relation;
      break;
    }
    if (ids.size() == 3) parser_.fail_expecting("one of <, >, <=, >=, = and !=");
    ids.push_back(example_id());
  }
  if (ids.size() < (has_penalty ? 3 : 2))
    throw base::InputError(
        start, "an ordering names two examples, as in #brave_ordering(ID@PENALTY, FIRST, SECOND, <)");
  if (ids.size() == 3) result.id = ids.front().symbol;
  result.left = ids[ids.size() - 2];
  result.right = ids.back();
  return result;
}

}  // namespace surmise::formats::las
