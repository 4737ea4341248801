// Lowers a parsed .las document to a Task, by the rules of its dialect.
#include "formats/las/las.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "base/spelling.hpp"
#include "explain/slips.hpp"
#include "formats/las/arithmetic.hpp"
#include "formats/las/bias_strings.hpp"
#include "formats/las/derived.hpp"
#include "formats/las/document.hpp"
#include "formats/las/heads.hpp"
#include "formats/las/modes.hpp"
#include "formats/las/numeric.hpp"
#include "formats/las/symmetry.hpp"
#include "formats/slice.hpp"
#include "syntax/predicates.hpp"
#include "syntax/terms.hpp"
#include "task/modes.hpp"

namespace surmise::formats {
namespace {

using syntax::Signature;
using syntax::Symbol;

/// The signs of ILASP win, and so does the lack of any sign.
Format dialect_of(const las::Document& document) {
  return document.signs_of_fastlas && !document.signs_of_ilasp ? Format::fastlas : Format::ilasp;
}

class Lowering {
 public:
  explicit Lowering(const ReadJob& job)
      : job_(job),
        task_(job.task),
        symbols_(*job.task.symbols),
        document_(las::parse_document(job)),
        dialect_(job.options.format.value_or(dialect_of(document_))) {}

  Format run() {
    add_examples();
    add_orderings();
    // The queries are lowered as examples, and set apart at the end.
    const std::size_t examples = task_.examples.size();
    add_queries();
    if (document_.max_variables) task_.bias.max_variables = document_.max_variables->value;
    if (document_.max_penalty) task_.bias.max_cost = document_.max_penalty->value;
    las::add_modes(job_, document_, dialect_);
    las::add_implied_heads(job_, document_, dialect_);
    find_predicates();
    warn_of_idle_constants();
    add_constants();
    las::mark_computed_slots(symbols_, task_.bias);
    las::add_numeric_bounds(job_, learned_);
    las::check_symmetric_modes(job_, learned_);
    las::apply_bias_strings(job_, document_, dialect_);
    if (dialect_ == Format::fastlas) las::add_derived_observations(job_, defined_, learned_);
    for (task::Example& example : task_.examples) drop_repeated_observations(example);
    task_.queries.assign(task_.examples.begin() + static_cast<std::ptrdiff_t>(examples),
                         task_.examples.end());
    task_.examples.resize(examples);
    return dialect_;
  }

 private:
  void warn(base::Location location, std::string message) const {
    job_.runtime.warnings.add(location, std::move(message));
  }

  std::vector<Symbol> atoms_of(syntax::Program facts) const {
    return expand_facts(job_, std::move(facts), "only atoms may stand here");
  }

  void add_examples() {
    std::unordered_set<Symbol> ids;
    bool warned = false;
    task_.examples.reserve(document_.examples.size());
    for (las::WrittenExample& written : document_.examples) {
      ticker_.tick();
      if (job_.is_replaced(written.location)) continue;
      if (written.id != Symbol::none && !ids.insert(written.id).second && !std::exchange(warned, true)) {
        warn(written.location, fmt::format("the id {} is repeated; all examples are kept, whatever their ids",
                                           symbols_.to_string(written.id)));
      }
      task_.examples.push_back(lower(std::move(written)));
    }
  }

  Symbol numbered(std::string_view name, std::size_t index) const {
    const Symbol position = symbols_.number(static_cast<std::int32_t>(index + 1));
    return symbols_.function(symbols_.name(name), {&position, 1});
  }

  task::Score penalty_of(task::Score written) const {
    return job_.options.noisy && written == task::hard ? 1 : written;
  }

  void add_queries() {
    for (std::size_t index = 0; index < document_.queries.size(); ++index) {
      las::WrittenExample& written = document_.queries[index];
      if (written.id == Symbol::none) written.id = numbered("query", index);
      task_.examples.emplace_back(lower(std::move(written))).penalty = task::hard;
    }
  }

  void add_orderings() {
    if (document_.orderings.empty()) return;
    std::multimap<Symbol, std::size_t> examples;
    for (std::size_t index = 0; index < task_.examples.size(); ++index)
      examples.emplace(task_.examples[index].id, index);
    for (const las::WrittenOrdering& written : document_.orderings) {
      ticker_.tick();
      if (job_.is_replaced(written.location)) continue;
      task_.orderings.push_back(
          {written.id == Symbol::none ? numbered("ordering", task_.orderings.size()) : written.id,
           ordered_example(examples, written.left), written.relation,
           ordered_example(examples, written.right), written.is_brave, penalty_of(written.penalty),
           written.location});
    }
  }

  std::size_t ordered_example(const std::multimap<Symbol, std::size_t>& examples,
                              const syntax::Term& id) const {
    const std::string name = symbols_.to_string(id.symbol);
    std::vector<std::size_t> positives;
    for (auto [entry, end] = examples.equal_range(id.symbol); entry != end; ++entry) {
      if (task_.examples[entry->second].positive) positives.push_back(entry->second);
    }
    if (positives.size() > 1)
      warn(id.location, fmt::format("several examples have the id {}; the ordering takes the last", name));
    if (!positives.empty()) return positives.back();
    if (examples.contains(id.symbol))
      throw base::InputError(
          id.location, fmt::format("{} is a negative example, but an ordering compares positive ones", name));
    std::vector<std::string> ids;
    for (const task::Example& example : task_.examples) ids.push_back(symbols_.to_string(example.id));
    throw base::InputError(
        id.location,
        fmt::format("no example has the id {}{}", name,
                    base::did_you_mean(name, std::vector<std::string_view>(ids.begin(), ids.end()))));
  }

  task::Example lower(las::WrittenExample written) {
    task::Example example{written.id, written.context, written.positive, penalty_of(written.penalty)};
    example.location = written.location;
    if (example.id == Symbol::none) example.id = numbered("example", task_.examples.size());
    for (const Symbol atom : atoms_of(std::move(written.inclusions)))
      example.observations.push_back({atom, true});
    for (const Symbol atom : atoms_of(std::move(written.exclusions)))
      example.observations.push_back({atom, false});
    if (written.excludes_pattern) example.observations.push_back({las::excluded_atom(symbols_), false});
    return example;
  }

  void drop_repeated_observations(task::Example& example) {
    ticker_.tick(static_cast<std::int64_t>(example.observations.size()));
    if (example.observations.size() < 2) return;
    std::set<std::pair<Symbol, bool>> seen;
    std::vector<task::Observation> kept;
    for (const task::Observation& observation : example.observations) {
      if (seen.emplace(observation.atom, observation.holds).second) kept.push_back(observation);
    }
    example.observations = std::move(kept);
  }

  void find_predicates() {
    syntax::add_defined(symbols_, task_.background, defined_);
    for (const syntax::Program& context : task_.contexts) {
      ticker_.tick(static_cast<std::int64_t>(context.facts.size()));
      syntax::add_defined(symbols_, context, defined_);
    }
    for (const task::ListedRule& listed : task_.bias.listed) {
      ticker_.tick();
      syntax::add_defined(symbols_, listed.program, learned_);
    }
    for (const task::Mode* head : task::head_atoms(task_.bias))
      learned_.insert(symbols_.signature(head->pattern));
  }

  /// A generated task may declare constants that no mode takes, so only a type's near name shows a slip.
  void warn_of_idle_constants() {
    constexpr std::size_t most_searches = 100;
    std::set<std::string_view> seen;
    std::vector<std::string_view> types;
    for (const task::Type& type : task_.bias.types) {
      seen.insert(type.name);
      types.emplace_back(type.name);
    }
    for (const las::WrittenConstant& constant : document_.constants) {
      const std::string_view name = symbols_.text(constant.type);
      if (!seen.insert(name).second || seen.size() > types.size() + most_searches) continue;
      ticker_.tick(std::ssize(types));
      if (const auto meant = explain::likely_meant(name, types)) {
        warn(constant.location, fmt::format("no mode has the type '{}'; did you mean '{}'?", name, *meant));
      }
    }
  }

  /// The atoms `t(c)` for each `#constant(t, c)`.
  std::vector<Symbol> declared_constants() {
    syntax::Program declared;
    for (las::WrittenConstant& constant : document_.constants) {
      ticker_.tick();
      const base::Location location = constant.values.location;
      syntax::Term atom =
          syntax::function_term(symbols_, constant.type, {std::move(constant.values)}, location);
      syntax::add_fact(declared, std::move(atom));
    }
    return atoms_of(std::move(declared));
  }

  void add_constants() {
    std::map<syntax::Name, std::vector<Symbol>> declared;
    for (const Symbol atom : declared_constants()) {
      ticker_.tick();
      const Signature type = symbols_.signature(atom);
      declared[type.name].push_back(symbols_.arguments(atom)[0]);
      if (dialect_ == Format::fastlas && !defined_.contains(type) && !learned_.contains(type)) {
        task_.background.facts.push_back(atom);
      }
    }
    for (task::Type& type : task_.bias.types) {
      type.constants = std::move(declared[symbols_.name(type.name)]);
      sort_constants(symbols_, type.constants, job_.runtime.budget);
    }
    add_type_constants(task_, job_.runtime);
    syntax::add_defined(symbols_, task_.background, defined_);
  }

  const ReadJob& job_;
  task::Task& task_;
  syntax::Symbols& symbols_;
  las::Document document_;
  Format dialect_;
  base::Ticker ticker_{job_.runtime.budget};
  std::set<Signature> defined_;  ///< by the background or a context
  std::set<Signature> learned_;  ///< by a rule that may be learned
};

}  // namespace

Format read_las(const ReadJob& job) {
  job.task.symbols->allow_decimals();
  return Lowering(job).run();
}

}  // namespace surmise::formats
