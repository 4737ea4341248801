// The test for canonical form. It writes the body again in every order whose keys tie with the partial rule's
// own so far, renaming variables as they come, and fails at the first smaller key. Ties arise only between
// literals of one form, so there are few such *orderings*.
//
// The orderings of a prefix are kept. A further literal is tried at the end of each, and only where it ties
// do the other literals have to be tried after it.
#include <algorithm>

#include "space/partial_rule.hpp"

namespace surmise::space {
namespace {

/// Literals that can all change places have factorially many orders, so the budget is checked once in so
/// many.
constexpr std::size_t orderings_per_check = 1024;

}  // namespace

bool PartialRule::holds(std::uint32_t ordering, std::size_t literal) const {
  while (ordering != 0 && orderings_[ordering].last != literal) ordering = orderings_[ordering].before;
  return ordering != 0;
}

/// Whether no order of the first `literals` that starts with the ordering and then this literal is smaller
/// than the rule's own. It adds the orderings that tie.
bool PartialRule::continues_no_smaller(std::uint32_t ordering, std::size_t literal,
                                       std::size_t literals) const {
  Placed written = body_[literal];
  const bool is_condition = has_conditions_ && part_of(written) == task::Part::condition;
  const int spellings = grammar_.is_swappable(written.form) ? 2 : 1;
  for (int turn = 0; turn < spellings; ++turn, std::swap(written.arguments[0], written.arguments[1])) {
    Ordering longer = orderings_[ordering];
    const std::uint8_t element = is_condition ? longer.elements[written.element] : 0;
    const Refinement refinement = longer.numbering.write(grammar_, *head_, written, element);
    const Key& own = refinements_[longer.length]->key;
    if (refinement.key < own) return false;
    if (refinement.key != own) continue;

    if (literal < elements_wanted_) longer.elements[literal] = static_cast<std::uint8_t>(longer.length);
    ++longer.length;
    longer.last = static_cast<std::uint16_t>(literal);
    longer.before = ordering;
    const auto added = static_cast<std::uint32_t>(orderings_.size());
    orderings_.push_back(longer);
    if (orderings_.size() % orderings_per_check == 0) grammar_.budget().check();
    for (std::size_t next = 0; next < literals && longer.length < literals; ++next) {
      if (!holds(added, next) && !continues_no_smaller(added, next, literals)) return false;
    }
  }
  return true;
}

/// Whether the prefix that ends with this literal is canonical, given that the one before is.
bool PartialRule::orderings_allow(std::size_t literal) const {
  const std::uint32_t count = ordering_counts_.back();
  orderings_.resize(count);
  for (std::uint32_t ordering = 0; ordering < count; ++ordering) {
    if (!continues_no_smaller(ordering, literal, literal + 1)) return false;
  }
  ordering_counts_.push_back(static_cast<std::uint32_t>(orderings_.size()));
  return true;
}

bool PartialRule::canonical() const {
  if (body_.size() <= elements_wanted_ && !body_.empty() && part_of(body_.back()) != task::Part::element)
    return false;
  // Without body variables there is nothing to rename, and the walk takes refinements by rising key.
  if (variable_count_ == head_->variables.size()) return true;
  if (ordering_counts_.empty()) {
    orderings_.assign(1, Ordering{Numbering(head_->variables.size())});
    ordering_counts_.push_back(1);
  }
  while (ordering_counts_.size() <= body_.size()) {
    if (!orderings_allow(ordering_counts_.size() - 1)) return false;
  }
  return true;
}

}  // namespace surmise::space
