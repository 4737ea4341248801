// Definitions may use each other in any order, so each is evaluated when it is first needed.
#include "ground/constants.hpp"

#include <set>
#include <string>

namespace surmise::ground {
namespace {

constexpr int deepest = 2000;

void check_depth(int depth, base::Location location) {
  if (depth > deepest) throw base::InputError(location, "a term is nested too deeply to apply #const to it");
}

/// `value_of(name, depth)` is `Symbol::none` for a name without a definition.
template <class ValueOf>
Symbol replace_names(syntax::Symbols& symbols, Symbol term, base::Location location, int depth,
                     const ValueOf& value_of) {
  if (symbols.kind(term) != syntax::SymbolKind::function) return term;
  check_depth(depth, location);
  const syntax::Signature signature = symbols.signature(term);
  if (signature.arity > 0) {
    std::vector<Symbol> arguments;
    arguments.reserve(signature.arity);
    for (const Symbol argument : symbols.arguments(term)) {
      arguments.push_back(replace_names(symbols, argument, location, depth + 1, value_of));
    }
    return symbols.function(signature.name, arguments);
  }
  const bool negated = symbols.text(signature.name).starts_with('-');
  const Symbol value = value_of(negated ? symbols.negated(signature.name) : signature.name, depth + 1);
  if (value == Symbol::none) return term;
  if (!negated) return value;
  if (const auto result = syntax::apply(symbols, syntax::Operator::minus, value, location)) return *result;
  throw base::InputError(location, "the value of " + symbols.to_string(term) + " is undefined");
}

}  // namespace

class Constants::Resolver {
 public:
  Resolver(Constants& constants, const base::Runtime& runtime)
      : constants_(constants),
        bindings_(constants.symbols_, runtime.warnings, Overflow::error),
        ticker_(runtime.budget) {}

  void add(const syntax::Program& program) {
    std::map<syntax::Name, const syntax::Constant*> own;
    for (const syntax::Constant& constant : program.constants) {
      const syntax::Constant*& known = own[constant.name];
      if (known && known->overrides == constant.overrides) throw fault(constant, "is defined twice");
      if (!known || constant.overrides) known = &constant;
      if (constant.overrides && (constants_.defines(constant.name) || definitions_.contains(constant.name))) {
        throw fault(constant,
                    "has a value in the background, which [override] cannot replace from outside it");
      }
    }
    definitions_.merge(own);
  }

  Symbol value_of(syntax::Name name, int depth) {
    if (constants_.defines(name)) return constants_.values_[name];
    const auto found = definitions_.find(name);
    if (found == definitions_.end()) return Symbol::none;
    const syntax::Constant& constant = *found->second;
    if (!started_.insert(name).second) throw fault(constant, "is defined in terms of itself");
    return constants_.values_[name] = evaluate(constant, constant.value, depth);
  }

 private:
  Symbol evaluate(const syntax::Constant& constant, const syntax::Term& term, int depth) {
    ticker_.tick();
    check_depth(depth, term.location);
    if (term.kind == syntax::TermKind::symbol) {
      return replace_names(constants_.symbols_, term.symbol, term.location, depth,
                           [&](syntax::Name name, int below) { return value_of(name, below); });
    }
    const bool is_function = term.kind == syntax::TermKind::function;
    if (!is_function && term.kind != syntax::TermKind::operation) {
      throw fault(constant, "must have one value: it cannot hold a variable, an interval or a pool");
    }
    Expression expression{.kind = is_function ? Expression::Kind::function : Expression::Kind::operation,
                          .op = term.op,
                          .name = term.name,
                          .location = term.location};
    for (const syntax::Term& argument : term.arguments) {
      expression.arguments.push_back(Expression::of(evaluate(constant, argument, depth + 1)));
    }
    const Symbol value = bindings_.evaluate(expression);
    if (value == Symbol::none) throw fault(constant, "has an undefined value");
    return value;
  }

  base::InputError fault(const syntax::Constant& constant, const char* what) const {
    return {constant.location,
            "the constant '" + std::string(constants_.symbols_.text(constant.name)) + "' " + what};
  }

  Constants& constants_;
  Bindings bindings_;
  base::Ticker ticker_;
  std::map<syntax::Name, const syntax::Constant*> definitions_;
  std::set<syntax::Name> started_;
};

Constants::Constants(syntax::Symbols& symbols, const Constants* base,
                     std::span<const syntax::Program* const> programs, const base::Runtime& runtime)
    : symbols_(symbols) {
  if (base) values_ = base->values_;
  Resolver resolver(*this, runtime);
  for (const syntax::Program* program : programs) resolver.add(*program);
  for (const syntax::Program* program : programs) {
    for (const syntax::Constant& constant : program->constants) resolver.value_of(constant.name, 0);
  }
}

Symbol Constants::substitute(Symbol term, base::Location location) const {
  if (values_.empty()) return term;
  return replace_names(symbols_, term, location, 0, [&](syntax::Name name, int) {
    const auto found = values_.find(name);
    return found == values_.end() ? Symbol::none : found->second;
  });
}

}  // namespace surmise::ground
