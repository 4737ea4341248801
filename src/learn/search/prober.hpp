// Asks a problem's tables what one rule derives.
#pragma once

#include <optional>
#include <vector>

#include "learn/join/query.hpp"
#include "learn/problem/problem.hpp"

namespace surmise::learn {

/// A rule, whole or in part, as the walker holds it.
struct RuleView {
  const space::Head* head;
  std::span<const space::Placed> body;
  std::span<const task::TypeId> types;
};

inline RuleView view_of(const space::Draft& draft) {
  return {&draft.head(), draft.body(), draft.variables()};
}

/// What a learned predicate holds in every answer set, and in some. The two differ only under an
/// unstratified hypothesis.
struct Extension {
  const Relation* certain = nullptr;
  const Relation* possible = nullptr;
};

enum class Reading : std::uint8_t { certain, possible };

/// A wrong atom with a penalty of its own.
struct Stray {
  std::uint32_t example;
  Value world;
  syntax::Symbol atom;
  Score penalty;
  Point choice;
  friend bool operator==(const Stray&, const Stray&) = default;
};

/// All that a rule does to the examples.
struct Footprint {
  std::vector<Point> points;
  std::vector<Stray> strays;
  Score stray_loss = 0;  ///< the part of the strays' penalties that no choice of worlds avoids
};

/// A relation that one literal reads in place of its own.
struct Substitute {
  const space::Placed* literal = nullptr;
  const Relation* relation = nullptr;
};

/// Each thread has its own.
class Prober {
 public:
  Prober(const Problem& problem, const base::Budget& budget);

  const Problem& problem() const { return problem_; }
  std::int64_t steps() const { return query_.steps(); }
  /// By learned predicate. Must be set before a rule that uses one is probed.
  void read_from(std::span<const Extension> extensions, bool decided) {
    extensions_ = extensions;
    hopeful_ = decided ? Reading::certain : Reading::possible;
  }
  /// The reading under which a rule derives all that it may.
  Reading hopeful() const { return hopeful_; }

  /// Makes `query` the literals, with guards for their variables outside `guarded`.
  void write(Query& query, std::span<const space::Placed> literals, std::span<const task::TypeId> types,
             VariableSet guarded, Reading reading, Substitute substitute = {}) const;
  /// The whole body, to be asked with the head's variables open.
  void write(Query& query, const RuleView& rule, Reading reading, Substitute substitute = {}) const;
  const Relation* relation_of(const space::Placed& literal, Reading reading) const;

  /// Whether the rule certainly derives a fatal point or stray; then `witness` says how.
  bool finds_fatal(const RuleView& rule, Binding& witness);
  /// Whether it derives a point in `points`, a table of its head's form.
  bool reaches(const RuleView& rule, const Table& points, Binding& witness);

  /// How many fatal points and strays it derives, or a number from `most` on.
  std::size_t count_fatal(const RuleView& rule, std::size_t most);
  /// Whether it derives a point of each of these needs of the problem.
  bool meets_all(const RuleView& rule, std::span<const std::uint32_t> needs);

  /// Adds the rule's strays in lenient worlds. Returns false once they lose `cutoff` or more.
  bool add_strays(const RuleView& rule, Score cutoff, Footprint& footprint);
  /// Adds those of the head's points with these numbers that the rule derives.
  void add_points(const RuleView& rule, std::span<const std::uint32_t> numbers, Reading reading,
                  Footprint& footprint);
  /// Drops the points in worlds that the footprint's strays rule out, as they make no difference.
  void drop_lost_worlds(const space::Head& head, Footprint& footprint) const;
  /// The penalty that is certain; stops adding up at `cutoff`.
  Score loss_of(const Footprint& footprint, Score cutoff);

 private:
  /// False if they are more than `most`.
  bool list_strays(const RuleView& rule, const Closure& closure, Score most, Footprint& footprint);
  /// Make the query ask for the rule's strays in strict worlds, or for its points in a table.
  void write_strays(const RuleView& rule);
  void write_points(const RuleView& rule, const Table& points);
  /// The head atoms of the planned query, with their worlds; it stops at more than `most`. Columns out
  /// of order are quicker, and will do for counting.
  TupleSet collect(const RuleView& rule, Binding& binding, std::size_t most, bool in_order);
  void add_head_atom(const RuleView& rule, const Relation& relation, bool negated);

  const Problem& problem_;
  std::span<const Extension> extensions_;
  Reading hopeful_ = Reading::certain;
  Query query_;
  Consequences consequences_;
};

/// Binds the world and the head's variables to a point's tuple.
inline void bind_point(const space::Head& head, std::span<const Value> tuple, Binding& binding) {
  binding[world_variable] = tuple[0];
  for (std::size_t i = 1; i < tuple.size(); ++i) binding[head.arguments[i - 1]] = tuple[i];
}

inline VariableSet point_variables(const space::Head& head) {
  return first_variables(head.variables.size()) | only(world_variable);
}

/// Adds to `tuples` the values that the planned query gives to the variables in `columns`,
/// and calls `added(tuple, block)` for the new ones until it returns false.
template <class Added>
void collect_heads(Query& query, Binding& binding, std::span<const Variable> columns, TupleSet& tuples,
                   Added&& added) {
  VariableSet outputs = 0;
  for (const Variable variable : columns) outputs |= only(variable);
  const bool last_is_alone = std::ranges::count(columns, columns.back()) == 1;
  Tuple tuple{};
  const auto insert = [&](Block last) {
    for (std::size_t i = 0; i + 1 < columns.size(); ++i) tuple[i] = binding[columns[i]];
    last.bits = tuples.insert(tuple, last);
    return last.bits == 0 || added(tuple, last);
  };
  const auto insert_bound = [&] {
    const Value last = binding[columns.back()];
    return insert({std::uint64_t{1} << last % 64, last / 64});
  };
  query.each(binding, outputs, [&](Variable variable, Block block) {
    if (variable == Query::nothing) return insert_bound();
    if (variable == columns.back() && last_is_alone) return insert(block);
    for (; block.bits != 0; block.bits &= block.bits - 1) {
      binding[variable] = block.word * 64 + std::countr_zero(block.bits);
      if (!insert_bound()) return false;
    }
    return true;
  });
}

}  // namespace surmise::learn
