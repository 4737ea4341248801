#include "prolog/operators.hpp"

#include <algorithm>

namespace surmise::prolog {

Operators::Operators(Symbols& symbols) {
  declare_all(symbols, 1200, "xfx", ":- --> =>");
  declare_all(symbols, 1200, "fx", ":- ?-");
  declare_all(symbols, 1150, "fx",
              "discontiguous dynamic initialization meta_predicate module_transparent multifile public table "
              "thread_initialization thread_local volatile");
  declare_all(symbols, 1105, "xfy", "|");
  declare_all(symbols, 1100, "xfy", ";");
  declare_all(symbols, 1050, "xfy", "-> *->");
  declare(1000, "xfy", Name{});
  declare_all(symbols, 900, "fy", "\\+");
  declare_all(symbols, 800, "xfx", ":=");
  declare_all(symbols, 700, "xfx",
              R"(< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<)");
  declare_all(symbols, 600, "xfy", ":");
  declare_all(symbols, 500, "yfx", "+ - /\\ \\/");
  declare_all(symbols, 400, "yfx", "* / // mod rdiv << >> rem div xor");
  declare_all(symbols, 200, "xfx", "**");
  declare_all(symbols, 200, "xfy", "^");
  declare_all(symbols, 200, "fy", "- + \\");
  declare_all(symbols, 1, "fx", "$");
}

void Operators::add_constraints(Symbols& symbols) {
  declare_all(symbols, 760, "yfx", "#<==>");
  declare_all(symbols, 750, "xfy", "#==>");
  declare_all(symbols, 750, "yfx", "#<==");
  declare_all(symbols, 740, "yfx", "#\\/");
  declare_all(symbols, 730, "yfx", "#\\");
  declare_all(symbols, 720, "yfx", "#/\\");
  declare_all(symbols, 710, "fy", "#\\");
  declare_all(symbols, 700, "xfx", "#< #> #=< #>= #= #\\= in ins in_set");
  declare_all(symbols, 450, "xfx", "..");
}

void Operators::declare_all(Symbols& symbols, int priority, std::string_view type, std::string_view names) {
  for (std::size_t at = 0; at < names.size();) {
    const std::size_t end = std::min(names.find(' ', at), names.size());
    declare(priority, type, functor(symbols, names.substr(at, end - at), 0).name);
    at = end + 1;
  }
}

bool Operators::declare(int priority, std::string_view type, Name name) {
  constexpr std::array types = {"xfx", "xfy", "yfx", "fx", "fy", "xf", "yf"};
  if (std::ranges::find(types, type) == types.end()) return false;
  const Fixity fixity = type.size() == 3 ? Fixity::infix : type[0] == 'f' ? Fixity::prefix : Fixity::postfix;
  table_[name][static_cast<std::size_t>(fixity)] = {priority, priority - (type.front() == 'x' ? 1 : 0),
                                                    priority - (type.back() == 'x' ? 1 : 0)};
  return true;
}

Operator Operators::find(Name name, Fixity fixity) const {
  const auto found = table_.find(name);
  return found == table_.end() ? Operator{} : found->second[static_cast<std::size_t>(fixity)];
}

bool Operators::contains(Name name) const {
  const auto found = table_.find(name);
  return found != table_.end() &&
         std::ranges::any_of(found->second, [](const Operator& one) { return one.priority > 0; });
}

}  // namespace surmise::prolog
