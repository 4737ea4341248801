// Writes a grounding as ASP. The atoms that the grounder made up are numbered under one name that the program
// does not use, and `#show` hides them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "ground/grounder.hpp"
#include "ground/state.hpp"
#include "syntax/print.hpp"

namespace surmise::ground {
namespace {

class TextWriter {
 public:
  using Visit = std::function<void(const std::string&)>;

  TextWriter(const Grounding& grounding, const Grounding::State& state, const base::Budget& budget,
             const Visit& visit)
      : grounding_(grounding),
        state_(state),
        symbols_(state.prepared->symbols),
        budget_(budget),
        ticker_(budget),
        visit_(visit),
        predicates_(grounding.predicates()) {
    const auto is_taken = [&](syntax::Signature each) { return symbols_.text(each.name) == made_up_name_; };
    while (std::ranges::any_of(predicates_, is_taken)) made_up_name_ += '_';
  }

  void run() {
    for (const syntax::Signature predicate : predicates_) {
      for (const Symbol fact : grounding_.facts(predicate, budget_)) put(symbols_.to_string(fact) + '.');
    }
    write_rules(grounding_.program());
    for (const Grounding::Output& atom : grounding_.projection(budget_)) {
      put("#project " + symbols_.to_string(atom.term) + '.');
    }
    write_output();
  }

 private:
  void put(const std::string& statement) {
    ticker_.tick(std::ssize(statement));
    visit_(statement);
  }

  std::string text(Atom atom) {
    const Symbol symbol = grounding_.symbol(atom);
    if (symbol != Symbol::none) return symbols_.to_string(symbol);
    has_made_up_ = true;
    return fmt::format("{}({})", made_up_name_, index_of(atom));
  }

  std::string text(Literal literal) { return (literal.negated() ? "not " : "") + text(literal.atom()); }

  template <class Parts>
  std::string joined(const Parts& parts, std::string_view separator) {
    std::string result;
    for (const auto part : parts) result.append(result.empty() ? "" : separator).append(text(part));
    return result;
  }

  void put_rule(const std::string& head, std::span<const Literal> body) {
    if (head.empty()) return put(":- " + (body.empty() ? "#true" : joined(body, ", ")) + '.');
    put(head + (body.empty() ? "" : " :- ") + joined(body, ", ") + '.');
  }

  void write_rules(const Program& program) {
    for (const Rule& rule : program.rules) {
      const std::string head = rule.kind == RuleKind::constraint ? "" : text(rule.head);
      put_rule(rule.kind == RuleKind::choice ? "{ " + head + " }" : head, program.body(rule));
    }
    for (const Disjunction& rule : program.disjunctions) put_rule(joined(rule.heads, "; "), rule.body);
    // A number in each tuple keeps equal weights from counting once.
    for (const WeightRule& rule : program.weight_rules) {
      std::vector<std::string> elements;
      elements.reserve(rule.body.size());
      for (const auto& [literal, weight] : rule.body) {
        elements.push_back(fmt::format("{},{} : {}", weight, elements.size(), text(literal)));
      }
      put(fmt::format("{} :- #sum {{ {} }} >= {}.", text(rule.head), fmt::join(elements, "; "), rule.bound));
    }
    std::size_t number = 0;
    for (const Cost& cost : program.costs) {
      put(fmt::format(":~ {}. [{}@{},{}]", text(cost.literal), cost.weight, cost.priority, number++));
    }
  }

  void write_output() {
    const Relation* terms = state_.database.find(Catalog::shown_terms);
    for (Row row = 0; terms && row < terms->size(); ++row) {
      const Literal truth = terms->truth(row);
      if (truth == never) continue;
      put("#show " + symbols_.to_string(terms->tuples()[row].front()) +
          (truth == always ? "" : " : " + text(truth)) + '.');
    }
    if (!state_.shown && !has_made_up_) return;
    put("#show.");
    for (const syntax::Signature predicate : predicates_) {
      if (state_.shown && std::ranges::count(*state_.shown, predicate) == 0) continue;
      put("#show " + syntax::to_string(symbols_, predicate) + '.');
    }
  }

  const Grounding& grounding_;
  const Grounding::State& state_;
  const syntax::Symbols& symbols_;
  const base::Budget& budget_;
  base::Ticker ticker_;
  const Visit& visit_;
  std::vector<syntax::Signature> predicates_;
  std::string made_up_name_ = "aux";
  bool has_made_up_ = false;
};

}  // namespace

void Grounding::for_each_statement(const base::Budget& budget,
                                   const std::function<void(const std::string&)>& visit) const {
  TextWriter(*this, *state_, budget, visit).run();
}

}  // namespace surmise::ground
