// How further tables hang on the first. Faults are thrown as InputError.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "formats/table/csv.hpp"
#include "formats/table/legend.hpp"

namespace surmise::formats::table {

/// A table in its place in the tree. The first table has no link.
struct Relation {
  std::size_t sheet = 0;
  Link link;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs{};  ///< a row of the parent, and one of its own
};

/// Links each further table to the nearest table before it in the tree with which it shares columns, other
/// than the `excluded` ones. The result starts with the first table, and has each table after its parent.
std::vector<Relation> find_links(std::span<const Sheet> sheets, std::span<const std::string> excluded,
                                 PredicateNames& names, const base::Runtime& runtime);

/// The same for the links of saved rules. Each takes the table that has its keys and columns.
std::vector<Relation> follow_links(std::span<const Sheet> sheets, const Legend& legend,
                                   const base::Runtime& runtime);

}  // namespace surmise::formats::table
