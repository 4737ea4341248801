// Contexts are searched in parallel, and so are the answer sets generalised. The joint program then takes the
// conditions in a fixed order.
#include "learn/conflict/refuter.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "learn/conflict/guesses.hpp"
#include "learn/conflict/requirement.hpp"
#include "solve/solver.hpp"

namespace surmise::learn::conflict {
namespace {

std::optional<std::vector<bool>> find_fitting(solve::Solver& solver, std::vector<Literal> misfits) {
  for (Literal& literal : misfits) literal = ~literal;
  if (solver.solve(misfits) != solve::Verdict::satisfiable) return std::nullopt;
  return solver.model().atoms;
}

/// A program that is violated by changing any switch that the answer set rests on.
SwitchedProgram blame_switches(const SwitchedProgram& program, const std::vector<bool>& answer_set) {
  SwitchedProgram blame{{.atom_count = program.atom_count}, program.switches};
  for (const Literal literal : switches_behind(program, answer_set)) forbid(blame, ~literal);
  return blame;
}

}  // namespace

Refuter::Refuter(const task::Task& task, Candidates& candidates, JointProgram& joint, const Control& control,
                 const base::Runtime& runtime)
    : task_(task),
      candidates_(candidates),
      joint_(joint),
      control_(control),
      runtime_(runtime),
      histories_(task.contexts.size()) {
  for (const task::Example& example : task.examples) {
    if (example.positive && example.penalty == task::hard)
      histories_[static_cast<std::size_t>(example.context)].has_answer_sets = true;
  }
}

std::size_t Refuter::refute(std::span<const std::size_t> examples, const solve::Model& model,
                            const Pool::Filter& wanted) {
  GroundContexts& contexts = candidates_.contexts();
  contexts.prepare(examples);
  const auto context_of = [&](const Counterexample& found) { return contexts.context_of(found.example); };
  std::vector<Counterexample> all;
  for (const std::size_t example : examples) all.push_back({example});
  std::ranges::stable_sort(all, {}, context_of);
  std::vector<std::span<Counterexample>> groups;
  for (auto first = all.begin(); first != all.end(); first += std::ssize(groups.back()))
    groups.emplace_back(
        &*first, std::ranges::upper_bound(first, all.end(), context_of(*first), {}, context_of) - first);

  const Choice choice = joint_.choice_in(model);
  std::vector<Work> works(groups.size());
  runtime_.workers.for_each(groups.size(), [&](std::size_t i) { works[i] = search(groups[i], choice); });
  work_ = std::accumulate(works.begin(), works.end(), work_);
  std::erase_if(all, [](const Counterexample& found) { return !found.answer_set; });
  runtime_.workers.for_each(all.size(), [&](std::size_t i) {
    if (all[i].partition != nullptr) return generalise_by_parts(all[i], model);
    if (all[i].conditions.empty()) generalise(all[i], wanted);
  });
  for (const Counterexample& found : all) add(found);
  return all.size();
}

Work Refuter::search(std::span<Counterexample> of_one_context, const Choice& choice) {
  const GroundContext& context = candidates_.contexts().of(of_one_context.front().example);
  const bool has_disjunctions = !context.program.disjunctions.empty();
  SwitchedProgram switched = context.program;
  // An answer set with a head cycle goes to `switches_behind`, which needs the instances of every candidate.
  const auto is_grounded = [&](std::uint32_t candidate) {
    return has_disjunctions ? candidate < candidates_.all().size()
                            : std::ranges::binary_search(choice, candidate);
  };
  candidates_.pool().instantiate(context.tables, {}, nullptr, is_grounded, switched);
  ground::Program program = under(choice, switched);
  std::optional<solve::Solver> with_head_cycles;
  if (has_disjunctions) with_head_cycles.emplace(runtime_.budget).load(program);
  // Only an answer set of the shifted rules can be followed. Each of those is one of the whole program.
  program.disjunctions.clear();
  solve::Solver shifted(runtime_.budget);
  shifted.load(program);

  for (Counterexample& found : of_one_context) {
    std::optional<std::vector<Literal>> misfits = misfits_of(task_.examples[found.example], context);
    if (!misfits) continue;
    found.misfits = std::move(*misfits);
    found.answer_set = find_fitting(shifted, found.misfits);
    if (found.answer_set) {
      found.partition = partition_for(found.example, choice);
    } else if (with_head_cycles) {
      found.answer_set = find_fitting(*with_head_cycles, found.misfits);
      if (found.answer_set) found.conditions.emplace_back(0, blame_switches(switched, *found.answer_set));
    }
  }
  return shifted.engine().work() + static_cast<Work>(size_of(program)) * control_.tuning().work.ground_item;
}

/// Null unless the context has independent parts that the hypothesis leaves apart.
const Partition* Refuter::partition_for(std::size_t example, const Choice& choice) {
  History& history = histories_[candidates_.contexts().context_of(example)];
  // Finding out which priced rules link parts takes a join for each, which few refutations would not repay.
  const bool is_due =
      candidates_.pool().empty() || ++history.refutations > control_.tuning().refutations_before_partition;
  if (!is_due || !control_.is_on(Technique::independent_parts)) return nullptr;
  if (!std::exchange(history.is_examined, true))
    history.partition = partition(candidates_.contexts().of(example), candidates_.pool(), runtime_.budget);
  if (!history.partition) return nullptr;
  const Choice& linking = history.partition->linking;
  const auto links = [&](std::uint32_t candidate) { return std::ranges::binary_search(linking, candidate); };
  return std::ranges::none_of(choice, links) && control_.use(Technique::independent_parts)
             ? &*history.partition
             : nullptr;
}

void Refuter::generalise(Counterexample& found, const Pool::Filter& wanted) const {
  if (!found.answer_set) return;
  found.conditions.emplace_back(
      0, counterexample_of(candidates_.contexts().of(found.example), *found.answer_set, found.misfits,
                           candidates_.pool(), wanted, Costs::wrong_atoms, control_, runtime_.budget));
}

/// The first answer set refutes every part that could cover the example. A later one refutes those that the
/// model relies on.
void Refuter::generalise_by_parts(Counterexample& found, const solve::Model& model) const {
  if (!found.answer_set) return;
  const Partition& partition = *found.partition;
  std::set<std::uint32_t> numbers;
  if (const auto claims = blocked_.find(found.example); claims != blocked_.end()) {
    for (const auto& [number, is_blocked] : claims->second) {
      if (model.holds(is_blocked)) numbers.insert(number);
    }
  } else if (histories_[candidates_.contexts().context_of(found.example)].has_answer_sets) {
    for (const Literal literal : found.misfits) numbers.insert(partition.part_of[at(literal.atom())]);
  } else {
    for (std::uint32_t number = 0; number < partition.parts.size(); ++number) numbers.insert(number);
  }
  for (const std::uint32_t number : numbers) {
    const Partition::Part& part = partition.parts[number];
    std::vector<bool> answer_set;
    for (const Atom atom : part.origins) answer_set.push_back((*found.answer_set)[at(atom)]);
    SwitchedProgram program = follow(part.program, answer_set, runtime_.budget);
    for (const Literal literal : found.misfits) {
      if (partition.part_of[at(literal.atom())] == number)
        forbid(program, Literal(partition.image_of[at(literal.atom())], literal.negated()));
    }
    found.conditions.emplace_back(number, std::move(program));
  }
}

void Refuter::add(const Counterexample& found) {
  const Literal is_covered = joint_.is_covered(found.example);
  if (found.partition != nullptr && !blocked_.contains(found.example)) {
    std::map<std::uint32_t, Literal>& claims = blocked_[found.example];
    std::vector<Literal> ways;
    for (const std::uint32_t candidate : found.partition->linking) ways.push_back(joint_.is_used(candidate));
    for (const auto& [number, program] : found.conditions)
      ways.push_back(claims[number] = joint_.add_choice());
    joint_.require_any(is_covered, std::move(ways));
  }
  for (const auto& [number, program] : found.conditions) {
    joint_.require_violation(found.partition != nullptr ? blocked_[found.example].at(number) : is_covered,
                             program);
    work_ += static_cast<Work>(size_of(program)) * control_.tuning().work.ground_item;
  }
}

}  // namespace surmise::learn::conflict
