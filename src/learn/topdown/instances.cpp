// Whatever cannot be told counts as holding, so a literal is never said to remove an instance that it may
// keep.
#include "learn/topdown/instances.hpp"

namespace surmise::learn::topdown {
namespace {

enum class Truth : std::uint8_t { holds, fails, stops };

bool is_unknown(const CallSite& literal, const CallArguments& arguments) {
  for (std::uint32_t i = 0; i < literal.shape->arity; ++i) {
    if (arguments[i] == unbound && (literal.binds >> literal.places[i] & 1) == 0) return true;
  }
  return literal.is_learned;
}

Truth extend(const ClauseInstance& instance, const CallSite& literal, CallCache& cache, Instances* extended,
             std::size_t most) {
  CallArguments arguments;
  literal.fill(instance.values, arguments.data());
  const auto keep = [&] {
    if (extended != nullptr) extended->push_back(instance);
    return Truth::holds;
  };
  if (is_unknown(literal, arguments)) return keep();
  const Reply reply = cache.ask(literal.shape->callee, arguments.data());
  if (!reply.has_all_answers()) {
    keep();
    return Truth::stops;
  }
  if ((reply.count == 0) != literal.placed.negated) return Truth::fails;
  if (literal.binds == 0 || extended == nullptr || extended->size() + reply.count > most) return keep();
  const std::uint32_t arity = literal.shape->arity;
  for (std::size_t answer = 0; answer < reply.count; ++answer) {
    Registers& values = extended->emplace_back(instance).values;
    const Value* row = cache.row(reply.first + answer * arity);
    for (std::uint32_t i = 0; i < arity; ++i) {
      if (arguments[i] == unbound) values[literal.places[i]] = row[i];
    }
  }
  return Truth::holds;
}

}  // namespace

ClauseInstance any_instance() {
  ClauseInstance instance;
  instance.values.fill(unbound);
  return instance;
}

Narrowing narrow(const Instances& instances, const CallSite& literal, CallCache& cache, Until until,
                 Instances* extended, std::size_t most) {
  if (extended != nullptr) extended->clear();
  Narrowing found;
  bool origin_holds = false;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const Truth truth = extend(instances[i], literal, cache, extended, most);
    origin_holds = origin_holds || truth != Truth::fails;
    found.survives = found.survives || truth == Truth::holds;
    found.removes = found.removes || truth == Truth::fails;
    if (i + 1 == instances.size() || instances[i + 1].origin != instances[i].origin) {
      found.refutes = found.refutes || !origin_holds;
      origin_holds = false;
    }
    if (until == Until::refutation ? found.refutes : until == Until::survivor && found.survives) break;
  }
  return found;
}

}  // namespace surmise::learn::topdown
