// Task::classify, and the price, the legend and the explanations of a table.
#include "api/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

#include "api/call.hpp"
#include "api/classifier.hpp"
#include "formats/table/numbers.hpp"
#include "formats/table/table.hpp"
#include "learn/sweep/price.hpp"
#include "surmise/task.hpp"
#include "syntax/parser.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"

namespace surmise {
namespace {

namespace table = formats::table;

/// The cells are written out with commas between them, where a decimal comma would not be read again.
void write_decimal_points(const api::ReadTask& task, Classification& result) {
  const table::Sheet& sheet = task.table->sheets.front();
  for (const table::Feature& feature : task.table->legend.features) {
    const std::optional<std::size_t> column = sheet.find(feature.column);
    if (!column || feature.kind != table::ColumnKind::numbers || sheet.separator == ',') continue;
    for (ClassifiedRow& row : result.rows) {
      std::string& cell = row.cells[*column];
      if (cell.find(',') != std::string::npos) cell = table::plain_number(cell, {',', "."}).value_or(cell);
    }
  }
}

/// A row is named by its number, or by a cell that no other row has.
std::size_t find_row(const table::Sheet& sheet, const std::string& name) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error == std::errc() && end == name.data() + name.size() && number >= 1 && number <= sheet.rows())
    return number - 1;
  for (const std::vector<std::string_view>& column : sheet.columns) {
    if (std::ranges::count(column, name) == 1)
      return static_cast<std::size_t>(std::ranges::find(column, name) - column.begin());
  }
  throw base::InputError(
      {}, fmt::format("there is no row '{}'; give a number from 1 to {}, or a cell that only one row has",
                      name, sheet.rows()));
}

explain::Reason explain_row(const api::ReadTask& task, const Classification& all, std::size_t index,
                            explain::Explainer& explainer) {
  const ClassifiedRow& row = all.rows[index];
  const table::Sheet& sheet = task.table->sheets.front();
  const bool is_default = row.predicted == all.default_class && !row.rule;
  explain::Reason reason{
      fmt::format("row {} gets {} = {}{}", index + 1, all.target, all.classes[row.predicted],
                  is_default ? " by default, as no rule fires" : ""),
      {sheet.source, sheet.row_offsets[index]}};
  if (row.actual)
    reason.text +=
        row.actual == row.predicted ? ", which is right" : "; the table says " + all.classes[*row.actual];
  syntax::Symbols& symbols = *task.symbols;
  const auto add = [&](std::size_t one) {
    const std::array arguments{symbols.number(static_cast<std::int32_t>(index + 1)),
                               task.table->legend.classes[one]};
    reason.because.push_back(explainer.explain(symbols.function(api::target_of(task).name, arguments)));
  };
  explainer.forget_explained();
  if (!is_default) add(row.predicted);
  for (std::size_t earlier = 0; earlier < row.predicted; ++earlier) add(earlier);
  if (row.actual > row.predicted && row.actual < all.default_class) add(row.actual.value_or(0));
  return reason;
}

}  // namespace

namespace api {

std::optional<double> settle_price(ReadTask& task, const base::Runtime& runtime) {
  std::optional<double>& price = task.options.table.price;
  if (!task.table || price) return price;
  const double left = runtime.budget.remaining_seconds();
  const base::Budget third(runtime.budget, std::isinf(left) ? 0 : std::max(left / 3, 1e-9));
  const learn::sweep::PriceChoice choice =
      learn::sweep::choose_price(task, {}, {third, runtime.workers, runtime.warnings});
  if (choice.was_cut_short)
    runtime.warnings.add({}, "a limit cut the choice of the price short, so another run may choose another");
  table::set_price(task, choice.price);
  return price = choice.price;
}

std::string legend_of(const ReadTask& task, const std::vector<Rule>& rules) {
  if (!task.table) return "";
  std::string text;
  for (const Rule& rule : rules) text += rule.text + '\n';
  const base::Budget unlimited;
  base::Sources scratch;
  return table::legend_text(
      *task.symbols, task.table->legend,
      syntax::parse_text({*task.symbols, scratch, unlimited}, "<hypothesis>", std::move(text)));
}

void check_table_rules(const ReadTask& task, const syntax::Program& rules) {
  syntax::Symbols& symbols = *task.symbols;
  const table::Legend& legend = task.table->legend;
  if (const std::optional<table::Legend> saved = table::find_legend(symbols, rules)) {
    const auto has_all = [](const auto& known, const auto& wanted) {
      return std::ranges::all_of(wanted,
                                 [&](const auto& one) { return std::ranges::count(known, one) != 0; });
    };
    if (saved->target != legend.target || saved->classes != legend.classes ||
        !has_all(legend.features, saved->features) || !has_all(legend.links, saved->links)) {
      throw base::InputError({},
                             "these rules were learned with other classes or columns; read the table with "
                             "them as TableOptions::rules");
    }
  }
  std::set<syntax::Signature> known{target_of(task), {symbols.name(table::row_predicate), 1}};
  for (const table::Feature& feature : legend.features) known.insert({symbols.name(feature.predicate), 2});
  for (const table::Link& link : legend.links) known.insert({symbols.name(link.predicate), 2});
  syntax::add_defined(symbols, rules, known);
  for (const syntax::Rule& rule : rules.rules) {
    syntax::for_each_used(symbols, rule, [&](syntax::Signature used, bool /*monotone*/) {
      if (known.contains(used)) return;
      throw base::InputError(rule.location,
                             fmt::format("{0} stands for no column; say which with "
                                         "number_column({1},\"NAME\") or name_column({1},\"NAME\")",
                                         syntax::to_string(symbols, used), symbols.text(used.name)));
    });
  }
}

std::vector<explain::Reason> explain_rows(const ReadTask& task, const syntax::Program& rules,
                                          const std::optional<std::string>& row,
                                          const base::Runtime& runtime) {
  constexpr std::size_t most_rows = 3;
  const Classification all = classify_rows(task, rules, runtime);
  const bool has_labels = all.labelled() > 0;
  std::vector<std::size_t> chosen;
  if (row) chosen.push_back(find_row(task.table->sheets.front(), *row));
  for (std::size_t i = 0; !row && i < all.rows.size(); ++i) {
    if (!has_labels || all.rows[i].actual.value_or(all.rows[i].predicted) != all.rows[i].predicted)
      chosen.push_back(i);
  }
  if (chosen.empty()) return {{"every row gets its own class"}};
  base::Warnings dropped;
  const base::Runtime quiet{runtime.budget, runtime.workers, dropped};
  const explain::Situation situation = explain::situation_of(task, task::Example{}, rules, quiet);
  explain::Explainer explainer(*task.symbols, situation, quiet);
  std::vector<explain::Reason> reasons;
  for (std::size_t i = 0; i < chosen.size() && i < most_rows; ++i)
    reasons.push_back(explain_row(task, all, chosen[i], explainer));
  if (chosen.size() > most_rows)
    reasons.push_back({fmt::format("these are the first {} of {} {}rows", most_rows, chosen.size(),
                                   has_labels ? "wrong " : "")});
  return reasons;
}

}  // namespace api

Classification Task::classify(const Input& hypothesis, const Job& job) const {
  const auto& task = static_cast<const api::ReadTask&>(*task_);
  if (!task.table)
    throw InputError(
        {std::string("only the rows of a table have classes, and this is read as ") + to_string(format_)});
  api::Call call(job, *task.sources);
  return call.run([&] {
    const base::Runtime runtime = call.runtime();
    const syntax::Program rules = api::read_hypothesis(task, hypothesis, runtime);
    Classification result = api::classify_rows(task, rules, runtime);
    const table::Sheet& sheet = task.table->sheets.front();
    base::Ticker ticker(runtime.budget);
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      ticker.tick(std::ssize(sheet.columns));
      result.rows[row].cells.reserve(sheet.columns.size());
      for (const std::vector<std::string_view>& column : sheet.columns)
        result.rows[row].cells.emplace_back(column[row]);
    }
    write_decimal_points(task, result);
    return result;
  });
}

}  // namespace surmise
