// All of XHAIL's examples hold in one answer set, so they become the observations of a single example.
#include "formats/xhail.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/slice.hpp"
#include "formats/xhail_modes.hpp"
#include "syntax/capitals.hpp"
#include "syntax/parser.hpp"
#include "syntax/print.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::formats {
namespace {

using syntax::Parser;
using syntax::Symbol;
using syntax::TokenKind;

/// One atom of `#domain`, with its variables' names.
struct Domain {
  syntax::Term atom;
  std::set<std::string> variables;
};

/// The printed form shows every variable, wherever in the tree it stands.
template <class Node>
std::set<std::string> variables_of(const syntax::Symbols& symbols, const Node& node) {
  const std::string text = syntax::to_string(symbols, node);
  std::set<std::string> names;
  syntax::Lexer lexer(text, 0);
  for (syntax::Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
    if (token.kind == TokenKind::variable) names.emplace(token.text);
  }
  return names;
}

int take_natural(Parser& parser) {
  if (!parser.at(TokenKind::number)) parser.fail_expecting("a number that is not negative");
  return parser.integer();
}

class XhailReader {
 public:
  explicit XhailReader(const ReadJob& job) : job_(job), symbols_(*job.task.symbols), bias_(job.task.bias) {}

  void read() {
    bias_.max_variables = job_.options.settings.maxvars;
    for (const base::SourceId source : job_.sources) {
      for (Parser parser(job_.reading, {source}); !parser.at(TokenKind::end);) statement(parser);
    }
    for (syntax::Rule& rule : job_.task.background.rules) apply_domains(rule);
    apply_constants_to_modes();
    add_type_constants(job_.task, job_.runtime);
    if (pending_.empty()) {
      job_.runtime.warnings.add({job_.sources.front(), 0},
                                "there is no #example, so there is nothing to learn");
    }
    add_observations();
    example_.id = symbols_.function(symbols_.name("examples"));
    syntax::Program context;
    for (const HeadCount count : counts_) add_head_count(job_, count, context);
    if (!job_.options.sets_max_variables) bias_.raise_variables_to = most_useful_variables();
    add_overlap_variants(job_);
    example_.context = ContextTable(job_.task).add(std::move(context));
    job_.task.examples.push_back(std::move(example_));
  }

 private:
  void statement(Parser& parser) {
    const base::Location start = parser.location();
    if (parser.accept("#modeh")) return head_mode(parser, start);
    if (parser.accept("#modeb")) return body_mode(parser, start);
    if (parser.accept("#example")) return example(parser, start);
    if (parser.accept("#domain")) return domain(parser);
    if (parser.accept("#display")) return display(parser);
    parser.statement(job_.task.background);
  }

  /// Reads `=W`, `@P` and the full stop. The priority of a hard example plays no part.
  std::optional<task::Score> take_weight(Parser& parser, bool is_example = false) {
    std::optional<task::Score> weight;
    if (parser.accept(TokenKind::equal)) weight = take_natural(parser);
    const base::Location place = parser.location();
    const int priority = parser.accept(TokenKind::at) ? parser.integer() : 1;
    if (!is_example || weight || job_.options.noisy) {
      if (priority_ && *priority_ != priority) {
        throw base::InputError(place, fmt::format("different priorities in one task are not supported: this "
                                                  "has @{}, and an earlier mode or example has @{}",
                                                  priority, *priority_));
      }
      priority_ = priority;
    }
    parser.expect_full_stop();
    return weight;
  }

  /// The most variables that the modes can put in one rule.
  int most_useful_variables() const {
    const auto brought = [](const task::Mode& mode) {
      return std::ranges::count(mode.slots, task::SlotKind::variable, &task::Slot::kind);
    };
    std::int64_t in_head = 0;
    std::int64_t in_literal = 0;
    std::int64_t in_body = 0;
    for (const task::Mode& mode : bias_.heads) in_head = std::max<std::int64_t>(in_head, brought(mode));
    for (const task::Mode& mode : bias_.bodies) {
      in_literal = std::max<std::int64_t>(in_literal, brought(mode));
      in_body += brought(mode) * std::int64_t{mode.recall};
    }
    in_body = std::min(in_body, in_literal * job_.options.max_body.value_or(task::unlimited));
    return static_cast<int>(std::min<std::int64_t>(in_head + in_body, task::most_variables));
  }

  void head_count(Parser& parser) {
    const base::Location start = parser.location();
    HeadCount count{.mode = bias_.heads.size(), .most = take_natural(parser)};
    if (parser.accept(TokenKind::minus)) count.least = std::exchange(count.most, take_natural(parser));
    if (count.least > count.most) throw base::InputError(start, "the least count is above the most");
    counts_.push_back(count);
  }

  void head_mode(Parser& parser, base::Location start) {
    task::Mode mode = mode_atom(parser, start);
    if (parser.accept(TokenKind::colon)) head_count(parser);
    mode.cost = take_weight(parser).value_or(1);
    for (task::Slot& slot : mode.slots) {
      if (slot.kind == task::SlotKind::input) slot.kind = task::SlotKind::variable;
    }
    bias_.heads.push_back(std::move(mode));
  }

  void body_mode(Parser& parser, base::Location start) {
    const bool negated = parser.accept(TokenKind::negation);
    task::Mode mode = mode_atom(parser, start);
    if (negated) std::swap(mode.max_positive, mode.max_negative);
    if (parser.accept(TokenKind::colon)) mode.recall = take_natural(parser);
    mode.cost = mode.negative_cost = take_weight(parser).value_or(1);
    bias_.bodies.push_back(std::move(mode));
  }

  task::Mode mode_atom(Parser& parser, base::Location start) {
    task::Mode mode;
    mode.location = start;
    const bool classically_negated = parser.accept(TokenKind::minus);
    const syntax::Name name = symbols_.name(parser.expect(TokenKind::identifier, "an atom").text);
    mode.pattern = function(parser, classically_negated ? symbols_.negated(name) : name, mode);
    const auto is_variable = [](const task::Slot& slot) { return slot.kind != task::SlotKind::constant; };
    bias_.max_variables =
        std::max(bias_.max_variables, static_cast<int>(std::ranges::count_if(mode.slots, is_variable)));
    return mode;
  }

  Symbol function(Parser& parser, syntax::Name name, task::Mode& mode) {
    const Parser::Nested nested(parser);
    std::vector<Symbol> arguments;
    if (!parser.accept(TokenKind::left_paren)) return symbols_.function(name);
    for (bool more = !parser.at(TokenKind::right_paren); more;) {
      arguments.push_back(argument(parser, mode));
      if (name == syntax::Name{} && arguments.size() == 1 && parser.accept(TokenKind::right_paren))
        return arguments.front();
      more = parser.accept(TokenKind::comma) && !parser.at(TokenKind::right_paren);
    }
    parser.expect(TokenKind::right_paren, "',' or ')'");
    return symbols_.function(name, arguments);
  }

  Symbol argument(Parser& parser, task::Mode& mode) {
    const base::Location start = parser.location();
    const auto type = [&] { return parser.expect(TokenKind::identifier, "the name of a type").text; };
    if (parser.accept(TokenKind::plus)) return slot(task::SlotKind::input, type(), start, mode);
    if (parser.accept(TokenKind::dollar)) return slot(task::SlotKind::constant, type(), start, mode);
    if (parser.at(TokenKind::directive))
      return slot(task::SlotKind::constant, parser.next().text.substr(1), start, mode);
    if (parser.at(TokenKind::minus) && parser.peek_second().kind != TokenKind::number) {
      parser.next();
      return slot(task::SlotKind::variable, type(), start, mode);
    }
    if (parser.at(TokenKind::identifier)) return function(parser, symbols_.name(parser.next().text), mode);
    if (parser.at(TokenKind::left_paren)) return function(parser, {}, mode);
    if (parser.at(TokenKind::variable) || parser.at(TokenKind::anonymous)) {
      parser.fail("a mode has no variables; write +type, -type or $type");
    }
    return parser.ground_term();
  }

  Symbol slot(task::SlotKind kind, std::string_view type, base::Location location, task::Mode& mode) {
    ticker_.tick(static_cast<std::int64_t>(bias_.types.size()));
    mode.slots.push_back({kind, task::type_named(bias_, type, location)});
    task::check_slot_count(mode.slots.size(), location);
    return task::slot_symbol(symbols_, mode.slots.size() - 1);
  }

  /// This waits for the end of the text, where every `#const` is known.
  void apply_constants_to_modes() {
    const ground::Constants constants = background_constants(job_);
    for (std::vector<task::Mode>* modes : {&bias_.heads, &bias_.bodies}) {
      for (task::Mode& mode : *modes) {
        ticker_.tick();
        mode.pattern = constants.substitute_in_atom(mode.pattern, mode.location);
      }
    }
  }

  void example(Parser& parser, base::Location start) {
    if (pending_.empty()) example_.location = start;
    const bool holds = !parser.accept(TokenKind::negation);
    syntax::Term atom = parser.atom();
    if (!variables_of(symbols_, atom).empty())
      throw base::InputError(atom.location,
                             "an example has no variables" + syntax::capital_advice(symbols_, atom));
    const std::optional<task::Score> weight = take_weight(parser, true);
    if (weight == 0) return;
    const task::Score penalty = weight.value_or(job_.options.noisy ? 1 : task::hard);
    std::string id = (holds ? "" : "not ") + syntax::to_string(symbols_, atom);
    syntax::Program fact;
    if (atom.kind == syntax::TermKind::symbol) {
      fact.facts.push_back(atom.symbol);
    } else {
      fact.rules.push_back({syntax::Literal{syntax::Sign::positive, std::move(atom), start}, {}, start});
    }
    if (!job_.is_replaced(start)) pending_.push_back({std::move(fact), {std::move(id), {}, holds}, penalty});
  }

  /// This waits for the end of the text, where every `#const` is known.
  void add_observations() {
    std::map<std::pair<Symbol, bool>, std::size_t> known;
    std::vector<task::Label>& labels = job_.task.labels.emplace();
    for (Pending& pending : pending_) {
      task::Label& label = labels.emplace_back(std::move(pending.label));
      label.atoms = expand_facts(job_, std::move(pending.fact), "expected an atom");
      for (const Symbol atom : label.atoms) {
        ticker_.tick();
        const auto [entry, is_new] = known.try_emplace({atom, label.holds}, example_.observations.size());
        if (is_new) {
          example_.observations.push_back({atom, label.holds, pending.penalty});
          continue;
        }
        task::Score& penalty = example_.observations[entry->second].penalty;
        penalty =
            penalty == task::hard || pending.penalty == task::hard ? task::hard : penalty + pending.penalty;
      }
    }
  }

  void domain(Parser& parser) {
    do {
      syntax::Term atom = parser.atom();
      if (atom.kind != syntax::TermKind::pool) atom = {.kind = syntax::TermKind::pool, .arguments = {atom}};
      for (const syntax::Term& one : atom.arguments) domains_.push_back({one, variables_of(symbols_, one)});
    } while (parser.accept(TokenKind::comma));
    parser.expect_full_stop();
  }

  static void display(Parser& parser) {
    if (parser.accept(TokenKind::dot)) return;
    parser.accept(TokenKind::minus);
    parser.expect(TokenKind::identifier, "a predicate, as in '#display flies/1.'");
    parser.expect(TokenKind::slash, "'/' and an arity");
    take_natural(parser);
    parser.expect_full_stop();
  }

  void apply_domains(syntax::Rule& rule) {
    if (domains_.empty()) return;
    const std::set<std::string> variables = variables_of(symbols_, rule);
    for (const Domain& domain : domains_) {
      ticker_.tick();
      if (std::ranges::none_of(domain.variables,
                               [&](const std::string& name) { return variables.contains(name); }))
        continue;
      rule.body.emplace_back(syntax::Literal{syntax::Sign::positive, domain.atom, domain.atom.location});
    }
  }

  /// An `#example` whose atom may yet stand for several.
  struct Pending {
    syntax::Program fact;
    task::Label label;
    task::Score penalty;
  };

  const ReadJob& job_;
  syntax::Symbols& symbols_;
  task::Bias& bias_;
  base::Ticker ticker_{job_.runtime.budget};
  std::vector<Domain> domains_;
  std::vector<Pending> pending_;
  std::vector<HeadCount> counts_;
  std::optional<int> priority_;
  task::Example example_;
};

}  // namespace

void read_xhail(const ReadJob& job) {
  XhailReader(job).read();
}

}  // namespace surmise::formats
