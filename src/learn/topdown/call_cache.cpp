// A call is remembered under its arguments, bound or not, so a predicate with a cut or a test such as
// `nonvar` gives each way of calling it the answers that Prolog does.
#include "learn/topdown/call_cache.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "task/prolog_background.hpp"

namespace surmise::learn::topdown {

EngineCaller::EngineCaller(const task::Task& task, const Control& control, const base::Runtime& runtime)
    : control_(control),
      warnings_(runtime.warnings),
      machine_(task.prolog->database, runtime.budget),
      step_limit_(task::steps_for_call(task.bias.settings)) {}

CallEnd EngineCaller::call(syntax::Signature predicate, std::span<const syntax::Symbol> arguments,
                           std::vector<syntax::Symbol>& rows) {
  rows.clear();
  const bool is_ground = std::ranges::count(arguments, syntax::Symbol::none) == 0;
  // The engine is much quicker to fail a goal for an error than to end the whole call, and the two differ
  // only if something else happens after the error.
  prolog::Limits limits{step_limit_, SIZE_MAX, has_warned_};
  prolog::Outcome outcome = machine_.call(predicate, arguments, limits, rows);
  if (outcome.errors != 0 && (outcome.answers != 0 || outcome.ending != prolog::Ending::exhausted)) {
    rows.clear();
    limits.errors_fail = false;
    outcome = machine_.call(predicate, arguments, limits, rows);
  }
  answers_ = outcome.answers;
  work_ += control_.tuning().work.engine_call + outcome.steps;
  if (outcome.ending == prolog::Ending::undefined) throw base::InputError(outcome.location, outcome.message);
  if (outcome.ending == prolog::Ending::unsupported && !std::exchange(has_named_unsupported_, true))
    warnings_.add(outcome.location, outcome.message + "; such a call counts as passing the step limit");
  if (!outcome.is_ground) return CallEnd::unbound;
  if (is_ground && answers_ != 0) {
    answers_ = 1;
    rows.resize(arguments.size());
    if (outcome.ending != prolog::Ending::exhausted && outcome.ending != prolog::Ending::error)
      return CallEnd::endless;
  }
  if (outcome.ending == prolog::Ending::unbound) return CallEnd::unbound;
  if (outcome.ending == prolog::Ending::step_limit || outcome.ending == prolog::Ending::unsupported) {
    control_.count_call_past_limit();
    return CallEnd::past_limit;
  }
  if (outcome.ending == prolog::Ending::error && !std::exchange(has_warned_, true))
    task::warn_of_failed_call(outcome, warnings_);
  return CallEnd::complete;
}

CallCache::CallCache(const task::Task& task, const std::vector<syntax::Signature>& predicates,
                     const Control& control, const base::Runtime& runtime)
    : caller_(task, control, runtime), tuning_(control.tuning()), sizes_(*task.symbols) {
  for (const syntax::Signature predicate : predicates)
    known_.push_back({predicate, join::TupleMap(predicate.arity)});
}

Reply CallCache::compute(std::uint32_t predicate, const join::Value* arguments) {
  Known& known = known_[predicate];
  const std::size_t arity = known.predicate.arity;
  std::array<syntax::Symbol, task::most_slots> symbols{};
  for (std::size_t i = 0; i < arity; ++i) symbols[i] = static_cast<syntax::Symbol>(arguments[i]);
  Reply reply{static_cast<std::uint32_t>(rows_.size())};
  reply.end = caller_.call(known.predicate, std::span(symbols).first(arity), answers_);
  distinct_.reset(arity);
  for (std::size_t answer = 0; answer < caller_.answers() && reply.has_all_answers(); ++answer) {
    std::array<join::Value, task::most_slots> row{};
    for (std::size_t i = 0; i < arity; ++i) row[i] = static_cast<join::Value>(answers_[answer * arity + i]);
    if (distinct_.insert(row.data()) < reply.count) continue;
    rows_.insert(rows_.end(), row.begin(), row.begin() + static_cast<std::ptrdiff_t>(arity));
    ++reply.count;
    for (std::size_t i = 0; i < arity; ++i) {
      if (symbols[i] == syntax::Symbol::none)
        reply.symbols = std::max(reply.symbols, sizes_.of(answers_[answer * arity + i]));
    }
  }
  known.replies.push_back(reply);
  known.calls.insert(arguments);
  ++calls_;
  return reply;
}

void CallCache::trim() {
  if (calls_ + sizes_.size() + rows_.size() / task::most_slots < tuning_.most_cached_calls) return;
  for (Known& known : known_) {
    known.calls.reset(known.predicate.arity);
    known.replies.clear();
  }
  rows_.clear();
  sizes_.clear();
  calls_ = 0;
}

}  // namespace surmise::learn::topdown
