// Draws a bias until its space is small, plants a few of its rules, and labels what they give.
#include "learn/property/ilasp_task.hpp"

#include <algorithm>
#include <array>

#include "learn/property/oracle.hpp"
#include "learn/property/scenario.hpp"
#include "learn/property/searches.hpp"
#include "syntax/arithmetic.hpp"

namespace surmise::test {
namespace {

class IlaspWriter {
 public:
  explicit IlaspWriter(Dice& dice) : dice_(dice) {
    const int family = dice.between(0, 9);
    const bool has_choices = family < 5;
    const bool only_prefers = family >= 8;
    has_orderings_ = family >= 4;
    program_ = "t(1..2). #constant(t, 1..2). #maxv(" + std::to_string(dice.pick({1, 2, 2})) + ").\n";
    program_ += some_of({"s :- x(1), y(2).", "y(T) :- x(T), a(T).", ":- x(1), x(2), z.", "z :- not s, a(1).",
                         "x(2) :- a(2).", "q(1); q(2) :- z.", "s :- 2 { x(1..2); y(1..2) }.", "{ z }."},
                        dice.pick({0, 10, 25}));
    if (!has_choices || dice.percent(15))
      program_ += dice.pick<const char*>({"{ x(T) } :- t(T).", "1 { x(T); y(T) } 1 :- a(T).", "x(T) :- a(T).",
                                          "x(T) :- t(T), not y(T). y(T) :- t(T), not x(T).",
                                          "x(1); x(2). x(1) :- x(2), a(1). x(2) :- x(1)."});
    if (has_choices) write_choice_modes();
    if (!only_prefers) write_plain_modes();
    if (has_orderings_) write_preferences(only_prefers);
    if (dice.percent(30)) write_filter();
    if (!only_prefers && dice.percent(12)) write_final_bias();
    if (dice.percent(10)) program_ += "#max_penalty(" + std::to_string(dice.between(2, 6)) + ").\n";
    options_.constraints = dice.percent(60);
    options_.max_body = dice.pick({1, 1, 2});
    if (dice.percent(15)) options_.max_length = dice.between(2, 5);
  }

  TaskText text(const std::string& examples) const {
    return {{{"ilasp.las", program_ + examples}}, options_};
  }

  std::string examples(const task::Task& task, const evaluate::Hypothesis& planted) {
    soft_ = dice_.pick({0, 0, 30, 100});
    const int negative = dice_.pick({0, 30, 60});
    const int shown = dice_.pick({0, 30, 60, 100});
    std::string text;
    for (int contexts = dice_.between(1, 4); contexts > 0; --contexts) {
      const std::string context =
          some_of({"a(1).", "a(2).", "e(1,2).", "e(2,1).", "e(2,2).", "w(1,3).", "w(2,5).", "w(2,-1)."}, 45);
      const auto intended = answer_sets(task, {}, context + text_of(planted), 64);
      auto unintended =
          answer_sets(task, {}, context + (dice_.percent(50) ? "{ x(1..2); y(1..2) }." : ""), 64);
      std::erase_if(unintended, [&](const auto& model) { return std::ranges::count(intended, model) > 0; });
      for (int count = dice_.between(1, 3); count > 0; --count) {
        const bool is_negative = intended.empty() || (!unintended.empty() && dice_.percent(negative));
        if (is_negative && unintended.empty()) continue;
        text += (is_negative ? "#neg(e" : "#pos(e") + std::to_string(++count_) + penalty() + ", ";
        text += observations(task, dice_.pick(is_negative ? unintended : intended),
                             is_negative && dice_.percent(80) ? 100 : shown);
        text += ", {" + context + "}).\n";
      }
    }
    return text;
  }

  /// Most are met under the planted hypothesis.
  std::string orderings(const task::Task& task, const evaluate::Hypothesis& planted) {
    std::vector<std::size_t> positives;
    for (std::size_t i = 0; i < task.examples.size(); ++i) {
      if (task.examples[i].positive) positives.push_back(i);
    }
    std::string text;
    for (int tries = has_orderings_ && !positives.empty() ? dice_.between(4, 20) : 0; tries > 0; --tries) {
      const task::Ordering ordering{.left = dice_.pick(positives),
                                    .relation = static_cast<syntax::Relation>(dice_.between(0, 5)),
                                    .right = dice_.pick(positives),
                                    .is_brave = dice_.percent(55)};
      if (!is_met_by_definition(task, ordering, text_of(planted)) && !dice_.percent(soft_ == 0 ? 2 : 15))
        continue;
      const auto id = [&](std::size_t example) { return task.symbols->to_string(task.examples[example].id); };
      text += (ordering.is_brave ? "#brave_ordering(o" : "#cautious_ordering(o") + std::to_string(++count_) +
              penalty() + ", " + id(ordering.left) + ", " + id(ordering.right) + ", " +
              std::string(syntax::spelling(ordering.relation)) + ").\n";
    }
    return text;
  }

 private:
  using Lines = std::vector<std::string>;

  std::string some_of(const Lines& texts, int chance) {
    std::string text;
    for (const std::string& one : texts) text += dice_.percent(chance) ? one + ' ' : "";
    return text;
  }

  std::string penalty() { return dice_.percent(soft_) ? '@' + std::to_string(dice_.between(1, 5)) : ""; }

  void add_modes(const std::string& directive, const Lines& atoms, int count, bool has_signs) {
    for (; count > 0; --count) {
      const std::string& atom = dice_.pick(atoms);
      program_ += directive + '(' + (dice_.percent(has_signs ? 80 : 20) ? "1, " : "") + atom;
      program_ += has_signs && dice_.percent(60) ? ", (positive)).\n" : ").\n";
    }
  }

  void write_choice_modes() {
    add_modes("#modeha", {"x(var(t))", "x(var(t))", "y(var(t))", "x(const(t))", "z"}, dice_.between(1, 2),
              false);
    if (dice_.percent(30))
      add_modes("#modec", {"a(var(t))", "t(var(t))", "e(var(t),var(t))", "y(var(t))", "z"},
                dice_.between(1, 2), true);
    program_ += dice_.pick<const char*>({"#maxhl(1).\n", "#maxhl(1).\n", "#maxhl(2).\n", "#minhl(2).\n"});
    if (dice_.percent(15)) program_ += "#disallow_multiple_head_variables.\n";
  }

  void write_plain_modes() {
    if (dice_.percent(50)) add_modes("#modeh", {"q(var(t))", "y(var(t))", "x(var(t))", "z"}, 1, false);
    add_modes("#modeb",
              {"a(var(t))", "t(var(t))", "x(var(t))", "y(var(t))", "q(var(t))", "e(var(t),var(t))", "z", "s",
               "x(const(t))", "var(t) < var(t)"},
              dice_.between(1, 3), true);
    if (dice_.percent(8))
      add_modes("#modeb",
                {"a(var(t)+1)", "t(2*var(t))", "a(3-var(t))", "t(var(t)+var(t))", "a(var(t)*const(t))"}, 1,
                true);
  }

  void write_preferences(bool alone) {
    if (alone || dice_.percent(80)) {
      add_modes("#modeo",
                {"x(var(t))", "x(const(t))", "y(var(t))", "a(var(t))", "w(var(t),var(n))", "q(var(t))", "z",
                 "e(var(t),var(t))"},
                dice_.between(1, 3), true);
      program_ += "#weight(1). " + some_of({"#weight(-1).", "#weight(2).", "#weight(n).", "#weight(t)."}, 30);
      program_ += "#maxp(" + std::to_string(dice_.pick({1, 2, 2, 3})) + ").\n";
    }
    program_ += some_of(
        {":~ x(T). [1@1, T]", ":~ a(T), not y(T). [T@2, T]", ":~ w(T,N). [-N@0, T]", ":~ z. [1@1, 1]"},
        dice_.pick({0, 0, 25}));
    if (!alone)
      program_ += some_of(
          {"1 ~ :~ x(T). [1@1, T]", "1 ~ :~ y(T). [1@1, T]", "2 ~ :~ x(T), a(T). [-2@2, k]", "0 ~ { y(1) }."},
          dice_.pick({0, 0, 50}));
  }

  void write_filter() {
    const Lines constraints{":- body(naf(_)).",
                            ":- constraint, body(a(_)).",
                            ":- in_head(x(V)), body(a(V)).",
                            ":- lb(0), ub(1).",
                            ":- weak_constraint, #count { L : weak_body(L) } < 2.",
                            ":- choice_rule, not body(_).",
                            ":- body(x(var__(1))).",
                            ":- weak_body(x(X)), weak_body(a(X)).",
                            ":- normal_rule, not body(t(_)).",
                            ":- body(bin_exp(_,X,Y)), body(a(X))."};
    for (int count = dice_.between(1, 2); count > 0; --count)
      program_ += "#bias(\"" + dice_.pick(constraints) + "\").\n";
  }

  void write_final_bias() {
    program_ += "#bias(\"intermediate(b(X)) :- in_body(X). intermediate(h) :- in_head(_).\").\n";
    const Lines rules{"penalty(2, X) :- intermediate(b(X)).",
                      "penalty(3, n) :- not intermediate(h).",
                      ":- intermediate(b(neg(_))), intermediate(h).",
                      "penalty(N, c) :- N = #count { X : intermediate(X) }.",
                      ":- not intermediate(b(_)).",
                      "penalty(1, a) :- intermediate(b(a(_)))."};
    for (int count = dice_.between(1, 2); count > 0; --count)
      program_ += "#final_bias(\"" + dice_.pick(rules) + "\").\n";
  }

  std::string observations(const task::Task& task, const std::set<syntax::Symbol>& model, int shown) {
    std::set<std::string> holding;
    for (const syntax::Symbol atom : model) holding.insert(task.symbols->to_string(atom));
    std::array<Lines, 2> sides;
    for (const char* atom : {"x(1)", "x(2)", "y(1)", "y(2)", "q(1)", "q(2)", "z"}) {
      if (dice_.percent(shown))
        sides[holding.contains(atom) != dice_.percent(soft_ == 0 ? 0 : 3) ? 0 : 1].emplace_back(atom);
    }
    return '{' + joined(sides[0], ", ") + "}, {" + joined(sides[1], ", ") + '}';
  }

  Dice& dice_;
  bool has_orderings_ = false;
  std::string program_;
  formats::ReadOptions options_{.format = formats::Format::ilasp};
  int soft_ = 0;
  int count_ = 0;
};

}  // namespace

RandomTask ilasp_task(int seed) {
  constexpr std::size_t most_rules = 120;
  for (Dice dice(seed);;) {
    IlaspWriter writer(dice);
    const task::Task bare = writer.text("").read();
    std::vector<SpaceRule> rules = whole_space(bare, most_rules + 1);
    if (rules.empty() || rules.size() > most_rules) continue;
    // The cheaper rules are drawn more often, so that brute force can settle most tasks.
    std::set<int> drawn;
    for (int count = dice.between(1, 3); count > 0; --count)
      drawn.insert(dice.between(0, dice.between(0, static_cast<int>(rules.size()) - 1)));
    evaluate::Hypothesis planted;
    for (const int index : drawn) planted.push_back(rules[index].rule);
    std::string examples = writer.examples(bare, planted);
    if (examples.empty()) continue;
    examples += writer.orderings(writer.text(examples).read(), planted);
    return {writer.text(examples), {}, planted, std::move(rules)};
  }
}

}  // namespace surmise::test
