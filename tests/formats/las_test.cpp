// The .las reader in both dialects, and the converter that writes them.
#include <gtest/gtest.h>

#include <random>

#include "formats/convert.hpp"
#include "formats/reading.hpp"
#include "support/clingo.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/print.hpp"
#include "task/pattern.hpp"
#include "task/scoring.hpp"

namespace surmise::formats::test {
namespace {

const ReadOptions fastlas{.format = Format::fastlas};
constexpr int any = task::unlimited;

struct Unlimited {
  base::Budget budget;
  base::Workers workers;
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
};

std::string text_of(const Read& read, const syntax::Program& program) {
  return syntax::to_string(*read.task.symbols, program);
}

std::string constants(const Read& read, std::size_t type) {
  std::string text;
  for (const syntax::Symbol value : read.task.bias.types.at(type).constants) {
    text += read.task.symbols->to_string(value) + ' ';
  }
  return text;
}

/// Of each body mode: positive, negative and together.
std::vector<std::array<int, 3>> uses(const Read& read) {
  std::vector<std::array<int, 3>> limits;
  for (const task::Mode& mode : read.task.bias.bodies)
    limits.push_back({mode.max_positive, mode.max_negative, mode.recall});
  return limits;
}

/// For each example, '+' if clingo finds the lowered example covered by the hypothesis, else '-'.
std::string coverage(const Read& read, const std::string& hypothesis) {
  EXPECT_EQ(read.fault, "");
  std::string marks;
  for (const task::Example& example : read.task.examples) {
    std::string program = text_of(read, read.task.background) + hypothesis +
                          text_of(read, read.task.contexts[static_cast<std::size_t>(example.context)]);
    for (const task::Observation& seen : example.observations) {
      program += (seen.holds ? ":- not " : ":- ") + read.task.symbols->to_string(seen.atom) + ".\n";
    }
    const surmise::test::ClingoResult result = surmise::test::run_clingo(program, "1");
    EXPECT_TRUE(result.accepted) << result.output;
    marks += result.answers.empty() != example.positive ? '+' : '-';
  }
  return marks;
}

TEST(Las, TellsTheDialect) {
  EXPECT_EQ(Read("#modeh(p).").format, Format::ilasp);
  EXPECT_EQ(Read("#modeh(p).", fastlas).format, Format::fastlas);
  EXPECT_EQ(Read("#modeb(not q).").format, Format::fastlas);
  EXPECT_EQ(Read("#bias(\"penalty(1, head).\").").format, Format::fastlas);
  for (const std::string sign :
       {"#modeb(r, (positive)).", "1 ~ p.", "#max_penalty(9).", "#modeha(p).", "#modeo(p)."}) {
    EXPECT_EQ(Read("#modeb(not q)." + sign).format, Format::ilasp) << sign;
  }
}

TEST(Las, ReadsEveryFormOfExample) {
  const Read read(
      "#pos({a}, {}).\n#neg(f(1)@3, {p(1..n), -q(1+1)}, {b, b}, {c. d :- c.}).\n"
      "#pos(e@0, {r(n)}, {}, {}).\n#pos(e, {}, {}, {d :- c. c.}). #pos(eg-1, {}, {}). #const n = 2.");
  EXPECT_EQ(read.examples(),
            (Strings{"example(1): a", "f(1)@3: p(1), p(2), -q(2), not b", "e: r(2)", "e:", "eg-1:"}));
  EXPECT_FALSE(read.task.examples[1].positive);
  EXPECT_EQ(read.task.contexts.size(), 2U);
  EXPECT_EQ(read.warnings,
            Strings{"task:4:1: the id e is repeated; all examples are kept, whatever their ids"});
  EXPECT_EQ(Read("#pos(a, {}, {}). #neg(b@4, {}, {}).", {.noisy = true}).examples(),
            (Strings{"a@1:", "b@4:"}));
}

TEST(Las, ReadsEveryFormOfOrdering) {
  const Read read(
      "#brave_ordering(a, f(1)). #cautious_ordering(f(1), a, >=). #pos(a, {}, {}). #pos(f(1), {}, {}). "
      "#brave_ordering(o, a, a). #cautious_ordering(eg-1@4, a, f(1), !=).");
  Strings orderings;
  for (const task::Ordering& one : read.task.orderings) {
    orderings.push_back(read.task.symbols->to_string(one.id) + '@' + std::to_string(one.penalty) +
                        (one.is_brave ? " some " : " all ") + std::to_string(one.left) +
                        std::string(syntax::spelling(one.relation)) + std::to_string(one.right));
  }
  EXPECT_EQ(orderings,
            (Strings{"ordering(1)@0 some 0<1", "ordering(2)@0 all 1>=0", "o@0 some 0<0", "eg-1@4 all 0!=1"}));
  EXPECT_EQ(Read("#pos(a, {}, {}). #brave_ordering(a, a).", {.noisy = true}).task.orderings.at(0).penalty, 1);
}

TEST(Las, WarnsOfDirectivesWithoutEffect) {
  for (const auto& [text, warning] : std::initializer_list<std::pair<std::string, std::string>>{
           {"#maxhl(1). #modeh(p).", "task:1:1: #maxhl has no effect, since the task has no #modeha"},
           {"#modec(p).", "task:1:8: #modec has no effect, since the task has no #modeha"},
           {"#weight(1). #modeh(p).", "task:1:9: #weight has no effect, since the task has no #modeo"},
           {"#modeo(p). #weight(1).", "task:1:8: #modeo has no effect, since the task has no ordering"},
           {"#modeha(p). #minhl(3).",
            "task:1:9: no choice rule can be learned, since #minhl is 3 and #maxhl is 2"},
           {"#bias(\":- bodi(p).\").",
            "task:1:8: bodi/1 never holds in a #bias, which sees a rule as head/1, body/1 and the like"},
           {"#ilasp_script\n%* \" #pos(\n#end .\n#modeh(p).",
            "task:1:1: this #ilasp_script is skipped, since it drives ILASP's own search"}}) {
    const Read read(text);
    EXPECT_EQ(read.fault, "");
    EXPECT_EQ(read.warnings, Strings{warning});
  }
}

TEST(Las, ExclusionsMayHoldPatterns) {
  const Read read("#pos({}, {p(_,1)}, {}). #neg({}, {p(_,1), q(_)}, {}). #pos({}, {}).");
  EXPECT_EQ(coverage(read, "p(a,2)."), "+-+");
  EXPECT_EQ(coverage(read, "p(a,1)."), "-++");
  EXPECT_EQ(coverage(read, "q(a)."), "+++");
}

TEST(Las, FilesAreReadAsOne) {
  const Read read({Input{"examples", "#pos(e, {p(a)}, {})."},
                   Input{"bias", "t(a). #modeh(p(const(t))). #modeb(not q)."}});
  EXPECT_EQ(read.format, Format::fastlas);
  EXPECT_EQ(read.examples(), Strings{"e: p(a)"});
  EXPECT_EQ(constants(read, 0), "a ");
}

TEST(Las, ModesMeanWhatTheDialectSays) {
  const std::string modes =
      "#modeh(h(f(var(t), 1), const(c))). #modeb(2, p(var(t))). #modeb(not q). "
      "#modeb(var(n) = var(n) + 1). #modeb(1, r). #modeb(3, not r).";
  const Read fast(modes);
  EXPECT_EQ(fast.modes(fast.task.bias.heads), Strings{"h(f(t,1),$c)"});
  EXPECT_EQ(fast.modes(fast.task.bias.bodies), (Strings{"p(t)", "not q", "n = n+1", "r"}));
  EXPECT_EQ(uses(fast), (decltype(uses(fast)){{any, 0, any}, {0, any, any}, {any, 0, any}, {any, any, any}}));
  EXPECT_TRUE(fast.task.bias.guards);
  EXPECT_EQ(fast.task.bias.max_body, any);

  const Read ilasp(modes + "#modeb(1, s(var(t), var(t)), (negative, symmetric, anti_reflexive)). #maxv(4).");
  EXPECT_EQ(uses(ilasp),
            (decltype(uses(fast)){{2, 2, 2}, {0, any, any}, {any, 0, any}, {1, 4, 4}, {0, 1, 1}}));
  const task::Bias& bias = ilasp.task.bias;
  EXPECT_TRUE(bias.bodies.back().symmetric && bias.bodies.back().distinct);
  EXPECT_FALSE(bias.guards);
  EXPECT_EQ(bias.max_body, 3);
  EXPECT_EQ(bias.max_variables, 4);
  EXPECT_EQ(bias.heads.back().kind, task::ModeKind::constraint);
  EXPECT_EQ(bias.heads.back().cost, 0);
  EXPECT_EQ(Read(modes, {.format = Format::ilasp, .constraints = false}).task.bias.heads.size(), 1U);
}

TEST(Las, ConstantsAreDeclaredOrDerived) {
  const std::string text =
      "#modeh(p(const(t), const(u), const(w), var(v))). #constant(t, b). #constant(t, 1..2). #constant(t, "
      "b). t(z).\n"
      "#constant(v, 7). u(X) :- seen(X). { u(9) }. :- not p(1,1,1,1). #pos({}, {}, {seen(5).}). #pos({}, {}, "
      "{u(3).}).";
  const Read read(text, fastlas);
  EXPECT_EQ(constants(read, 0), "1 2 b ");
  EXPECT_EQ(constants(read, 1), "3 5 9 ");
  EXPECT_EQ(read.warnings, Strings{"task:1:8: type 'w' has no constants: no atom of w/1 holds"});
  EXPECT_EQ(text_of(read, {.facts = read.task.background.facts}), "t(z).\nv(7).\n");
  EXPECT_EQ(Read(text).task.background.facts.size(), 1U);
}

TEST(Las, ListsRulesOfAnyKind) {
  const Read read("2 ~ p(X):-q(X), % why\n not r.\n3 ~ 1{a;b}1. 0 ~ :- a. 1 ~ c. #max_penalty(7). 1 { d }.");
  Strings listed;
  for (const task::ListedRule& rule : read.task.bias.listed)
    listed.push_back(std::to_string(rule.cost) + ' ' + rule.text);
  EXPECT_EQ(listed, (Strings{"2 p(X) :- q(X), not r.", "3 1 <= { a; b } <= 1.", "0 :- a.", "1 c."}));
  EXPECT_EQ(read.task.bias.max_cost, 7);
  EXPECT_EQ(read.task.background.rules.size(), 1U);
}

TEST(Las, DerivedInclusionsAreObservationsWhereTheyAreFixed) {
  const std::string text =
      "#modeh(p(var(t))). t(1..2). inclusion(p(X)) :- goal(X). exclusion(p(X)) :- t(X), not goal(X).\n"
      "#pos(e, {p(1)}, {}, {goal(1).}). #neg(n, {}, {}, {goal(2).}).";
  EXPECT_EQ(Read(text, fastlas).examples(), (Strings{"e: p(1), not p(2)", "n: p(2), not p(1)"}));
  EXPECT_EQ(Read(text).examples(), (Strings{"e: p(1)", "n:"}));

  const Read chosen(text + "{ goal(2) }.", fastlas);
  EXPECT_EQ(chosen.examples(), (Strings{"e: p(1)", "n:"}));
  EXPECT_EQ(coverage(chosen, "p(1..2)."), "++");
  EXPECT_EQ(coverage(chosen, "p(2)."), "--");

  const Read learned(
      "#modeh(p). #modeh(q). inclusion(q) :- p. exclusion(A) :- bad(A), q. #pos({}, {}). "
      "#pos({}, {}, {bad(p).}).",
      fastlas);
  EXPECT_EQ(coverage(learned, "q."), "++");
  EXPECT_EQ(coverage(learned, "p."), "--");
  EXPECT_EQ(coverage(learned, "p. q."), "+-");
}

const std::string scored_modes =
    "#modeh(h(var(t))). #modeh(g). #modeb(p(var(t))). #modeb(not p(var(t))). #modeb(head). "
    "#modeb(q(var(t), const(c))). #modeb(var(t) < var(t)). #constant(c, 1..2). #bias(\"";

TEST(Las, RecognisesFixedWeights) {
  const auto weights = [](const std::string& scoring) {
    const Read read(scored_modes + scoring + "\").");
    if (read.task.bias.cost_model == task::CostModel::program) return std::string("program");
    std::string text = read.fault;
    for (const auto* modes : {&read.task.bias.heads, &read.task.bias.bodies}) {
      for (const task::Mode& mode : *modes) {
        text += std::to_string(mode.cost) +
                (mode.max_negative > 0 ? "/" + std::to_string(mode.negative_cost) : "") + ' ';
      }
    }
    return text;
  };
  EXPECT_EQ(weights("penalty(1, X) :- in_head(X). penalty(1, X) :- in_body(X)."), "1 1 1/1 1 1 1 ");
  EXPECT_EQ(weights("penalty(2, head). penalty(1, b(X)) :- in_body(X). penalty(3, n(X)) :- in_body(neg(X))."),
            "2 2 1/4 1 1 1 ");
  EXPECT_EQ(
      weights("penalty(5, x) :- in_head(g). penalty(2, (X,Y)) :- in_body(q(X,Y)). penalty(1, X) :- body(X)."),
      "0 5 0/0 0 2 0 ");
  EXPECT_EQ(weights("penalty(4, (X,Y)) :- in_body(binop(\\\"<\\\",X,Y))."), "0 0 0/0 0 0 4 ");
  for (const char* scoring :
       {"penalty(1, body) :- in_body(X).", "penalty(1, X) :- in_body(q(X,1)).",
        "penalty(1, X) :- in_body(q(X,_)).", "penalty(1, head). penalty(1, X) :- in_body(X).",
        "penalty(Y, (X,Y)) :- in_body(q(X,Y)).", "penalty(9, head). penalty(-1, b(X)) :- in_body(X)."}) {
    EXPECT_EQ(weights(scoring), "program") << scoring;
  }
}

std::string random_scoring(std::mt19937& random) {
  const auto pick = [&](const Strings& choices) { return choices[random() % choices.size()]; };
  std::string scoring;
  for (std::size_t left = 1 + random() % 3; left > 0; --left) {
    const std::string body = pick({"", "in_head(X)", "in_head(h(X))", "in_head(g)", "in_body(X)",
                                   "in_body(X)", "in_body(p(X))", "in_body(neg(X))", "in_body(q(X,_))",
                                   "in_body(q(X,X))", "in_body(p(v_a_r0))", "in_body(head)"});
    const bool binds = body.find('X') != std::string::npos;
    scoring += "penalty(" + pick({"1", "2"}) + ", ";
    scoring += binds ? pick({"X", "X", "b(X)", "p(X)", "head"}) : pick({"head", "g", "b(head)"});
    scoring += body.empty() ? "). " : ") :- " + body + ". ";
  }
  return scoring;
}

/// A random instance of the mode, as a scoring program sees it.
syntax::Symbol random_literal(std::mt19937& random, const task::Task& task, const task::Mode& mode,
                              bool negated) {
  std::vector<syntax::Symbol> slots;
  for (const task::Slot& slot : mode.slots) {
    const int choice = static_cast<int>(random() % 2);
    slots.push_back(slot.kind == task::SlotKind::constant ? task.symbols->number(choice + 1)
                                                          : task::scoring_variable(*task.symbols, choice));
  }
  return task::scoring_term(*task.symbols, mode, negated, slots);
}

TEST(Las, RecognisedWeightsAgreeWithTheProgram) {
  std::mt19937 random(1);
  Unlimited unlimited;
  int recognised = 0;
  for (int round = 0; round < 300; ++round) {
    const std::string scoring = random_scoring(random);
    const Read weighed(scored_modes + scoring + "\").");
    if (weighed.task.bias.cost_model != task::CostModel::literals) continue;
    ++recognised;
    const Read kept(scored_modes + scoring + "penalty(1, x) :- in_head(other), in_body(other).\").");
    const task::Scorer scorer(kept.task, unlimited.runtime);
    for (int rule = 0; rule < 20; ++rule) {
      const std::size_t head = random() % 2;
      task::Score sum = weighed.task.bias.heads[head].cost;
      std::set<syntax::Symbol> body;
      for (int length = 0; length < rule % 7; ++length) {
        const std::size_t index = random() % weighed.task.bias.bodies.size();
        const task::Mode& mode = weighed.task.bias.bodies[index];
        const bool negated = mode.max_negative > 0 && random() % 2 == 0;
        if (body.insert(random_literal(random, kept.task, kept.task.bias.bodies[index], negated)).second) {
          sum += negated ? mode.negative_cost : mode.cost;
        }
      }
      const syntax::Symbol atom = random_literal(random, kept.task, kept.task.bias.heads[head], false);
      ASSERT_EQ(scorer.cost(task::scoring_facts(*kept.task.symbols, {&atom, 1},
                                                std::vector(body.begin(), body.end()))),
                sum)
          << scoring;
    }
  }
  EXPECT_GT(recognised, 50);
}

TEST(Las, RefusesByNameWithThePlace) {
  for (const std::string name : {"#inject", "#modem", "#predicate", "#script"}) {
    const std::string fault = Read("#modeh(p).\n" + name + "(x).").fault;
    EXPECT_TRUE(fault.starts_with("task:2:1: ") && fault.ends_with("(" + name + ") are not supported"))
        << fault;
  }
  for (const auto& [text, start] : std::initializer_list<std::pair<std::string, std::string>>{
           {"#modeh(p(num_var(t))).", "8: num_var stands only in body modes"},
           {"#bias(\"{ body(p) }.\").", "1: a #bias that generates the rule space is not supported"},
           {"#final_bias(\"penalty(-1, X) :- intermediate(X).\").",
            "14: a negative penalty in a #final_bias"},
           {"#ilasp_script\nprint(1) #ended.", "1: this #ilasp_script has no '#end.'"},
           {"#pos(a1, {}, {}). #brave_ordering(a1, b).", "39: no example has the id b"},
           {"#neg(a, {}, {}). #brave_ordering(a, a).", "34: a is a negative example"},
           {"#brave_ordering(o@1, a, <).", "1: an ordering names two examples"},
           {"#modeha(not p).", "9: a head mode must be an atom"},
           {"#modeo(p). #weight(\"w\").", "20: a weight is a whole number or the name of a type"},
           {"#maxhl(13). #modeha(p).", "1: #maxhl may be at most 12"},
           {"#predict(q@1, {}, {}).", "1: a #predict has no penalty"},
           {"#bias(\"penalty(1, X) :- in_body(X)\").", "35: missing full stop"},
           {"#bias(“penalty(1, a).”).", "7: “ is a curly quote"},
           {"#modeh(p(X)).", "8: a mode has no variables"},
           {"#modeh(p(|var(t)|)).", "8: arithmetic in a mode"},
           {"#modeh(not p).", "8: a head mode must be an atom"},
           {"#modeb(p(var(t)), (symmetric)).", "19: a symmetric mode needs exactly two"},
           {"#modeb(p, (reflexive)).", "12: the option 'reflexive'"},
           {"#maxv(17).", "1: #maxv may be at most 16"},
           {"#pos({p(_)}, {}).", "7: an inclusion must be ground"},
           {"#pos(e@-1, {}, {}).", "8: expected the example's penalty"},
           {"#pos({}, {}, {a}).", "16: missing full stop"},
           {"#pos({}, {}, {a.\n#pos({}, {}).", "1: the context of this example has no closing"},
           {"#modeh(p). #modbe(q).", "12: unknown directive #modbe; did you mean '#modeb'?"}}) {
    EXPECT_EQ(Read(text).fault.substr(0, start.size() + 7), "task:1:" + start);
  }
}

TEST(Las, SamplesAreCoveredByWhatTheyDescribe) {
  EXPECT_EQ(coverage(Read(sample_text("lamps.las")), "lit(L) :- wired(L,S), on(S), not broken(L)."), "++++");
  EXPECT_EQ(coverage(Read(sample_text("access.las")), "allow :- user_is(admin). allow :- wants_to(read)."),
            "+++++++++-");
  EXPECT_EQ(coverage(Read(sample_text("colouring.las")), ":- edge(A,B), painted(A,C), painted(B,C)."),
            "++++");
  EXPECT_EQ(coverage(Read(sample_text("coin.las")), "1 { heads; tails } 1 :- tossed."), "+++++");
}

TEST(Convert, ListsTheOtherMovesAtTheTimesOfTheTrace) {
  const Read original(
      "#background\nspot(a;b). time(0..9).\n#target_predicate\nvalid_move(spot,time)\n"
      "#relevant_predicates\nagent_at(spot,time)\n#Example(0)\n#trace\nagent_at(a,0..1).\n"
      "#valid_moves\nvalid_move(b,0).\n#Example(Odd-one)\n#trace\nagent_at(b,4).\n#valid_moves\n"
      "#Test(1)\n#trace\nagent_at(a,0).\n");
  const Read converted(to_ilasp(original.task, Unlimited().runtime));
  EXPECT_EQ(converted.format, Format::ilasp);
  EXPECT_EQ(
      converted.examples(),
      (Strings{"example(0): valid_move(b,0), not valid_move(a,0), not valid_move(a,1), not valid_move(b,1)",
               "example(\"Odd-one\"): not valid_move(a,4), not valid_move(b,4)"}));
  EXPECT_EQ(converted.modes({converted.task.bias.heads.front()}), Strings{"valid_move(spot,time)"});
  EXPECT_EQ(converted.modes(converted.task.bias.bodies), Strings{"agent_at(spot,time)"});
  EXPECT_EQ(converted.task.bias.max_cost, 100);
  EXPECT_EQ(coverage(converted, "valid_move(b,0) :- agent_at(a,0)."), "++");
  EXPECT_EQ(coverage(converted, "valid_move(b,T) :- agent_at(a,T)."), "-+");
}

}  // namespace
}  // namespace surmise::formats::test
