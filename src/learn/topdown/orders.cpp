// The orders are listed from the first each time, since more literals may have become pivotal. There are few.
#include "learn/topdown/orders.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::learn::topdown {

void Orders::start(Clauses clauses) {
  given_.assign(clauses.begin(), clauses.end());
  literals_.clear();
  is_pivotal_.clear();
  starts_.assign(1, 0);
  const bool are_all_pivotal = !uses_.use(Technique::pivotal_literals);
  for (const RunningClause* clause : clauses) {
    for (const CallSite& literal : clause->body) {
      literals_.push_back(&literal);
      is_pivotal_.push_back(literal.is_learned || are_all_pivotal);
    }
    starts_.push_back(static_cast<std::uint32_t>(literals_.size()));
  }
  tried_.resize(1);
  tried_.front().resize(literals_.size());
  std::iota(tried_.front().begin(), tried_.front().end(), 0);
  has_given_up_ = false;
}

bool Orders::next(std::span<const PositionSet> blamed) {
  for (std::size_t clause = 0; clause < given_.size(); ++clause) {
    for (std::uint32_t place = starts_[clause]; place < starts_[clause + 1]; ++place) {
      if ((blamed[clause] & position_bit(place - starts_[clause])) != 0)
        is_pivotal_[tried_.back()[place]] = true;
    }
  }
  order_.clear();
  if (given_.empty() || !find_untried(0, bound_by(given_.front()->body))) return false;
  has_given_up_ = tried_.size() >= control_.tuning().most_orders;
  if (has_given_up_) return false;
  tried_.push_back(order_);
  arrange_clauses();
  return true;
}

bool Orders::is_placed(std::uint32_t literal) const {
  return std::ranges::find(order_, literal) != order_.end();
}

/// Completes `order_`, which has reached the given clause. The variables of `awaited` are not bound yet.
bool Orders::find_untried(std::size_t clause, VariableSet awaited) {
  if (order_.size() == literals_.size()) return std::ranges::find(tried_, order_) == tried_.end();
  if (order_.size() == starts_[clause + 1])
    return find_untried(clause + 1, bound_by(given_[clause + 1]->body));
  for (const bool is_pivotal : {false, true}) {
    for (std::uint32_t literal = starts_[clause]; literal < starts_[clause + 1]; ++literal) {
      if (is_pivotal_[literal] != is_pivotal || (literals_[literal]->needs() & awaited) != 0 ||
          is_placed(literal))
        continue;
      order_.push_back(literal);
      if (find_untried(clause, awaited & ~literals_[literal]->binds)) return true;
      order_.pop_back();
      if (!is_pivotal) return false;
    }
  }
  return false;
}

void Orders::arrange_clauses() {
  clauses_.resize(given_.size());
  pointers_.clear();
  for (std::size_t index = 0; index < given_.size(); ++index) {
    RunningClause& clause = clauses_[index] = *given_[index];
    for (std::size_t position = 0; position < clause.body.size(); ++position)
      clause.body[position] = *literals_[order_[starts_[index] + position]];
    clause.find_calls_end();
    pointers_.push_back(&clause);
  }
}

}  // namespace surmise::learn::topdown
