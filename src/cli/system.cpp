#include "cli/system.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace surmise::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t block_size = 1 << 16;

// A signal handler has no other way to reach the program.
std::atomic<const Job*> job_to_cancel = nullptr;
std::atomic<double> cancelled_at = -1;
std::atomic<bool> out_of_time = false;

/// Supervisors such as timeout(1) send a signal twice in a row, which counts as once.
void on_interrupt(int signal) {
  constexpr double echo_seconds = 0.5;
  const Job* const job = job_to_cancel;
  if (job == nullptr) return;
  if (cancelled_at < 0) {
    cancelled_at = job->seconds();
    job->cancel();
  } else if (job->seconds() > cancelled_at + echo_seconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

void on_alarm(int /*signal*/) {
  out_of_time = true;
}

/// Without SA_RESTART, so that the signal ends a read that is waiting.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

void set_alarm(double seconds) {
  constexpr double longest = 1e8;
  double whole = 0;
  const double fraction = std::modf(std::min(seconds, longest), &whole);
  const itimerval timer{{}, {static_cast<time_t>(whole), static_cast<suseconds_t>(fraction * 1e6)}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

/// After a failed read or write: whether to try it again, having waited if the stream does not block.
bool may_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd stream{descriptor, event, 0};
  poll(&stream, 1, -1);
  return true;
}

/// Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (!may_retry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

/// Returns 0, or the number of the first error.
int write_and_close(int descriptor, std::string_view content, bool to_disk) {
  int error = write_all(descriptor, content);
  if (error == 0 && to_disk && fsync(descriptor) != 0) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

/// Through symbolic links, so that replacing the file leaves them as they are.
fs::path resolve(const std::string& path) {
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : resolved;
}

bool is_one_regular_file(const struct stat& first, const struct stat& second) {
  return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

WriteError::WriteError(const std::string& destination, int error_number)
    : std::runtime_error("cannot write " + destination + ": " + std::strerror(error_number)),
      error_number_(error_number) {}

bool WriteError::closed_pipe() const {
  return error_number_ == EPIPE;
}

void ignore_write_signals() {
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
}

void reduce_page_faults() {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 4 * megabyte);  // a larger block still goes back to the system when it is freed
  mallopt(M_TRIM_THRESHOLD, 256 * megabyte);

  // One allocation under a large padding makes the heap grow by that much, without touching it.
  constexpr int first_growth = 64 * megabyte;
  mallopt(M_TOP_PAD, first_growth);
  if (void* const block = std::aligned_alloc(getpagesize(), megabyte)) {
    madvise(block, first_growth, MADV_HUGEPAGE);
    std::free(block);
  }
  mallopt(M_TOP_PAD, megabyte);
  // The heap does not start on the border of a huge page, so a block that is never touched takes it past one.
  [[maybe_unused]] static void* volatile const skipped = std::malloc(std::size_t{2} * megabyte);
#endif
}

Interrupts::Interrupts(const Job& job, double time_limit) {
  job_to_cancel = &job;
  handle(SIGINT, on_interrupt);
  handle(SIGTERM, on_interrupt);
  handle(SIGALRM, on_alarm);
  if (time_limit > 0) set_alarm(std::max(time_limit, 0.001));
}

Interrupts::~Interrupts() {
  job_to_cancel = nullptr;
}

BlockedSignals::BlockedSignals() {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before_);
}

BlockedSignals::~BlockedSignals() {
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

std::optional<Limit> signalled_limit() {
  if (cancelled_at >= 0) return Limit::cancel;
  if (out_of_time) return Limit::time;
  return std::nullopt;
}

bool standard_input_is_terminal() {
  return isatty(STDIN_FILENO) != 0;
}

std::string read_standard_input(std::size_t most_bytes) {
  std::string text;
  std::string block(block_size, '\0');
  while (true) {
    if (const std::optional<Limit> limit = signalled_limit()) throw LimitError(*limit);
    if (text.size() > most_bytes) throw LimitError(Limit::memory);
    const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
    if (count == 0) return text;
    if (count > 0) {
      text.append(block, 0, count);
    } else if (!may_retry(STDIN_FILENO, POLLIN)) {
      throw InputError({std::string("cannot read standard input: ") + std::strerror(errno)});
    }
  }
}

bool is_input_redirected() {
  struct stat input {};
  return fstat(STDIN_FILENO, &input) == 0 && !S_ISCHR(input.st_mode);
}

void Output::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= block_size) flush();
}

void Output::flush() {
  const int error = write_all(STDOUT_FILENO, buffer_);
  buffer_.clear();
  if (error != 0) throw WriteError("standard output", error);
}

void write_standard_error(std::string_view text) {
  write_all(STDERR_FILENO, text);
}

std::optional<std::size_t> terminal_width() {
  const char* const kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb"))
    return std::nullopt;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool same_file(const std::string& first, const std::string& second) {
  struct stat one {};
  struct stat other {};
  if (stat(first.c_str(), &one) != 0) return resolve(first) == resolve(second);
  return stat(second.c_str(), &other) == 0 && is_one_regular_file(one, other);
}

bool is_standard_input(const std::string& path) {
  struct stat file {};
  struct stat input {};
  return stat(path.c_str(), &file) == 0 && fstat(STDIN_FILENO, &input) == 0 &&
         is_one_regular_file(file, input);
}

bool holds_other_text(const std::string& path, std::string_view opening) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode) || file.st_size == 0) return false;
  std::string start(opening.size(), '\0');
  const int descriptor = open(path.c_str(), O_RDONLY);
  if (descriptor < 0) return true;
  const bool matches = read(descriptor, start.data(), start.size()) > 0 && start == opening;
  close(descriptor);
  return !matches;
}

void check_writable(const std::string& path) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  int error = 0;
  if (exists && S_ISDIR(old.st_mode)) {
    error = EISDIR;
  } else if (exists && access(path.c_str(), W_OK) != 0) {
    error = errno;
  } else if (!exists || S_ISREG(old.st_mode)) {
    error = access(resolve(path).parent_path().c_str(), W_OK | X_OK) == 0 ? 0 : errno;
  }
  if (error != 0) throw WriteError("'" + path + "'", error);
}

void replace_file(const std::string& path, std::string_view content) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  int error = 0;
  if (exists && !S_ISREG(old.st_mode)) {
    // A device or a pipe is written to, never replaced.
    const int descriptor = open(path.c_str(), O_WRONLY);
    error = descriptor < 0 ? errno : write_and_close(descriptor, content, false);
  } else {
    const fs::path target = resolve(path);
    std::string draft = (target.parent_path() / ".surmise-XXXXXX").string();
    const int descriptor = mkstemp(draft.data());
    if (descriptor < 0) throw WriteError("'" + path + "'", errno);
    fchmod(descriptor, exists ? old.st_mode & 0777 : default_permissions());
    error = write_and_close(descriptor, content, true);
    if (error == 0 && std::rename(draft.c_str(), target.c_str()) != 0) error = errno;
    if (error != 0) unlink(draft.c_str());
  }
  if (error != 0) throw WriteError("'" + path + "'", error);
}

}  // namespace surmise::cli
