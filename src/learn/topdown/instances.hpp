// Bindings of one clause's variables, which the search carries along as it adds literals to the clause.
#pragma once

#include <vector>

#include "learn/topdown/call_cache.hpp"
#include "learn/topdown/lexicon.hpp"

namespace surmise::learn::topdown {

/// A variable without a value may be unbound, or its value may be unknown because a learned literal gives it.
/// A literal that needs an unknown value is taken to hold.
struct ClauseInstance {
  Registers values{};
  std::uint32_t origin = 0;  ///< equal, and adjacent, for the extensions of one instance
};

using Instances = std::vector<ClauseInstance>;

/// An instance of which nothing is known, so that every body holds in it.
ClauseInstance any_instance();

/// What a literal does to some instances.
struct Narrowing {
  bool removes = false;   ///< It fails under one of them.
  bool refutes = false;   ///< It fails under all that have one origin.
  bool survives = false;  ///< It holds under one, by a call that does not stop the evaluation.
};

/// At which finding `narrow` may stop.
enum class Until : std::uint8_t { end, refutation, survivor };

/// Replaces `extended`, if it is given, by the extensions of the instances under which the literal holds.
/// Beyond `most` of them, further instances are kept with the literal's new variables unknown. So is an
/// instance whose call would stop an evaluation, since another literal may prevent that call.
Narrowing narrow(const Instances& instances, const CallSite& literal, CallCache& cache, Until until,
                 Instances* extended, std::size_t most);

}  // namespace surmise::learn::topdown
