// A body that derives no forbidden case of its sample is tried on all forbidden points. Those that it derives
// join its sample. If there are none, it is cut down to the literals that it needs, and becomes a column.
#include "learn/growth/beam.hpp"

#include <algorithm>
#include <set>

namespace surmise::learn::growth {

Tools::Tools(const Problem& problem, const base::Runtime& runtime)
    : problem(problem), runtime(runtime), tester(problem, runtime.budget) {
  for (int lane = 0; lane < runtime.workers.threads(); ++lane)
    extenders.emplace_back(problem, runtime.budget);
}

Beam::Beam(Tools& tools, Aim aim, Sample whole)
    : tools_(tools),
      problem_(tools.problem),
      own_(tools.extenders.front()),
      aim_(aim),
      whole_(std::move(whole)) {
  const GrowthTuning& tuning = problem_.tuning().growth;
  std::ranges::copy_if(whole_.unwanted, std::back_inserter(forbidden_),
                       [&](const Case& one) { return is_forbidden(one); });
  aim_.precision = weight_of(whole_.wanted) / (weight_of(whole_.wanted) + weight_of(whole_.unwanted));
  GrownBody empty{
      .sample = {thinned({whole_.wanted.begin() + 1, whole_.wanted.end()}, tuning.most_wanted, aim.salt),
                 thinned(whole_.unwanted, tuning.most_unwanted, aim.salt)}};
  empty.sample.wanted.insert(empty.sample.wanted.begin(), whole_.wanted.front());
  bodies_[0].push_back(std::move(empty));
}

bool Beam::is_forbidden(const Case& one) const {
  return problem_.conditions.effects[problem_.heads[aim_.head->form].points[one.number]].forbidden;
}

/// With penalties a rule is worth what it saves, and else the rows that it meets for each unit of its cost.
double Beam::value_of(double wanted, double unwanted, Score cost) const {
  return problem_.conditions.soft ? wanted - unwanted - static_cast<double>(cost)
                                  : wanted / static_cast<double>(cost + 1);
}

/// Takes the best of the shortest bodies that could still lead to a better rule, and one of those that derive
/// alike.
std::vector<GrownBody> Beam::take_shortest() {
  std::vector<GrownBody> bodies = std::move(bodies_.extract(bodies_.begin()).mapped());
  std::ranges::stable_sort(bodies, {},
                           [](const GrownBody& body) { return std::pair(-body.merit, !body.is_rule); });
  std::vector<GrownBody> best;
  std::set<std::uint64_t> seen;
  for (GrownBody& body : bodies) {
    if (best.size() == aim_.width) break;
    if (value_of(weight_of(body.sample.wanted), 0, body.cost + problem_.cost_step) <= best_value_) continue;
    std::uint64_t hash = body.is_rule ? 1 : 0;
    for (const Cases* cases : {&body.sample.wanted, &body.sample.unwanted}) {
      for (const Case& one : *cases) hash = base::hash_step(hash, one.number);
    }
    if (seen.insert(hash).second) best.push_back(std::move(body));
  }
  return best;
}

Work Beam::step() {
  const std::vector<GrownBody> parents = take_shortest();
  std::vector<std::vector<GrownBody>> children(parents.size());
  std::vector<Work> works(parents.size());
  tools_.runtime.workers.for_each(parents.size(), [&](std::size_t i, std::size_t lane) {
    Extender& extender = tools_.extenders[lane];
    const Work before = extender.work();
    children[i] = extender.extend(aim_, parents[i]);
    works[i] = extender.work() - before;
  });
  Work work = -own_.work() - tools_.tester.steps();
  for (std::size_t i = 0; i < parents.size(); ++i) {
    work += works[i];
    for (GrownBody& child : children[i]) consider(std::move(child));
  }
  return work + own_.work() + tools_.tester.steps();
}

void Beam::consider(GrownBody body) {
  Cases& unwanted = body.sample.unwanted;
  const double value = value_of(weight_of(body.sample.wanted), weight_of(unwanted), body.cost);
  if (body.is_rule && value > best_value_ &&
      std::ranges::none_of(unwanted, [&](const Case& one) { return is_forbidden(one); })) {
    own_.editor().load(*aim_.head, body.literals);
    own_.tester().load(compile::view_of(own_.editor().partial()));
    const Cases wrong =
        thinned(own_.tester().derived(forbidden_), problem_.tuning().growth.most_unwanted, aim_.salt);
    if (wrong.empty()) keep(body);
    unwanted.insert(unwanted.end(), wrong.begin(), wrong.end());
    body.merit = aim_.merit(weight_of(body.sample.wanted), weight_of(unwanted));
  }
  if (!body.is_rule || !unwanted.empty()) bodies_[body.literals.size()].push_back(std::move(body));
}

/// Loads the body in canonical form. Returns whether it is a connected rule of the space.
bool Beam::load_rule(std::span<const space::Placed> literals) {
  space::Editor& editor = own_.editor();
  if (!editor.load_canonical(*aim_.head, literals)) return false;
  const std::span<const space::Refinement* const> refinements = editor.partial().refinements();
  for (std::size_t i = 0; i < refinements.size(); ++i) {
    const space::Reach reach = refinements[i]->reach;
    const bool starts = i == 0 && aim_.head->variables.empty() && reach == space::Reach::disconnected;
    const bool is_linked =
        refinements[i]->brings == 0 || refinements[i]->old != 0 || !problem_.task.bias.linked;
    if (!is_linked || (reach != space::Reach::connected && reach != space::Reach::assigned && !starts))
      return false;
  }
  return editor.partial().finished_cost().has_value();
}

/// Drops each literal, and each two neighbours, without which the rule derives nothing more that is unwanted.
void Beam::drop_needless_literals(GrownBody& body) {
  const space::PartialRule& partial = own_.editor().partial();
  CaseTester& tester = own_.tester();
  tester.load(compile::view_of(partial));
  Cases avoided = whole_.unwanted;
  std::erase_if(avoided, [&](const Case& one) { return tester.derives(one); });
  for (const std::ptrdiff_t count : {2, 1}) {
    for (std::ptrdiff_t first = std::ssize(body.literals) - count; first >= 0;
         first = std::min(first - 1, std::ssize(body.literals) - count)) {
      std::vector<space::Placed> shorter = body.literals;
      shorter.erase(shorter.begin() + first, shorter.begin() + first + count);
      if (!load_rule(shorter) || partial.tally().cost > body.cost) continue;
      tester.load(compile::view_of(partial));
      if (std::ranges::any_of(avoided, [&](const Case& one) { return tester.derives(one); })) continue;
      body.literals = std::move(shorter);
      body.cost = partial.tally().cost;
    }
  }
}

void Beam::keep(const GrownBody& body) {
  if (!load_rule(body.literals)) return;
  GrownBody cut = body;
  drop_needless_literals(cut);
  load_rule(cut.literals);
  const space::PartialRule& partial = own_.editor().partial();
  const compile::RuleView rule = compile::view_of(partial);
  join::Binding witness{};
  if (tools_.tester.finds_forbidden(rule, witness)) return;

  pricing::Column column{cut.cost, partial.rule(), {}, partial.holds_invented()};
  tools_.tester.add_allowed_points(rule, compile::Reading::certain, column.coverage);
  columns_.push_back(std::make_shared<const pricing::Column>(std::move(column)));
  best_value_ = value_of(weight_of(body.sample.wanted), weight_of(body.sample.unwanted), cut.cost);
}

}  // namespace surmise::learn::growth
