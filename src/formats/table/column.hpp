// The values of one column, as terms. Faults are thrown as InputError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table/csv.hpp"
#include "syntax/symbols.hpp"

namespace surmise::formats::table {

enum class ColumnKind : std::uint8_t { unknown, names, numbers };

struct Column {
  static constexpr std::uint32_t missing = UINT32_MAX;

  ColumnKind kind = ColumnKind::names;
  std::vector<syntax::Symbol> values;  ///< each once, in term order
  std::vector<std::string> spellings;  ///< of numbers
  std::vector<std::uint32_t> cells;    ///< by row: an index into `values`, or `missing`
};

/// A name as a term: a constant or an integer if it is spelled as one, and else a string.
syntax::Symbol name_symbol(syntax::Symbols& symbols, std::string_view name);
/// The reverse.
std::string name_text(const syntax::Symbols& symbols, syntax::Symbol name);

class ColumnReader {
 public:
  /// The cells of the rows that are `skipped` count as missing. All must outlive the reader.
  ColumnReader(const Sheet& sheet, const std::vector<bool>& skipped, syntax::Symbols& symbols,
               const base::Runtime& runtime);

  /// A column of unknown kind is one of numbers if all its cells are numbers or missing.
  Column read(std::size_t index, ColumnKind kind) const;

 private:
  struct Texts;

  Texts texts_of(std::size_t index) const;
  std::vector<std::string> numbers_of(std::size_t index, const Texts& texts, ColumnKind kind) const;
  void warn_of_mark(std::size_t index, const Texts& texts, const std::vector<std::string>& numbers,
                    char mark) const;
  void warn_of_case(std::size_t index, const Texts& texts) const;

  const Sheet& sheet_;
  const std::vector<bool>& skipped_;
  syntax::Symbols& symbols_;
  const base::Runtime& runtime_;
  /// Some cell is a number only with this mark as its decimal point.
  bool shows_decimal_comma_ = false;
  bool shows_decimal_point_ = false;
};

}  // namespace surmise::formats::table
