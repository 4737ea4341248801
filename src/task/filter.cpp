// Sorts the constraints into stages by how the predicates that they read change as a body grows.
#include "task/filter.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solve/solve.hpp"
#include "syntax/predicates.hpp"

namespace surmise::task {
namespace {

using syntax::Signature;

/// How the atoms of a predicate, or the instances of a body, change as a rule gains literals.
enum class Growth : std::uint8_t {
  fixed,
  by_literal,  ///< They only grow, and each is due to a single literal.
  rising,      ///< They only grow.
  unknown,
};

Growth together(Growth left, Growth right) {
  return left == Growth::by_literal && right == left ? Growth::rising : std::max(left, right);
}

class GrowthAnalysis {
 public:
  GrowthAnalysis(syntax::Symbols& symbols, const syntax::Program& program, const Notation& notation,
                 const base::Budget& budget)
      : symbols_(symbols), notation_(notation) {
    for (const std::string_view name : {Filter::element_name, Filter::body_name, Filter::negated_name})
      known_[{symbols.name(name), 1}] = Growth::by_literal;
    for (bool changed = true; changed;) {
      budget.check();
      changed = false;
      for (const syntax::Rule& rule : program.rules) {
        const Growth growth = std::holds_alternative<syntax::Literal>(rule.head) ? of(rule) : Growth::unknown;
        syntax::for_each_defined(symbols, rule, [&](Signature head) {
          changed = changed || known_[head] < growth;
          known_[head] = std::max(known_[head], growth);
        });
      }
    }
  }

  Growth of(const syntax::Rule& rule) const {
    Growth growth = notation_.tells_numbers(rule) ? Growth::unknown : Growth::fixed;
    for (const syntax::BodyItem& item : rule.body) growth = together(growth, of_item(item));
    return growth;
  }

 private:
  Growth of_item(const syntax::BodyItem& item) const {
    Growth growth = Growth::fixed;
    syntax::for_each_used(symbols_, {syntax::Disjunction{}, {item}}, [&](Signature predicate, bool monotone) {
      const auto found = known_.find(predicate);
      if (found == known_.end() || found->second == Growth::fixed) return;
      growth = std::max(growth, monotone ? found->second : Growth::unknown);
    });
    const auto* count = std::get_if<syntax::Aggregate>(&item);
    return growth == Growth::unknown && count != nullptr && only_rises(*count) ? Growth::rising : growth;
  }

  bool only_rises(const syntax::Aggregate& count) const {
    const auto is_lower_bound = [](const syntax::Guard& guard) {
      return guard.relation == syntax::Relation::greater || guard.relation == syntax::Relation::greater_equal;
    };
    const auto rises = [&](const syntax::AggregateElement& element) {
      return std::ranges::none_of(
          element.condition, [&](const syntax::Literal& one) { return of_item(one) == Growth::unknown; });
    };
    return count.sign == syntax::Sign::positive && count.function == syntax::AggregateFunction::count &&
           std::ranges::all_of(count.guards, is_lower_bound) && std::ranges::all_of(count.elements, rises);
  }

  const syntax::Symbols& symbols_;
  const Notation& notation_;
  std::map<Signature, Growth> known_;
};

/// A count that must not differ from a number is a lower and an upper bound, and the first may be hereditary.
std::vector<syntax::Rule> with_bounds_apart(syntax::Rule constraint) {
  for (syntax::BodyItem& item : constraint.body) {
    auto* count = std::get_if<syntax::Aggregate>(&item);
    if (count == nullptr || count->sign != syntax::Sign::positive || count->guards.size() != 1 ||
        count->guards.front().relation != syntax::Relation::not_equal) {
      continue;
    }
    count->guards.front().relation = syntax::Relation::greater;
    syntax::Rule too_many = constraint;
    count->guards.front().relation = syntax::Relation::less;
    return {std::move(too_many), std::move(constraint)};
  }
  return {std::move(constraint)};
}

/// Whether the rules have exactly one answer set whatever facts are added. That is so if no rule depends on
/// its own head other than through positive literals, and no atom can clash with its classical negation.
bool is_stratified(const syntax::Symbols& symbols, const std::vector<syntax::Rule>& rules,
                   const std::vector<syntax::Symbol>& facts) {
  std::map<Signature, std::size_t> strata;
  for (const syntax::Symbol fact : facts) strata[symbols.signature(fact)] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    for (const syntax::Rule& rule : rules) {
      std::size_t least = 0;
      syntax::for_each_used(symbols, rule, [&](Signature used, bool monotone) {
        least = std::max(least, strata[used] + (monotone ? 0 : 1));
      });
      if (least > rules.size() || !std::holds_alternative<syntax::Literal>(rule.head)) return false;
      syntax::for_each_defined(symbols, rule, [&](Signature head) {
        changed = changed || strata[head] < least;
        strata[head] = std::max(strata[head], least);
      });
    }
  }
  return std::ranges::none_of(
      strata, [&](const auto& entry) { return symbols.text(entry.first.name).starts_with('-'); });
}

}  // namespace

ground::Grounding ground_quietly(const ground::Grounder& grounder, const syntax::Program& facts,
                                 const base::Budget& budget) {
  base::Warnings unheard;
  const base::Workers one_thread(1);
  return grounder.ground(std::array{&facts}, {budget, one_thread, unheard}, ground::Overflow::wrap);
}

Filter::Filter(syntax::Symbols& symbols, const syntax::Program& program, Notation notation,
               const base::Runtime& runtime)
    : notation_(std::move(notation)),
      sees_numbers_(std::ranges::any_of(program.rules, notation_.tells_numbers)) {
  const std::set<Signature> varying{{symbols.name(head_name), 1},    {symbols.name(bounds_name), 2},
                                    {symbols.name(element_name), 1}, {symbols.name(weak_name), 0},
                                    {symbols.name(body_name), 1},    {symbols.name(negated_name), 1}};
  const auto prepare = [&](Stage stage, const syntax::Program& part) {
    grounders_[static_cast<std::size_t>(stage)].emplace(symbols, std::array{&part}, varying, runtime);
  };
  std::vector<syntax::Rule> helpers;
  std::ranges::remove_copy_if(program.rules, std::back_inserter(helpers), syntax::is_constraint);
  if (!is_stratified(symbols, helpers, program.facts)) {
    prepare(Stage::whole, program);
    return;
  }

  const GrowthAnalysis analysis(symbols, program, notation_, runtime.budget);
  std::map<Stage, syntax::Program> parts;
  for (const syntax::Rule& rule : program.rules) {
    if (!syntax::is_constraint(rule)) continue;
    for (const syntax::Rule& constraint : with_bounds_apart(rule)) {
      const Growth growth = analysis.of(constraint);
      const bool needs_a_literal = growth == Growth::by_literal || growth == Growth::rising;
      if (needs_a_literal) parts[Stage::literal].rules.push_back(constraint);
      if (growth != Growth::by_literal)
        parts[growth == Growth::unknown ? Stage::whole : Stage::prefix].rules.push_back(constraint);
    }
  }
  for (auto& [stage, part] : parts) {
    std::set<Signature> read;
    syntax::add_used(symbols, part, read);
    std::ranges::move(syntax::definitions_of(symbols, helpers, std::move(read)),
                      std::back_inserter(part.rules));
    part.facts = program.facts;
    part.constants = program.constants;
    prepare(stage, part);
  }
}

bool Filter::passes(Stage stage, const syntax::Program& facts, const base::Budget& budget) const {
  const std::optional<ground::Grounder>& grounder = grounders_[static_cast<std::size_t>(stage)];
  if (!grounder) return true;
  const ground::Grounding grounding = ground_quietly(*grounder, facts, budget);
  const ground::Program& open = grounding.program();
  return open.atom_count == 0 ? open.rules.empty() : solve::find_model(open, budget).has_value();
}

}  // namespace surmise::task
