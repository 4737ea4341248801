// Looks at the start of the line that holds the fault.
#include "formats/faults.hpp"

#include <fmt/format.h>

#include <array>

#include "syntax/lexer.hpp"

namespace surmise::formats {
namespace {

constexpr auto directive_names = std::to_array<std::string_view>(
    {"pos", "neg", "modeh", "modeb", "bias", "modeha", "modeo", "modec", "example", "Example", "Test",
     "trace", "valid_moves", "background", "target_predicate", "relevant_predicates", "include"});

/// `pos(1, a b)` is a faulty fact. An example has braces, and a mode of XHAIL has no parenthesis.
bool lacks_its_hash(std::string_view line) {
  syntax::Lexer lexer(line, 0);
  const syntax::Token first = lexer.next();
  if (!syntax::is_among(first.text, directive_names) || line.find(":-") != std::string_view::npos)
    return false;
  if (first.text == "pos" || first.text == "neg") return line.find('{') != std::string_view::npos;
  return first.text.starts_with("mode") || first.kind == syntax::TokenKind::variable ||
         lexer.next().kind != syntax::TokenKind::left_paren;
}

}  // namespace

base::InputError with_likely_cause(const base::InputError& fault, const base::Sources& sources,
                                   bool has_directives) {
  const base::Location location = fault.location();
  if (location.source == base::SourceId::none) return fault;
  const std::string line = sources.place(location).line_text;
  const std::string_view text = sources.text(location.source);
  const std::size_t last = text.substr(0, location.offset).find_last_not_of(" \t\n");
  const bool is_file_name = last != std::string_view::npos && text.substr(0, last + 1).ends_with("#include");
  if (is_file_name && line.find('\\') != std::string::npos) {
    return {location, "a backslash starts an escape in a string; write / between folders, on Windows too"};
  }
  if (!has_directives || !lacks_its_hash(line)) return fault;
  return {location, fmt::format("{}; did you mean '#{}'?", fault.what(), syntax::Lexer(line, 0).next().text)};
}

}  // namespace surmise::formats
