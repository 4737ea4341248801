#include "c/handles.hpp"

#include <new>

namespace surmise::c {

surmise_code note_failure(surmise_job& job) noexcept {
  surmise_job::Failure& failure = job.failure = {};
  try {
    try {
      throw;
    } catch (const InputError& error) {
      failure.json = present::to_json(error.diagnostic());
      failure.error = error;
      return SURMISE_BAD_INPUT;
    }
  } catch (const NullArgument&) {
    failure.fallback = "an argument is null";
    return SURMISE_BAD_ARGUMENT;
  } catch (const LimitError& error) {
    failure.error = error;
    failure.limit = to_c(error.limit());
    return SURMISE_LIMIT;
  } catch (const std::bad_alloc&) {
    failure.fallback = "the system has no more memory";
    failure.limit = SURMISE_MEMORY_LIMIT;
    return SURMISE_LIMIT;
  } catch (...) {
    failure.fallback = "an internal fault, or an exception from a callback";
    return SURMISE_FAULT;
  }
}

surmise_limit to_c(std::optional<Limit> limit) {
  if (!limit) return SURMISE_NO_LIMIT;
  if (limit == Limit::cancel) return SURMISE_CANCELLED;
  return limit == Limit::time ? SURMISE_TIME_LIMIT : SURMISE_MEMORY_LIMIT;
}

Input to_input(const surmise_input& input) {
  if (input.content == nullptr) {
    if (input.name == nullptr) throw NullArgument{};
    return Input::file(input.name);
  }
  Input text = Input::text(std::string(input.content, input.size));
  if (input.name != nullptr) text.name = input.name;
  return text;
}

std::vector<Input> to_inputs(const surmise_input* inputs, std::size_t count) {
  if (inputs == nullptr && count > 0) throw NullArgument{};
  std::vector<Input> all;
  all.reserve(count);
  for (std::size_t i = 0; i < count; ++i) all.push_back(to_input(inputs[i]));
  return all;
}

}  // namespace surmise::c
