// Loads a body as a run of refinements, and finds its canonical order by following the least keys.
#include "space/editor.hpp"

#include <algorithm>

namespace surmise::space {
namespace {

/// An order of a body whose start is settled.
struct Arrangement {
  std::vector<Placed> body;
  Numbering numbering;
};

/// Returns each way to continue the arrangements after `length` literals with the least key.
std::vector<Arrangement> least_continuations(const Grammar& grammar, const Head& head,
                                             std::span<const Arrangement> arrangements, std::size_t length) {
  std::vector<Arrangement> longer;
  Key least;
  for (const Arrangement& arrangement : arrangements) {
    grammar.budget().check();
    for (std::size_t i = length; i < arrangement.body.size(); ++i) {
      Placed literal = arrangement.body[i];
      for (int turn = 0; turn < (grammar.is_swappable(literal.form) ? 2 : 1); ++turn) {
        if (turn == 1) std::swap(literal.arguments[0], literal.arguments[1]);
        Numbering numbering = arrangement.numbering;
        const Key key = numbering.write(grammar, head, literal).key;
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
  Numbering numbering(head.variables.size());
  bool is_admitted = std::ssize(body) <= partial_.room();
  for (const Placed& literal : body) {
    const Refinement& refinement = taken_.emplace_back(numbering.write(partial_.grammar(), head, literal));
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

bool Editor::load_canonical(const Head& head, std::span<const Placed> body) {
  const Grammar& grammar = partial_.grammar();
  std::vector<Arrangement> arrangements{{{body.begin(), body.end()}, Numbering(head.variables.size())}};
  for (std::size_t length = 0; length < body.size(); ++length)
    arrangements = least_continuations(grammar, head, arrangements, length);
  return load(head, arrangements.front().body);
}

}  // namespace surmise::space
