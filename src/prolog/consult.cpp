// Reads the sentences of a file and of those that it names, and sorts their clauses by predicate.
#include <fmt/format.h>

#include <utility>

#include "prolog/consultation.hpp"
#include "prolog/layer.hpp"
#include "prolog/machine.hpp"
#include "prolog/writer.hpp"

namespace surmise::prolog {

Consultation::Consultation(Program& program, Symbols& symbols, const base::Sources& sources,
                           const Loader& loader, const base::Budget& budget)
    : program_(program), symbols_(symbols), sources_(sources), loader_(loader), budget_(budget) {}

void Consultation::run(base::SourceId source) {
  loaded_.insert(source);
  files_.push_back({source, source});
  while (!files_.empty()) {
    budget_.check();
    last_fact_.reset();
    File& file = files_.back();
    if (!file.reader) {
      file.reader = std::make_unique<Reader>(symbols_, program_.operators, sources_.text(file.source),
                                             file.source, budget_);
      file.reader->set_double_quotes(file.quotes);
      file.reader->forgive_slips();
    }
    const std::size_t depth = files_.size();
    bool has_more = true;
    while (has_more && files_.size() == depth) has_more = read_sentence();
    if (has_more) continue;
    if (const std::optional<base::Warning>& warning = files_.back().reader->forgiven())
      program_.faults.push_back({Fault::Kind::forgiven, warning->location, warning->message, std::nullopt});
    files_.pop_back();
  }
}

bool Consultation::read_sentence() {
  Reader& reader = *files_.back().reader;
  std::optional<Name> name;
  try {
    std::optional<Sentence> sentence = reader.next();
    if (!sentence) return false;
    location_ = sentence->location;
    const TermView term = sentence->term.view(symbols_);
    if (term.is_symbol() && symbols_.kind(term.symbol()) == syntax::SymbolKind::function &&
        symbols_.signature(term.symbol()) == last_fact_) {
      program_.definitions[last_definition_].facts.push_back({term.symbol(), location_});
      return true;
    }
    last_fact_.reset();
    if (term.is("end_of_file", 0)) {
      report_unread_rest(reader);
      return false;
    }
    if (term.is(":-", 1) || term.is("?-", 1)) {
      run_directive(term.argument(0));
      return true;
    }
    if (term.is("-->", 2)) translate_grammar_rule(*sentence);
    name = subject_of(sentence->term.view(symbols_));
    add_clause(std::move(*sentence));
  } catch (const base::InputError& error) {
    if (!name) name = reader.first_name();
    const bool is_directive =
        name == functor(symbols_, ":-", 1).name || name == functor(symbols_, "?-", 1).name;
    program_.faults.push_back({is_directive ? Fault::Kind::directive : Fault::Kind::clause, error.location(),
                               error.what(), is_directive ? std::nullopt : name});
  }
  return true;
}

std::optional<Name> Consultation::subject_of(TermView clause) {
  while (clause.is(":-", 2) || clause.is("=>", 2) || clause.is(",", 2) || clause.is(":", 2))
    clause = clause.argument(clause.is(":", 2) ? 1 : 0);
  return clause.is_callable() ? std::optional(clause.functor().name) : std::nullopt;
}

void Consultation::report_unread_rest(Reader& reader) {
  try {
    if (!reader.next()) return;
  } catch (const base::InputError&) {
    return;  // What follows is no Prolog, but a note.
  }
  program_.faults.push_back(
      {Fault::Kind::unread, location_, "Prolog reads no clause after end_of_file", std::nullopt});
}

std::string Consultation::show(TermView term) const {
  return to_string(term, {.operators = &program_.operators, .most_bytes = 60});
}

void Consultation::translate_grammar_rule(Sentence& sentence) {
  if (!library_) library_.emplace(symbols_, Program(symbols_), budget_);
  Term goal = sentence.term;
  const Cell root(Tag::structure, goal.cells.size());
  goal.cells.insert(goal.cells.end(), {Cell(functor(symbols_, "dcg_translate_rule", 2)), goal.root,
                                       Cell(Tag::variable, goal.variables++)});
  goal.root = root;
  std::vector<Term> answers;
  const Outcome outcome = Machine(*library_, budget_).solve(goal, {.answers = 1}, answers);
  if (answers.empty()) fail("this grammar rule is malformed: " + outcome.message);
  sentence.term = std::move(answers.front());
  sentence.term.root = sentence.term.view(symbols_).argument(1).cell();
  while (sentence.variable_names.size() < sentence.term.variables) {
    sentence.variable_names.push_back(fmt::format("_S{}", sentence.variable_names.size()));
  }
}

void Consultation::claim(Definition& definition) {
  const File& file = files_.back();
  const auto [owner, is_first] = owners_.try_emplace(definition.predicate, file.owner);
  if (!is_first && std::exchange(owner->second, file.owner) == file.owner) return;
  for (std::optional<std::size_t> at = file.border; at && !definition.hidden_by; at = borders_[*at].outer) {
    if (!borders_[*at].passing.contains(definition.predicate)) definition.hidden_by = borders_[*at].location;
  }
  if (is_first || definition.is_multifile) return;
  definition.facts.clear();
  definition.rules.clear();
  program_.faults.push_back(
      {Fault::Kind::redefined, location_,
       fmt::format("this clause replaces those that another file has for {0}; to keep both, declare "
                   ":- multifile {0}.",
                   indicator(symbols_, definition.predicate)),
       definition.predicate.name});
}

void Consultation::add_clause(Sentence sentence) {
  const TermView term = sentence.term.view(symbols_);
  if (const std::optional<std::string> fault = clause_fault(term)) fail(*fault);
  const Signature predicate = head_of(term).functor();
  Definition& definition = program_.define(predicate, location_);
  claim(definition);
  if (term.is_symbol() && !term.is(":-", 2)) {
    definition.facts.push_back({term.symbol(), location_});
    last_fact_ = predicate;
    last_definition_ = program_.positions.at(predicate);
  } else {
    definition.rules.push_back({std::move(sentence), definition.facts.size()});
  }
}

void consult(Program& program, Symbols& symbols, const base::Sources& sources, base::SourceId source,
             const Loader& loader, const base::Budget& budget) {
  Consultation(program, symbols, sources, loader, budget).run(source);
}

}  // namespace surmise::prolog
