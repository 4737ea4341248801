#include "cli/tables.hpp"

#include <fmt/core.h>

#include "cli/text.hpp"

namespace surmise::cli {
namespace {

/// Of the right rows of a rule, and of its wrong ones.
constexpr std::size_t most_reported_rows = 50;

std::string accuracy_text(std::size_t right, std::size_t total) {
  return fmt::format("{:.4f} ({} of {})", static_cast<double>(right) / static_cast<double>(total), right,
                     total);
}

Json classification_json(const Classification& all) {
  Json rows = Json::array();
  for (const ClassifiedRow& row : all.rows) {
    rows.push_back({{"class", all.classes[row.predicted]},
                    {"actual", row.actual ? Json(all.classes[*row.actual]) : Json()},
                    {"rule", row.rule}});
  }
  const bool has_labels = all.labelled() > 0;
  return {
      {"target", all.target},
      {"classes", all.classes},
      {"rules", all.rules},
      {"rows", std::move(rows)},
      {"accuracy",
       has_labels ? Json(static_cast<double>(all.right()) / static_cast<double>(all.labelled())) : Json()},
      {"confusion", has_labels ? Json(all.confusion()) : Json()},
      {"format", to_string(Format::table)}};
}

struct RowSample {
  std::size_t count = 0;
  Json rows = Json::array();

  Json encode() const { return {{"count", count}, {"rows", rows}}; }
};

}  // namespace

void print_classification(const Invocation& invocation, const Classification& classification) {
  invocation.output.write(invocation.arguments.json ? classification_json(classification).dump() + '\n'
                                                    : classification.to_csv());
  invocation.output.flush();
  if (const std::size_t labelled = classification.labelled(); labelled > 0)
    invocation.terminal.note("accuracy: " + accuracy_text(classification.right(), labelled));
}

Json table_report(const Classification& all) {
  // The default comes after the rules.
  std::vector<RowSample> right(all.rules.size() + 1);
  std::vector<RowSample> wrong(right.size());
  for (std::size_t i = 0; i < all.rows.size(); ++i) {
    const ClassifiedRow& row = all.rows[i];
    if (!row.actual) continue;
    RowSample& sample = (row.actual == row.predicted ? right : wrong)[row.rule.value_or(all.rules.size())];
    if (++sample.count <= most_reported_rows)
      sample.rows.push_back({{"number", i + 1}, {"cells", row.cells}});
  }
  Json rules = Json::array();
  for (std::size_t i = 0; i < right.size(); ++i) {
    rules.push_back({{"text", i < all.rules.size() ? Json(all.rules[i]) : Json()},
                     {"right", right[i].encode()},
                     {"wrong", wrong[i].encode()}});
  }
  return {{"target", all.target},
          {"classes", all.classes},
          {"defaultClass", all.classes[all.default_class]},
          {"columns", all.columns},
          {"confusion", all.confusion()},
          {"rules", std::move(rules)}};
}

std::string folds_text(const std::vector<Fold>& folds) {
  if (folds.empty()) return "";
  std::string text;
  std::size_t covered = 0;
  std::size_t examples = 0;
  for (const Fold& fold : folds) {
    text +=
        fmt::format("fold {}: accuracy {}, {}, {}{}\n", &fold - folds.data() + 1,
                    accuracy_text(fold.covered, fold.examples), counted(fold.hypothesis.size(), "rule"),
                    to_string(fold.status),
                    fold.limit ? fmt::format(" at its part of the {} limit", to_string(*fold.limit)) : "");
    covered += fold.covered;
    examples += fold.examples;
  }
  return text + fmt::format("all folds: accuracy {}\n", accuracy_text(covered, examples));
}

}  // namespace surmise::cli
