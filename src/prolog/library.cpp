// Puts the built-in predicates together.
#include <algorithm>
#include <array>
#include <string>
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

/// SWI-Prolog reserves these and the predicates on its threads.
constexpr std::string_view reserved =
    R"( !/0 ,/2 ;/2 |/2 ->/2 *->/2 \+/1 =/2 \=/2 ==/2 \==/2 @</2 @=</2 @>/2 @>=/2 =../2 is/2 </2 =</2 )"
    R"(>/2 >=/2 =:=/2 =\=/2 abolish/1 acyclic_term/1 arg/3 asserta/1 assertz/1 at_end_of_stream/0 )"
    "at_end_of_stream/1 atom/1 atom_chars/2 atom_codes/2 atom_concat/3 atom_length/2 atomic/1 bagof/3 "
    "call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8 callable/1 catch/3 char_code/2 "
    "char_conversion/2 clause/2 close/1 close/2 compare/3 compound/1 copy_term/2 current_char_conversion/2 "
    "current_input/1 current_op/3 current_output/1 current_predicate/1 current_prolog_flag/2 "
    "discontiguous/1 dynamic/1 fail/0 false/0 findall/3 float/1 flush_output/0 flush_output/1 functor/3 "
    "get_byte/1 get_byte/2 get_char/1 get_char/2 get_code/1 get_code/2 ground/1 halt/0 halt/1 "
    "initialization/1 integer/1 keysort/2 length/2 multifile/1 nl/0 nl/1 nonvar/1 number/1 number_chars/2 "
    "number_codes/2 numbervars/3 once/1 op/3 open/3 open/4 peek_byte/1 peek_byte/2 peek_char/1 peek_char/2 "
    "peek_code/1 peek_code/2 phrase/2 phrase/3 predicate_property/2 put_byte/1 put_byte/2 put_char/1 "
    "put_char/2 put_code/1 put_code/2 read/1 read/2 read_term/2 read_term/3 repeat/0 retract/1 retractall/1 "
    "set_input/1 set_output/1 set_prolog_flag/2 set_stream_position/2 setof/3 sort/2 stream_property/2 "
    "sub_atom/5 subsumes_term/2 term_variables/2 throw/1 true/0 unify_with_occurs_check/2 var/1 write/1 "
    "write/2 write_canonical/1 write_canonical/2 write_term/2 write_term/3 writeq/1 writeq/2 ";

}  // namespace

bool is_reserved(const Symbols& symbols, Signature predicate) {
  const std::string name = text_of(symbols, predicate.name);
  return name.find(' ') == std::string::npos &&
         reserved.find(' ' + name + '/' + std::to_string(predicate.arity) + ' ') != std::string_view::npos;
}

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
