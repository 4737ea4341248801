// Parses text for tests.
#pragma once

#include <string>

#include "syntax/parse.hpp"
#include "syntax/print.hpp"

namespace surmise::syntax {

struct Parsing {
  Program parse(const std::string& text) { return parse_text(reading, "text", text); }
  Term term(const std::string& text) { return parse_term(reading, {sources.add("term", text)}); }

  /// The program as it prints, without its last newline, or else `line:column: fault`.
  std::string outcome(const std::string& text) {
    try {
      const std::string printed = to_string(symbols, parse(text));
      return printed.substr(0, printed.size() - 1);
    } catch (const base::InputError& error) {
      const base::Place place = sources.place(error.location());
      return std::to_string(place.line) + ':' + std::to_string(place.column) + ": " + error.what();
    }
  }

  Symbols symbols;
  base::Sources sources;
  base::Budget budget;
  Reading reading{symbols, sources, budget};
};

inline std::string repeated(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i) result += text;
  return result;
}

}  // namespace surmise::syntax
