// Writes JSON as RFC 8259 defines it, without white space.
#include "present/json_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/utf8.hpp"

namespace surmise::present {
namespace {

std::string as_json_string(std::string_view text) {
  constexpr std::string_view escaped = "\"\\\b\f\n\r\t";
  constexpr std::string_view escapes = "\"\\bfnrt";
  std::string json = "\"";
  while (!text.empty()) {
    const std::size_t length = base::read_utf8(text).value_or(base::Utf8Sequence{0, 0}).length;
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

}  // namespace surmise::present
