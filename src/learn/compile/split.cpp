// Marks the top, orders its rules, and enumerates the answer sets of the bottom.
#include "learn/compile/split.hpp"

#include <algorithm>

#include "solve/solve.hpp"

namespace surmise::learn::compile {
namespace {

using ground::RuleKind;

/// Circuits are negated by recursion, so a deeper top could overflow the stack.
constexpr std::uint32_t most_layers = 2000;

std::size_t at(ground::Atom atom) {
  return static_cast<std::size_t>(atom);
}

class Splitter {
 public:
  explicit Splitter(SplitProgram& split)
      : split_(split),
        program_(split.grounding.program()),
        readers_(program_.atom_count),
        is_source_(program_.atom_count) {
    for (const ground::Atom source : split.sources) is_source_[at(source)] = true;
    for (const ground::Rule& rule : program_.rules) {
      if (rule.kind == RuleKind::constraint || is_source_[at(rule.head)]) continue;
      for (const ground::Literal literal : program_.body(rule)) readers_[at(literal.atom())].push_back(&rule);
    }
  }

  void mark_top() {
    split_.top = is_source_;
    for (std::vector<ground::Atom> waiting = split_.sources; !waiting.empty();) {
      const ground::Atom atom = waiting.back();
      waiting.pop_back();
      for (const ground::Rule* rule : readers_[at(atom)]) {
        if (split_.is_top(rule->head)) continue;
        split_.top[at(rule->head)] = true;
        waiting.push_back(rule->head);
      }
    }
  }

  /// Copies the rules of the bottom, and orders those of the top. Returns false if one of the top is a
  /// choice, an aggregate or a disjunction, or lies on a loop.
  bool separate(ground::Program& bottom) {
    const auto is_top = [&](ground::Literal literal) { return split_.is_top(literal.atom()); };
    bottom.atom_count = program_.atom_count;
    for (const ground::WeightRule& rule : program_.weight_rules) {
      if (split_.is_top(rule.head) ||
          std::ranges::any_of(rule.body, is_top, &ground::WeightedLiteral::literal)) {
        return false;
      }
      bottom.weight_rules.push_back(rule);
    }
    // Through the shift, every head of a disjunction reads its body and its other heads.
    for (const ground::Disjunction& disjunction : program_.disjunctions) {
      if (split_.is_top(disjunction.heads.front())) return false;
      bottom.disjunctions.push_back(disjunction);
    }
    std::vector<std::uint32_t> unread(program_.atom_count);  // the top's literals in the atom's bodies
    for (const ground::Rule& rule : program_.rules) {
      const auto top_literals = std::ranges::count_if(program_.body(rule), is_top);
      if (rule.kind == RuleKind::constraint ? top_literals == 0 : !split_.is_top(rule.head)) {
        bottom.add_rule(rule.kind, rule.head, program_.body(rule));
      } else if (rule.kind == RuleKind::constraint) {
        split_.constraints.push_back(&rule);
      } else if (!is_source_[at(rule.head)]) {
        if (rule.kind == RuleKind::choice) return false;
        split_.top_rules.push_back(&rule);
        unread[at(rule.head)] += top_literals;
      }
    }
    return order(unread);
  }

 private:
  bool order(std::vector<std::uint32_t>& unread) {
    std::vector<std::uint32_t> ranks(program_.atom_count);
    std::vector<ground::Atom> layer = split_.sources;
    std::uint32_t rank = 0;
    for (std::uint32_t layers = 0; !layer.empty() && layers < most_layers; ++layers) {
      std::vector<ground::Atom> next;
      for (const ground::Atom atom : layer) {
        ranks[at(atom)] = ++rank;
        for (const ground::Rule* rule : readers_[at(atom)]) {
          if (--unread[at(rule->head)] == 0) next.push_back(rule->head);
        }
      }
      layer = std::move(next);
    }
    const auto rank_of = [&](const ground::Rule* rule) { return ranks[at(rule->head)]; };
    std::ranges::stable_sort(split_.top_rules, {}, rank_of);
    return split_.top_rules.empty() || rank_of(split_.top_rules.front()) != 0;
  }

  SplitProgram& split_;
  const ground::Program& program_;
  std::vector<std::vector<const ground::Rule*>> readers_;
  std::vector<bool> is_source_;
};

}  // namespace

std::unique_ptr<SplitProgram> split_at(ground::Grounding grounding, syntax::Signature source,
                                       std::size_t most_answer_sets, const base::Budget& budget) {
  auto split = std::make_unique<SplitProgram>(SplitProgram{std::move(grounding)});
  const std::span<const ground::Atom> sources = split->grounding.open_atoms(source);
  split->sources.assign(sources.begin(), sources.end());
  Splitter splitter(*split);
  splitter.mark_top();
  ground::Program bottom;
  if (!splitter.separate(bottom)) return nullptr;
  if (bottom.rules.empty() && bottom.weight_rules.empty()) {
    split->answer_sets.emplace_back(bottom.atom_count);
    return split;
  }
  solve::enumerate(bottom, budget, [&](const solve::Model& model) {
    split->answer_sets.push_back(model.atoms);
    return split->answer_sets.size() <= most_answer_sets;
  });
  return split->answer_sets.size() <= most_answer_sets ? std::move(split) : nullptr;
}

}  // namespace surmise::learn::compile
