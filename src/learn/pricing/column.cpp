// Finds stored columns by a hash of their coverage.
#include "learn/pricing/column.hpp"

#include <tuple>

namespace surmise::learn::pricing {
namespace {

std::uint64_t hash_of(const Coverage& coverage) {
  std::uint64_t hash = base::RangeHash()(coverage.points);
  for (const FalsePositive& wrong : coverage.false_positives)
    hash += base::hash_step(wrong.world, static_cast<Value>(wrong.atom));
  return hash;
}

}  // namespace

bool comes_before(const ColumnPtr& left, const ColumnPtr& right) {
  const auto order = [](const Column& found) {
    return std::tuple<Score, std::size_t, const space::Rule&>(found.cost, found.rule.body.size(), found.rule);
  };
  return order(*left) < order(*right);
}

std::size_t ColumnStore::find(std::uint64_t hash, const Coverage& coverage, bool interacts,
                              const space::Rule* rule) const {
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    const Column& known = *columns_[entry->second];
    if (known.interacts == interacts && known.coverage.points == coverage.points &&
        known.coverage.false_positives == coverage.false_positives && (!rule || known.rule == *rule)) {
      return entry->second;
    }
  }
  return columns_.size();
}

bool ColumnStore::has_room(Score cost, const Coverage& coverage, bool interacts) const {
  const std::size_t known = find(hash_of(coverage), coverage, interacts, nullptr);
  return known == columns_.size() || cost <= columns_[known]->cost ||
         !control_->use(Technique::equal_coverage);
}

bool ColumnStore::add(ColumnPtr column) {
  const std::uint64_t hash = hash_of(column->coverage);
  const space::Rule* same_rule = control_->is_on(Technique::equal_coverage) ? nullptr : &column->rule;
  const std::size_t known = find(hash, column->coverage, column->interacts, same_rule);
  if (known == columns_.size()) {
    by_hash_.emplace(hash, known);
    columns_.push_back(std::move(column));
    return true;
  }
  if (column->rule != columns_[known]->rule) control_->use(Technique::equal_coverage);
  const bool is_cheaper = column->cost < columns_[known]->cost;
  if (comes_before(column, columns_[known])) columns_[known] = std::move(column);
  return is_cheaper;
}

}  // namespace surmise::learn::pricing
