// Compiles a clause. Slots are numbered in the order in which the code sets them, and the variables of a
// disjunction or a condition are all set before it. So at each call the slots in use are the first so many,
// whichever way the clause went, and tabling can copy just those.
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "prolog/goals.hpp"
#include "prolog/layer.hpp"
#include "prolog/reserved.hpp"
#include "prolog/writer.hpp"

namespace surmise::prolog {
namespace {

class Compiler {
 public:
  Compiler(const Term& clause, Layer& layer)
      : layer_(layer),
        whole_(clause.view(layer.symbols())),
        variables_(clause.variables),
        marks_(clause.variables) {}

  Clause compile() {
    for (const std::uint32_t number : variables_of(whole_)) ++variables_[number].occurrences;
    const TermView head = head_of(whole_);
    registers_ = head.functor().arity;
    for (std::uint32_t i = 0; i < head.functor().arity; ++i) transfer(head.argument(i), i, getting);
    if (whole_.is(":-", 2)) {
      tasks_.push_back({Step::goal, whole_.argument(1), {.is_last = true}});
    } else {
      emit({Op::proceed});
    }
    while (!tasks_.empty()) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      perform(task);
    }
    return {.code = std::move(code_), .slots = marks_};
  }

 private:
  static constexpr std::uint32_t unset = UINT32_MAX;

  struct Variable {
    std::uint32_t occurrences = 0;
    std::uint32_t slot = unset;
  };

  /// The instructions for each kind of term in one position.
  struct Ops {
    std::optional<Op> anonymous;
    Op variable;
    Op value;
    Op symbol;
    Op structure;
  };
  static constexpr Ops getting{std::nullopt, Op::get_variable, Op::get_value, Op::get_symbol,
                               Op::get_structure};
  static constexpr Ops putting{Op::put_anonymous, Op::put_variable, Op::put_value, Op::put_symbol,
                               Op::put_structure};
  static constexpr Ops parts{Op::part_anonymous, Op::part_variable, Op::part_value, Op::part_symbol,
                             Op::part_register};

  struct Context {
    bool is_last = false;
    bool is_in_branch = false;
    std::uint32_t condition = unset;  ///< the slot of the condition that a cut is local to
  };

  enum class Step : std::uint8_t {
    goal,
    emit,       ///< the instruction `op` on the slot `context.condition`
    otherwise,  ///< ends the first branch and starts the second
    join,       ///< is where the last open jump lands
  };

  struct Task {
    Step step;
    TermView goal;
    Context context;
    Op op = Op::fail;
  };

  void emit(Instruction instruction) { code_.push_back(instruction); }
  void land_here(std::size_t source) { code_[source].a = static_cast<std::uint32_t>(code_.size() - source); }

  void emit_leaf(TermView term, std::uint32_t target, const Ops& ops) {
    if (!term.is_variable()) return emit({ops.symbol, target, 0, term.cell()});
    Variable& variable = variables_[term.variable()];
    if (variable.slot != unset) return emit({ops.value, target, variable.slot});
    if (variable.occurrences > 1) return emit({ops.variable, target, variable.slot = set_++});
    if (ops.anonymous) emit({*ops.anonymous, target});
  }

  /// Gets the term from a register or puts it there. Inner structures go through spare registers.
  void transfer(TermView term, std::uint32_t target, const Ops& ops) {
    if (!term.cell().is(Tag::structure)) return emit_leaf(term, target, ops);
    std::vector<std::pair<TermView, std::uint32_t>> structures{{term, target}};
    for (std::size_t next = 0; next < structures.size(); ++next) {
      const auto [structure, holder] = structures[next];
      emit({next == 0 ? ops.structure : Op::get_structure, holder, 0, Cell(structure.functor())});
      for (std::uint32_t i = 0; i < structure.functor().arity; ++i) {
        const TermView part = structure.argument(i);
        if (part.cell().is(Tag::structure)) {
          emit({parts.structure, registers_});
          structures.emplace_back(part, registers_++);
        } else {
          emit_leaf(part, 0, parts);
        }
      }
    }
    layer_.need_registers(registers_);
  }

  void perform(const Task& task) {
    if (task.step == Step::goal) return compile_goal(task.goal, task.context);
    if (task.step == Step::emit) return emit({task.op, 0, task.context.condition});
    const std::size_t source = jumps_.back();
    jumps_.pop_back();
    if (task.step == Step::otherwise && !task.context.is_last) {
      jumps_.push_back(code_.size());
      emit({Op::jump});
    }
    land_here(source);
  }

  void compile_goal(TermView goal, Context context) {
    if (goal.is(",", 2)) {
      tasks_.push_back({Step::goal, goal.argument(1), context});
      context.is_last = false;
      return tasks_.push_back({Step::goal, goal.argument(0), context});
    }
    if (is_branching(goal)) return compile_branches(goal, context);
    if (goal.is("!", 0)) {
      emit({context.condition == unset ? Op::cut : Op::local_cut, 0, context.condition});
    } else if (goal.is("fail", 0)) {
      emit({Op::fail});
    } else if (goal.is("=", 2)) {
      registers_ = 1;
      transfer(goal.argument(0), 0, putting);
      transfer(goal.argument(1), 0, getting);
    } else if (!goal.is("true", 0)) {
      const std::optional<std::size_t> shortcut = compile_arithmetic(goal);
      compile_call(goal, context.is_last);
      if (!shortcut) return;
      land_here(*shortcut);
    }
    if (context.is_last) emit({Op::proceed});
  }

  void compile_call(TermView goal, bool is_last) {
    const Signature predicate = goal.is_variable() ? functor(layer_.symbols(), "call", 1) : goal.functor();
    registers_ = predicate.arity;
    for (std::uint32_t i = 0; i < predicate.arity; ++i) {
      transfer(goal.is_variable() ? goal : goal.argument(i), i, putting);
    }
    emit({is_last ? Op::last_call : Op::call, layer_.id_of(predicate), set_});
  }

  void compile_branches(TermView goal, Context context) {
    if (!std::exchange(context.is_in_branch, true)) {
      for (const std::uint32_t number : variables_of(goal)) {
        Variable& variable = variables_[number];
        if (variable.slot == unset && variable.occurrences > 1)
          emit({Op::put_variable, 0, variable.slot = set_++});
      }
    }
    const auto constant = [&](std::string_view name) {
      return TermView(layer_.symbols(), atom_symbol(layer_.symbols(), name));
    };
    const bool is_negated = goal.is("\\+", 1);
    const TermView first = is_disjunction(goal) ? goal.argument(0) : goal;
    if (!context.is_last) tasks_.push_back({Step::join, goal, context});
    tasks_.push_back({Step::goal,
                      is_disjunction(goal) ? goal.argument(1) : constant(is_negated ? "true" : "fail"),
                      context});
    tasks_.push_back({Step::otherwise, goal, context});
    // A comparison needs no choice, as long as it finds numbers.
    const std::optional<std::size_t> shortcut = first.is("->", 2) && orders_of(first.argument(0)) != 0
                                                    ? compile_arithmetic(first.argument(0))
                                                    : std::nullopt;
    if (shortcut) code_.back().b = 1;
    jumps_.push_back(code_.size());
    if (shortcut) jumps_.push_back(*shortcut);
    if (!is_negated && !is_conditional(first)) {
      emit({Op::branch});
      return tasks_.push_back({Step::goal, first, context});
    }
    const Context condition{.is_in_branch = true, .condition = marks_++};
    emit({Op::condition, 0, condition.condition});
    tasks_.push_back({Step::goal, is_negated ? constant("fail") : first.argument(1), context});
    if (shortcut) tasks_.push_back({Step::join, goal, context});
    tasks_.push_back({Step::emit, goal, condition, first.is("*->", 2) ? Op::soft_commit : Op::commit});
    tasks_.push_back({Step::goal, first.argument(0), condition});
  }

  /// Emits the quick code for `is` or a comparison, and returns its position, if the goal allows it.
  std::optional<std::size_t> compile_arithmetic(TermView goal) {
    if (goal.is_variable() || goal.functor().arity != 2) return std::nullopt;
    const std::size_t start = code_.size();
    const TermView left = goal.argument(0);
    const Orders orders = orders_of(goal);
    const bool is_assignment =
        goal.is("is", 2) && left.is_variable() && !layer_.hides_library(goal.functor());
    if (orders == 0 && !is_assignment) return std::nullopt;
    emit({Op::arithmetic});
    std::size_t room = longest_expression;
    if ((!is_assignment && !compile_expression(left, room)) || !compile_expression(goal.argument(1), room) ||
        (is_assignment && variables_[left.variable()].occurrences == 1)) {
      code_.resize(start, {Op::fail});
      return std::nullopt;
    }
    if (!is_assignment) {
      emit({Op::test, orders});
    } else if (const std::uint32_t slot = variables_[left.variable()].slot; slot != unset) {
      emit({Op::unify_slot, 0, slot});
    } else {
      // The general code gives the variable this slot too.
      emit({Op::set_slot, 0, set_});
    }
    code_[start].b = static_cast<std::uint32_t>(code_.size() - start - 1);
    return start;
  }

  /// Each part takes some of the `room`, which bounds the recursion.
  bool compile_expression(TermView term, std::size_t& room) {
    if (room == 0) return false;
    --room;
    if (term.is_variable()) {
      emit({Op::push_slot, 0, variables_[term.variable()].slot});
      return code_.back().b != unset;
    }
    if (term.type() == Type::integer) {
      emit({Op::push_integer, 0, 0, Cell::raw(static_cast<std::uint64_t>(term.number().integer))});
      return true;
    }
    if (term.type() == Type::real) {
      emit({Op::push_real, 0, 0, Cell::raw(std::bit_cast<std::uint64_t>(term.number().real))});
      return std::isfinite(term.number().real);
    }
    if (term.type() != Type::compound || term.functor().arity != 2) return false;
    const std::optional<Function> function = layer_.functions().find(term.functor());
    if (!function || !compile_expression(term.argument(0), room) ||
        !compile_expression(term.argument(1), room)) {
      return false;
    }
    emit({Op::apply, static_cast<std::uint32_t>(*function)});
    return true;
  }

  Layer& layer_;
  TermView whole_;
  std::vector<Variable> variables_;
  std::uint32_t set_ = 0;        ///< the number of variables that have a slot
  std::uint32_t marks_;          ///< the next slot for a condition; those come after all variables
  std::uint32_t registers_ = 0;  ///< the first spare one
  std::vector<Task> tasks_;
  std::vector<std::size_t> jumps_;  ///< the instructions whose distance is still open
  std::vector<Instruction> code_;
};

}  // namespace

TermView head_of(TermView clause) {
  return clause.is(":-", 2) ? clause.argument(0) : clause;
}

std::optional<std::string> clause_fault(TermView clause) {
  const TermView head = head_of(clause);
  const auto text = [](TermView term) { return to_string(term, {.most_bytes = 60}); };
  if (head.is_variable()) return "a variable cannot be the head of a clause";
  if (!head.is_callable()) return fmt::format("{} cannot be the head of a clause", text(head));
  if (head.is(":", 2)) return "clauses for another module are not supported";
  if (head.is("=>", 2)) return "rules with => are not supported";
  if (is_fixed(clause.symbols(), head.functor())) {
    return fmt::format("{} is built in, and cannot be defined", indicator(clause.symbols(), head.functor()));
  }
  if (!clause.is(":-", 2)) return std::nullopt;
  for (std::vector<TermView> goals{clause.argument(1)}; !goals.empty();) {
    const TermView goal = goals.back();
    goals.pop_back();
    if (!goal.is_variable() && !goal.is_callable()) return fmt::format("{} cannot be a goal", text(goal));
    if (!is_control(goal)) continue;
    for (std::uint32_t i = 0; i < goal.functor().arity; ++i) goals.push_back(goal.argument(i));
  }
  return std::nullopt;
}

Clause compile(const Term& clause, Layer& layer) {
  return Compiler(clause, layer).compile();
}

}  // namespace surmise::prolog
