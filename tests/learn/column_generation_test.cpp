// The parts of column generation that the property tests' tiny tasks never strain.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "learn/driver/learn.hpp"
#include "learn/join/projection.hpp"
#include "learn/master/duals.hpp"
#include "learn/tasks.hpp"
#include "support/dice.hpp"

namespace surmise::learn {

using namespace join;
using namespace compile;
using namespace pricing;
using namespace master;
using namespace driver;
namespace {

constexpr Value domain = 5;
constexpr Variable variables = 6;

/// Binary atoms over random tables. Each variable stands in a positive one.
struct RandomBody {
  struct Atom {
    std::set<std::pair<Value, Value>> pairs;
    std::unique_ptr<Table> table;
    std::array<Variable, 2> arguments;
    bool negated;
  };

  explicit RandomBody(test::Dice& dice) {
    for (Variable next = 1; next < variables + 2; ++next) {
      const bool is_test = next >= variables;
      const auto pick = [&](int below) { return static_cast<Variable>(dice.between(0, below - 1)); };
      Atom atom{{},
                nullptr,
                {pick(std::min(next, variables)), is_test ? pick(variables) : next},
                is_test && dice.percent(50)};
      if (is_test && dice.percent(50)) continue;
      std::vector<Value> tuples;
      for (Value pair = 0; pair < domain * domain; ++pair) {
        if (!dice.percent(30)) continue;
        atom.pairs.emplace(pair / domain, pair % domain);
        tuples.insert(tuples.end(), {pair / domain, pair % domain});
      }
      atom.table = std::make_unique<Table>(2, false, std::move(tuples));
      atoms.push_back(std::move(atom));
    }
  }

  bool holds(const Binding& binding) const {
    return std::ranges::all_of(atoms, [&](const Atom& atom) {
      return atom.pairs.contains({binding[atom.arguments[0]], binding[atom.arguments[1]]}) != atom.negated;
    });
  }

  /// The values of the first two variables in all solutions.
  std::set<std::pair<Value, Value>> solve_by_brute_force() const {
    std::set<std::pair<Value, Value>> found;
    Binding binding{};
    while (binding[variables] == 0) {
      if (holds(binding)) found.emplace(binding[0], binding[1]);
      for (std::size_t i = 0; ++binding[i] == domain; ++i) binding[i] = 0;
    }
    return found;
  }

  std::vector<Atom> atoms;
};

TEST(Query, AgreesWithBruteForceThoughItJumpsBackAndRemembers) {
  const test::OwnRuntime own;
  const task::Task task;
  const space::Grammar grammar(task, own.budget);
  Values values;
  for (Value value = 0; value < domain; ++value) values.add(task.symbols->number(static_cast<int>(value)));
  const Control control;
  Query query(grammar, values, control, own.budget);
  for (const int seed : test::seeds(60)) {
    SCOPED_TRACE(seed);
    test::Dice dice(seed);
    const RandomBody body(dice);
    const std::set<std::pair<Value, Value>> expected = body.solve_by_brute_force();
    query.clear();
    for (const RandomBody::Atom& atom : body.atoms) query.add(*atom.table, atom.arguments, atom.negated);

    query.plan(only(0));
    for (Value turn = 0; turn < domain * 2; ++turn) {
      Binding binding{turn % domain};
      const bool solvable =
          std::ranges::any_of(expected, [&](auto pair) { return pair.first == turn % domain; });
      ASSERT_EQ(query.succeeds(binding), solvable);
      ASSERT_EQ(query.exists(binding), solvable);
      ASSERT_TRUE(!solvable || body.holds(binding));
    }

    query.plan(0);
    TupleSet found(2);
    Binding binding{};
    project(query, binding, std::array<Variable, 2>{0, 1}, found, [](const Tuple&, Block) { return true; });
    const std::vector<Value> tuples = found.tuples();
    ASSERT_EQ(found.size(), expected.size());
    for (std::size_t i = 0; i < tuples.size(); i += 2)
      ASSERT_TRUE(expected.contains({tuples[i], tuples[i + 1]}));
  }
}

struct Cover {
  explicit Cover(Point points) : open(points) {
    conditions.point_count = points;
    for (Point point = 0; point < points; ++point) conditions.rows.push_back({point});
    std::iota(open.begin(), open.end(), 0);
  }
  void add(Score cost, std::vector<Point> points) {
    rules.push_back(std::make_shared<Column>(Column{cost, {}, {std::move(points)}}));
  }
  Duals duals() const {
    Work work = 0;
    return solve_duals(CoveringRows(conditions, CoveringRows::Kind::hard_and_soft), open, rules, 1000, 1,
                       Control(), base::Budget(), work);
  }

  Conditions conditions;
  std::vector<RowId> open;
  std::vector<ColumnPtr> rules;
};

TEST(Duals, ReachTheFractionalCoverOfATriangle) {
  Cover cover(3);
  cover.add(2, {0, 1});
  cover.add(2, {1, 2});
  cover.add(2, {0, 2});
  EXPECT_NEAR(static_cast<double>(cover.duals().total()) / dual_unit, 3, 0.01);
}

TEST(Duals, GiveNoSoftRowMoreThanItsPenalty) {
  Cover cover(1);
  cover.add(2, {0});
  cover.add(200, {1, 2, 3});
  cover.conditions.point_count = 5;
  for (Point point = 1; point < 5; ++point) {
    cover.conditions.soft_rows.push_back({{point}, point == 3 ? 7 : 3});
    cover.open.push_back(point);
  }
  const Duals duals = cover.duals();
  EXPECT_NEAR(static_cast<double>(duals.total()) / dual_unit, 2 + 3 + 3 + 7 + 3, 0.01);
  for (const Point point : {1, 2, 4}) EXPECT_LE(duals.value_of({{point}}), 3 * dual_unit);
}

TEST(Duals, LeaveNoKnownRuleWithANegativeReducedCost) {
  for (const int seed : test::seeds(40)) {
    test::Dice dice(seed);
    Cover cover(dice.between(1, 300));
    cover.add(50, cover.open);
    for (int count = dice.between(0, 40); count > 0; --count) {
      std::vector<Point> points = cover.open;
      std::erase_if(points, [&](Point) { return dice.percent(85); });
      cover.add(dice.between(0, 9), std::move(points));
    }
    const Duals duals = cover.duals();
    for (const ColumnPtr& rule : cover.rules)
      ASSERT_LE(duals.value_of(rule->coverage), to_dual(rule->cost)) << seed;
  }
}

/// Noisy labels on the sixteen patterns of four properties: each `copies` times, or once at that weight.
std::string noisy_patterns(int seed, int copies, bool spelt_out) {
  test::Dice dice(seed);
  std::string text = "#modeh(p(var(t))). #maxv(1).\n";
  for (const char name : std::string("abcd")) text += std::string("#modeb(") + name + "(var(t))).\n";
  int id = 0;
  for (int pattern = 0; pattern < 32; ++pattern) {
    const int penalty = dice.between(1, 3) * (spelt_out ? 1 : copies);
    for (int copy = 0; copy < (spelt_out ? copies : 1); ++copy) {
      const std::string object = std::to_string(++id);
      const std::string atom = "{p(" + object + ")}";
      text += "#pos(e" + object + "@" + std::to_string(penalty) + ", " +
              (pattern < 16 ? atom + ", {}" : "{}, " + atom) + ", {";
      for (int bit = 0; bit < 4; ++bit) {
        if ((pattern >> bit & 1) != 0)
          text += std::string(1, static_cast<char>('a' + bit)) + "(" + object + ").";
      }
      text += "}).\n";
    }
  }
  return text;
}

TEST(EquivalentPoints, ThousandsOfExamplesScoreAsTheirPatternsDo) {
  const test::OwnRuntime own;
  for (const int seed : test::seeds(3)) {
    const Result many = driver::learn(test::task_from(noisy_patterns(seed, 70, true)), {}, own.runtime);
    const Result few = driver::learn(test::task_from(noisy_patterns(seed, 70, false)), {}, own.runtime);
    EXPECT_EQ(many.status, Status::optimal);
    EXPECT_EQ(few.status, Status::optimal);
    EXPECT_FALSE(few.hypothesis.empty());
    EXPECT_EQ(many.lower_bound, few.lower_bound) << seed;
  }
}

TEST(Duals, NeverDismissARuleForItsHugeCost) {
  const test::OwnRuntime own;
  const std::string facts = "t(a;b). q(a).\n";
  const task::Task weighted =
      test::task_from(facts + "#modeh p(+t) =2000000000.\n#modeb q(+t).\n#example p(a).\n#example not p(b).");
  EXPECT_EQ(driver::learn(weighted, {}, own.runtime).status, Status::optimal);
  const std::string scored = facts + R"(#modeh(p(var(t))). #modeb(q(var(t))). #pos({p(a)}, {p(b)}).
      #bias("penalty(2000000000,h) :- in_head(X), in_body(Y).").)";
  EXPECT_THROW(driver::learn(test::task_from(scored), {}, own.runtime), base::InputError);
}

}  // namespace
}  // namespace surmise::learn
