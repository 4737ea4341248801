// The map is found by backtracking over the reached literals, each of which is given a true literal as its
// image.
#include "learn/driver/twin_examples.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "ground/grounder.hpp"
#include "syntax/predicates.hpp"
#include "task/pattern.hpp"

namespace surmise::learn::driver {
namespace {

using syntax::Signature;
using syntax::Symbol;

/// The values in the slots of a mode.
using Filling = std::vector<Symbol>;

/// A body mode with one sign, and the fillings that make it true.
struct TrueLiterals {
  const task::Mode* mode = nullptr;
  std::vector<Filling> fillings;
};

struct ReachedLiteral {
  const TrueLiterals* kind = nullptr;
  const Filling* filling = nullptr;
};

class TwinSearch {
 public:
  TwinSearch(const task::Task& task, Work most_work, const base::Runtime& runtime)
      : task_(task), symbols_(*task.symbols), runtime_(runtime), work_left_(most_work) {}

  bool has_twins(const task::Example& example) {
    const syntax::Program& context = task_.contexts[static_cast<std::size_t>(example.context)];
    if (!ground_bodies(context) || !list_true_literals()) return false;
    std::set<Signature> given;
    syntax::add_defined(symbols_, task_.background, given);
    syntax::add_defined(symbols_, context, given);
    for (const task::Observation& wanted : example.observations) {
      if (!wanted.holds || wanted.penalty != task::hard || given.contains(symbols_.signature(wanted.atom)))
        continue;
      for (const task::Observation& other : example.observations) {
        if (!spend(1)) return false;
        if (!other.holds && other.penalty == task::hard && is_twin(wanted.atom, other.atom)) return true;
      }
    }
    return false;
  }

 private:
  bool spend(Work work) {
    ticker_.tick(work);
    return (work_left_ -= work) >= 0;
  }

  Signature predicate_of(task::TypeId type) const { return {symbols_.name(task_.bias.type(type).name), 1}; }

  /// Grounds the rules that the types and the body predicates depend on. Returns false if a head or a choice
  /// is among what they depend on.
  bool ground_bodies(const syntax::Program& context) {
    std::set<Signature> needed;
    for (const task::Type& type : task_.bias.types) needed.insert({symbols_.name(type.name), 1});
    for (const task::Mode& body : task_.bias.bodies) needed.insert(symbols_.signature(body.pattern));
    const auto is_needed = [&](const syntax::Rule& rule) {
      bool found = false;
      syntax::for_each_defined(symbols_, rule,
                               [&](Signature head) { found = found || needed.contains(head); });
      return found;
    };
    std::array programs{task_.background, context};
    for (std::size_t known = 0; known != needed.size();) {
      known = needed.size();
      for (const syntax::Program& program : programs) {
        if (!spend(std::ssize(program.rules))) return false;
        for (const syntax::Rule& rule : program.rules) {
          if (is_needed(rule))
            syntax::for_each_used(symbols_, rule,
                                  [&](Signature used, bool /*monotone*/) { needed.insert(used); });
        }
      }
    }
    const auto is_read = [&](const task::Mode& head) {
      return needed.contains(symbols_.signature(head.pattern));
    };
    if (std::ranges::any_of(task_.bias.heads, is_read)) return false;
    for (syntax::Program& program : programs) std::erase_if(program.rules, std::not_fn(is_needed));
    const std::array<const syntax::Program*, 2> both{&programs.front(), &programs.back()};
    grounding_ = ground::ground(symbols_, both, runtime_);
    return grounding_->program().atom_count == 0;
  }

  bool has_type(Symbol value, task::TypeId type) const {
    return grounding_->is_fact(symbols_.function(predicate_of(type).name, std::array{value}));
  }

  /// The filling by which the mode gives the atom, if it does within its guards.
  std::optional<Filling> filling_of(const task::Mode& mode, Symbol atom) const {
    Filling values(mode.slots.size());
    if (!task::match(symbols_, mode.pattern, atom, values)) return std::nullopt;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (mode.slots[i].kind != task::SlotKind::constant && !has_type(values[i], mode.slots[i].type))
        return std::nullopt;
    }
    const auto holds = [&](const task::Guard& guard) { return has_type(values[guard.slot], guard.type); };
    return std::ranges::all_of(mode.guards, holds) ? std::optional(values) : std::nullopt;
  }

  bool list_true_literals() {
    kinds_.clear();
    for (const task::Mode& mode : task_.bias.bodies) {
      if (mode.max_positive > 0) {
        TrueLiterals& positive = kinds_.emplace_back(TrueLiterals{&mode});
        for (const Symbol fact : grounding_->facts(symbols_.signature(mode.pattern), runtime_.budget)) {
          if (!spend(literal_work)) return false;
          if (std::optional<Filling> filling = filling_of(mode, fact))
            positive.fillings.push_back(std::move(*filling));
        }
      }
      Filling start;
      if (mode.max_negative > 0 && !add_false_atoms(start, kinds_.emplace_back(TrueLiterals{&mode})))
        return false;
    }
    return true;
  }

  /// Adds each completion of `start` under which the mode's atom is false.
  bool add_false_atoms(Filling& start, TrueLiterals& negative) {
    const task::Mode& mode = *negative.mode;
    if (start.size() == mode.slots.size()) {
      const Symbol atom = task::substitute(symbols_, mode.pattern, start);
      if (!grounding_->is_fact(atom) && filling_of(mode, atom)) negative.fillings.push_back(start);
      return spend(literal_work);
    }
    for (const Symbol typed :
         grounding_->facts(predicate_of(mode.slots[start.size()].type), runtime_.budget)) {
      start.push_back(symbols_.arguments(typed)[0]);
      if (!add_false_atoms(start, negative)) return false;
      start.pop_back();
    }
    return true;
  }

  /// Whether each rule that derives `wanted` derives `other` too, and some head gives `wanted` at all.
  bool is_twin(Symbol wanted, Symbol other) {
    bool has_head = false;
    for (const task::Mode& head : task_.bias.heads) {
      const std::optional<Filling> from = filling_of(head, wanted);
      if (!from) continue;
      has_head = true;
      const std::optional<Filling> to = filling_of(head, other);
      images_.clear();
      mapped_.clear();
      if (!to || !extend_map(head, *from, *to) || !has_images(reached_from(*from))) return false;
    }
    return has_head;
  }

  /// A literal that brings no new value comes as early as it can, so that a wrong image is soon found out.
  std::vector<ReachedLiteral> reached_from(const Filling& head) {
    std::unordered_set<Symbol> values(head.begin(), head.end());
    std::vector<ReachedLiteral> waiting;
    for (const TrueLiterals& kind : kinds_) {
      for (const Filling& filling : kind.fillings) waiting.push_back({&kind, &filling});
    }
    const auto has_values = [&](const ReachedLiteral& literal, bool inputs_alone) {
      for (std::size_t i = 0; i < literal.filling->size(); ++i) {
        const task::SlotKind kind = literal.kind->mode->slots[i].kind;
        const bool counts =
            kind == task::SlotKind::input || (!inputs_alone && kind != task::SlotKind::constant);
        if (counts && !values.contains((*literal.filling)[i])) return false;
      }
      return true;
    };
    std::vector<ReachedLiteral> reached;
    while (spend(std::ssize(waiting))) {
      const auto lacks_values = [&](const ReachedLiteral& one) { return !has_values(one, false); };
      const auto complete = std::stable_partition(waiting.begin(), waiting.end(), lacks_values);
      reached.insert(reached.end(), complete, waiting.end());
      waiting.erase(complete, waiting.end());
      const auto next = std::ranges::find_if(waiting, [&](const auto& one) { return has_values(one, true); });
      if (next == waiting.end()) break;
      values.insert(next->filling->begin(), next->filling->end());
      reached.push_back(*next);
      waiting.erase(next);
    }
    return reached;
  }

  /// A constant of a rule stays as it is, while a variable with the same value may change.
  bool extend_map(const task::Mode& mode, const Filling& from, const Filling& to) {
    for (std::size_t i = 0; i < from.size(); ++i) {
      if (mode.slots[i].kind == task::SlotKind::constant) {
        if (from[i] != to[i]) return false;
        continue;
      }
      const auto [image, is_new] = images_.try_emplace(from[i], to[i]);
      if (is_new) mapped_.push_back(from[i]);
      if (image->second != to[i]) return false;
    }
    return true;
  }

  bool has_images(const std::vector<ReachedLiteral>& literals) {
    struct Choice {
      std::size_t next = 0;    ///< the image to try
      std::size_t mapped = 0;  ///< how many values had images before it
    };
    for (std::vector<Choice> choices{{0, mapped_.size()}}; !choices.empty() && spend(1);) {
      if (choices.size() > literals.size()) return true;
      Choice& choice = choices.back();
      for (; mapped_.size() > choice.mapped; mapped_.pop_back()) images_.erase(mapped_.back());
      const auto [kind, filling] = literals[choices.size() - 1];
      if (choice.next == kind->fillings.size()) {
        choices.pop_back();
      } else if (extend_map(*kind->mode, *filling, kind->fillings[choice.next++])) {
        choices.push_back({0, mapped_.size()});
      }
    }
    return false;
  }

  /// Listing a literal makes symbols and keeps a filling, which is far dearer than trying an image.
  static constexpr Work literal_work = 50;

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  Work work_left_;
  std::optional<ground::Grounding> grounding_;
  std::vector<TrueLiterals> kinds_;
  std::unordered_map<Symbol, Symbol> images_;
  std::vector<Symbol> mapped_;  ///< the keys of `images_`, in the order in which they came
};

}  // namespace

bool has_twin_examples(const task::Task& task, const Control& control, const base::Runtime& runtime) {
  const auto is_plain = [&](const task::Mode& mode) {
    return mode.kind == task::ModeKind::atom && !task::has_arithmetic(*task.symbols, mode.pattern);
  };
  if (!control.is_on(Technique::twin_examples) || !task.bias.guards || !task.bias.listed.empty() ||
      !std::ranges::all_of(task.bias.heads, is_plain) || !std::ranges::all_of(task.bias.bodies, is_plain))
    return false;
  TwinSearch search(task, control.tuning().most_twin_work, runtime);
  const auto has_twins = [&](const task::Example& example) {
    return example.positive && example.penalty == task::hard && search.has_twins(example);
  };
  return std::ranges::any_of(task.examples, has_twins) && control.use(Technique::twin_examples);
}

}  // namespace surmise::learn::driver
