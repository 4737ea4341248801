// What both searches of this folder work on: the small contexts of a task with their examples, the rules of
// the space by rising cost, and the instances of a rule in a context, which are made when they are first
// needed.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "learn/conflict/ground_context.hpp"
#include "learn/generate/worlds.hpp"
#include "space/rule.hpp"

namespace surmise::learn::generate {

/// Indices into `Sites::rules`.
using RuleNumbers = std::vector<std::uint32_t>;

/// So many operations on words are one unit of work.
constexpr Work steps_per_work = 8;

/// One context, with the answer sets that were last computed for it.
struct Site {
  /// Examples that observe the same. A hard one has a high penalty here.
  struct Group {
    std::optional<std::vector<ground::Literal>> fit;  ///< absent if no answer set does
    Score if_some = 0;                                ///< what they pay if some answer set fits
    Score if_none = 0;
  };

  const conflict::GroundContext* context = nullptr;
  ground::Program program{};  ///< without the sources
  std::vector<ground::Atom> behind_sources{};
  std::vector<Group> groups{};
  Score weight = 0;                                           ///< the penalties of all its examples
  std::vector<std::unique_ptr<ground::Program>> instances{};  ///< by rule
  Worlds worlds{};

  /// Those of the word's answer sets that fit the group.
  Word fitting(const Group& group, std::size_t word) const {
    return group.fit ? all_of(*group.fit, worlds.values(word), worlds.alive(word)) : 0;
  }
};

/// The calls throw conflict::Unpriceable if the contexts, or the instances of the rules, are too large.
class Sites {
 public:
  /// The task, the control and the parts of the runtime must outlive it.
  Sites(const task::Task& task, const Control& control, const base::Runtime& runtime);

  const task::Task& task() const { return task_; }
  /// By rising size.
  std::span<Site> all() { return sites_; }
  Site& of_example(std::size_t example);

  /// Weak constraints are left out.
  const std::vector<space::CostedRule>& rules() const { return rules_; }
  bool is_constraint(std::uint32_t rule) const {
    return task_.bias.heads[rules_[rule].rule.head.mode].kind == task::ModeKind::constraint;
  }
  /// No rule that is not listed costs less.
  Score least_unlisted() const { return least_unlisted_; }
  /// Lists the rules of that cost, unless they are too many. Returns whether it has.
  bool list_more();

  const ground::Program& instances(std::uint32_t rule, Site& site) {
    return rule < site.instances.size() && site.instances[rule] ? *site.instances[rule]
                                                                : add_instances(rule, site);
  }
  /// Computes `site.worlds`. Returns false if that takes more than `most_guesses`.
  bool generate(std::span<const std::uint32_t> rules, Site& site, std::size_t most_guesses);

  Score cost_of(std::span<const std::uint32_t> rules) const;
  evaluate::Hypothesis hypothesis_of(std::span<const std::uint32_t> rules) const;

  /// Adds operations on words, or their like, to the work.
  void count(Work steps) { steps_ += steps; }
  Work work() const { return steps_ / steps_per_work; }

 private:
  void add_example(const task::Example& example, Site& site) const;
  const ground::Program& add_instances(std::uint32_t rule, Site& site);

  const task::Task& task_;
  const Tuning& tuning_;
  base::Runtime runtime_;
  conflict::Catalog catalog_;
  conflict::GroundContexts contexts_;
  std::vector<Site> sites_;
  std::vector<space::CostedRule> rules_;
  Score least_unlisted_ = 0;
  bool has_too_many_rules_ = false;
  std::vector<const ground::Program*> additions_;
  std::size_t size_ = 0;  ///< of all that has been grounded
  Work steps_ = 0;
};

}  // namespace surmise::learn::generate
