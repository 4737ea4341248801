// Each distinct text of a column is read once. All its numbers must be written in one style.
#include "formats/table/column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include "base/spelling.hpp"
#include "formats/table/numbers.hpp"

namespace surmise::formats::table {
namespace {

bool shows_point(const Sheet& sheet, char mark) {
  const auto shows = [&](std::string_view cell) {
    return cell.find(mark) != std::string_view::npos && !has_doubtful_mark(cell, mark) &&
           plain_number(cell, {mark});
  };
  return std::ranges::any_of(sheet.columns,
                             [&](const auto& cells) { return std::ranges::any_of(cells, shows); });
}

/// Whether a cell is a number but for a unit or its marks, such as $5, 12% or 3 kg.
bool looks_like_number(std::string_view cell) {
  for (const std::string_view currency : {"$", "\xE2\x82\xAC", "\xC2\xA3"}) {
    if (cell.starts_with(currency)) cell.remove_prefix(currency.size());
  }
  const std::string_view unit = cell.substr(std::min(cell.find_first_not_of("+-.,0123456789 "), cell.size()));
  cell.remove_suffix(unit.size());
  return cell.find_first_of("0123456789") != std::string_view::npos &&
         cell.find('-', 1) == std::string_view::npos && unit.size() <= 3 &&
         unit.find_first_of("0123456789") == std::string_view::npos;
}

/// The standard library rounds correctly, so unequal doubles are in the order of their numbers.
double nearest_double(const std::string& number) {
  double value = 0;
  if (std::from_chars(number.data(), number.data() + number.size(), value).ec == std::errc()) return value;
  const bool is_tiny = number.starts_with("0.") || number.starts_with("-0.");
  return is_tiny ? 0 : (number.starts_with('-') ? -HUGE_VAL : HUGE_VAL);
}

}  // namespace

syntax::Symbol name_symbol(syntax::Symbols& symbols, std::string_view name) {
  std::int32_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  if (std::to_string(number) == name) return symbols.number(number);
  const auto is_word_part = [](char letter) {
    const char lower = base::lower_case(letter);
    return (lower >= 'a' && lower <= 'z') || (letter >= '0' && letter <= '9') || letter == '_';
  };
  const bool is_constant = !name.empty() && name[0] >= 'a' && name[0] <= 'z' && name != "not" &&
                           std::ranges::all_of(name, is_word_part);
  return is_constant ? symbols.function(symbols.name(name)) : symbols.string(name);
}

std::string name_text(const syntax::Symbols& symbols, syntax::Symbol name) {
  return symbols.kind(name) == syntax::SymbolKind::string ? std::string(symbols.string_of(name))
                                                          : symbols.to_string(name);
}

struct ColumnReader::Texts {
  std::vector<std::string_view> distinct;
  std::vector<std::size_t> first_rows;  ///< of each
  std::vector<std::uint32_t> cells;
};

ColumnReader::ColumnReader(const Sheet& sheet, const std::vector<bool>& skipped, syntax::Symbols& symbols,
                           const base::Runtime& runtime)
    : sheet_(sheet),
      skipped_(skipped),
      symbols_(symbols),
      runtime_(runtime),
      shows_decimal_comma_(sheet.separator != ',' && shows_point(sheet, ',')),
      shows_decimal_point_(shows_point(sheet, '.')) {}

ColumnReader::Texts ColumnReader::texts_of(std::size_t index) const {
  Texts texts;
  std::unordered_map<std::string_view, std::uint32_t> known;
  base::Ticker ticker(runtime_.budget);
  for (std::size_t row = 0; row < sheet_.rows(); ++row) {
    ticker.tick();
    const std::string_view cell = sheet_.columns[index][row];
    if (skipped_[row] || is_missing(cell)) {
      texts.cells.push_back(Column::missing);
      continue;
    }
    const auto [entry, is_new] = known.try_emplace(cell, known.size());
    texts.cells.push_back(entry->second);
    if (!is_new) continue;
    texts.distinct.push_back(cell);
    texts.first_rows.push_back(row);
  }
  return texts;
}

void ColumnReader::warn_of_mark(std::size_t index, const Texts& texts,
                                const std::vector<std::string>& numbers, char mark) const {
  const auto is_doubtful = [&](std::string_view text) { return has_doubtful_mark(text, mark); };
  const auto is_clear = [&](std::string_view text) {
    return text.find(mark) != std::string_view::npos && !is_doubtful(text);
  };
  const auto doubtful = std::ranges::find_if(texts.distinct, is_doubtful);
  if (doubtful == texts.distinct.end() || std::ranges::any_of(texts.distinct, is_clear)) return;
  const auto at = static_cast<std::size_t>(doubtful - texts.distinct.begin());
  const bool is_decimal = numbers[at].find('.') != std::string::npos;
  const bool is_confirmed = mark == ',' && is_decimal ? shows_decimal_comma_ : shows_decimal_point_;
  if (is_confirmed) return;
  runtime_.warnings.add(
      sheet_.place(index, texts.first_rows[at]),
      fmt::format("in the column '{}', the '{}' of {} is read as {}; if that is wrong, save the numbers "
                  "with a decimal point and nothing between thousands",
                  sheet_.names[index], mark, *doubtful,
                  is_decimal ? "a decimal mark" : "a mark between thousands"));
}

/// Returns none unless one style reads all the texts.
std::vector<std::string> ColumnReader::numbers_of(std::size_t index, const Texts& texts,
                                                  ColumnKind kind) const {
  std::vector<NumberStyle> styles;
  if (shows_decimal_comma_ && !shows_decimal_point_) styles.push_back({',', "."});
  if (sheet_.separator != ',') styles.push_back({','});
  styles.insert(styles.end(), {{'.', ","}, {'.', "'"}, {'.', " "}, {'.', "\xC2\xA0"}});
  if (sheet_.separator != ',')
    styles.insert(styles.end(), {{','}, {',', "."}, {',', " "}, {',', "\xC2\xA0"}});
  const std::string& name = sheet_.names[index];
  base::Ticker ticker(runtime_.budget);
  std::size_t furthest = 0;
  for (const NumberStyle& style : styles) {
    std::vector<std::string> numbers;
    for (const std::string_view text : texts.distinct) {
      ticker.tick();
      std::optional<std::string> number = plain_number(text, style);
      if (!number) break;
      numbers.push_back(std::move(*number));
    }
    furthest = std::max(furthest, numbers.size());
    if (numbers.size() < texts.distinct.size()) continue;
    warn_of_mark(index, texts, numbers, ',');
    if (sheet_.separator == ';' || shows_decimal_comma_) warn_of_mark(index, texts, numbers, '.');
    return numbers;
  }
  const base::Location place = sheet_.place(index, texts.first_rows[furthest]);
  const std::string_view cell = texts.distinct[furthest];
  if (kind == ColumnKind::numbers) {
    throw base::InputError(
        place, fmt::format("the rules need numbers in the column '{}', and '{}' is not one; a missing "
                           "cell is empty, ? or NA",
                           name, cell));
  }
  constexpr std::size_t least_numbers = 5;
  const auto likely = static_cast<std::size_t>(std::ranges::count_if(texts.distinct, looks_like_number));
  if (likely >= least_numbers && 3 * likely > 2 * texts.distinct.size()) {
    runtime_.warnings.add(
        place, fmt::format("the column '{}' is read as names, which have no order, because '{}' is no "
                           "plain number; a missing cell is empty, ? or NA",
                           name, cell));
  }
  return {};
}

void ColumnReader::warn_of_case(std::size_t index, const Texts& texts) const {
  std::unordered_map<std::string, std::string_view> by_lower_case;
  for (std::size_t i = 0; i < texts.distinct.size(); ++i) {
    std::string lower(texts.distinct[i]);
    std::ranges::transform(lower, lower.begin(), base::lower_case);
    const auto [entry, is_new] = by_lower_case.try_emplace(std::move(lower), texts.distinct[i]);
    if (is_new || entry->first.size() == 1) continue;
    return runtime_.warnings.add(sheet_.place(index, texts.first_rows[i]),
                                 fmt::format("'{}' and '{}' count as different values of the column '{}'",
                                             texts.distinct[i], entry->second, sheet_.names[index]));
  }
}

Column ColumnReader::read(std::size_t index, ColumnKind kind) const {
  Texts texts = texts_of(index);
  std::vector<std::string> numbers;
  if (kind != ColumnKind::names) numbers = numbers_of(index, texts, kind);
  Column column{.kind =
                    numbers.empty() && kind != ColumnKind::numbers ? ColumnKind::names : ColumnKind::numbers};
  if (numbers.empty()) warn_of_case(index, texts);
  struct Entry {
    double size;
    syntax::Symbol value;
    std::uint32_t text;
  };
  base::Ticker ticker(runtime_.budget);
  std::vector<Entry> entries;
  for (std::uint32_t i = 0; i < texts.distinct.size(); ++i) {
    ticker.tick();
    entries.push_back(numbers.empty() ? Entry{0, name_symbol(symbols_, texts.distinct[i]), i}
                                      : Entry{nearest_double(numbers[i]), symbols_.decimal(numbers[i]), i});
  }
  std::ranges::stable_sort(entries, [&](const Entry& left, const Entry& right) {
    ticker.tick();
    return left.size != right.size ? left.size < right.size : symbols_.compare(left.value, right.value) < 0;
  });
  std::vector<std::uint32_t> places(entries.size());
  for (const Entry& entry : entries) {
    if (column.values.empty() || column.values.back() != entry.value) {
      column.values.push_back(entry.value);
      if (!numbers.empty()) column.spellings.push_back(std::move(numbers[entry.text]));
    }
    places[entry.text] = static_cast<std::uint32_t>(column.values.size() - 1);
  }
  column.cells = std::move(texts.cells);
  for (std::uint32_t& cell : column.cells) cell = cell == Column::missing ? cell : places[cell];
  return column;
}

}  // namespace surmise::formats::table
