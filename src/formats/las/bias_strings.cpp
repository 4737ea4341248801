// One `#bias` may do three jobs, so each gets the part of the program that it depends on. The constraints can
// then prune, and the penalties be recognised as fixed weights, whatever else the program holds.
#include "formats/las/bias_strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <set>

#include "explain/clause.hpp"
#include "explain/slips.hpp"
#include "formats/las/notation.hpp"
#include "formats/las/weights.hpp"
#include "syntax/lexer.hpp"
#include "syntax/predicates.hpp"
#include "syntax/print.hpp"
#include "task/final_cost.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Signature;

/// A predicate by which a filter sees a rule, defined by the facts of task/filter.hpp. `$` stands for their
/// prefix.
struct RuleView {
  std::string_view name;
  std::uint32_t arity;
  std::string_view rules;
};

constexpr auto rule_views = std::to_array<RuleView>({
    {"head", 1, "head(A) :- $head(A)."},
    {"body", 1, "body(A) :- $body(A), not $weak. body(naf(A)) :- $negated(A), not $weak."},
    {"weak_body", 1, "weak_body(A) :- $body(A), $weak. weak_body(naf(A)) :- $negated(A), $weak."},
    {"in_head", 1, "in_head(A) :- $element(A)."},
    {"in_body", 1, "in_body(A) :- $body(A). in_body(neg(A)) :- $negated(A)."},
    {"lb", 1, "lb(L) :- $bounds(L,_)."},
    {"ub", 1, "ub(U) :- $bounds(_,U)."},
    {"normal_rule", 0, "normal_rule :- $head(_)."},
    {"choice_rule", 0, "choice_rule :- $bounds(_,_)."},
    {"weak_constraint", 0, "weak_constraint :- $weak."},
    {"constraint", 0, "constraint :- not $head(_), not $bounds(_,_), not $weak."},
});

class BiasStrings {
 public:
  BiasStrings(const ReadJob& job, Document& document)
      : job_(job),
        symbols_(*job.task.symbols),
        bias_(job.task.bias),
        document_(document),
        written_(document.bias.value_or(WrittenProgram())),
        program_(written_.program) {
    share_constants(program_);
    syntax::add_defined(symbols_, program_, defined_);
    syntax::add_used(symbols_, program_, read_);
  }

  void apply(Format dialect) {
    const bool scores = defined_.contains(penalty_);
    const bool has_modeha =
        std::ranges::count(document_.bodies, task::Part::element, &WrittenMode::part) != 0;
    const bool reads_as_fastlas = read_.contains(in_body_) || (read_.contains(in_head_) && !has_modeha);
    const Format style = scores || document_.final_bias || reads_as_fastlas ? Format::fastlas : dialect;
    if (!scores) refuse_generator(style);
    warn_of_idle_definitions();
    task::Notation notation = notation_of(symbols_, style, program_);
    // A scoring program sees one numbering of the variables, and so must its constraints if they can tell.
    const bool stays_whole = scores && std::ranges::any_of(program_.rules, notation.tells_numbers);
    const bool has_constraints = std::ranges::any_of(program_.rules, syntax::is_constraint);
    if (scores) set_costs(stays_whole ? program_ : part_for(penalty_));
    if (!stays_whole && (has_constraints || (!scores && !document_.final_bias && !program_.rules.empty())))
      set_filter(style, std::move(notation));
    if (document_.final_bias) set_final_cost(*document_.final_bias);
    if (document_.bias && !scores && !has_constraints && !document_.final_bias && !program_.rules.empty())
      warn(written_.location,
           "the #bias has no constraint and does not define penalty/2, so it may have no effect");
  }

 private:
  void warn(base::Location location, std::string message) const {
    job_.runtime.warnings.add(location, std::move(message));
  }

  /// The strings are grounded apart from the background, so they need a copy of its constants. Those that
  /// name none get none, as only a `#bias` without constants can become fixed weights.
  void share_constants(syntax::Program& program) {
    if (job_.task.background.constants.empty()) return;
    const ground::Constants constants = background_constants(job_);
    const std::string text = syntax::to_string(symbols_, program);
    syntax::Lexer lexer(text, 0);
    for (syntax::Token token = lexer.next(); token.kind != syntax::TokenKind::end; token = lexer.next()) {
      ticker_.tick();
      if (token.kind == syntax::TokenKind::identifier && constants.defines(symbols_.name(token.text)))
        return inherit_constants(program.constants, job_.task.background.constants);
    }
  }

  syntax::Program part_for(Signature predicate) const {
    return {program_.facts, syntax::definitions_of(symbols_, program_.rules, {predicate}),
            program_.constants};
  }

  void refuse_generator(Format style) const {
    std::vector<std::string_view> names{"in_head", "in_body"};
    if (style == Format::ilasp) names.insert(names.end(), {"head", "body", "weak_body"});
    for (const std::string_view name : names) {
      if (!defined_.contains({symbols_.name(name), 1})) continue;
      throw base::InputError(written_.location,
                             fmt::format("a #bias that generates the rule space is not supported: this one "
                                         "defines {}/1, which it may only read",
                                         name));
    }
  }

  /// Of what the `#bias` derives and never reads, if it is nearly `penalty/2` or is for a missing
  /// `#final_bias`.
  void warn_of_idle_definitions() {
    for (const Signature predicate : defined_) {
      ticker_.tick();
      if (read_.contains(predicate) || predicate == penalty_) continue;
      const std::string_view name = symbols_.text(predicate.name);
      const std::string_view meant = "penalty";
      if (predicate == trait_ && !document_.final_bias) {
        warn(written_.location,
             "nothing reads intermediate/1 in the #bias, since the task has no #final_bias");
      } else if (name == meant || explain::likely_meant(name, {&meant, 1})) {
        warn(written_.location, fmt::format("nothing reads {} in the #bias; did you mean penalty/2?",
                                            syntax::to_string(symbols_, predicate)));
      }
    }
  }

  /// `where` ends the sentence "... never holds in".
  void warn_of_undefined(const syntax::Program& program, std::set<Signature> known,
                         std::string_view where) const {
    syntax::add_defined(symbols_, program, known);
    for (const syntax::Rule& rule : program.rules) {
      syntax::for_each_used(symbols_, rule, [&](Signature used, bool /*monotone*/) {
        if (!known.contains(used) && !symbols_.text(used.name).starts_with(task::auxiliary_prefix))
          warn(rule.location, fmt::format("{} never holds in {}", syntax::to_string(symbols_, used), where));
      });
    }
  }

  void warn_of_undefined_in_scoring(const syntax::Program& part) const {
    warn_of_undefined(part, {in_head_, in_body_}, "a #bias, which sees a rule as in_head/1 and in_body/1");
  }

  void set_costs(syntax::Program part) {
    warn_of_undefined_in_scoring(part);
    bias_.scoring = std::move(part);
    if (set_fixed_weights(symbols_, bias_, job_.runtime.budget)) {
      bias_.scoring = {};
    } else {
      bias_.cost_model = task::CostModel::program;
    }
  }

  void set_filter(Format style, task::Notation notation) {
    std::string text = style == Format::fastlas ? "in_head(A) :- $head(A)." : "";
    for (const RuleView& view : rule_views) {
      const Signature predicate{symbols_.name(view.name), view.arity};
      const bool is_always_given = predicate == in_head_ || predicate == in_body_;
      if (read_.contains(predicate) && (is_always_given || !defined_.contains(predicate))) text += view.rules;
    }
    for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$', at))
      text.replace(at, 1, task::auxiliary_prefix);
    syntax::Program filter = program_;
    if (defined_.contains(penalty_)) {
      std::erase_if(filter.rules, std::not_fn(syntax::is_constraint));
      std::set<Signature> read;
      syntax::add_used(symbols_, filter, read);
      std::ranges::move(syntax::definitions_of(symbols_, program_.rules, std::move(read)),
                        std::back_inserter(filter.rules));
    }
    syntax::parse_program(job_.reading, {job_.task.sources->add("<the rule as facts>", std::move(text))},
                          filter);
    warn_of_undefined(filter, {},
                      style == Format::fastlas ? "a #bias, which sees a rule as in_head/1 and in_body/1"
                                               : "a #bias, which sees a rule as head/1, body/1 and the like");
    bias_.filter = std::make_shared<const task::Filter>(symbols_, filter, std::move(notation), job_.runtime);
  }

  /// The search may never meet the rules that would earn a reward, so one that can be seen is refused here.
  void refuse_rewards(const syntax::Program& program) const {
    for (const syntax::Rule& rule : program.rules) {
      const auto* head = std::get_if<syntax::Literal>(&rule.head);
      const auto* atom = head != nullptr ? std::get_if<syntax::Term>(&head->atom) : nullptr;
      if (atom != nullptr && syntax::to_string(symbols_, *atom).starts_with("penalty(-"))
        throw base::InputError(rule.location, "a negative penalty in a #final_bias is not supported");
    }
  }

  void set_final_cost(WrittenProgram& final_bias) {
    share_constants(final_bias.program);
    refuse_rewards(final_bias.program);
    const syntax::Program of_rule = part_for(trait_);
    warn_of_undefined_in_scoring(of_rule);
    warn_of_undefined(final_bias.program,
                      defined_.contains(trait_) ? std::set{trait_} : std::set<Signature>(),
                      "the #final_bias, which sees only the atoms of intermediate/1 that the #bias derives");
    bias_.final_cost = std::make_shared<const task::FinalCost>(symbols_, of_rule, final_bias.program,
                                                               final_bias.location, job_.runtime);
  }

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  task::Bias& bias_;
  Document& document_;
  WrittenProgram written_;
  syntax::Program& program_;
  base::Ticker ticker_{job_.runtime.budget};
  std::set<Signature> defined_;
  std::set<Signature> read_;
  Signature penalty_{symbols_.name("penalty"), 2};
  Signature trait_{symbols_.name("intermediate"), 1};
  Signature in_head_{symbols_.name("in_head"), 1};
  Signature in_body_{symbols_.name("in_body"), 1};
};

}  // namespace

void apply_bias_strings(const ReadJob& job, Document& document, Format dialect) {
  if (document.bias || document.final_bias) BiasStrings(job, document).apply(dialect);
}

}  // namespace surmise::formats::las
