// Sections are found before anything is parsed, so that a fault in one cannot swallow the next.
#include "formats/competition/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/spelling.hpp"
#include "formats/directives.hpp"

namespace surmise::formats::competition {
namespace {

/// In the order of `Marker`.
constexpr auto spellings =
    std::to_array<std::string_view>({"#background", "#target_predicate", "#relevant_predicates", "#Example",
                                     "#Test", "#trace", "#valid_moves"});

constexpr std::string_view spaces = " \t\n\f\v";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

bool is_lower(char letter) {
  return letter >= 'a' && letter <= 'z';
}

bool is_name_letter(char letter) {
  return is_lower(base::lower_case(letter)) || (letter >= '0' && letter <= '9') || letter == '_' ||
         letter == '\'';
}

/// Moves over an excerpt, and never rests on a space or a comment.
class Cursor {
 public:
  Cursor(const syntax::Reading& reading, syntax::Excerpt excerpt)
      : text_(reading.sources.text(excerpt.source).substr(0, excerpt.end)),
        source_(excerpt.source),
        ticker_(reading.budget) {
    move_to(excerpt.begin);
  }

  bool done() const { return at_ >= text_.size(); }
  base::Location location() const { return {source_, static_cast<std::uint32_t>(at_)}; }
  [[noreturn]] void refuse(const std::string& message) const { throw base::InputError(location(), message); }

  bool accept(char letter) {
    if (done() || text_[at_] != letter) return false;
    move_to(at_ + 1);
    return true;
  }

  std::string name(std::string_view kind) {
    const std::string_view rest = text_.substr(at_);
    const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_name_letter));
    const std::size_t first = word.find_first_not_of('_');
    if (first == std::string_view::npos || !is_lower(word[first])) {
      refuse(fmt::format("expected the name of a {} in lower case, as in 'valid_move(cell, time)'", kind));
    }
    move_to(at_ + word.size());
    return std::string(word);
  }

  /// Up to the end of the line or a comment.
  std::string_view line() {
    const std::string_view rest = text_.substr(at_, text_.find_first_of("%\n", at_) - at_);
    move_to(at_ + rest.size());
    return trimmed(rest);
  }

 private:
  void move_to(std::size_t at) {
    for (at_ = at;; at_ = comment_end(text_, at_)) {
      ticker_.tick();
      at_ = std::min(text_.find_first_not_of(spaces, at_), text_.size());
      if (done() || text_[at_] != '%') return;
    }
  }

  std::string_view text_;
  base::SourceId source_;
  base::Ticker ticker_;
  std::size_t at_ = 0;
};

bool looks_like_asp(std::string_view line) {
  const auto after_name = std::ranges::find_if_not(line, is_name_letter);
  const bool opens_atom = is_lower(line.front()) && after_name != line.end() && *after_name == '(';
  return opens_atom || line.find(":-") != std::string_view::npos || line.starts_with("#const") ||
         line.starts_with("#include") || (line.ends_with('.') && line.find('{') != std::string_view::npos);
}

/// To drop a rule as if it were a title would change the task without a word.
void check_title(const syntax::Reading& reading, syntax::Excerpt title) {
  for (Cursor cursor(reading, title); !cursor.done();) {
    const base::Location location = cursor.location();
    if (!looks_like_asp(cursor.line())) continue;
    throw base::InputError(location, "this stands before the first section; put '#background' above it");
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
  std::size_t from = 0;
  while (const std::optional<Directive> directive = next_directive(text, from, ticker)) {
    from = directive->end;
    const std::optional<Marker> marker = marker_named(directive->word);
    if (!marker) {
      check_spelling(*directive, text, source);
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
    const Cursor cursor(reading, section.content);
    if (!cursor.done()) cursor.refuse("expected '#trace' here");
  }
  return sections;
}

void add_schemas(const syntax::Reading& reading, syntax::Excerpt content,
                 std::vector<task::Schema>& schemas) {
  for (Cursor cursor(reading, content); !cursor.done();) {
    task::Schema& schema = schemas.emplace_back();
    schema.location = cursor.location();
    if (cursor.accept('-')) schema.predicate = '-';
    schema.predicate += cursor.name("predicate");
    if (schema.predicate == "not") {
      throw base::InputError(schema.location, "leave out 'not': every relevant predicate may be negated");
    }
    if (cursor.accept('(') && !cursor.accept(')')) {
      do {
        schema.types.push_back(cursor.name("type"));
      } while (cursor.accept(','));
      if (!cursor.accept(')')) cursor.refuse("expected ',' or ')' after a type");
    }
    if (!cursor.accept(',')) cursor.accept('.');
  }
}

}  // namespace surmise::formats::competition
