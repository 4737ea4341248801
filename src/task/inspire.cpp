// Turns schemas into modes, and adds a mode for each way to type each invented predicate.
#include "task/inspire.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "task/modes.hpp"
#include "task/options.hpp"

namespace surmise::task {
namespace {

class Builder {
 public:
  Builder(syntax::Symbols& symbols, Bias& bias, const base::Budget& budget)
      : symbols_(symbols), bias_(bias), ticker_(budget) {}

  void add_schemas(std::span<const Schema> schemas, std::vector<Mode>& modes) {
    std::set<std::pair<std::string_view, std::vector<TypeId>>> seen;
    for (const Schema& schema : schemas) {
      ticker_.tick(static_cast<std::int64_t>(bias_.types.size()) + 1);
      check_slot_count(schema.types.size(), schema.location);
      std::vector<TypeId> types;
      types.reserve(schema.types.size());
      for (const std::string& type : schema.types) types.push_back(type_named(bias_, type, schema.location));
      if (!seen.emplace(schema.predicate, types).second) continue;
      modes.push_back(flat_mode(symbols_, symbols_.name(schema.predicate), types, schema.location));
    }
  }

  void add_invented() {
    for (std::size_t i = 0; i < bias_.types.size(); ++i) by_name_.push_back(static_cast<TypeId>(i));
    std::ranges::sort(by_name_, {}, [&](TypeId type) -> const std::string& {
      return bias_.types[static_cast<std::size_t>(type)].name;
    });
    const Settings& settings = bias_.settings;
    for (int index = 1; index <= settings.maxinventpred; ++index) {
      for (int arity = settings.inv_minarity; arity <= settings.inv_maxarity; ++arity) {
        add_typings(index, symbols_.name(fmt::format("ip_{}_{}", index, arity)), arity, 0);
      }
    }
  }

 private:
  /// Extends `typing_` by `missing` types, none before `by_name_[first]`.
  void add_typings(int index, syntax::Name name, int missing, std::size_t first) {
    ticker_.tick();
    if (missing == 0) return add_typing(index, name);
    for (std::size_t i = first; i < by_name_.size(); ++i) {
      typing_.push_back(by_name_[i]);
      add_typings(index, name, missing - 1, i);
      typing_.pop_back();
    }
  }

  void add_typing(int index, syntax::Name name) {
    if (++invented_modes_ > most_invented_modes) {
      throw base::InputError(bias_.types.back().location,
                             fmt::format("with {} types there are more than {} ways to type the invented "
                                         "predicates; lower maxinventpred or inv_maxarity",
                                         bias_.types.size(), most_invented_modes));
    }
    Mode mode = flat_mode(symbols_, name, typing_, {});
    mode.invented = index;
    bias_.heads.push_back(mode);
    bias_.bodies.push_back(std::move(mode));
  }

  syntax::Symbols& symbols_;
  Bias& bias_;
  base::Ticker ticker_;
  std::vector<TypeId> by_name_;
  std::vector<TypeId> typing_;
  std::size_t invented_modes_ = 0;
};

}  // namespace

Bias inspire_bias(syntax::Symbols& symbols, std::span<const Schema> targets, std::span<const Schema> relevant,
                  const Settings& settings, const base::Budget& budget) {
  check(settings);
  Bias bias;
  bias.cost_model = CostModel::inspire;
  bias.settings = settings;
  bias.min_body = 1;
  bias.max_body = settings.maxliterals;
  bias.max_variables = settings.maxvars;

  Builder builder(symbols, bias, budget);
  builder.add_schemas(targets, bias.heads);
  builder.add_schemas(relevant, bias.bodies);
  builder.add_invented();
  for (Mode& mode : bias.bodies) {
    mode.max_positive = settings.maxuseppred;
    mode.max_negative = settings.maxusenpred;
  }
  return bias;
}

}  // namespace surmise::task
