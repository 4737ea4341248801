#include "learn/pricing/tracker.hpp"

#include <cstring>

#include "base/kernels.hpp"

namespace surmise::learn::pricing {
namespace {

constexpr std::size_t key_width = 2 + task::most_slots / sizeof(Value);
constexpr std::size_t most_remembered_words = std::size_t{4} << 20;

}  // namespace

Tracker::Tracker(CoverageTester& tester, const space::PartialRule& partial, const base::Budget& budget)
    : tester_(tester),
      partial_(partial),
      frames_(1),
      query_(*tester.problem().grammar, tester.problem().values, budget),
      parts_(key_width) {}

void Tracker::start(const HeadObjective& track) {
  track_ = &track;
  frames_[0].state = track.filled;
  frames_[0].variables = track.head->variables.size();
  parts_.reset(key_width);
  memory_.clear();
}

void Tracker::step() {
  const std::size_t literals = partial_.body().size();
  if (frames_.size() <= literals) frames_.emplace_back();
  const Frame& parent = frames_[literals - 1];
  frame_ = &frames_[literals];
  frame_->state = parent.state;
  frame_->variables = partial_.variables().size();
  planned_.reset();

  const space::Refinement& step = *partial_.refinements().back();
  const VariableSet joined = step.old & ~join::first_variables(frames_[0].variables);
  const std::size_t first_variable = frames_[parent.part_start].variables;
  frame_->part = unremembered;
  if (joined == 0) {
    frame_->part_start = literals - 1;
    // A part that opens the body is met once. One that follows others is met again and again.
    if (literals > 1) frame_->part = remember(unremembered, parent.variables);
  } else if ((joined & join::first_variables(first_variable)) == 0) {
    frame_->part_start = parent.part_start;
    if (parent.part != unremembered) frame_->part = remember(parent.part, first_variable);
  } else {
    frame_->part_start = 0;
  }
}

std::uint32_t Tracker::remember(std::uint32_t parent_part, std::size_t first_variable) {
  space::Placed literal = partial_.body().back();
  for (std::size_t i = 0; i < literal.arity; ++i) {
    if (literal.arguments[i] >= first_variable) literal.arguments[i] -= first_variable - frames_[0].variables;
  }
  std::array<Value, key_width> key{parent_part, literal.form * 2 + literal.negated};
  std::memcpy(&key[2], literal.arguments.data(), task::most_slots);
  if (memory_.size() + parts_.size() * key_width >= most_remembered_words) return parts_.find(key.data());
  const std::size_t known = parts_.size();
  const std::uint32_t part = parts_.insert(key.data());
  if (part == known) {
    memory_.insert(memory_.end(), track_->words, ~std::uint64_t{0});
    memory_.insert(memory_.end(), track_->words, 0);
  }
  return part;
}

void Tracker::recall(std::size_t first_word, std::size_t end_word) {
  if (frame_->part == unremembered) return;
  base::and_into(
      std::span(frame_->state).subspan(first_word, end_word - first_word),
      State(memory_).subspan(frame_->part * track_->words * 2 + first_word, end_word - first_word));
}

template <class Learned>
bool Tracker::evaluate(std::size_t first_word, std::size_t end_word, compile::Reading reading,
                       Learned&& learned) {
  const space::Head& head = *track_->head;
  const compile::HeadPoints& points = tester_.problem().heads[head.form];
  std::uint64_t* memory = frame_->part == unremembered ? nullptr : &memory_[frame_->part * track_->words * 2];
  Binding binding{};
  for (std::size_t word = first_word; word < end_word; ++word) {
    std::uint64_t unknown =
        frame_->state[word] & (memory ? ~memory[track_->words + word] : ~std::uint64_t{0});
    if (unknown != 0 && planned_ != reading) {
      tester_.write(query_, partial_.body().subspan(frame_->part_start), partial_.variables(),
                    join::first_variables(head.variables.size()), reading);
      query_.plan(compile::point_variables(head));
      planned_ = reading;
    }
    for (; unknown != 0; unknown &= unknown - 1) {
      const std::uint64_t bit = unknown & -unknown;
      const std::size_t place = word * 64 + std::countr_zero(unknown);
      compile::bind_point(head, points.tuple(track_->numbers[place]), binding);
      const bool holds = query_.succeeds(binding);
      if (!holds) frame_->state[word] ^= bit;
      if (memory) memory[holds ? track_->words + word : word] ^= bit;
      if (!learned(place, holds)) return false;
    }
  }
  return true;
}

Score Tracker::narrow_stakes(Score parent_worth, Score enough) {
  recall(0, track_->harmful_word);
  Score left = frame_->part == unremembered ? parent_worth : track_->worth(frame_->state);
  if (left < enough) return left;
  const bool countable = track_->one_place_each && left < infinite_dual;
  const bool whole = evaluate(0, track_->harmful_word, tester_.hopeful(), [&](std::size_t place, bool holds) {
    if (!holds && countable) left -= track_->worths[place];
    return left >= enough;
  });
  return whole && !countable ? track_->worth(frame_->state) : left;
}

void Tracker::narrow(std::size_t first_word, std::size_t end_word) {
  recall(first_word, end_word);
  evaluate(first_word, end_word, compile::Reading::certain,
           [](std::size_t /*place*/, bool /*holds*/) { return true; });
}

bool Tracker::keeps_forbidden() {
  const std::size_t first = track_->forbidden_word;
  const std::size_t count = track_->words - first;
  recall(first, track_->words);
  if (frame_->part != unremembered &&
      base::intersects(State(frame_->state).subspan(first),
                       State(memory_).subspan((frame_->part * 2 + 1) * track_->words + first, count))) {
    return true;
  }
  return !evaluate(first, track_->words, compile::Reading::certain,
                   [](std::size_t /*place*/, bool holds) { return !holds; });
}

}  // namespace surmise::learn::pricing
