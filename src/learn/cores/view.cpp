#include "learn/cores/view.hpp"

#include <algorithm>

namespace surmise::learn {
namespace {

Variable variable_in(const CoreRule& rule, std::size_t column) {
  return column == 0 ? world_variable : rule.head->arguments[column - 1];
}

VariableSet variables_in(const CoreRule& rule, ColumnSet columns) {
  VariableSet variables = 0;
  for (; columns != 0; columns &= columns - 1)
    variables |= only(variable_in(rule, std::countr_zero(columns)));
  return variables;
}

void add_block(std::vector<Block>& row, Block block) {
  const auto place = std::ranges::lower_bound(row, block.word, {}, &Block::word);
  if (place != row.end() && place->word == block.word) {
    place->bits |= block.bits;
  } else {
    row.insert(place, block);
  }
}

}  // namespace

class View::Lookup final : public Index {
 public:
  explicit Lookup(const View& view) : view_(view) {}

  void prepare(ColumnSet given_columns, ColumnSet wanted_columns) {
    given = given_columns;
    wanted = wanted_columns;
    known_.reset(std::popcount(given));
    const Problem& problem = view_.prober_.problem();
    for (std::size_t i = 0; i < view_.rules_.size(); ++i) {
      if (i == queries_.size()) queries_.emplace_back(*problem.grammar, problem.values, view_.budget_);
      const CoreRule& rule = *view_.rules_[i];
      view_.prober_.write(queries_[i], rule.view(), Reading::certain);
      if ((wanted & 1) != 0) queries_[i].add(*problem.all_worlds, {});
      queries_[i].plan(variables_in(rule, given), variable_in(rule, std::countr_zero(wanted)));
    }
  }

  Row row(const Binding& binding, const std::uint8_t* keys) const override {
    Tuple key;
    for (int i = 0; i < std::popcount(given); ++i) key[i] = binding[keys[i]];
    const std::size_t count = known_.size();
    const std::uint32_t number = known_.insert(key.data());
    if (number < count) return rows_[number];
    if (number == rows_.size()) rows_.emplace_back();
    rows_[number].clear();
    for (std::size_t i = 0; i < view_.rules_.size(); ++i)
      derive(*view_.rules_[i], queries_[i], key, rows_[number]);
    return rows_[number];
  }

  ColumnSet given = 0;
  ColumnSet wanted = 0;

 private:
  void derive(const CoreRule& rule, Query& query, const Tuple& key, std::vector<Block>& row) const {
    Binding binding{};
    VariableSet bound = 0;
    std::size_t i = 0;
    for (ColumnSet left = given; left != 0; left &= left - 1, ++i) {
      const Variable variable = variable_in(rule, std::countr_zero(left));
      if ((bound & only(variable)) != 0 && binding[variable] != key[i]) return;
      binding[variable] = key[i];
      bound |= only(variable);
    }
    const VariableSet outputs = variables_in(rule, wanted);
    const auto add_bound = [&] {
      const Value value = binding[std::countr_zero(outputs)];
      for (VariableSet left = outputs; left != 0; left &= left - 1) {
        if (binding[std::countr_zero(left)] != value) return;
      }
      add_block(row, {std::uint64_t{1} << value % 64, value / 64});
    };
    query.each(binding, outputs & ~bound, [&](Variable variable, Block block) {
      if (variable == Query::nothing) {
        add_bound();
      } else if (outputs == only(variable)) {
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

  const View& view_;
  mutable std::deque<Query> queries_;  ///< by rule
  mutable TupleMap known_{0};
  mutable std::deque<std::vector<Block>> rows_;
};

View::View(const Prober& prober, std::size_t arity, const base::Budget& budget)
    : Relation(arity + 1, true, false), prober_(prober), budget_(budget) {}

View::~View() = default;

void View::define(const Core& core, std::size_t predicate) {
  rules_.clear();
  std::ranges::copy_if(core, std::back_inserter(rules_),
                       [&](const CoreRule* rule) { return rule->defines == predicate; });
  lookups_in_use_ = 0;
}

const Index& View::index(ColumnSet given, ColumnSet wanted) const {
  for (std::size_t i = 0; i < lookups_in_use_; ++i) {
    if (lookups_[i]->given == given && lookups_[i]->wanted == wanted) return *lookups_[i];
  }
  if (lookups_in_use_ == lookups_.size()) lookups_.push_back(std::make_unique<Lookup>(*this));
  lookups_[lookups_in_use_]->prepare(given, wanted);
  return *lookups_[lookups_in_use_++];
}

float View::fanout(ColumnSet /*given*/, std::size_t /*wanted_column*/) const {
  // Dear enough that a stored relation is preferred, as rows cost a join each.
  constexpr float guess = 30;
  return guess;
}

}  // namespace surmise::learn
