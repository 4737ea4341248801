// The state of one call of `consult`.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "prolog/database.hpp"
#include "prolog/program.hpp"

namespace surmise::prolog {

class Consultation {
 public:
  Consultation(Program& program, Symbols& symbols, const base::Sources& sources, const Loader& loader,
               const base::Budget& budget);
  void run(base::SourceId source);

 private:
  /// A directive that lets only some predicates of a file be seen from outside.
  struct Border {
    base::Location location;
    std::set<Signature> passing;
    std::optional<std::size_t> outer;  ///< in `borders_`
  };

  struct File {
    base::SourceId source;
    base::SourceId owner;  ///< the file that includes it, or itself
    DoubleQuotes quotes = DoubleQuotes::string;
    std::optional<std::size_t> border{};  ///< the innermost one between this file and the user
    std::unique_ptr<Reader> reader{};
  };

  // consult.cpp: sentences and clauses

  /// Returns false at the end of the file.
  bool read_sentence();
  /// The name of the predicate that a clause is meant for, also in the forms that are not supported.
  static std::optional<Name> subject_of(TermView clause);
  void report_unread_rest(Reader& reader);
  [[noreturn]] void fail(const std::string& message) const { throw base::InputError(location_, message); }
  std::string show(TermView term) const;
  void translate_grammar_rule(Sentence& sentence);
  /// Makes the present file the one that defines the predicate. Clauses from an earlier consultation stay, so
  /// that a hypothesis can be added to its background.
  void claim(Definition& definition);
  void add_clause(Sentence sentence);

  // directives.cpp

  void run_directive(TermView goals);
  void run_goal(TermView goal);
  /// Reads `NAME/ARITY` or `NAME//ARITY`.
  std::optional<Signature> indicated(TermView item) const;
  Definition& define(Signature predicate);
  void declare(TermView indicators, bool Definition::*property);
  void add_border(TermView indicators, File& file);
  void declare_operators(TermView goal);
  void set_flag(TermView goal);
  void load(TermView names, bool is_included);
  std::string path_of(TermView name) const;

  Program& program_;
  Symbols& symbols_;
  const base::Sources& sources_;
  const Loader& loader_;
  const base::Budget& budget_;
  std::vector<File> files_;  ///< the last is being read
  std::vector<File> named_;  ///< by the present directive
  std::vector<Border> borders_;
  std::set<base::SourceId> loaded_;
  std::unordered_map<Signature, base::SourceId, SignatureHash> owners_;
  base::Location location_;
  /// The predicate of the last sentence, if that was a fact. Most sentences of a large file continue it.
  std::optional<Signature> last_fact_;
  std::size_t last_definition_ = 0;
  std::optional<Database> library_;
};

}  // namespace surmise::prolog
