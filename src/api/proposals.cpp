// A proposal declares all that is of its kind, such as the negation of every body mode. The trials narrow it.
#include "api/proposals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "explain/glossary.hpp"
#include "task/pattern.hpp"

namespace surmise::api {
namespace {

// No short trial gets through a space that has many more.
constexpr std::size_t most_declarations = 200;
constexpr std::size_t most_typings = 32;

class Proposer {
 public:
  Proposer(const ReadTask& task, const Diagnosis& diagnosis, const base::Budget& budget)
      : task_(task), bias_(task.bias), symbols_(*task.symbols), diagnosis_(diagnosis), budget_(budget) {}

  std::vector<Proposal> run() && {
    if (bias_.max_cost) add({.kind = Kind::higher_cost});
    if (diagnosis_.has_head_modes) {
      if (is_las() && !bias_.has_literals(Part::element) && !bias_.has_literals(Part::weak_body))
        add({.kind = Kind::other_dialect});
      add_left_out();
      add_limits();
      add_recursion();
      add_negation();
      add_preferences();
    }
    if (!task_.options.noisy) {
      if (task_.examples.size() > 1 || is(Format::xhail)) add({.kind = Kind::dropped_example});
      add({.kind = Kind::noise});
    }
    if (diagnosis_.has_head_modes) {
      add_constants();
      if (body_may_grow() && variables_may_grow(1)) {
        add({.kind = Kind::larger_rules,
             .max_body = bias_.max_body + 1,
             .max_variables = bias_.max_variables + 1});
      }
      add_invention();
    }
    return std::move(proposals_);
  }

 private:
  using Format = formats::Format;
  using Kind = Remedy::Kind;
  using Mode = task::Mode;
  using Part = task::Part;

  bool is(Format format) const { return task_.format == format; }
  bool is_las() const { return is(Format::ilasp) || is(Format::fastlas); }
  static bool is_own_atom(const Mode& mode) {
    return mode.kind == task::ModeKind::atom && mode.invented == 0 && mode.origin < 0 &&
           (mode.part == Part::body || mode.part == Part::weak_body);
  }
  static bool is_variable(const task::Slot& slot) { return slot.kind != task::SlotKind::constant; }
  const task::Type& type_of(const task::Slot& slot) const {
    return bias_.types[static_cast<std::size_t>(slot.type)];
  }
  std::string name_of(const Mode& mode) const {
    return std::string(symbols_.text(symbols_.signature(mode.pattern).name));
  }

  void add(Remedy remedy) { proposals_.push_back({std::move(remedy)}); }

  void add_if_any(Proposal proposal) {
    if (!proposal.marks.empty()) proposals_.push_back(std::move(proposal));
  }

  void declare(Proposal& proposal, const std::string& declaration, std::string mark) const {
    budget_.check();
    if (proposal.marks.size() < most_declarations &&
        proposal.marks.emplace(declaration, std::move(mark)).second)
      proposal.remedy.declarations.push_back(declaration);
  }

  std::string written(const task::Slot& slot) const {
    const std::string& type = type_of(slot).name;
    if (is_las()) return fmt::format("{}({})", is_variable(slot) ? "var" : "const", type);
    if (!is(Format::xhail)) return type;
    if (!is_variable(slot)) return '$' + type;
    return (slot.kind == task::SlotKind::input ? '+' : '-') + type;
  }

  std::string body_mode(const std::string& atom, bool negated, Part part) const {
    const std::string literal = negated ? "not " + atom : atom;
    if (is_las()) return (part == Part::weak_body ? "#modeo(" : "#modeb(") + literal + ").";
    return is(Format::xhail) ? "#modeb " + literal + '.' : literal;
  }

  std::string body_mode(const Mode& mode, bool negated) const {
    std::vector<std::string> slots;
    slots.reserve(mode.slots.size());
    for (const task::Slot& slot : mode.slots) slots.push_back(written(slot));
    return body_mode(task::print_pattern(symbols_, mode.pattern, slots), negated, mode.part);
  }

  /// The declarations of the body modes, one for each sign that they allow.
  std::set<std::string> declared() const {
    std::set<std::string> known;
    for (const Mode& mode : bias_.bodies) {
      budget_.check();
      if (!is_own_atom(mode)) continue;
      if (mode.max_positive > 0) known.insert(body_mode(mode, false));
      if (mode.max_negative > 0) known.insert(body_mode(mode, true));
    }
    return known;
  }

  bool body_may_grow() const { return diagnosis_.has_body_modes && bias_.max_body < task::unlimited - 2; }

  bool variables_may_grow(int step) const {
    const auto has_variable = [](const Mode& mode) {
      return mode.invented == 0 && std::ranges::any_of(mode.slots, is_variable);
    };
    return !bias_.raise_variables_to && bias_.max_variables + step <= task::most_variables &&
           (std::ranges::any_of(bias_.bodies, has_variable) ||
            (bias_.guards && bias_.min_body == 0 && std::ranges::any_of(bias_.heads, has_variable)));
  }

  /// The larger step goes first, as finding a solution is quicker than proving that there is none.
  void add_limits() {
    for (const int step : {2, 1}) {
      if (body_may_grow()) add({.kind = Kind::longer_body, .max_body = bias_.max_body + step});
    }
    for (const int step : {2, 1}) {
      if (variables_may_grow(step))
        add({.kind = Kind::more_variables, .max_variables = bias_.max_variables + step});
    }
  }

  /// Each way to give the bias's types to so many arguments, or none if there are too many.
  std::vector<std::vector<std::string>> typings(std::size_t arity) const {
    const task::SlotKind kind = arity == 1 ? task::SlotKind::input : task::SlotKind::variable;
    std::vector<std::vector<std::string>> all(1);
    for (std::size_t slot = 0; slot < arity; ++slot) {
      if (all.size() * bias_.types.size() > most_typings) return {};
      for (const std::vector<std::string>& start : std::exchange(all, {})) {
        for (std::size_t type = 0; type < bias_.types.size(); ++type)
          all.emplace_back(start).push_back(written({kind, static_cast<task::TypeId>(type)}));
      }
    }
    return all;
  }

  void add_left_out() {
    Proposal proposal{{.kind = Kind::left_out_predicates}};
    for (const std::string& predicate : diagnosis_.left_out) {
      const std::string name = predicate.substr(0, predicate.rfind('/'));
      const std::size_t arity = std::stoul(predicate.substr(name.size() + 1));
      if (arity > static_cast<std::size_t>(task::most_slots)) continue;
      if (is(Format::popper)) {
        declare(proposal, fmt::format("body_pred({},{}).", name, arity), name);
        continue;
      }
      for (const std::vector<std::string>& slots : typings(arity)) {
        const std::string atom = arity == 0 ? name : fmt::format("{}({})", name, fmt::join(slots, ","));
        if (!diagnosis_.has_only_weak_modes) declare(proposal, body_mode(atom, false, Part::body), name);
        if (bias_.has_heads(task::ModeKind::weak))
          declare(proposal, body_mode(atom, false, Part::weak_body), name);
        if (is(Format::fastlas) || is(Format::xhail))
          declare(proposal, body_mode(atom, true, Part::body), "not " + name);
      }
    }
    add_if_any(std::move(proposal));
  }

  void add_negation() {
    if (is(Format::competition) && bias_.settings.maxusenpred == 0 && diagnosis_.has_body_modes)
      add({.kind = Kind::negation, .settings = {{"maxusenpred", "1"}}});
    if (is(Format::competition) || is(Format::popper)) return;
    const std::set<std::string> known = declared();
    Proposal proposal{{.kind = Kind::negation}};
    for (const Mode& mode : bias_.bodies) {
      if (!is_own_atom(mode)) continue;
      const std::string negated = body_mode(mode, true);
      if (!known.contains(negated)) declare(proposal, negated, "not " + name_of(mode));
    }
    add_if_any(std::move(proposal));
  }

  void add_recursion() {
    if (!diagnosis_.has_body_modes) return;
    std::set<syntax::Signature> in_bodies;
    for (const Mode& mode : bias_.bodies) in_bodies.insert(symbols_.signature(mode.pattern));
    Proposal proposal{{.kind = Kind::recursion}};
    for (Mode mode : bias_.heads) {
      if (!is_own_atom(mode) || in_bodies.contains(symbols_.signature(mode.pattern))) continue;
      for (task::Slot& slot : mode.slots) {
        if (is_variable(slot)) slot.kind = task::SlotKind::input;
      }
      declare(proposal, is(Format::popper) ? "enable_recursion." : body_mode(mode, false), "");
    }
    add_if_any(std::move(proposal));
  }

  void add_preferences() {
    std::int32_t highest = 0;
    std::set<std::int64_t> weights;
    for (const Mode& head : bias_.heads) {
      if (head.kind != task::ModeKind::weak) continue;
      highest = std::max(highest, head.weak.level);
      if (head.slots.empty()) weights.insert(head.weak.weight);
    }
    if (highest > 0)
      add({.kind = Kind::more_levels, .declarations = {fmt::format("#maxp({}).", highest + 1)}});
    Proposal proposal{{.kind = Kind::opposite_weights}};
    for (const std::int64_t weight : weights) {
      if (!weights.contains(-weight))
        declare(proposal, fmt::format("#weight({}).", -weight), fmt::format("[{}@", -weight));
    }
    // Without any #weight, the weight 1 is implied, and has to be declared once there is another.
    if (!proposal.marks.empty() && weights == std::set<std::int64_t>{1})
      declare(proposal, "#weight(1).", "[1@");
    add_if_any(std::move(proposal));
  }

  void add_invention() {
    if (!diagnosis_.has_body_modes || std::ranges::any_of(bias_.heads, &Mode::invented)) return;
    if (is(Format::competition)) add({.kind = Kind::invention, .settings = {{"maxinventpred", "1"}}});
    if (is(Format::popper) && bias_.max_interacting_rules > 1)
      add({.kind = Kind::invention, .declarations = {"enable_pi."}});
  }

  /// Head modes get no constants, since with them a hypothesis could simply list the examples.
  void add_constants() {
    if (!is_las() && !is(Format::xhail)) return;
    const std::set<std::string> known = declared();
    const explain::Glossary glossary(task_, budget_);
    Proposal proposal{{.kind = Kind::constants}};
    for (const Mode& mode : bias_.bodies) {
      for (std::size_t slot = 0; is_own_atom(mode) && slot < mode.slots.size(); ++slot) {
        if (!is_variable(mode.slots[slot])) continue;
        Mode fixed = mode;
        fixed.slots[slot].kind = task::SlotKind::constant;
        const std::string declaration = body_mode(fixed, mode.max_positive == 0);
        if (known.contains(declaration)) continue;
        declare(proposal, declaration, name_of(mode));
        const task::Type& type = type_of(mode.slots[slot]);
        if (is(Format::ilasp) && type.constants.empty() && !glossary.is_given({symbols_.name(type.name), 1}))
          declare_values(proposal, mode, slot);
      }
    }
    add_if_any(std::move(proposal));
  }

  /// A type that is only a label gets the values that the facts have in this slot.
  void declare_values(Proposal& proposal, const Mode& mode, std::size_t slot) const {
    base::Ticker ticker(budget_);
    std::vector<syntax::Symbol> values(mode.slots.size());
    const auto visit = [&](const syntax::Program& program) {
      for (const syntax::Symbol fact : program.facts) {
        ticker.tick();
        if (proposal.marks.size() == most_declarations) return;
        if (!task::match(symbols_, mode.pattern, fact, values)) continue;
        const std::string value = symbols_.to_string(values[slot]);
        declare(proposal, fmt::format("#constant({}, {}).", type_of(mode.slots[slot]).name, value), value);
      }
    };
    visit(task_.background);
    std::ranges::for_each(task_.contexts, visit);
  }

  const ReadTask& task_;
  const task::Bias& bias_;
  syntax::Symbols& symbols_;
  const Diagnosis& diagnosis_;
  const base::Budget& budget_;
  std::vector<Proposal> proposals_;
};

}  // namespace

std::vector<Proposal> propose(const ReadTask& task, const Diagnosis& diagnosis, const base::Budget& budget) {
  return Proposer(task, diagnosis, budget).run();
}

}  // namespace surmise::api
