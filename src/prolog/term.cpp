#include "prolog/term.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace surmise::prolog {

TermView::TermView(const Symbols& symbols, const Cell* cells, Cell cell)
    : symbols_(&symbols), cells_(cells), cell_(cell) {
  while (cell_.is(Tag::reference) && cells[cell_.index()] != cell_) cell_ = cells[cell_.index()];
}

Type TermView::type() const {
  switch (cell_.tag()) {
    case Tag::symbol:
      return type_of(*symbols_, symbol());
    case Tag::structure:
      return Type::compound;
    case Tag::integer:
      return Type::integer;
    case Tag::real:
      return Type::real;
    default:
      return Type::variable;
  }
}

Number TermView::number() const {
  if (is_symbol()) return number_of(*symbols_, symbol()).value_or(Number{});
  const std::uint64_t bits = cells_[cell_.index()].bits();
  return cell_.is(Tag::real) ? Number::of(std::bit_cast<double>(bits))
                             : Number::of(static_cast<std::int64_t>(bits));
}

Signature TermView::functor() const {
  return is_symbol() ? symbols_->signature(symbol()) : cells_[cell_.index()].functor();
}

bool TermView::is(std::string_view name, std::uint32_t arity) const {
  if (!is_callable() || functor().arity != arity) return false;
  const std::string_view spelling = symbols_->text(functor().name);
  if (spelling.empty()) return name == ",";
  if (spelling.front() != '\'') return spelling == name;
  if (spelling.find('\\') == std::string_view::npos) return spelling.substr(1, spelling.size() - 2) == name;
  return text_of(*symbols_, functor().name) == name;
}

bool TermView::is_nil() const {
  return type() == Type::atom && symbols_->text(functor().name) == nil_name;
}

TermView TermView::argument(std::uint32_t position) const {
  if (is_symbol()) return {*symbols_, symbols_->arguments(symbol())[position]};
  return {*symbols_, cells_, cells_[cell_.index() + 1 + position]};
}

Cell TermBuilder::variable(std::uint32_t number) {
  term_.variables = std::max(term_.variables, number + 1);
  return {Tag::variable, number};
}

Cell TermBuilder::compound(Name name, std::span<const Cell> arguments) {
  if (std::ranges::all_of(arguments, [](Cell cell) { return cell.is(Tag::symbol); })) {
    ground_.clear();
    for (const Cell argument : arguments) ground_.push_back(argument.symbol());
    return Cell(symbols_.function(name, ground_));
  }
  const Cell structure(Tag::structure, term_.cells.size());
  term_.cells.emplace_back(Signature{name, static_cast<std::uint32_t>(arguments.size())});
  term_.cells.insert(term_.cells.end(), arguments.begin(), arguments.end());
  return structure;
}

Cell TermBuilder::compound(std::string_view name, std::span<const Cell> arguments) {
  return compound(functor(symbols_, name, static_cast<std::uint32_t>(arguments.size())).name, arguments);
}

Cell TermBuilder::clause(Cell head, std::span<const Cell> body) {
  if (body.empty()) return head;
  Cell goals = body.back();
  for (std::size_t i = body.size() - 1; i-- > 0;) goals = compound(Name{}, std::array{body[i], goals});
  return compound(":-", std::array{head, goals});
}

Term TermBuilder::finish(Cell root) {
  term_.root = root;
  return std::exchange(term_, {});
}

std::vector<std::uint32_t> variables_of(TermView term) {
  std::vector<std::uint32_t> found;
  for (std::vector<TermView> pending{term}; !pending.empty();) {
    const TermView next = pending.back();
    pending.pop_back();
    if (next.is_variable()) found.push_back(next.variable());
    if (!next.cell().is(Tag::structure)) continue;
    for (std::uint32_t i = next.functor().arity; i-- > 0;) pending.push_back(next.argument(i));
  }
  return found;
}

std::vector<TermView> operands(TermView term, std::string_view name) {
  std::vector<TermView> found;
  for (std::vector<TermView> pending{term}; !pending.empty();) {
    const TermView next = pending.back();
    pending.pop_back();
    if (next.is(name, 2)) {
      pending.push_back(next.argument(1));
      pending.push_back(next.argument(0));
    } else {
      found.push_back(next);
    }
  }
  return found;
}

}  // namespace surmise::prolog
