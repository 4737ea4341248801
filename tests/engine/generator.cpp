// Text is built in braced lists, whose parts are evaluated in order, so no draw depends on the compiler.
#include "engine/generator.hpp"

#include <initializer_list>
#include <random>

namespace surmise::test {
namespace {

using Text = std::string;
using Variables = std::vector<Text>;

Text cat(std::initializer_list<Text> parts) {
  Text text;
  for (const Text& part : parts) text += part;
  return text;
}

Text join(const std::vector<Text>& parts, const Text& separator) {
  Text text;
  for (const Text& part : parts) text += (text.empty() ? "" : separator) + part;
  return text;
}

class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  std::vector<Statement> program() {
    is_layered_ = chance(40);
    std::vector<Statement> statements{{one_of({"d(1..2)", "d(0..2)", "d(1;2;x)", "d(-1;k;f(1))"})},
                                      {one_of({"#const k = 2", "#const k = 3-2", "#const k = y"})}};
    for (int i = below(3); i > 0; --i) statements.push_back({atom({}, true)});
    for (int i = below(3); i > 0; --i) statements.push_back({cat({"{", atom({}, true), "}"})});
    for (int i = 2 + below(6); i > 0; --i) statements.push_back(statement());
    if (chance(40)) add_loops(statements);
    if (chance(10)) statements.push_back({one_of({"#show p/1", "#show a/0", "#show -p/1", "#show"})});
    return statements;
  }

 private:
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
  bool chance(int percent) { return below(100) < percent; }
  Text one_of(const std::vector<Text>& texts) { return texts[below(static_cast<int>(texts.size()))]; }
  Text number(int low, int high) { return std::to_string(low + below(high - low + 1)); }
  Text relation() { return one_of({"=", "!=", "<", "<=", ">", ">="}); }
  Text sign() { return one_of({"", "", "", "", "not ", "not ", "not not "}); }

  Text simple(const Variables& bound) {
    if (!bound.empty() && chance(75)) return one_of(bound);
    return chance(85) ? number(0, 2)
                      : one_of({"x", "k", "-1", "f(1)", "(1,x)", "\"s\"", "-x", "#inf", "#sup"});
  }

  Text arithmetic(const Variables& bound) {
    switch (below(8)) {
      case 0:
        return cat({"|", simple(bound), "-2|"});
      case 1:
        return cat({one_of({"-(", "~("}), simple(bound), ")"});
      case 2:
        return cat({"(", simple(bound), "**", number(-1, 2), ")"});
      case 3:
        return cat({"(", simple(bound), one_of({"+", "-"}), number(1, 2), ")"});
      default:
        // clingo takes `X+0` and `X*1` for `X`, and `X*0` for 0, even if `X` is no number.
        return cat({"((", simple(bound), "/1)", one_of({"+", "-", "*", "/", "\\", "&", "?", "^"}), "(",
                    simple(bound), "/1))"});
    }
  }

  Text term(const Variables& bound) {
    if (chance(75)) return simple(bound);
    if (chance(60)) return arithmetic(bound);
    if (chance(25)) return cat({"f(", simple(bound), ")"});
    return several(bound);
  }

  Text several(const Variables& bound) {
    return chance(50) ? cat({"(", simple(bound), ";", simple(bound), ")"})
                      : cat({"(", number(0, 1), "..", number(0, 2), ")"});
  }

  /// Only finitely many values can come of these, however often they feed each other.
  Text head_term(const Variables& bound) {
    if (chance(80)) return simple(bound);
    return chance(50) ? cat({"(", arithmetic(bound), "\\3)"}) : several(bound);
  }

  /// In a layered program a body uses no predicate above its head's, which makes for deeper strata.
  template <class Argument>
  Text predicate(bool is_head, const Argument& argument) {
    const std::vector<Text> names{"p", "a", "q", "r", "b", "-p", "s", "c", "-a"};
    const int count = static_cast<int>(names.size());
    const int index = !is_layered_ || level_ < 0 ? below(count)
                      : is_head                  ? level_ + below(2)
                                                 : below(level_ + 1);
    const Text& name = names[index % count];
    if (name.back() < 'p') return name;
    return name == "r" ? cat({"r(", argument(), ",", argument(), ")"}) : cat({name, "(", argument(), ")"});
  }

  Text atom(const Variables& bound, bool is_head) {
    return predicate(is_head, [&] { return is_head ? head_term(bound) : term(bound); });
  }

  Text plain_atom(const Variables& bound) {
    return predicate(true, [&] { return simple(bound); });
  }

  Text literal(const Variables& bound) {
    if (chance(70)) return cat({sign(), atom(bound, false)});
    // clingo finds `not -p(_)` unsafe.
    if (chance(30)) return cat({sign(), one_of({"p(_)", "q(f(_))", "r(_,_)", "r(_," + simple(bound) + ")"})});
    if (chance(10)) return cat({sign(), one_of({"#true", "#false"})});
    return cat({sign(), term(bound), relation(), term(bound)});
  }

  /// A literal that gives `variable` its values.
  Text binder(const Text& variable, Variables& bound) {
    Text text;
    if (chance(35)) {
      text = cat({"d(", variable, ")"});
    } else if (chance(60)) {
      text = chance(70) ? cat({one_of({"p", "q", "p", "s", "-p"}), "(", variable, ")"})
                        : cat({"r(", variable, ",", chance(50) ? "_" : simple(bound), ")"});
    } else if (chance(50)) {
      text = cat(
          {"d(",
           one_of({variable + "+1", "2*" + variable, "1-" + variable, "-" + variable, "f(" + variable + ")"}),
           ")"});
    } else {
      text = chance(50) ? cat({variable, "=", head_term(bound)})
                        : cat({"(", variable, ",1)=(", head_term(bound), ",1)"});
    }
    bound.push_back(variable);
    return text;
  }

  /// Adds its local variables to `bound`. Those of a choice have names of their own, because clingo
  /// lets a choice of one element capture the local variables of the body.
  Text condition(Variables& bound, bool is_choice = false) {
    std::vector<Text> literals;
    if (chance(70)) literals.push_back(binder(is_choice ? "H" : "L", bound));
    if (chance(15)) literals.push_back(binder(is_choice ? "I" : "M", bound));
    if (literals.empty() || chance(35)) literals.push_back(literal(bound));
    return join(literals, ", ");
  }

  Text guarded(const Text& aggregate, const Variables& bound) {
    const auto limit = [&] { return chance(80) ? number(0, 3) : term(bound); };
    const Text left = chance(50) ? cat({limit(), " ", chance(40) ? "" : relation()}) : "";
    // clingo ignores `not` before an aggregate without a guard.
    const Text right = left.empty() || chance(30) ? cat({chance(40) ? "" : relation(), " ", limit()}) : "";
    return cat({left, " ", aggregate, " ", right});
  }

  Text set(const Variables& outer, bool is_head) {
    std::vector<Text> elements;
    for (int i = 1 + below(3); i > 0; --i) {
      Variables bound = outer;
      const Text tail = chance(50) ? " : " + condition(bound, is_head) : "";
      elements.push_back((!is_head     ? literal(bound)
                          : chance(90) ? atom(bound, true)
                                       : cat({sign(), atom(bound, true)})) +
                         tail);
    }
    return "{ " + join(elements, "; ") + " }";
  }

  Text aggregate(const Variables& outer, bool is_head) {
    std::vector<Text> elements;
    for (int i = chance(3) ? 0 : 1 + below(3); i > 0; --i) {
      Variables bound = outer;
      const Text tail = condition(bound);
      elements.push_back(cat({chance(30) ? number(-2, 3) : term(bound), chance(40) ? "," + simple(bound) : "",
                              is_head ? " : " + atom(bound, true) : "", " : ", tail}));
    }
    // In a head, clingo counts the negative weights of `#sum+`.
    return one_of({"#count", "#sum", "#sum", is_head ? "#count" : "#sum+", "#min", "#max"}) + "{ " +
           join(elements, "; ") + " }";
  }

  Text body_item(const Variables& outer) {
    if (chance(60)) return literal(outer);
    if (chance(70))
      return cat({sign(), guarded(chance(35) ? set(outer, false) : aggregate(outer, false), outer)});
    Variables bound = outer;
    const Text tail = condition(bound);
    return literal(bound) + " : " + tail;
  }

  Text disjunction(const Variables& outer) {
    std::vector<Text> elements;
    for (int i = 2 + below(2); i > 0; --i) {
      Variables bound = outer;
      const Text tail = chance(25) ? " : " + condition(bound) : "";
      elements.push_back(
          cat({chance(10) ? sign() : "", tail.empty() ? atom(bound, true) : plain_atom(bound), tail}));
    }
    return join(elements, "; ");
  }

  /// Rules over so few atoms that most disjunctions, aggregates and conditions lie on a positive loop.
  void add_loops(std::vector<Statement>& statements) {
    std::vector<Text> atoms{"a", "b", "p(1)", "p(2)", "q(1)", "c"};
    atoms.resize(3 + below(4));
    const auto some = [&] { return one_of(atoms); };
    const auto tested = [&] { return cat({chance(15) ? sign() : "", some()}); };
    const auto condition = [&] { return chance(75) ? tested() : cat({tested(), ", ", tested()}); };
    for (int i = 2 + below(4); i > 0; --i) {
      Statement rule{chance(85) ? some() : cat({"{", some(), "}"})};
      const int kind = below(10);
      if (kind < 4) {
        const Text first = some();
        const Text second = some();
        rule.head = cat(
            {first, "; ", second, chance(20) ? " : " + condition() : "", chance(30) ? "; " + tested() : ""});
        statements.push_back({first, {second}});
        if (chance(80)) statements.push_back({second, {first, chance(50) ? tested() : first}});
      } else if (kind < 7) {
        std::vector<Text> elements;
        for (int j = 2 + below(3); j > 0; --j) {
          elements.push_back(cat({number(-2, 2), ",", number(0, 2), " : ", condition()}));
        }
        rule.body.push_back(
            cat({one_of({"#sum", "#sum", "#count", "#min", "#max"}), "{ ", join(elements, "; "), " } ",
                 chance(40) ? "!=" : relation(), " ", number(-1, 2)}));
      } else if (kind < 8) {
        rule.body.push_back(cat({tested(), " : ", condition()}));
      }
      if (kind >= 8 || chance(30)) rule.body.push_back(tested());
      statements.push_back(rule);
    }
  }

  Statement optimization() {
    Variables bound;
    const Text tail = condition(bound);
    return {cat({one_of({"#minimize{ ", "#maximize{ "}), weight(bound), " : ", tail, " }"})};
  }

  Text weight(const Variables& bound) {
    return cat({chance(50) ? number(-2, 3) : term(bound), chance(50) ? "@" + number(0, 2) : "",
                chance(50) ? "," + simple(bound) : ""});
  }

  Statement statement() {
    level_ = below(8);
    if (chance(4)) return optimization();
    Statement rule;
    Variables bound;
    if (chance(55)) rule.body.push_back(binder("X", bound));
    if (chance(20)) rule.body.push_back(binder("Y", bound));
    for (int i = below(3); i > 0; --i) rule.body.push_back(body_item(bound));
    if (chance(8)) {
      rule.body.push_back("N = " + aggregate(bound, false));
      rule.head = chance(50) ? "value(N)" : "q(N\\3)";
      return rule;
    }
    const int kind = below(100);
    if (kind < 45) {
      rule.head = atom(bound, true);
    } else if (kind < 65) {
      rule.head = chance(50) ? set(bound, true) : guarded(set(bound, true), bound);
    } else if (kind < 70) {
      rule.head = guarded(aggregate(bound, true), bound);
    } else if (kind < 80) {
      rule.head = disjunction(bound);
    } else if (kind < 83) {
      rule.head = cat({one_of({"not ", "not not "}), atom(bound, false)});
    } else if (kind < 86) {
      rule.head = "#show t(" + term(bound) + ")";
    } else {
      rule.body.push_back(literal(bound));
      if (kind >= 92) rule.weight = "[" + weight(bound) + "]";
    }
    return rule;
  }

  std::mt19937 random_;
  bool is_layered_ = false;
  int level_ = -1;
};

}  // namespace

std::string to_string(const std::vector<Statement>& program) {
  Text text;
  for (const Statement& statement : program) {
    const Text neck = !statement.weight.empty()             ? ":~ "
                      : statement.head.starts_with("#show") ? " : "
                                                            : " :- ";
    const bool has_neck = !statement.body.empty() || statement.head.empty();
    text +=
        statement.head + (has_neck ? neck : "") + join(statement.body, "; ") + ". " + statement.weight + "\n";
  }
  return text;
}

std::vector<Statement> random_program(std::uint32_t seed) {
  return Generator(seed).program();
}

}  // namespace surmise::test
