// Writes JSON as RFC 8259 defines it, without white space.
#include "cli/json_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace surmise::cli {
namespace {

/// The bytes of the UTF-8 character that `text` starts with, or 0 if it starts with none.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(text[index]); };
  const unsigned char first = byte(0);
  if (first < 0x80) return 1;
  if (first < 0xC2 || first > 0xF4) return 0;
  const std::size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (text.size() < length) return 0;
  for (std::size_t index = 1; index < length; ++index) {
    if ((byte(index) & 0xC0) != 0x80) return 0;
  }
  const bool is_overlong = (first == 0xE0 && byte(1) < 0xA0) || (first == 0xF0 && byte(1) < 0x90);
  const bool is_no_character = (first == 0xED && byte(1) >= 0xA0) || (first == 0xF4 && byte(1) >= 0x90);
  return is_overlong || is_no_character ? 0 : length;
}

std::string as_json_string(std::string_view text) {
  constexpr std::string_view escaped = "\"\\\b\f\n\r\t";
  constexpr std::string_view escapes = "\"\\bfnrt";
  std::string json = "\"";
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) {
      json += "\uFFFD";
    } else if (const std::size_t index = escaped.find(text.front()); index != std::string_view::npos) {
      json += {'\\', escapes[index]};
    } else if (length == 1 && text.front() < ' ') {
      json += fmt::format("\\u{:04x}", static_cast<int>(text.front()));
    } else {
      json += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return json + '"';
}

}  // namespace

Json::Json(std::string_view text) : text_(as_json_string(text)) {}

Json::Json(double number) {
  if (!std::isfinite(number)) return;
  text_ = fmt::format("{}", number);
  // A reader that tells integers from other numbers then gives a field the same type whatever its value.
  if (text_.find_first_of(".e") == std::string::npos) text_ += ".0";
}

Json::Json(std::initializer_list<Member> members) : kind_(Kind::object) {
  for (const auto& [name, value] : members) (*this)[name] = value;
}

Json Json::array() {
  Json value;
  value.kind_ = Kind::array;
  return value;
}

Json Json::object() {
  Json value;
  value.kind_ = Kind::object;
  return value;
}

Json Json::verbatim(std::string json) {
  Json value;
  value.text_ = std::move(json);
  return value;
}

void Json::push_back(Json item) {
  items_.push_back(std::move(item));
  kind_ = Kind::array;
}

Json& Json::operator[](std::string_view name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
  if (index == names_.size()) {
    // The item comes first, so that every name has one even if memory runs out between the two.
    items_.resize(index + 1);
    names_.emplace_back(name);
  }
  kind_ = Kind::object;
  return items_[index];
}

bool Json::contains(std::string_view name) const {
  return std::ranges::find(names_, name) != names_.end();
}

std::string Json::dump() const {
  std::string text;
  append_to(text);
  return text;
}

void Json::append_to(std::string& text) const {
  if (kind_ == Kind::scalar) {
    text += text_;
    return;
  }
  const bool is_object = kind_ == Kind::object;
  text += is_object ? '{' : '[';
  for (std::size_t index = 0; index < (is_object ? names_.size() : items_.size()); ++index) {
    if (index > 0) text += ',';
    if (is_object) text += as_json_string(names_[index]) + ':';
    items_[index].append_to(text);
  }
  text += is_object ? '}' : ']';
}

}  // namespace surmise::cli
