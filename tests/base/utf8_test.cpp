#include "base/utf8.hpp"

#include <gtest/gtest.h>

namespace surmise::base {
namespace {

TEST(Utf8, ReadsBackWhatItWrites) {
  for (char32_t code = 0; code <= last_code_point; code += code < 0x11000 ? 1 : 0xFF) {
    std::string text;
    append_utf8(text, code);
    const Utf8Sequence read = read_utf8(text + "x", Surrogates::accept).value_or(Utf8Sequence{0, 0});
    ASSERT_EQ(read.code, code);
    ASSERT_EQ(read.length, text.size());
    ASSERT_EQ(read_utf8(text).has_value(), code < 0xD800 || code > 0xDFFF);
  }
}

TEST(Utf8, WritesTheStandardBytes) {
  std::string text;
  for (const char32_t code : std::u32string(U"aé€\U0010FFFF")) append_utf8(text, code);
  EXPECT_EQ(text, "a\xC3\xA9\xE2\x82\xAC\xF4\x8F\xBF\xBF");
}

TEST(Utf8, RefusesWhatIsMalformed) {
  for (const char* bytes : {"", "\x80", "\xC3", "\xC3(", "\xC1\xBF", "\xE0\x9F\xBF", "\xE2\x82",
                            "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80", "\xFF"}) {
    EXPECT_FALSE(read_utf8(bytes, Surrogates::accept)) << bytes;
  }
}

}  // namespace
}  // namespace surmise::base
