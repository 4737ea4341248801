// Every slot of a mode has a type, so a predicate without types gets a mode for each way to type it.
// In a bias without any, that is one mode over one common type. With `--constants`, there is also a mode
// for each choice of the arguments that are constants, and each such argument has a type of its own.
#include "formats/popper/bias.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "formats/popper/constants.hpp"
#include "formats/popper/constraints.hpp"
#include "prolog/writer.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"

namespace surmise::formats::popper {
namespace {

/// No term prints as this, so no declared type has the name.
constexpr std::string_view common_type = "any type";

class Builder {
 public:
  Builder(const ReadJob& job, const Declarations& declarations, const Definitions& definitions)
      : job_(job),
        symbols_(*job.task.symbols),
        declared_(declarations),
        definitions_(definitions),
        all_(declarations.heads) {
    all_.insert(all_.end(), declared_.bodies.begin(), declared_.bodies.end());
    if (job.options.constants) values_.emplace(job, declarations, definitions.computed);
  }

  task::Bias build() {
    bias_.guards = false;
    bias_.linked = true;
    bias_.min_body = 1;
    bias_.max_body = declared_.max_body;
    bias_.max_variables = declared_.max_vars;
    bias_.max_interacting_rules = declared_.max_clauses;
    bias_.one_signature_per_invented = true;
    bias_.for_prolog = true;
    const std::vector<syntax::Signature> invented = invented_predicates();
    constraints_ = read_constraints(job_, declared_, {invented.begin(), invented.end()});
    bias_.filter = constraints_.filter;
    add_types();
    for (const Predicate& head : declared_.heads) add_head(head);
    for (const Predicate& body : declared_.bodies) {
      ticker_.tick(static_cast<std::int64_t>(declared_.heads.size()));
      if (std::ranges::count(declared_.heads, body.signature, &Predicate::signature) == 0) add_body(body);
    }
    bias_.recursive_invention = false;
    for (const Predicate& head : declared_.heads) {
      if (!declared_.is_recursive(head.signature)) continue;
      bias_.recursive_invention = true;
      std::ranges::copy(body_modes(head), std::back_inserter(bias_.bodies));
    }
    int index = 0;
    for (const syntax::Signature predicate : invented)
      task::add_invented(symbols_, predicate, predicate.arity == 1 ? ++index : index, bias_, ticker_);
    add_constant_modes(bias_.heads);
    add_constant_modes(bias_.bodies);
    for (task::Mode& mode : bias_.heads) mode.distinct = true;
    for (task::Mode& mode : bias_.bodies) mode.distinct = true;
    return std::move(bias_);
  }

 private:
  std::vector<task::TypeId> type_ids(const std::vector<std::string>& names, base::Location location) {
    std::vector<task::TypeId> types;
    types.reserve(names.size());
    for (const std::string& name : names) {
      ticker_.tick(static_cast<std::int64_t>(bias_.types.size()));
      types.push_back(task::type_named(bias_, name, location));
    }
    return types;
  }

  void add_types() {
    for (const Predicate& predicate : all_) {
      for (const std::vector<std::string>& names : predicate.typings) type_ids(names, predicate.location);
    }
    const base::Location location = all_.front().location;
    for (const std::string& name : constraints_.single_variable_types) {
      if (std::ranges::count(bias_.types, name, &task::Type::name) == 0) {
        throw base::InputError(
            location,
            fmt::format("a constraint asks for one variable of type {}, which no predicate has", name));
      }
      const task::TypeId type = task::type_named(bias_, name, location);
      if (std::ranges::count(bias_.single_variable_types, type) == 0)
        bias_.single_variable_types.push_back(type);
    }
    // A variable that only untyped predicates hold needs a type of which a rule may have many.
    const bool has_untyped =
        std::ranges::any_of(all_, [](const Predicate& one) { return one.typings.empty(); });
    if (has_untyped && bias_.types.size() == bias_.single_variable_types.size())
      task::type_named(bias_, common_type, location);
  }

  void add_head(const Predicate& head) {
    for (task::Mode& mode : typed_modes(head)) {
      for (std::size_t i = 0; i < mode.slots.size(); ++i) {
        if (!head.inputs.empty() && !head.inputs[i]) mode.slots[i].kind = task::SlotKind::output;
        mode.slots[i].is_optional =
            declared_.non_datalog && std::ranges::count(constraints_.required_arguments, i) == 0;
      }
      bias_.heads.push_back(std::move(mode));
    }
  }

  /// Prolog gives no meaning to a loop through negation, and none to a predicate that nothing defines.
  void add_body(const Predicate& body) {
    const bool may_be_negated = job_.options.negation && definitions_.independent.contains(body.signature);
    for (task::Mode& mode : body_modes(body)) {
      if (may_be_negated) mode.max_negative = task::unlimited;
      bias_.bodies.push_back(std::move(mode));
    }
  }

  std::vector<task::Mode> body_modes(const Predicate& predicate) {
    std::vector<task::Mode> modes = typed_modes(predicate);
    for (task::Mode& mode : modes) {
      for (std::size_t i = 0; i < predicate.inputs.size(); ++i) {
        if (predicate.inputs[i]) mode.slots[i].kind = task::SlotKind::input;
      }
    }
    return modes;
  }

  /// A literal keeps at least one variable, by which it is linked to the rest. A recursive one takes no
  /// constant.
  void add_constant_modes(std::vector<task::Mode>& modes) {
    std::set<std::pair<syntax::Symbol, std::vector<task::TypeId>>> seen;
    for (std::size_t next = 0; values_ && next < modes.size(); ++next) {
      const task::Mode mode = modes[next];
      const auto predicate = std::ranges::find(all_, symbols_.signature(mode.pattern), &Predicate::signature);
      const bool is_head = predicate - all_.begin() < std::ssize(declared_.heads);
      const auto constants = std::ranges::count(mode.slots, task::SlotKind::constant, &task::Slot::kind);
      if (mode.invented != 0 || is_head != (&modes == &bias_.heads) ||
          constants + 1 >= std::ssize(mode.slots))
        continue;
      for (std::size_t i = 0; i < mode.slots.size(); ++i) {
        task::Mode fixed = mode;
        fixed.slots[i] = {task::SlotKind::constant, constant_type(*predicate, i)};
        std::vector<task::TypeId> types;
        for (const task::Slot& slot : fixed.slots) types.push_back(slot.type);
        if (mode.slots[i].kind == task::SlotKind::constant || !seen.emplace(mode.pattern, types).second)
          continue;
        if (modes.size() >= task::most_modes)
          throw base::InputError(mode.location, "there are too many ways to give this predicate constants");
        modes.push_back(std::move(fixed));
      }
    }
  }

  task::TypeId constant_type(const Predicate& predicate, std::size_t position) {
    ticker_.tick(static_cast<std::int64_t>(bias_.types.size()));
    const std::size_t known = bias_.types.size();
    const task::TypeId type = task::type_named(
        bias_,
        fmt::format("argument {} of {}", position + 1, syntax::to_string(symbols_, predicate.signature)),
        predicate.location);
    if (!values_ || bias_.types.size() == known) return type;
    task::Type& added = bias_.types.back();
    added.constants = values_->at(predicate, position);
    for (const syntax::Symbol value : added.constants)
      added.spellings.push_back(prolog::to_string({symbols_, value}, {.priority = 999}));
    return type;
  }

  std::vector<task::Mode> typed_modes(const Predicate& predicate) {
    std::vector<task::Mode> modes;
    for (const std::vector<std::string>& names : predicate.typings) {
      modes.push_back(task::flat_mode(symbols_, predicate.signature.name, type_ids(names, predicate.location),
                                      predicate.location));
    }
    std::vector<task::TypeId> types;
    if (predicate.typings.empty()) add_every_typing(predicate, types, modes);
    return modes;
  }

  void add_every_typing(const Predicate& predicate, std::vector<task::TypeId>& types,
                        std::vector<task::Mode>& modes) {
    ticker_.tick();
    if (bias_.bodies.size() + modes.size() >= task::most_modes) {
      throw base::InputError(predicate.location,
                             "there are too many ways to type this predicate; give it a 'type'");
    }
    if (types.size() == predicate.signature.arity) {
      return modes.push_back(task::flat_mode(symbols_, predicate.signature.name, types, predicate.location));
    }
    for (std::size_t type = 0; type < bias_.types.size(); ++type) {
      types.push_back(static_cast<task::TypeId>(type));
      add_every_typing(predicate, types, modes);
      types.pop_back();
    }
  }

  /// Each name with each arity, in rising order.
  std::vector<syntax::Signature> invented_predicates() const {
    std::set<syntax::Name> taken = definitions_.names;
    std::uint32_t largest_arity = 0;
    for (const Predicate& predicate : all_) {
      taken.insert(predicate.signature.name);
      largest_arity = std::max(largest_arity, predicate.signature.arity);
    }
    std::vector<syntax::Signature> invented;
    for (int index = 1, number = 1; declared_.invention && index < declared_.max_clauses; ++number) {
      const syntax::Name name = symbols_.name(fmt::format("inv{}", number));
      if (taken.contains(name)) continue;
      for (std::uint32_t arity = 1; arity <= largest_arity; ++arity) invented.push_back({name, arity});
      ++index;
    }
    return invented;
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  const Declarations& declared_;
  const Definitions& definitions_;
  std::vector<Predicate> all_;  ///< the heads first
  std::optional<DataValues> values_;
  Constraints constraints_;
  base::Ticker ticker_{job_.runtime.budget};
  task::Bias bias_;
};

}  // namespace

task::Bias make_bias(const ReadJob& job, const Declarations& declarations, const Definitions& definitions) {
  return Builder(job, declarations, definitions).build();
}

}  // namespace surmise::formats::popper
