// The relations that one program fixes by itself, kept from one Grounder of it to the next.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

namespace surmise::ground {

class Relation;

/// Safe to share between threads. The program must not change once it has been grounded with this.
/// A copy starts empty, so that it may go with a changed copy of the program.
class Memo {
 public:
  /// By the predicate's number, which the program alone decides; null where unknown.
  using Relations = std::vector<std::shared_ptr<Relation>>;

  Memo() = default;
  Memo(const Memo& /*other*/) {}
  Memo& operator=(const Memo& /*other*/) {
    keep({});
    return *this;
  }
  ~Memo() = default;

  Relations recall() const {
    const std::lock_guard lock(mutex_);
    return relations_;
  }

  /// The relations are finished, and hold only facts.
  void keep(Relations relations) const {
    const std::lock_guard lock(mutex_);
    relations_ = std::move(relations);
  }

 private:
  mutable std::mutex mutex_;
  mutable Relations relations_;
};

}  // namespace surmise::ground
