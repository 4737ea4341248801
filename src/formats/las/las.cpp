// Lowers a parsed .las document to a Task, by the rules of its dialect.
#include "formats/las/las.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>
#include <utility>

#include "explain/slips.hpp"
#include "formats/las/derived.hpp"
#include "formats/las/document.hpp"
#include "formats/las/modes.hpp"
#include "formats/las/numeric.hpp"
#include "formats/las/symmetry.hpp"
#include "formats/las/weights.hpp"
#include "formats/slice.hpp"
#include "syntax/lexer.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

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
    las::add_modes(job_, document_, dialect_);
    find_predicates();
    warn_of_idle_constants();
    add_constants();
    las::add_numeric_bounds(job_, learned_);
    las::check_symmetric_modes(job_, learned_);
    choose_cost_model();
    if (dialect_ == Format::fastlas) las::add_derived_observations(job_, defined_, learned_);
    for (task::Example& example : task_.examples) drop_repeated_observations(example);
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

  task::Example lower(las::WrittenExample written) {
    task::Example example{written.id, written.context, written.positive, written.penalty};
    example.location = written.location;
    if (example.id == Symbol::none) {
      const Symbol position = symbols_.number(static_cast<std::int32_t>(task_.examples.size() + 1));
      example.id = symbols_.function(symbols_.name("example"), {&position, 1});
    }
    if (job_.options.noisy && example.penalty == task::hard) example.penalty = 1;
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
    for (const task::Mode& head : task_.bias.heads) {
      if (head.kind == task::ModeKind::atom) learned_.insert(symbols_.signature(head.pattern));
    }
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

  /// The `#bias` is grounded apart from the background, so it needs a copy of the constants. One that names
  /// none gets none, as only a `#bias` without constants can become fixed weights.
  void share_constants_with_bias() {
    if (task_.background.constants.empty()) return;
    const ground::Constants constants = background_constants(job_);
    const std::string text = syntax::to_string(symbols_, task_.bias.scoring);
    syntax::Lexer lexer(text, 0);
    for (syntax::Token token = lexer.next(); token.kind != syntax::TokenKind::end; token = lexer.next()) {
      ticker_.tick();
      if (token.kind == syntax::TokenKind::identifier && constants.defines(symbols_.name(token.text))) {
        return inherit_constants(task_.bias.scoring.constants, task_.background.constants);
      }
    }
  }

  /// Of what the `#bias` derives and never reads, if it is nearly `penalty/2`.
  void warn_of_idle_scoring() {
    std::set<Signature> defined;
    std::set<Signature> read = {{symbols_.name("penalty"), 2}};
    syntax::add_defined(symbols_, task_.bias.scoring, defined);
    syntax::add_used(symbols_, task_.bias.scoring, read);
    for (const Signature predicate : defined) {
      ticker_.tick();
      const std::string_view name = symbols_.text(predicate.name);
      const std::string_view meant = "penalty";
      if (read.contains(predicate) || (name != meant && !explain::likely_meant(name, {&meant, 1}))) continue;
      warn(*document_.first_bias, fmt::format("nothing reads {} in the #bias; did you mean penalty/2?",
                                              syntax::to_string(symbols_, predicate)));
    }
  }

  void choose_cost_model() {
    if (!document_.first_bias) return;
    share_constants_with_bias();
    task::Bias& bias = task_.bias;
    std::set<Signature> known = {{symbols_.name("in_head"), 1}, {symbols_.name("in_body"), 1}};
    syntax::add_defined(symbols_, bias.scoring, known);
    if (!known.contains({symbols_.name("penalty"), 2})) {
      throw base::InputError(*document_.first_bias,
                             "ILASP's own #bias is not supported: the #bias strings must define penalty/2");
    }
    for (const syntax::Rule& rule : bias.scoring.rules) {
      syntax::for_each_used(symbols_, rule, [&](Signature used, bool /*monotone*/) {
        if (known.contains(used)) return;
        warn(rule.location,
             fmt::format("{} never holds in a #bias, which sees a rule as in_head/1 and in_body/1",
                         syntax::to_string(symbols_, used)));
      });
    }
    warn_of_idle_scoring();
    if (las::set_fixed_weights(symbols_, bias, job_.runtime.budget)) {
      bias.scoring = {};
    } else {
      bias.cost_model = task::CostModel::program;
    }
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
