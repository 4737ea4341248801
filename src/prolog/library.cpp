// Puts the built-in predicates together.
#include <array>
#include <string_view>

#include "base/budget.hpp"
#include "prolog/builtins.hpp"
#include "prolog/layer.hpp"
#include "prolog/reader.hpp"

namespace surmise::prolog {
namespace {

struct NamedControl {
  std::string_view name;
  std::uint32_t arity;
  Control control;
};

constexpr auto controls = std::to_array<NamedControl>({
    {"is", 2, Control::evaluate},
    {"between", 3, Control::between},
    {"$count_choices", 1, Control::count_choices},
    {"$cut_to", 1, Control::cut_to},
    {"$enter_catch", 3, Control::enter_catch},
    {"$exit_catch", 1, Control::exit_catch},
    {"$open_bag", 0, Control::open_bag},
    {"$collect", 2, Control::collect},
    {"$close_bag", 2, Control::close_bag},
    {"$constrain", 1, Control::constrain},
});

constexpr std::uint32_t longest_call = 12;

}  // namespace

void fill_library(Layer& layer) {
  Symbols& symbols = layer.symbols();
  const auto define = [&](std::string_view name, std::uint32_t arity) -> Predicate& {
    Predicate& predicate = layer.define(functor(symbols, name, arity));
    predicate.is_plain = false;
    return predicate;
  };
  for (const auto builtins : {term_builtins(), text_builtins()}) {
    for (const NamedBuiltin& builtin : builtins) define(builtin.name, builtin.arity).builtin = builtin.run;
  }
  for (const NamedControl& named : controls) define(named.name, named.arity).control = named.control;
  for (std::uint32_t arity = 1; arity <= longest_call; ++arity) define("call", arity).control = Control::call;
  for (std::size_t i = 0; i < comparison_names.size(); ++i) {
    Predicate& comparison = define(comparison_names[i], 2);
    comparison.control = Control::compare;
    comparison.orders = static_cast<Orders>(i + 1);
  }
  const base::Budget unlimited;
  const Operators operators(symbols);
  for (const std::string_view text : {core_library(), list_library()}) {
    Reader reader(symbols, operators, text, base::SourceId::none, unlimited);
    while (const std::optional<Sentence> clause = reader.next()) layer.add(clause->term, {});
  }
}

}  // namespace surmise::prolog
