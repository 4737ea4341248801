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

std::size_t ColumnStore::find(std::uint64_t hash, const Coverage& coverage, bool interacts) const {
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    const Column& known = *rules_[entry->second];
    if (known.interacts == interacts && known.coverage.points == coverage.points &&
        known.coverage.false_positives == coverage.false_positives) {
      return entry->second;
    }
  }
  return rules_.size();
}

bool ColumnStore::has_room(Score cost, const Coverage& coverage, bool interacts) const {
  const std::size_t known = find(hash_of(coverage), coverage, interacts);
  return known == rules_.size() || cost <= rules_[known]->cost;
}

bool ColumnStore::add(ColumnPtr rule) {
  const std::uint64_t hash = hash_of(rule->coverage);
  const std::size_t known = find(hash, rule->coverage, rule->interacts);
  if (known == rules_.size()) {
    by_hash_.emplace(hash, known);
    rules_.push_back(std::move(rule));
    return true;
  }
  const bool cheaper = rule->cost < rules_[known]->cost;
  if (comes_before(rule, rules_[known])) rules_[known] = std::move(rule);
  return cheaper;
}

}  // namespace surmise::learn::pricing
