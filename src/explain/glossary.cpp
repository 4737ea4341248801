// Reads predicates off the text of a task, without grounding anything.
#include "explain/glossary.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/components.hpp"
#include "base/spelling.hpp"
#include "evaluate/magic_sets.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "task/prolog_background.hpp"

namespace surmise::explain {
namespace {

using syntax::Signature;

/// Edges lead from a predicate to those that its rules read.
class Graph {
 public:
  Graph(const task::Task& task, const base::Budget& budget) : symbols_(*task.symbols), ticker_(budget) {
    for (const Signature predicate : observed_predicates(task))
      edges_.emplace(outcome, node(predicate), true);
    add(task.background);
    for (const syntax::Program& context : task.contexts) add(context);
    for (const task::ListedRule& listed : task.bias.listed) add(listed.program);
    add_modes(task.bias);
    // An atom and its classical negation exclude each other.
    const Glossary vocabulary(task, budget);
    for (const auto& [predicate, number] : nodes_) {
      ticker_.tick();
      const Signature opposite{symbols_.negated(predicate.name), predicate.arity};
      if (vocabulary.is_defined(opposite)) edges_.emplace(outcome, number, true);
    }
  }

  Dependencies dependencies() {
    const auto successors = base::IndexLists::group(first_predicate + nodes_.size(), [&](auto add) {
      for (const auto& [from, to, monotone] : edges_) add(from, to);
    });
    const std::vector<std::uint32_t> component = base::strong_components(successors);
    Dependencies found{.has_choices = has_choices_};
    std::vector<std::uint32_t> waiting = {outcome};
    for (const auto& [from, to, monotone] : edges_) {
      // A loop through negation can add answer sets, and remove them.
      if (monotone || component[from] != component[to]) continue;
      found.has_choices = true;
      waiting.push_back(from);
    }
    std::vector<bool> reached(successors.size());
    while (!waiting.empty()) {
      const std::uint32_t next = waiting.back();
      waiting.pop_back();
      if (reached[next]) continue;
      reached[next] = true;
      waiting.insert(waiting.end(), successors[next].begin(), successors[next].end());
    }
    for (const auto& [predicate, number] : nodes_) {
      ticker_.tick();
      if (reached[number]) found.relevant.insert(predicate);
    }
    return found;
  }

 private:
  // Two nodes are no predicates: whether an example is covered, and the body of a learned rule.
  static constexpr std::uint32_t outcome = 0;
  static constexpr std::uint32_t learned_body = 1;
  static constexpr std::uint32_t first_predicate = 2;

  std::uint32_t node(Signature predicate) {
    return nodes_.try_emplace(predicate, first_predicate + nodes_.size()).first->second;
  }

  void add(const syntax::Program& program) {
    for (const syntax::Rule& rule : program.rules) {
      ticker_.tick();
      std::vector<std::uint32_t> heads;
      syntax::for_each_defined(symbols_, rule, [&](Signature head) { heads.push_back(node(head)); });
      if (heads.empty() || !std::holds_alternative<syntax::Literal>(rule.head)) {
        has_choices_ = has_choices_ || !heads.empty();
        for (const std::uint32_t head : heads) edges_.emplace(outcome, head, true);
        heads.push_back(outcome);
      }
      syntax::for_each_used(symbols_, rule, [&](Signature used, bool monotone) {
        ticker_.tick(static_cast<std::int64_t>(heads.size()));
        for (const std::uint32_t head : heads) edges_.emplace(head, node(used), monotone);
      });
    }
  }

  void add_modes(const task::Bias& bias) {
    for (const task::Mode& head : bias.heads) {
      const bool is_atom = head.kind == task::ModeKind::atom;
      edges_.emplace(is_atom ? node(symbols_.signature(head.pattern)) : outcome, learned_body, true);
    }
    has_choices_ = has_choices_ || bias.has_heads(task::ModeKind::choice);
    for (const task::Mode& body : bias.bodies) {
      if (body.kind != task::ModeKind::atom || body.invented != 0) continue;
      edges_.emplace(learned_body, node(symbols_.signature(body.pattern)), body.max_negative == 0);
    }
    if (!bias.guards) return;
    for (const task::Type& type : bias.types) {
      edges_.emplace(learned_body, node({symbols_.name(type.name), 1}), true);
    }
  }

  syntax::Symbols& symbols_;
  base::Ticker ticker_;
  std::map<Signature, std::uint32_t> nodes_;
  std::set<std::tuple<std::uint32_t, std::uint32_t, bool>> edges_;  ///< from, to, and whether monotone
  bool has_choices_ = false;
};

}  // namespace

Glossary::Glossary(const task::Task& task, const base::Budget& budget)
    : task_(task), learnable_(evaluate::learnable_predicates(task)) {
  base::Ticker ticker(budget);
  ticker.tick(std::ssize(learnable_));
  syntax::add_defined(*task.symbols, task.background, given_);
  if (task.prolog) {
    given_.insert(task.prolog->computed.begin(), task.prolog->computed.end());
    for (const prolog::Definition& definition : task.prolog->program.definitions) {
      if (task.prolog->can_hold(definition.predicate)) given_.insert(definition.predicate);
    }
  }
  ticker.tick(std::ssize(given_));
  for (const syntax::Program& context : task.contexts) {
    ticker.tick(static_cast<std::int64_t>(context.facts.size() + context.rules.size()));
    syntax::add_defined(*task.symbols, context, given_);
  }
}

std::string Glossary::hint(Signature undefined) const {
  const syntax::Symbols& symbols = *task_.symbols;
  std::vector<std::string_view> names;
  for (const std::set<Signature>* predicates : {&given_, &learnable_}) {
    for (const Signature predicate : *predicates) {
      if (predicate.name == undefined.name) {
        return "; the arity differs from that of " + syntax::to_string(symbols, predicate);
      }
      names.push_back(symbols.text(predicate.name));
    }
  }
  std::ranges::sort(names);
  return base::did_you_mean(symbols.text(undefined.name), names);
}

std::vector<std::string> Glossary::left_out() const {
  syntax::Symbols& symbols = *task_.symbols;
  std::set<Signature> used = observed_predicates(task_);
  for (const task::Type& type : task_.bias.types) {
    if (task_.bias.guards) used.insert({symbols.name(type.name), 1});
  }
  for (const task::Mode& body : task_.bias.bodies) used.insert(symbols.signature(body.pattern));
  for (const task::ListedRule& listed : task_.bias.listed) syntax::add_used(symbols, listed.program, used);
  std::vector<std::string> names;
  for (const Signature predicate : given_) {
    if (used.contains(predicate) || learnable_.contains(predicate)) continue;
    if (!symbols.text(predicate.name).starts_with(task::auxiliary_prefix)) {
      names.push_back(syntax::to_string(symbols, predicate));
    }
  }
  std::ranges::sort(names);
  return names;
}

std::set<Signature> observed_predicates(const task::Task& task) {
  std::set<Signature> predicates;
  std::optional<Signature> last;
  for (const task::Example& example : task.examples) {
    predicates.insert(example.closed.begin(), example.closed.end());
    for (const task::Observation& observation : example.observations) {
      const Signature predicate = task.symbols->signature(observation.atom);
      if (predicate != last) predicates.insert(predicate);
      last = predicate;
    }
  }
  return predicates;
}

Dependencies find_dependencies(const task::Task& task, const base::Budget& budget) {
  return Graph(task, budget).dependencies();
}

}  // namespace surmise::explain
