// A stored relation. Its indexes are made when first asked for, by whichever thread asks.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "learn/join/relation.hpp"

namespace surmise::learn::join {

class Table final : public Relation {
 public:
  /// `tuples` stand end to end.
  Table(std::size_t columns, bool varies, std::vector<Value> tuples);
  ~Table() override;

  std::size_t size() const { return tuples_.size() / columns(); }
  std::span<const Value> tuple(std::size_t number) const {
    return std::span(tuples_).subspan(number * columns(), columns());
  }

  const Index& index(ColumnSet given, ColumnSet wanted) const override;
  float fanout(ColumnSet given, std::size_t wanted_column) const override;

 private:
  struct Column {
    Value least = 0;
    Value extent = 0;  ///< from the least value to the greatest
    float distinct = 0;
  };
  class Stored;

  std::vector<Value> tuples_;
  std::vector<Column> statistics_;
  mutable std::mutex building_;
  mutable std::unique_ptr<const Stored> indexes_;  ///< a list, newest first
  mutable std::atomic<const Stored*> newest_ = nullptr;
};

}  // namespace surmise::learn::join
