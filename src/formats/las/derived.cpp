// Derived inclusions and exclusions become observations when each context fixes them, which is the
// form that the search is fastest on. When they depend on a choice or on the hypothesis, they become
// constraints.
#include "formats/las/derived.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "formats/slice.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Signature;
using syntax::Symbol;

class Deriver {
 public:
  explicit Deriver(const ReadJob& job) : job_(job), task_(job.task), symbols_(*job.task.symbols) {}

  void run(const std::set<Signature>& defined, const std::set<Signature>& learned) {
    if (!defined.contains(inclusion_) && !defined.contains(exclusion_)) return;
    const Slice slice(task_, {inclusion_, exclusion_}, job_.runtime.budget);
    const bool depends =
        std::ranges::any_of(learned, [&](Signature head) { return slice.predicates().contains(head); });
    if (!depends && observe(slice)) return;
    std::set<Signature> all = defined;
    all.insert(learned.begin(), learned.end());
    constrain(all);
  }

 private:
  bool is_atom(Symbol term) const {
    return symbols_.kind(term) == syntax::SymbolKind::function &&
           symbols_.signature(term).name != syntax::Name{};
  }

  /// False, with nothing changed, if some context leaves them open.
  bool observe(const Slice& slice) {
    std::vector<std::vector<task::Observation>> derived(std::max<std::size_t>(task_.contexts.size(), 1));
    std::atomic<bool> fixed = true;
    slice.ground_each(job_.runtime, [&](std::size_t context, const ground::Grounding& grounding) {
      for (const Signature predicate : {inclusion_, exclusion_}) {
        if (!grounding.open_atoms(predicate).empty()) fixed = false;
        for (const Symbol fact : grounding.facts(predicate, job_.runtime.budget)) {
          const Symbol atom = symbols_.arguments(fact)[0];
          if (is_atom(atom)) derived[context].push_back({atom, predicate == inclusion_});
        }
      }
    });
    if (!fixed) return false;
    base::Ticker ticker(job_.runtime.budget);
    for (task::Example& example : task_.examples) {
      const std::vector<task::Observation>& found = derived[static_cast<std::size_t>(example.context)];
      ticker.tick(static_cast<std::int64_t>(found.size()));
      example.observations.insert(example.observations.end(), found.begin(), found.end());
    }
    return true;
  }

  /// ASP cannot call a term, so each predicate gets rules of its own.
  void constrain(const std::set<Signature>& predicates) {
    std::set<std::string> atoms;
    for (const Signature predicate : predicates) {
      std::string atom(symbols_.text(predicate.name));
      for (std::uint32_t i = 0; i < predicate.arity; ++i) atom += fmt::format("{}V{}", i == 0 ? '(' : ',', i);
      atoms.insert(predicate.arity == 0 ? atom : atom + ')');
    }
    std::string text = fmt::format(":- inclusion(A), not {}included(A).\n", task::auxiliary_prefix);
    for (const std::string& atom : atoms) {
      text += fmt::format("{0}included({1}) :- inclusion({1}), {1}.\n:- exclusion({1}), {1}.\n",
                          task::auxiliary_prefix, atom);
    }
    syntax::parse_program(job_.reading, {task_.sources->add("<inclusions and exclusions>", std::move(text))},
                          task_.background);
  }

  const ReadJob& job_;
  task::Task& task_;
  syntax::Symbols& symbols_;
  Signature inclusion_{symbols_.name("inclusion"), 1};
  Signature exclusion_{symbols_.name("exclusion"), 1};
};

}  // namespace

void add_derived_observations(const ReadJob& job, const std::set<Signature>& defined,
                              const std::set<Signature>& learned) {
  Deriver(job).run(defined, learned);
}

}  // namespace surmise::formats::las
