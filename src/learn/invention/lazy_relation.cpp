// Each index plans one query for each rule, and caches the rows that it has been asked for.
#include "learn/invention/lazy_relation.hpp"

#include <algorithm>

namespace surmise::learn::invention {
namespace {

Variable variable_in(const StoredRule& rule, std::size_t column) {
  return column == 0 ? join::world_variable : rule.head->arguments[column - 1];
}

VariableSet variables_in(const StoredRule& rule, join::ColumnSet columns) {
  VariableSet variables = 0;
  for (; columns != 0; columns &= columns - 1)
    variables |= join::only(variable_in(rule, std::countr_zero(columns)));
  return variables;
}

void add_block(std::vector<join::Block>& row, join::Block block) {
  const auto place = std::ranges::lower_bound(row, block.word, {}, &join::Block::word);
  if (place != row.end() && place->word == block.word) {
    place->bits |= block.bits;
  } else {
    row.insert(place, block);
  }
}

}  // namespace

class LazyRelation::Lookup final : public join::Index {
 public:
  explicit Lookup(const LazyRelation& relation) : relation_(relation) {}

  void prepare(join::ColumnSet given_columns, join::ColumnSet wanted_columns) {
    given = given_columns;
    wanted = wanted_columns;
    known_.reset(std::popcount(given));
    const Problem& problem = relation_.writer_.problem();
    for (std::size_t i = 0; i < relation_.rules_.size(); ++i) {
      if (i == queries_.size())
        queries_.emplace_back(*problem.grammar, problem.values, problem.control, relation_.budget_);
      const StoredRule& rule = *relation_.rules_[i];
      relation_.writer_.write(queries_[i], rule.view(), compile::Reading::certain);
      if ((wanted & 1) != 0) queries_[i].add(*problem.all_worlds, {});
      queries_[i].plan(variables_in(rule, given), variable_in(rule, std::countr_zero(wanted)));
    }
  }

  join::Row row(const Binding& binding, const std::uint8_t* keys) const override {
    join::Tuple key;
    for (int i = 0; i < std::popcount(given); ++i) key[i] = binding[keys[i]];
    const std::size_t count = known_.size();
    const std::uint32_t number = known_.insert(key.data());
    if (number < count) return rows_[number];
    if (number == rows_.size()) rows_.emplace_back();
    rows_[number].clear();
    for (std::size_t i = 0; i < relation_.rules_.size(); ++i)
      derive(*relation_.rules_[i], queries_[i], key, rows_[number]);
    return rows_[number];
  }

  join::ColumnSet given = 0;
  join::ColumnSet wanted = 0;

 private:
  void derive(const StoredRule& rule, join::Query& query, const join::Tuple& key,
              std::vector<join::Block>& row) const {
    Binding binding{};
    VariableSet bound = 0;
    std::size_t i = 0;
    for (join::ColumnSet left = given; left != 0; left &= left - 1, ++i) {
      const Variable variable = variable_in(rule, std::countr_zero(left));
      if ((bound & join::only(variable)) != 0 && binding[variable] != key[i]) return;
      binding[variable] = key[i];
      bound |= join::only(variable);
    }
    const VariableSet outputs = variables_in(rule, wanted);
    const auto add_bound = [&] {
      const Value value = binding[std::countr_zero(outputs)];
      for (VariableSet left = outputs; left != 0; left &= left - 1) {
        if (binding[std::countr_zero(left)] != value) return;
      }
      add_block(row, {std::uint64_t{1} << value % 64, value / 64});
    };
    query.each(binding, outputs & ~bound, [&](Variable variable, join::Block block) {
      if (variable == join::Query::nothing) {
        add_bound();
      } else if (outputs == join::only(variable)) {
        add_block(row, block);
      } else {
        for (; block.bits != 0; block.bits &= block.bits - 1) {
          binding[variable] = block.word * 64 + std::countr_zero(block.bits);
          add_bound();
        }
      }
      return true;
    });
  }

  const LazyRelation& relation_;
  mutable std::deque<join::Query> queries_;  ///< by rule
  mutable join::TupleMap known_{0};
  mutable std::deque<std::vector<join::Block>> rows_;
};

LazyRelation::LazyRelation(const compile::BodyWriter& writer, std::size_t arity, const base::Budget& budget)
    : join::Relation(arity + 1, true, false), writer_(writer), budget_(budget) {}

LazyRelation::~LazyRelation() = default;

void LazyRelation::define(const Definitions& definitions, std::size_t predicate) {
  rules_.clear();
  std::ranges::copy_if(definitions, std::back_inserter(rules_),
                       [&](const StoredRule* rule) { return rule->defines == predicate; });
  lookups_in_use_ = 0;
}

const join::Index& LazyRelation::index(join::ColumnSet given, join::ColumnSet wanted) const {
  for (std::size_t i = 0; i < lookups_in_use_; ++i) {
    if (lookups_[i]->given == given && lookups_[i]->wanted == wanted) return *lookups_[i];
  }
  if (lookups_in_use_ == lookups_.size()) lookups_.push_back(std::make_unique<Lookup>(*this));
  lookups_[lookups_in_use_]->prepare(given, wanted);
  return *lookups_[lookups_in_use_++];
}

float LazyRelation::fanout(join::ColumnSet /*given*/, std::size_t /*wanted_column*/) const {
  return writer_.problem().tuning().lazy_fanout;
}

}  // namespace surmise::learn::invention
