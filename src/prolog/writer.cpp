#include "prolog/writer.hpp"

#include <string_view>
#include <utility>
#include <vector>

#include "prolog/characters.hpp"

namespace surmise::prolog {
namespace {

class Writer {
 public:
  Writer(TermView term, const Style& style) : symbols_(term.symbols()), style_(style), root_(term) {}

  std::string write() {
    later(style_.priority < 999 ? Role::operand : Role::argument, root_, style_.priority);
    while (!pending_.empty() && out_.size() <= style_.most_bytes) {
      const Piece piece = pending_.back();
      pending_.pop_back();
      write(piece);
      // A term that is cyclic on its left never gets to write anything.
      if (pending_.size() / 4 > style_.most_bytes) break;
    }
    if (!pending_.empty()) out_ += "...";
    return std::move(out_);
  }

 private:
  enum class Role : std::uint8_t { argument, operand, rest_of_list, infix, postfix, mark };

  struct Piece {
    Role role;
    TermView term;
    int priority;  ///< for a mark, its character
  };

  void later(Role role, TermView term, int priority = 0) { pending_.push_back({role, term, priority}); }
  void later(char mark) { later(Role::mark, root_, mark); }

  /// Keeps the token from running into the one before it.
  void token(std::string_view text) {
    std::size_t at = 0;
    const char32_t first = next_character(text, at);
    const bool is_open = first == '(' || first == '{';
    if ((is_alphanumeric(last_) && is_alphanumeric(first)) || (is_digit(last_) && first == '\'') ||
        (is_graphic(last_) && is_graphic(first)) || (last_ == '\'' && first == '\'') ||
        (after_prefix_ && (is_open || (last_ == '-' && is_digit(first)))) || wants_space_) {
      out_ += ' ';
      was_spaced_ = true;
    } else {
      was_spaced_ = false;
    }
    out_ += text;
    for (last_ = first; at < text.size();) last_ = next_character(text, at);
    after_prefix_ = wants_space_ = false;
  }

  std::string spelling(Name name) const {
    const std::string_view stored = symbols_.text(name);
    if (!stored.starts_with('\'')) return std::string(stored);
    std::string text = text_of(symbols_, name);
    bool all_graphic = !text.empty() && text != "." && !text.starts_with("/*");
    for (std::size_t at = 0; all_graphic && at < text.size();)
      all_graphic = is_graphic(next_character(text, at));
    return all_graphic || text == "!" || text == ";" || text == "{}" ? text : std::string(stored);
  }

  Operator find(Name name, Fixity fixity) const {
    if (name == Name{}) return fixity == Fixity::infix ? Operator{1000, 999, 1000} : Operator{};
    return style_.operators != nullptr ? style_.operators->find(name, fixity) : Operator{};
  }

  bool is_operator(TermView atom) const {
    return atom.is(",", 0) || atom.is(".", 0) ||
           (style_.operators && style_.operators->contains(atom.functor().name));
  }

  /// The prefix, infix or postfix operator that a term is written with, if any.
  std::pair<Operator, Fixity> notation(TermView term) const {
    if (term.type() != Type::compound || term.functor().arity > 2) return {};
    const auto [name, arity] = term.functor();
    const Fixity fixity = arity == 2                   ? Fixity::infix
                          : find(name, Fixity::prefix) ? Fixity::prefix
                                                       : Fixity::postfix;
    return {find(name, fixity), fixity};
  }

  void write(const Piece& piece) {
    const TermView term = piece.term;
    switch (piece.role) {
      case Role::mark:
        return token(std::string(1, static_cast<char>(piece.priority)));
      case Role::postfix:
        return token(spelling(term.functor().name));
      case Role::infix:
        return write_infix(term);
      case Role::rest_of_list:
        if (term.is_nil()) return;
        token(term.is_cons() ? "," : "|");
        return term.is_cons() ? elements(term) : later(Role::argument, term, 999);
      default:
        break;
    }
    switch (term.type()) {
      case Type::variable:
        if (term.variable() < style_.variable_names.size())
          return token(style_.variable_names[term.variable()]);
        return token("_" + std::to_string(term.variable()));
      case Type::string:
        return token(quoted(symbols_.string_of(term.symbol()), '"'));
      case Type::atom:
        if (piece.role == Role::operand && is_operator(term)) {
          bracket('(', ')');
        }
        return token(spelling(term.functor().name));
      case Type::compound:
        return write_compound(term, piece.priority);
      default:
        return token(to_string(term.number()));
    }
  }

  void write_infix(TermView term) {
    if (term.is(",", 2)) return token(",");
    const std::string name = term.is("|", 2) ? "|" : spelling(term.functor().name);

    token(name);
    wants_space_ = was_spaced_;
  }

  void bracket(char open, char close) {
    token(std::string(1, open));
    later(close);
  }

  void elements(TermView list) {
    later(Role::rest_of_list, list.argument(1));
    later(Role::argument, list.argument(0), 999);
  }

  void write_compound(TermView term, int most) {
    const auto [name, arity] = term.functor();
    if (term.is_cons()) {
      bracket('[', ']');
      return elements(term);
    }
    if (term.is("{}", 1)) {
      bracket('{', '}');
      return later(Role::argument, term.argument(0), 1200);
    }
    const auto [op, fixity] = notation(term);
    if (!op) return write_canonically(term);
    if (op.priority > most) bracket('(', ')');
    // Operators of one priority may be read either way round, so such an operand gets brackets.
    if (fixity != Fixity::postfix) {
      const auto [inner, inner_fixity] = notation(term.argument(arity - 1));
      const bool is_ambiguous = inner_fixity != Fixity::prefix && inner.left >= op.priority;
      later(Role::operand, term.argument(arity - 1), is_ambiguous ? op.priority - 1 : op.right);
    }
    if (fixity == Fixity::prefix) {
      token(spelling(name));
      after_prefix_ = true;
    } else {
      later(arity == 2 ? Role::infix : Role::postfix, term);

      const auto [inner, inner_fixity] = notation(term.argument(0));
      const bool is_ambiguous = inner_fixity != Fixity::postfix && inner.right >= op.priority;
      later(Role::operand, term.argument(0), is_ambiguous ? op.priority - 1 : op.left);
    }
  }

  void write_canonically(TermView term) {
    token(spelling(term.functor().name));
    bracket('(', ')');
    for (std::uint32_t i = term.functor().arity; i-- > 0;) {
      later(Role::argument, term.argument(i), 999);
      if (i > 0) later(',');
    }
  }

  const Symbols& symbols_;
  const Style& style_;
  TermView root_;
  std::vector<Piece> pending_;
  std::string out_;
  char32_t last_ = ' ';
  bool after_prefix_ = false;
  bool wants_space_ = false;
  bool was_spaced_ = false;  ///< whether a space came before the last token
};

}  // namespace

std::string to_string(TermView term, const Style& style) {
  return Writer(term, style).write();
}

}  // namespace surmise::prolog
