// The atoms of one ground context that the modes of a bias can match, as indexed tables. Unlike those of
// learn/join, a row knows its ground atom, so a join over them can write out the instances of a rule.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "base/lists.hpp"
#include "ground/grounder.hpp"
#include "learn/conflict/switched_program.hpp"
#include "task/task.hpp"

namespace surmise::learn::conflict {

/// The values of a pattern's slots. In a query, `Symbol::none` stands for any value.
using SlotValues = std::array<syntax::Symbol, task::most_slots>;

class AtomTable {
 public:
  /// What a row has for its atom if it is a fact.
  static constexpr Atom fact{UINT32_MAX};

  AtomTable(std::size_t width, std::vector<syntax::Symbol> values, std::vector<Atom> atoms);

  std::size_t size() const { return atoms_.size(); }
  std::span<const syntax::Symbol> row(std::uint32_t row) const {
    return {values_.data() + row * width_, width_};
  }
  Atom atom(std::uint32_t row) const { return atoms_[row]; }
  /// The atoms of the rows that are no facts, which come last.
  std::span<const Atom> open_atoms() const;
  /// Every row that matches the query, in rising order, among a few that do not.
  std::span<const std::uint32_t> rows_like(const SlotValues& query) const;

 private:
  std::size_t bucket_of(std::span<const syntax::Symbol> key) const;

  std::size_t width_;
  std::vector<syntax::Symbol> values_;
  std::vector<Atom> atoms_;
  std::vector<std::uint32_t> all_rows_;
  std::size_t buckets_ = 0;
  std::vector<base::IndexLists>
      indexes_;  ///< one for each column, then one for whole rows; none if it is small
};

struct AtomTables {
  std::vector<std::shared_ptr<const AtomTable>> bodies;  ///< as `Catalog` numbers them
  /// By head mode: the learnable atoms that can matter, each with its source as its atom. A constraint has
  /// one row without values, and a choice or a weak constraint has none.
  std::vector<AtomTable> heads;
  std::vector<Atom>
      sources;  ///< by learnable atom, if the bias has choice heads; `AtomTable::fact` for others
};

/// Numbers the patterns that learned bodies can hold, guards included, and makes their tables.
class Catalog {
 public:
  explicit Catalog(const task::Task& task);

  std::uint32_t table_of_mode(std::size_t body_mode) const { return of_modes_[body_mode]; }
  std::uint32_t table_of_guard(task::TypeId type) const { return of_guards_[static_cast<std::size_t>(type)]; }
  std::span<const syntax::Symbol> patterns() const { return patterns_; }

  /// Safe to call from several threads, for groundings of one Grounder.
  AtomTables tabulate(const ground::Grounding& grounding, std::span<const Atom> sources,
                      const base::Budget& budget) const;

 private:
  std::uint32_t number(syntax::Symbol pattern, std::size_t width);
  std::shared_ptr<const AtomTable> body_table(const ground::Grounding& grounding, std::size_t table,
                                              const base::Budget& budget) const;

  const task::Task& task_;
  std::vector<syntax::Symbol> patterns_;
  std::vector<std::size_t> widths_;
  std::vector<std::uint32_t> of_modes_;
  std::vector<std::uint32_t> of_guards_;
  mutable std::mutex mutex_;
  mutable std::vector<std::shared_ptr<const AtomTable>>
      shared_;  ///< the tables that all contexts have in common
};

}  // namespace surmise::learn::conflict
