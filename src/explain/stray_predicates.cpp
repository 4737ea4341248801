// Sound tasks have stray predicates too, so one gets a warning only where something else points to a slip:
// a name or an arity that is nearly right, or a place where nothing should be idle.
#include "explain/stray_predicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "explain/exclusions.hpp"
#include "explain/slips.hpp"
#include "syntax/lexer.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"

namespace surmise::explain {
namespace {

using syntax::Signature;

constexpr auto example_words = std::to_array<std::string_view>({"pos", "neg", "example"});
constexpr auto directive_words = std::to_array<std::string_view>({"modeh", "modeb", "maxv", "max_penalty"});
constexpr auto popper_words = std::to_array<std::string_view>(
    {"head_pred", "body_pred", "max_vars", "max_body", "max_clauses", "enable_recursion", "enable_pi"});

/// Each search for a near name goes through all names, so their number is bounded.
constexpr std::size_t most_searches = 100;
/// The same slip is not made more often than this, unless it is copied.
constexpr std::size_t most_repeats = 2;

class StrayPredicates {
 public:
  StrayPredicates(const task::Task& task, const Glossary& glossary, const base::Runtime& runtime)
      : task_(task), symbols_(*task.symbols), glossary_(glossary), runtime_(runtime) {}

  void run() {
    find_read();
    find_definitions();
    for (const Signature predicate : read_) {
      if (glossary_.is_defined(predicate)) known_.emplace(symbols_.text(predicate.name), predicate.arity);
    }
    // The slip in a rule may be what leaves a predicate unread.
    for (const auto& [spelling, definition] : unread_) known_.insert(spelling);
    check_rules(task_.background);
    for (const syntax::Program& context : task_.contexts) check_rules(context);
    for (const task::ListedRule& listed : task_.bias.listed) check_rules(listed.program);
    for (const auto& [spelling, definition] : unread_) known_.erase(spelling);
    warnings_ = searches_ = 0;
    for (const auto& [spelling, definition] : unread_) check_unread(definition);
  }

 private:
  struct Definition {
    Signature predicate;
    std::size_t count = 0;
    syntax::Symbol fact = syntax::Symbol::none;  ///< the first, if there is one
    base::Location from;                         ///< at or before the first; unknown for a background fact
    bool only_in_tests = true;
  };

  void find_read() {
    read_ = observed_predicates(task_);
    const auto add = [&](const syntax::Program& program) {
      ticker_.tick(std::ssize(program.rules) + 1);
      syntax::add_used(symbols_, program, read_);
    };
    add(task_.background);
    add(task_.validity);
    std::ranges::for_each(task_.contexts, add);
    for (const task::ListedRule& listed : task_.bias.listed) add(listed.program);
    for (const task::Type& type : task_.bias.types) read_.insert({symbols_.name(type.name), 1});
    for (const auto* modes : {&task_.bias.heads, &task_.bias.bodies}) {
      for (const task::Mode& mode : *modes) {
        if (mode.kind == task::ModeKind::atom) read_.insert(symbols_.signature(mode.pattern));
      }
    }
  }

  void add_definitions(const syntax::Program& program, base::Location from, bool is_test) {
    ticker_.tick(std::ssize(program.facts) + std::ssize(program.rules) + 1);
    std::optional<Signature> last;
    Definition* definition = nullptr;
    const auto add = [&](Signature predicate, syntax::Symbol fact, base::Location place) {
      if (predicate != last) {
        last = predicate;
        definition =
            read_.contains(predicate) ? nullptr : &unread_[{symbols_.text(predicate.name), predicate.arity}];
      }
      if (definition == nullptr) return;
      if (definition->count == 0) *definition = {predicate, 0, fact, place};
      ++definition->count;
      definition->only_in_tests &= is_test;
    };
    for (const syntax::Symbol fact : program.facts) add(symbols_.signature(fact), fact, from);
    for (const syntax::Rule& rule : program.rules) {
      // A pool is one statement, however many atoms it has.
      std::optional<Signature> previous;
      syntax::for_each_defined(symbols_, rule, [&](Signature head) {
        if (std::exchange(previous, head) != head) add(head, syntax::Symbol::none, rule.location);
      });
    }
  }

  void find_definitions() {
    add_definitions(task_.background, {}, false);
    for (const task::ListedRule& listed : task_.bias.listed) add_definitions(listed.program, {}, false);
    std::vector<bool> seen(task_.contexts.size());
    const auto add = [&](task::ContextId context, base::Location from, bool is_test) {
      const auto index = static_cast<std::size_t>(context);
      if (!seen[index]) add_definitions(task_.contexts[index], from, is_test);
      seen[index] = true;
    };
    for (const task::Example& example : task_.examples) add(example.context, example.location, false);
    for (const task::Test& test : task_.tests) add(test.context, test.location, true);
  }

  /// To end a message with, or nothing if no predicate in use is like this one.
  std::string likeness(Signature stray, bool by_arity) {
    const std::string_view word = symbols_.text(stray.name);
    const auto namesake = known_.lower_bound({word, 0});
    if (by_arity && namesake != known_.end() && namesake->first == word) {
      return fmt::format("; the arity differs from that of {}/{}", word, namesake->second);
    }
    if (++searches_ > most_searches) return "";
    ticker_.tick(std::ssize(known_));
    std::vector<std::string_view> names;
    for (const auto& [name, arity] : known_) {
      if (arity == stray.arity) names.push_back(name);
    }
    const std::optional<std::string_view> meant = likely_meant(word, names);
    return meant ? fmt::format("; did you mean '{}'?", *meant) : "";
  }

  void warn(Signature predicate, base::Location from, const std::string& message) {
    if (++warnings_ > most_of_a_kind) return;
    const std::string_view word = symbols_.text(predicate.name);
    runtime_.warnings.add(from.source == base::SourceId::none
                              ? find_word(task_, word, predicate.arity, runtime_.budget)
                              : find_word(task_, from, word, predicate.arity, runtime_.budget),
                          message);
  }

  bool is_auxiliary(Signature predicate) const {
    return symbols_.text(predicate.name).starts_with(task::auxiliary_prefix);
  }

  void check_rules(const syntax::Program& program) {
    for (const syntax::Rule& rule : program.rules) {
      ticker_.tick();
      syntax::for_each_used(symbols_, rule, [&](Signature used, bool /*monotone*/) {
        if (!glossary_.is_defined(used) && undefined_.insert(used).second) check_undefined(used, rule);
      });
    }
  }

  void check_undefined(Signature used, const syntax::Rule& rule) {
    if (warnings_ >= most_of_a_kind) return;
    const bool is_exclusion = is_exclusion_rule(symbols_, rule);
    const std::string hint = is_exclusion ? glossary_.hint(used) : likeness(used, true);
    if (!is_exclusion && hint.empty()) return;
    warn(used, rule.location,
         fmt::format("this {} {}, which nothing defines{}", is_exclusion ? "example names" : "rule reads",
                     syntax::to_string(symbols_, used), hint));
  }

  bool wraps_an_atom(syntax::Symbol fact) const {
    return fact != syntax::Symbol::none && std::ranges::any_of(symbols_.arguments(fact), [&](auto part) {
             return symbols_.kind(part) == syntax::SymbolKind::function &&
                    glossary_.is_defined(symbols_.signature(part));
           });
  }

  /// For a directive that was written as a fact.
  std::string proper_form(const Definition& definition) const {
    const std::string_view word = symbols_.text(definition.predicate.name);
    if (syntax::is_among(word, directive_words)) return fmt::format("; did you mean '#{}'?", word);
    if (syntax::is_among(word, popper_words)) return "; it counts only in the bias.pl of a Popper task";
    if (!syntax::is_among(word, example_words) || !wraps_an_atom(definition.fact)) return "";
    return "; an example is written '#pos({ATOM}, {}).' or '#pos({}, {ATOM}).' in a .las task and "
           "'#example ATOM.' for XHAIL, and stands in exs.pl for Popper";
  }

  void check_unread(const Definition& definition) {
    const Signature predicate = definition.predicate;
    const std::string_view word = symbols_.text(predicate.name);
    // The reader of FastLAS's dialect has taken these two.
    if (is_auxiliary(predicate) || word == "inclusion" || word == "exclusion") return;
    if (glossary_.is_defined(syntax::complement(symbols_, predicate))) return;
    std::string hint = proper_form(definition);
    if (hint.empty() && (definition.count <= most_repeats || definition.only_in_tests)) {
      // Rules often define one name with several arities.
      hint = likeness(predicate, definition.fact != syntax::Symbol::none);
    }
    if (hint.empty() && !definition.only_in_tests) return;
    warn(
        predicate, definition.from,
        fmt::format("nothing reads {}, so it has no effect{}", syntax::to_string(symbols_, predicate), hint));
  }

  using Spelling = std::pair<std::string_view, std::uint32_t>;

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const Glossary& glossary_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  std::set<Signature> read_;
  std::set<Signature> undefined_;
  std::set<Spelling> known_;  ///< those that a stray predicate is compared with
  std::map<Spelling, Definition> unread_;
  std::size_t warnings_ = 0;
  std::size_t searches_ = 0;
};

}  // namespace

void check_stray_predicates(const task::Task& task, const Glossary& glossary, const base::Runtime& runtime) {
  StrayPredicates(task, glossary, runtime).run();
}

}  // namespace surmise::explain
