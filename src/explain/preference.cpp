// Each weak constraint gets a twin that derives an atom for each of its instances, so that an answer set
// shows what it pays for.
#include "explain/preference.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "evaluate/judge.hpp"
#include "solve/comparison.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

namespace surmise::explain {
namespace {

constexpr std::size_t most_payments = 5;

/// One example under the hypothesis.
class Payer {
 public:
  Payer(const task::Task& task, std::size_t example, std::string name, const syntax::Program& hypothesis,
        const base::Runtime& runtime)
      : symbols_(*task.symbols),
        name_(std::move(name)),
        runtime_(runtime),
        grounding_(ground_with_twins(task, task.examples[example], hypothesis)),
        program_(evaluate::fitting_program(grounding_, task.examples[example])) {}

  const std::string& name() const { return name_; }
  const ground::Program& program() const { return program_; }
  bool has_choices() const {
    return std::ranges::any_of(grounding_.predicates(),
                               [&](syntax::Signature one) { return !grounding_.open_atoms(one).empty(); });
  }

  /// The cheapest answer set that fits, or for a `sign` of -1 the dearest.
  std::optional<solve::Model> extreme(ground::Weight sign) const {
    if (program_.costs.empty()) return solve::find_model(program_, runtime_.budget);
    ground::Program program = program_;
    for (ground::Cost& cost : program.costs) cost.weight *= sign;
    return solve::optimize(program, {}, runtime_).best;
  }

  struct Bill {
    ground::Weight total = 0;
    std::vector<Reason> items;  ///< one for each weak constraint
  };

  /// By level. Instances with the same weight, level and terms are paid for once.
  std::map<std::int32_t, Bill> bills(const solve::Model& model) const {
    const std::span<const syntax::Symbol> facts = grounding_.facts(paid_);
    std::vector<syntax::Symbol> atoms(facts.begin(), facts.end());
    for (const ground::Atom atom : grounding_.open_atoms(paid_)) {
      if (model.holds(ground::Literal(atom))) atoms.push_back(grounding_.symbol(atom));
    }
    std::ranges::sort(atoms, syntax::TermOrder{symbols_});
    std::set<std::array<syntax::Symbol, 3>> seen;
    std::map<std::pair<std::int32_t, std::size_t>, Bill> by_rule;
    for (const syntax::Symbol atom : atoms) {
      const std::span<const syntax::Symbol> parts = symbols_.arguments(atom);
      const auto is_number = [&](syntax::Symbol part) {
        return symbols_.kind(part) == syntax::SymbolKind::number;
      };
      if (!is_number(parts[1]) || !is_number(parts[2]) || !seen.insert({parts[1], parts[2], parts[3]}).second)
        continue;
      const auto index = static_cast<std::size_t>(symbols_.number_of(parts[0]));
      Bill& bill = by_rule[{symbols_.number_of(parts[2]), index}];
      bill.total += symbols_.number_of(parts[1]);
      bill.items.push_back(
          {fmt::format("{} for {}", symbols_.number_of(parts[1]), instance_text(weak_[index], parts[4]))});
    }
    std::map<std::int32_t, Bill> bills;
    for (auto& [key, own] : by_rule) {
      if (const std::size_t count = own.items.size(); count > most_payments + 1) {
        own.items.resize(most_payments);
        own.items.push_back({fmt::format("and {} more", count - most_payments)});
      }
      const syntax::Rule& rule = *weak_[key.second].rule;
      bills[key.first].total += own.total;
      bills[key.first].items.push_back(
          {fmt::format("{} pays {} by {}", name_, own.total, syntax::to_string(symbols_, rule)),
           rule.location, std::move(own.items)});
    }
    return bills;
  }

 private:
  struct WeakConstraint {
    const syntax::Rule* rule;
    std::vector<syntax::Name> variables;
  };

  /// `paid(INDEX, WEIGHT, LEVEL, TERMS, VARIABLES) :- BODY.`
  syntax::Rule twin_of(const syntax::Rule& rule, const syntax::Penalty& head) {
    WeakConstraint& weak = weak_.emplace_back(WeakConstraint{&rule, {}});
    for (const syntax::BodyItem& item : rule.body) {
      if (std::holds_alternative<syntax::Literal>(item)) add_variables(item, weak.variables);
    }
    std::vector<syntax::Term> variables;
    for (const syntax::Name name : weak.variables) variables.push_back(syntax::variable_term(name));
    const syntax::Term index =
        syntax::symbol_term(symbols_.number(static_cast<std::int32_t>(weak_.size() - 1)));
    const auto listed = [&](std::vector<syntax::Term> terms) {
      return syntax::function_term(symbols_, paid_.name, std::move(terms));
    };
    return {syntax::atom_literal(listed(
                {index, head.weight, head.priority, listed(head.tuple), listed(std::move(variables))})),
            rule.body, rule.location};
  }

  ground::Grounding ground_with_twins(const task::Task& task, const task::Example& example,
                                      const syntax::Program& hypothesis) {
    syntax::Program twins;
    std::vector<const syntax::Program*> programs{
        &task.background, &task.contexts[static_cast<std::size_t>(example.context)], &hypothesis};
    for (const syntax::Program* program : programs) {
      for (const syntax::Rule& rule : program->rules) {
        if (const auto* head = std::get_if<syntax::Penalty>(&rule.head))
          twins.rules.push_back(twin_of(rule, *head));
      }
    }
    programs.push_back(&twins);
    return ground::ground(symbols_, programs, runtime_, evaluate::overflow_under(hypothesis));
  }

  std::string instance_text(const WeakConstraint& weak, syntax::Symbol values) const {
    Substitution binding;
    for (std::size_t i = 0; i < weak.variables.size(); ++i)
      binding[weak.variables[i]] = symbols_.arguments(values)[i];
    std::vector<std::string> items;
    for (const syntax::BodyItem& item : weak.rule->body)
      items.push_back(syntax::to_string(symbols_, substitute(symbols_, item, binding)));
    return items.empty() ? "its empty body" : fmt::format("{}", fmt::join(items, ", "));
  }

  syntax::Symbols& symbols_;
  std::string name_;
  base::Runtime runtime_;
  syntax::Signature paid_{symbols_.name(std::string(task::auxiliary_prefix) + "paid"), 5};
  std::vector<WeakConstraint> weak_;
  ground::Grounding grounding_;
  ground::Program program_;
};

struct Ranking {
  std::string verdict;  ///< which is preferred
  std::vector<Reason> levels;
};

Ranking rank_pair(const Payer& left, const std::optional<solve::Model>& left_model, const Payer& right,
                  const std::optional<solve::Model>& right_model) {
  if (!left_model || !right_model) return {"no answer set fits " + (left_model ? right : left).name(), {}};
  std::map<std::int32_t, Payer::Bill> left_bills = left.bills(*left_model);
  std::map<std::int32_t, Payer::Bill> right_bills = right.bills(*right_model);
  std::set<std::int32_t, std::greater<>> levels;
  for (const auto* bills : {&left_bills, &right_bills}) {
    for (const auto& [level, bill] : *bills) levels.insert(level);
  }
  Ranking ranking;
  for (const std::int32_t level : levels) {
    Payer::Bill& own = left_bills[level];
    Payer::Bill& other = right_bills[level];
    const char* meaning = !ranking.verdict.empty()   ? "which comes too late to matter"
                          : own.total == other.total ? "which is a tie"
                                                     : "which decides";
    if (ranking.verdict.empty() && own.total != other.total) {
      const bool left_wins = own.total < other.total;
      ranking.verdict = fmt::format("{} is preferred to {}", (left_wins ? left : right).name(),
                                    (left_wins ? right : left).name());
    }
    std::ranges::move(other.items, std::back_inserter(own.items));
    ranking.levels.push_back({fmt::format("at level {}, {} costs {} and {} costs {}, {}", level, left.name(),
                                          own.total, right.name(), other.total, meaning),
                              {},
                              std::move(own.items)});
  }
  if (ranking.verdict.empty())
    ranking.verdict = fmt::format("{} and {} cost the same", left.name(), right.name());
  if (levels.empty()) ranking.levels.push_back({"no weak constraint applies to either"});
  return ranking;
}

}  // namespace

std::string describe(const task::Ordering& ordering, const PairNames& names) {
  return fmt::format("{} {} {}, {}", names.left, syntax::spelling(ordering.relation), names.right,
                     ordering.is_brave ? "bravely" : "cautiously");
}

Reason explain_ordering(const task::Task& task, const task::Ordering& ordering, const std::string& title,
                        const PairNames& names, const syntax::Program& hypothesis,
                        const base::Runtime& runtime) {
  const Payer left(task, ordering.left, names.left, hypothesis, runtime);
  const Payer right(task, ordering.right, names.right, hypothesis, runtime);
  const syntax::Relation sought = ordering.is_brave ? ordering.relation : syntax::opposite(ordering.relation);
  const auto pair = solve::find_pair(left.program(), sought, right.program(), runtime.budget);
  // Without such a pair, the answer sets that come closest are the extremes.
  const bool seeks_less = syntax::holds(sought, std::strong_ordering::less);
  const bool has_direction = seeks_less != syntax::holds(sought, std::strong_ordering::greater);
  Ranking ranking = pair ? rank_pair(left, pair->first, right, pair->second)
                         : rank_pair(left, left.extreme(has_direction && !seeks_less ? -1 : 1), right,
                                     right.extreme(has_direction && seeks_less ? -1 : 1));
  const char* caveat = pair            ? " (in one pair of answer sets)"
                       : has_direction ? " (even in the pair of answer sets that comes closest)"
                                       : " (in their best answer sets)";
  if ((left.has_choices() || right.has_choices()) && !ranking.levels.empty()) ranking.verdict += caveat;
  return {fmt::format("{} ({}) is {}: {}", title, describe(ordering, names),
                      pair.has_value() == ordering.is_brave ? "met" : "not met", ranking.verdict),
          {},
          std::move(ranking.levels)};
}

Reason explain_preference(const task::Task& task, std::size_t left, std::size_t right, const PairNames& names,
                          const syntax::Program& hypothesis, const base::Runtime& runtime) {
  const Payer one(task, left, names.left, hypothesis, runtime);
  const Payer other(task, right, names.right, hypothesis, runtime);
  Ranking ranking = rank_pair(one, one.extreme(1), other, other.extreme(1));
  if ((one.has_choices() || other.has_choices()) && !ranking.levels.empty())
    ranking.verdict += " (in their best answer sets)";
  return {std::move(ranking.verdict), {}, std::move(ranking.levels)};
}

}  // namespace surmise::explain
