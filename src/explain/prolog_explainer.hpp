// Why a goal succeeds or fails under a hypothesis and a Prolog background. The hypothesis's clauses are taken
// apart, and a call of the background is one step.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "evaluate/prolog_hypothesis.hpp"
#include "explain/explainer.hpp"

namespace surmise::explain {

class PrologExplainer {
 public:
  /// The task must have a Prolog background. It and the runtime's parts must outlive the explainer.
  PrologExplainer(const task::Task& task, const syntax::Program& hypothesis, const base::Runtime& runtime);

  Reason explain(syntax::Symbol atom);
  /// Why the example is covered, or is not. `title` is such as "example 3".
  Reason explain(const task::Example& example, const std::string& title);

 private:
  /// The goals of a clause's body, as one answer leaves them.
  using Goals = std::vector<std::string>;

  std::vector<Goals> run(const prolog::Rule& rule, const std::string& goal, std::size_t length);
  std::string show(prolog::TermView term) const;
  Reason quote(const prolog::Rule& rule, std::string_view verb) const;
  Reason explain(const std::string& goal, int depth);
  Reason derivation(const std::string& goal, const prolog::Definition& definition, int depth);
  Reason absence(const std::string& goal, const prolog::Definition& definition, int depth);
  Reason of_background(const std::string& goal, const prolog::Term& term,
                       const prolog::Outcome& outcome) const;

  const task::Task& task_;
  const base::Budget& budget_;
  evaluate::PrologHypothesis hypothesis_;
  prolog::Machine machine_;
  std::vector<std::string> path_;  ///< the goals that are being explained
  std::set<std::string> explained_;
};

}  // namespace surmise::explain
