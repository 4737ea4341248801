// Task::explain and Task::explain_rule: finds what a question names, and has it explained.
#include "space/explain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/call.hpp"
#include "api/reasons.hpp"
#include "api/results.hpp"
#include "api/tables.hpp"
#include "base/spelling.hpp"
#include "evaluate/prolog_hypothesis.hpp"
#include "explain/glossary.hpp"
#include "explain/prolog_explainer.hpp"
#include "explain/verdict.hpp"
#include "ground/constants.hpp"
#include "surmise/task.hpp"
#include "syntax/parser.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"

namespace surmise {
namespace {

/// Of the uncovered examples, and of the invalid tests, when a question names none.
constexpr std::size_t most_cases = 3;

/// An id is a term, which may be typed with other spacing than it is printed with.
std::size_t index_of(std::string_view kind, const std::string& wanted, const std::vector<std::string>& ids) {
  const auto without_spaces = [](std::string text) {
    std::erase(text, ' ');
    return text;
  };
  auto found = std::ranges::find(ids, wanted);
  if (found == ids.end()) found = std::ranges::find(ids, without_spaces(wanted), without_spaces);
  if (found != ids.end()) return static_cast<std::size_t>(found - ids.begin());
  if (ids.empty()) throw base::InputError({}, fmt::format("the task has no {}s", kind));
  const std::string hint = base::did_you_mean(wanted, std::vector<std::string_view>(ids.begin(), ids.end()));
  throw base::InputError({}, fmt::format("there is no {} '{}'{}", kind, wanted,
                                         hint.empty() ? "; the first is '" + ids.front() + "'" : hint));
}

class Inquiry {
 public:
  Inquiry(const task::Task& task, const Input& hypothesis, const base::Runtime& runtime)
      : task_(task), runtime_(runtime), hypothesis_(api::read_hypothesis(task, hypothesis, runtime)) {}

  std::vector<explain::Reason> answer(const Question& question) {
    if (question.example && question.test) throw base::InputError({}, "name an example or a test, not both");
    if (question.versus) return {comparison(question)};
    if (question.atom) atom_ = read_atom(*question.atom);
    if (const auto& read = static_cast<const api::ReadTask&>(task_); read.table && !question.test) {
      if (!atom_) return api::explain_rows(read, hypothesis_, question.example, runtime_);
      return {explain::explain_case(task_, task::Example{}, "the table", hypothesis_, atom_, runtime_)};
    }
    std::vector<std::string> ids;
    if (question.example) {
      ids = example_ids();
      for (std::size_t i = 0; i < task_.orderings.size(); ++i) ids.push_back(api::ordering_id(task_, i));
      if (!task_.labels || *question.example == ids.front()) {
        const std::size_t index = index_of("example", *question.example, ids);
        return {index < task_.examples.size() ? example(index) : ordering(index - task_.examples.size())};
      }
      ids.clear();
      for (const task::Label& label : *task_.labels) ids.push_back(label.id);
      const task::Label& label = (*task_.labels)[index_of("example", *question.example, ids)];
      if (!atom_ && label.atoms.size() == 1) atom_ = label.atoms.front();
      return {example(0)};
    }
    if (question.test) {
      for (const task::Test& test : task_.tests) ids.push_back(test.id);
      return {test(index_of("test", *question.test, ids))};
    }
    return atom_ ? std::vector{in_only_context()} : failures();
  }

 private:
  syntax::Symbol read_asp_term(base::SourceId source) const {
    const syntax::Reading reading{*task_.symbols, *task_.sources, runtime_.budget};
    syntax::Parser parser(reading, {source});
    const syntax::Symbol term = parser.ground_term();
    parser.accept(syntax::TokenKind::dot);
    parser.expect(syntax::TokenKind::end, "the end of the atom");
    return term;
  }

  syntax::Symbol read_prolog_term(base::SourceId source) const {
    const prolog::Operators operators =
        task_.prolog ? task_.prolog->program.operators : prolog::Operators(*task_.symbols);
    prolog::Reader reader(*task_.symbols, operators, task_.sources->text(source), source, runtime_.budget);
    const std::optional<prolog::Sentence> read = reader.next();
    if (!read || !read->term.view(*task_.symbols).is_symbol() || reader.next())
      throw base::InputError({source, 0}, "expected one atom without variables, such as p(1)");
    return read->term.view(*task_.symbols).symbol();
  }

  syntax::Symbol read_atom(std::string text) const {
    syntax::Symbols& symbols = *task_.symbols;
    const bool is_prolog = task_.bias.for_prolog;
    if (is_prolog && !text.substr(0, text.find_last_not_of(' ') + 1).ends_with('.')) text += " .";
    const base::Location start{task_.sources->add("<atom>", std::move(text)), 0};
    const syntax::Symbol atom = is_prolog ? read_prolog_term(start.source) : read_asp_term(start.source);
    if (symbols.kind(atom) != syntax::SymbolKind::function ||
        symbols.signature(atom).name == syntax::Name{}) {
      throw base::InputError(start, "expected an atom, such as p(1)");
    }
    const syntax::Signature predicate = symbols.signature(atom);
    std::set<syntax::Signature> learned;
    syntax::add_defined(symbols, hypothesis_, learned);
    const explain::Glossary vocabulary(task_, runtime_.budget);
    if (!task_.prolog && !learned.contains(predicate) && !vocabulary.is_defined(predicate)) {
      runtime_.warnings.add(
          start, "nothing defines " + syntax::to_string(symbols, predicate) + vocabulary.hint(predicate));
    }
    return atom;
  }

  /// The atom of the question, with the constants that hold in a context replaced by their values.
  std::optional<syntax::Symbol> atom_in(task::ContextId context) const {
    if (!atom_) return std::nullopt;
    const syntax::Program* const programs[] = {
        &task_.background, &task_.contexts[static_cast<std::size_t>(context)], &hypothesis_};
    return ground::Constants(*task_.symbols, nullptr, programs, runtime_).substitute_in_atom(*atom_, {});
  }

  explain::Reason example(std::size_t index) const {
    if (evaluate::is_run_by_prolog(task_, hypothesis_)) {
      explain::PrologExplainer explainer(task_, hypothesis_, runtime_);
      return atom_ ? explainer.explain(*atom_)
                   : explainer.explain(task_.examples[index], "example " + api::example_id(task_, index));
    }
    return explain::explain_case(task_, task_.examples[index], "example " + api::example_id(task_, index),
                                 hypothesis_, atom_in(task_.examples[index].context), runtime_);
  }

  std::vector<std::string> example_ids() const {
    std::vector<std::string> ids;
    for (std::size_t i = 0; i < task_.examples.size(); ++i) ids.push_back(api::example_id(task_, i));
    return ids;
  }

  explain::Reason ordering(std::size_t index) const {
    if (atom_)
      throw base::InputError(
          {}, "an atom holds or not in one example, and an ordering has two; name one of them");
    return api::explain_ordering(task_, index, hypothesis_, runtime_);
  }

  explain::Reason comparison(const Question& question) const {
    if (!question.example || !question.versus || question.atom)
      throw base::InputError({}, "--versus needs --example, and takes no --atom");
    if (task_.bias.for_prolog || task_.is_data || task_.labels)
      throw base::InputError(
          {}, "--versus compares the answer sets of two examples, which a task of this format does not have");
    const std::vector<std::string> ids = example_ids();
    const std::size_t left = index_of("example", *question.example, ids);
    const std::size_t right = index_of("example", *question.versus, ids);
    return explain::explain_preference(task_, left, right, {ids[left], ids[right]}, hypothesis_, runtime_);
  }

  explain::Reason test(std::size_t index) const {
    const task::Test& test = task_.tests[index];
    return explain::explain_case(task_, test, "test " + test.id, hypothesis_, atom_in(test.context),
                                 runtime_);
  }

  explain::Reason in_only_context() const {
    if (atom_ && evaluate::is_run_by_prolog(task_, hypothesis_))
      return explain::PrologExplainer(task_, hypothesis_, runtime_).explain(*atom_);
    if (task_.examples.empty() || task_.contexts.size() != 1) {
      throw base::InputError({}, "an atom holds or not in one example or test; name it too");
    }
    const task::Example anything{.context = task_.examples.front().context};
    return explain::explain_case(task_, task_.examples.size() == 1 ? task_.examples.front() : anything,
                                 "the examples' context", hypothesis_, atom_in(anything.context), runtime_);
  }

  std::vector<explain::Reason> failures() const {
    evaluate::Evaluator evaluator(task_, runtime_);
    std::vector<explain::Reason> reasons;
    const auto add = [&](const std::vector<std::size_t>& failed, const auto& explain, std::string_view kind) {
      for (std::size_t i = 0; i < failed.size() && i < most_cases; ++i) reasons.push_back(explain(failed[i]));
      if (failed.size() <= most_cases) return;
      reasons.push_back({fmt::format("these are the first {} of {} {}", most_cases, failed.size(), kind)});
    };
    const evaluate::Assessment assessment = evaluator.assess(hypothesis_);
    if (assessment.uncovered.empty()) reasons.push_back({"every example is covered"});
    add(
        assessment.uncovered, [&](std::size_t index) { return example(index); }, "uncovered examples");
    if (assessment.unmet.empty() && !task_.orderings.empty()) reasons.push_back({"every ordering is met"});
    add(
        assessment.unmet, [&](std::size_t index) { return ordering(index); }, "unmet orderings");
    const std::vector<bool> valid = evaluator.predict(hypothesis_);
    std::vector<std::size_t> invalid;
    for (std::size_t i = 0; i < valid.size(); ++i) {
      if (!valid[i]) invalid.push_back(i);
    }
    add(
        invalid, [&](std::size_t index) { return test(index); }, "invalid tests");
    return reasons;
  }

  const task::Task& task_;
  base::Runtime runtime_;
  syntax::Program hypothesis_;
  std::optional<syntax::Symbol> atom_;
};

}  // namespace

std::vector<Reason> Task::explain(const Input& hypothesis, const Question& question, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] {
    std::vector<Reason> reasons;
    for (explain::Reason& reason : Inquiry(*task_, hypothesis, call.runtime()).answer(question)) {
      reasons.push_back(api::to_public(*task_->sources, std::move(reason)));
    }
    return reasons;
  });
}

RuleExplanation Task::explain_rule(const std::string& rule, const Job& job) const {
  api::Call call(job, *task_->sources);
  return call.run([&] {
    const space::RuleExplanation found = space::explain_rule(*task_, rule, call.runtime());
    RuleExplanation explanation{.rule = found.rule, .cost = found.cost, .obstacle = found.obstacle};
    for (const auto& [name, times, each] : found.terms) explanation.terms.push_back({name, times, each});
    return explanation;
  });
}

}  // namespace surmise
