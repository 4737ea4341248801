// Loads a body as a run of refinements, and finds its canonical order by following the least keys.
#include "space/editor.hpp"

#include <algorithm>
#include <numeric>

namespace surmise::space {
namespace {

/// Numbers the variables of a body as they first occur.
class Numbering {
 public:
  Numbering(const Grammar& grammar, const Head& head)
      : grammar_(&grammar), head_variables_(head.variables.size()), count_(head_variables_) {
    names_.fill(unnumbered);
    std::iota(names_.begin(), names_.begin() + std::ssize(head.variables), 0);
  }

  /// Returns the literal as the next refinement.
  Refinement write(const Placed& literal) {
    Refinement refinement{.form = literal.form, .arity = literal.arity, .negated = literal.negated};
    const std::size_t known = count_;
    for (std::size_t i = 0; i < literal.arity; ++i) {
      Variable& name = names_[literal.arguments[i]];
      if (name == unnumbered) name = static_cast<Variable>(count_++);
      refinement.arguments[i] = name < known ? name : static_cast<Variable>(name - known + fresh);
    }
    grammar_->complete(refinement, head_variables_);
    return refinement;
  }

 private:
  static constexpr Variable unnumbered = 0xFF;

  const Grammar* grammar_;
  std::size_t head_variables_;
  std::size_t count_;
  std::array<Variable, task::most_variables> names_{};
};

/// An order of a body whose start is settled.
struct Arrangement {
  std::vector<Placed> body;
  Numbering numbering;
};

bool has_two_spellings(const Grammar& grammar, const Placed& literal) {
  const std::vector<task::TypeId>& types = grammar.body_forms()[literal.form].types;
  return literal.arity == 2 && grammar.body_mode(literal.form).symmetric && types[0] == types[1];
}

/// Returns each way to continue the arrangements after `length` literals with the least key.
std::vector<Arrangement> least_continuations(const Grammar& grammar,
                                             std::span<const Arrangement> arrangements, std::size_t length) {
  std::vector<Arrangement> longer;
  Key least;
  for (const Arrangement& arrangement : arrangements) {
    grammar.budget().check();
    for (std::size_t i = length; i < arrangement.body.size(); ++i) {
      Placed literal = arrangement.body[i];
      for (int turn = 0; turn < (has_two_spellings(grammar, literal) ? 2 : 1); ++turn) {
        if (turn == 1) std::swap(literal.arguments[0], literal.arguments[1]);
        Numbering numbering = arrangement.numbering;
        const Key key = numbering.write(literal).key;
        if (!longer.empty() && key > least) continue;
        if (key < least) longer.clear();
        least = key;
        longer.push_back({arrangement.body, numbering});
        longer.back().body[i] = longer.back().body[length];
        longer.back().body[length] = literal;
      }
    }
  }
  return longer;
}

}  // namespace

bool Editor::load(const Head& head, std::span<const Placed> body) {
  partial_.start(head);
  taken_.clear();
  Numbering numbering(partial_.grammar(), head);
  bool is_admitted = std::ssize(body) <= partial_.room();
  for (const Placed& literal : body) {
    const Refinement& refinement = taken_.emplace_back(numbering.write(literal));
    is_admitted = is_admitted && partial_.admits(refinement);
    push(refinement);
  }
  return is_admitted;
}

void Editor::for_each_test(const Head& head, std::span<const Placed> body,
                           const std::function<void(const PartialRule&, Score)>& visit) {
  load(head, body);
  if (std::ssize(body) >= partial_.room()) return;
  for (std::size_t count = head.variables.size(); count <= partial_.variables().size(); ++count) {
    for (const Refinement& refinement : opened_by(count)) {
      if (refinement.brings != 0 || !partial_.admits(refinement)) continue;
      push(refinement);
      if (const std::optional<Score> cost = partial_.finished_cost()) visit(partial_, *cost);
      pop();
    }
  }
}

const PartialRule& Editor::canonical(const Head& head, std::span<const Placed> body) {
  const Grammar& grammar = partial_.grammar();
  std::vector<Arrangement> arrangements{{{body.begin(), body.end()}, Numbering(grammar, head)}};
  for (std::size_t length = 0; length < body.size(); ++length)
    arrangements = least_continuations(grammar, arrangements, length);
  load(head, arrangements.front().body);
  return partial_;
}

}  // namespace surmise::space
