// Each vector kernel against the portable one, and the public functions against single bits.
#include "base/kernels.hpp"

#include <gtest/gtest.h>

#include <random>

namespace surmise::base {
namespace {

using Row = std::vector<std::uint64_t>;

/// Empty, nearly empty, half full or nearly full, so that both answers of each test occur.
Row random_row(std::size_t words, std::mt19937_64& random) {
  Row row(words);
  const auto style = random() % 4;
  if (style != 0 && words != 0) set_bit(row, random() % (words * 64));
  for (std::uint64_t& word : row) word = style == 2 ? random() : style == 3 ? ~word : word;
  return row;
}

TEST(Kernels, EachFormAgreesWithThePortableOne) {
  const Kernels portable = supported_kernels().front();
  std::mt19937_64 random(1);
  for (const Kernels& form : supported_kernels()) {
    SCOPED_TRACE(form.name);
    for (std::size_t trial = 0; trial < 2000; ++trial) {
      // The word past the end shows a kernel that reads or writes too far.
      const std::size_t size = trial % 40;
      const Row a = random_row(size + 1, random);
      const Row b = random_row(size + 1, random);
      ASSERT_EQ(form.count(a.data(), size), portable.count(a.data(), size));
      ASSERT_EQ(form.intersects(a.data(), b.data(), size), portable.intersects(a.data(), b.data(), size));
      ASSERT_EQ(form.is_subset(a.data(), b.data(), size), portable.is_subset(a.data(), b.data(), size));
      Row found = a;
      Row expected = a;
      form.and_into(found.data(), b.data(), size);
      portable.and_into(expected.data(), b.data(), size);
      ASSERT_EQ(found, expected);
    }
  }
}

TEST(Kernels, EachFormCountsTheBitsThatALaneSharesWithAMask) {
  std::mt19937_64 random(3);
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const Row dense = random_row(trial % 20, random);
    std::vector<MaskWord> mask;
    for (std::size_t i = 0; i < dense.size(); ++i) {
      if (dense[i] != 0) mask.push_back({i, dense[i]});
    }
    std::vector<Lanes> bitsets(dense.size());
    Lanes expected{};
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const Row row = random_row(dense.size(), random);
      for (std::size_t i = 0; i < row.size(); ++i) bitsets[i][lane] = row[i];
      for_each_bit(row, [&](std::size_t bit) { expected[lane] += test_bit(dense, bit) ? 1 : 0; });
    }
    for (const Kernels& form : supported_kernels()) {
      Lanes counts{};
      form.count_lanes(bitsets.data(), mask.data(), mask.size(), counts);
      ASSERT_TRUE(counts == expected) << form.name;
    }
  }
}

TEST(Kernels, OperationsMeanWhatTheySayOfEachBit) {
  std::mt19937_64 random(2);
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const Row a = random_row(trial % 12, random);
    const Row b = random_row(a.size(), random);
    Row both = a;
    and_into(both, b);
    std::vector<std::size_t> bits;
    std::size_t common = 0;
    for (std::size_t bit = 0; bit < a.size() * 64; ++bit) {
      if (test_bit(a, bit)) bits.push_back(bit);
      if (test_bit(both, bit)) ++common;
      ASSERT_EQ(test_bit(both, bit), test_bit(a, bit) && test_bit(b, bit));
    }
    std::vector<std::size_t> visited;
    for_each_bit(a, [&](std::size_t bit) { visited.push_back(bit); });
    EXPECT_EQ(visited, bits);
    EXPECT_EQ(count(a), bits.size());
    EXPECT_EQ(any(a), !bits.empty());
    EXPECT_EQ(intersects(a, b), common != 0);
    EXPECT_EQ(is_subset(a, b), common == bits.size());
  }
}

}  // namespace
}  // namespace surmise::base
