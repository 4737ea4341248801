#include "formats/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "base/spelling.hpp"
#include "formats/table/classes.hpp"
#include "formats/table/links.hpp"
#include "formats/table/writer.hpp"

namespace surmise::formats::table {
namespace {

using syntax::Symbol;

[[noreturn]] void refuse_absent_column(const Sheet& sheet, std::string_view lead, const std::string& name) {
  const std::vector<std::string_view> names(sheet.names.begin(), sheet.names.end());
  throw base::InputError(sheet.name_places.front(),
                         fmt::format("{} '{}', but the columns are {}{}", lead, name, sheet.listed_names(),
                                     base::did_you_mean(name, names)));
}

/// Whether each row's number is one more than the last row's.
bool counts_rows(const syntax::Symbols& symbols, const Column& column) {
  constexpr std::size_t least_rows = 10;
  const auto is_whole = [&](Symbol value) { return symbols.kind(value) == syntax::SymbolKind::number; };
  return column.cells.size() >= least_rows && column.values.size() == column.cells.size() &&
         std::ranges::is_sorted(column.cells) && std::ranges::all_of(column.values, is_whole) &&
         std::int64_t{symbols.number_of(column.values.back())} - symbols.number_of(column.values.front()) +
                 1 ==
             std::ssize(column.cells);
}

class TableLowering {
 public:
  TableLowering(const ReadJob& job, Table& table)
      : job_(job), options_(job.options.table), table_(table), legend_(table.legend) {}

  void learn_legend() {
    read_sheets({&options_.target, options_.target.empty() ? 0U : 1U}, "");
    const Sheet& first = table_.sheets.front();
    if (options_.target.empty()) {
      throw base::InputError(first.name_places.front(),
                             fmt::format("{}name the column to predict with --target; the columns are {}",
                                         options_.rules ? "the rules do not say what they predict, so " : "",
                                         first.listed_names()));
    }
    const std::optional<std::size_t> target = first.find(options_.target);
    if (!target) refuse_absent_column(first, "the target is", options_.target);
    check_ignored();
    for (const std::string& name : options_.categorical) require_column("a categorical column is", name);
    legend_.target = {std::string(row_predicate), names_.add(options_.target), options_.target};
    const Column labels = read_labels(*target);
    legend_.classes = order_classes(first, *target, labels, job_.runtime);
    std::vector<std::string> excluded = options_.ignore;
    excluded.push_back(options_.target);
    relations_ = find_links(table_.sheets, excluded, names_, job_.runtime);
    for (const Relation& relation : relations_) {
      if (relation.sheet != 0) legend_.links.push_back(relation.link);
    }
    TaskWriter writer = start_task();
    std::vector<bool> unlabelled(first.rows());
    for (std::size_t row = 0; row < first.rows(); ++row)
      unlabelled[row] = labels.cells[row] == Column::missing;
    for (const Relation& relation : relations_) {
      writer.add_relation(relation, table_.sheets[relation.sheet]);
      add_columns(writer, relation,
                  relation.sheet == 0 ? unlabelled : std::vector<bool>(table_.sheets[relation.sheet].rows()));
    }
    if (task_.bias.bodies.empty())
      throw base::InputError(first.name_places.front(), "there is no column to learn from beside the target");
    add_examples(first, labels, legend_, job_);
  }

  void follow_legend() {
    if (!options_.target.empty() && options_.target != legend_.target.column) {
      throw base::InputError(
          {}, fmt::format("the rules predict '{}', and not '{}'", legend_.target.column, options_.target));
    }
    std::vector<std::string> expected{legend_.target.column};
    for (const Feature& feature : legend_.features) expected.push_back(feature.column);
    for (const Link& link : legend_.links)
      expected.insert(expected.end(), link.keys.begin(), link.keys.end());
    read_sheets(expected, legend_.target.column);
    check_ignored();
    relations_ = follow_links(table_.sheets, legend_, job_.runtime);
    TaskWriter writer = start_task();
    for (const Relation& relation : relations_) {
      const Sheet& sheet = table_.sheets[relation.sheet];
      writer.add_relation(relation, sheet);
      const std::vector<bool> none(sheet.rows());
      const ColumnReader reader(sheet, none, symbols_, job_.runtime);
      for (const Feature& feature : legend_.features) {
        if (feature.relation != relation.link.predicate) continue;
        const std::optional<std::size_t> index = sheet.find(feature.column);
        if (!index) refuse_absent_column(sheet, "the rules need the column", feature.column);
        if (is_ignored(feature.column))
          throw base::InputError(
              {}, fmt::format("the rules need the column '{}', which is ignored", feature.column));
        writer.add_feature(feature, reader.read(*index, feature.kind), sheet.name_places[*index]);
      }
    }
    const Sheet& first = table_.sheets.front();
    if (const auto target = first.find(legend_.target.column))
      add_examples(first, read_labels(*target), legend_, job_);
  }

 private:
  void read_sheets(std::span<const std::string> expected, std::string_view optional_target) {
    table_.sheets.reserve(job_.sources.size());
    for (const base::SourceId source : job_.sources) {
      table_.sheets.push_back(read_sheet(*task_.sources, source, expected,
                                         table_.sheets.empty() ? optional_target : "", job_.runtime));
    }
  }

  bool is_ignored(const std::string& name) const { return std::ranges::count(options_.ignore, name) != 0; }

  void check_ignored() const {
    for (const std::string& name : options_.ignore) {
      if (name == options_.target)
        throw base::InputError({}, fmt::format("the target '{}' cannot be ignored", name));
      require_column("--ignore names", name);
    }
  }

  void require_column(std::string_view lead, const std::string& name) const {
    if (std::ranges::none_of(table_.sheets, [&](const Sheet& sheet) { return sheet.find(name).has_value(); }))
      refuse_absent_column(table_.sheets.front(), lead, name);
  }

  Column read_labels(std::size_t target) const {
    const Sheet& first = table_.sheets.front();
    const std::vector<bool> none(first.rows());
    return ColumnReader(first, none, symbols_, job_.runtime).read(target, ColumnKind::names);
  }

  TaskWriter start_task() const {
    return {task_, legend_, table_.sheets.front().name_places.front(), job_.runtime.budget};
  }

  bool is_key(const Relation& relation, const std::string& name) const {
    return std::ranges::any_of(relations_, [&](const Relation& other) {
      const bool meets = &other == &relation || other.link.parent == relation.link.predicate;
      return meets && std::ranges::count(other.link.keys, name) != 0;
    });
  }

  void add_columns(TaskWriter& writer, const Relation& relation, const std::vector<bool>& skipped) {
    const Sheet& sheet = table_.sheets[relation.sheet];
    const ColumnReader reader(sheet, skipped, symbols_, job_.runtime);
    const auto rows = static_cast<std::size_t>(std::ranges::count(skipped, false));
    // Each row of a table such as a list of products belongs to many rows above, so its names are no ids.
    const bool is_lookup = relation.pairs.size() >= 2 * sheet.rows();
    // Ties between rules go by the order of the modes, which must not depend on that of the columns.
    std::vector<std::size_t> by_name(sheet.names.size());
    std::iota(by_name.begin(), by_name.end(), 0);
    std::ranges::stable_sort(by_name, {},
                             [&](std::size_t index) { return std::string_view(sheet.names[index]); });
    for (const std::size_t index : by_name) {
      const std::string& name = sheet.names[index];
      if ((relation.sheet == 0 && name == options_.target) || is_ignored(name) || is_key(relation, name))
        continue;
      const bool is_categorical = std::ranges::count(options_.categorical, name) != 0;
      Column column = reader.read(index, is_categorical ? ColumnKind::names : ColumnKind::unknown);
      const base::Location place = sheet.name_places[index];
      if (column.kind == ColumnKind::names && column.values.size() == rows && rows > 2 && !is_lookup) {
        warn(place, fmt::format("the column '{}' differs in every row, so it is left out as an id", name));
        continue;
      }
      if (!is_categorical && counts_rows(symbols_, column))
        warn(place,
             fmt::format("the column '{}' only counts the rows; if it is an id, leave it out with --ignore",
                         name));
      if (name == options_.target)
        warn(place, fmt::format("this table has a column '{}' too, which may give the target away", name));
      const std::string& owner = relation.link.predicate;
      legend_.features.push_back(
          {owner, names_.add(name, relation.sheet == 0 ? "" : owner), name, column.kind});
      writer.add_feature(legend_.features.back(), std::move(column), place);
    }
  }

  void warn(base::Location place, std::string message) const {
    job_.runtime.warnings.add(place, std::move(message));
  }

  const ReadJob& job_;
  const TableOptions& options_;
  task::Task& task_ = job_.task;
  syntax::Symbols& symbols_ = *task_.symbols;
  Table& table_;
  Legend& legend_;
  PredicateNames names_;
  std::vector<Relation> relations_;
};

}  // namespace

bool names_table(std::span<const Input> inputs, const ReadOptions& options) {
  std::string extension = std::filesystem::path(inputs.front().name).extension().string();
  std::ranges::transform(extension, extension.begin(), base::lower_case);
  return !options.table.target.empty() || extension == ".csv" || extension == ".tsv" || extension == ".tab";
}

std::optional<Legend> read_legend(const ReadJob& job) {
  syntax::Symbols& symbols = *job.task.symbols;
  symbols.allow_decimals();
  const std::optional<Input>& rules = job.options.table.rules;
  if (!rules) return std::nullopt;
  return find_legend(symbols, read_program({&*rules, 1}, symbols, *job.task.sources, job.runtime));
}

std::shared_ptr<const Table> read_tables(const ReadJob& job, std::optional<Legend> saved) {
  if (!job.options.examples.empty())
    throw base::InputError({},
                           "--examples is not for tables; give the table to score in the place of the task");
  const auto table = std::make_shared<Table>();
  job.task.is_data = true;
  job.task.contexts.emplace_back();
  if (saved) {
    table->legend = std::move(*saved);
    TableLowering(job, *table).follow_legend();
  } else {
    TableLowering(job, *table).learn_legend();
  }
  set_price(job.task, job.options.table.price.value_or(1));
  return table;
}

void set_price(task::Task& task, double price) {
  constexpr task::Score parts = 1000;
  constexpr double dearest = 100'000;
  const double in_parts = std::round(price * parts);
  if (!(price <= dearest) || in_parts < 1 || std::abs(in_parts - price * parts) > 1e-6)
    throw base::InputError(
        {}, fmt::format("the price must be from 0.001 to {}, with at most three decimals", dearest));
  const auto literal = static_cast<task::Score>(in_parts);
  const task::Score common = std::gcd(literal, parts);
  for (std::vector<task::Mode>* modes : {&task.bias.heads, &task.bias.bodies}) {
    for (task::Mode& mode : *modes) mode.cost = mode.negative_cost = literal / common;
  }
  for (task::Example& example : task.examples) example.penalty = parts / common;
}

}  // namespace surmise::formats::table
