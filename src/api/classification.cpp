// The counts of a Classification, and its CSV.
#include <algorithm>

#include "formats/table/numbers.hpp"
#include "surmise/table.hpp"

namespace surmise {
namespace {

void append_cell(std::string& line, std::string_view cell) {
  using formats::table::plain_number;
  const bool is_formula = !cell.empty() && std::string_view("=+-@").find(cell[0]) != std::string_view::npos &&
                          !plain_number(cell, {'.', ","}) && !plain_number(cell, {',', "."});
  // A semicolon or a tab would start a new cell, and perhaps a formula, in a spreadsheet that expects them.
  if (!is_formula && cell.find_first_of(",;\t\"\n") == std::string_view::npos) {
    line.append(cell).push_back(',');
    return;
  }
  line += is_formula ? "\" " : "\"";
  for (const char letter : cell) line.append(letter == '"' ? 2 : 1, letter);
  line += "\",";
}

std::string unused_name(std::string name, const std::vector<std::string>& names) {
  while (std::ranges::count(names, name) != 0) name += '_';
  return name;
}

}  // namespace

std::vector<std::vector<std::size_t>> Classification::confusion() const {
  std::vector<std::vector<std::size_t>> counts(classes.size(), std::vector<std::size_t>(classes.size()));
  for (const ClassifiedRow& row : rows) {
    if (row.actual) ++counts[*row.actual][row.predicted];
  }
  return counts;
}

std::size_t Classification::labelled() const {
  return std::ranges::count_if(rows, [](const ClassifiedRow& row) { return row.actual.has_value(); });
}

std::size_t Classification::right() const {
  return std::ranges::count_if(rows, [](const ClassifiedRow& row) { return row.actual == row.predicted; });
}

std::string Classification::to_csv() const {
  std::vector<std::string> names = columns;
  std::ranges::replace(names, target, unused_name("actual " + target, names));
  names.push_back(target);
  names.push_back(unused_name("rule", names));
  std::string text;
  for (const std::string& name : names) append_cell(text, name);
  text.back() = '\n';
  for (const ClassifiedRow& row : rows) {
    for (const std::string& cell : row.cells) append_cell(text, cell);
    append_cell(text, classes[row.predicted]);
    const std::string_view without_rule = row.predicted == default_class ? "default" : "a fact";
    append_cell(text, row.rule ? std::string_view(rules[*row.rule]) : without_rule);
    text.back() = '\n';
  }
  return text;
}

}  // namespace surmise
