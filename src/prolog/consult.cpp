// Reads the sentences of a file and of those that it names, and carries out their directives.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "prolog/database.hpp"
#include "prolog/layer.hpp"
#include "prolog/machine.hpp"
#include "prolog/program.hpp"
#include "prolog/reserved.hpp"
#include "prolog/writer.hpp"

namespace surmise::prolog {
namespace {

/// The items of lists and conjunctions, however they are nested.
std::vector<TermView> items_of(TermView term) {
  std::vector<TermView> items;
  for (std::vector<TermView> pending{term}; !pending.empty();) {
    const TermView next = pending.back();
    pending.pop_back();
    if (next.is(",", 2) || next.is_cons()) {
      pending.push_back(next.argument(1));
      pending.push_back(next.argument(0));
    } else if (!next.is_nil()) {
      items.push_back(next);
    }
  }
  return items;
}

/// Whether the goal consults a file again that is loaded already, as a saved program may have to in
/// SWI-Prolog.
bool is_reloading(TermView goal) {
  if (!goal.is(";", 2) || !goal.argument(0).is("->", 2)) return false;
  const TermView if_loaded = goal.argument(0);
  return operands(if_loaded.argument(0), ",").front().is("source_file", 1) &&
         if_loaded.argument(1).is("consult", 1);
}

class Consultation {
 public:
  Consultation(Program& program, Symbols& symbols, const base::Sources& sources, const Loader& loader,
               const base::Budget& budget)
      : program_(program), symbols_(symbols), sources_(sources), loader_(loader), budget_(budget) {}

  void run(base::SourceId source) {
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

 private:
  /// A directive that lets only some predicates of a file be seen from outside.
  struct Border {
    base::Location location;
    std::set<Signature> passing;
    std::shared_ptr<const Border> outer;
  };

  struct File {
    base::SourceId source;
    base::SourceId owner;  ///< the file that includes it, or itself
    DoubleQuotes quotes = DoubleQuotes::string;
    std::shared_ptr<const Border> border{};  ///< the innermost one between this file and the user
    std::unique_ptr<Reader> reader{};
  };

  /// Returns false at the end of the file.
  bool read_sentence() {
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
      if (const TermView head = head_of(sentence->term.view(symbols_)); head.is_callable())
        name = head.functor().name;
      add_clause(std::move(*sentence));
    } catch (const base::InputError& error) {
      if (!name) name = reader.first_name();
      const bool is_directive =
          name == functor(symbols_, ":-", 1).name || name == functor(symbols_, "?-", 1).name;
      program_.faults.push_back({is_directive ? Fault::Kind::directive : Fault::Kind::clause,
                                 error.location(), error.what(), is_directive ? std::nullopt : name});
    }
    return true;
  }

  void report_unread_rest(Reader& reader) {
    try {
      if (!reader.next()) return;
    } catch (const base::InputError&) {
      return;  // What follows is no Prolog, but a note.
    }
    program_.faults.push_back(
        {Fault::Kind::unread, location_, "Prolog reads no clause after end_of_file", std::nullopt});
  }

  [[noreturn]] void fail(const std::string& message) const { throw base::InputError(location_, message); }
  std::string show(TermView term) const {
    return to_string(term, {.operators = &program_.operators, .most_bytes = 60});
  }

  void translate_grammar_rule(Sentence& sentence) {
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

  void add_clause(Sentence sentence) {
    const TermView term = sentence.term.view(symbols_);
    if (const std::optional<std::string> fault = clause_fault(term)) fail(*fault);
    const Signature predicate = head_of(term).functor();
    Definition& definition = program_.define(predicate, location_);
    for (const Border* border = files_.back().border.get(); border != nullptr && !definition.hidden_by;
         border = border->outer.get()) {
      if (!border->passing.contains(predicate)) definition.hidden_by = border->location;
    }
    const base::SourceId file = files_.back().owner;
    // Clauses from an earlier consultation stay, so that a hypothesis can be added to its background.
    if (base::SourceId& owner = owners_.try_emplace(predicate, file).first->second;
        std::exchange(owner, file) != file && !definition.is_multifile) {
      definition.facts.clear();
      definition.rules.clear();
      program_.faults.push_back(
          {Fault::Kind::redefined, location_,
           fmt::format("this clause replaces those that another file has for {0}; to keep both, declare "
                       ":- multifile {0}.",
                       indicator(symbols_, predicate)),
           predicate.name});
    }
    if (term.is_symbol() && !term.is(":-", 2)) {
      definition.facts.push_back({term.symbol(), location_});
      last_fact_ = predicate;
      last_definition_ = program_.positions.at(predicate);
    } else {
      definition.rules.push_back({std::move(sentence), definition.facts.size()});
    }
  }

  void run_directive(TermView goals) {
    named_.clear();
    for (const TermView goal : operands(goals, ",")) {
      try {
        run_goal(goal);
      } catch (const base::InputError& error) {
        program_.faults.push_back({Fault::Kind::directive, location_, error.what(), std::nullopt});
      }
    }
    // The first file that was named is read first.
    for (; !named_.empty(); named_.pop_back()) files_.push_back(std::move(named_.back()));
  }

  void run_goal(TermView goal) {
    if (goal.is("dynamic", 1)) return declare(goal.argument(0), &Definition::is_dynamic);
    if (goal.is("multifile", 1)) return declare(goal.argument(0), &Definition::is_multifile);
    if (goal.is("table", 1)) return declare(goal.argument(0), &Definition::is_tabled);
    if (goal.is("discontiguous", 1)) return declare(goal.argument(0), nullptr);
    if (goal.is("op", 3)) return declare_operators(goal);
    if (goal.is("set_prolog_flag", 2)) return set_flag(goal);
    if (goal.is_cons()) return load(goal, false);
    if (goal.is("include", 1)) return load(goal.argument(0), true);
    if (goal.is("consult", 1) || goal.is("ensure_loaded", 1) || goal.is("use_module", 1))
      return load(goal.argument(0), false);
    if (goal.is("use_module", 2)) {
      const std::size_t first = named_.size();
      load(goal.argument(0), false);
      for (std::size_t i = first; i < named_.size() && !goal.argument(1).is("except", 1); ++i)
        add_border(goal.argument(1), named_[i]);
      return;
    }
    if (goal.is("module", 2)) {
      for (const TermView exported : items_of(goal.argument(1))) {
        if (exported.is("op", 3)) declare_operators(exported);
      }
      return add_border(goal.argument(1), files_.back());
    }
    if (goal.is("redefine_system_predicate", 1) && goal.argument(0).is_callable()) {
      define(goal.argument(0).functor()).is_redefined = true;
      return;
    }
    const bool is_idle = goal.is("true", 0) || goal.is("style_check", 1) || goal.is("meta_predicate", 1) ||
                         is_reloading(goal) || (goal.is("encoding", 1) && goal.argument(0).is("utf8", 0));
    if (!is_idle) fail(fmt::format("the directive {} is not supported", show(goal)));
  }

  /// Reads `NAME/ARITY` or `NAME//ARITY`.
  std::optional<Signature> indicated(TermView item) const {
    const int extra = item.is("//", 2) ? 2 : 0;
    const bool is_indicator = (item.is("/", 2) || extra > 0) && item.argument(0).type() == Type::atom &&
                              item.argument(1).type() == Type::integer;
    const std::int64_t arity = is_indicator ? item.argument(1).number().integer : -1;
    if (arity < 0 || arity > UINT16_MAX) return std::nullopt;
    return functor(symbols_, text_of(symbols_, item.argument(0).functor().name),
                   static_cast<std::uint32_t>(arity + extra));
  }

  Definition& define(Signature predicate) {
    if (is_fixed(symbols_, predicate))
      fail(fmt::format("{} is built in, and cannot be declared", indicator(symbols_, predicate)));
    return program_.define(predicate, location_);
  }

  void declare(TermView indicators, bool Definition::*property) {
    for (const TermView item : items_of(indicators)) {
      const std::optional<Signature> predicate = indicated(item);
      if (!predicate) fail(fmt::format("expected NAME/ARITY, found {}", show(item)));
      Definition& definition = define(*predicate);
      if (property != nullptr) definition.*property = true;
    }
  }

  void add_border(TermView indicators, File& file) const {
    Border border{location_, {}, file.border};
    for (const TermView item : items_of(indicators)) {
      if (const std::optional<Signature> predicate = indicated(item)) border.passing.insert(*predicate);
    }
    file.border = std::make_shared<const Border>(std::move(border));
  }

  void declare_operators(TermView goal) {
    const std::int64_t priority =
        goal.argument(0).type() == Type::integer ? goal.argument(0).number().integer : -1;
    for (const TermView name : items_of(goal.argument(2))) {
      if (priority < 0 || priority > 1200 || goal.argument(1).type() != Type::atom ||
          name.type() != Type::atom || name.is(",", 0) ||
          !program_.operators.declare(static_cast<int>(priority),
                                      symbols_.text(goal.argument(1).functor().name), name.functor().name)) {
        fail(fmt::format("{} declares no operator", show(goal)));
      }
    }
  }

  void set_flag(TermView goal) {
    const TermView flag = goal.argument(0);
    constexpr std::array idle = {"stack_limit", "table_space", "verbose", "optimise", "answer_write_options"};
    if (std::ranges::any_of(idle, [&](const char* name) { return flag.is(name, 0); })) return;
    constexpr std::array meanings = {"string", "codes", "chars", "atom"};
    const auto* found =
        std::ranges::find_if(meanings, [&](const char* name) { return goal.argument(1).is(name, 0); });
    if (!flag.is("double_quotes", 0) || found == meanings.end()) {
      fail(fmt::format("the directive {} is not supported", show(goal)));
    }
    files_.back().quotes = static_cast<DoubleQuotes>(found - meanings.begin());
    files_.back().reader->set_double_quotes(files_.back().quotes);
  }

  void load(TermView names, bool is_included) {
    for (const TermView name : items_of(names)) {
      // A library's predicates are there already, or are named when they are called.
      if (name.is("library", 1)) {
        if (name.argument(0).is("clpfd", 0)) program_.operators.add_constraints(symbols_);
        continue;
      }
      if (!loader_) fail(fmt::format("{} cannot be read here", show(name)));
      const base::SourceId source = loader_(path_of(name), location_);
      const auto is_open = [&](const File& file) { return file.source == source; };
      if (is_included && std::ranges::any_of(files_, is_open))
        fail(fmt::format("{} includes itself", show(name)));
      if (is_included || loaded_.insert(source).second) {
        named_.push_back(
            {source, is_included ? files_.back().owner : source, files_.back().quotes, files_.back().border});
      }
    }
  }

  std::string path_of(TermView name) const {
    std::string path;
    for (const TermView part : operands(name, "/")) {
      if (part.type() != Type::atom && part.type() != Type::string)
        fail(fmt::format("{} names no file", show(name)));
      if (!path.empty()) path += '/';
      path += part.type() == Type::atom ? text_of(symbols_, part.functor().name)
                                        : std::string(symbols_.string_of(part.symbol()));
    }
    return path;
  }

  Program& program_;
  Symbols& symbols_;
  const base::Sources& sources_;
  const Loader& loader_;
  const base::Budget& budget_;
  std::vector<File> files_;  ///< the last is being read
  std::vector<File> named_;  ///< by the present directive
  std::set<base::SourceId> loaded_;
  std::unordered_map<Signature, base::SourceId, SignatureHash> owners_;
  base::Location location_;
  /// The predicate of the last sentence, if that was a fact. Most sentences of a large file continue it.
  std::optional<Signature> last_fact_;
  std::size_t last_definition_ = 0;
  std::optional<Database> library_;
};

}  // namespace

void consult(Program& program, Symbols& symbols, const base::Sources& sources, base::SourceId source,
             const Loader& loader, const base::Budget& budget) {
  Consultation(program, symbols, sources, loader, budget).run(source);
}

}  // namespace surmise::prolog
