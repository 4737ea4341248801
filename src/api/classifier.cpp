// Rows get their classes from the grounder, like every other verdict.
#include "api/classifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/spelling.hpp"
#include "formats/table/numbers.hpp"
#include "formats/table/table.hpp"
#include "ground/grounder.hpp"
#include "syntax/parser.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

namespace surmise::api {
namespace {

namespace table = formats::table;

std::size_t index_of_class(std::vector<std::string>& classes, std::string_view name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(classes, name) - classes.begin());
  if (index == classes.size()) classes.emplace_back(name);
  return index;
}

class Classifier {
 public:
  Classifier(const ReadTask& task, const syntax::Program& rules, const base::Runtime& runtime)
      : task_(task), rules_(rules), runtime_(runtime) {}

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

  const ReadTask& task_;
  const syntax::Program& rules_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  syntax::Symbols& symbols_ = *task_.symbols;
  const table::Legend& legend_ = task_.table->legend;
  const table::Sheet& sheet_ = task_.table->sheets.front();
  syntax::Name fired_ = symbols_.name(std::string(task::auxiliary_prefix) + "fired");
  Classification result_;
};

}  // namespace

syntax::Signature target_of(const ReadTask& task) {
  return {task.symbols->name(task.table->legend.target.predicate), 2};
}

Classification classify_rows(const ReadTask& task, const syntax::Program& rules,
                             const base::Runtime& runtime) {
  return Classifier(task, rules, runtime).run();
}

}  // namespace surmise::api
