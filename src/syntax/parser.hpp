// The recursive-descent parser, open at the level of tokens so that the reader of a task format can
// parse its own directives between statements. Every fault is thrown as InputError.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/chains.hpp"
#include "syntax/lexer.hpp"
#include "syntax/parse.hpp"

namespace surmise::syntax {

class Parser {
 public:
  /// `reading` must outlive the parser.
  Parser(const Reading& reading, Excerpt excerpt);

  Symbols& symbols() const { return reading_.symbols; }

  // Tokens.
  const Token& peek() const { return token_; }
  Token peek_second() const { return Lexer(lexer_).next(); }
  bool at(TokenKind kind) const { return token_.kind == kind; }
  /// Compares the spelling, as in `at("#modeh")`.
  bool at(std::string_view text) const { return token_.text == text; }
  Token next();
  bool accept(TokenKind kind);
  bool accept(std::string_view text);
  /// `what` ends the sentence "expected ...".
  Token expect(TokenKind kind, std::string_view what);
  void expect_full_stop();
  /// Of the next token.
  base::Location location() const { return {source_, token_.offset}; }
  bool at_line_start() const;
  /// Goes on from an offset in the source, forwards or back.
  void seek(std::uint32_t offset);
  /// The source from `offset` to the end of the last token taken.
  std::string_view text_since(std::uint32_t offset) const;

  /// Throws at the next token.
  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

  /// One level of nesting, for as long as it lives.
  class Nested {
   public:
    explicit Nested(Parser& parser);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { --parser_.depth_; }

   private:
    Parser& parser_;
  };

  // Terms, in ASP's spelling.
  bool at_term() const;
  Term term();
  /// A number with an optional minus sign.
  std::int32_t integer();
  /// A term with one value: arithmetic is evaluated; variables, intervals and pools are faults.
  Symbol ground_term();
  /// The fast way through a term of names, numbers and strings alone. Takes nothing if the next term
  /// is not one. The caller checks what follows, since an operator may.
  std::optional<Symbol> accept_plain_term();
  Term atom();
  /// What `term` means where an atom stands.
  Term to_atom(Term term) const;
  std::optional<Relation> accept_relation();

  // Statements.
  Literal literal();
  /// Adds one statement to `program`.
  void statement(Program& program);
  /// Adds all that remain.
  void statements(Program& program);
  /// Takes an `#include`, and calls `read` with a parser of its file unless that is loaded already.
  void include(const std::function<void(Parser&)>& read);

 private:
  [[noreturn]] void fail_nesting() const;
  void grow(int height);
  std::int32_t magnitude(bool negative);
  std::string_view decimal_ahead() const;
  Symbol number_symbol(bool negative);
  Symbol string_symbol();
  bool push_plain_term();
  Term binary(int least_precedence);
  Term unary();
  Term primary();
  Term absolute();
  Term parenthesised(Name name, base::Location location);
  Term tuple(Name name, base::Location location);

  bool accept_fact(Program& program);
  Sign sign();
  bool at_aggregate() const;
  Literal finish_literal(Sign sign, base::Location location, Term left, std::optional<Relation> relation);
  Chain chain(Literal first);
  Literal unchained_literal();
  Alternatives<Literal> condition();
  std::vector<Term> terms();
  SetAggregate set_aggregate();
  Aggregate function_aggregate(bool in_head);
  BodyItem aggregate(Sign sign, base::Location location, std::vector<Guard> guards, bool in_head);
  BodyItem item(bool in_head);
  void body_literal(Literal first, Alternatives<BodyItem>& bodies);
  void body(Alternatives<BodyItem>& bodies);
  Head head(Alternatives<BodyItem>& bodies);
  void add_rules(Program& program, Rule rule, Alternatives<BodyItem> bodies) const;
  Penalty penalty();
  void rule(Program& program);
  void weak_constraint(Program& program);

  bool accept_directive(Program& program);
  std::optional<Signature> accept_signature();
  void constant(Program& program);
  Alternatives<BodyItem> directive_body();
  std::string_view annotation(std::initializer_list<std::string_view> words);
  void show(Program& program);
  void external(Program& program);
  void project(Program& program);
  void heuristic(Program& program);
  void optimize(Program& program);

  const Reading& reading_;
  base::SourceId source_;
  std::string_view text_;
  Lexer lexer_;
  Token token_;
  std::uint32_t taken_end_ = 0;
  base::Ticker ticker_;
  int depth_ = 0;
  int height_ = 0;  ///< of the term parsed last; a chain of operators is high without being deep
  std::vector<Symbol> plain_stack_;
};

}  // namespace surmise::syntax
