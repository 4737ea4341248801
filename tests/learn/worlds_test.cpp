// The truth table of a small ground program against the solver, on random programs.
#include "learn/generate/worlds.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "solve/solve.hpp"
#include "support/dice.hpp"

namespace surmise::learn::generate {
namespace {

ground::Program random_ground_program(test::Dice& dice) {
  ground::Program program{.atom_count = static_cast<std::uint32_t>(dice.between(1, 10))};
  const auto atom = [&] {
    return static_cast<ground::Atom>(dice.between(0, static_cast<int>(program.atom_count) - 1));
  };
  const auto literal = [&] {
    const ground::Atom drawn = atom();
    return ground::Literal(drawn, dice.percent(35));
  };
  for (int count = dice.between(1, 20); count > 0; --count) {
    std::vector<ground::Literal> body(dice.between(0, 2));
    std::ranges::generate(body, literal);
    using enum ground::RuleKind;
    const ground::RuleKind kind =
        dice.pick({normal, normal, normal, choice, choice, body.size() == 2 ? constraint : choice});
    program.add_rule(kind, atom(), body);
  }
  if (dice.percent(40)) {
    const ground::Atom reader = atom();
    ground::WeightRule sum{{}, dice.between(1, 4), {{literal(), 1}, {literal(), 2}, {literal(), 3}}};
    const ground::Literal head(sum.head = program.add_atom());
    program.weight_rules.push_back(sum);
    program.add_rule(ground::RuleKind::normal, reader, {&head, 1});
  }
  return program;
}

TEST(Worlds, AreTheAnswerSets) {
  Worlds worlds;
  std::size_t of_several_words = 0;
  for (const int seed : test::seeds(2000)) {
    test::Dice dice(seed);
    const ground::Program program = random_ground_program(dice);
    std::multiset<std::vector<bool>> expected;
    solve::enumerate(program, base::Budget(), [&](const solve::Model& model) {
      expected.insert(model.atoms);
      return true;
    });
    ASSERT_TRUE(worlds.compute(program, {}, program.atom_count));
    std::multiset<std::vector<bool>> found;
    for (std::size_t world = 0; world < 64 * worlds.words(); ++world) {
      if ((worlds.alive(world / 64) >> world % 64 & 1) == 0) continue;
      std::vector<bool> atoms(program.atom_count);
      for (std::size_t atom = 0; atom < atoms.size(); ++atom)
        atoms[atom] = (worlds.values(world / 64)[atom] >> world % 64 & 1) != 0;
      found.insert(std::move(atoms));
    }
    ASSERT_EQ(found, expected) << "seed " << seed;
    of_several_words += worlds.words() > 1 ? 1 : 0;
  }
  EXPECT_GT(of_several_words, 0U);
}

TEST(Worlds, GiveUpAtTooManyGuesses) {
  ground::Program program;
  for (int count = 0; count < 3; ++count) program.add_rule(ground::RuleKind::choice, program.add_atom(), {});
  EXPECT_TRUE(Worlds().compute(program, {}, 3));
  EXPECT_FALSE(Worlds().compute(program, {}, 2));
}

}  // namespace
}  // namespace surmise::learn::generate
