// The machine word of which terms are made.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "prolog/values.hpp"

namespace surmise::prolog {

/// An index is into the array that holds the term: a machine's heap, or the cells of a `Term`.
enum class Tag : std::uint8_t {
  reference,  ///< the index of a variable on a heap, which refers to itself while it is unbound
  structure,  ///< the index of a functor, which its arguments follow
  symbol,     ///< a ground term of any size
  integer,    ///< the index of the 64 bits of an integer that is not small
  real,       ///< the index of the 64 bits of a float
  variable,   ///< the number of a variable of a `Term`
  functor,    ///< a name and an arity
  number,     ///< stands before the 64 bits of a number, which have no tag
};

class Cell {
 public:
  Cell() = default;
  constexpr Cell(Tag tag, std::uint64_t value) : bits_(value << tag_bits | static_cast<std::uint64_t>(tag)) {}
  constexpr explicit Cell(Symbol symbol) : Cell(Tag::symbol, static_cast<std::uint32_t>(symbol)) {}
  constexpr explicit Cell(Signature functor)
      : bits_(std::uint64_t{static_cast<std::uint32_t>(functor.name)} << 32 | functor.arity << tag_bits |
              static_cast<std::uint64_t>(Tag::functor)) {}
  /// For the bits of a number, which have no tag.
  static Cell raw(std::uint64_t bits) { return std::bit_cast<Cell>(bits); }

  Tag tag() const { return static_cast<Tag>(bits_ & ((1U << tag_bits) - 1)); }
  bool is(Tag wanted) const { return tag() == wanted; }
  std::size_t index() const { return bits_ >> tag_bits; }
  Symbol symbol() const { return static_cast<Symbol>(bits_ >> tag_bits); }
  std::uint32_t arity() const { return static_cast<std::uint32_t>(bits_) >> tag_bits; }
  Signature functor() const { return {static_cast<Name>(bits_ >> 32), arity()}; }
  std::uint64_t bits() const { return bits_; }

  friend bool operator==(Cell, Cell) = default;

 private:
  static constexpr int tag_bits = 3;
  std::uint64_t bits_;
};

struct SignatureHash {
  std::size_t operator()(Signature signature) const {
    // The name is in the upper half, which a size_t of 32 bits would lose.
    const std::uint64_t bits = Cell(signature).bits();
    return static_cast<std::size_t>(bits ^ bits >> 32);
  }
};

}  // namespace surmise::prolog
