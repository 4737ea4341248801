#include "formats/table/classes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "formats/table/numbers.hpp"

namespace surmise::formats::table {
namespace {

/// Each row names all the classes before its own, so memory grows with their number.
constexpr std::size_t most_classes = 1000;
/// So many classes are never taken for an id or a measurement.
constexpr std::size_t few_classes = 20;

void check_classes(const Sheet& sheet, std::size_t target, std::size_t classes, std::size_t rows) {
  const base::Location place = sheet.name_places[target];
  const std::string& name = sheet.names[target];
  if (rows == 0) throw base::InputError(place, fmt::format("no row has a value in the column '{}'", name));
  const auto is_number = [](std::string_view cell) {
    return is_missing(cell) || plain_number(cell, {'.'}) || plain_number(cell, {','});
  };
  if (classes > few_classes && classes * classes > rows &&
      std::ranges::all_of(sheet.columns[target], is_number)) {
    throw base::InputError(place,
                           fmt::format("the target '{}' has {} different numbers, but rules predict classes; "
                                       "group the numbers into ranges first",
                                       name, classes));
  }
  if (classes > most_classes || (classes > few_classes && 2 * classes > rows)) {
    throw base::InputError(
        place, fmt::format("the target '{}' has {} different values in {} rows, which is too many "
                           "for classes",
                           name, classes, rows));
  }
}

}  // namespace

std::vector<syntax::Symbol> order_classes(const Sheet& sheet, std::size_t target, const Column& labels,
                                          const base::Runtime& runtime) {
  std::vector<std::size_t> counts(labels.values.size());
  for (const std::uint32_t label : labels.cells) {
    if (label != Column::missing) ++counts[label];
  }
  const std::size_t rows = std::reduce(counts.begin(), counts.end());
  check_classes(sheet, target, counts.size(), rows);
  if (rows < sheet.rows()) {
    const auto first =
        static_cast<std::size_t>(std::ranges::find(labels.cells, Column::missing) - labels.cells.begin());
    const std::size_t more = sheet.rows() - rows - 1;
    runtime.warnings.add({sheet.source, sheet.row_offsets[first]},
                         fmt::format("this row has no '{}', so it is left out{}", sheet.names[target],
                                     more == 0 ? "" : fmt::format(", with {} more like it", more)));
  }
  if (counts.size() == 1) runtime.warnings.add(sheet.name_places[target], "all rows have the same class");
  std::vector<std::size_t> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  // Of classes that are equally common, `no` and 0 make a likelier default than `yes` and 1.
  std::ranges::reverse(order);
  std::ranges::stable_sort(order, {}, [&](std::size_t label) { return counts[label]; });
  std::vector<syntax::Symbol> classes;
  classes.reserve(order.size());
  for (const std::size_t label : order) classes.push_back(labels.values[label]);
  return classes;
}

void add_examples(const Sheet& sheet, const Column& labels, const Legend& legend, const ReadJob& job) {
  syntax::Symbols& symbols = *job.task.symbols;
  const syntax::Name predicate = symbols.name(legend.target.predicate);
  base::Ticker ticker(job.runtime.budget);
  job.runtime.budget.expect(sheet.rows() * sizeof(task::Example));
  job.task.examples.reserve(sheet.rows());
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    if (labels.cells[row] == Column::missing) continue;
    const syntax::Symbol own = labels.values[labels.cells[row]];
    task::Example example{.id = symbols.number(static_cast<std::int32_t>(row + 1)),
                          .location = {sheet.source, sheet.row_offsets[row]}};
    const auto observe = [&](syntax::Symbol one) {
      example.observations.push_back({symbols.function(predicate, std::array{example.id, one}), one == own});
    };
    const auto last = legend.classes.end() - 1;
    std::for_each(legend.classes.begin(), std::find(legend.classes.begin(), last, own), observe);
    if (own != *last) observe(own);
    ticker.tick(std::ssize(example.observations) + 1);
    job.task.examples.push_back(std::move(example));
  }
}

}  // namespace surmise::formats::table
