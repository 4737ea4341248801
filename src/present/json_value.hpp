// A JSON value that is built and then written. Destroying one allocates nothing, so the program can still
// report and exit when the system refuses memory halfway through a document.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace surmise::present {

class Json {
 public:
  using Member = std::pair<std::string_view, Json>;

  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool truth) : text_(truth ? "true" : "false") {}
  Json(std::integral auto number) : text_(std::to_string(number)) {}
  /// An infinite or undefined number is null.
  Json(double number);
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <class Value>
  Json(const std::vector<Value>& values) : kind_(Kind::array), items_(values.begin(), values.end()) {}
  /// An object, whose members keep their order.
  Json(std::initializer_list<Member> members);

  static Json array();
  static Json object();
  /// Takes text that is JSON already.
  static Json verbatim(std::string json);

  /// Makes the value an array.
  void push_back(Json item);
  Json& operator[](std::size_t index) { return items_.at(index); }
  /// Makes the value an object, and adds the member if it is missing.
  Json& operator[](std::string_view name);
  bool contains(std::string_view name) const;

  /// One line of valid UTF-8: a byte of a string that is not UTF-8 becomes the replacement character.
  std::string dump() const;

 private:
  enum class Kind { scalar, array, object };

  void append_to(std::string& text) const;

  Kind kind_ = Kind::scalar;
  std::string text_ = "null";  ///< of a scalar
  std::vector<Json> items_;
  std::vector<std::string> names_;  ///< of an object's items
};

}  // namespace surmise::present
