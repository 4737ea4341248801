// The size of an expression is limited, which bounds the recursion here and in the grounder.
#include "formats/popper/arithmetic.hpp"

#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include "syntax/parse.hpp"
#include "syntax/terms.hpp"

namespace surmise::formats::popper {
namespace {

using syntax::Operator;

constexpr auto binary_operators = std::to_array<std::pair<std::string_view, Operator>>({
    {"+", Operator::add},
    {"-", Operator::subtract},
    {"*", Operator::multiply},
    {"//", Operator::divide},
    {"rem", Operator::modulo},
});

class ExpressionReader {
 public:
  explicit ExpressionReader(const std::function<syntax::Term(prolog::TermView)>& leaf) : leaf_(leaf) {}

  bool is_integral() const { return is_integral_; }

  syntax::Term read(prolog::TermView term) {
    if (term.is_variable() || (term.type() == prolog::Type::integer && !holds_wide_number(term)))
      return leaf_(term);
    if (--room_ < 0) return refuse();
    if (term.is("abs", 1)) return syntax::operation_term(Operator::absolute, read(term.argument(0)));
    if (term.is("-", 1)) return syntax::operation_term(Operator::minus, read(term.argument(0)));
    if (term.is("mod", 2)) {
      // Prolog's `mod` takes the sign of the divisor, and ASP's remainder takes that of the dividend.
      room_ -= 2;
      const auto with_divisor = [&](Operator op, syntax::Term left) {
        return syntax::operation_term(op, std::move(left), read(term.argument(1)));
      };
      return with_divisor(
          Operator::modulo,
          with_divisor(Operator::add, with_divisor(Operator::modulo, read(term.argument(0)))));
    }
    for (const auto& [name, op] : binary_operators) {
      if (!term.is(name, 2)) continue;
      syntax::Term left = read(term.argument(0));
      return syntax::operation_term(op, std::move(left), read(term.argument(1)));
    }
    return refuse();
  }

 private:
  syntax::Term refuse() {
    is_integral_ = false;
    return {};
  }

  const std::function<syntax::Term(prolog::TermView)>& leaf_;
  int room_ = syntax::nesting_limit;
  bool is_integral_ = true;
};

}  // namespace

std::optional<syntax::Term> integer_expression(syntax::Symbols& symbols, prolog::TermView expression,
                                               const std::function<syntax::Term(prolog::TermView)>& leaf) {
  ExpressionReader reader(leaf);
  syntax::Term term = reader.read(expression);
  if (!reader.is_integral()) return std::nullopt;
  // A variable or its negation has a value in ASP even if it is no number. A sum has none then.
  return syntax::operation_term(Operator::add, std::move(term), syntax::symbol_term(symbols.number(0)));
}

bool holds_wide_number(prolog::TermView term) {
  for (std::vector<prolog::TermView> waiting{term}; !waiting.empty();) {
    const prolog::TermView next = waiting.back();
    waiting.pop_back();
    const prolog::Type type = next.type();
    if (type == prolog::Type::real ||
        (type == prolog::Type::integer && !std::in_range<std::int32_t>(next.number().integer)))
      return true;
    for (std::uint32_t i = 0; type == prolog::Type::compound && i < next.functor().arity; ++i)
      waiting.push_back(next.argument(i));
  }
  return false;
}

}  // namespace surmise::formats::popper
