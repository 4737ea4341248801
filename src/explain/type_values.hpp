// Which values a type may have, as far as the text of its facts and rules shows without grounding.
#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_set>
#include <vector>

#include "base/budget.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// It errs towards too many values. The task must outlive it.
class TypeValues {
 public:
  TypeValues(const task::Task& task, const base::Budget& budget);

  /// Whether the type's predicate is defined, and in a way that rules out some values.
  bool is_bounded(task::TypeId type) const;
  /// For a bounded type.
  bool may_hold(task::TypeId type, syntax::Symbol value) const;
  /// The constants among the values that are written out, in order.
  std::vector<std::string_view> names(task::TypeId type) const;

 private:
  struct Values {
    std::unordered_set<syntax::Symbol> listed;
    std::map<std::string, const syntax::Term*> patterns;  ///< by their text, since contexts repeat them
    bool is_open = false;
  };

  void add(const syntax::Program& program, base::Ticker& ticker);
  void add_atom(const syntax::Term& atom);
  void add_value(Values& values, const syntax::Term& term);
  Values* values_of(syntax::Signature predicate);
  bool has_constant(syntax::Symbol term) const;
  bool fits(const syntax::Term& pattern, syntax::Symbol value) const;

  const syntax::Symbols& symbols_;
  std::vector<Values> values_;
  std::map<syntax::Name, std::size_t> types_;
  std::set<syntax::Name> constants_;  ///< of `#const`
};

}  // namespace surmise::explain
