// No word here has an operand next to it, so the fact reads the same whichever words are operators.
#include "prolog/plain_facts.hpp"

#include <cstdint>
#include <span>

#include "prolog/characters.hpp"

namespace surmise::prolog {
namespace {

constexpr bool starts_word(char byte) {
  return byte >= 'a' && byte <= 'z';
}

constexpr std::array<bool, 256> continues_word = [] {
  std::array<bool, 256> table{};
  for (char byte = '0'; byte <= 'z'; ++byte) {
    table[static_cast<unsigned char>(byte)] =
        starts_word(byte) || byte <= '9' || (byte >= 'A' && byte <= 'Z') || byte == '_';
  }
  return table;
}();

}  // namespace

PlainFacts::Word& PlainFacts::read_word() {
  std::size_t end = at_;
  std::size_t hash = 0;
  for (; end < text_.size() && continues_word[static_cast<unsigned char>(text_[end])]; ++end)
    hash = hash * 31 + static_cast<unsigned char>(text_[end]);
  const std::string_view text = text_.substr(at_, end - at_);
  at_ = end;
  Word& word = recent_words_[hash % recent_words_.size()];
  if (word.text != text) word = {text, symbols_.name(text)};
  return word;
}

bool PlainFacts::read_integer() {
  constexpr std::size_t most_digits = 9;  // which always fit in 32 bits
  const bool is_negative = peek() == '-';
  if (is_negative) ++at_;
  const std::size_t start = at_;
  std::int32_t value = 0;
  for (; is_digit(peek()) && at_ < start + most_digits; ++at_) value = value * 10 + (peek() - '0');
  arguments_.push_back(symbols_.number(is_negative ? -value : value));
  return at_ != start;
}

/// Opens the compounds that start here, and reads the first argument of the innermost.
bool PlainFacts::read_argument() {
  while (starts_word(peek())) {
    Word& word = read_word();
    if (peek() != '(') {
      if (word.atom == Symbol::none) word.atom = symbols_.function(word.name);
      arguments_.push_back(word.atom);
      return true;
    }
    ++at_;
    open_.push_back({word.name, arguments_.size()});
  }
  return read_integer();
}

std::optional<Symbol> PlainFacts::read(std::size_t& at) {
  constexpr std::size_t longest = 4096;  // A longer fact needs a reader that heeds the budget on its way.
  text_ = whole_.substr(at, longest);
  at_ = 0;
  open_.clear();
  arguments_.clear();
  if (!starts_word(peek())) return std::nullopt;
  while (true) {
    if (!read_argument()) return std::nullopt;
    for (; !open_.empty() && peek() == ')'; ++at_, open_.pop_back()) {
      const auto [name, first] = open_.back();
      arguments_[first] = symbols_.function(name, std::span(arguments_).subspan(first));
      arguments_.resize(first + 1);
    }
    if (open_.empty() || peek() != ',') break;
    for (++at_; peek() == ' ';) ++at_;
  }
  if (!open_.empty() || peek() != '.') return std::nullopt;
  ++at_;
  if (peek() != '\n' && peek() != '\r' && peek() != ' ') return std::nullopt;
  at += at_;
  return arguments_.front();
}

}  // namespace surmise::prolog
