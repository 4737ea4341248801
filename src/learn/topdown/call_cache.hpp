// The background's predicates as relations whose rows are computed when they are asked for, and remembered.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runtime.hpp"
#include "learn/control.hpp"
#include "learn/join/tuple_map.hpp"
#include "learn/topdown/allowance.hpp"
#include "prolog/machine.hpp"
#include "task/task.hpp"

namespace surmise::learn::topdown {

enum class CallEnd : std::uint8_t {
  complete,  ///< An error such as a type error ends a call too, with the answers that came before it.
  endless,   ///< A call without unbound arguments succeeds, and passes the limit when it is tried again.
  past_limit,
  unbound,  ///< It needs an argument that has no value, or leaves one without a value.
};

/// The distinct answers to one call.
struct Reply {
  std::uint32_t first = 0;
  std::uint32_t count : 30 = 0;
  CallEnd end : 2 = CallEnd::complete;
  std::uint32_t symbols = 0;  ///< in the largest value that it gives

  bool has_all_answers() const { return end == CallEnd::complete || end == CallEnd::endless; }
};

/// One call of the engine, without any memory. Each thread has its own.
class EngineCaller {
 public:
  EngineCaller(const task::Task& task, const Control& control, const base::Runtime& runtime);

  /// Replaces `rows` by all arguments of each answer. Warns of the first error, and throws InputError if the
  /// call reaches a predicate that nothing defines.
  CallEnd call(syntax::Signature predicate, std::span<const syntax::Symbol> arguments,
               std::vector<syntax::Symbol>& rows);
  /// Of the last call.
  std::size_t answers() const { return answers_; }
  Work work() const { return work_; }

 private:
  const Control& control_;
  base::Warnings& warnings_;
  prolog::Machine machine_;
  std::int64_t step_limit_;
  bool has_warned_ = false;  ///< of an error
  bool has_named_unsupported_ = false;
  std::size_t answers_ = 0;
  Work work_ = 0;
};

class CallCache {
 public:
  CallCache(const task::Task& task, const std::vector<syntax::Signature>& predicates, const Control& control,
            const base::Runtime& runtime);

  /// An argument that is `Symbol::none` is unbound.
  Reply ask(std::uint32_t predicate, const join::Value* arguments) {
    ++lookups_;
    const Known& known = known_[predicate];
    const std::uint32_t number = known.calls.find(arguments);
    return number != join::TupleMap::absent ? known.replies[number] : compute(predicate, arguments);
  }
  /// The answers lie end to end from `Reply::first` on. A further call may move them.
  const join::Value* row(std::size_t start) const { return rows_.data() + start; }

  /// Forgets all answers if there are very many. No reply may be in use.
  void trim();
  Work work() const { return lookups_ + caller_.work(); }

 private:
  struct Known {
    syntax::Signature predicate;
    join::TupleMap calls;
    std::vector<Reply> replies;
  };

  Reply compute(std::uint32_t predicate, const join::Value* arguments);

  EngineCaller caller_;
  const Tuning& tuning_;
  std::vector<Known> known_;
  std::vector<join::Value> rows_;
  std::vector<syntax::Symbol> answers_;
  join::TupleMap distinct_{1};
  TermSizes sizes_;
  std::size_t calls_ = 0;
  Work lookups_ = 0;
};

}  // namespace surmise::learn::topdown
