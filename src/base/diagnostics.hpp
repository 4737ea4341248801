// Input texts, places in them, and the errors and warnings that point at those places.
#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace surmise::base {

enum class SourceId : std::uint32_t { none = UINT32_MAX };

struct Location {
  SourceId source = SourceId::none;
  std::uint32_t offset = 0;  ///< in bytes
};

/// A location as a person reads it. `line` and `column` count from 1, and are 0 when unknown.
struct Place {
  std::string file;
  int line = 0;
  int column = 0;  ///< in characters
  std::string line_text;
};

/// Owns the UTF-8 texts that locations refer to. Safe to share between threads; texts never move.
class Sources {
 public:
  SourceId add(std::string name, std::string text);
  std::string_view text(SourceId source) const;
  /// Notes that the source's name is the path that it was read from.
  void mark_as_file(SourceId source);
  /// The paths of the marked sources, in the order of reading.
  std::vector<std::string> files() const;
  Place place(Location location) const;

 private:
  struct Source {
    std::string name;
    std::string text;
    bool is_file = false;
  };
  mutable std::mutex mutex_;
  std::deque<Source> sources_;
};

/// Input that cannot be given a meaning. `what()` is the message without its place.
class InputError : public std::runtime_error {
 public:
  InputError(Location location, const std::string& message)
      : std::runtime_error(message), location_(location) {}
  Location location() const { return location_; }

 private:
  Location location_;
};

struct Warning {
  Location location;
  std::string message;
};

/// Collects warnings from any thread, each once, and no more than a person would read.
class Warnings {
 public:
  void add(Location location, std::string message);
  /// In the order of their places, which does not depend on thread timing.
  std::vector<Warning> all() const;

 private:
  mutable std::mutex mutex_;
  std::vector<Warning> warnings_;
};

}  // namespace surmise::base
