// Narrows a rule's state by the cache first, and by a query at the points that the cache does not settle.
#include "learn/pricing/tracker.hpp"

#include <cstring>

#include "base/kernels.hpp"

namespace surmise::learn::pricing {
namespace {

/// The key of a component is the number of the component without its last literal, then that literal.
constexpr std::size_t key_width = 2 + task::most_slots / sizeof(Value);
}  // namespace

Tracker::Tracker(CoverageTester& tester, const space::PartialRule& partial, const base::Budget& budget)
    : tester_(tester),
      partial_(partial),
      control_(tester.problem().control),
      frames_(1),
      query_(*tester.problem().grammar, tester.problem().values, tester.problem().control, budget),
      components_(key_width) {}

void Tracker::start(const HeadObjective& objective) {
  objective_ = &objective;
  frames_[0].state = objective.filled;
  frames_[0].variables = objective.head->variables.size();
  components_.reset(key_width);
  cache_.clear();
}

void Tracker::refine() {
  const std::size_t literals = partial_.body().size();
  if (frames_.size() <= literals) frames_.emplace_back();
  const Frame& parent = frames_[literals - 1];
  frame_ = &frames_[literals];
  frame_->state = parent.state;
  frame_->variables = partial_.variables().size();
  planned_.reset();

  const space::Refinement& last = *partial_.refinements().back();
  const VariableSet joined = last.old & ~join::first_variables(frames_[0].variables);
  const std::size_t first_variable = frames_[parent.component_start].variables;
  frame_->component = uncached;
  frame_->may_be_cached = false;
  if (joined == 0) {
    frame_->component_start = literals - 1;
    // A component that opens the body is met only once, so it is not worth caching.
    frame_->may_be_cached = literals > 1 && control_.use(Technique::component_caching);
    if (frame_->may_be_cached) frame_->component = cache(uncached, parent.variables);
  } else if ((joined & join::first_variables(first_variable)) == 0) {
    frame_->component_start = parent.component_start;
    frame_->may_be_cached = parent.may_be_cached;
    if (parent.component != uncached) frame_->component = cache(parent.component, first_variable);
  } else {
    frame_->component_start = 0;
  }
}

std::uint32_t Tracker::cache(std::uint32_t parent_component, std::size_t first_variable) {
  space::Placed literal = partial_.body().back();
  for (std::size_t i = 0; i < literal.arity; ++i) {
    if (literal.arguments[i] >= first_variable) literal.arguments[i] -= first_variable - frames_[0].variables;
  }
  std::array<Value, key_width> key{parent_component, literal.form * 2 + literal.negated};
  std::memcpy(&key[2], literal.arguments.data(), task::most_slots);
  if (cache_.size() + components_.size() * key_width >= tester_.problem().tuning().most_cached_words)
    return components_.find(key.data());
  const std::size_t known = components_.size();
  const std::uint32_t component = components_.insert(key.data());
  if (component == known) {
    cache_.insert(cache_.end(), objective_->words, ~std::uint64_t{0});
    cache_.insert(cache_.end(), objective_->words, 0);
  }
  return component;
}

void Tracker::recall(std::size_t first_word, std::size_t end_word) {
  if (frame_->may_be_cached) {
    const State asked = State(frame_->state).subspan(first_word, end_word - first_word);
    work_ +=
        static_cast<Work>(asked.size() + base::count(asked) / tester_.problem().tuning().work.items_per_unit);
  }
  if (frame_->component == uncached) return;
  base::and_into(
      std::span(frame_->state).subspan(first_word, end_word - first_word),
      State(cache_).subspan(frame_->component * objective_->words * 2 + first_word, end_word - first_word));
}

template <class Visit>
bool Tracker::evaluate(std::size_t first_word, std::size_t end_word, Reading reading, Visit&& visit) {
  const space::Head& head = *objective_->head;
  const compile::HeadPoints& points = tester_.problem().heads[head.form];
  std::uint64_t* cached =
      frame_->component == uncached ? nullptr : cache_.data() + frame_->component * objective_->words * 2;
  Binding binding{};
  for (std::size_t word = first_word; word < end_word; ++word) {
    std::uint64_t unknown =
        frame_->state[word] & (cached ? ~cached[objective_->words + word] : ~std::uint64_t{0});
    if (unknown != 0 && planned_ != reading) {
      tester_.write(query_, partial_.body().subspan(frame_->component_start), partial_.variables(),
                    join::first_variables(head.variables.size()), reading);
      query_.plan(compile::point_variables(head));
      planned_ = reading;
      if (!frame_->may_be_cached) work_ += tester_.problem().tuning().work.visit;
    }
    for (; unknown != 0; unknown &= unknown - 1) {
      const std::uint64_t bit = unknown & -unknown;
      const std::size_t place = word * 64 + std::countr_zero(unknown);
      compile::bind_point(head, points.tuple(objective_->numbers[place]), binding);
      const Work before = query_.steps();
      const bool holds = query_.succeeds(binding);
      if (!frame_->may_be_cached) work_ += 1 + query_.steps() - before;
      if (!holds) frame_->state[word] ^= bit;
      if (cached) cached[holds ? objective_->words + word : word] ^= bit;
      if (!visit(place, holds)) return false;
    }
  }
  return true;
}

Score Tracker::narrow_rows(Score parent_value, Score enough) {
  recall(0, objective_->harmful_word);
  Score left = frame_->component == uncached ? parent_value : objective_->dual_value(frame_->state);
  if (left < enough) return left;
  const bool countable = objective_->one_place_each && left < infinite_dual;
  const bool whole =
      evaluate(0, objective_->harmful_word, tester_.hopeful(), [&](std::size_t place, bool holds) {
        if (!holds && countable) left -= objective_->duals[place];
        return left >= enough;
      });
  return whole && !countable ? objective_->dual_value(frame_->state) : left;
}

void Tracker::narrow(std::size_t first_word, std::size_t end_word) {
  recall(first_word, end_word);
  evaluate(first_word, end_word, Reading::certain,
           [](std::size_t /*place*/, bool /*holds*/) { return true; });
}

bool Tracker::keeps_forbidden() {
  const std::size_t first = objective_->forbidden_word;
  const std::size_t count = objective_->words - first;
  recall(first, objective_->words);
  if (frame_->component != uncached &&
      base::intersects(
          State(frame_->state).subspan(first),
          State(cache_).subspan((frame_->component * 2 + 1) * objective_->words + first, count))) {
    return true;
  }
  return !evaluate(first, objective_->words, Reading::certain,
                   [](std::size_t /*place*/, bool holds) { return !holds; });
}

}  // namespace surmise::learn::pricing
