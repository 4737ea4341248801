// Task::classify, and the price, the legend and the explanations of a table. Rows get their classes from the
// grounder, like every other verdict.
#include "api/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "api/call.hpp"
#include "base/spelling.hpp"
#include "formats/table/numbers.hpp"
#include "formats/table/table.hpp"
#include "ground/grounder.hpp"
#include "learn/sweep/price.hpp"
#include "surmise/task.hpp"
#include "syntax/parser.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

namespace surmise {
namespace {

namespace table = formats::table;

syntax::Signature target_of(const api::ReadTask& task) {
  return {task.symbols->name(task.table->legend.target.predicate), 2};
}

std::size_t index_of_class(std::vector<std::string>& classes, std::string_view name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(classes, name) - classes.begin());
  if (index == classes.size()) classes.emplace_back(name);
  return index;
}

class Classifier {
 public:
  Classifier(const api::ReadTask& task, const syntax::Program& rules, const base::Runtime& runtime)
      : task_(task), rules_(rules), runtime_(runtime) {}

  /// Leaves out the cells.
  Classification run() && {
    result_.target = legend_.target.column;
    for (const syntax::Symbol one : legend_.classes)
      result_.classes.push_back(table::name_text(symbols_, one));
    result_.default_class = legend_.classes.size() - 1;
    result_.columns = sheet_.names;
    result_.rows.resize(sheet_.rows(), {.predicted = result_.default_class});
    const syntax::Program traced = traced_rules();
    const ground::Grounding grounding =
        ground::Grounder(symbols_, std::array{&task_.background, &rules_, &traced}, {}, runtime_,
                         &task_.background_memo)
            .ground({}, runtime_);
    if (grounding.program().atom_count != 0 || !grounding.program().rules.empty())
      throw base::InputError(
          {},
          "rules for a table must settle each row, without a choice, a constraint or a loop through 'not'");
    for (const syntax::Symbol fact : grounding.facts(target_of(task_), runtime_.budget))
      take(fact, std::nullopt);
    for (const syntax::Symbol fact : grounding.facts({fired_, 2}, runtime_.budget))
      take(symbols_.arguments(fact)[1], symbols_.number_of(symbols_.arguments(fact)[0]));
    check_predicted(grounding);
    add_actual_classes();
    warn_of_near_names();
    return std::move(result_);
  }

 private:
  /// As it is written, which keeps the spelling of its numbers.
  std::string text_of(const syntax::Rule& rule) const {
    const syntax::Reading reading{symbols_, *task_.sources, runtime_.budget};
    syntax::Parser parser(reading, {rule.location.source, rule.location.offset});
    syntax::Program again;
    parser.statement(again);
    const std::string_view written = parser.text_since(rule.location.offset);
    return written.find('\n') == std::string_view::npos ? std::string(written)
                                                        : syntax::to_string(symbols_, rule);
  }

  /// A copy of each rule for the target, which derives the rule's number with its head.
  syntax::Program traced_rules() {
    syntax::Program traced;
    for (const syntax::Rule& rule : rules_.rules) {
      const auto* head = std::get_if<syntax::Literal>(&rule.head);
      const auto* atom = head != nullptr ? std::get_if<syntax::Term>(&head->atom) : nullptr;
      bool is_for_target = false;
      syntax::for_each_defined(symbols_, rule,
                               [&](syntax::Signature one) { is_for_target = one == target_of(task_); });
      if (atom == nullptr || !is_for_target) continue;
      const syntax::Term number =
          syntax::symbol_term(symbols_.number(static_cast<int>(result_.rules.size())));
      traced.rules.push_back({syntax::atom_literal(syntax::function_term(symbols_, fired_, {number, *atom})),
                              rule.body, rule.location});
      result_.rules.push_back(text_of(rule));
    }
    return traced;
  }

  void take(syntax::Symbol atom, std::optional<std::size_t> rule) {
    const syntax::Symbol id = symbols_.arguments(atom)[0];
    const auto one = std::ranges::find(legend_.classes, symbols_.arguments(atom)[1]);
    if (one == legend_.classes.end() || symbols_.kind(id) != syntax::SymbolKind::number ||
        symbols_.number_of(id) < 1 || std::cmp_greater(symbols_.number_of(id), sheet_.rows())) {
      throw base::InputError({}, fmt::format("the rules derive {}, which is no row with one of the classes",
                                             symbols_.to_string(atom)));
    }
    ClassifiedRow& row = result_.rows[static_cast<std::size_t>(symbols_.number_of(id) - 1)];
    const auto index = static_cast<std::size_t>(one - legend_.classes.begin());
    row.predicted = std::min(row.predicted, index);
    if (index == row.predicted && rule) row.rule = std::min(*rule, row.rule.value_or(*rule));
  }

  /// Classes go by `class_order`, so a legend whose `predicted` has been edited to say otherwise is refused.
  void check_predicted(const ground::Grounding& grounding) const {
    const std::span<const syntax::Symbol> facts =
        grounding.facts({symbols_.name("predicted"), 2}, runtime_.budget);
    for (const syntax::Symbol fact : facts) {
      const std::span<const syntax::Symbol> parts = symbols_.arguments(fact);
      const bool is_number = symbols_.kind(parts[0]) == syntax::SymbolKind::number;
      const std::size_t row =
          is_number ? static_cast<std::size_t>(symbols_.number_of(parts[0])) - 1 : SIZE_MAX;
      if (row < result_.rows.size() && legend_.classes[result_.rows[row].predicted] == parts[1]) continue;
      throw base::InputError(
          {}, fmt::format("the rules derive {}, against their class_order; edit that or the rules for {}, "
                          "and not those for predicted/2",
                          symbols_.to_string(fact), legend_.target.predicate));
    }
  }

  /// Of a cell that differs only in case from a name in the rules.
  void warn_of_near_names() {
    const auto lowered = [](std::string text) {
      std::ranges::transform(text, text.begin(), base::lower_case);
      return text;
    };
    std::map<std::string, std::set<std::string>> names;
    const auto note = [&](const syntax::Term& term) {
      if (term.kind != syntax::TermKind::symbol) return;
      const std::string text = table::name_text(symbols_, term.symbol);
      names[lowered(text)].insert(text);
    };
    for (const syntax::Rule& rule : rules_.rules) {
      for (const syntax::BodyItem& item : rule.body) {
        const auto* literal = std::get_if<syntax::Literal>(&item);
        if (literal == nullptr) continue;
        if (const auto* atom = std::get_if<syntax::Term>(&literal->atom))
          std::ranges::for_each(atom->arguments, note);
        if (const auto* comparison = std::get_if<syntax::Comparison>(&literal->atom)) note(comparison->right);
      }
    }
    for (const table::Feature& feature : legend_.features) {
      for (const table::Sheet& sheet : task_.table->sheets) {
        const std::optional<std::size_t> column = sheet.find(feature.column);
        for (std::size_t row = 0; column && feature.kind == table::ColumnKind::names && row < sheet.rows();
             ++row) {
          ticker_.tick();
          const std::string cell(sheet.columns[*column][row]);
          const auto near = names.find(lowered(cell));
          if (near == names.end() || near->second.contains(cell)) continue;
          runtime_.warnings.add(
              sheet.place(*column, row),
              fmt::format("'{}' is another name than the rules' '{}'", cell, *near->second.begin()));
          break;
        }
      }
    }
  }

  void add_actual_classes() {
    const std::optional<std::size_t> target = sheet_.find(result_.target);
    for (std::size_t row = 0; target && row < sheet_.rows(); ++row) {
      const std::string_view cell = sheet_.columns[*target][row];
      if (table::is_missing(cell)) continue;
      ticker_.tick(std::ssize(result_.classes));
      const std::size_t known = result_.classes.size();
      result_.rows[row].actual = index_of_class(result_.classes, cell);
      if (result_.classes.size() > known && known == legend_.classes.size())
        runtime_.warnings.add(sheet_.place(*target, row), fmt::format("the rules know no class '{}'", cell));
    }
  }

  const api::ReadTask& task_;
  const syntax::Program& rules_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  syntax::Symbols& symbols_ = *task_.symbols;
  const table::Legend& legend_ = task_.table->legend;
  const table::Sheet& sheet_ = task_.table->sheets.front();
  syntax::Name fired_ = symbols_.name(std::string(task::auxiliary_prefix) + "fired");
  Classification result_;
};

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
    reason.because.push_back(explainer.explain(symbols.function(target_of(task).name, arguments)));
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
  const Classification all = Classifier(task, rules, runtime).run();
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
    Classification result = Classifier(task, rules, runtime).run();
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
