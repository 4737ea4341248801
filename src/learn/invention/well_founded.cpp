#include "learn/invention/well_founded.hpp"

#include <algorithm>
#include <numeric>

#include "learn/join/projection.hpp"

namespace surmise::learn::invention {
namespace {

constexpr std::size_t most_tuples = 4'000'000;

using Tables = std::vector<std::unique_ptr<join::Table>>;

struct Model {
  Tables tables;
  std::uint64_t fingerprint = 0;
  std::size_t size = 0;
};

/// Semi-naive evaluation of a core, with its negated literals read from fixed tables.
class Fixpoint {
 public:
  Fixpoint(const Definitions& definitions, pricing::CoverageTester& tester, const base::Budget& budget,
           Work& work)
      : definitions_(definitions),
        tester_(tester),
        problem_(tester.problem()),
        query_(*problem_.grammar, problem_.values, budget),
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

  Model nothing() const { return model_of(empty_sets()); }

  std::optional<Model> least_model(const Model& negated) {
    std::vector<join::TupleSet> all = empty_sets();
    Model known = nothing();
    Model news;
    for (bool first = true; first || news.size != 0; first = false) {
      std::vector<compile::Extension> extensions;
      for (std::size_t i = 0; i < all.size(); ++i)
        extensions.push_back({known.tables[i].get(), negated.tables[i].get()});
      tester_.read_from(extensions, true);
      std::vector<join::TupleSet> added = empty_sets();
      for (const StoredRule* rule : definitions_) {
        if (first && rule->reads == 0) fire(*rule, {}, all, added);
        for (const space::Placed& literal : rule->body) {
          if (first || !is_reading(literal)) continue;
          fire(*rule, {&literal, news.tables[problem_.bodies[literal.form].learned].get()}, all, added);
        }
        if (all[rule->defines].size() > most_tuples) return std::nullopt;
      }
      if (std::ranges::all_of(definitions_, [](const StoredRule* rule) { return rule->reads == 0; })) break;
      news = model_of(added);
      if (!is_linear_) known = model_of(all);
    }
    return model_of(all);
  }

 private:
  bool is_reading(const space::Placed& literal) const {
    return !literal.negated && problem_.bodies[literal.form].learned >= 0;
  }

  std::vector<join::TupleSet> empty_sets() const {
    std::vector<join::TupleSet> sets;
    sets.reserve(arities_.size());
    for (const std::size_t arity : arities_) sets.emplace_back(arity + (varies_ ? 1 : 0));
    return sets;
  }

  Model model_of(const std::vector<join::TupleSet>& sets) const {
    Model model;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      model.tables.push_back(
          std::make_unique<join::Table>(arities_[i] + (varies_ ? 1 : 0), varies_, sets[i].tuples()));
      model.fingerprint = base::hash_step(model.fingerprint, sets[i].fingerprint());
      model.size += sets[i].size();
    }
    constexpr Work table_work = 100;
    work_ += table_work + static_cast<Work>(model.size * 2);
    return model;
  }

  void fire(const StoredRule& rule, compile::Substitute substitute, std::vector<join::TupleSet>& all,
            std::vector<join::TupleSet>& added) {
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
      work_ += 4;
      return tuples.size() <= most_tuples;
    });
    work_ += 2 * (query_.steps() - before);
  }

  const Definitions& definitions_;
  pricing::CoverageTester& tester_;
  const Problem& problem_;
  join::Query query_;
  std::vector<std::size_t> arities_;
  Work& work_;
  bool varies_ = false;
  bool is_linear_ = true;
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
    if (problem.task->bias.one_signature_per_invented) signatures.add(*rule);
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

/// The alternating fixpoint: what follows from denying too little is too much, and the reverse.
std::optional<WellFoundedModel> well_founded_model(const Definitions& definitions,
                                                   pricing::CoverageTester& tester,
                                                   const base::Budget& budget, Work& work) {
  Fixpoint fixpoint(definitions, tester, budget, work);
  Model certain = fixpoint.nothing();
  std::optional<Model> possible = fixpoint.least_model(certain);
  bool decided = std::ranges::all_of(definitions, [](const StoredRule* rule) { return rule->denies == 0; });
  while (possible && !decided) {
    std::optional<Model> more = fixpoint.least_model(*possible);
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

bool refutes_itself(const Problem& problem, const Definitions& definitions, const WellFoundedModel& model) {
  const auto is_learned = [&](const space::Placed& literal) {
    return problem.bodies[literal.form].learned >= 0;
  };
  if (definitions.size() != 1 || std::ranges::count_if(definitions[0]->body, is_learned) != 1) return false;
  const StoredRule& rule = *definitions[0];
  const space::Placed& denial = *std::ranges::find_if(rule.body, is_learned);
  if (rule.denies != PredicateSet{1} << rule.defines || denial.variables >> rule.head->variables.size() != 0)
    return false;

  const join::Table& atoms = *model.possible[rule.defines];
  std::vector<bool> is_refuted(atoms.varies() ? problem.worlds : 1);
  Binding binding{};
  for (std::size_t number = 0; number < atoms.size(); ++number) {
    const std::span<const Value> arguments = atoms.tuple(number).last(denial.arity);
    for (std::size_t i = 0; i < denial.arity; ++i) binding[rule.head->arguments[i]] = arguments[i];
    const auto value_of = [&](Variable variable) { return binding[variable]; };
    if (std::ranges::equal(std::span(denial.arguments).first(denial.arity), arguments, {}, value_of)) {
      is_refuted[atoms.varies() ? atoms.tuple(number)[0] : 0] = true;
    }
  }
  return std::ranges::count(is_refuted, false) == 0;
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
    work += 50;
    if (tester.finds_forbidden(rule->view(), witness) ||
        !tester.add_false_positives(rule->view(), cutoff, coverage)) {
      return std::nullopt;
    }
  }
  std::vector<std::uint32_t> numbers;
  for (const StoredRule* rule : definitions) {
    const compile::HeadPoints& head = problem.heads[rule->head->form];
    numbers.clear();
    for (std::uint32_t number = 0; number < head.points.size(); ++number) {
      const bool is_forbidden = problem.conditions.effects[head.points[number]].forbidden;
      if (!is_forbidden && compile::is_instance(*rule->head, head.tuple(number))) numbers.push_back(number);
    }
    work += static_cast<Work>(numbers.size() * 3);
    tester.add_points(rule->view(), numbers, tester.hopeful(), coverage);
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
