// Each separator is tried on the first records, and the one that gives a header and rows of its width wins.
#include "formats/table/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <tuple>

namespace surmise::formats::table {
namespace {

constexpr std::size_t sampled_records = 200;
constexpr std::size_t most_columns = 5000;

struct Record {
  std::uint32_t offset = 0;
  std::vector<std::string_view> cells;

  std::size_t filled() const { return cells.size() - std::ranges::count(cells, std::string_view()); }
};

std::string_view trimmed(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t\n"), text.size());
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

class RecordReader {
 public:
  RecordReader(Sheet& sheet, char separator, std::size_t start)
      : sheet_(sheet), text_(sheet.text), separator_(separator), at_(start) {}

  /// Returns false at the end.
  bool next(Record& record, bool skips_empty_lines = true) {
    for (skip_spaces(); skips_empty_lines && at_ < text_.size() && text_[at_] == '\n'; skip_spaces()) ++at_;
    if (at_ >= text_.size()) return false;
    record.offset = static_cast<std::uint32_t>(at_);
    record.cells.clear();
    do {
      skip_spaces();
      record.cells.push_back(trimmed(at_ < text_.size() && text_[at_] == '"' ? quoted() : plain()));
    } while (at_ < text_.size() && text_[at_++] == separator_);
    return true;
  }

 private:
  [[noreturn]] void refuse(std::size_t offset, const char* message) const {
    throw base::InputError({sheet_.source, static_cast<std::uint32_t>(offset)}, message);
  }

  bool at_cell_end() const { return at_ == text_.size() || text_[at_] == separator_ || text_[at_] == '\n'; }

  void skip_spaces() {
    while (!at_cell_end() && (text_[at_] == ' ' || text_[at_] == '\t')) ++at_;
  }

  std::string_view plain() {
    const std::size_t start = at_;
    while (!at_cell_end()) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view quoted() {
    const std::size_t start = at_;
    std::size_t end = text_.find('"', start + 1);
    while (end != std::string_view::npos && text_.substr(end).starts_with("\"\""))
      end = text_.find('"', end + 2);
    if (end == std::string_view::npos) refuse(start, "this quote is never closed");
    at_ = end + 1;
    skip_spaces();
    if (!at_cell_end())
      refuse(start, "text follows the closing quote of this cell; a quote inside a cell is written twice");
    const std::string_view inside = text_.substr(start + 1, end - start - 1);
    if (inside.find('"') == std::string_view::npos) return inside;
    std::string& cell = sheet_.unescaped.emplace_back();
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) cell += inside[i];
    return cell;
  }

  Sheet& sheet_;
  std::string_view text_;
  char separator_;
  std::size_t at_;
};

/// How the file reads with one separator.
struct Layout {
  char separator = ',';
  std::uint32_t first = 0;  ///< the offsets of the first record with any text, and of the header
  std::uint32_t header = 0;
  bool has_expected_name = false;
  std::size_t width = 0;
  double even_rows = 0;  ///< the share of the rows that are as wide as the header

  auto merit() const { return std::tuple(has_expected_name, width > 1, even_rows, width); }
};

std::vector<Record> first_records(Sheet& sheet, char separator, std::size_t start) {
  std::vector<Record> records;
  try {
    RecordReader reader(sheet, separator, start);
    for (Record record; records.size() < sampled_records && reader.next(record);) {
      if (record.filled() > 0) records.push_back(record);
    }
  } catch (const base::InputError&) {
    // If this separator wins all the same, the fault is met again.
  }
  return records;
}

/// A title has a cell or two, even where a spreadsheet has padded it to the width of the table.
Layout try_separator(Sheet& sheet, char separator, std::size_t start, std::span<const std::string> expected) {
  const std::vector<Record> records = first_records(sheet, separator, start);
  if (records.empty())
    return {separator, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(start)};
  const std::size_t fullest = std::ranges::max(records, {}, &Record::filled).filled();
  const auto is_full = [&](const Record& record) { return 2 * record.filled() > fullest; };
  const auto is_expected = [&](const Record& record) {
    return std::ranges::find_first_of(record.cells, expected) != record.cells.end();
  };
  // Nothing below a record that has all its cells, and is as wide as the next, can be the header.
  auto end = std::ranges::adjacent_find(records, [&](const Record& one, const Record& next) {
    return one.filled() == fullest && one.cells.size() == next.cells.size();
  });
  if (end != records.end()) ++end;
  auto header =
      std::find_if(records.begin(), end, [&](const Record& one) { return is_full(one) && is_expected(one); });
  if (header == end) header = std::find_if(records.begin(), end, is_expected);
  if (header == end) header = std::ranges::find_if(records, is_full);
  const auto even = std::count_if(header, records.end(), [&](const Record& record) {
    return record.cells.size() == header->cells.size();
  });
  return {separator,
          records.front().offset,
          header->offset,
          is_expected(*header),
          header->cells.size(),
          static_cast<double>(even) / static_cast<double>(records.end() - header)};
}

std::string separator_name(char separator) {
  return separator == '\t' ? "tabs" : fmt::format("'{}'", separator);
}

Layout find_layout(Sheet& sheet, std::span<const std::string> expected) {
  // Excel's own way to say it.
  constexpr std::string_view declaration = "sep=";
  const std::string_view line = sheet.text.substr(0, sheet.text.find('\n'));
  if (line.size() == declaration.size() + 1 && line.starts_with(declaration) && line.back() != '"')
    return try_separator(sheet, line.back(), line.size(), expected);
  std::vector<Layout> layouts;
  for (const char separator : {',', ';', '\t', '|'})
    layouts.push_back(try_separator(sheet, separator, 0, expected));
  std::ranges::stable_sort(layouts, std::greater(), [](const Layout& layout) { return layout.merit(); });
  if (layouts[0].width > 1 && layouts[0].merit() == layouts[1].merit()) {
    throw base::InputError(
        {sheet.source, layouts[0].header},
        fmt::format("the cells may be separated by {} or by {}; say which in a first line such as sep=;",
                    separator_name(layouts[0].separator), separator_name(layouts[1].separator)));
  }
  return layouts[0];
}

base::Location place_of(const Sheet& sheet, std::string_view cell, std::uint32_t record) {
  const bool is_in_source = !std::less()(cell.data(), sheet.text.data()) &&
                            std::less()(cell.data(), sheet.text.data() + sheet.text.size());
  return {sheet.source, is_in_source ? static_cast<std::uint32_t>(cell.data() - sheet.text.data()) : record};
}

void take_header(const Record& header, Sheet& sheet) {
  if (header.cells.size() > most_columns)
    throw base::InputError({sheet.source, header.offset},
                           fmt::format("a table may have at most {} columns", most_columns));
  std::set<std::string_view> seen;
  for (const std::string_view name : header.cells) {
    sheet.names.emplace_back(name);
    sheet.name_places.push_back(place_of(sheet, name, header.offset));
    if (!name.empty() && !seen.insert(name).second)
      throw base::InputError(sheet.name_places.back(),
                             fmt::format("two columns are named '{}'; rename one", name));
  }
  sheet.columns.resize(header.cells.size());
}

/// Empty cells at the end of a row, or under no name, may be there or not.
void add_row(Record& record, Sheet& sheet) {
  std::vector<std::string_view>& cells = record.cells;
  const std::size_t width = sheet.names.size();
  while (cells.size() > width && cells.back().empty()) cells.pop_back();
  while (cells.size() < width && (sheet.names[cells.size()].empty() || record.filled() == 0))
    cells.emplace_back();
  if (cells.size() != width) {
    const std::string advice = cells.size() > width ? fmt::format("put quotes round a cell that holds {}",
                                                                  separator_name(sheet.separator))
                                                    : "give it all its cells, or delete it if it is a note";
    throw base::InputError({sheet.source, record.offset},
                           fmt::format("this row has {} cell{}, and the header has {}; {}", cells.size(),
                                       cells.size() == 1 ? "" : "s", width, advice));
  }
  for (std::size_t i = 0; i < width; ++i) sheet.columns[i].push_back(cells[i]);
  sheet.row_offsets.push_back(record.offset);
}

/// A column without a name is dropped if it is empty, and else is called by its number.
void settle_unnamed_columns(Sheet& sheet) {
  for (std::size_t i = sheet.names.size(); i-- > 0;) {
    if (!sheet.names[i].empty()) continue;
    const auto at = static_cast<std::ptrdiff_t>(i);
    if (std::ranges::all_of(sheet.columns[i], &std::string_view::empty)) {
      sheet.names.erase(sheet.names.begin() + at);
      sheet.name_places.erase(sheet.name_places.begin() + at);
      sheet.columns.erase(sheet.columns.begin() + at);
    } else {
      std::string name = fmt::format("column {}", i + 1);
      while (sheet.find(name)) name += '_';
      sheet.names[i] = std::move(name);
    }
  }
}

}  // namespace

std::optional<std::size_t> Sheet::find(std::string_view name) const {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

base::Location Sheet::place(std::size_t column, std::size_t row) const {
  return place_of(*this, columns[column][row], row_offsets[row]);
}

std::string Sheet::listed_names() const {
  constexpr std::size_t most_listed = 100;
  std::string list;
  for (std::size_t i = 0; i < names.size() && i < most_listed; ++i)
    list += fmt::format("{}'{}'", i == 0 ? "" : i + 1 == names.size() ? " and " : ", ", names[i]);
  return names.size() > most_listed ? fmt::format("{} and {} more", list, names.size() - most_listed) : list;
}

bool is_missing(std::string_view cell) {
  return cell.empty() || cell == "?" || cell == "NA";
}

Sheet read_sheet(const base::Sources& sources, base::SourceId source, std::span<const std::string> expected,
                 std::string_view target, const base::Runtime& runtime) {
  Sheet sheet{.file = sources.place({source, 0}).file, .source = source, .text = sources.text(source)};
  const Layout layout = find_layout(sheet, expected);
  sheet.separator = layout.separator;
  RecordReader reader(sheet, layout.separator, layout.header);
  Record header;
  if (!reader.next(header) || header.filled() == 0)
    throw base::InputError({source, 0},
                           "this table is empty; it needs a header with the names of its columns");
  if (layout.first != layout.header)
    runtime.warnings.add({source, layout.first}, "this stands above the header, and is skipped as a title");
  take_header(header, sheet);
  const bool keeps_blank_rows = !target.empty() && !sheet.find(target);
  std::size_t rows_with_text = 0;
  base::Ticker ticker(runtime.budget);
  // In a table of one column, an empty line is a row with an empty cell.
  for (Record record; reader.next(record, header.cells.size() > 1); ticker.tick(std::ssize(header.cells))) {
    const bool is_blank = record.filled() == 0;
    if (record.cells == header.cells && header.cells.size() > 1) {
      runtime.warnings.add({source, record.offset}, "this row repeats the header, and is skipped");
    } else if (!is_blank || keeps_blank_rows) {
      add_row(record, sheet);
      if (!is_blank) rows_with_text = sheet.rows();
    }
  }
  sheet.row_offsets.resize(rows_with_text);
  for (std::vector<std::string_view>& column : sheet.columns) column.resize(rows_with_text);
  settle_unnamed_columns(sheet);
  return sheet;
}

}  // namespace surmise::formats::table
