#include "learn/search/rule_store.hpp"

#include <tuple>

namespace surmise::learn {
namespace {

std::uint64_t hash_of(const Footprint& footprint) {
  std::uint64_t hash = base::RangeHash()(footprint.points);
  for (const Stray& stray : footprint.strays)
    hash += base::hash_step(stray.world, static_cast<Value>(stray.atom));
  return hash;
}

}  // namespace

bool comes_before(const Found& left, const Found& right) {
  const auto order = [](const FoundRule& found) {
    return std::tuple<Score, std::size_t, const space::Rule&>(found.cost, found.rule.body.size(), found.rule);
  };
  return order(*left) < order(*right);
}

std::size_t RuleStore::find(std::uint64_t hash, const Footprint& footprint, bool interacts) const {
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    const FoundRule& known = *rules_[entry->second];
    if (known.interacts == interacts && known.footprint.points == footprint.points &&
        known.footprint.strays == footprint.strays) {
      return entry->second;
    }
  }
  return rules_.size();
}

bool RuleStore::has_room(Score cost, const Footprint& footprint, bool interacts) const {
  const std::size_t known = find(hash_of(footprint), footprint, interacts);
  return known == rules_.size() || cost <= rules_[known]->cost;
}

bool RuleStore::add(Found rule) {
  const std::uint64_t hash = hash_of(rule->footprint);
  const std::size_t known = find(hash, rule->footprint, rule->interacts);
  if (known == rules_.size()) {
    by_hash_.emplace(hash, known);
    rules_.push_back(std::move(rule));
    return true;
  }
  const bool cheaper = rule->cost < rules_[known]->cost;
  if (comes_before(rule, rules_[known])) rules_[known] = std::move(rule);
  return cheaper;
}

}  // namespace surmise::learn
