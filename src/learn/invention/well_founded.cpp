// Evaluates definitions bottom-up into tables, and asks those tables what the definitions cover.
#include "learn/invention/well_founded.hpp"

#include <algorithm>
#include <numeric>

#include "learn/join/projection.hpp"

namespace surmise::learn::invention {
namespace {

using Tables = std::vector<std::unique_ptr<join::Table>>;

struct Relations {
  Tables tables;
  std::uint64_t fingerprint = 0;
  std::size_t size = 0;
};

/// Semi-naive evaluation of definitions, with its negated literals read from fixed tables.
class Fixpoint {
 public:
  Fixpoint(const Definitions& definitions, pricing::CoverageTester& tester, const base::Budget& budget,
           Work& work)
      : definitions_(definitions),
        tester_(tester),
        problem_(tester.problem()),
        query_(*problem_.grammar, problem_.values, problem_.control, budget),
        ticker_(budget),
        arities_(learned_arities(problem_)),
        work_(work) {
    const auto is_varying = [](const std::unique_ptr<join::Table>& table) {
      return table && table->varies();
    };
    varies_ = std::ranges::count(arities_, 0) != 0 || std::ranges::any_of(problem_.guards, is_varying);
    for (const StoredRule* rule : definitions) {
      int readings = 0;
      for (const space::Placed& literal : rule->body) {
        varies_ = varies_ || is_varying(problem_.bodies[literal.form].table);
        readings += is_reading(literal) ? 1 : 0;
      }
      is_linear_ = is_linear_ && readings <= 1;
    }
  }

  Relations nothing() const { return relations_of(empty_sets()); }

  std::optional<Relations> least_model(const Relations& negated) {
    std::vector<join::TupleSet> all = empty_sets();
    Relations known = nothing();
    Relations delta;
    for (bool first = true; first || delta.size != 0; first = false) {
      std::vector<compile::Extension> extensions;
      for (std::size_t i = 0; i < all.size(); ++i)
        extensions.push_back({known.tables[i].get(), negated.tables[i].get()});
      tester_.read_from(extensions, true);
      std::vector<join::TupleSet> added = empty_sets();
      for (const StoredRule* rule : definitions_) {
        if (first && rule->reads == 0) fire(*rule, {}, all, added);
        for (const space::Placed& literal : rule->body) {
          if (first || !is_reading(literal)) continue;
          fire(*rule, {&literal, delta.tables[problem_.bodies[literal.form].learned].get()}, all, added);
        }
        if (all[rule->defines].size() > problem_.tuning().most_model_tuples) return std::nullopt;
      }
      if (std::ranges::all_of(definitions_, [](const StoredRule* rule) { return rule->reads == 0; })) break;
      delta = relations_of(added);
      if (!is_linear_) known = relations_of(all);
    }
    return relations_of(all);
  }

 private:
  const WorkCosts& costs() const { return problem_.tuning().work; }

  /// Whether the literal is a positive one of a learned predicate.
  bool is_reading(const space::Placed& literal) const {
    return !literal.negated && problem_.bodies[literal.form].learned >= 0;
  }

  std::vector<join::TupleSet> empty_sets() const {
    std::vector<join::TupleSet> sets;
    sets.reserve(arities_.size());
    for (const std::size_t arity : arities_) sets.emplace_back(arity + (varies_ ? 1 : 0));
    return sets;
  }

  Relations relations_of(const std::vector<join::TupleSet>& sets) const {
    Relations model;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      model.tables.push_back(
          std::make_unique<join::Table>(arities_[i] + (varies_ ? 1 : 0), varies_, sets[i].tuples()));
      model.fingerprint = base::hash_step(model.fingerprint, sets[i].fingerprint());
      model.size += sets[i].size();
    }
    work_ += costs().table + costs().point * static_cast<Work>(model.size);
    return model;
  }

  void fire(const StoredRule& rule, compile::Substitute substitute, std::vector<join::TupleSet>& all,
            std::vector<join::TupleSet>& added) {
    ticker_.tick(costs().branch);
    std::vector<Variable> columns(rule.head->arguments.begin(),
                                  rule.head->arguments.begin() + arities_[rule.defines]);
    tester_.write(query_, rule.view(), compile::Reading::certain, substitute);
    if (varies_) {
      columns.insert(columns.begin(), join::world_variable);
      query_.add(*problem_.all_worlds, {});
    }
    query_.plan(0, columns.back());
    Binding binding{};
    join::TupleSet& tuples = all[rule.defines];
    const Work before = query_.steps();
    join::project(query_, binding, columns, tuples, [&](const join::Tuple& start, join::Block last) {
      added[rule.defines].insert(start, last);
      work_ += costs().tuple;
      return tuples.size() <= problem_.tuning().most_model_tuples;
    });
    work_ += costs().point * (query_.steps() - before);
  }

  const Definitions& definitions_;
  pricing::CoverageTester& tester_;
  const Problem& problem_;
  join::Query query_;
  base::Ticker ticker_;
  std::vector<std::size_t> arities_;
  Work& work_;
  bool varies_ = false;    ///< The model can differ from world to world.
  bool is_linear_ = true;  ///< No body has two positive learned literals, so only the newest tuples are read.
};

}  // namespace

std::vector<std::size_t> learned_arities(const Problem& problem) {
  std::vector<std::size_t> arities(problem.learned_predicates);
  for (std::size_t form = 0; form < problem.heads.size(); ++form) {
    if (problem.learned_heads[form] >= 0)
      arities[problem.learned_heads[form]] = problem.heads[form].width - 1;
  }
  return arities;
}

std::vector<bool> forms_offered_by(const Problem& problem, const Definitions& definitions) {
  PredicateSet defined = 0;
  Signatures signatures(problem);
  for (const StoredRule* rule : definitions) {
    defined |= PredicateSet{1} << rule->defines;
    if (problem.task.bias.one_signature_per_invented) signatures.add(*rule);
  }
  std::vector<bool> offered(problem.bodies.size());
  for (std::uint32_t form = 0; form < offered.size(); ++form) {
    const int learned = problem.bodies[form].learned;
    const task::Mode& mode = problem.grammar->body_mode(form);
    offered[form] = learned >= 0 && ((defined >> learned & 1) != 0 || mode.max_negative != 0) &&
                    signatures.allow(mode, problem.grammar->body_forms()[form]);
  }
  return offered;
}

/// Reading `not` against too few atoms derives too many, and reading it against those derives too few again.
/// The two estimates close in on the certain and the possible atoms.
std::optional<WellFoundedModel> well_founded_model(const Definitions& definitions,
                                                   pricing::CoverageTester& tester,
                                                   const base::Budget& budget, Work& work) {
  Fixpoint fixpoint(definitions, tester, budget, work);
  Relations certain = fixpoint.nothing();
  std::optional<Relations> possible = fixpoint.least_model(certain);
  bool decided = std::ranges::all_of(definitions, [](const StoredRule* rule) { return rule->denies == 0; });
  while (possible && !decided) {
    std::optional<Relations> more = fixpoint.least_model(*possible);
    if (!more) return std::nullopt;
    decided = more->size == possible->size;
    if (decided || more->size == certain.size) break;
    certain = std::move(*more);
    possible = fixpoint.least_model(certain);
  }
  if (!possible) return std::nullopt;

  WellFoundedModel model{std::move(certain.tables),
                         std::move(possible->tables),
                         {{}, forms_offered_by(tester.problem(), definitions), decided},
                         possible->fingerprint};
  for (std::size_t i = 0; i < model.possible.size(); ++i) {
    model.vocabulary.extensions.push_back(
        {(decided ? model.possible : model.certain)[i].get(), model.possible[i].get()});
  }
  return model;
}

std::optional<pricing::Coverage> coverage_of(const Definitions& definitions,
                                             const pricing::Vocabulary& vocabulary, Score cutoff,
                                             pricing::CoverageTester& tester, Work& work) {
  const Problem& problem = tester.problem();
  tester.read_from(vocabulary.extensions, vocabulary.decided);
  pricing::Coverage coverage;
  for (const StoredRule* rule : definitions) {
    if (!is_observed(problem, rule->head->form)) continue;
    Binding witness{};
    work += problem.tuning().work.definition_test;
    if (tester.finds_forbidden(rule->view(), witness) ||
        !tester.add_false_positives(rule->view(), cutoff, coverage)) {
      return std::nullopt;
    }
  }
  for (const StoredRule* rule : definitions) {
    const std::size_t asked = tester.add_allowed_points(rule->view(), tester.hopeful(), coverage);
    // Each point is first looked at, and then asked about.
    work += (1 + problem.tuning().work.point) * static_cast<Work>(asked);
  }
  std::ranges::sort(coverage.points);
  coverage.points.erase(std::unique(coverage.points.begin(), coverage.points.end()), coverage.points.end());
  if (vocabulary.decided && tester.loss_of(coverage, cutoff) >= cutoff) return std::nullopt;
  return coverage;
}

master::FixedRules as_fixed_rules(const Problem& problem, const Definitions& definitions,
                                  pricing::Coverage coverage, const pricing::Vocabulary& vocabulary) {
  master::FixedRules fixed{{}, std::move(coverage), &vocabulary};
  for (const StoredRule* rule : definitions) {
    fixed.rules.push_back(std::make_shared<pricing::Column>(
        pricing::Column{rule->cost,
                        space::rule_of(*problem.grammar, *rule->head, rule->body, rule->types),
                        {},
                        rule->interacts}));
  }
  return fixed;
}

}  // namespace surmise::learn::invention
