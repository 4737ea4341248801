// CSV as people save it, to columns of text. Faults are thrown as InputError.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/runtime.hpp"

namespace surmise::formats::table {

/// Its views refer to the source and to `unescaped`, so it is moved and never copied.
struct Sheet {
  std::string file;
  base::SourceId source = base::SourceId::none;
  std::string_view text;
  char separator = ',';
  std::vector<std::string> names;
  std::vector<base::Location> name_places;
  std::vector<std::vector<std::string_view>> columns;  ///< without quotes and surrounding spaces
  std::vector<std::uint32_t> row_offsets;
  std::deque<std::string> unescaped;

  std::size_t rows() const { return row_offsets.size(); }
  std::optional<std::size_t> find(std::string_view name) const;
  base::Location place(std::size_t column, std::size_t row) const;
  /// `'a', 'b' and 'c'`
  std::string listed_names() const;
};

/// An empty cell, `?` or `NA`.
bool is_missing(std::string_view cell);

/// `expected` are names that the header may have, which help to tell it from a title. A row of empty cells is
/// kept if a later row has some text and the header lacks `target`, as it may then be a row to classify.
Sheet read_sheet(const base::Sources& sources, base::SourceId source, std::span<const std::string> expected,
                 std::string_view target, const base::Runtime& runtime);

}  // namespace surmise::formats::table
