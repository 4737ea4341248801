// Tells whether two rules are the same but for order and names, by matching each literal of one with some
// literal of the other, and backtracking.
#include <algorithm>
#include <array>

#include "space/rule.hpp"

namespace surmise::space {
namespace {

class Matcher {
 public:
  Matcher(const task::Bias& bias, const Rule& one, const Rule& other)
      : bias_(bias), one_(one), other_(other), images_(one.body.size()) {}

  bool run() {
    Names names;
    names.fill(unnamed);
    return match(bias_.heads[one_.head.mode], one_.head, other_.head, names) && match_from(0, names);
  }

 private:
  static constexpr std::uint32_t unnamed = UINT32_MAX;
  /// For each variable of the one rule, that of the other.
  using Names = std::array<std::uint32_t, task::most_variables>;

  static bool match(const task::Mode& mode, const Literal& own, const Literal& image, Names& names) {
    if (own.mode != image.mode || own.negated != image.negated) return false;
    for (std::size_t slot = 0; slot < mode.slots.size(); ++slot) {
      if (mode.slots[slot].kind == task::SlotKind::constant) {
        if (own.arguments[slot] != image.arguments[slot]) return false;
        continue;
      }
      std::uint32_t& name = names[own.arguments[slot]];
      if (name == unnamed && std::ranges::count(names, image.arguments[slot]) == 0)
        name = image.arguments[slot];
      if (name != image.arguments[slot]) return false;
    }
    return true;
  }

  bool match_from(std::size_t position, const Names& names) {
    if (position == one_.body.size()) return true;
    const Literal& own = one_.body[position];
    const task::Mode& mode = bias_.bodies[own.mode];
    for (std::size_t index = 0; index < other_.body.size(); ++index) {
      if (std::count(images_.begin(), images_.begin() + static_cast<std::ptrdiff_t>(position), index) != 0)
        continue;
      Literal image = other_.body[index];
      if (mode.part == task::Part::condition && images_[own.element] != image.element) continue;
      images_[position] = index;
      if (Names more = names; match(mode, own, image, more) && match_from(position + 1, more)) return true;
      if (!mode.symmetric || mode.slots[0].kind == task::SlotKind::constant ||
          mode.slots[1].kind == task::SlotKind::constant)
        continue;
      std::swap(image.arguments[0], image.arguments[1]);
      if (Names more = names; match(mode, own, image, more) && match_from(position + 1, more)) return true;
    }
    return false;
  }

  const task::Bias& bias_;
  const Rule& one_;
  const Rule& other_;
  std::vector<std::size_t> images_;  ///< for each literal that has been matched, the index of its image
};

}  // namespace

bool are_variants(const task::Bias& bias, const Rule& one, const Rule& other) {
  return one.head.mode == other.head.mode && one.body.size() == other.body.size() &&
         one.variables.size() == other.variables.size() && Matcher(bias, one, other).run();
}

}  // namespace surmise::space
