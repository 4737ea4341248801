// What every call has in common: its inputs, its limits, and the ways in which it can fail.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "surmise/export.h"

namespace surmise {

namespace api {
class Call;
}

/// A file, a Popper folder, or text in memory.
struct Input {
  std::string name{};                    ///< the path, or what messages call `content`
  std::optional<std::string> content{};  ///< absent to read it from `name`

  static Input file(std::string path) { return {std::move(path), std::nullopt}; }
  static Input text(std::string content, std::string name = "<text>") {
    return {std::move(name), std::move(content)};
  }
};

/// An error or a warning. `file` is empty and `line` is 0 when it has no place.
struct Diagnostic {
  std::string message{};
  std::string file{};
  int line = 0;    ///< from 1
  int column = 0;  ///< from 1, in characters
  std::string line_text{};
};

/// Input or an option that cannot be given a meaning. `what()` is `file:line:column: message`.
class SURMISE_API InputError : public std::runtime_error {
 public:
  explicit InputError(Diagnostic diagnostic);
  const Diagnostic& diagnostic() const { return *diagnostic_; }

 private:
  std::shared_ptr<const Diagnostic> diagnostic_;
};

enum class Limit { time, memory, cancel };

/// A limit came before a call had anything to return.
class SURMISE_API LimitError : public std::runtime_error {
 public:
  explicit LimitError(Limit limit);
  Limit limit() const { return limit_; }

 private:
  Limit limit_;
};

/// 2048 megabytes, or three quarters of the memory quota of the process's control group if that is less.
SURMISE_API std::size_t default_memory_limit();

struct JobOptions {
  double time_limit = 60;  ///< in seconds; 0 for none
  /// In megabytes by which the process may grow; 0 for none.
  std::size_t memory_limit = default_memory_limit();
  int threads = 0;  ///< 0 for the cores that the process may use, within its control group's quota
  /// Hears each warning once, and from one thread at a time.
  std::function<void(const Diagnostic&)> on_warning{};
};

/// One set of limits for all the calls that are given it, and the token that cancels them.
/// Its clock starts when it is made. Copies are the same job.
class SURMISE_API Job {
 public:
  Job();
  explicit Job(JobOptions options);

  /// Ends the job's calls as a limit does. Safe from any thread, and from a signal handler.
  void cancel() const noexcept;
  double seconds() const;
  /// A job with the same options and a clock of its own, which starts now. To cancel either is to cancel
  /// both.
  Job with_time_limit(double seconds) const;

 private:
  friend class api::Call;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace surmise
