// CSV as people save it, the kinds of its columns, and the links between tables.
#include <gtest/gtest.h>

#include <algorithm>

#include "formats/reading.hpp"
#include "formats/table/numbers.hpp"

namespace surmise::formats::test {
namespace {

Read read_csv(const std::vector<Input>& inputs, const std::string& target = "ok", Strings ignore = {}) {
  ReadOptions options;
  options.table = {target, std::move(ignore), {}, {}};
  return Read(inputs, options);
}

Read read_csv(const char* text) {
  return read_csv({{"t.csv", text}});
}

/// Those of one predicate, or all.
std::string facts_of(const Read& read, const std::string& predicate = "") {
  std::string text = read.fault;
  for (const syntax::Symbol fact : read.task.background.facts) {
    const std::string atom = read.task.symbols->to_string(fact);
    if (predicate.empty() || atom.starts_with(predicate + '(')) text += atom + ' ';
  }
  return text;
}

bool warns(const Read& read, const std::string& part) {
  return std::ranges::any_of(read.warnings,
                             [&](const std::string& one) { return one.find(part) != one.npos; });
}

TEST(Table, CellsBecomeFactsAndRowsBecomeExamples) {
  const Read read =
      read_csv("Size (cm),Colour,ok\n1.50,red,c\n?,Dark blue,b\n-2,NA,a\n7,red,a\n,red,b\n3,,a\n");
  EXPECT_EQ(read.format, Format::table);
  EXPECT_EQ(facts_of(read, "size_cm"), "size_cm(1,1.5) size_cm(3,-2) size_cm(4,7) size_cm(6,3) ");
  EXPECT_EQ(facts_of(read, "colour"), "colour(1,red) colour(2,\"Dark blue\") colour(4,red) colour(5,red) ");
  // The rarest class comes first, and the commonest needs no rule.
  const Strings examples = read.examples();
  EXPECT_EQ(Strings(examples.begin(), examples.begin() + 3),
            (Strings{"1@1: ok(1,c)", "2@1: not ok(2,c), ok(2,b)", "3@1: not ok(3,c), not ok(3,b)"}));
  EXPECT_EQ(read.warnings, Strings{});
}

TEST(Table, EachWayToSaveItGivesTheSameTask) {
  const Read plain = read_csv("x,name,ok\n1.5,\"a, \"\"b\"\"\",yes\n2000,c,no\n3,c,no\n");
  ASSERT_EQ(facts_of(plain, "name"), R"(name(1,"a, \"b\"") name(2,c) name(3,c) )");
  for (const char* text : {
           "x;name;ok\r\n1,5;a, \"b\";yes\r\n2000;c;no\r\n3;c;no",
           "x;name;ok\n1,5;a, \"b\";yes\n2.000;c;no\n3;c;no",
           "\xEF\xBB\xBFx\tname\tok\n1.5\ta, \"b\"\tyes\n2e3\tc\tno\n+3\tc\tno\n",
           "ok,name,x\nyes,\"a, \"\"b\"\"\",1.5\nno,c,2000\nno,c,\xEF\xBC\x93\n",
           "sep=;\nx;name;ok\n1.5;a, \"b\";yes\n2000;c;no\n3;c;no\n",
           "Sales, by day\n\nx,name,ok\n1.5,\"a, \"\"b\"\"\",yes\n\"2,000\",c,no\n3,c,no\n",
           "Sales;;;\n;;;\nx;name;ok;\n1,5;a, \"b\";yes;\n;;;\n2 000;c;no\n3;c;no;\n;;;\n",
           "\"x\" , \"name\" , \"ok\"\n 1.5 , \"a, \"\"b\"\"\" , yes\n\n2000,c,no\nx,name,ok\n3,c,no\n\n",
       }) {
    const Read read = read_csv(text);
    EXPECT_EQ(facts_of(read), facts_of(plain)) << text;
    EXPECT_EQ(read.examples(), plain.examples()) << text;
  }
}

TEST(Table, RefusesWhatItCannotReadAndSaysWhere) {
  for (const auto& [text, fault] : std::vector<std::pair<const char*, std::string>>{
           {"", "t.csv:1:1: this table is empty"},
           {"x,ok\n", "t.csv:1:3: no row has a value in the column 'ok'"},
           {"x,Ok\n1,a\n",
            "t.csv:1:1: the target is 'ok', but the columns are 'x' and 'Ok'; did you mean 'Ok'?"},
           {"x,x,ok\n1,2,a\n", "t.csv:1:3: two columns are named 'x'"},
           {"x,ok\n1,a\n1,5,b\n", "t.csv:3:1: this row has 3 cells, and the header has 2; put quotes"},
           {"x,y,ok\n1,2,a\nend\n", "t.csv:3:1: this row has 1 cell, and the header has 3"},
           {"x,ok\n1,\"a\n2,b\n", "t.csv:2:3: this quote is never closed"},
           {"x,ok\n1,\"a\"b\n", "t.csv:2:3: text follows the closing quote"},
           {"ok\na\nb\n", "t.csv:1:1: there is no column to learn from"},
           {"a;b,c\n1;2,3\n", "t.csv:1:1: the cells may be separated by ',' or by ';'"},
       }) {
    EXPECT_EQ(read_csv(text).fault.substr(0, fault.size()), fault);
  }
  EXPECT_EQ(read_csv({{"t.csv", "x,y\n1,2\n"}}, "").fault,
            "t.csv:1:1: name the column to predict with --target; the columns are 'x' and 'y'");
  std::string measurements = "x,ok\n";
  for (int i = 0; i < 30; ++i) measurements += "1," + std::to_string(i) + ".5\n";
  EXPECT_NE(read_csv(measurements.c_str()).fault.find("group the numbers into ranges"), std::string::npos);
}

TEST(Table, WarnsOfWhatItLeavesOutOrMayMisread) {
  for (const auto& [text, warning] : std::vector<std::pair<const char*, std::string>>{
           {"who,x,ok\nann,1,a\nbo,1,b\ncy,2,a\n", "1:1: the column 'who' differs in every row"},
           {"Report\nx,y,ok\n1,1,a\n2,1,b\n", "1:1: this stands above the header"},
           {"x,ok\n1,a\n2,b\nTotal,\n", "4:1: this row has no 'ok'"},
           {"x,ok\n1,a\n1,a\n2,a\n3,b\n4,b\n5,b\nn/a,b\n", "8:1: the column 'x' is read as names"},
           {"x,ok\n1,yes\n2,Yes\n", "3:3: 'Yes' and 'yes' count as different values"},
           {"x;ok\n1,250;a\n900;b\n", "2:1: in the column 'x', the ',' of 1,250 is read as a decimal mark"},
           {"x;ok\n1.250;a\n900;b\n", "2:1: in the column 'x', the '.' of 1.250 is read as a decimal mark"},
           {"x,ok\n\"1,250\",a\n900,b\n",
            "2:2: in the column 'x', the ',' of 1,250 is read as a mark between"},
       }) {
    const Read read = read_csv(text);
    EXPECT_TRUE(warns(read, warning)) << text << read.fault << testing::PrintToString(read.warnings);
  }
  EXPECT_EQ(facts_of(read_csv("who,x,ok\nann,1,a\nbo,1,b\ncy,2,a\n"), "who"), "");
  EXPECT_EQ(facts_of(read_csv("x,ok\n1.0,a\n2,b\nTotal,\n"), "x"), "x(1,1) x(2,2) ");
}

TEST(Table, ColumnsGetDistinctPredicates) {
  EXPECT_EQ(facts_of(read_csv("row,not,a b,A-B,2nd,Gr\xC3\xB6\xC3\x9F"
                              "e,,ok\n1,1,1,1,1,1,1,a\n")),
            "row(1) column_2nd(1,1) a_b(1,1) grose(1,1) a_b_2(1,1) column_7(1,1) not_2(1,1) row_2(1,1) ");
}

TEST(Table, NumbersKeepAllTheirDigits) {
  for (const auto& [cell, number] : std::vector<std::pair<const char*, const char*>>{
           {"007", "7"},
           {"-.50", "-0.50"},
           {"5.", "5"},
           {"1.5E-3", "0.0015"},
           {"12e2", "1200"},
           {"0.012e2", "1.2"},
           {"1,234,567.8", "1234567.8"},
           {"\xE2\x88\x92"
            "4",
            "-4"},
           {"12345678901234567890.1", "12345678901234567890.1"}}) {
    EXPECT_EQ(table::plain_number(cell, {'.', ","}), number);
  }
  for (const char* cell :
       {"", ".", "-", "1e", "1e999", "1,23", "0,123", "1.2.3", "0x10", "inf", "nan", "1-2"})
    EXPECT_EQ(table::plain_number(cell, {'.', ","}), std::nullopt) << cell;
}

TEST(Table, FurtherTablesAreLinkedByTheirKeys) {
  const Input people{"people.csv", "id,day,ok\np1,3,a\np2,3,b\n"};
  const Input orders{"orders.csv", "id,item,day\np2,x,3\np1,y,4\np2,y,4\np9,x,5\n,x,5\n"};
  const Input items{"items.csv", "item,weight\ny,2\nx,5\n"};
  const Read read = read_csv({people, items, orders});
  EXPECT_EQ(facts_of(read, "orders"), "orders(2,1) orders(1,2) orders(2,3) ");
  EXPECT_EQ(facts_of(read, "items"), "items(2,1) items(3,1) items(1,2) items(4,2) items(5,2) ");
  EXPECT_EQ(facts_of(read, "id") + facts_of(read, "item"), "");
  EXPECT_NE(facts_of(read, "orders_day"), "");
  EXPECT_TRUE(warns(read, "orders.csv:1:9: 'people.csv' has a column 'day' too"));
  EXPECT_TRUE(read_csv({people, items}).fault.starts_with("items.csv:1:1: nothing links this table"));
}

TEST(Table, SeveralColumnsTogetherCanBeAKey) {
  const Read read = read_csv({{"days.csv", "shop,day,ok\na,1,x\na,2,y\nb,1,y\n"},
                              {"sales.csv", "shop,day,sum\na,2,5\nb,1,6\na,2,7\n"}});
  EXPECT_EQ(facts_of(read, "sales"), "sales(2,1) sales(3,2) sales(2,3) ");
}

}  // namespace
}  // namespace surmise::formats::test
