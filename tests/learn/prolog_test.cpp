// Learning under Popper's bias against brute force, on seeded random tasks over lists or facts. Brute force
// has the plain evaluator judge every set of rules up to the score that the learner has proved.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <optional>
#include <set>

#include "evaluate/evaluator.hpp"
#include "formats/read.hpp"
#include "learn/driver/learn.hpp"
#include "space/enumerate.hpp"
#include "space/explain.hpp"
#include "support/dice.hpp"
#include "support/runtime.hpp"

namespace surmise::learn {
namespace {

using test::Dice;

struct Primitive {
  const char* name;
  const char* types;
  const char* directions;
  const char* clauses;  ///< null for random facts
};

// Every one is a relation and brings finitely many values, so the order of a body changes no answer.
const std::vector<Primitive> list_primitives{
    {"first", "l,n", "in,out", "first([H|_],H)."},
    {"rest", "l,l", "in,out", "rest([_|T],T)."},
    {"empty", "l,", "out,", "empty([])."},
    {"inside", "l,n", "in,out", "inside(L,X) :- member(X,L)."},
    {"down", "n,n", "in,out", "down(X,Y) :- X > 0, Y is X - 1."},
    {"odd", "n,", "in,", "odd(X) :- X mod 2 =:= 1."},
    {"zero", "n,", "out,", "zero(0)."},
    {"above", "n,n", "in,in", "above(X,Y) :- X > Y."},
};
const std::vector<Primitive> fact_primitives{
    {"e", "n,n", "in,out", nullptr}, {"g", "n,n", "out,in", nullptr}, {"h", "n,n", "in,in", nullptr},
    {"r", "n,", "in,", nullptr},     {"s", "n,", "out,", nullptr},
};
const std::vector<std::string> random_constraints{
    ":- clause(C), #count{V : body_literal(C,P,_,V)} > 1, body_pred(P,_).",
    "bad_body(P,(0,V)) :- vars(2,(0,V)), body_pred(P,2), V != 1.",
    ":- clause(C), not body_literal(C,_,1,_).",
    ":- clause(C), #count{V : clause_var(C,V)} != 3.",
    ":- body_size(C,1).",
    "bad_body(P,(2,)) :- body_pred(P,1).",
    ":- body_literal(C,P,1,V), body_literal(C,Q,1,V), P < Q.",
};

class PrologTaskMaker {
 public:
  PrologTaskMaker(int seed, bool on_lists) : dice_(seed), on_lists_(on_lists) {}

  task::Task make() {
    const bool is_binary = dice_.percent(50);
    const bool is_recursive = dice_.percent(on_lists_ ? 60 : 25);
    const bool is_directed = on_lists_ || dice_.percent(75);
    const char* own = on_lists_ ? "l" : "n";
    declare("head_pred",
            {"f", is_binary ? fmt::format("{},n", own).c_str() : fmt::format("{},", own).c_str(),
             is_binary ? dice_.pick({"in,out", "in,out", "in,in"}) : "in,"},
            is_directed);
    std::vector<Primitive> left = on_lists_ ? list_primitives : fact_primitives;
    for (int count = dice_.between(3, 4); count > 0; --count) {
      const auto chosen = left.begin() + (bias_.find("body_pred") == std::string::npos
                                              ? dice_.between(0, 1)
                                              : dice_.between(0, static_cast<int>(left.size()) - 1));
      declare("body_pred", *chosen, is_directed);
      define(*chosen);
      left.erase(chosen);
    }
    const bool invents = !is_recursive && !is_binary && dice_.percent(15);
    bias_ += fmt::format("max_vars({}). max_body({}).\n", invents ? 2 : 3,
                         is_recursive || invents ? 2 + (invents ? 0 : dice_.between(0, 1)) : 3);
    if (is_recursive) bias_ += "enable_recursion.\n";
    if (invents && !on_lists_) bias_ += "enable_pi.\n";
    if (!is_recursive && !invents && dice_.percent(25)) bias_ += "non_datalog.\n";
    if (dice_.percent(40)) bias_ += dice_.pick(random_constraints) + '\n';
    options_.negation = dice_.percent(20);
    options_.constants = !is_recursive && !invents && dice_.percent(10);
    options_.noisy = dice_.percent(25);
    std::set<std::string> atoms;
    for (int count = dice_.between(4, 10); count > 0; --count)
      atoms.insert(fmt::format("f({}{})", on_lists_ ? list() : number(), is_binary ? ',' + number() : ""));
    for (const std::string& atom : atoms) examples_ += fmt::format("pos({}).\n", atom);
    return labelled(atoms);
  }

  std::string text() const { return background_ + bias_ + examples_; }

 private:
  std::string number() { return std::to_string(dice_.between(0, 3)); }
  std::string list() {
    std::vector<std::string> items(dice_.between(0, 3));
    for (std::string& item : items) item = number();
    return fmt::format("[{}]", fmt::join(items, ","));
  }

  void declare(const char* role, const Primitive& one, bool is_directed) {
    bias_ += fmt::format("{0}({1},{2}). type({1},({3})).\n", role, one.name,
                         std::string_view(one.types).ends_with(',') ? 1 : 2, one.types);
    if (is_directed) bias_ += fmt::format("direction({},({})).\n", one.name, one.directions);
  }

  void define(const Primitive& one) {
    if (one.clauses != nullptr) background_ += std::string(one.clauses) + '\n';
    const bool is_unary = std::string_view(one.types).ends_with(',');
    // This clause adds no atom, but takes the task beyond Datalog.
    if (one.clauses == nullptr && !is_unary && dice_.percent(40))
      background_ += fmt::format("{}(X,Y) :- X = 1, Y = 2, X > Y.\n", one.name);
    for (int count = dice_.between(1, is_unary ? 3 : 7); count > 0 && one.clauses == nullptr; --count) {
      const std::string first = number();
      background_ += fmt::format("{}({}{}). ", one.name, first, is_unary ? "" : ',' + number());
    }
  }

  task::Task read() const {
    const formats::Input inputs[] = {{"bk.pl", background_}, {"exs.pl", examples_}, {"bias.pl", bias_}};
    task::Task task;
    formats::read_task(inputs, options_, test::OwnRuntime().runtime, task);
    return task;
  }

  /// Labels the atoms by random rules of the space, which are drawn again until both labels occur.
  task::Task labelled(const std::set<std::string>& atoms) {
    const test::OwnRuntime own;
    const task::Task unlabelled = read();
    evaluate::Hypothesis all;
    space::enumerate(unlabelled, 0, 5, own.runtime, [&](const space::CostedRule& rule) {
      all.push_back({space::to_string(unlabelled, rule.rule), rule.cost});
      return true;
    });
    evaluate::Evaluator evaluator(unlabelled, own.runtime);
    std::vector<std::size_t> negatives;
    for (int attempt = 0;
         attempt < 30 && !all.empty() && (negatives.empty() || negatives.size() + 1 >= atoms.size());
         ++attempt) {
      const evaluate::Hypothesis planted{dice_.pick(all), dice_.pick(all)};
      negatives = evaluator.assess(evaluate::parse_hypothesis(unlabelled, planted, own.budget)).uncovered;
    }
    examples_.clear();
    std::size_t index = 0;
    for (const std::string& atom : atoms) {
      const bool is_negative =
          std::ranges::binary_search(negatives, index++) != (options_.noisy && dice_.percent(15));
      for (int count = options_.noisy ? dice_.between(1, 3) : 1; count > 0; --count)
        examples_ += fmt::format("{}({}).\n", is_negative ? "neg" : "pos", atom);
    }
    return read();
  }

  Dice dice_;
  bool on_lists_;
  std::string background_;
  std::string bias_;
  std::string examples_;
  formats::ReadOptions options_;
};

/// Goes through the sets of rules that cost less than a bound.
class EverySet {
 public:
  EverySet(const task::Task& task, Score below) : task_(task), evaluator_(task, own_.runtime), below_(below) {
    space::enumerate(task, 0, below, own_.runtime, [&](const space::CostedRule& rule) {
      rules_.push_back(rule);
      return true;
    });
    extend(0, 0);
  }

  bool is_complete() const { return left_ >= 0; }
  /// The rules of a hypothesis that scores less than the bound, if there is one.
  const std::optional<std::string>& better() const { return better_; }

 private:
  void extend(std::size_t next, int interacting) {
    if (--left_ < 0 || evaluate::cost_of(chosen_) >= below_) return;
    const evaluate::Assessment found =
        evaluator_.assess(evaluate::parse_hypothesis(task_, chosen_, own_.budget));
    if (found.hard_failures == 0 && evaluate::cost_of(chosen_) + found.penalty < below_) {
      better_.emplace();
      for (const evaluate::LearnedRule& rule : chosen_) *better_ += rule.text;
    }
    // More rules only prove more.
    const auto is_hard_negative = [&](std::size_t i) {
      return task_.examples[i].penalty == task::hard && !task_.examples[i].observations.front().holds;
    };
    if (std::ranges::any_of(found.uncovered, is_hard_negative)) return;
    for (; next < rules_.size() && !better_ && left_ >= 0 &&
           evaluate::cost_of(chosen_) + rules_[next].cost < below_;
         ++next) {
      const int counted = interacting + (space::interacts(task_, rules_[next].rule) ? 1 : 0);
      if (counted > task_.bias.max_interacting_rules) continue;
      chosen_.push_back({space::to_string(task_, rules_[next].rule), rules_[next].cost});
      extend(next + 1, counted);
      chosen_.pop_back();
    }
  }

  test::OwnRuntime own_;
  const task::Task& task_;
  evaluate::Evaluator evaluator_;
  Score below_;
  std::vector<space::CostedRule> rules_;
  evaluate::Hypothesis chosen_;
  std::optional<std::string> better_;
  int left_ = 3000;
};

driver::Result learn_within_checks(const task::Task& task, const driver::Options& options) {
  const base::Budget budget(base::CheckLimit{.passes = 30'000, .tick_period = 256});
  test::OwnRuntime own;
  return driver::learn(task, options, {budget, own.workers, own.warnings});
}

/// Returns whether brute force has confirmed an optimum.
bool check_against_brute_force(int seed, bool on_lists) {
  PrologTaskMaker maker(seed, on_lists);
  const task::Task task = maker.make();
  SCOPED_TRACE(fmt::format("seed {}\n{}", seed, maker.text()));
  std::vector<driver::Options> ways(3);
  ways[1].switches.turn_off(Technique::tabulation);
  ways[1].switches.turn_off(Technique::quick_passes);
  ways[1].switches.turn_off(Technique::heuristic_pricing);
  ways[2].tuning.greedy_delay = 0;
  ways[2].tuning.most_instances = 2;
  ways[2].tuning.most_cached_calls = 20;
  Dice dice(seed);
  for (const Technique technique :
       {Technique::tabulation, Technique::demanded_rules, Technique::refuting_literals,
        Technique::quick_passes, Technique::greedy_cover, Technique::redundant_literals,
        Technique::dangling_literals}) {
    if (dice.percent(50)) ways[2].switches.turn_off(technique);
  }

  Score best = infinity;
  Score bound = 0;
  for (const driver::Options& options : ways) {
    const driver::Result result = learn_within_checks(task, options);
    EXPECT_TRUE(result.limit || result.status == driver::Status::optimal ||
                result.status == driver::Status::unsatisfiable);
    if (result.assessment && result.assessment->hard_failures == 0)
      best = std::min(best, evaluate::cost_of(result.hypothesis) + result.assessment->penalty);
    bound = std::max(bound, result.status == driver::Status::unsatisfiable ? infinity : result.lower_bound);
    for (const evaluate::LearnedRule& rule : result.hypothesis)
      EXPECT_EQ(space::explain_rule(task, rule.text, test::OwnRuntime().runtime).cost, rule.cost)
          << rule.text;
  }
  EXPECT_LE(bound, best);
  const EverySet all(task, std::min<Score>(bound, 9));
  EXPECT_EQ(all.better(), std::nullopt) << "the bound is " << bound;
  return all.is_complete() && bound == best && best < 9;
}

void check_many(bool on_lists) {
  const std::vector<int> seeds = test::seeds(100);
  const auto confirmed =
      std::ranges::count_if(seeds, [&](int seed) { return check_against_brute_force(seed, on_lists); });
  EXPECT_GE(confirmed, std::ssize(seeds) / 2);
}

TEST(PopperTasks, OverListsAgreeWithBruteForce) {
  check_many(true);
}

TEST(PopperTasks, OverFactsAgreeWithBruteForce) {
  check_many(false);
}

}  // namespace
}  // namespace surmise::learn
