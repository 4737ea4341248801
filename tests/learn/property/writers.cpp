// The biases are small enough for the conflict-driven search to exhaust them.
#include "learn/property/writers.hpp"

#include <algorithm>

#include "task/options.hpp"

namespace surmise::test {
namespace {

using Texts = std::vector<std::string>;
using std::to_string;

/// The wider bias's extra predicate comes last, so that the dice fall alike for all others.
std::vector<Predicate> body_predicates(const Writing& writing) {
  std::vector<Predicate> body = writing.scenario.body;
  if (writing.style.recursion) {
    body.insert(body.end(), writing.scenario.targets.begin(), writing.scenario.targets.end());
  }
  if (writing.wider) body.push_back(writing.scenario.spare);
  return body;
}

template <class Slot>
std::string mode_text(const Predicate& predicate, Slot slot) {
  Texts slots;
  for (const std::string& type : predicate.types) slots.push_back(slot(type));
  return atom_text(predicate.name, slots);
}

task::Settings random_settings(Dice& dice, const Style& style) {
  task::Settings settings;
  const bool changes_costs = dice.percent(50);
  for (const task::Option& option : task::options()) {
    const bool favours_invention = style.invented > 0 && option.name.starts_with("cost_inv");
    if ((changes_costs || favours_invention) && option.name.starts_with("cost_") && dice.percent(50)) {
      task::set(settings, option.name, to_string(dice.between(option.name.ends_with("literal") ? 1 : 0, 2)));
    }
  }
  settings.maxvars = style.invented == 0 ? dice.pick({2, 2, 3}) : dice.pick({2, 2, 2, 2, 3});
  settings.maxliterals = style.invented == 0 && settings.maxvars == 2 ? dice.between(1, 3) : 2;
  settings.maxvars += dice.between(0, style.room);
  settings.maxliterals += dice.between(0, style.room);
  settings.maxuseppred = dice.pick({1, 2, 2});
  settings.maxusenpred = style.negation ? dice.between(1, 2) : 0;
  settings.maxinventpred = style.invented;
  settings.inv_minarity = style.invented == 2 ? 1 : dice.between(1, 2);
  settings.inv_maxarity = style.invented == 2 ? 1 : dice.between(settings.inv_minarity, 2);
  return settings;
}

std::string las_examples(const Writing& writing, Dice dice) {
  std::string text;
  int id = 0;
  for (std::size_t context = 0; context < writing.labels.size(); ++context) {
    const Labels& labels = writing.labels[context];
    for (int count = dice.between(1, writing.style.noisy ? 4 : 2); count > 0; --count) {
      const bool negative = writing.style.negative_examples && dice.percent(50);
      const int share = negative ? dice.pick({0, 15}) : dice.pick({20, 60, writing.style.noisy ? 20 : 100});
      const std::string reversed = negative && dice.percent(90) ? dice.pick(labels.all) : "";
      Texts sides[2];
      for (const std::string& atom : labels.all) {
        if (atom == reversed || dice.percent(share)) {
          sides[labels.holding.contains(atom) != (atom == reversed) ? 0 : 1].push_back(atom);
        }
      }
      text += std::string(negative ? "#neg" : "#pos") + "(e" + to_string(id++);
      if (writing.style.noisy && dice.percent(85)) text += '@' + to_string(dice.between(1, 6));
      text += ", {" + joined(sides[0], ", ") + "}, {" + joined(sides[1], ", ") + "}, {\n";
      text += writing.scenario.contexts[context] + "}).\n";
    }
  }
  return text;
}

std::string las_mode(Writing& writing, const Predicate& predicate) {
  return mode_text(predicate, [&](const std::string& type) {
    return (writing.style.constants && writing.dice.percent(35) ? "const(" : "var(") + type + ')';
  });
}

std::string las_body_mode(Writing& writing, const Predicate& predicate) {
  const std::string mode = las_mode(writing, predicate);
  return writing.style.nested ? "holds(" + mode + ",0)" : mode;
}

/// The background, the examples, the heads and what else both dialects write alike.
std::string las_opening(Writing& writing) {
  Dice& dice = writing.dice;
  std::string text = writing.scenario.background + las_examples(writing, Dice(dice.between(0, 1 << 30)));
  for (const Predicate& target : writing.scenario.targets)
    text += "#modeh(" + las_mode(writing, target) + ").\n";
  if (writing.style.nested) {
    const Predicate& target = writing.scenario.targets.front();
    const auto value = [&](const std::string& type) { return dice.pick(writing.scenario.values.at(type)); };
    text += "#modeh(" + (dice.percent(50) ? las_mode(writing, target) : mode_text(target, value)) + ").\n";
    for (const Predicate& predicate : body_predicates(writing)) {
      char name = 'A';
      const std::string atom =
          mode_text(predicate, [&](const std::string&) { return std::string(1, name++); });
      text += "holds(" + atom + ",0) :- " + atom + ".\n";
    }
  }
  if (writing.style.constants && dice.percent(50)) text += "#constant(t, 2..3).\n";
  return text;
}

std::string listed_rules(Dice& dice, const Scenario& scenario) {
  const auto atom = [&](const std::vector<Predicate>& from) {
    return dice.pick(scenario.atoms(dice.pick(from)));
  };
  const auto body = [&] {
    Texts literals(dice.between(1, 2));
    for (std::string& literal : literals) {
      literal = dice.percent(35) ? "not " : "";
      literal += atom(dice.percent(25) ? scenario.targets : scenario.body);
    }
    return " :- " + joined(literals, ", ");
  };
  std::string text;
  for (int count = dice.between(5, 11); count > 0; --count) {
    const std::string first = atom(scenario.targets);
    const std::string second = atom(scenario.targets);
    const Texts heads{first, first, first, "", "{ " + first + " }", "1 { " + first + "; " + second + " } 1"};
    const std::string head = dice.pick(heads);
    text += to_string(dice.between(0, 4)) + " ~ " + head;
    text += (head.empty() || dice.percent(75) ? body() : "") + ".\n";
  }
  return text;
}

std::string scoring_program(Dice& dice) {
  const Texts extras{
      "penalty(2, negation) :- in_body(neg(X)).",     "penalty(1, n(X)) :- in_body(neg(X)).",
      ":- in_body(neg(X)), in_body(neg(Y)), X != Y.", "penalty(3, bare) :- not in_body(_).",
      "penalty(2, loop) :- in_body(e(X,X)).",
  };
  Texts rules{"penalty(" + to_string(dice.between(0, 3)) + ", head) :- in_head(X)."};
  rules.push_back("penalty(" + to_string(dice.between(1, 2)) + ", body(X)) :- in_body(X).");
  if (dice.percent(75)) rules.push_back(dice.pick(extras));
  return "#bias(\"" + joined(rules, "\").\n#bias(\"") + "\").\n";
}

}  // namespace

TaskText write_competition(Writing writing) {
  const auto schemas = [](const std::vector<Predicate>& predicates) {
    std::string text;
    for (const Predicate& predicate : predicates) text += atom_text(predicate.name, predicate.types) + '\n';
    return text;
  };
  const Scenario& scenario = writing.scenario;
  std::string text =
      "#background\n" + scenario.background + "#target_predicate\n" + schemas(scenario.targets);
  text += "#relevant_predicates\n" + schemas(body_predicates(writing));
  for (std::size_t i = 0; i < scenario.contexts.size(); ++i) {
    text += "#Example(" + to_string(i) + ")\n#trace\n" + scenario.contexts[i] + "#valid_moves\n";
    if (writing.labels.empty()) break;
    for (const std::string& atom : writing.labels[i].holding) text += atom + ". ";
    text += '\n';
  }
  return {{{"random.task", text}},
          {.settings = random_settings(writing.dice, writing.style), .noisy = writing.style.noisy}};
}

TaskText write_ilasp(Writing writing) {
  Dice& dice = writing.dice;
  const Style& style = writing.style;
  formats::ReadOptions options{.format = formats::Format::ilasp, .constraints = style.constraints};
  if (style.listed && dice.percent(70)) {
    std::string text = writing.scenario.background + las_examples(writing, Dice(dice.between(0, 1 << 30)));
    text += listed_rules(dice, writing.scenario);
    if (writing.wider) text += listed_rules(dice, writing.scenario);
    return {{{"random.las", text}}, options};
  }
  std::string text = las_opening(writing);
  const int variables = dice.pick({1, 2, 2, 3});
  options.max_body = style.room + (variables == 3 ? 2 : dice.between(2, 3));
  text += "#maxv(" + to_string(variables + style.room) + ").\n";
  if (dice.percent(20)) text += "#max_penalty(" + to_string(dice.between(2, 7)) + ").\n";
  if (style.listed) text += listed_rules(dice, writing.scenario);
  if (style.scoring) text += scoring_program(dice);
  if (style.comparisons) {
    text += dice.pick({"#modeb(1, var(t) < var(t)).\n", "#modeb(1, var(t) != var(t), (symmetric)).\n",
                       "#modeb(1, var(t) >= const(t)).\n", "#modeb(1, var(t) = var(t)).\n"});
  }
  if (dice.percent(50)) text += "#modeb(1, t(var(t)), (positive)).\n";
  for (const Predicate& predicate : body_predicates(writing)) {
    Texts flags;
    if (!style.negation || dice.percent(30)) flags.emplace_back("positive");
    if (flags.empty() && dice.percent(10)) flags.emplace_back("negative");
    const std::string mode = las_body_mode(writing, predicate);
    if (mode.ends_with("(var(t),var(t))") && dice.percent(40))
      flags.emplace_back(dice.pick({"symmetric", "anti_reflexive"}));
    text += "#modeb(" + to_string(dice.pick({1, 1, 2})) + ", " + mode;
    text += (flags.empty() ? "" : ", (" + joined(flags, ", ") + ')') + ").\n";
  }
  return {{{"random.las", text}}, options};
}

TaskText write_fastlas(Writing writing) {
  Dice& dice = writing.dice;
  std::string text = las_opening(writing);
  formats::ReadOptions options{.format = formats::Format::fastlas};
  const int variables = dice.pick({1, 2, 2, 3});
  const bool is_large = writing.style.comparisons || writing.style.constants || writing.style.recursion;
  if (variables > 1 || is_large) options.max_body = writing.style.room + (variables == 3 || is_large ? 2 : 3);
  text += "#maxv(" + to_string(variables) + ").\n";
  if (writing.style.scoring) text += scoring_program(dice);
  if (writing.style.comparisons) {
    text += dice.pick({"#modeb(var(t) < var(t)).\n", "#modeb(var(t) != const(t)).\n",
                       "#modeb(var(t) = var(t) + var(t)).\n", "#modeb(var(t) = var(t) + 1).\n"});
  }
  for (const Predicate& predicate : body_predicates(writing)) {
    const std::string mode = las_body_mode(writing, predicate);
    const int signs = writing.style.negation ? dice.pick({1, 2, 3, 3}) : 1;
    if (signs != 2) text += "#modeb(" + mode + ").\n";
    if (signs != 1) text += "#modeb(not " + mode + ").\n";
  }
  return {{{"random.las", text}}, options};
}

TaskText write_popper(Writing writing) {
  Dice& dice = writing.dice;
  const Style style = writing.style;
  const Predicate& target = writing.scenario.targets.front();
  const int variables = style.invented > 0 ? dice.between(2, 3) : dice.between(2, 4);
  std::string bias = "max_vars(" + to_string(variables + style.room) + ").\n";
  bias += "max_body(" +
          to_string(dice.between(0, style.room) +
                    (style.invented > 0 || variables == 4 ? 2 : dice.between(2, 3))) +
          ").\n";
  bias +=
      "max_clauses(" + to_string(style.invented > 0 ? dice.pick({2, 2, 2, 3}) : dice.between(1, 3)) + ").\n";
  if (style.recursion) bias += "enable_recursion.\n";
  if (style.invented > 0) bias += "enable_pi.\n";
  const bool typed = dice.percent(70);
  if (typed && std::ranges::count(target.types, "u") == 1 && dice.percent(50)) {
    bias += ":- clause(C), #count{V : var_type(C,V,u)} != 1.\n";
  }
  const auto declare = [&](const char* role, const Predicate& predicate) {
    bias += atom_text(role, {predicate.name, to_string(predicate.types.size())}) + ".\n";
    const std::string tuple = '(' + joined(predicate.types, ",") + (predicate.types.size() == 1 ? ",)" : ")");
    if (typed) bias += atom_text("type", {predicate.name, tuple}) + ".\n";
  };
  declare("head_pred", target);
  for (const Predicate& predicate : body_predicates(writing)) {
    if (predicate.name != target.name) declare("body_pred", predicate);
  }
  std::string examples;
  for (const Labels& labels : writing.labels) {
    for (const std::string& atom : labels.all) {
      for (int count = dice.pick({0, 1, 1, 1, 1, style.noisy ? 4 : 1, 2}); count > 0; --count) {
        examples += atom_text(labels.holding.contains(atom) ? "pos" : "neg", {atom}) + ".\n";
      }
    }
  }
  if (examples.empty()) examples = atom_text("pos", {writing.scenario.atoms(target).front()}) + ".\n";
  return {{{"bk.pl", writing.scenario.background}, {"exs.pl", examples}, {"bias.pl", bias}},
          {.format = formats::Format::popper, .noisy = style.noisy}};
}

TaskText write_xhail(Writing writing) {
  Dice& dice = writing.dice;
  std::string text = writing.scenario.background;
  Dice own(dice.between(0, 1 << 30));
  for (const Labels& labels : writing.labels) {
    for (const std::string& atom : labels.all) {
      if (own.percent(25)) continue;
      text += "#example " + std::string(labels.holding.contains(atom) ? "" : "not ") + atom;
      text += (writing.style.noisy && own.percent(85) ? " =" + to_string(own.between(1, 4)) : "") + ".\n";
    }
  }
  const auto mode = [&](const Predicate& predicate, int outputs) {
    return mode_text(predicate, [&](const std::string& type) {
      if (writing.style.constants && dice.percent(25)) return '$' + type;
      return (dice.percent(outputs) ? '-' : '+') + type;
    });
  };
  const auto cost = [&] { return dice.percent(25) ? " =" + to_string(dice.between(1, 3)) : ""; };
  for (const Predicate& target : writing.scenario.targets) {
    text += "#modeh " + mode(target, 0);
    text += cost() + ".\n";
  }
  for (const Predicate& predicate : body_predicates(writing)) {
    for (const std::string sign : {"", "not "}) {
      if (!sign.empty() && dice.percent(40)) continue;
      text += "#modeb " + sign + mode(predicate, sign.empty() ? 30 : 0);
      text += dice.percent(60) ? " :1" : " :2";
      text += cost() + ".\n";
    }
  }
  return {{{"random.lp", text}}, {.format = formats::Format::xhail, .max_body = 2 + writing.style.room}};
}

}  // namespace surmise::test
