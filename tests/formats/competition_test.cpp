// The competition's format, and the loading and decoding that all formats share.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "formats/decode.hpp"
#include "formats/loader.hpp"
#include "formats/reading.hpp"
#include "syntax/print.hpp"

namespace surmise::formats::test {
namespace {

using namespace std::string_literals;

const std::string bias = "#target_predicate\nvalid_move(cell, time)\n";

TEST(Competition, ReadsTheSample) {
  const Read read({Input{sample_path("gaps.task"), {}}});
  ASSERT_EQ(read.fault, "");
  EXPECT_EQ(read.format, Format::competition);
  EXPECT_EQ(read.modes(read.task.bias.heads).front(), "valid_move(cell,time)");
  EXPECT_EQ(read.task.bias.bodies.size(), 4 + 3);
  ASSERT_EQ(read.task.examples.size(), 3);
  EXPECT_EQ(read.task.examples[0].observations.size(), 9);
  ASSERT_EQ(read.task.tests.size(), 3);
  EXPECT_EQ(read.task.tests[1].id, "no_gap");
}

TEST(Competition, SchemasTakeAnySeparator) {
  ReadOptions options;
  options.settings.maxinventpred = 0;
  const Read read(bias + "#relevant_predicates a(t), b(t,\n u). % d(t)\n %* e(t) *% -c ( t )\nrain.",
                  options);
  EXPECT_EQ(read.modes(read.task.bias.bodies), (Strings{"a(t)", "b(t,u)", "-c(t)", "rain"}));
}

TEST(Competition, ExamplesAreClosedOverEveryObservedPredicate) {
  const std::string text =
      bias + "#Example(a) #trace #valid_moves p(1..2). p(2).\n#Example(07) #trace #valid_moves q. q.";
  EXPECT_EQ(Read(text).examples(), (Strings{"a: p(2), p(1) | p/1 | q/0", "07: q | p/1 | q/0"}));
  ReadOptions noisy;
  noisy.noisy = true;
  EXPECT_EQ(Read(text, noisy).examples().back(), "07: q=1 | p/1=1 | q/0=1");
  EXPECT_EQ(Read(bias + "#Example(1) #trace #valid_moves").examples(), Strings{"1: | valid_move/2"});
}

TEST(Competition, ConstantsReachTheValidMoves) {
  EXPECT_EQ(Read(bias + "#Example(1) #trace #valid_moves p(n). #background #const n = 3.").examples(),
            Strings{"1: p(3) | p/1"});
}

TEST(Competition, IdenticalTracesAreStoredOnce) {
  const Read read(
      bias +
      "#Test(1) #trace a. b. #Test(2) #trace b. a. a. #Test(3) #trace a. b. c :- a. #Test(4) #trace a.");
  std::vector<int> contexts;
  for (const task::Test& test : read.task.tests) contexts.push_back(static_cast<int>(test.context));
  EXPECT_EQ(contexts, (std::vector{0, 0, 1, 2}));
}

TEST(Competition, MarkersComeInAnyCaseOrderAndFile) {
  const std::string clean =
      Read("#background a. " + bias + "#Example(1) #trace b. #valid_moves c.").everything();
  EXPECT_EQ(
      Read("Bob's 5\" grid (#task #2).\n#EXAMPLE (1)\n#Valid_Moves: c. #TRACE b.\n" + bias + "#Background a.")
          .everything(),
      clean);
  EXPECT_EQ(
      Read({{"one", "a."}, {"two", bias}, {"three", "#Example(1) #trace b. #valid_moves c."}}).everything(),
      clean);
}

TEST(Competition, MarkersInCommentsAndStringsAreText) {
  const Read read(bias + "#background % #trace\n%* #trace %* *% #trace *% a(\"\\\" #trace\").");
  EXPECT_EQ(read.fault, "");
  EXPECT_EQ(read.task.background.facts.size(), 1);
}

TEST(Competition, FaultsNameTheirCauseAndPlace) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {bias + "#Example(1) #trace", "task:3:1: example 1 has no '#valid_moves'"},
      {bias + "#Test(1)", "task:3:1: test 1 has no '#trace'"},
      {bias + "#Test(1) #trace\n#Test(1) #trace",
       "task:4:1: repeated id: there is already a test 1, at task:3"},
      {bias + "#Test(1) #trace\n#trace", "task:4:1: test 1 has a second '#trace'"},
      {bias + "#Test(1) #trace\n#valid_moves", "task:4:1: test 1 has '#valid_moves'"},
      {bias + "#Test(1)\na.", "task:4:1: expected '#trace'"},
      {bias + "#Test\n#trace", "task:3:1: expected an id in parentheses"},
      {bias + "#trace", "task:3:1: '#trace' needs '#Example(ID)'"},
      {bias + "#relevant_predicate",
       "task:3:1: unknown section '#relevant_predicate'; did you mean '#relevant_predicates'?"},
      {bias + "p(Cell)", "task:3:3: expected the name of a type"},
      {bias + "p(a b)", "task:3:5: expected ',' or ')'"},
      {bias + "not p(a)", "task:3:1: leave out 'not'"},
      {bias + "#Example(1) #trace #valid_moves\na :- b.", "task:4:1: only facts"},
      {"Title\ncell(1).\n" + bias, "task:2:1: this stands before the first section"},
      {"A 5\" grid\ncell(1).\n" + bias, "task:2:1: this stands before the first section"},
      {"Title\n%* note\n" + bias, "task:2:1: this block comment is never closed"},
      {"#background a.", "task:1:1: there is nothing to learn"},
      {"a :- b.", "task:1:1: this is not a learning task"},
      {"", "task:1:1: this is not a learning task"},
      {"PK\3\4\0\0\0"s, "task:1:5: a zero byte or damaged UTF-16"},
  };
  for (const auto& [text, expected] : cases)
    EXPECT_EQ(Read(text).fault.substr(0, expected.size()), expected) << text;
}

std::string widened(const std::string& ascii, std::size_t width, bool big_endian) {
  const std::string zeros(width - 1, '\0');
  std::string bytes;
  for (const char letter : ascii) bytes += big_endian ? zeros + letter : letter + zeros;
  return bytes;
}

TEST(Decoding, EveryWayToSaveAFileGivesTheCleanTask) {
  for (const char* name : {"gaps.task", "birds.lp"}) {
    const std::string text = sample_text(name);
    const Read clean(text);
    ASSERT_EQ(clean.fault, "");
    const Strings variants = {
        "\xEF\xBB\xBF" + text,
        "\xFF\xFE" + widened(replaced(text, "\n", "\r\n"), 2, false),
        "\xFE\xFF" + widened(text, 2, true),
        "\xFF\xFE\0\0"s + widened(text, 4, false),
        widened(text, 2, false),
        widened(text, 2, true),
        widened(text, 4, true),
        replaced(text, "\n", "\r"),
        replaced(text, " ", "\t"),
        replaced(text, " ", "\xC2\xA0"),
        replaced(text, " ", "\xA0"),
        "% caf\xE9\n" + text,
        text.substr(0, text.size() - 1),
        text + "\x1A",
    };
    for (std::size_t i = 0; i < variants.size(); ++i)
      EXPECT_EQ(Read(variants[i]).everything(), clean.everything()) << name << i;
  }
}

TEST(Decoding, KeepsWhatStringsHold) {
  EXPECT_EQ(decode("a(\"\\\"\xC2\xA0\xE9\x80\")\xC2\xA0.\r\n\r\n", {}).text,
            "a(\"\\\"\u00A0\u00E9\u20AC\") .\n\n");
  EXPECT_EQ(decode("\xFF\xFE\x3D\xD8\x26\xDC"s, {}).text, "\U0001F426");
  EXPECT_FALSE(decode("\xFF\xFE\x3D\xD8"s, {}).whole);
  EXPECT_FALSE(decode("\xFF\xFEz\0z"s, {}).whole);
}

struct Files : testing::Test {
  Files() { std::filesystem::create_directories(folder / "sub"); }
  ~Files() override { std::filesystem::remove_all(folder); }

  Input write(const std::string& name, const std::string& text) const {
    std::ofstream(folder / name) << text;
    return {(folder / name).string(), {}};
  }
  static bool says(const Input& input, const std::string& words) {
    return Read({input}).fault.find(words) != std::string::npos;
  }

  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("surmise-" + std::to_string(std::random_device()()));
};

TEST_F(Files, IncludeIsRelativeAndReadsEachFileOnce) {
  write("sub/one.lp", "a. #include \"two.lp\".");
  write("sub/two.lp", "\xEF\xBB\xBFz. #include \"one.lp\". #include \"../main\".");
  const Read read({write("main", bias + "#background #include \"sub/one.lp\".")});
  EXPECT_EQ(read.fault, "");
  EXPECT_EQ(syntax::to_string(*read.task.symbols, read.task.background), "a.\nz.\n");
}

TEST_F(Files, WhatCannotBeLoadedIsRefused) {
  EXPECT_TRUE(says({(folder / "absent").string(), {}}, "cannot read"));
  EXPECT_TRUE(says(write("main", bias + "#background\n#include \"absent\"."), "main:4:"));
  EXPECT_TRUE(says({"text", bias + "#background #include \"main\"."}, "only in files"));
  for (int i = 0; i <= most_include_depth; ++i)
    write(std::to_string(i), "#include \"" + std::to_string(i + 1) + "\".");
  EXPECT_TRUE(says(write("main", bias + "#background #include \"0\"."), "nested more than 32"));
  const Input huge = write("huge", "");
  std::filesystem::resize_file(huge.name, most_file_bytes + 1);
  EXPECT_TRUE(says(huge, "larger than the limit of 512 MB"));
}

}  // namespace
}  // namespace surmise::formats::test
