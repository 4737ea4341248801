#include "formats/table/legend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/spelling.hpp"
#include "syntax/predicates.hpp"

namespace surmise::formats::table {
namespace {

using syntax::Symbol;

/// The letters from U+00C0 to U+00FF without their accents.
constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnooooo_ouuuuytsaaaaaaaceeeeiiiidnooooo_ouuuuyty";

/// `Annual income (net)` and `AnnualIncomeNet` both give `annual_income_net`.
std::string identifier_of(std::string_view name) {
  std::string word;
  const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  for (std::size_t i = 0; i < name.size(); ++i) {
    char letter = base::lower_case(name[i]);
    if (letter != name[i] && i > 0 && is_lower(name[i - 1])) word += '_';
    if (name[i] == '\xC3' && i + 1 < name.size())
      letter = unaccented[static_cast<unsigned char>(name[++i]) & 63];
    if (is_lower(letter) || (letter >= '0' && letter <= '9')) {
      word += letter;
    } else if (!word.empty() && !word.ends_with('_')) {
      word += '_';
    }
  }
  if (word.ends_with('_')) word.pop_back();
  if (word.empty()) return "column";
  return is_lower(word[0]) ? word : "column_" + word;
}

std::string quoted_name(std::string_view name) {
  std::string text = "\"";
  for (const char letter : name) {
    if (letter == '"' || letter == '\\' || letter == '\n') text += '\\';
    text += letter == '\n' ? 'n' : letter;
  }
  return text + '"';
}

/// Joins statements into lines of a readable length.
std::string as_lines(const std::vector<std::string>& statements) {
  constexpr std::size_t width = 100;
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& statement : statements) {
    if (!text.empty()) text += text.size() - line_start + statement.size() < width ? ' ' : '\n';
    if (text.ends_with('\n')) line_start = text.size();
    text += statement;
  }
  return text + '\n';
}

std::string decision_text(const syntax::Symbols& symbols, const Legend& legend) {
  std::vector<std::string> order;
  order.reserve(legend.classes.size());
  for (const Symbol one : legend.classes)
    order.push_back(fmt::format("class_order({},{}).", order.size() + 1, symbols.to_string(one)));
  const std::string earlier =
      legend.classes.size() > 2
          ? fmt::format(", class_order(N,Class),\n  not {}(Row,Other) : class_order(M,Other), M < N",
                        legend.target.predicate)
          : "";
  return fmt::format(
      "% A row gets the first of these classes that a rule gives it, or else the last.\n{0}"
      "predicted(Row,Class) :- {1}(Row,Class){2}.\npredicted(Row,{3}) :- row(Row), not {1}(Row,_).\n",
      as_lines(order), legend.target.predicate, earlier, symbols.to_string(legend.classes.back()));
}

class LegendReader {
 public:
  explicit LegendReader(syntax::Symbols& symbols) : symbols_(symbols) {}

  void take(Symbol fact) {
    fact_ = fact;
    const std::string_view name = symbols_.text(symbols_.signature(fact).name);
    const std::span<const Symbol> parts = symbols_.arguments(fact);
    if (name == "target_column" && parts.size() == 2) {
      if (!legend_.target.predicate.empty()) refuse("is a second target");
      legend_.target = {std::string(row_predicate), word(parts[0]), text(parts[1])};
    } else if ((name == "number_column" || name == "name_column") &&
               (parts.size() == 2 || parts.size() == 3)) {
      legend_.features.push_back({parts.size() == 3 ? word(parts[2]) : std::string(row_predicate),
                                  word(parts[0]), text(parts[1]),
                                  name == "name_column" ? ColumnKind::names : ColumnKind::numbers});
    } else if (name == "class_order" && parts.size() == 2) {
      if (symbols_.kind(parts[0]) != syntax::SymbolKind::number) refuse("must start with a number");
      if (!order_.try_emplace(symbols_.number_of(parts[0]), parts[1]).second) refuse("repeats a number");
    } else if (name == "linked_table" && parts.size() >= 3) {
      Link link{word(parts[0]), word(parts[1]), {}};
      if (!has_relation(link.parent) || has_relation(link.predicate))
        refuse("must come once, and after its parent");
      for (const Symbol key : parts.subspan(2)) link.keys.push_back(text(key));
      legend_.links.push_back(std::move(link));
    }
  }

  std::optional<Legend> finish() && {
    if (legend_.target.predicate.empty()) return std::nullopt;
    if (order_.empty())
      throw base::InputError({}, "the rules have no class_order/2, which 'learn' saves with them");
    for (const auto& entry : order_) legend_.classes.push_back(entry.second);
    for (const Feature& feature : legend_.features) {
      if (!has_relation(feature.relation))
        throw base::InputError({}, fmt::format("the rules have no linked_table for '{}'", feature.relation));
    }
    return std::move(legend_);
  }

 private:
  [[noreturn]] void refuse(std::string_view fault) const {
    throw base::InputError({}, fmt::format("in the rules, {} {}", symbols_.to_string(fact_), fault));
  }

  bool has_relation(std::string_view name) const {
    return name == row_predicate || std::ranges::count(legend_.links, name, &Link::predicate) != 0;
  }

  std::string word(Symbol symbol) const {
    if (symbols_.kind(symbol) != syntax::SymbolKind::function || !symbols_.arguments(symbol).empty() ||
        symbols_.signature(symbol).name == syntax::Name{}) {
      refuse("must name a predicate by a constant");
    }
    return symbols_.to_string(symbol);
  }

  std::string text(Symbol symbol) const {
    if (symbols_.kind(symbol) != syntax::SymbolKind::string) refuse("must name a column in quotes");
    return std::string(symbols_.string_of(symbol));
  }

  syntax::Symbols& symbols_;
  Symbol fact_ = Symbol::none;
  Legend legend_;
  std::map<std::int32_t, Symbol> order_;
};

}  // namespace

PredicateNames::PredicateNames()
    : taken_{"not",           std::string(row_predicate),
             "predicted",     "class_order",
             "target_column", "number_column",
             "name_column",   "linked_table"} {}

std::string PredicateNames::add(std::string_view name, std::string_view prefix) {
  std::string stem = identifier_of(name);
  if (taken_.contains(stem) && !prefix.empty()) stem = fmt::format("{}_{}", prefix, stem);
  std::string predicate = stem;
  for (int number = 2; !taken_.insert(predicate).second; ++number)
    predicate = fmt::format("{}_{}", stem, number);
  return predicate;
}

std::string legend_text(const syntax::Symbols& symbols, const Legend& legend, const syntax::Program& rules) {
  std::set<syntax::Signature> signatures;
  syntax::add_used(symbols, rules, signatures);
  std::set<std::string_view> used;
  for (const syntax::Signature predicate : signatures) used.insert(symbols.text(predicate.name));
  std::vector<std::string> facts{
      fmt::format("target_column({},{}).", legend.target.predicate, quoted_name(legend.target.column))};
  for (const Link& link : legend.links) {
    if (!used.contains(link.predicate)) continue;
    std::string keys;
    for (const std::string& key : link.keys) keys += ',' + quoted_name(key);
    facts.push_back(fmt::format("linked_table({},{}{}).", link.predicate, link.parent, keys));
  }
  for (const Feature& feature : legend.features) {
    if (!used.contains(feature.predicate)) continue;
    facts.push_back(fmt::format(
        "{}_column({},{}{}).", feature.kind == ColumnKind::numbers ? "number" : "name", feature.predicate,
        quoted_name(feature.column), feature.relation == row_predicate ? "" : ',' + feature.relation));
  }
  return decision_text(symbols, legend) + as_lines(facts);
}

std::optional<Legend> find_legend(syntax::Symbols& symbols, const syntax::Program& program) {
  LegendReader reader(symbols);
  for (const Symbol fact : program.facts) reader.take(fact);
  return std::move(reader).finish();
}

}  // namespace surmise::formats::table
