// The constraints of bias.pl speak of Popper's own encoding of a rule, so they are taken out before
// the rest is solved.
#include "formats/popper/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/spelling.hpp"
#include "explain/slips.hpp"
#include "ground/grounder.hpp"
#include "solve/solve.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"

namespace surmise::formats::popper {
namespace {

using syntax::Symbol;
using syntax::SymbolKind;
using syntax::Term;

constexpr auto unsupported_switches = std::to_array<std::string_view>(
    {"allow_singletons", "enable_negation", "functional", "irreflexive", "magic_value_type", "max_literals",
     "max_magic", "max_rules", "non_datalog"});

struct Declaration {
  std::string_view name;
  std::uint32_t arity;
  std::string_view form;
};

constexpr auto known_declarations = std::to_array<Declaration>({
    {"head_pred", 2, "head_pred(NAME,ARITY)"},
    {"body_pred", 2, "body_pred(NAME,ARITY)"},
    {"type", 2, "type(NAME,(TYPE1,TYPE2))"},
    {"direction", 2, "direction(NAME,(in,out))"},
    {"max_vars", 1, "max_vars(N)"},
    {"max_body", 1, "max_body(N)"},
    {"max_clauses", 1, "max_clauses(N)"},
    {"enable_recursion", 0, "enable_recursion"},
    {"enable_pi", 0, "enable_pi"},
});

/// To end a warning about a predicate that declares nothing.
std::string nearest_declaration(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Declaration& known : known_declarations) {
    if (known.name == name) return fmt::format("; write '{}.'", known.form);
    names.push_back(known.name);
  }
  const auto is_part = [&](std::string_view known) {
    return known.starts_with("enable_") && known.substr(7) == name;
  };
  const auto whole = std::ranges::find_if(names, is_part);
  return whole != names.end() ? fmt::format("; did you mean '{}'?", *whole) : base::did_you_mean(name, names);
}

bool is_constraint(const syntax::Rule& rule) {
  const auto* head = std::get_if<syntax::Disjunction>(&rule.head);
  return head != nullptr && head->elements.empty();
}

/// Null unless the literal is a positive atom of this predicate.
const Term* atom_of(const syntax::Symbols& symbols, const syntax::Literal& literal, std::string_view name,
                    std::size_t arity) {
  const Term* atom = std::get_if<Term>(&literal.atom);
  const bool fits = literal.sign == syntax::Sign::positive && atom != nullptr &&
                    atom->kind == syntax::TermKind::function && atom->arguments.size() == arity &&
                    symbols.text(atom->name) == name;
  return fits ? atom : nullptr;
}

bool same_variable(const Term& left, const Term& right) {
  return left.kind == syntax::TermKind::variable && right.kind == left.kind && left.name == right.name;
}

/// Null unless the aggregate is `#count{TERM : LITERAL} != 1`.
const syntax::AggregateElement* counted_once(syntax::Symbols& symbols, const syntax::Aggregate& count) {
  if (count.sign != syntax::Sign::positive || count.function != syntax::AggregateFunction::count)
    return nullptr;
  if (count.guards.size() != 1 || count.elements.size() != 1) return nullptr;
  const syntax::Guard& guard = count.guards.front();
  if (guard.relation != syntax::Relation::not_equal || guard.term.symbol != symbols.number(1)) return nullptr;
  const syntax::AggregateElement& element = count.elements.front();
  return element.tuple.size() == 1 && element.condition.size() == 1 ? &element : nullptr;
}

/// The `t` of `:- clause(C), #count{V : var_type(C,V,t)} != 1.`
std::optional<Symbol> single_variable_type(syntax::Symbols& symbols, const syntax::Rule& rule) {
  if (rule.body.size() != 2) return std::nullopt;
  const Term* clause = nullptr;
  const syntax::AggregateElement* element = nullptr;
  for (const syntax::BodyItem& item : rule.body) {
    if (const auto* literal = std::get_if<syntax::Literal>(&item))
      clause = atom_of(symbols, *literal, "clause", 1);
    if (const auto* count = std::get_if<syntax::Aggregate>(&item)) element = counted_once(symbols, *count);
  }
  if (clause == nullptr || element == nullptr) return std::nullopt;
  const Term* typing = atom_of(symbols, element->condition.front(), "var_type", 3);
  if (typing == nullptr) return std::nullopt;
  const std::vector<Term>& parts = typing->arguments;
  const bool fits = same_variable(parts[0], clause->arguments[0]) &&
                    same_variable(parts[1], element->tuple[0]) && !same_variable(parts[0], parts[1]) &&
                    parts[2].kind == syntax::TermKind::symbol;
  return fits ? std::optional(parts[2].symbol) : std::nullopt;
}

class Reader {
 public:
  Reader(const ReadJob& job, base::SourceId source)
      : job_(job), symbols_(*job.task.symbols), source_(source) {}

  Declarations read() {
    syntax::Program program;
    syntax::parse_program(job_.reading, {source_}, program);
    syntax::add_used(symbols_, program, read_);
    take_constraints(program);
    solve(program);
    for (const Symbol type : atoms("type", 2))
      add_typing(symbols_.arguments(type)[0], symbols_.arguments(type)[1]);
    for (const Symbol atom : atoms("head_pred", 2)) result_.heads.push_back(predicate(atom));
    for (const Symbol atom : atoms("body_pred", 2)) result_.bodies.push_back(predicate(atom));
    warn_of_idle_atoms();
    if (result_.heads.empty())
      throw base::InputError({source_, 0}, "there is nothing to learn: add 'head_pred(NAME,ARITY).'");
    read_limit("max_vars", task::most_variables, result_.max_vars);
    read_limit("max_body", 1000, result_.max_body);
    read_limit("max_clauses", 1000, result_.max_clauses);
    result_.recursion = !atoms("enable_recursion", 0).empty();
    result_.invention = !atoms("enable_pi", 0).empty();
    warn_of_idle_types();
    return std::move(result_);
  }

 private:
  void take_constraints(syntax::Program& program) {
    const ground::Constants constants(symbols_, nullptr, std::array{&std::as_const(program)}, job_.runtime);
    for (const syntax::Rule& rule : program.rules) {
      if (!is_constraint(rule)) continue;
      if (const std::optional<Symbol> type = single_variable_type(symbols_, rule)) {
        result_.single_variable_types.push_back(
            symbols_.to_string(constants.substitute(*type, rule.location)));
      } else {
        job_.runtime.warnings.add(rule.location,
                                  "this constraint is not honoured, so a learned rule may break it: " +
                                      syntax::to_string(symbols_, rule));
      }
    }
    std::erase_if(program.rules, is_constraint);
  }

  void solve(const syntax::Program& program) {
    // Helper rules of the constraints use predicates that only Popper defines.
    base::Warnings dropped;
    const base::Runtime quiet{job_.runtime.budget, job_.runtime.workers, dropped};
    const ground::Grounding grounding = ground::ground(symbols_, std::array{&program}, quiet);
    const std::optional<solve::Model> model = solve::find_model(grounding.program(), quiet.budget);
    if (!model) throw base::InputError({source_, 0}, "the bias has no answer set");
    for (const syntax::Signature signature : grounding.predicates()) {
      std::vector<Symbol>& found = model_[signature];
      found.assign(grounding.facts(signature).begin(), grounding.facts(signature).end());
      for (const ground::Atom atom : grounding.open_atoms(signature)) {
        if (model->holds(ground::Literal(atom))) found.push_back(grounding.symbol(atom));
      }
    }
  }

  const std::vector<Symbol>& atoms(std::string_view name, std::uint32_t arity) {
    std::vector<Symbol>& found = model_[{symbols_.name(name), arity}];
    std::ranges::sort(found, syntax::TermOrder{symbols_});
    return found;
  }

  /// Facts carry no place, so this looks for the text; it finds those that are written plainly.
  base::Location place_of(std::string_view start) {
    const std::string_view text = job_.task.sources->text(source_);
    ticker_.tick(static_cast<std::int64_t>(text.size() / 64));
    const std::size_t offset = text.find(start);
    return {source_, offset == std::string_view::npos ? 0 : static_cast<std::uint32_t>(offset)};
  }

  bool is_number(Symbol symbol, int least, int most) const {
    return symbols_.kind(symbol) == SymbolKind::number && symbols_.number_of(symbol) >= least &&
           symbols_.number_of(symbol) <= most;
  }

  void add_typing(Symbol name, Symbol tuple) {
    ticker_.tick();
    const bool is_tuple =
        symbols_.kind(tuple) == SymbolKind::function && symbols_.signature(tuple).name == syntax::Name{};
    std::vector<std::string>& types = typings_[name].emplace_back();
    for (const Symbol type : is_tuple ? symbols_.arguments(tuple) : std::span<const Symbol>(&tuple, 1)) {
      types.push_back(symbols_.to_string(type));
    }
  }

  Predicate predicate(Symbol atom) {
    const Symbol name = symbols_.arguments(atom)[0];
    const Symbol arity = symbols_.arguments(atom)[1];
    const std::string text = symbols_.to_string(atom);
    const base::Location location = place_of(text.substr(0, text.rfind(',') + 1));
    const bool is_name = symbols_.kind(name) == SymbolKind::function && symbols_.arguments(name).empty() &&
                         symbols_.signature(name).name != syntax::Name{};
    if (!is_name || !is_number(arity, 0, task::most_slots)) {
      throw base::InputError(
          location, fmt::format("{} needs a name, and an arity from 0 to {}", text, task::most_slots));
    }
    Predicate result{
        {symbols_.signature(name).name, static_cast<std::uint32_t>(symbols_.number_of(arity))}, {}, location};
    for (const std::vector<std::string>& types : typings_[name]) {
      if (types.size() == result.signature.arity) result.typings.push_back(types);
    }
    if (result.typings.empty() && !typings_[name].empty()) {
      throw base::InputError(
          place_of("type(" + symbols_.to_string(name) + ','),
          fmt::format("this lists {} types, which does not fit {}", typings_[name].front().size(), text));
    }
    return result;
  }

  void read_limit(std::string_view name, int most, int& limit) {
    const std::vector<Symbol>& given = atoms(name, 1);
    if (given.empty()) return;
    const Symbol value = symbols_.arguments(given.front())[0];
    if (given.size() > 1) {
      throw base::InputError(
          place_of(symbols_.to_string(given.back())),
          fmt::format("{} takes one number, but {} is given too", name, symbols_.to_string(given.front())));
    }
    if (!is_number(value, 1, most)) {
      throw base::InputError(place_of(symbols_.to_string(given.back())),
                             fmt::format("{} takes one number, from 1 to {}", name, most));
    }
    limit = symbols_.number_of(value);
  }

  /// Of the atoms that declare nothing, and that no rule of the bias reads.
  void warn_of_idle_atoms() {
    std::map<std::string, syntax::Signature> idle;
    for (const auto& [signature, found] : model_) {
      const std::string_view name = symbols_.text(signature.name);
      const auto declares = [name, arity = signature.arity](const Declaration& known) {
        return known.name == name && known.arity == arity;
      };
      if (found.empty() || std::ranges::any_of(known_declarations, declares)) continue;
      if (std::ranges::count(unsupported_switches, name) != 0) {
        job_.runtime.warnings.add(place_of(name), fmt::format("{} is not honoured", name));
      } else if (!read_.contains(signature)) {
        idle.emplace(syntax::to_string(symbols_, signature), signature);
      }
    }
    std::size_t count = 0;
    for (const auto& [text, signature] : idle) {
      if (++count > explain::most_of_a_kind) break;
      const std::string_view name = symbols_.text(signature.name);
      job_.runtime.warnings.add(
          explain::find_word(job_.task, {source_, 0}, name, signature.arity, job_.runtime.budget),
          fmt::format("{} declares nothing, so it has no effect{}", text, nearest_declaration(name)));
    }
  }

  /// A bias may keep the types of predicates that it leaves out, so only an untyped near name shows a slip.
  void warn_of_idle_types() {
    std::set<std::string_view> declared;
    std::vector<std::string_view> untyped;
    for (const std::vector<Predicate>* predicates : {&result_.heads, &result_.bodies}) {
      for (const Predicate& one : *predicates) {
        declared.insert(symbols_.text(one.signature.name));
        if (one.typings.empty()) untyped.push_back(symbols_.text(one.signature.name));
      }
    }
    constexpr std::size_t most_searches = 100;
    std::size_t searches = 0;
    for (const Symbol type : atoms("type", 2)) {
      const std::string name = symbols_.to_string(symbols_.arguments(type)[0]);
      if (declared.contains(name) || ++searches > most_searches) continue;
      ticker_.tick(std::ssize(untyped));
      if (const auto meant = explain::likely_meant(name, untyped)) {
        job_.runtime.warnings.add(
            place_of("type(" + name + ','),
            fmt::format("no head_pred or body_pred declares {}; did you mean '{}'?", name, *meant));
      }
    }
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  base::SourceId source_;
  base::Ticker ticker_{job_.runtime.budget};
  std::map<syntax::Signature, std::vector<Symbol>> model_;
  std::map<Symbol, std::vector<std::vector<std::string>>> typings_;
  std::set<syntax::Signature> read_;  ///< by the rules and constraints of the bias
  Declarations result_;
};

}  // namespace

Declarations read_declarations(const ReadJob& job, base::SourceId source) {
  return Reader(job, source).read();
}

}  // namespace surmise::formats::popper
