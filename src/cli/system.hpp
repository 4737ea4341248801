// All that the program asks of POSIX: signals, the standard streams, and replacing a file.
#pragma once

#include <csignal>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "surmise/job.hpp"

namespace surmise::cli {

class WriteError : public std::runtime_error {
 public:
  WriteError(const std::string& destination, int error_number);
  /// The reader has gone, as `head` does when it has enough.
  bool closed_pipe() const;

 private:
  int error_number_;
};

/// Makes a closed pipe or an oversized file an error of the write, and not the end of the process.
void ignore_write_signals();

/// Has the C library keep freed memory for reuse, and asks for huge pages for the start of the heap. The
/// first touch of a page is a fault, and in a virtual machine those faults can cost as much as the search
/// does.
void reduce_page_faults();

/// While it lives, Ctrl-C and SIGTERM cancel the job; a second one ends the process. A read that
/// waits on a pipe is woken at the time limit.
class Interrupts {
 public:
  Interrupts(const Job& job, double time_limit);
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;
  ~Interrupts();
};

/// A thread that is started while this lives takes no signals, which have to wake the main thread's reads.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

 private:
  sigset_t before_{};
};

/// The limit that a signal has announced, if any.
std::optional<Limit> signalled_limit();

bool standard_input_is_terminal();
/// Throws LimitError if a signal announces a limit or the input outgrows `most_bytes`; else InputError.
std::string read_standard_input(std::size_t most_bytes);

/// Whether standard input is a pipe or a file, and not a device such as a terminal.
bool is_input_redirected();

/// Standard output, buffered. Throws WriteError.
class Output {
 public:
  void write(std::string_view text);
  void flush();

 private:
  std::string buffer_;
};

/// A failure here has nowhere to be told, so it is ignored.
void write_standard_error(std::string_view text);
/// The width of the terminal on standard error; nothing if it is not one, or cannot redraw a line.
std::optional<std::size_t> terminal_width();

/// Whether the two paths lead to one regular file, or will once it is made. A device or a pipe is never
/// replaced, so it does not count.
bool same_file(const std::string& first, const std::string& second);
/// Whether standard input is redirected from this regular file.
bool is_standard_input(const std::string& path);
/// Whether the path leads to a regular file that has content, and that does not start with `opening`.
bool holds_other_text(const std::string& path, std::string_view opening);

/// Throws WriteError if `replace_file` is bound to fail, so that no search is wasted.
void check_writable(const std::string& path);
/// A reader sees the old content or the new, never a part. Throws WriteError.
void replace_file(const std::string& path, std::string_view content);

}  // namespace surmise::cli
