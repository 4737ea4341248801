// Writing ASP. An operation inside another gets brackets, so no precedence is needed to read it back.
#include "syntax/print.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "syntax/arithmetic.hpp"

namespace surmise::syntax {
namespace {

bool is_falsity(const BodyItem& item) {
  const auto* literal = std::get_if<Literal>(&item);
  const bool* value = literal != nullptr ? std::get_if<bool>(&literal->atom) : nullptr;
  return value != nullptr && !*value && literal->sign == Sign::positive;
}

class Printer {
 public:
  explicit Printer(const Symbols& symbols) : symbols_(symbols) {}

  template <class Part>
  std::string text_of(const Part& part) && {
    write(part);
    return std::move(out_);
  }

 private:
  void write(std::string_view text) { out_ += text; }
  void write(Symbol symbol) { out_ += symbols_.to_string(symbol); }
  void write(Name name) { out_ += symbols_.text(name); }
  void write(Relation relation) { put(" ", spelling(relation), " "); }
  void write(Signature signature) { put(signature.name, "/", std::to_string(signature.arity)); }
  void write(Sign sign) {
    if (sign != Sign::positive) write(sign == Sign::negative ? "not " : "not not ");
  }

  template <class... Alternatives>
  void write(const std::variant<Alternatives...>& part) {
    std::visit([this](const auto& inner) { this->write(inner); }, part);
  }

  template <class... Parts>
  void put(const Parts&... parts) {
    (write(parts), ...);
  }

  template <class Parts>
  void join(const Parts& parts, std::string_view separator) {
    std::string_view before;
    for (const auto& part : parts) {
      put(before, part);
      before = separator;
    }
  }

  void write(const Term& term) {
    switch (term.kind) {
      case TermKind::symbol:
        return write(term.symbol);
      case TermKind::variable:
        return write(term.name);
      case TermKind::anonymous:
        return write("_");
      case TermKind::function:
        put(term.name, "(");
        join(term.arguments, ",");
        return write(term.name == Name{} && term.arguments.size() == 1 ? ",)" : ")");
      case TermKind::operation:
      case TermKind::interval:
        return write_operation(term);
      case TermKind::pool:
        write("(");
        join(term.arguments, ";");
        return write(")");
    }
  }

  void write_operation(const Term& term) {
    if (term.arguments.size() == 2) {
      write_operand(term.arguments.front());
    } else if (term.op == Operator::absolute) {
      return put("|", term.arguments.front(), "|");
    }
    write(term.kind == TermKind::interval ? ".." : spelling(term.op));
    write_operand(term.arguments.back());
  }

  void write_operand(const Term& term) {
    const bool compound = term.kind == TermKind::interval ||
                          (term.kind == TermKind::operation && term.op != Operator::absolute);
    put(compound ? "(" : "", term, compound ? ")" : "");
  }

  /// A pool of atoms is written with its name once: `p(a;b,c)`.
  void write_atom(const Term& atom) {
    if (atom.kind != TermKind::pool) return write(atom);
    std::vector<Name> names;
    for (const Term& choice : atom.arguments) {
      names.push_back(choice.kind == TermKind::symbol ? symbols_.signature(choice.symbol).name : choice.name);
    }
    if (names.front() == Name{} || std::ranges::count(names, names.front()) != std::ssize(names))
      return write(atom);
    write(names.front());
    for (const Term& choice : atom.arguments) {
      write(&choice == &atom.arguments.front() ? "(" : ";");
      if (choice.kind == TermKind::symbol) join(symbols_.arguments(choice.symbol), ",");
      join(choice.arguments, ",");
    }
    write(")");
  }

  void write(const Literal& literal) {
    write(literal.sign);
    if (const auto* atom = std::get_if<Term>(&literal.atom)) {
      write_atom(*atom);
    } else if (const auto* comparison = std::get_if<Comparison>(&literal.atom)) {
      put(comparison->left, comparison->relation, comparison->right);
    } else {
      write(std::get<bool>(literal.atom) ? "#true" : "#false");
    }
  }

  void write_condition(const std::vector<Literal>& condition) {
    if (!condition.empty()) write(" : ");
    join(condition, ", ");
  }

  void write(const Conditional& element) {
    write(element.literal);
    write_condition(element.condition);
  }

  void write(const AggregateElement& element) {
    join(element.tuple, ",");
    if (element.chosen) put(" : ", *element.chosen);
    write_condition(element.condition);
    if (element.tuple.empty() && !element.chosen && element.condition.empty()) write(":");
  }

  template <class AnyAggregate>
  void write_aggregate(const AnyAggregate& aggregate, std::string_view function) {
    write(aggregate.sign);
    std::span<const Guard> guards = aggregate.guards;
    if (guards.size() > 1) {
      put(guards.front().term, converse(guards.front().relation));
      guards = guards.subspan(1);
    }
    put(function, "{ ");
    join(aggregate.elements, "; ");
    write(" }");
    for (const Guard& guard : guards) put(guard.relation, guard.term);
  }

  void write(const SetAggregate& set) { write_aggregate(set, ""); }
  void write(const Aggregate& aggregate) {
    constexpr std::array functions = {"#count ", "#sum ", "#sum+ ", "#min ", "#max "};
    write_aggregate(aggregate, functions.at(static_cast<std::size_t>(aggregate.function)));
  }

  void write(const Disjunction& head) { join(head.elements, "; "); }
  void write(const Shown& head) {
    if (head.directive != Shown::Directive::show) {
      write(head.directive == Shown::Directive::project ? "#project " : "#heuristic ");
      return write_atom(head.term);
    }
    // Without brackets, `p/1` would name a predicate.
    write("#show ");
    write_operand(head.term);
  }
  void write(const Penalty& head) {
    put("[", head.weight, "@", head.priority, head.tuple.empty() ? "" : ",");
    join(head.tuple, ",");
    write("]");
  }

  /// A comma after a condition would continue it.
  void write_body(const std::vector<BodyItem>& body) {
    std::string_view separator;
    for (const BodyItem& item : body) {
      put(separator, item);
      separator = std::holds_alternative<Conditional>(item) ? "; " : ", ";
    }
    write(".");
  }

  void write_external(const Rule& rule) {
    const auto* choice = std::get_if<SetAggregate>(&rule.head);
    put("#external ", choice != nullptr ? choice->elements.front().literal : std::get<Literal>(rule.head));
    const bool fails = rule.external == External::fails;
    std::vector<BodyItem> body = rule.body;
    if (fails) std::erase_if(body, is_falsity);
    if (!body.empty()) write(" : ");
    write_body(body);
    if (!fails) write(rule.external == External::free ? " [free]" : " [true]");
  }

  void write(const Rule& rule) {
    if (rule.external != External::none) return write_external(rule);
    const auto* shown = std::get_if<Shown>(&rule.head);
    const auto* disjunction = std::get_if<Disjunction>(&rule.head);
    const auto* penalty = std::get_if<Penalty>(&rule.head);
    if (penalty != nullptr) {
      write(":~ ");
    } else if (disjunction != nullptr && disjunction->elements.empty()) {
      write(":- ");
    } else {
      write(rule.head);
      if (!rule.body.empty()) write(shown != nullptr ? " : " : " :- ");
    }
    write_body(rule.body);
    if (penalty != nullptr) put(" ", *penalty);
    if (shown != nullptr && shown->directive == Shown::Directive::heuristic) {
      put(" [", shown->advice[0], "@", shown->advice[1], ",", shown->advice[2], "]");
    }
  }

  void write(const Program& program) {
    for (const Constant& constant : program.constants)
      put("#const ", constant.name, " = ", constant.value, constant.overrides ? ". [override]\n" : ".\n");
    for (const Symbol fact : program.facts) put(fact, ".\n");
    for (const Rule& rule : program.rules) put(rule, "\n");
    if (!program.shown) return;
    if (program.shown->empty()) write("#show.\n");
    for (const Signature predicate : *program.shown) put("#show ", predicate, ".\n");
  }

  const Symbols& symbols_;
  std::string out_;
};

}  // namespace

std::string to_string(const Symbols& symbols, const Term& term) {
  return Printer(symbols).text_of(term);
}

std::string to_string(const Symbols& symbols, const Literal& literal) {
  return Printer(symbols).text_of(literal);
}

std::string to_string(const Symbols& symbols, const BodyItem& item) {
  return Printer(symbols).text_of(item);
}

std::string to_string(const Symbols& symbols, const Rule& rule) {
  return Printer(symbols).text_of(rule);
}

std::string to_string(const Symbols& symbols, const Program& program) {
  return Printer(symbols).text_of(program);
}

std::string to_string(const Symbols& symbols, Signature signature) {
  return Printer(symbols).text_of(signature);
}

}  // namespace surmise::syntax
