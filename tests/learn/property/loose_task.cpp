// Draws predicates, modes and background rules at random, and labels the examples by a planted hypothesis or
// by chance.
#include "learn/property/loose_task.hpp"

#include <algorithm>

#include "learn/property/brute_force.hpp"
#include "learn/property/oracle.hpp"
#include "learn/property/scenario.hpp"
#include "learn/property/searches.hpp"

namespace surmise::test {
namespace {

using std::to_string;

enum class Family {
  propositional,  ///< a few atoms, which bodies and the background tie together in any way
  layered,        ///< learnable predicates with arguments, which bodies and the background read
  relational,     ///< one target, defined by a long body over given relations
  looped,         ///< propositional, and labelled by rules that negate one another
  game,           ///< one predicate, labelled by a rule that negates it across the edges of a graph
  chained,        ///< layered, with each predicate read by the next, and only the last by the background
};

/// In these rules each digit stands for an atom: 1 and 2 for learnable ones, and 3 and 4 for any.
const std::vector<std::string> ground_templates = {
    "s :- 1.",
    "s :- 1, not 2.",
    "s :- not 1, 3.",
    "s :- 1, 2.",
    "s :- 1. s :- 3.",
    "{ s } :- 1.",
    "{ 3 }.",
    "{ 1; s } 1.",
    "1 { 1; 3 } 1.",
    "2 { 1; 2; s }.",
    "1; s.",
    "1; 2.",
    "1; 3 :- 4.",
    "#count { x : 1; y : s } 1.",
    "#sum { 2,x : 1; 1,y : 3 } >= 2.",
    ":- 1, 3.",
    ":- not 1, not 3.",
    "3 :- not 4.",
    "1 :- 3.",
    "s :- not z. z :- not s.",
    "s :- 1, not z. z :- not s.",
    "z :- 1, not z.",
    "s :- 2 { 1; 2; 3 }.",
    "s :- not not 1.",
    "-1 :- 3.",
    "s :- z. z :- s. z :- 1.",
    "s :- #count { x : 1; y : 2 } != 1.",
};

/// In these, 1 is a learnable atom with the variable X for its first argument, and 3 is any atom.
const std::vector<std::string> open_templates = {
    "s :- 1.",           "s :- 1.",       "s :- 1, X > 1.",  "s :- 1, not a(X).",
    "s :- a(X), not 1.", "a(X) :- 1, 3.", "{ 1 : a(X) } 1.", "s :- #count { X : 1 } = 2.",
    "s :- 1 : a(X).",    "1 : a(X).",     ":- 1, a(X), 3.",  "s :- 1, Y = X + 1, a(Y).",
    "{ a(X) } :- 1.",
};

/// Rules that can give a program several answer sets.
const std::set<std::string> loop_rules = {"p :- not q.", "q :- not p.", "p(A) :- e(B,A), not p(B)."};

class LooseWriter {
 public:
  explicit LooseWriter(Dice& dice)
      : dice_(dice),
        family_(dice.pick({Family::propositional, Family::propositional, Family::layered, Family::layered,
                           Family::relational, Family::relational, Family::relational, Family::looped,
                           Family::game, Family::chained})),
        is_fastlas_(dice.percent(25)),
        values_(dice.between(2, 3)) {
    choose_predicates();
    write_background();
    write_bias();
    for (int count = family_ == Family::relational ? dice.between(4, 9) : dice.pick({1, 1, 2, 3}); count > 0;
         --count) {
      contexts_.push_back(random_facts());
    }
  }

  TaskText text(const std::string& examples) const {
    return {{{"loose.las", background_ + bias_ + examples}}, options_};
  }

  /// Leans toward the expensive rules if the task is relational, and toward the cheap ones otherwise.
  evaluate::Hypothesis plant(const std::vector<SpaceRule>& rules) {
    evaluate::Hypothesis hypothesis;
    for (const SpaceRule& candidate : rules) {
      if (plants_loop() && loop_rules.contains(candidate.rule.text)) hypothesis.push_back(candidate.rule);
    }
    if (!hypothesis.empty() && dice_.percent(60)) return hypothesis;
    const bool wants_long = family_ == Family::relational;
    for (int count = wants_long ? dice_.pick({1, 1, 2}) : dice_.between(1, 3); count > 0 && !rules.empty();
         --count) {
      const int last = static_cast<int>(rules.size()) - 1;
      const int index = dice_.between(0, dice_.between(0, last));
      hypothesis.push_back(rules[wants_long ? last - index : index].rule);
    }
    return hypothesis;
  }

  /// Each example is labelled by an answer set of its own, or by chance.
  std::string examples(const task::Task& task, const evaluate::Hypothesis& planted) {
    const bool is_random = dice_.percent(family_ == Family::relational || plants_loop() ? 5 : 40);
    const int soft = dice_.pick({0, 0, 0, 50, 100});
    const int negative = dice_.pick({0, 0, 0, 40});
    const int shown =
        family_ == Family::relational || family_ == Family::game ? 100 : dice_.pick({30, 60, 100});
    std::vector<std::string> observed;
    const bool hides_targets = has_view_ && dice_.percent(family_ == Family::chained ? 80 : 50);
    for (const Atom& predicate : learnable_) {
      if (!hides_targets && (&predicate == learnable_.data() || dice_.percent(75)))
        append(observed, instances(predicate));
    }
    if (has_view_) observed.emplace_back("s");

    std::string text;
    int id = 0;
    for (const std::string& context : contexts_) {
      std::vector<std::set<syntax::Symbol>> models;
      if (!is_random) models = answer_sets(task, {}, context + text_of(planted), 4);
      const int least = family_ == Family::looped ? 2 : 1;
      const int most = family_ == Family::relational || family_ == Family::game ? 1 : 3;
      for (int count = dice_.between(least, most); count > 0; --count) {
        const bool is_negative = dice_.percent(negative);
        const std::string flipped = is_negative ? dice_.pick(observed) : "";
        std::set<std::string> holding;
        for (const syntax::Symbol atom : models.empty() ? std::set<syntax::Symbol>() : dice_.pick(models)) {
          holding.insert(task.symbols->to_string(atom));
        }
        std::array<std::vector<std::string>, 2> sides;
        for (const std::string& atom : observed) {
          if (atom != flipped && !dice_.percent(is_negative ? 25 : shown)) continue;
          const bool holds = models.empty() ? dice_.percent(50) : holding.contains(atom) != (atom == flipped);
          sides[holds ? 0 : 1].push_back(atom);
        }
        text += (is_negative ? "#neg(e" : "#pos(e") + to_string(id++);
        if (dice_.percent(soft)) text += '@' + to_string(dice_.between(1, 6) * scale_);
        text += ", {" + joined(sides[0], ", ") + "}, {" + joined(sides[1], ", ") + "}, {" + context + "}).\n";
      }
    }
    return text;
  }

 private:
  struct Atom {
    std::string name;
    int arity;
  };

  static void append(std::vector<std::string>& all, const std::vector<std::string>& more) {
    all.insert(all.end(), more.begin(), more.end());
  }

  bool is_propositional() const { return family_ == Family::propositional || family_ == Family::looped; }

  bool plants_loop() const { return family_ == Family::looped || family_ == Family::game; }

  std::vector<int> learnable_arities() {
    switch (family_) {
      case Family::propositional:
        return std::vector<int>(dice_.between(1, 3), 0);
      case Family::looped:
        return std::vector<int>(dice_.pick({2, 2, 3}), 0);
      case Family::layered:
        return dice_.pick<std::vector<int>>({{0}, {1}, {1}, {0, 1}, {1, 0}, {1, 1}, {1, 1}});
      case Family::game:
        return {1};
      case Family::chained:
        return {1, 1};
      case Family::relational:
        break;
    }
    return {dice_.pick({0, 0, 1})};
  }

  void choose_predicates() {
    const std::vector<std::string> names{"p", "q", "r"};
    for (const int arity : learnable_arities()) learnable_.push_back({names[learnable_.size()], arity});
    if (is_propositional()) {
      given_ = {{"b", 0}, {"c", 0}};
    } else if (family_ == Family::game) {
      given_ = {{"e", 2}};
    } else if (family_ == Family::relational) {
      given_ = {{"e", 2}, {"a", 1}, {dice_.pick<Atom>({{"d", 1}, {"f", 2}})}};
    } else {
      given_ = {{"a", 1}, {dice_.pick<Atom>({{"b", 0}, {"e", 2}})}};
    }
  }

  std::vector<std::string> instances(const Atom& predicate) const {
    Scenario scenario;
    for (int value = 1; value <= values_; ++value) scenario.values["t"].push_back(to_string(value));
    return scenario.atoms({predicate.name, std::vector<std::string>(predicate.arity, "t")});
  }

  /// Many edges go both ways, since an even cycle is what leaves a choice.
  std::string random_graph() {
    std::string text;
    for (int from = 1; from <= values_; ++from) {
      for (int to = from + 1; to <= values_; ++to) {
        const int directions = dice_.pick({0, 1, 2, 3, 3, 3});
        if (directions % 2 == 1) text += atom_text("e", {to_string(from), to_string(to)}) + ". ";
        if (directions >= 2) text += atom_text("e", {to_string(to), to_string(from)}) + ". ";
      }
    }
    return text;
  }

  std::string random_facts() {
    if (family_ == Family::game) return random_graph();
    std::string text;
    for (const Atom& predicate : given_) {
      const int density =
          family_ == Family::relational ? dice_.pick({30, 60, 85, 100}) : dice_.pick({0, 50, 50});
      for (const std::string& atom : instances(predicate)) {
        if (dice_.percent(density)) text += atom + ". ";
      }
    }
    return text;
  }

  std::string expand(const std::string& pattern, bool is_open) {
    std::map<char, std::string> atoms;
    for (const char digit : std::string("1234")) {
      const bool is_learnable = digit <= '2' || dice_.percent(25);
      atoms[digit] = dice_.pick(instances(dice_.pick(is_learnable ? learnable_ : given_)));
    }
    const Atom& first = family_ == Family::chained ? learnable_.back() : dice_.pick(learnable_);
    if (is_open && first.arity == 0) return "";
    if (is_open) atoms['1'] = first.name + "(X)";
    // A digit is a number where it is a bound, a weight or an operand.
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const std::string before = pattern.substr(i < 2 ? 0 : i - 2, i < 2 ? i : 2);
      const std::string after = pattern.substr(i + 1, 2);
      const bool is_number = before == "} " || before == "> " || before == "= " || before == "+ " ||
                             after == " {" || after == ",x" || after == ",y";
      text += atoms.contains(pattern[i]) && !is_number ? atoms[pattern[i]] : std::string(1, pattern[i]);
    }
    return text + '\n';
  }

  void write_background() {
    if (is_fastlas_ || dice_.percent(30)) background_ += "t(1.." + to_string(values_) + ").\n";
    const bool is_chained = family_ == Family::chained;
    for (int count = family_ == Family::relational || family_ == Family::game
                         ? dice_.pick({0, 0, 0, 1})
                         : dice_.pick({is_chained ? 1 : 0, 1, 1, 2});
         count > 0; --count) {
      const bool is_open = !is_propositional() && (is_chained || dice_.percent(60));
      const std::string& pattern = dice_.pick(is_open ? open_templates : ground_templates);
      const std::string rule = expand(pattern, is_open);
      has_view_ = has_view_ ||
                  (!rule.empty() && (pattern.starts_with("s ") || pattern.find(" s") != std::string::npos));
      background_ += rule;
    }
  }

  std::string mode(const Atom& predicate, int constants) {
    std::vector<std::string> slots(predicate.arity);
    for (std::string& slot : slots) slot = dice_.percent(constants) ? "const(t)" : "var(t)";
    return atom_text(predicate.name, slots);
  }

  void add_body_mode(const Atom& predicate, int positive_only) {
    const std::string atom = mode(predicate, 10);
    const int signs = dice_.percent(positive_only) ? 1 : dice_.pick({2, 3, 3, 3});
    if (is_fastlas_) {
      if (signs != 2) bias_ += "#modeb(" + atom + ").\n";
      if (signs != 1) bias_ += "#modeb(not " + atom + ").\n";
      return;
    }
    std::vector<std::string> flags;
    if (signs != 3) flags.emplace_back(signs == 1 ? "positive" : "negative");
    if (atom.ends_with("(var(t),var(t))") && dice_.percent(60))
      flags.emplace_back(dice_.pick({"anti_reflexive", "anti_reflexive", "symmetric"}));
    bias_ += "#modeb(" + to_string(dice_.pick({1, 1, 1, 2})) + ", " + atom +
             (flags.empty() ? "" : ", (" + joined(flags, ", ") + ')') + ").\n";
  }

  void write_bias() {
    bias_ = "#constant(t, 1.." + to_string(values_) + ").\n";
    for (const Atom& predicate : learnable_) {
      const bool starts_chain = family_ == Family::chained && &predicate == learnable_.data();
      const int constants = starts_chain ? 80 : family_ == Family::layered ? 35 : 0;
      bias_ += "#modeh(" + mode(predicate, constants) + ").\n";
      if (plants_loop()) {
        add_body_mode(predicate, 0);
      } else if (starts_chain) {
        add_body_mode(predicate, 70);
      } else if (family_ != Family::relational && dice_.percent(65)) {
        add_body_mode(predicate, 30);
      }
    }
    const int positive_only = dice_.pick({20, 20, 60, 100});
    for (const Atom& predicate : given_) {
      if (dice_.percent(family_ == Family::relational || family_ == Family::game ? 90 : 55))
        add_body_mode(predicate, predicate.arity == 1 && family_ == Family::relational ? 80 : positive_only);
    }
    if (has_view_ && dice_.percent(10)) add_body_mode({"s", 0}, 30);
    if (!is_propositional() && dice_.percent(10)) {
      bias_ += dice_.pick({"#modeb(1, var(t) < var(t)).\n", "#modeb(1, var(t) != const(t)).\n",
                           "#modeb(1, var(t) = var(t)).\n"});
    }
    const int variables = family_ == Family::relational ? dice_.pick({2, 2, 3})
                          : family_ == Family::game     ? 2
                                                        : dice_.pick({1, 1, 2});
    bias_ += "#maxv(" + to_string(variables) + ").\n";
    options_ = {.format = is_fastlas_ ? formats::Format::fastlas : formats::Format::ilasp,
                .constraints = dice_.percent(35),
                .max_body = family_ == Family::relational
                                ? (variables == 3 || is_fastlas_ ? 3 : dice_.between(3, 4))
                                : dice_.pick({1, 2, 2})};
    write_costs();
  }

  void write_costs() {
    if (dice_.percent(25)) {
      scale_ = dice_.pick({1, 1, 3, 10});
      const auto weight = [&] {
        return to_string(dice_.between(0, 2) * scale_ + (dice_.percent(10) ? 1 : 0));
      };
      bias_ += "#bias(\"penalty(" + weight() + ", head) :- in_head(X).\").\n";
      bias_ += "#bias(\"penalty(" + weight() + ", body(X)) :- in_body(X).\").\n";
      if (dice_.percent(30)) bias_ += "#bias(\"penalty(" + weight() + ", n(X)) :- in_body(neg(X)).\").\n";
      if (dice_.percent(15)) bias_ += "#bias(\"penalty(3, bare) :- not in_body(_).\").\n";
    }
    if (is_fastlas_) return;
    if (dice_.percent(30)) bias_ += "#max_penalty(" + to_string(dice_.between(2, 8) * scale_) + ").\n";
    for (int count = dice_.percent(10) ? dice_.between(1, 2) : 0; count > 0; --count) {
      bias_ += to_string(dice_.between(0, 6) * scale_) + " ~ " +
               expand(dice_.pick({"{ 1 }.", "1 :- not 3.", "1; 2.", "1 { 1; 2 } 1.", ":- 1, 3."}), false);
    }
  }

  Dice& dice_;
  Family family_;
  bool is_fastlas_;
  int values_;
  int scale_ = 1;
  bool has_view_ = false;  ///< The background defines the atom `s`.
  std::vector<Atom> learnable_;
  std::vector<Atom> given_;
  std::string background_;
  std::string bias_;
  std::vector<std::string> contexts_;
  formats::ReadOptions options_;
};

}  // namespace

RandomTask loose_task(int seed) {
  constexpr std::size_t most_rules = 300;
  for (Dice dice(seed);;) {
    LooseWriter writer(dice);
    const task::Task task = writer.text("").read();
    std::vector<SpaceRule> rules = whole_space(task, most_rules + 1);
    if (rules.size() > most_rules) continue;
    const evaluate::Hypothesis planted = writer.plant(rules);
    return {writer.text(writer.examples(task, planted)), {}, planted, std::move(rules)};
  }
}

}  // namespace surmise::test
