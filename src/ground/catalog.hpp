// Numbers the predicates of a program, and of the additions to it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ground/clause.hpp"

namespace surmise::ground {

class Catalog {
 public:
  /// The instances of weak constraints: weight, priority, tuple.
  static constexpr Predicate penalties = 0;
  /// The instances of `#show term : body.`
  static constexpr Predicate shown_terms = 1;
  /// The instances of `#project`: the number of an atom's predicate, and the tuple of its arguments.
  static constexpr Predicate projected_atoms = 2;

  /// Continues the numbering of `base`, which may be null and must outlive this.
  explicit Catalog(const Catalog* base) : base_(base), first_(base ? base->size() : 0) {
    if (!base) signatures_.resize(3);
  }

  /// The predicates from here on are not in the base.
  Predicate first() const { return first_; }
  Predicate size() const { return first_ + static_cast<Predicate>(signatures_.size()); }

  std::optional<Predicate> find(syntax::Signature signature) const {
    if (const auto found = numbers_.find(signature); found != numbers_.end()) return found->second;
    return base_ ? base_->find(signature) : std::nullopt;
  }

  Predicate add(syntax::Signature signature) {
    if (const auto known = find(signature)) return *known;
    numbers_.emplace(signature, size());
    signatures_.emplace_back(signature);
    return size() - 1;
  }

  Predicate add_auxiliary() {
    signatures_.emplace_back();
    return size() - 1;
  }

  /// Nothing for a predicate that the grounder made up.
  std::optional<syntax::Signature> signature(Predicate predicate) const {
    return predicate < first_ ? base_->signature(predicate) : signatures_[predicate - first_];
  }

 private:
  const Catalog* base_;
  Predicate first_;
  std::map<syntax::Signature, Predicate> numbers_;
  std::vector<std::optional<syntax::Signature>> signatures_;
};

}  // namespace surmise::ground
