// Numbers as spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace surmise::formats::table {

struct NumberStyle {
  char point = '.';
  std::string_view grouping{};  ///< what may stand between thousands
};

/// The number as `-?digits(.digits)?`, with the digits after the point that the cell has.
std::optional<std::string> plain_number(std::string_view cell, NumberStyle style);

/// Whether the cell is such as 1,234 or 1.234, where the mark may be a point or stand between thousands.
bool has_doubtful_mark(std::string_view cell, char mark);

}  // namespace surmise::formats::table
