// The claims of the top-down search under a tight step limit, on seeded random tasks whose backgrounds loop,
// build large values or lack arguments. Brute force runs every small program in every order of its bodies, by
// the definition in docs/popper.md and with none of the search's code.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "formats/read.hpp"
#include "learn/driver/learn.hpp"
#include "learn/topdown/allowance.hpp"
#include "space/enumerate.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"
#include "task/prolog_background.hpp"

namespace surmise::learn::step_limit {
namespace {

using syntax::Symbol;

/// The examples are f(0) and so on, and a labelling has a bit for each.
constexpr int example_count = 5;
constexpr Score largest_size = 7;

struct Folder {
  task::Task read(unsigned labelling) const {
    std::string examples;
    for (int i = 0; i < example_count; ++i)
      examples += fmt::format("{}(f({})).\n", (labelling >> i & 1) != 0 ? "pos" : "neg", i);
    const formats::Input inputs[] = {{"bk.pl", background}, {"exs.pl", examples}, {"bias.pl", bias}};
    task::Task task;
    formats::read_task(inputs, {.settings = {.step_limit = limit}}, test::OwnRuntime().runtime, task);
    return task;
  }

  std::string background = "loop :- up(0). up(N) :- M is N + 1, up(M).\n";
  std::string bias = "head_pred(f,1). direction(f,(in,)). max_vars(3). max_body(4).\n";
  int limit = 0;
};

Folder random_folder(test::Dice& dice) {
  Folder folder{.limit = dice.between(3, 12)};
  const bool is_recursive = dice.percent(70);
  if (is_recursive) folder.bias += "enable_recursion.\n";
  for (const char* name : {"p", "q"}) {
    folder.bias += fmt::format("body_pred({0},1). direction({0},(in,)).\n", name);
    folder.background += fmt::format("{}(none).\n", name);
    for (int value = 0; value <= example_count; ++value) {
      if (dice.percent(is_recursive ? 25 : 50)) folder.background += fmt::format("{}({}).\n", name, value);
      if (dice.percent(is_recursive ? 5 : 20))
        folder.background += fmt::format("{}({}) :- {}.\n", name, value, dice.pick({"loop", "_ > 0"}));
    }
  }
  for (const char* name : {"e", "g"}) {
    folder.bias += fmt::format("body_pred({0},2). direction({0},(in,out)).\n", name);
    const auto add = [&](const std::string& rest) {
      folder.background += fmt::format("{}{}.\n", name, rest);
    };
    for (int count = dice.between(2, 6); count > 0; --count) {
      const int from = dice.between(0, example_count);
      add(fmt::format("({},{})", from, dice.between(0, example_count)));
    }
    const int from = dice.between(1, example_count);
    if (dice.percent(50)) add(fmt::format("(X,Y) :- integer(X), X >= {}, Y is X + 1", from));
    if (dice.percent(25)) add(fmt::format("({},t(Y,Y)) :- Y = t(a,a)", from));
    if (dice.percent(25)) add(fmt::format("({},_){}", from, dice.pick({" :- loop", ""})));
  }
  return folder;
}

/// In a rule for `f(A)`, whose `A` is variable 0. The first argument is an input.
struct Goal {
  auto operator<=>(const Goal&) const = default;

  syntax::Signature predicate;
  std::vector<std::uint32_t> variables;
};
using Body = std::vector<Goal>;

/// Runs one program on one example.
class Runner {
 public:
  explicit Runner(const task::Task& task)
      : task_(task), machine_(task.prolog->database, own_.budget), sizes_(*task.symbols) {}

  /// Gives nothing if the program passes a limit. Each round runs all calls again with the answers so far.
  std::optional<bool> run(const std::vector<const Body*>& program, Symbol value,
                          topdown::Allowance allowance) {
    allowance_ = allowance;
    calls_ = {value};
    proved_.clear();
    for (std::size_t known = 0; known != calls_.size() + proved_.size();) {
      known = calls_.size() + proved_.size();
      steps_ = 0;
      for (const Symbol call : std::set(calls_)) {
        for (const Body* body : program) {
          if (!run_body(*body, {call, Symbol::none, Symbol::none})) return std::nullopt;
        }
      }
    }
    return proved_.contains(value);
  }

 private:
  using Values = std::array<Symbol, 3>;
  using Answers = std::optional<std::set<Symbol>>;  ///< of the last argument

  const Answers& ask(syntax::Signature predicate, const std::vector<Symbol>& arguments) {
    const auto [entry, is_new] = answers_.try_emplace({predicate, arguments});
    if (!is_new) return entry->second;
    std::vector<Symbol> rows;
    const prolog::Outcome outcome =
        machine_.call(predicate, arguments, {task::steps_for_call(task_.bias.settings)}, rows);
    if (outcome.ending != prolog::Ending::exhausted || !outcome.is_ground) return entry->second;
    std::set<Symbol> values;
    for (std::size_t end = predicate.arity; end <= rows.size(); end += predicate.arity)
      values.insert(rows[end - 1]);
    return entry->second = values;
  }

  /// Returns false if a limit is passed.
  bool run_body(std::span<const Goal> goals, Values values) {
    if (goals.empty()) {
      proved_.insert(values[0]);
      return true;
    }
    const Goal& goal = goals.front();
    std::vector<Symbol> arguments;
    for (const std::uint32_t variable : goal.variables) arguments.push_back(values[variable]);
    if (task_.symbols->text(goal.predicate.name) == "f") {
      calls_.insert(arguments[0]);
      const bool holds = proved_.contains(arguments[0]);
      steps_ += holds ? 2 : 1;
      return steps_ <= allowance_.steps && (!holds || run_body(goals.subspan(1), values));
    }
    const Answers& answers = ask(goal.predicate, arguments);
    return answers && std::ranges::all_of(*answers, [&](Symbol answer) {
             if (arguments.back() == Symbol::none && sizes_.of(answer) > allowance_.symbols) return false;
             values[goal.variables.back()] = answer;
             return run_body(goals.subspan(1), values);
           });
  }

  test::OwnRuntime own_;
  const task::Task& task_;
  prolog::Machine machine_;
  topdown::TermSizes sizes_;
  std::map<std::pair<syntax::Signature, std::vector<Symbol>>, Answers> answers_;
  topdown::Allowance allowance_;
  std::set<Symbol> calls_;
  std::set<Symbol> proved_;
  std::int64_t steps_ = 0;
};

/// The least size of a program that gives a labelling within the limits.
struct Best {
  Score size = infinity;
  bool depends_on_order = true;  ///< whether each such program has an order that passes a limit
};

class EveryProgram {
 public:
  EveryProgram(const task::Task& task, bool is_recursive) : task_(task), runner_(task) {
    topdown::Allowances allowances(task, is_recursive, own_.budget);
    for (const task::Example& example : task.examples) allowances_.push_back(allowances.of(example.id));
    space::enumerate(task, 0, largest_size, own_.runtime, [&](const space::CostedRule& rule) {
      add_rule(rule.rule);
      return true;
    });
    extend(0, 0);
  }

  std::map<unsigned, Best> by_labelling;

 private:
  void add_rule(const space::Rule& rule) {
    Body body;
    for (const space::Literal& literal : rule.body) {
      const syntax::Signature predicate = task_.symbols->signature(task_.bias.bodies[literal.mode].pattern);
      body.push_back({predicate, {literal.arguments.begin(), literal.arguments.begin() + predicate.arity}});
    }
    std::vector<Body>& orders = rules_.emplace_back();
    std::ranges::sort(body);
    do {
      std::set<std::uint32_t> bound{0};
      const auto has_input = [&](const Goal& goal) {
        const bool is_bound = bound.contains(goal.variables.front());
        bound.insert(goal.variables.back());
        return is_bound;
      };
      if (std::ranges::all_of(body, has_input)) orders.push_back(body);
    } while (std::ranges::next_permutation(body).found);
  }

  void extend(std::size_t next, Score size) {
    for (; next < rules_.size() && size + 1 + std::ssize(rules_[next].front()) <= largest_size; ++next) {
      const Score more = size + 1 + std::ssize(rules_[next].front());
      chosen_.push_back(next);
      std::set<std::optional<unsigned>> labellings;
      run_all_orders(labellings);
      for (const std::optional<unsigned> labelling : labellings) {
        if (!labelling) continue;
        Best& best = by_labelling[*labelling];
        if (more < best.size) best = {more};
        if (more == best.size && !labellings.contains(std::nullopt)) best.depends_on_order = false;
      }
      // A program that passes a limit in every order does so with more rules too.
      if (*labellings.rbegin()) extend(next + 1, more);
      chosen_.pop_back();
    }
  }

  void run_all_orders(std::set<std::optional<unsigned>>& labellings) {
    if (program_.size() == chosen_.size()) {
      labellings.insert(labelling());
      return;
    }
    for (const Body& order : rules_[chosen_[program_.size()]]) {
      program_.push_back(&order);
      run_all_orders(labellings);
      program_.pop_back();
    }
  }

  std::optional<unsigned> labelling() {
    unsigned bits = 0;
    for (int i = 0; i < example_count; ++i) {
      const std::optional<bool> holds = runner_.run(program_, task_.symbols->number(i), allowances_[i]);
      if (!holds) return std::nullopt;
      bits |= *holds ? 1U << i : 0;
    }
    return bits;
  }

  test::OwnRuntime own_;
  const task::Task& task_;
  Runner runner_;
  std::vector<topdown::Allowance> allowances_;
  std::vector<std::vector<Body>> rules_;  ///< each in all its orders
  std::vector<std::size_t> chosen_;
  std::vector<const Body*> program_;
};

/// Returns how many of the labellings have only optima that depend on the order.
int check_folder(int seed) {
  test::Dice dice(seed);
  const Folder folder = random_folder(dice);
  const task::Task unlabelled = folder.read(1);
  if (!unlabelled.prolog) return 0;
  int depending = 0;
  const bool is_recursive = folder.bias.find("enable_recursion") != std::string::npos;
  for (const auto& [labelling, best] : EveryProgram(unlabelled, is_recursive).by_labelling) {
    if (labelling == 0) continue;
    SCOPED_TRACE(fmt::format("seed {}, labelling {:05b}, step_limit {}\n{}{}", seed, labelling, folder.limit,
                             folder.background, folder.bias));
    driver::Options options;
    for (const Technique technique :
         {Technique::pivotal_literals, Technique::demanded_rules, Technique::refuting_literals}) {
      if (dice.percent(15)) options.switches.turn_off(technique);
    }
    if (dice.percent(50)) options.switches.turn_off(Technique::quick_passes);
    if (dice.percent(50)) options.tuning.greedy_delay = 0;
    const base::Budget budget(base::CheckLimit{.passes = 200'000, .tick_period = 256});
    test::OwnRuntime own;
    const driver::Result result =
        driver::learn(folder.read(labelling), options, {budget, own.workers, own.warnings});
    EXPECT_EQ(result.status, driver::Status::optimal);
    EXPECT_LE(result.lower_bound, best.size);
    depending += best.depends_on_order ? 1 : 0;
  }
  return depending;
}

TEST(StepLimit, NoOrderOfABodyRefutesAClaim) {
  const std::vector<int> seeds = test::seeds(20);
  int depending = 0;
  for (const int seed : seeds) depending += check_folder(seed);
  EXPECT_GE(depending, std::ssize(seeds) / 2);
}

}  // namespace
}  // namespace surmise::learn::step_limit
