// Every slot of a mode has a type, so a predicate without types gets a mode for each way to type it.
// In a bias without any, that is one mode over one common type.
#include "formats/popper/bias.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "syntax/predicates.hpp"
#include "task/modes.hpp"

namespace surmise::formats::popper {
namespace {

/// No term prints as this, so no declared type has the name.
constexpr std::string_view common_type = "any type";

class Builder {
 public:
  Builder(const ReadJob& job, const Declarations& declarations)
      : job_(job), symbols_(*job.task.symbols), declared_(declarations), all_(declarations.heads) {
    all_.insert(all_.end(), declared_.bodies.begin(), declared_.bodies.end());
  }

  task::Bias build() {
    bias_.guards = false;
    bias_.linked = true;
    bias_.min_body = 1;
    bias_.max_body = declared_.max_body;
    bias_.max_variables = declared_.max_vars;
    bias_.max_interacting_rules = declared_.max_clauses;
    bias_.one_signature_per_invented = true;
    add_types();
    for (const Predicate& head : declared_.heads) add_modes(head, bias_.heads);
    for (const Predicate& body : declared_.bodies) {
      ticker_.tick(static_cast<std::int64_t>(declared_.heads.size()));
      if (std::ranges::count(declared_.heads, body.signature, &Predicate::signature) == 0)
        add_modes(body, bias_.bodies);
    }
    if (declared_.recursion) bias_.bodies.insert(bias_.bodies.end(), bias_.heads.begin(), bias_.heads.end());
    if (declared_.invention) add_invented();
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
    for (const std::string& name : declared_.single_variable_types) {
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

  void add_modes(const Predicate& predicate, std::vector<task::Mode>& modes) {
    for (const std::vector<std::string>& names : predicate.typings) {
      modes.push_back(task::flat_mode(symbols_, predicate.signature.name, type_ids(names, predicate.location),
                                      predicate.location));
    }
    std::vector<task::TypeId> types;
    if (predicate.typings.empty()) add_every_typing(predicate, types, modes);
  }

  void add_every_typing(const Predicate& predicate, std::vector<task::TypeId>& types,
                        std::vector<task::Mode>& modes) {
    ticker_.tick();
    if (modes.size() >= task::most_modes) {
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

  std::set<syntax::Name> names_in_use() const {
    std::set<syntax::Signature> predicates;
    syntax::add_defined(symbols_, job_.task.background, predicates);
    syntax::add_used(symbols_, job_.task.background, predicates);
    for (const Predicate& predicate : all_) predicates.insert(predicate.signature);
    std::set<syntax::Name> names;
    for (const syntax::Signature predicate : predicates) names.insert(predicate.name);
    return names;
  }

  void add_invented() {
    const std::set<syntax::Name> taken = names_in_use();
    std::uint32_t largest_arity = 0;
    for (const Predicate& predicate : all_)
      largest_arity = std::max(largest_arity, predicate.signature.arity);
    for (int index = 1, number = 1; index < declared_.max_clauses; ++number) {
      const syntax::Name name = symbols_.name(fmt::format("inv{}", number));
      if (taken.contains(name)) continue;
      for (std::uint32_t arity = 1; arity <= largest_arity; ++arity) {
        task::add_invented(symbols_, {name, arity}, index, bias_, ticker_);
      }
      ++index;
    }
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  const Declarations& declared_;
  std::vector<Predicate> all_;
  base::Ticker ticker_{job_.runtime.budget};
  task::Bias bias_;
};

}  // namespace

task::Bias make_bias(const ReadJob& job, const Declarations& declarations) {
  return Builder(job, declarations).build();
}

}  // namespace surmise::formats::popper
