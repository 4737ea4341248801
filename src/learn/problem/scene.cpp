#include "learn/problem/scene.hpp"

#include <algorithm>

#include "solve/solve.hpp"

namespace surmise::learn {
namespace {

using ground::RuleKind;

constexpr std::size_t most_answer_sets = 256;
/// Circuits are negated by recursion.
constexpr std::uint32_t most_layers = 2000;

std::size_t at(ground::Atom atom) {
  return static_cast<std::size_t>(atom);
}

class Splitter {
 public:
  explicit Splitter(Scene& scene)
      : scene_(scene),
        program_(scene.grounding.program()),
        readers_(program_.atom_count),
        is_source_(program_.atom_count) {
    for (const ground::Atom source : scene.sources) is_source_[at(source)] = true;
    for (const ground::Rule& rule : program_.rules) {
      if (rule.kind == RuleKind::constraint || is_source_[at(rule.head)]) continue;
      for (const ground::Literal literal : program_.body(rule)) readers_[at(literal.atom())].push_back(&rule);
    }
  }

  void mark_upper() {
    scene_.upper = is_source_;
    for (std::vector<ground::Atom> waiting = scene_.sources; !waiting.empty();) {
      const ground::Atom atom = waiting.back();
      waiting.pop_back();
      for (const ground::Rule* rule : readers_[at(atom)]) {
        if (scene_.is_upper(rule->head)) continue;
        scene_.upper[at(rule->head)] = true;
        waiting.push_back(rule->head);
      }
    }
  }

  /// Copies the lower rules, and orders the upper ones. False if one is a choice or an aggregate, or
  /// lies on a loop.
  bool separate(ground::Program& lower) {
    const auto is_upper = [&](ground::Literal literal) { return scene_.is_upper(literal.atom()); };
    lower.atom_count = program_.atom_count;
    for (const ground::WeightRule& rule : program_.weight_rules) {
      if (scene_.is_upper(rule.head) ||
          std::ranges::any_of(rule.body, is_upper, &ground::WeightedLiteral::literal)) {
        return false;
      }
      lower.weight_rules.push_back(rule);
    }
    std::vector<std::uint32_t> unread(program_.atom_count);  // upper literals in the atom's bodies
    for (const ground::Rule& rule : program_.rules) {
      const auto upper_literals = std::ranges::count_if(program_.body(rule), is_upper);
      if (rule.kind == RuleKind::constraint ? upper_literals == 0 : !scene_.is_upper(rule.head)) {
        lower.add_rule(rule.kind, rule.head, program_.body(rule));
      } else if (rule.kind == RuleKind::constraint) {
        scene_.constraints.push_back(&rule);
      } else if (!is_source_[at(rule.head)]) {
        if (rule.kind == RuleKind::choice) return false;
        scene_.upper_rules.push_back(&rule);
        unread[at(rule.head)] += upper_literals;
      }
    }
    return order(unread);
  }

 private:
  bool order(std::vector<std::uint32_t>& unread) {
    std::vector<std::uint32_t> ranks(program_.atom_count);
    std::vector<ground::Atom> layer = scene_.sources;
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
    std::ranges::stable_sort(scene_.upper_rules, {}, rank_of);
    return scene_.upper_rules.empty() || rank_of(scene_.upper_rules.front()) != 0;
  }

  Scene& scene_;
  const ground::Program& program_;
  std::vector<std::vector<const ground::Rule*>> readers_;
  std::vector<bool> is_source_;
};

}  // namespace

std::unique_ptr<Scene> split(ground::Grounding grounding, syntax::Signature source,
                             const base::Budget& budget) {
  auto scene = std::make_unique<Scene>(Scene{std::move(grounding)});
  const std::span<const ground::Atom> sources = scene->grounding.open_atoms(source);
  scene->sources.assign(sources.begin(), sources.end());
  Splitter splitter(*scene);
  splitter.mark_upper();
  ground::Program lower;
  if (!splitter.separate(lower)) return nullptr;
  if (lower.rules.empty() && lower.weight_rules.empty()) {
    scene->answer_sets.emplace_back(lower.atom_count);
    return scene;
  }
  solve::enumerate(lower, budget, [&](const solve::Model& model) {
    scene->answer_sets.push_back(model.atoms);
    return scene->answer_sets.size() <= most_answer_sets;
  });
  return scene->answer_sets.size() <= most_answer_sets ? std::move(scene) : nullptr;
}

}  // namespace surmise::learn
