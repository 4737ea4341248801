// Each family is a fixed core with optional rules and modes, from which a seed draws.
#include "learn/property/guessing_task.hpp"

#include <algorithm>

#include "learn/property/oracle.hpp"
#include "learn/property/scenario.hpp"
#include "learn/property/searches.hpp"

namespace surmise::test {
namespace {

using Texts = std::vector<std::string>;

struct Setup {
  Texts cores;   ///< one is taken
  Texts extras;  ///< each is taken now and then
  Texts heads;
  Texts bodies;
  Texts listed;
  Texts facts;     ///< of the contexts
  Texts observed;  ///< the atoms that examples may show
};

const std::vector<Setup> setups = {
    {.cores = {"t(0..2). on(T+1) :- up(T), t(T). on(T+1) :- on(T), not down(T), t(T).",
               "t(0..2). on(T+1) :- up(T), t(T). on(T+1) :- on(T), t(T).",
               "t(0..2). on(T) :- up(T), t(T). on(T+1) :- on(T), not down(T), t(T).",
               "t(0..2). { on(T+1) } :- up(T), t(T). on(T+1) :- on(T), not down(T), t(T)."},
     .extras = {"{ a(1) }.", ":- up(T), down(T).", "b(T) :- on(T), a(T).", "b(T) :- t(T), not on(T).",
                "b(2) :- 2 { on(0..3) }.", "b(2) :- { on(0..2) } != 1.", "up(1) :- a(1).",
                "{ idle(T) } :- on(T).", "down(T) :- on(T), b(T).", "-up(2).", "b(1) :- not not on(1).",
                "b(0) :- { not on(0..1) } 1.", "b(1) :- 1 { on(0..2) } 1.",
                "b(N) :- N = #count { T : on(T) }.", "b(0) :- not on(_).",
                "b(N) :- N = #min { T : on(T) }, t(N).", "t(3) :- on(1)."},
     .heads = {"up(var(t))", "down(var(t))", "up(const(t))"},
     .bodies = {"on(var(t))", "on(var(t))", "a(var(t))", "a(var(t))", "b(var(t))", "up(var(t))",
                "var(t) < var(t)"},
     .listed = {"up(0).", "down(T) :- on(T), t(T).", "{ up(T) } :- a(T).", ":- on(2), a(0).",
                "up(T) :- b(T)."},
     .facts = {"a(0).", "a(1).", "a(2).", "b(0).", "b(1).", "on(0)."},
     .observed = {"on(0)", "on(1)", "on(2)", "on(3)", "on(1)", "on(2)", "on(3)", "b(2)"}},
    {.cores = {"t(0..2). { x(T) } :- t(T).", "t(0..2). 1 { x(T); y(T) } 1 :- t(T).",
               "t(0..2). x(T) :- t(T), not y(T). y(T) :- t(T), not x(T).", "t(0..2). x(T); y(T) :- t(T).",
               "t(0..2). { x(T) } :- a(T). y(T) :- x(T), not q(T)."},
     .extras = {":- x(0), x(1).", ":- q(T), not x(T).", "s :- q(0), x(0).", "s :- q(T).", "q(2) :- y(2).",
                "z :- q(1), not z.", "x(T) :- q(T), t(T).", "{ s } :- q(1).", "x(0) :- y(0)."},
     .heads = {"q(var(t))", "q(const(t))", "x(const(t))", "y(var(t))"},
     .bodies = {"x(var(t))", "x(var(t))", "x(const(t))", "y(var(t))", "a(var(t))", "q(var(t))",
                "var(t) != var(t)"},
     .listed = {"x(0).", "y(1).", ":- x(0).", ":- x(1), y(2).", ":- not x(2).", "q(T) :- x(T).",
                "y(0) :- x(0).", ":- x(T), a(T).", "{ q(1) }."},
     .facts = {"a(0).", "a(1).", "a(2)."},
     .observed = {"x(0)", "x(1)", "x(2)", "y(0)", "y(1)", "q(0)", "q(2)", "s"}},
    {.cores = {"t(0..2). { in(X,Y) } :- e(X,Y).", "t(0..2). in(X,Y) :- e(X,Y), r(X).",
               "t(0..2). { in(X,Y) } :- e(X,Y), r(X)."},
     .extras = {"r(0).", "r(0).", ":- t(X), not r(X).", "a(Y) :- in(0,Y).", ":- 2 { in(_,2) }.",
                "r(Y) :- in(X,Y), a(X).", "s :- r(X) : a(X)."},
     .heads = {"r(var(t))"},
     .bodies = {"r(var(t))", "in(var(t),var(t))", "in(var(t),var(t))", "a(var(t))", "s"},
     .listed = {"r(Y) :- r(X), in(X,Y).", ":- in(X,Y), in(Y,X).", "r(1).", "r(1); r(2)."},
     .facts = {"e(0,1).", "e(1,2).", "e(2,1).", "e(0,2).", "e(1,0).", "a(0)."},
     .observed = {"r(0)", "r(1)", "r(2)", "in(0,1)", "in(1,2)", "in(2,1)"}},
};

class GuessingWriter {
 public:
  explicit GuessingWriter(Dice& dice)
      : dice_(dice), setup_(dice.pick(setups)), is_fastlas_(dice.percent(30)) {
    program_ = dice.pick(setup_.cores) + '\n' + some_of(setup_.extras, dice.pick({0, 10, 25}));
    const bool has_modes = is_fastlas_ || dice.percent(75);
    if (has_modes) write_modes();
    for (const std::string& rule : setup_.listed) {
      if (!is_fastlas_ && dice.percent(has_modes ? 5 : 70))
        program_ += std::to_string(dice.between(0, 3)) + " ~ " + rule + '\n';
    }
  }

  TaskText text(const std::string& examples) const {
    return {{{"guessing.las", program_ + examples}}, options_};
  }

  std::string examples(const task::Task& task, const evaluate::Hypothesis& planted) {
    const int soft = dice_.pick({0, 0, 0, 40, 100});
    const int negative = dice_.pick({0, 0, 30, 60});
    const int wrong = soft == 0 ? dice_.pick({0, 0, 0, 3}) : 6;
    const int shown = dice_.pick({30, 60, 100, 100});
    std::string text;
    for (int contexts = dice_.between(1, 3); contexts > 0; --contexts) {
      const std::string context = some_of(setup_.facts, 50);
      const auto intended = answer_sets(task, {}, context + text_of(planted), 64);
      auto unintended = answer_sets(task, {}, context, 64);
      std::erase_if(unintended, [&](const auto& model) { return std::ranges::count(intended, model) > 0; });
      for (int count = dice_.between(1, 4); count > 0; --count) {
        const bool is_negative = intended.empty() || (!unintended.empty() && dice_.percent(negative));
        if (is_negative && unintended.empty()) continue;
        text += is_negative ? "#neg(e" : "#pos(e";
        text +=
            std::to_string(++count_) + (dice_.percent(soft) ? '@' + std::to_string(dice_.between(1, 6)) : "");
        text += ", " + observations(task, dice_.pick(is_negative ? unintended : intended), shown, wrong);
        text += ", {" + context + "}).\n";
      }
    }
    return text;
  }

 private:
  std::string some_of(const Texts& texts, int chance) {
    std::string text;
    for (const std::string& one : texts) text += dice_.percent(chance) ? one + ' ' : "";
    return text;
  }

  void write_modes() {
    program_ += "\n#constant(t, 0..2).\n#maxv(" + std::to_string(dice_.pick({1, 2, 2})) + ").\n";
    std::set<std::string> modes;
    for (int count = dice_.between(1, 2); count > 0; --count)
      modes.insert("#modeh(" + dice_.pick(setup_.heads) + ").\n");
    for (int count = dice_.between(2, 4); count > 0; --count) {
      const std::string& atom = dice_.pick(setup_.bodies);
      const bool is_negated = dice_.percent(50) && !atom.starts_with("var");
      if (is_fastlas_) {
        modes.insert("#modeb(" + std::string(is_negated ? "not " : "") + atom + ").\n");
      } else {
        modes.insert("#modeb(" + std::to_string(dice_.pick({1, 1, 2})) + ", " + atom +
                     (is_negated ? ").\n" : ", (positive)).\n"));
      }
    }
    for (const std::string& mode : modes) program_ += mode;
    options_ = {.format = is_fastlas_ ? formats::Format::fastlas : formats::Format::ilasp,
                .constraints = dice_.percent(60),
                .max_body = dice_.pick({2, 2, 3})};
  }

  std::string observations(const task::Task& task, const std::set<syntax::Symbol>& model, int shown,
                           int wrong) {
    std::set<std::string> holding;
    for (const syntax::Symbol atom : model) holding.insert(task.symbols->to_string(atom));
    std::array<Texts, 2> sides;
    for (const std::string& atom : std::set(setup_.observed.begin(), setup_.observed.end())) {
      if (dice_.percent(shown)) sides[holding.contains(atom) != dice_.percent(wrong) ? 0 : 1].push_back(atom);
    }
    return '{' + joined(sides[0], ", ") + "}, {" + joined(sides[1], ", ") + '}';
  }

  Dice& dice_;
  const Setup& setup_;
  bool is_fastlas_;
  std::string program_;
  formats::ReadOptions options_{.format = formats::Format::ilasp};
  int count_ = 0;
};

}  // namespace

RandomTask guessing_task(int seed) {
  constexpr std::size_t most_rules = 200;
  for (Dice dice(seed);;) {
    GuessingWriter writer(dice);
    const task::Task task = writer.text("").read();
    std::vector<SpaceRule> rules = whole_space(task, most_rules + 1);
    if (rules.empty() || rules.size() > most_rules) continue;
    evaluate::Hypothesis planted;
    for (int count = dice.between(1, 3); count > 0; --count) planted.push_back(dice.pick(rules).rule);
    const std::string examples = writer.examples(task, planted);
    if (!examples.empty()) return {writer.text(examples), {}, planted, std::move(rules)};
  }
}

}  // namespace surmise::test
