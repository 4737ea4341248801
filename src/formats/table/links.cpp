#include "formats/table/links.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "base/growth.hpp"

namespace surmise::formats::table {
namespace {

using CellSet = std::unordered_set<std::string_view>;

std::span<const std::string_view> cells_of(const Sheet& sheet, std::string_view name) {
  return sheet.columns[sheet.find(name).value_or(0)];
}

/// By row. A row with a missing key has the empty one, which matches none.
std::vector<std::string> keys_of(const Sheet& sheet, std::span<const std::string> columns) {
  std::vector<std::string> keys(sheet.rows(), "=");
  for (const std::string& column : columns) {
    const std::span<const std::string_view> cells = cells_of(sheet, column);
    for (std::size_t row = 0; row < keys.size(); ++row) {
      if (is_missing(cells[row])) keys[row].clear();
      if (!keys[row].empty()) keys[row].append(cells[row]).push_back('\0');
    }
  }
  return keys;
}

void pair_rows(const Sheet& parent, const Sheet& child, Relation& relation, const base::Runtime& runtime) {
  std::unordered_map<std::string, std::vector<std::uint32_t>> by_key;
  base::Ticker ticker(runtime.budget);
  std::uint32_t row = 0;
  for (std::string& key : keys_of(parent, relation.link.keys)) {
    ticker.tick();
    by_key[std::move(key)].push_back(row++);
  }
  by_key.erase("");
  row = 0;
  std::vector<std::uint32_t> unmatched;
  for (const std::string& key : keys_of(child, relation.link.keys)) {
    ticker.tick();
    if (const auto found = by_key.find(key); found != by_key.end()) {
      base::make_room(relation.pairs, found->second.size(), runtime.budget);
      for (const std::uint32_t above : found->second) relation.pairs.emplace_back(above, row);
    } else {
      unmatched.push_back(row);
    }
    ++row;
  }
  if (unmatched.empty()) return;
  runtime.warnings.add(
      child.place(child.find(relation.link.keys.front()).value_or(0), unmatched.front()),
      fmt::format("no row of '{}' has this '{}'; {} of the {} rows here are linked to none", parent.file,
                  fmt::join(relation.link.keys, "' and '"), unmatched.size(), child.rows()));
}

/// The share of the cells whose value is among the others.
double share_among(std::span<const std::string_view> cells, std::span<const std::string_view> others) {
  const CellSet known(others.begin(), others.end());
  const auto found =
      std::ranges::count_if(cells, [&](auto cell) { return !is_missing(cell) && known.contains(cell); });
  return found == 0 ? 0 : static_cast<double>(found) / static_cast<double>(cells.size());
}

bool tells_rows_apart(std::span<const std::string_view> cells) {
  return CellSet(cells.begin(), cells.end()).size() == cells.size();
}

/// Two tables may both have a column such as `date` or `amount` that links nothing. So a shared column that
/// tells the rows of either table apart is the key; of several, the one that links the greatest share of both
/// tables' rows. Failing that, all shared columns with a value in common are.
std::vector<std::string> choose_keys(const Sheet& parent, const Sheet& child,
                                     std::span<const std::string> excluded) {
  std::vector<std::string> shared;
  std::vector<std::tuple<bool, double, bool>> merits;
  for (const std::string& name : child.names) {
    if (!parent.find(name) || std::ranges::count(excluded, name) != 0) continue;
    const std::span<const std::string_view> above = cells_of(parent, name);
    const std::span<const std::string_view> own = cells_of(child, name);
    const double matches = share_among(own, above) + share_among(above, own);
    if (matches == 0) continue;
    shared.push_back(name);
    const bool is_parents_key = tells_rows_apart(above);
    merits.emplace_back(is_parents_key || tells_rows_apart(own), matches, is_parents_key);
  }
  const auto best = std::ranges::max_element(merits);
  if (best == merits.end() || !std::get<0>(*best)) return shared;
  return {shared[static_cast<std::size_t>(best - merits.begin())]};
}

void warn_of_other_shared_columns(const Sheet& parent, const Sheet& child, const Link& link,
                                  std::span<const std::string> excluded, base::Warnings& warnings) {
  for (std::size_t i = 0; i < child.names.size(); ++i) {
    const std::string& name = child.names[i];
    if (!parent.find(name) || std::ranges::count(link.keys, name) + std::ranges::count(excluded, name) != 0)
      continue;
    warnings.add(child.name_places[i], fmt::format("'{}' has a column '{}' too, but the tables are linked by "
                                                   "'{}' alone; if that is wrong, --ignore the wrong key",
                                                   parent.file, name, fmt::join(link.keys, "' and '")));
  }
}

std::string stem_of(const Sheet& sheet) {
  return std::filesystem::path(sheet.file).stem().string();
}

bool is_linked(const std::vector<Relation>& relations, std::size_t sheet) {
  return std::ranges::count(relations, sheet, &Relation::sheet) != 0;
}

/// Of several tables that have the columns, the one whose name holds that of the link.
std::size_t sheet_for(const Link& link, std::span<const Sheet> sheets, const Legend& legend,
                      const std::vector<Relation>& taken) {
  std::set<std::string> needed(link.keys.begin(), link.keys.end());
  for (const Feature& feature : legend.features) {
    if (feature.relation == link.predicate) needed.insert(feature.column);
  }
  for (const Link& below : legend.links) {
    if (below.parent == link.predicate) needed.insert(below.keys.begin(), below.keys.end());
  }
  std::vector<std::size_t> fitting;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const auto has = [&](const std::string& name) { return sheets[i].find(name).has_value(); };
    if (!is_linked(taken, i) && std::ranges::all_of(needed, has)) fitting.push_back(i);
  }
  if (fitting.empty()) {
    throw base::InputError({}, fmt::format("the rules need a further table, {}, with the columns '{}'",
                                           link.predicate, fmt::join(needed, "', '")));
  }
  const auto named = std::ranges::find_if(fitting, [&](std::size_t i) {
    return PredicateNames().add(stem_of(sheets[i])).find(link.predicate) != std::string::npos;
  });
  if (named == fitting.end() && fitting.size() > 1) {
    throw base::InputError(
        {}, fmt::format("'{0}' and '{1}' could both be the rules' table {2}; put '{2}' in the name of one",
                        sheets[fitting[0]].file, sheets[fitting[1]].file, link.predicate));
  }
  return named == fitting.end() ? fitting.front() : *named;
}

}  // namespace

std::vector<Relation> find_links(std::span<const Sheet> sheets, std::span<const std::string> excluded,
                                 PredicateNames& names, const base::Runtime& runtime) {
  std::vector<Relation> relations{{0, {std::string(row_predicate), "", {}}}};
  for (std::size_t above = 0; above < relations.size(); ++above) {
    const Sheet& parent = sheets[relations[above].sheet];
    for (std::size_t i = 1; i < sheets.size(); ++i) {
      runtime.budget.check();
      if (is_linked(relations, i)) continue;
      Relation relation{i, {"", relations[above].link.predicate, choose_keys(parent, sheets[i], excluded)}};
      if (relation.link.keys.empty()) continue;
      relation.link.predicate = names.add(stem_of(sheets[i]));
      warn_of_other_shared_columns(parent, sheets[i], relation.link, excluded, runtime.warnings);
      pair_rows(parent, sheets[i], relation, runtime);
      relations.push_back(std::move(relation));
    }
  }
  for (std::size_t i = 1; i < sheets.size(); ++i) {
    if (is_linked(relations, i)) continue;
    throw base::InputError(
        sheets[i].name_places.front(),
        fmt::format("nothing links this table to '{}': they need a column of the same name with values "
                    "in common. Its columns are {}",
                    sheets[0].file, sheets[i].listed_names()));
  }
  return relations;
}

std::vector<Relation> follow_links(std::span<const Sheet> sheets, const Legend& legend,
                                   const base::Runtime& runtime) {
  std::vector<Relation> relations{{0, {std::string(row_predicate), "", {}}}};
  for (const Link& link : legend.links) {
    const auto above =
        std::ranges::find(relations, link.parent, [](const Relation& one) { return one.link.predicate; });
    const Sheet& parent = sheets[above->sheet];
    for (const std::string& key : link.keys) {
      if (parent.find(key)) continue;
      throw base::InputError(
          parent.name_places.front(),
          fmt::format("the rules need a column '{}' to link this table to {}", key, link.predicate));
    }
    Relation relation{sheet_for(link, sheets, legend, relations), link};
    pair_rows(parent, sheets[relation.sheet], relation, runtime);
    relations.push_back(std::move(relation));
  }
  for (std::size_t i = 1; i < sheets.size(); ++i) {
    if (!is_linked(relations, i))
      runtime.warnings.add(sheets[i].name_places.front(), "the rules do not read this table");
  }
  return relations;
}

}  // namespace surmise::formats::table
