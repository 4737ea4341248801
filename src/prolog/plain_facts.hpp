// The quick way to read a fact such as `pos(f(a1, 20)).`, which is what most of a large file consists of. It
// takes words and small integers in ASCII, nested in compounds, and leaves all else to the general reader.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "prolog/values.hpp"

namespace surmise::prolog {

class PlainFacts {
 public:
  /// Both must outlive this.
  PlainFacts(Symbols& symbols, std::string_view text) : symbols_(symbols), whole_(text) {}

  /// If a plain fact starts at `at`, gives it and moves `at` past its full stop.
  std::optional<Symbol> read(std::size_t& at);

 private:
  /// A compound whose arguments are being read.
  struct Compound {
    Name name;
    std::size_t first;  ///< in `arguments_`
  };
  struct Word {
    std::string_view text;
    Name name{};
    Symbol atom = Symbol::none;  ///< made when the word first stands alone
  };

  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  Word& read_word();
  bool read_integer();
  bool read_argument();

  Symbols& symbols_;
  std::string_view whole_;
  std::string_view text_;  ///< the part that the present fact must lie in
  std::size_t at_ = 0;     ///< in `text_`
  std::vector<Compound> open_;
  std::vector<Symbol> arguments_;
  std::array<Word, 256> recent_words_{};  ///< by hash, since neighbouring facts share most of their words
};

}  // namespace surmise::prolog
