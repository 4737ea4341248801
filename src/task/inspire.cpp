// Turns schemas into modes, and adds a mode for each way to type each invented predicate.
#include "task/inspire.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "task/modes.hpp"
#include "task/options.hpp"

namespace surmise::task {
namespace {

void add_schemas(syntax::Symbols& symbols, std::span<const Schema> schemas, Bias& bias,
                 std::vector<Mode>& modes, base::Ticker& ticker) {
  std::set<std::pair<std::string_view, std::vector<TypeId>>> seen;
  for (const Schema& schema : schemas) {
    ticker.tick(static_cast<std::int64_t>(bias.types.size()) + 1);
    check_slot_count(schema.types.size(), schema.location);
    std::vector<TypeId> types;
    types.reserve(schema.types.size());
    for (const std::string& type : schema.types) types.push_back(type_named(bias, type, schema.location));
    if (!seen.emplace(schema.predicate, types).second) continue;
    modes.push_back(flat_mode(symbols, symbols.name(schema.predicate), types, schema.location));
  }
}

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

  base::Ticker ticker(budget);
  add_schemas(symbols, targets, bias, bias.heads, ticker);
  add_schemas(symbols, relevant, bias, bias.bodies, ticker);
  for (int index = 1; index <= settings.maxinventpred; ++index) {
    for (int arity = settings.inv_minarity; arity <= settings.inv_maxarity; ++arity) {
      const syntax::Name name = symbols.name(fmt::format("ip_{}_{}", index, arity));
      add_invented(symbols, {name, static_cast<std::uint32_t>(arity)}, index, bias, ticker);
    }
  }
  for (Mode& mode : bias.bodies) {
    mode.max_positive = settings.maxuseppred;
    mode.max_negative = settings.maxusenpred;
  }
  return bias;
}

}  // namespace surmise::task
