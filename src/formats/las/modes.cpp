// Turns `var(t)` and `const(t)` into slots, and each dialect's signs and recall into limits on uses.
#include "formats/las/modes.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <utility>

#include "ground/constants.hpp"
#include "syntax/arithmetic.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Symbol;
using syntax::Term;
using syntax::TermKind;
using task::Mode;

constexpr int ilasp_body_length = 3;

/// Builds the pattern and the slots of one mode.
class PatternBuilder {
 public:
  PatternBuilder(task::Task& task, const ground::Constants& constants, base::Location location)
      : symbols_(*task.symbols), bias_(task.bias), constants_(constants), mode_{.location = location} {}

  Mode build(const syntax::Literal& literal) && {
    if (const auto* comparison = std::get_if<syntax::Comparison>(&literal.atom)) {
      mode_.kind = task::ModeKind::comparison;
      const Symbol left = argument(comparison->left);
      mode_.pattern = binop(syntax::spelling(comparison->relation), left, argument(comparison->right));
    } else if (const auto* atom = std::get_if<Term>(&literal.atom)) {
      mode_.pattern = atom->kind == TermKind::symbol ? with_slots(atom->symbol) : argument(*atom);
    } else {
      refuse("a mode must be an atom or a comparison");
    }
    return std::move(mode_);
  }

 private:
  [[noreturn]] void refuse(const char* message) const { throw base::InputError(mode_.location, message); }

  Symbol binop(std::string_view spelling, Symbol left, Symbol right) {
    return symbols_.function(symbols_.name("binop"), std::array{symbols_.string(spelling), left, right});
  }

  Symbol argument(const Term& term) {
    switch (term.kind) {
      case TermKind::symbol:
        return argument(term.symbol);
      case TermKind::variable:
      case TermKind::anonymous:
        refuse("a mode has no variables of its own; write var(TYPE)");
      case TermKind::interval:
      case TermKind::pool:
        refuse("a mode cannot hold an interval or a pool; use const(TYPE) with #constant");
      case TermKind::function:
      case TermKind::operation:
        break;
    }
    std::vector<Symbol> parts;
    for (const Term& part : term.arguments) parts.push_back(argument(part));
    if (term.kind == TermKind::operation) {
      if (syntax::is_unary(term.op))
        refuse("arithmetic in a mode has only operators with two operands; for -X, write 0 - X");
      return binop(syntax::spelling(term.op), parts[0], parts[1]);
    }
    if (is_slot_word(symbols_.text(term.name)))
      refuse("var and const take the name of one type, as in var(cell)");
    return symbols_.function(term.name, parts);
  }

  static bool is_slot_word(std::string_view name) {
    return name == "var" || name == "const" || name == "num_var";
  }

  Symbol with_slots(Symbol function) {
    std::vector<Symbol> arguments;
    for (const Symbol inner : symbols_.arguments(function)) arguments.push_back(argument(inner));
    return symbols_.function(symbols_.signature(function).name, arguments);
  }

  Symbol argument(Symbol term) {
    if (symbols_.kind(term) != syntax::SymbolKind::function) return term;
    const syntax::Signature signature = symbols_.signature(term);
    const std::string_view name = symbols_.text(signature.name);
    if (signature.arity == 0) return constants_.substitute(term, mode_.location);
    if (name == "-var" || name == "-const" || name == "-num_var")
      refuse("a mode cannot negate a slot; write 0 - var(TYPE)");
    if (name.starts_with(task::auxiliary_prefix)) refuse("this mode uses a name that is reserved");
    return is_slot_word(name) ? add_slot(name, term) : with_slots(term);
  }

  /// `num_var(t)` is the name of a type of its own, which has nothing to do with `t`.
  Symbol add_slot(std::string_view word, Symbol term) {
    const std::span<const Symbol> type = symbols_.arguments(term);
    if (type.size() != 1 || symbols_.kind(type[0]) != syntax::SymbolKind::function ||
        !symbols_.arguments(type[0]).empty() || symbols_.signature(type[0]).name == syntax::Name{}) {
      refuse("var and const take the name of one type, as in var(cell)");
    }
    task::check_slot_count(mode_.slots.size() + 1, mode_.location);
    const bool numeric = word == "num_var";
    const task::TypeId id =
        task::type_named(bias_, symbols_.to_string(numeric ? term : type[0]), mode_.location);
    bias_.types[static_cast<std::size_t>(id)].numeric = numeric;
    mode_.slots.push_back({word == "const" ? task::SlotKind::constant : task::SlotKind::variable, id});
    return task::slot_symbol(symbols_, mode_.slots.size() - 1);
  }

  syntax::Symbols& symbols_;
  task::Bias& bias_;
  const ground::Constants& constants_;
  Mode mode_;
};

void apply_options(const ModeOptions& options, Format dialect, Mode& mode) {
  if (!options.location) return;
  const auto refuse = [&](const char* message) { throw base::InputError(*options.location, message); };
  if (dialect == Format::fastlas) refuse("the FastLAS dialect has no options on modes");
  if (options.positive && options.negative) refuse("a mode cannot be both positive and negative");
  if (options.symmetric && mode.slots.size() != 2) refuse("a symmetric mode needs exactly two slots");
  mode.symmetric = options.symmetric;
  mode.distinct = options.anti_reflexive;
}

void check_head(const WrittenMode& written, const Mode& mode) {
  if (mode.kind != task::ModeKind::atom || written.literal.sign != syntax::Sign::positive ||
      written.options.negative) {
    throw base::InputError(mode.location, "a head mode must be an atom, without 'not'");
  }
}

void set_uses(const WrittenMode& written, Format dialect, Mode& mode) {
  const bool is_atom = mode.kind == task::ModeKind::atom;
  const bool only_negative = written.literal.sign != syntax::Sign::positive || written.options.negative;
  if (written.literal.sign == syntax::Sign::double_negative) {
    throw base::InputError(mode.location, "'not not' is not supported in a mode");
  }
  if (only_negative && !is_atom) {
    throw base::InputError(mode.location,
                           "a comparison mode cannot be negated; write the opposite comparison");
  }
  if (only_negative && written.options.positive) {
    throw base::InputError(mode.location, "a mode with 'not' cannot be positive");
  }
  const bool ilasp = dialect == Format::ilasp;
  mode.recall = ilasp ? written.recall : task::unlimited;
  mode.max_positive = only_negative ? 0 : mode.recall;
  mode.max_negative = only_negative || (ilasp && is_atom && !written.options.positive) ? mode.recall : 0;
}

/// Modes that give the same literals become one, whose limits are the sums of theirs.
class ModeList {
 public:
  explicit ModeList(std::vector<Mode>& modes) : modes_(modes) {}

  void add(Mode mode) {
    Key key{mode.pattern, {}, mode.symmetric, mode.distinct, mode.part};
    for (const task::Slot& slot : mode.slots) std::get<1>(key).emplace_back(slot.kind, slot.type);
    const auto [entry, is_new] = positions_.try_emplace(std::move(key), modes_.size());
    if (is_new) return modes_.push_back(std::move(mode));
    for (int Mode::*limit : {&Mode::max_positive, &Mode::max_negative, &Mode::recall}) {
      int& total = modes_[entry->second].*limit;
      total += std::min(mode.*limit, task::unlimited - total);
    }
  }

 private:
  using Key =
      std::tuple<Symbol, std::vector<std::pair<task::SlotKind, task::TypeId>>, bool, bool, task::Part>;
  std::vector<Mode>& modes_;
  std::map<Key, std::size_t> positions_;
};

}  // namespace

void add_modes(const ReadJob& job, const Document& document, Format dialect) {
  task::Task& task = job.task;
  task::Bias& bias = task.bias;
  const ground::Constants constants = background_constants(job);
  base::Ticker ticker(job.runtime.budget);
  const auto lower = [&](const WrittenMode& written) {
    ticker.tick(static_cast<std::int64_t>(bias.types.size()) + 1);
    Mode mode = PatternBuilder(task, constants, written.literal.location).build(written.literal);
    apply_options(written.options, dialect, mode);
    return mode;
  };
  ModeList heads(bias.heads);
  for (const WrittenMode& written : document.heads) {
    Mode mode = lower(written);
    check_head(written, mode);
    if (std::ranges::any_of(bias.types, &task::Type::numeric))
      throw base::InputError(mode.location, "num_var stands only in body modes; write var(TYPE) in a head");
    heads.add(std::move(mode));
  }
  ModeList bodies(bias.bodies);
  for (const WrittenMode& written : document.bodies) {
    Mode mode = lower(written);
    set_uses(written, dialect, mode);
    mode.part = written.part;
    if (mode.part != task::Part::body && dialect == Format::fastlas)
      throw base::InputError(mode.location,
                             "the FastLAS dialect has no choice heads and no weak constraints in its modes");
    if (mode.part == task::Part::element) {
      check_head(written, mode);
      mode.max_negative = 0;
      mode.cost = 0;
    }
    const bool is_numeric =
        std::ranges::any_of(mode.slots, [&](const task::Slot& slot) { return bias.type(slot.type).numeric; });
    if (is_numeric && (mode.part != task::Part::body || (mode.kind == task::ModeKind::atom &&
                                                         task::has_arithmetic(*task.symbols, mode.pattern))))
      throw base::InputError(mode.location,
                             "num_var stands only in a #modeb, and not in arithmetic inside an atom");
    if (mode.recall > 0) bodies.add(std::move(mode));
  }
  bias.guards = dialect == Format::fastlas;
  if (dialect == Format::fastlas) return;
  bias.max_body = ilasp_body_length;
  bias.head_in_own_body = false;
}

}  // namespace surmise::formats::las
