// Moves whole terms off the heap and back.
#include <algorithm>

#include "prolog/heap.hpp"

namespace surmise::prolog {

Cell Heap::give_number(Cell variable) {
  numbered_.push_back(variable);
  return cells_[variable.index()] = Cell(Tag::variable, numbered_.size() - 1);
}

void Heap::forget_numbers() {
  for (const Cell variable : numbered_) cells_[variable.index()] = variable;
}

bool Heap::is_ground(Cell term) {
  pending_.truncate(0);
  for (pending_.push(term); !pending_.empty();) {
    const Cell next = pending_.pop();
    if (next.is(Tag::reference)) return false;
    if (!next.is(Tag::structure)) continue;
    meter.charge(1 + arity(next) / 4);
    for (std::uint32_t i = arity(next); i-- > 0;) pending_.push(argument(next, i));
  }
  return true;
}

std::vector<Cell> Heap::variables_of(Cell term) {
  numbered_.clear();
  pending_.truncate(0);
  for (pending_.push(term); !pending_.empty();) {
    const Cell next = deref(pending_.pop());
    if (next.is(Tag::reference)) give_number(next);
    if (!next.is(Tag::structure)) continue;
    meter.charge(1 + arity(next) / 4);
    for (std::uint32_t i = arity(next); i-- > 0;) pending_.push(argument(next, i));
  }
  forget_numbers();
  return numbered_;
}

Symbol Heap::intern(Cell term) {
  term = deref(term);
  if (term.is(Tag::symbol)) return term.symbol();
  return is_ground(term) ? extract(term).root.symbol() : Symbol::none;
}

Term Heap::extract(Cell term) {
  builder_.finish({});
  numbered_.clear();
  scratch_.truncate(0);
  pending_.truncate(0);
  // A functor waits below its arguments, until they are finished and lie on the scratch stack.
  for (pending_.push(term); !pending_.empty();) {
    Cell next = deref(pending_.pop());
    if (next.is(Tag::structure)) {
      meter.charge(1 + arity(next) / 4);
      pending_.push(key(next));
      for (std::uint32_t i = arity(next); i-- > 0;) pending_.push(argument(next, i));
      continue;
    }
    if (next.is(Tag::functor)) {
      scratch_.truncate(scratch_.size() - next.arity());
      next =
          builder_.compound(next.functor().name, std::span(scratch_.data() + scratch_.size(), next.arity()));
    } else if (next.is(Tag::reference)) {
      next = builder_.variable(static_cast<std::uint32_t>(give_number(next).index()));
    } else if (next.is(Tag::integer) || next.is(Tag::real)) {
      next = Cell(number_symbol(symbols, view(next).number()));
    }
    scratch_.push(next);
  }
  forget_numbers();
  return builder_.finish(scratch_.back());
}

/// Breadth first, with the pool as the queue: the cells after `at` still refer to the heap.
Image Heap::store(Cell term, Stack<Cell>& pool) {
  numbered_.clear();
  const std::uint32_t begin = pool.size();
  pool.push(term);
  for (std::uint32_t at = begin; at < pool.size(); ++at) {
    Cell cell = deref(pool[at]);
    if (cell.is(Tag::number)) {
      ++at;
      continue;
    }
    if (cell.is(Tag::reference)) {
      cell = give_number(cell);
    } else if (cell.is(Tag::structure)) {
      const std::uint32_t size = 1 + arity(cell);
      meter.charge(1 + size / 4);
      const std::uint32_t copy = pool.extend(size);
      std::copy_n(&cells_[cell.index()], size, &pool[copy]);
      cell = Cell(Tag::structure, copy - begin);
    } else if (cell.is(Tag::integer) || cell.is(Tag::real)) {
      pool.push(Cell(Tag::number, 0));
      pool.push(cells_[cell.index()]);
      cell = Cell(cell.tag(), pool.size() - 1 - begin);
    }
    pool[at] = cell;
  }
  forget_numbers();
  return {begin, pool.size() - begin, static_cast<std::uint32_t>(numbered_.size())};
}

Cell Heap::load(std::span<const Cell> cells, Cell root, std::uint32_t variables) {
  if (root.is(Tag::symbol)) return root;
  meter.charge(std::ssize(cells) / 4);
  const std::size_t first_variable = allocate(variables + cells.size());
  const std::size_t first_cell = first_variable + variables;
  for (std::size_t i = first_variable; i < first_cell; ++i) cells_[i] = Cell(Tag::reference, i);
  const auto moved = [&](Cell cell) {
    if (cell.is(Tag::variable)) return Cell(Tag::reference, first_variable + cell.index());
    const bool has_index = cell.is(Tag::structure) || cell.is(Tag::integer) || cell.is(Tag::real);
    return has_index ? Cell(cell.tag(), first_cell + cell.index()) : cell;
  };
  bool is_raw = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells_[first_cell + i] = is_raw ? cells[i] : moved(cells[i]);
    is_raw = !is_raw && cells[i].is(Tag::number);
  }
  return moved(root);
}

Cell Heap::load(Image image, const Stack<Cell>& pool) {
  return load({&pool[image.begin], image.size}, pool[image.begin], image.variables);
}

Cell Heap::load(const Term& term) {
  return load(term.cells, term.root, term.variables);
}

Cell Heap::copy(Cell term) {
  scratch_.truncate(0);
  return load(store(term, scratch_), scratch_);
}

}  // namespace surmise::prolog
