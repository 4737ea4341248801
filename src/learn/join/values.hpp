// The dense numbering of the ground terms that rules can meet.
#pragma once

#include "learn/join/tuple_map.hpp"
#include "syntax/symbols.hpp"

namespace surmise::learn::join {

class Values {
 public:
  /// Stands for any term that no relation holds.
  static constexpr Value outside = TupleMap::absent;

  Value add(syntax::Symbol symbol) {
    const auto id = static_cast<Value>(symbol);
    return numbers_.insert(&id);
  }
  Value find(syntax::Symbol symbol) const {
    const auto id = static_cast<Value>(symbol);
    return numbers_.find(&id);
  }
  syntax::Symbol symbol(Value value) const { return static_cast<syntax::Symbol>(*numbers_.tuple(value)); }
  std::size_t size() const { return numbers_.size(); }

 private:
  TupleMap numbers_{1};
};

}  // namespace surmise::learn::join
