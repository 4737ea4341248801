// Decimal numbers as text. They are only ever compared, so they stay exact at any length.
#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace surmise::syntax {

/// The one spelling of `-?digits(.digits)?`: no leading or trailing zeros, and no sign on zero.
std::string canonical_decimal(std::string_view text);

/// Both must be canonical.
std::strong_ordering compare_decimals(std::string_view left, std::string_view right);

}  // namespace surmise::syntax
