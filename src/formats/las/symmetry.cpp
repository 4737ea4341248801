// Grounds what each such relation depends on, and looks for a fact whose mirror image cannot hold.
#include "formats/las/symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "formats/slice.hpp"
#include "task/pattern.hpp"

namespace surmise::formats::las {
namespace {

/// For all modes together. A relation that takes longer to ground goes unchecked.
constexpr double symmetry_seconds = 0.1;

using Pair = std::array<syntax::Symbol, 2>;

void warn_of_asymmetry(const ReadJob& job, const task::Mode& mode, const std::string& reason) {
  job.runtime.warnings.add(
      mode.location,
      fmt::format("this mode is marked symmetric, but {}; the option may drop a rule that is needed",
                  reason));
}

void check_comparison(const ReadJob& job, const task::Mode& mode) {
  syntax::Symbols& symbols = *job.task.symbols;
  const auto holds = [&](int first, int second) {
    return task::comparison_holds(symbols, mode.pattern, Pair{symbols.number(first), symbols.number(second)});
  };
  if (holds(1, 2) != holds(2, 1)) warn_of_asymmetry(job, mode, "the order of its two values matters");
}

/// The least fact of the mode whose mirror image is in no answer set, and that image.
std::optional<Pair> one_way_fact(syntax::Symbols& symbols, const task::Mode& mode,
                                 const ground::Grounding& grounding, const base::Budget& budget) {
  base::Ticker ticker(budget);
  std::optional<Pair> least;
  for (const syntax::Symbol fact : grounding.facts(symbols.signature(mode.pattern), budget)) {
    ticker.tick();
    Pair slots{};
    if (!task::match(symbols, mode.pattern, fact, slots)) continue;
    if (least && symbols.compare(least->front(), fact) < 0) continue;
    const syntax::Symbol image = task::substitute(symbols, mode.pattern, Pair{slots[1], slots[0]});
    if (!grounding.is_fact(image) && !grounding.open_atom(image)) least = {fact, image};
  }
  return least;
}

void check_relation(const ReadJob& job, const task::Mode& mode, const std::set<syntax::Signature>& learned,
                    const base::Runtime& runtime) {
  syntax::Symbols& symbols = *job.task.symbols;
  const syntax::Signature predicate = symbols.signature(mode.pattern);
  const Slice slice(job.task, {predicate}, runtime.budget);
  if (std::ranges::any_of(slice.predicates(), [&](auto used) { return learned.contains(used); })) return;
  std::mutex mutex;
  std::optional<Pair> least;
  slice.ground_each(runtime, [&](std::size_t context, const ground::Grounding& grounding) {
    if (context > 0 && grounding.is_shared(predicate)) return;
    const std::optional<Pair> found = one_way_fact(symbols, mode, grounding, runtime.budget);
    const std::lock_guard lock(mutex);
    if (found && (!least || symbols.compare(found->front(), least->front()) < 0)) least = found;
  });
  if (!least) return;
  warn_of_asymmetry(job, mode,
                    fmt::format("{} holds and {} does not", symbols.to_string(least->front()),
                                symbols.to_string(least->back())));
}

}  // namespace

void check_symmetric_modes(const ReadJob& job, const std::set<syntax::Signature>& learned) {
  const base::Budget budget(job.runtime.budget, symmetry_seconds);
  try {
    for (const task::Mode& mode : job.task.bias.bodies) {
      if (!mode.symmetric) continue;
      if (mode.kind == task::ModeKind::comparison) {
        check_comparison(job, mode);
      } else {
        check_relation(job, mode, learned, {budget, job.runtime.workers, job.runtime.warnings});
      }
    }
  } catch (const base::Interrupted&) {
    job.runtime.budget.check();
  } catch (const base::InputError&) {
    // A command that grounds the background reports the fault, and one that does not is not stopped by it.
    return;
  }
}

}  // namespace surmise::formats::las
