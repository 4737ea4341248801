// Each combination of bounds, and each of a weight and a level, is one head mode.
#include "formats/las/heads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "syntax/print.hpp"
#include "syntax/terms.hpp"
#include "task/modes.hpp"

namespace surmise::formats::las {
namespace {

using task::Mode;
using task::ModeKind;
using task::Part;

constexpr int default_most_elements = 2;

/// Whether the terms of one of the program's weak constraints may start with a number.
bool has_numbered_terms(const syntax::Symbols& symbols, const syntax::Program& program) {
  return std::ranges::any_of(program.rules, [&](const syntax::Rule& rule) {
    const auto* head = std::get_if<syntax::Penalty>(&rule.head);
    if (head == nullptr || head->tuple.empty()) return false;
    const syntax::Term& first = head->tuple.front();
    if (first.kind != syntax::TermKind::symbol) return first.kind != syntax::TermKind::function;
    // A name may be that of a constant.
    return symbols.kind(first.symbol) != syntax::SymbolKind::function ||
           symbols.arguments(first.symbol).empty();
  });
}

class HeadMaker {
 public:
  HeadMaker(const ReadJob& job, const Document& document)
      : job_(job), task_(job.task), bias_(job.task.bias), symbols_(*job.task.symbols), document_(document) {}

  void add_constraint() {
    if (job_.options.constraints && !is_stated("no_constraints") && bias_.has_literals(Part::body))
      bias_.heads.push_back({.kind = ModeKind::constraint, .cost = 0, .location = place_of(Part::body)});
  }

  void add_choices() {
    if (!bias_.has_literals(Part::element)) {
      warn_if_given(document_.min_elements, "#minhl", "#modeha");
      warn_if_given(document_.max_elements, "#maxhl", "#modeha");
      if (document_.one_choice_variable)
        warn_of_idle(*document_.one_choice_variable, "#disallow_multiple_head_variables", "#modeha");
      if (bias_.has_literals(Part::condition)) warn_of_idle(place_of(Part::condition), "#modec", "#modeha");
    } else if (job_.options.choice_rules && !is_stated("no_aggregates")) {
      add_bounds();
    }
    bias_.one_choice_variable = document_.one_choice_variable.has_value();
    if (!bias_.has_heads(ModeKind::choice))
      std::erase_if(bias_.bodies, [](const Mode& mode) {
        return mode.part == Part::element || mode.part == Part::condition;
      });
  }

  void add_weak_constraints() {
    if (!bias_.has_literals(Part::weak_body)) {
      warn_if_given(document_.max_level, "#maxp", "#modeo");
      if (!document_.weights.empty()) warn_of_idle(document_.weights.front().location, "#weight", "#modeo");
      return;
    }
    if (document_.orderings.empty()) warn_of_idle(place_of(Part::weak_body), "#modeo", "ordering");
    const std::vector<Mode> weights = read_weights();
    for (int level = 1; level <= (document_.max_level ? document_.max_level->value : 1); ++level) {
      if (bias_.heads.size() + weights.size() > task::most_modes)
        throw base::InputError(
            place_of(Part::weak_body),
            fmt::format("there are more than {} weights at all levels together", task::most_modes));
      for (const Mode& weight : weights) bias_.heads.emplace_back(weight).weak.level = level;
    }
    if (any_program([&](const syntax::Program& program) { return has_numbered_terms(symbols_, program); })) {
      const auto mentions_tag = [&](const syntax::Program& program) {
        return syntax::to_string(symbols_, program).find(bias_.weak_tag + '(') != std::string::npos;
      };
      for (bias_.weak_tag = "learned"; any_program(mentions_tag);) bias_.weak_tag += "_again";
    }
  }

 private:
  /// Of the background, the contexts and the listed rules.
  bool any_program(const std::function<bool(const syntax::Program&)>& holds) const {
    return holds(task_.background) || std::ranges::any_of(task_.contexts, holds) ||
           std::ranges::any_of(bias_.listed, holds, &task::ListedRule::program);
  }

  /// Whether a `#bias` has this fact.
  bool is_stated(std::string_view name) const {
    return document_.bias &&
           std::ranges::count(document_.bias->program.facts, symbols_.function(symbols_.name(name))) != 0;
  }

  base::Location place_of(Part part) const {
    return std::ranges::find(bias_.bodies, part, &Mode::part)->location;
  }

  void warn_of_idle(base::Location location, std::string_view directive, std::string_view missing) const {
    job_.runtime.warnings.add(location,
                              fmt::format("{} has no effect, since the task has no {}", directive, missing));
  }

  void warn_if_given(const std::optional<WrittenLimit>& limit, std::string_view directive,
                     std::string_view missing) const {
    if (limit) warn_of_idle(limit->location, directive, missing);
  }

  void add_bounds() {
    const int least = std::max(document_.min_elements ? document_.min_elements->value : 1, 1);
    const int most = document_.max_elements ? document_.max_elements->value : default_most_elements;
    const base::Location location = place_of(Part::element);
    if (least > most)
      job_.runtime.warnings.add(
          location,
          fmt::format("no choice rule can be learned, since #minhl is {} and #maxhl is {}", least, most));
    const bool has_conditions = bias_.has_literals(Part::condition);
    for (int elements = least; elements <= most; ++elements) {
      for (int upper = 1; upper <= (has_conditions ? most : elements); ++upper) {
        for (int lower = 0; lower <= upper; ++lower) {
          Mode head{.kind = ModeKind::choice, .location = location, .choice = {elements, lower, upper}};
          head.cost = task::head_length(head);
          bias_.heads.push_back(std::move(head));
        }
      }
    }
  }

  /// A head for each weight, without its level.
  std::vector<Mode> read_weights() {
    std::vector<Mode> heads;
    std::set<syntax::Symbol> seen;
    for (const syntax::Term& written : document_.weights) {
      syntax::Program fact;
      syntax::add_fact(fact,
                       syntax::function_term(symbols_, symbols_.name("weight"), {written}, written.location));
      for (const syntax::Symbol atom :
           expand_facts(job_, std::move(fact), "a weight is a number or a type")) {
        if (seen.insert(atom).second) add_weight(symbols_.arguments(atom)[0], written.location, heads);
      }
    }
    if (!document_.weights.empty()) return heads;
    job_.runtime.warnings.add(place_of(Part::weak_body),
                              "the task has no #weight, so every learned weak constraint has the weight 1");
    add_weight(symbols_.number(1), place_of(Part::weak_body), heads);
    return heads;
  }

  void add_weight(syntax::Symbol weight, base::Location location, std::vector<Mode>& heads) const {
    Mode head{.kind = ModeKind::weak, .cost = 0, .location = location};
    if (symbols_.kind(weight) == syntax::SymbolKind::number) {
      head.weak.weight = symbols_.number_of(weight);
      return heads.push_back(std::move(head));
    }
    if (symbols_.kind(weight) != syntax::SymbolKind::function || !symbols_.arguments(weight).empty())
      throw base::InputError(location, "a weight is a whole number or the name of a type");
    const std::string name = symbols_.to_string(weight);
    const auto has_the_type = [&](const task::Slot& slot) {
      return slot.kind != task::SlotKind::constant && bias_.type(slot.type).name == name;
    };
    const auto has_a_variable = [&](const Mode& mode) {
      return mode.part == Part::weak_body && std::ranges::any_of(mode.slots, has_the_type);
    };
    if (std::ranges::none_of(bias_.bodies, has_a_variable))
      return job_.runtime.warnings.add(
          location, fmt::format("this weight has no effect, since no #modeo has var({})", name));
    head.slots = {{task::SlotKind::variable, task::type_named(bias_, name, location)}};
    for (const std::int32_t sign : {1, -1}) heads.emplace_back(head).weak.weight = sign;
  }

  const ReadJob& job_;
  const task::Task& task_;
  task::Bias& bias_;
  syntax::Symbols& symbols_;
  const Document& document_;
};

}  // namespace

void add_implied_heads(const ReadJob& job, const Document& document, Format dialect) {
  HeadMaker maker(job, document);
  if (dialect == Format::ilasp) maker.add_constraint();
  maker.add_choices();
  maker.add_weak_constraints();
}

}  // namespace surmise::formats::las
