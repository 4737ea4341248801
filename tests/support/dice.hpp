// Seeded randomness that is the same with every standard library, and the seeds that a test runs.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <numeric>
#include <random>
#include <vector>

namespace surmise::test {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  /// Both ends included.
  int between(int least, int most) {
    return least + static_cast<int>(engine_() % static_cast<std::uint64_t>(most - least + 1));
  }
  bool percent(int chance) { return between(0, 99) < chance; }

  template <class T>
  const T& pick(const std::vector<T>& items) {
    return items[engine_() % items.size()];
  }
  template <class T>
  T pick(std::initializer_list<T> items) {
    return items.begin()[engine_() % items.size()];
  }

 private:
  std::mt19937_64 engine_;
};

/// SURMISE_TRIALS changes their number, and SURMISE_SEED the first of them.
inline auto seeds(int usual) {
  const char* trials = std::getenv("SURMISE_TRIALS");
  const char* seed = std::getenv("SURMISE_SEED");
  const int first = seed != nullptr ? std::atoi(seed) : 0;
  std::vector<int> all(trials != nullptr ? std::atoi(trials) : usual);
  std::iota(all.begin(), all.end(), first);
  return all;
}

}  // namespace surmise::test
