// What rules need beside them to be applied to another table: the classes in their order, and the column that
// each predicate stands for. It is saved with the rules, as ASP.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/table/column.hpp"
#include "syntax/ast.hpp"

namespace surmise::formats::table {

/// The predicate that holds of each row of the first table, and that table's name in a legend.
constexpr std::string_view row_predicate = "row";

/// `predicate(R, V)`: row `R` of the relation has the value `V` in the column.
struct Feature {
  std::string relation;
  std::string predicate;
  std::string column;
  ColumnKind kind = ColumnKind::names;

  friend bool operator==(const Feature&, const Feature&) = default;
};

/// `predicate(P, R)`: row `R` of a further table agrees with row `P` of its parent in the key columns.
struct Link {
  std::string predicate;
  std::string parent;
  std::vector<std::string> keys;

  friend bool operator==(const Link&, const Link&) = default;
};

struct Legend {
  Feature target;
  /// A row gets the first class that a rule gives it, or else the last.
  std::vector<syntax::Symbol> classes;
  std::vector<Feature> features;
  std::vector<Link> links;  ///< each after its parent
};

/// Makes predicates of the names of columns and files, each different from all before it.
class PredicateNames {
 public:
  PredicateNames();
  /// If the name is taken, `prefix` goes before it.
  std::string add(std::string_view name, std::string_view prefix = {});

 private:
  std::set<std::string> taken_;
};

/// It lists only the columns and links that the rules read.
std::string legend_text(const syntax::Symbols& symbols, const Legend& legend, const syntax::Program& rules);

/// Nothing if the program has none. Throws InputError if it is damaged.
std::optional<Legend> find_legend(syntax::Symbols& symbols, const syntax::Program& program);

}  // namespace surmise::formats::table
