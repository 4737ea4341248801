// A Prolog text as it stands after consulting: its clauses by predicate, with the directives carried out.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "prolog/operators.hpp"
#include "prolog/reader.hpp"
#include "prolog/term.hpp"

namespace surmise::prolog {

/// A ground clause without a body.
struct Fact {
  Symbol atom;
  base::Location location;
};

/// Any other clause. A grammar rule has been translated.
struct Rule : Sentence {
  TermView head(const Symbols& symbols) const;
  /// Nothing for a fact with variables.
  std::optional<TermView> body(const Symbols& symbols) const;

  std::size_t facts_before = 0;  ///< its place among the facts of its predicate
};

/// A predicate that has clauses, or that is declared and so is false without any.
struct Definition {
  bool has_clauses() const { return !facts.empty() || !rules.empty(); }

  Signature predicate;
  base::Location location;  ///< of its first clause or declaration
  std::vector<Fact> facts;
  std::vector<Rule> rules;
  bool is_tabled = false;
  bool is_dynamic = false;
  bool is_multifile = false;
  bool is_redefined = false;  ///< by `redefine_system_predicate/1`
  /// The `module` or `use_module` directive by which SWI-Prolog hides it from the user, if one does.
  std::optional<base::Location> hidden_by{};
};

/// A sentence that was left out or that SWI-Prolog would refuse, or clauses that were replaced.
struct Fault {
  enum class Kind {
    clause,     ///< It is malformed or unsupported, or is a directive that would change the clauses.
    directive,  ///< It is malformed or not supported, or names a file that cannot be read.
    redefined,  ///< As in SWI-Prolog, a second file has replaced the clauses of a predicate.
    forgiven,   ///< It was read as it is meant; see `Reader::forgive_slips`.
    unread,     ///< It follows the clause `end_of_file`, where Prolog stops reading.
  };
  Kind kind;
  base::Location location;
  std::string message;
  std::optional<Name> name;  ///< of the predicate concerned, where that can be told
};

struct Program {
  explicit Program(Symbols& symbols) : operators(symbols) {}
  /// Null if there is none.
  const Definition* find(Signature predicate) const;
  /// Adds an empty definition if there is none.
  Definition& define(Signature predicate, base::Location location);

  std::vector<Definition> definitions;  ///< in the order of their first mention
  std::vector<Fault> faults;
  Operators operators;
  std::unordered_map<Signature, std::size_t, SignatureHash> positions;  ///< in `definitions`
};

/// Gives the source that a directive at `from` names, as it is written there: perhaps without `.pl`, and
/// relative to the file of `from`. The same file must give the same source each time, the first file too.
/// Throws InputError if it cannot be read.
using Loader = std::function<base::SourceId(const std::string& name, base::Location from)>;

/// Adds a source to the program. Bad input throws nothing: the caller decides what each fault means.
/// With an empty `loader`, a directive that names a file is a fault.
/// Its clauses come after those that an earlier call has given to the same predicate.
void consult(Program& program, Symbols& symbols, const base::Sources& sources, base::SourceId source,
             const Loader& loader, const base::Budget& budget);

struct Call {
  Signature predicate;
  base::Location location;  ///< of the first clause that was found to call it; none for a root
};

/// Calls `visit` for each predicate that a body calls, through control constructs and through the goals that
/// it gives to `findall`, `maplist` and the like. Returns false if it also calls a goal that is a variable.
bool for_each_call(const Program& program, TermView body, const std::function<void(Signature)>& visit);

struct Reach {
  /// The roots and all that they may call, each once. Those that `Database::defines` denies are undefined.
  std::vector<Call> calls;
  /// Whether a clause among them calls a variable, which may be any goal.
  bool is_open = false;
};

Reach reach(const Program& program, const Symbols& symbols, std::span<const Signature> roots);

/// Those of the reached predicates.
std::vector<const Rule*> rules_of(const Program& program, const Reach& reached);

}  // namespace surmise::prolog
