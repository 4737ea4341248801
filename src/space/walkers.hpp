// One walker for each thread, kept from round to round with the steps that it has made.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/runtime.hpp"
#include "space/walker.hpp"

namespace surmise::space {

class Walkers {
 public:
  Walkers(const Grammar& grammar, const base::Runtime& runtime);
  ~Walkers();

  std::size_t lanes() const { return walkers_.size(); }
  Walker& lane(std::size_t lane);

  /// Calls `round` for the first lane or, if `shared`, for all at once, which then split the walks
  /// that it makes at `depth`.
  void run(bool shared, const std::function<void(std::size_t lane, Walker&)>& round, std::size_t depth = 2);

 private:
  const Grammar& grammar_;
  base::Runtime runtime_;
  std::unique_ptr<task::Scorer> scorer_;
  std::vector<std::unique_ptr<Walker>> walkers_;
};

}  // namespace surmise::space
