// Popper's bk.pl, which is Prolog. Where all that the bias reaches is Datalog, the task is one of ASP, with
// the speed and the explanations of any other. Otherwise it gets a `task::PrologBackground`.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "formats/popper/bias.hpp"
#include "formats/popper/datalog.hpp"
#include "formats/popper/recursions.hpp"
#include "prolog/database.hpp"
#include "prolog/program.hpp"

namespace surmise::formats::popper {

/// The three steps are taken in this order. Each throws InputError.
class Background {
 public:
  /// Consults the file, and those that it names.
  Background(const ReadJob& job, base::SourceId source);
  /// As the file leaves them.
  const prolog::Operators& operators() const { return program_.operators; }

  /// Fills `Task::background`, once the examples are read.
  Definitions lower(const Declarations& declarations);
  /// Sets `Task::prolog` if the background or the task's bias needs it.
  void finish();

 private:
  base::SourceId load(const std::string& name, base::Location from) const;
  bool is_built_in(syntax::Signature predicate);
  void find_roots(const Declarations& declarations);
  void report_faults();
  std::vector<prolog::Call> declare_undefined();
  void report_undefined(const prolog::Call& call) const;
  void find_datalog(Reading reading);
  Nature nature_of(syntax::Signature root);
  bool is_all_datalog();
  bool has_wide_number() const;
  Reading choose_reading(bool has_undefined);
  void find_computed();
  bool add_atoms(const prolog::Database& database, syntax::Signature relation, std::int64_t steps);

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  base::SourceId source_;
  prolog::Program program_;
  std::optional<prolog::Database> built_ins_;
  std::optional<prolog::Database> database_;  ///< only if the background is not Datalog
  std::set<syntax::Signature> heads_;
  std::vector<syntax::Signature> roots_;  ///< the predicates of the bias and the examples
  prolog::Reach reached_;                 ///< from the roots
  std::optional<DatalogPart> part_;
  Recursions recursions_;
  std::set<syntax::Signature> computed_;
  std::optional<base::Location> calls_head_;  ///< of a clause that the bias can reach
};

}  // namespace surmise::formats::popper
