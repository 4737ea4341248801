// Standard error: errors and warnings with a caret, notes, and on a terminal one live line of progress.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "surmise/result.hpp"

namespace surmise::cli {

/// Text from a task must not be able to steer the terminal.
std::string printable(std::string text);

/// Safe to share between threads.
class Terminal {
 public:
  Terminal();

  /// From now on, shows only errors.
  void be_quiet() { quiet_ = true; }
  bool quiet() const { return quiet_; }

  void error(const Diagnostic& diagnostic);
  void warning(const Diagnostic& diagnostic);
  /// One line, without its end.
  void note(const std::string& text);

  /// The characters that the live line has room for; 0 if it is not to be shown.
  std::size_t live_width() const { return quiet_ || !width_ ? 0 : *width_ - 1; }
  void show_live(const std::string& line) { print(line, true); }
  void clear_live();

 private:
  std::string paint(std::string_view style, std::string_view text) const;
  std::string describe(const Diagnostic& diagnostic, std::string_view severity, std::string_view style) const;
  /// Writes in place of the live line.
  void print(const std::string& text, bool is_live = false);

  std::optional<std::size_t> width_;
  bool colour_;
  bool quiet_ = false;
  std::mutex mutex_;
  bool live_ = false;
};

}  // namespace surmise::cli
