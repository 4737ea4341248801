// What the library asks of an operating system, answered by JavaScript: a clock, and files to read. These
// functions take the place of the C library's, so the module needs no file system of emscripten's.
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <memory>

extern "C" {

// host.js passes these on to the package, whose files.js has the same numbers for what is no file.
constexpr double surmise_folder = -1;
constexpr double surmise_absent = -2;
constexpr double surmise_unreadable = -3;  // Any lower number is a pipe or a device.
/// In milliseconds. Every check of a budget reads the clock, so the host takes the chance to cancel a job.
double surmise_host_now();
/// In bytes, or one of the numbers above.
double surmise_host_size(const char* path);
/// Each returns memory from malloc, or null.
char* surmise_host_read(const char* path, std::size_t* size);
char* surmise_host_resolve(const char* path);

int clock_gettime(clockid_t /*clock*/, timespec* time) {
  constexpr std::int64_t second = 1'000'000'000;
  const auto nanoseconds = static_cast<std::int64_t>(surmise_host_now() * 1e6);
  time->tv_sec = static_cast<time_t>(nanoseconds / second);
  time->tv_nsec = static_cast<long>(nanoseconds % second);
  return 0;
}

int stat(const char* path, struct stat* status) {
  const double size = surmise_host_size(path);
  if (size < surmise_folder) {
    errno = size == surmise_absent ? ENOENT : size == surmise_unreadable ? EACCES : ENOTSUP;
    return -1;
  }
  *status = {};
  status->st_mode = (size == surmise_folder ? S_IFDIR : S_IFREG) | S_IRUSR;
  status->st_size = size == surmise_folder ? 0 : static_cast<off_t>(size);
  return 0;
}

FILE* fopen(const char* path, const char* /*mode*/) {
  std::size_t size = 0;
  const std::unique_ptr<char, decltype(&std::free)> bytes(surmise_host_read(path, &size), std::free);
  FILE* const file = bytes ? fmemopen(nullptr, size + 1, "w+") : nullptr;
  if (file == nullptr) return nullptr;
  std::fwrite(bytes.get(), 1, size, file);
  std::rewind(file);
  return file;
}

/// The host resolves relative paths.
char* getcwd(char* folder, std::size_t size) {
  return std::strncpy(folder, ".", size);
}

char* realpath(const char* path, char* resolved) {
  constexpr std::size_t room = 4096;  // PATH_MAX
  char* const found = surmise_host_resolve(path);
  errno = ENOENT;
  if (found == nullptr || resolved == nullptr) return found;
  const bool fits = std::snprintf(resolved, room, "%s", found) < static_cast<int>(room);
  std::free(found);
  return fits ? resolved : nullptr;
}
}
