// A component without recursion is grounded in one pass. A recursive one is first sketched: semi-naive
// evaluation finds its facts and every atom that may hold, and writes no rules. If that leaves atoms
// open, one more pass over the finished relations writes the rules. That pass shifts disjunctions
// and takes aggregates to be on no loop that their rules would get wrong. In the rare component that
// has such a loop, its rules are dropped, and an exact pass writes them again with real disjunctions.
#include "ground/evaluate.hpp"

#include <algorithm>
#include <map>
#include <new>
#include <numeric>
#include <set>
#include <utility>

#include "ground/disjunction.hpp"
#include "ground/join.hpp"
#include "ground/loops.hpp"
#include "ground/new_terms.hpp"
#include "ground/runaway.hpp"
#include "ground/simplify.hpp"
#include "syntax/print.hpp"

namespace surmise::ground {
namespace {

// Facts for a relation that has outgrown the cache are inserted in batches.
constexpr Row large_relation = 1 << 14;
constexpr std::size_t batch_cells = 128;
// A recursion is blamed for a limit once it has taken this share of the time, or this many seconds.
constexpr double runaway_share = 0.25;
constexpr double runaway_seconds = 1;

class Evaluator {
 public:
  Evaluator(syntax::Symbols& symbols, const Catalog& catalog, Database& database,
            const base::Runtime& runtime, Overflow overflow)
      : workspace_(symbols, database, runtime, overflow),
        symbols_(symbols),
        catalog_(catalog),
        database_(database),
        budget_(runtime.budget) {}

  void run(const Component& component) {
    workspace_.ticker.tick();
    const Extent start = Extent::of(database_.program);
    Emitter& emitter = workspace_.emitter;
    emitter.start_component();
    if (component.is_recursive) sketch(component);
    if (component.is_recursive && database_.program.atom_count == start.atoms) return;
    write_rules(component);
    if (database_.program.atom_count == start.atoms) return;
    std::vector<Literal> values = propagate(database_, start, budget_);
    if (component.is_recursive && has_banned_loop(database_.program, start, values, emitter.bans, budget_)) {
      // The atoms that the dropped rules made up are left without support, and so are removed.
      start.remove_rules(database_.program);
      emitter.is_exact = true;
      write_rules(component);
      values = propagate(database_, start, budget_);
    }
    compact(database_, start, values, budget_);
  }

 private:
  /// The instances of a disjunction, and for each its place among the emitter's bans.
  struct Instances {
    Tuples keys;
    std::vector<std::size_t> bans;
  };

  void write_rules(const Component& component) {
    std::set<const DisjunctiveRule*> written;
    for (const Clause* clause : component.clauses) {
      if (!clause->disjunction || !workspace_.emitter.is_exact) {
        instantiate(*clause);
      } else if (written.insert(clause->disjunction.get()).second) {
        write_disjunctions(*clause->disjunction, workspace_);
      }
    }
    workspace_.aggregates.clear();
    disjunctions_.clear();
  }

  void sketch(const Component& component) {
    const std::size_t predicates = std::ranges::max(component.heads) + 1;
    if (workspace_.growing.size() < predicates) {
      workspace_.growing.resize(predicates);
      fresh_.resize(predicates);
    }
    for (const Predicate head : component.heads) {
      workspace_.growing[head] = true;
      fresh_[head] = {0, size_of(head)};
    }
    workspace_.emitter.is_sketching = true;
    const double start = budget_.elapsed_seconds();
    try {
      reach_fixpoint(component);
    } catch (const base::Interrupted& stop) {
      throw_if_runaway(component, stop.limit(), start);
      throw;
    } catch (const std::bad_alloc&) {
      throw_if_runaway(component, base::Limit::memory, start);
      throw;
    }
    workspace_.emitter.is_sketching = false;
    const auto loops = [&](const Clause* clause) { return has_recursive_condition(*clause); };
    workspace_.emitter.is_exact = std::ranges::any_of(component.clauses, loops);
    workspace_.aggregates.clear();
    for (const Predicate head : component.heads) workspace_.growing[head] = false;
  }

  /// Blames the clause that has derived the most atoms from the component's own, of those that make terms.
  void throw_if_runaway(const Component& component, base::Limit limit, double start) const {
    const double now = budget_.elapsed_seconds();
    if (now - start < std::min(now * runaway_share, runaway_seconds)) return;
    std::optional<base::Warning> warning;
    Row most = 0;
    for (std::size_t i = 0; i < derived_.size(); ++i) {
      if (derived_[i] <= most) continue;
      const std::optional<syntax::Signature> head = catalog_.signature(component.clauses[i]->head);
      const std::optional<base::Location> place = place_of_new_terms(*component.clauses[i]);
      // The rules that Surmise adds to a program have such heads, and only pass the user's terms on.
      if (!place || !head || symbols_.text(head->name).starts_with("__")) continue;
      most = derived_[i];
      warning = {*place, "the grounding may never end: this rule keeps making new atoms of " +
                             syntax::to_string(symbols_, *head)};
    }
    if (warning) throw Runaway(limit, std::move(*warning));
  }

  /// Shifting is wrong for a disjunct whose condition depends on the disjunction.
  bool has_recursive_condition(const Clause& clause) const {
    const auto is_recursive = [&](const DisjunctiveRule::Disjunct& disjunct) {
      return std::ranges::any_of(disjunct.query.goals, [&](const Goal& goal) {
        return goal.is_positive_atom() && workspace_.is_growing(goal.predicate);
      });
    };
    return clause.disjunction && std::ranges::any_of(clause.disjunction->disjuncts, is_recursive);
  }

  Row size_of(Predicate predicate) const {
    const Relation* relation = database_.find(predicate);
    return relation ? relation->size() : 0;
  }

  /// A round runs only the clauses that read a predicate which grew in the round before.
  void reach_fixpoint(const Component& component) {
    derived_.assign(component.clauses.size(), 0);
    for (const Clause* clause : component.clauses) extend(*clause, true);
    std::vector<std::uint32_t> written(component.heads.size());  // places among the heads
    std::iota(written.begin(), written.end(), 0);
    for (const Predicate head : component.heads) fresh_[head].begin = fresh_[head].end;
    std::vector<Predicate> grown;
    std::vector<std::uint32_t> due;
    while (!written.empty()) {
      for (const std::uint32_t place : written) {
        const Predicate head = component.heads[place];
        if (size_of(head) == fresh_[head].end) continue;
        fresh_[head].end = size_of(head);
        grown.push_back(head);
        wake(head, component.readers[place], due);
      }
      std::ranges::sort(due);
      due.erase(std::unique(due.begin(), due.end()), due.end());
      written.clear();
      for (const std::uint32_t clause : due) {
        const Predicate head = component.clauses[clause]->head;
        const Row before = size_of(head);
        extend(*component.clauses[clause], false);
        derived_[clause] += size_of(head) - before;
        written.push_back(component.writes[clause]);
      }
      for (const Predicate head : grown) fresh_[head].begin = fresh_[head].end;
      grown.clear();
      due.clear();
    }
  }

  /// Adds the clauses that may match a fresh row of `predicate`.
  void wake(Predicate predicate, const Readers& readers, std::vector<std::uint32_t>& due) {
    due.insert(due.end(), readers.of_any.begin(), readers.of_any.end());
    if (readers.of_tuple.empty()) return;
    const Tuples& tuples = database_.find(predicate)->tuples();
    for (Row row = fresh_[predicate].begin; row < fresh_[predicate].end; ++row) {
      workspace_.ticker.tick();
      workspace_.tuple.assign(tuples[row].begin(), tuples[row].end());
      const auto found = readers.of_tuple.find(workspace_.tuple);
      if (found != readers.of_tuple.end()) due.insert(due.end(), found->second.begin(), found->second.end());
    }
  }

  /// Finds the instances that use a fresh row, or in the first round all.
  void extend(const Clause& clause, bool is_first_round) {
    const std::vector<Goal>& goals = clause.body.goals;
    workspace_.ticker.tick(std::ssize(goals));
    const auto is_recursive_atom = [&](const Goal& goal) {
      return goal.is_positive_atom() && workspace_.is_growing(goal.predicate);
    };
    bool starts_over = is_first_round;
    windows_.assign(goals.size(), {});
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if (is_recursive_atom(goals[i])) windows_[i].end = fresh_[goals[i].predicate].end;
      if (goals[i].aggregate && goals[i].sign == syntax::Sign::positive && workspace_.is_growing(goals[i])) {
        workspace_.aggregates.erase(goals[i].aggregate.get());
        starts_over = true;
      }
    }
    if (starts_over) return instantiate(clause, windows_);
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if (!is_recursive_atom(goals[i])) continue;
      const Window fresh = windows_[i] = fresh_[goals[i].predicate];
      if (fresh.begin < fresh.end) instantiate(clause, windows_, i);
      windows_[i] = {0, fresh.begin};
    }
  }

  void instantiate(const Clause& clause, std::span<const Window> windows = {}, std::size_t fresh = SIZE_MAX) {
    Relation* head = nullptr;
    if (clause.kind != RuleKind::constraint)
      head = &database_.relation(clause.head, clause.body.outputs.size());
    for (Join join(workspace_, clause.body, head, windows, fresh); join.next();) {
      join.open_literals(body_);
      if (head) {
        derive(clause, *head);
      } else {
        workspace_.emitter.add_rule(RuleKind::constraint, {}, body_);
        if (body_.empty()) return;
      }
    }
    if (head) flush(*head);
  }

  void flush(Relation& head) {
    head.add_facts(batch_, budget_);
    batch_.clear();
  }

  void derive(const Clause& clause, Relation& head) {
    if (!workspace_.bindings.evaluate(clause.body.outputs, workspace_.tuple)) return;
    const bool is_fact = body_.empty() && clause.kind == RuleKind::normal;
    if (is_fact && head.size() >= large_relation) {
      for (const Symbol cell : workspace_.tuple) batch_.push_back(cell);
      if (batch_.size() >= batch_cells) flush(head);
      return;
    }
    const auto [row, is_new] = head.insert(workspace_.tuple, budget_);
    if (is_fact) return head.set_truth(row, always, budget_);
    Emitter& emitter = workspace_.emitter;
    if (is_new) head.set_truth(row, Literal(emitter.add_atom({clause.head, row})), budget_);
    const Literal truth = head.truth(row);
    if (truth == always || emitter.is_sketching) return;
    emitter.add_rule(clause.kind, truth.atom(), body_);
    if (clause.disjunction) note_disjunct(clause, truth.atom());
  }

  void note_disjunct(const Clause& clause, Atom atom) {
    const std::vector<Variable>& kept = clause.body.kept;
    Instances& disjunction =
        disjunctions_.try_emplace(clause.disjunction.get(), Instances{Tuples(kept.size())}).first->second;
    workspace_.tuple.clear();
    for (const Variable variable : kept) workspace_.tuple.push_back(workspace_.bindings[variable]);
    const auto [row, is_new] = disjunction.keys.insert(workspace_.tuple, budget_);
    std::vector<Emitter::LoopBan>& bans = workspace_.emitter.bans;
    if (is_new) {
      disjunction.bans.push_back(bans.size());
      bans.push_back({.is_disjunction = true});
    }
    bans[disjunction.bans[row]].atoms.push_back(atom);
  }

  Workspace workspace_;
  const syntax::Symbols& symbols_;
  const Catalog& catalog_;
  Database& database_;
  const base::Budget& budget_;
  std::vector<Window> fresh_;    ///< by predicate
  std::vector<Window> windows_;  ///< by goal
  std::vector<Row> derived_;     ///< by clause of the component: its new atoms since the first round
  std::vector<Literal> body_;
  std::vector<Symbol> batch_;
  std::map<const DisjunctiveRule*, Instances> disjunctions_;
};

}  // namespace

void evaluate(std::span<const Component> components, syntax::Symbols& symbols, const Catalog& catalog,
              Database& database, const base::Runtime& runtime, Overflow overflow) {
  Evaluator evaluator(symbols, catalog, database, runtime, overflow);
  for (const Component& component : components) evaluator.run(component);
}

}  // namespace surmise::ground
