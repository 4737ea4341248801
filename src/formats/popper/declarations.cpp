// What bias.pl says of candidate rules is taken out before the rest is solved.
#include "formats/popper/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/spelling.hpp"
#include "explain/slips.hpp"
#include "formats/popper/constraints.hpp"
#include "formats/popper/vocabulary.hpp"
#include "ground/grounder.hpp"
#include "solve/solve.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"

namespace surmise::formats::popper {
namespace {

using syntax::Symbol;
using syntax::SymbolKind;

struct Switch {
  std::string_view name;
  std::string_view advice;
};

constexpr auto unsupported_switches = std::to_array<Switch>({
    {"enable_negation", "; use --negation"},
    {"functional", ""},
    {"irreflexive", ""},
    {"magic_type", "; use --constants"},
    {"magic_value_type", "; use --constants"},
    {"max_literals", ""},
    {"max_magic", ""},
    {"max_rules", ""},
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

class Reader {
 public:
  Reader(const ReadJob& job, base::SourceId source)
      : job_(job), symbols_(*job.task.symbols), source_(source) {}

  Declarations read() {
    syntax::Program program;
    syntax::parse_program(job_.reading, {source_}, program);
    syntax::add_used(symbols_, program, read_);
    result_.on_rules = take_rules_on_rules(symbols_, program);
    solve(program);
    typings_ = lists_of("type");
    directions_ = lists_of("direction");
    result_.heads = predicates("head_pred", "modeh");
    result_.bodies = predicates("body_pred", "modeb");
    warn_of_idle_atoms();
    if (result_.heads.empty())
      throw base::InputError({source_, 0}, "there is nothing to learn: add 'head_pred(NAME,ARITY).'");
    read_limit("max_vars", task::most_variables, result_.max_vars);
    read_limit("max_body", 1000, result_.max_body);
    read_limit("max_clauses", 1000, result_.max_clauses);
    result_.recursion = !atoms("enable_recursion", 0).empty();
    result_.invention = !atoms("enable_pi", 0).empty();
    result_.non_datalog = !atoms("non_datalog", 0).empty();
    result_.max_vars = job_.options.max_variables.value_or(result_.max_vars);
    warn_of_idle_types();
    std::erase_if(model_, [](const auto& entry) { return entry.second.empty(); });
    result_.model = std::move(model_);
    return std::move(result_);
  }

 private:
  /// For each name, the lists of types or of directions that it is given.
  using Lists = std::map<Symbol, std::vector<std::vector<std::string>>>;

  void solve(const syntax::Program& program) {
    // Rules may use predicates that only Popper defines.
    base::Warnings dropped;
    const base::Runtime quiet{job_.runtime.budget, job_.runtime.workers, dropped};
    const ground::Grounding grounding = ground::ground(symbols_, std::array{&program}, quiet);
    const std::optional<solve::Model> model = solve::find_model(grounding.program(), quiet.budget);
    if (!model) throw base::InputError({source_, 0}, "the bias has no answer set");
    if (grounding.program().atom_count != 0)
      job_.runtime.warnings.add({source_, 0},
                                "the bias may have several answer sets, and only one of them is used");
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

  /// Reads both `type(p,(a,b))` and the older `type(p,0,a). type(p,1,b).`, and the same for directions.
  Lists lists_of(std::string_view declaration) {
    Lists lists;
    for (const Symbol atom : atoms(declaration, 2)) {
      ticker_.tick();
      const Symbol tuple = symbols_.arguments(atom)[1];
      const bool is_tuple =
          symbols_.kind(tuple) == SymbolKind::function && symbols_.signature(tuple).name == syntax::Name{};
      std::vector<std::string>& list = lists[symbols_.arguments(atom)[0]].emplace_back();
      for (const Symbol item : is_tuple ? symbols_.arguments(tuple) : std::span<const Symbol>(&tuple, 1))
        list.push_back(symbols_.to_string(item));
    }
    // The atoms are in term order, so those of one name come together, by rising index.
    std::map<Symbol, std::vector<std::string>> by_index;
    std::set<Symbol> miscounted;
    for (const Symbol atom : atoms(declaration, 3)) {
      ticker_.tick();
      const std::span<const Symbol> parts = symbols_.arguments(atom);
      std::vector<std::string>& list = by_index[parts[0]];
      if (parts[1] != symbols_.number(static_cast<std::int32_t>(list.size())) &&
          miscounted.insert(parts[0]).second) {
        job_.runtime.warnings.add(
            place_of(symbols_.to_string(atom)),
            fmt::format(
                "each argument of {0} needs one {1}, counted from 0, and the next is {2}; the {1}s that "
                "are given for {0} by index have no effect",
                symbols_.to_string(parts[0]), declaration, list.size()));
      }
      list.push_back(symbols_.to_string(parts[2]));
    }
    for (auto& [name, list] : by_index) {
      if (!miscounted.contains(name) && std::ranges::count(lists[name], list) == 0)
        lists[name].push_back(std::move(list));
    }
    return lists;
  }

  bool names_a_predicate(Symbol declaration) const {
    const Symbol name = symbols_.arguments(declaration)[0];
    return symbols_.kind(name) == SymbolKind::function && symbols_.arguments(name).empty() &&
           symbols_.signature(name).name != syntax::Name{} &&
           is_number(symbols_.arguments(declaration)[1], 0, task::most_slots);
  }

  std::vector<Predicate> predicates(std::string_view declaration, std::string_view older) {
    std::vector<Predicate> all;
    for (const Symbol atom : atoms(declaration, 2)) all.push_back(predicate(atom));
    for (const Symbol atom : atoms(older, 2)) {
      if (!names_a_predicate(atom)) {
        job_.runtime.warnings.add(
            place_of(symbols_.to_string(atom)),
            fmt::format("{} has no name and arity, so it has no effect", symbols_.to_string(atom)));
        continue;
      }
      Predicate one = predicate(atom);
      if (std::ranges::count(all, one.signature, &Predicate::signature) == 0) all.push_back(std::move(one));
    }
    return all;
  }

  /// Several directions of one predicate add up, as in Popper: an argument is an input if any says so.
  std::vector<bool> inputs_of(Symbol name, std::size_t arity) {
    std::vector<bool> inputs;
    bool fits = directions_[name].empty();
    const auto place = [&] { return place_of("direction(" + symbols_.to_string(name) + ','); };
    for (const std::vector<std::string>& list : directions_[name]) {
      if (list.size() != arity) continue;
      fits = true;
      inputs.resize(arity);
      for (std::size_t i = 0; i < arity; ++i) {
        if (list[i] == "in") inputs[i] = true;
        if (list[i] != "in" && list[i] != "out") {
          job_.runtime.warnings.add(
              place(), fmt::format("a direction is 'in' or 'out', so '{}' is read as 'out'", list[i]));
        }
      }
    }
    if (!fits) {
      job_.runtime.warnings.add(
          place(), fmt::format("this lists {} directions, which does not fit {}/{}, so it has no effect",
                               directions_[name].front().size(), symbols_.to_string(name), arity));
    }
    return inputs;
  }

  Predicate predicate(Symbol atom) {
    const Symbol name = symbols_.arguments(atom)[0];
    const Symbol arity = symbols_.arguments(atom)[1];
    const std::string text = symbols_.to_string(atom);
    const base::Location location = place_of(text.substr(0, text.rfind(',') + 1));
    if (!names_a_predicate(atom)) {
      throw base::InputError(
          location, fmt::format("{} needs a name, and an arity from 0 to {}", text, task::most_slots));
    }
    Predicate result{
        {symbols_.signature(name).name, static_cast<std::uint32_t>(symbols_.number_of(arity))}, {}, location};
    for (const std::vector<std::string>& types : typings_[name]) {
      if (types.size() == result.signature.arity) result.typings.push_back(types);
    }
    if (result.typings.empty() && !typings_[name].empty()) {
      const base::Location place = place_of("type(" + symbols_.to_string(name) + ',');
      const std::string fault =
          fmt::format("this lists {} types, which does not fit {}", typings_[name].front().size(), text);
      const auto is_for_name = [&](Symbol type) { return symbols_.arguments(type)[0] == name; };
      if (std::ranges::any_of(atoms("type", 2), is_for_name)) throw base::InputError(place, fault);
      job_.runtime.warnings.add(place, fault + ", so the types by index have no effect");
    }
    result.inputs = inputs_of(name, result.signature.arity);
    return result;
  }

  void read_limit(std::string_view name, int most, int& limit) {
    const std::vector<Symbol>& given = atoms(name, 1);
    if (given.empty()) {
      // A constraint may read the default.
      model_[{symbols_.name(name), 1}] = {
          symbols_.function(symbols_.name(name), std::array{symbols_.number(limit)})};
      return;
    }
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
      const auto* unsupported = std::ranges::find(unsupported_switches, name, &Switch::name);
      if (unsupported != unsupported_switches.end()) {
        job_.runtime.warnings.add(place_of(name),
                                  fmt::format("{} is not honoured{}", name, unsupported->advice));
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
  Model model_;
  Lists typings_;
  Lists directions_;
  std::set<syntax::Signature> read_;  ///< by the rules and constraints of the bias
  Declarations result_;
};

}  // namespace

bool Declarations::is_recursive(syntax::Signature head) const {
  return recursion || std::ranges::count(bodies, head, &Predicate::signature) != 0;
}

Declarations read_declarations(const ReadJob& job, base::SourceId source) {
  return Reader(job, source).read();
}

}  // namespace surmise::formats::popper
