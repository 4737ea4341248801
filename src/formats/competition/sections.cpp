// Sections are found before anything is parsed, so that a fault in one cannot swallow the next.
#include "formats/competition/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/spelling.hpp"
#include "formats/directives.hpp"
#include "syntax/parser.hpp"

namespace surmise::formats::competition {
namespace {

using syntax::TokenKind;

/// In the order of `Marker`.
constexpr auto spellings =
    std::to_array<std::string_view>({"#background", "#target_predicate", "#relevant_predicates", "#Example",
                                     "#Test", "#trace", "#valid_moves"});

constexpr std::string_view spaces = " \t\n\f\v";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string take_name(syntax::Parser& parser, std::string_view kind) {
  if (!parser.at(TokenKind::identifier)) {
    parser.fail_expecting(
        fmt::format("the name of a {} in lower case, as in 'valid_move(cell, time)'", kind));
  }
  return std::string(parser.next().text);
}

/// To drop a rule as if it were a title would change the task without a word.
void check_title(const syntax::Reading& reading, syntax::Excerpt title) {
  base::Ticker ticker(reading.budget);
  for (syntax::Parser parser(reading, title); !parser.at(TokenKind::end);) {
    const syntax::Token second = parser.peek_second();
    const bool opens_atom = parser.at(TokenKind::identifier) && second.kind == TokenKind::left_paren &&
                            second.offset == parser.peek().offset + parser.peek().text.size();
    const bool opens_statement =
        opens_atom || parser.at(TokenKind::left_brace) || parser.at("#const") || parser.at("#include");
    if (parser.at(TokenKind::rule_if) || (opens_statement && parser.at_line_start())) {
      parser.fail("this stands before the first section; put '#background' above it");
    }
    const syntax::Token taken = parser.next();
    ticker.tick(static_cast<std::int64_t>(taken.text.size()));
    if (is_lone_quote(taken)) parser.seek(taken.offset + 1);
  }
}

void check_spelling(const Directive& directive, std::string_view text, base::SourceId source) {
  if (directive.word == "true" || directive.word == "const") return;
  const std::string_view written = text.substr(directive.begin, directive.end - directive.begin);
  const std::string hint = base::did_you_mean(written, spellings);
  if (hint.empty()) return;
  throw base::InputError({source, directive.begin}, fmt::format("unknown section '{}'{}", written, hint));
}

/// Reads `(ID)`, and moves the section's content past it.
void take_id(std::string_view text, Section& section) {
  const std::size_t open = text.find_first_not_of(" \t", section.content.begin);
  int depth = 0;
  for (std::size_t at = open; at < text.size() && text[open] == '(' && text[at] != '\n'; ++at) {
    depth += text[at] == '(' ? 1 : (text[at] == ')' ? -1 : 0);
    if (depth > 0) continue;
    section.id = trimmed(text.substr(open + 1, at - open - 1));
    section.content.begin = static_cast<std::uint32_t>(at + 1);
    break;
  }
  if (!section.id.empty()) return;
  throw base::InputError(section.location, fmt::format("expected an id in parentheses, as in '{}(1)'",
                                                       spellings[static_cast<std::size_t>(section.marker)]));
}

Section open_section(Marker marker, const Directive& directive, std::string_view text,
                     base::SourceId source) {
  Section section{marker, {source, directive.begin}, {}, {source, directive.end}};
  if (marker == Marker::example || marker == Marker::test) take_id(text, section);
  const std::string_view after = text.substr(section.content.begin, 2);
  if (after.starts_with('.') || (after.starts_with(':') && after != ":-")) ++section.content.begin;
  return section;
}

}  // namespace

std::optional<Marker> marker_named(std::string_view word) {
  for (std::size_t i = 0; i < spellings.size(); ++i) {
    if (std::ranges::equal(word, spellings[i].substr(1), {}, {}, base::lower_case))
      return static_cast<Marker>(i);
  }
  return std::nullopt;
}

std::vector<Section> split_sections(const syntax::Reading& reading, base::SourceId source) {
  const std::string_view text = reading.sources.text(source);
  std::vector<Section> sections;
  base::Ticker ticker(reading.budget);
  std::uint32_t from = 0;
  while (const std::optional<Directive> directive = next_directive(text, from, ticker)) {
    from = directive->end;
    const std::optional<Marker> marker = marker_named(directive->word);
    if (!marker) {
      // A title may hold a short tag, such as `#task`.
      if (!sections.empty() || directive->word.size() > 5) check_spelling(*directive, text, source);
      continue;
    }
    if (!sections.empty()) sections.back().content.end = directive->begin;
    sections.push_back(open_section(*marker, *directive, text, source));
    from = sections.back().content.begin;
  }
  if (sections.empty()) return {{Marker::background, {source, 0}, {}, {source}}};

  check_title(reading, {source, 0, sections.front().location.offset});
  for (const Section& section : sections) {
    if (section.id.empty()) continue;
    const syntax::Parser parser(reading, section.content);
    if (!parser.at(TokenKind::end)) parser.fail_expecting("'#trace'");
  }
  return sections;
}

void add_schemas(const syntax::Reading& reading, syntax::Excerpt content,
                 std::vector<task::Schema>& schemas) {
  for (syntax::Parser parser(reading, content); !parser.at(TokenKind::end);) {
    task::Schema& schema = schemas.emplace_back();
    schema.location = parser.location();
    if (parser.at(TokenKind::negation))
      parser.fail("leave out 'not': every relevant predicate may be negated");
    if (parser.accept(TokenKind::minus)) schema.predicate = '-';
    schema.predicate += take_name(parser, "predicate");
    if (parser.accept(TokenKind::left_paren) && !parser.accept(TokenKind::right_paren)) {
      do {
        schema.types.push_back(take_name(parser, "type"));
      } while (parser.accept(TokenKind::comma));
      parser.expect(TokenKind::right_paren, "',' or ')' after a type");
    }
    if (!parser.accept(TokenKind::comma)) parser.accept(TokenKind::dot);
  }
}

}  // namespace surmise::formats::competition
