#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "cli/system.hpp"

namespace surmise::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";
constexpr std::string_view bold = "1";
constexpr std::string_view red = "1;31";
constexpr std::string_view green = "1;32";
constexpr std::string_view yellow = "1;33";

// A generated file may be one long line, so only these many characters around a fault are shown.
constexpr int shown_before = 80;
constexpr int shown_after = 80;

bool wants_colour() {
  const char* const refusal = std::getenv("NO_COLOR");
  return refusal == nullptr || *refusal == '\0';
}

struct Excerpt {
  std::string text;
  std::string indent;  ///< reaches the fault's column, with tabs where the text has them
};

Excerpt excerpt_of(const Diagnostic& diagnostic) {
  const int first = std::max(1, diagnostic.column - shown_before);
  Excerpt excerpt = first > 1 ? Excerpt{"...", "   "} : Excerpt{};
  int column = 0;
  for (const char byte : diagnostic.line_text) {
    const bool starts_character = (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
    if (starts_character) ++column;
    if (column < first) continue;
    if (column > diagnostic.column + shown_after) return {excerpt.text + "...", excerpt.indent};
    excerpt.text += byte == '\n' ? ' ' : byte;
    if (starts_character && column < diagnostic.column) excerpt.indent += byte == '\t' ? '\t' : ' ';
  }
  return excerpt;
}

}  // namespace

std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char byte) { return (byte < ' ' && byte != '\t' && byte != '\n') || byte == 0x7F; },
      '?');
  return text;
}

Terminal::Terminal() : width_(terminal_width()), colour_(width_ && wants_colour()) {}

void Terminal::error(const Diagnostic& diagnostic) {
  print(describe(diagnostic, "error:", red));
}

void Terminal::warning(const Diagnostic& diagnostic) {
  if (!quiet_) print(describe(diagnostic, "warning:", yellow));
}

void Terminal::note(const std::string& text) {
  if (!quiet_) print(printable(text) + '\n');
}

void Terminal::clear_live() {
  const std::lock_guard lock(mutex_);
  if (live_) write_standard_error(erase_line);
  live_ = false;
}

std::string Terminal::paint(std::string_view style, std::string_view text) const {
  return colour_ ? fmt::format("\033[{}m{}\033[0m", style, text) : std::string(text);
}

std::string Terminal::describe(const Diagnostic& diagnostic, std::string_view severity,
                               std::string_view style) const {
  const std::string message = paint(style, severity) + ' ' + printable(diagnostic.message) + '\n';
  if (diagnostic.line == 0) return paint(bold, "surmise:") + ' ' + message;
  const std::string place =
      fmt::format("{}:{}:{}:", printable(diagnostic.file), diagnostic.line, diagnostic.column);
  const Excerpt excerpt = excerpt_of(diagnostic);
  return fmt::format("{} {}  {}\n  {}{}\n", paint(bold, place), message, printable(excerpt.text),
                     excerpt.indent, paint(green, "^"));
}

void Terminal::print(const std::string& text, bool is_live) {
  const std::lock_guard lock(mutex_);
  write_standard_error(live_ ? std::string(erase_line) + text : text);
  live_ = is_live;
}

}  // namespace surmise::cli
