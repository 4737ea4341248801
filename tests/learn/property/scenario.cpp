// Builds a scenario from templates, in which `p(*)` stands for the first target over its variables, and
// `G` for their guards. Some templates do what a pruning may not expect, such as defining the target.
#include "learn/property/scenario.hpp"

namespace surmise::test {
namespace {

using Texts = std::vector<std::string>;

/// Ways from the target `p` to the observed `seen`. `c` is an arbitrary relation of the same types.
const Texts views = {
    "seen(*) :- p(*), c(*).",
    "seen(*) :- p(*). seen(*) :- c(*).",
    "seen(*) :- G, not p(*).",
    "seen(*) :- c(*), not p(*). seen(*) :- p(*), not c(*).",
    "mid(*) :- G, not p(*). seen(*) :- G, not mid(*). seen(*) :- c(*), mid(*).",
    "{ seen(*) } :- p(*).",
    "{ seen(*) } :- c(*). :- seen(*), not p(*). :- p(*), c(*), not seen(*).",
    "1 { seen(*) : p(*) } 1.",
    "seen(*) :- p(*), not mid(*). mid(*) :- p(*), c(*), not seen(*).",
    "seen(*) :- c(*), 2 { p(+) }.",
    "seen(*) :- p(*), #count { + : p(+), c(+) } <= 1.",
    "seen(*) :- c(*), p(+) : c(+). seen(*) :- p(*), not c(*).",
    "seen(*) :- p(*), c(*). seen(*) :- p(*), seen(+), (+,0) < (*,0).",
    "seen(*) :- mid(*). mid(*) :- seen(*), c(*). mid(*) :- p(*).",
    "seen(*) :- p(*). odd :- p(*), c(*), not odd.",
    "seen(*) :- G, p(+), c(+), (+,0) != (*,0).",
    "seen(*) :- p(*).",
    "seen(*) :- c(*), not not p(*).",
    "seen(*) :- G, c(+), not p(+), (+,0) < (*,0).",
    "seen(*) :- c(*), p(*). seen(*) :- G, not c(*), p(+), (+,0) > (*,0).",
    "{ on }. seen(*) :- p(*), on. seen(*) :- c(*), not p(*), not on.",
    "seen(*); mid(*) :- p(*).",
};

const Texts datalog_surprises = {"p(*) :- c(*).", "b(*) :- p(*), c(*).", "b(*) :- c(*). b(*) :- p(*)."};

const Texts surprises = {
    "p(*) :- c(*).",
    ":- p(*), c(*).",
    ":- c(*), not p(*).",
    "{ p(*) } :- c(*).",
    "p(*) :- p(+), c(*), (+,0) < (*,0).",
    "-p(*) :- c(*).",
    ":- 3 { p(*) }.",
    ":~ p(*). [1,*]",
    "-p(*) :- G, not p(*).",
    "t(9) :- p(*), c(*).",
    "c(*) :- p(*), w(_).",
    ":- p(*), not c(*), w(2).",
    "some :- p(*). :- not some.",
    "{ p(*) : c(*) } 1.",
    "p(*); spare(*) :- c(*).",
};

/// `b` is a body predicate with the types of `p`.
const Texts feedback = {"b(*) :- p(*), c(*).", "b(*) :- c(*), not p(*).", "b(*) :- G, p(+), (+,0) < (*,0)."};

const Texts guesses = {
    "{ b(*) } :- c(*).",
    "b(*) :- c(*), not other(*). other(*) :- c(*), not b(*).",
    "1 { b(*) : G } 2.",
};

Texts variables(const Predicate& predicate, char letter) {
  Texts names;
  for (std::size_t i = 0; i < predicate.types.size(); ++i) names.push_back(letter + std::to_string(i));
  return names;
}

std::string expand(const std::string& pattern, const Predicate& target) {
  const Texts own = variables(target, 'X');
  Texts guards;
  for (std::size_t i = 0; i < own.size(); ++i) guards.push_back(atom_text(target.types[i], {own[i]}));
  const std::map<char, std::string> parts{
      {'*', joined(own, ",")}, {'+', joined(variables(target, 'Y'), ",")}, {'G', joined(guards, ", ")}};
  std::string text;
  for (const char letter : pattern)
    text += parts.contains(letter) ? parts.at(letter) : std::string(1, letter);
  return text + '\n';
}

Predicate random_predicate(Dice& dice, const Scenario& scenario, std::string name, int arity) {
  Predicate predicate{std::move(name)};
  for (int i = 0; i < arity; ++i) {
    predicate.types.emplace_back(scenario.values.contains("u") && dice.percent(35) ? "u" : "t");
  }
  return predicate;
}

std::string random_facts(Dice& dice, const Scenario& scenario, const Predicate& predicate) {
  const int density = predicate.types.size() >= 2 ? dice.between(20, 45) : dice.between(35, 65);
  const Texts atoms = scenario.atoms(predicate);
  std::string text;
  if (atoms.size() > 200) {
    for (int count = density * 3; count > 0; --count) text += dice.pick(atoms) + ". ";
    return text + '\n';
  }
  for (const std::string& atom : atoms) {
    if (dice.percent(density)) text += atom + ". ";
  }
  return text.empty() ? text : text + '\n';
}

void add_facts(Dice& dice, Scenario& scenario, const Predicate& predicate) {
  const int place = scenario.contexts.size() == 1 ? 0 : dice.pick({0, 1, 1, 1, 1, 2});
  if (place != 1) scenario.background += random_facts(dice, scenario, predicate);
  if (place == 0) return;
  for (std::string& context : scenario.contexts) context += random_facts(dice, scenario, predicate);
}

void add_types(Dice& dice, Scenario& scenario, const Features& features) {
  for (int value = features.values + dice.between(-1, 1); value > 0; --value)
    scenario.values["t"].push_back(std::to_string(value));
  if (!features.one_type && dice.percent(40))
    scenario.values["u"] = {"x", dice.pick({"y", "y", "2", "f(1)"})};
  for (const auto& [type, values] : scenario.values) {
    for (const std::string& value : values) {
      // Now and then a value that facts hold is outside its type, or inside it in some contexts only.
      const bool is_odd = value == "1" && !features.datalog && dice.percent(15);
      if (!is_odd) scenario.background += atom_text(type, {value}) + ". ";
      for (std::string& context : scenario.contexts) {
        if (is_odd && features.contexts > 1 && dice.percent(50)) context += atom_text(type, {value}) + ".\n";
      }
    }
    scenario.background += '\n';
  }
}

void add_rules(Dice& dice, Scenario& scenario, const Features& features) {
  const Predicate target = scenario.targets.front();
  const auto add = [&](const Texts& patterns) {
    const bool in_context = features.contexts > 1 && dice.percent(15);
    (in_context ? scenario.contexts.back() : scenario.background) += expand(dice.pick(patterns), target);
  };
  add_facts(dice, scenario, {"c", target.types});
  const bool feeds_back = dice.percent(10);
  if (features.guesses || feeds_back) scenario.body.back() = {"b", target.types};
  if (features.guesses) add(guesses);
  if (feeds_back) add(features.datalog ? datalog_surprises : feedback);
  if (!features.datalog && dice.percent(20)) add(surprises);
  if (features.hidden) {
    scenario.background += expand(dice.pick(views), target);
    scenario.observed.front().name = "seen";
    if (dice.percent(10)) scenario.body.push_back(scenario.observed.front());
    if (scenario.targets.size() > 1 && scenario.targets.back().types == target.types) {
      scenario.background +=
          expand(dice.pick({"seen(*) :- o(*), not c(*).", "seen(*) :- o(*), p(*)."}), target);
      scenario.observed.pop_back();
    }
  }
}

}  // namespace

std::vector<std::string> Scenario::atoms(const Predicate& predicate) const {
  std::vector<Texts> tuples(1);
  for (const std::string& type : predicate.types) {
    std::vector<Texts> longer;
    for (const Texts& tuple : tuples) {
      for (const std::string& value : values.at(type)) longer.emplace_back(tuple).push_back(value);
    }
    tuples = std::move(longer);
  }
  Texts found;
  for (const Texts& tuple : tuples) found.push_back(atom_text(predicate.name, tuple));
  return found;
}

Scenario random_scenario(Dice& dice, const Features& features) {
  Scenario scenario;
  scenario.contexts.resize(features.contexts);
  add_types(dice, scenario, features);
  scenario.targets.push_back(random_predicate(
      dice, scenario, "p",
      features.values > 10 ? 1 : dice.pick({1, 1, 1, 1, 2, 2, 2, features.values < 4 ? 3 : 2})));
  if (!features.datalog && dice.percent(20)) {
    scenario.targets.push_back(
        random_predicate(dice, scenario, "o", features.propositions ? dice.between(0, 1) : 1));
  }
  scenario.observed = scenario.targets;

  const Texts names{"e", "q", "r", "s", "v"};
  for (int i = 0; i < features.body_predicates; ++i) {
    const int arity =
        i == 0 ? 2 : dice.pick({features.propositions ? 0 : 1, 1, 1, 1, 2, 2, features.values < 4 ? 3 : 1});
    scenario.body.push_back(random_predicate(dice, scenario, names[i], arity));
  }
  scenario.spare = random_predicate(dice, scenario, "w", 1);
  add_facts(dice, scenario, scenario.spare);
  add_rules(dice, scenario, features);
  for (const Predicate& predicate : scenario.body) {
    if (predicate.name != "b" && predicate.name != "seen") add_facts(dice, scenario, predicate);
  }
  if (!features.datalog && scenario.values.contains("u") && dice.percent(20)) {
    // One predicate under two lists of types.
    Predicate twin = dice.pick(scenario.body);
    if (!twin.types.empty()) twin.types.back() = twin.types.back() == "t" ? "u" : "t";
    if (!twin.types.empty()) add_facts(dice, scenario, scenario.body.emplace_back(twin));
  }
  if (features.contexts > 1 && dice.percent(10)) scenario.contexts.push_back(scenario.contexts.front());
  if (scenario.body.front().name == "e" && scenario.body.front().types == Texts{"t", "t"} &&
      dice.percent(15)) {
    scenario.background += dice.pick({"e(X,Y) :- e(Y,X).\n", "e(X,Z) :- e(X,Y), e(Y,Z).\n"});
  }
  return scenario;
}

std::string joined(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) text += (i == 0 ? "" : separator) + parts[i];
  return text;
}

std::string atom_text(const std::string& name, const std::vector<std::string>& arguments) {
  return arguments.empty() ? name : name + '(' + joined(arguments, ",") + ')';
}

}  // namespace surmise::test
