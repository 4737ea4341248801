// The line of progress on a terminal. It has a timer of its own, so it moves while a search is silent.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "cli/terminal.hpp"

namespace surmise::cli {

/// Does nothing, and starts no thread, unless the terminal can show the line. The line is erased when this
/// ends. Safe to share between threads.
class LiveLine {
 public:
  /// Both must outlive it. Nothing is drawn before the first `update`.
  LiveLine(Terminal& terminal, const Job& job);
  LiveLine(const LiveLine&) = delete;
  LiveLine& operator=(const LiveLine&) = delete;
  ~LiveLine();

  void update(const Progress& progress);

 private:
  void keep_drawing();
  /// The caller holds the mutex.
  void draw();

  Terminal& terminal_;
  const Job& job_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Progress> progress_;
  double drawn_at_ = 0;
  bool is_ending_ = false;
  std::thread timer_;
};

}  // namespace surmise::cli
