// An operator-precedence parser. What is still open stands on a stack of its own, so nesting has no limit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "prolog/lexer.hpp"
#include "prolog/reader.hpp"

namespace surmise::prolog {

class Parser {
 public:
  Parser(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
         const base::Budget& budget);

  /// Gives nothing at the end of the text. Throws InputError, and then stands at the fault.
  std::optional<Sentence> read();
  /// After a fault, reads the sentence again with `Lexer::is_lenient`, and with `not` and `abs` as operators.
  /// If that fails too, the parser stands at the first fault again.
  std::optional<Sentence> read_leniently(std::size_t start);
  /// After a fault, goes on to the full stop.
  void skip_sentence();
  Lexer& lexer() { return lexer_; }

  std::optional<Name> first_name;
  DoubleQuotes double_quotes = DoubleQuotes::string;

 private:
  enum class Kind : std::uint8_t { sentence, operation, brackets, braces, arguments, list, tail };

  /// A term that waits for its next part.
  struct Open {
    Kind kind;
    Name name{};
    std::size_t first = 0;  ///< where its finished parts start in `parts_`
    int priority = 0;       ///< its own
    int most = 1200;        ///< the highest that its next part may have
    bool comma_separates = false;
    bool bar_separates = false;
  };

  void advance(bool operand_expected);
  bool at_sentence_end() const;
  [[noreturn]] void fail(std::string_view expected) const;
  [[noreturn]] void fail_by_priority(std::size_t offset) const;
  Name name_of(std::string_view text) { return functor(symbols_, text, 0).name; }
  Operator prefix_operator(Name name) const;
  /// Tells whether a prefix operator has an operand, or is a plain atom.
  bool at_operand();
  /// The name of the token, if it may be an operator here.
  std::optional<Name> operator_name();
  Sentence sentence();

  // Each of the following returns whether an operand comes next.

  bool start_operand();
  bool begin(Kind kind, Name name = {});
  bool begin_operation(Name name, Operator op, std::size_t first);
  bool leaf(Cell cell);
  bool operand(Cell cell, int priority);
  bool start_with_name(Name name);
  bool follow_operand();
  /// Gives the last operand to the innermost open term.
  bool close();

  Cell pop();
  /// Makes a compound of the parts from `first` on.
  Cell take(Name name, std::size_t first);
  Cell variable();
  Symbol text(DoubleQuotes meaning);

  Symbols& symbols_;
  const Operators& operators_;
  Lexer lexer_;
  base::Ticker ticker_;
  TermBuilder builder_;
  Name cons_;
  Name nil_;
  Token token_;
  std::vector<Open> open_;
  std::vector<Cell> parts_;
  int priority_ = 0;  ///< of the last operand
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::uint32_t> numbers_;
};

}  // namespace surmise::prolog
