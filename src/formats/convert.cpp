// A competition example lists all that holds; an ILASP example is partial. So the converter spells out
// as exclusions the other well-typed atoms, for `valid_move` at the time points of the trace.
#include "formats/convert.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "formats/slice.hpp"
#include "syntax/arithmetic.hpp"
#include "syntax/lexer.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"
#include "task/pattern.hpp"

namespace surmise::formats {
namespace {

using syntax::Signature;
using syntax::Symbol;

/// One argument of the atoms of a predicate.
struct Column {
  Signature predicate;
  std::size_t argument = 0;
};

class Converter {
 public:
  Converter(const task::Task& task, const base::Runtime& runtime)
      : task_(task), symbols_(*task.symbols), runtime_(runtime), ticker_(runtime.budget) {}

  std::string run() {
    syntax::Program background = task_.background;
    background.shown.reset();
    out_ = syntax::to_string(symbols_, background) + '\n';
    write_modes("#modeh", task_.bias.heads);
    write_modes("#modeb", task_.bias.bodies);
    out_ += "#maxv(3).\n#max_penalty(100).\n";
    find_candidates();
    for (const task::Example& example : task_.examples) write_example(example);
    return std::move(out_);
  }

 private:
  const std::string& type_name(const task::Slot& slot) const {
    return task_.bias.types[static_cast<std::size_t>(slot.type)].name;
  }

  void write_modes(std::string_view directive, const std::vector<task::Mode>& modes) {
    for (const task::Mode& mode : modes) {
      if (mode.invented != 0) continue;
      std::vector<std::string> slots;
      slots.reserve(mode.slots.size());
      for (const task::Slot& slot : mode.slots) slots.push_back(fmt::format("var({})", type_name(slot)));
      out_ += fmt::format("{}({}).\n", directive, task::print_pattern(symbols_, mode.pattern, slots));
    }
  }

  const task::Mode* schema_of(Signature predicate) const {
    for (const auto* modes : {&task_.bias.heads, &task_.bias.bodies}) {
      for (const task::Mode& mode : *modes) {
        if (symbols_.signature(mode.pattern) == predicate) return &mode;
      }
    }
    return nullptr;
  }

  Column type_column(std::string_view type) const { return {{symbols_.name(type), 1}}; }

  /// Where the values of each argument of an observed predicate come from.
  std::vector<Column> columns_of(Signature observed, base::Location location) const {
    const task::Mode* schema = schema_of(observed);
    if (observed == Signature{symbols_.name("valid_move"), 2}) {
      const Signature agent_at{symbols_.name("agent_at"), 2};
      if (schema == nullptr) schema = schema_of(agent_at);
      return {type_column(schema != nullptr ? type_name(schema->slots[0]) : "cell"), {agent_at, 1}};
    }
    if (schema == nullptr && observed.arity > 0) {
      throw base::InputError(location,
                             fmt::format("the exclusions of {} cannot be listed: no schema gives its types",
                                         syntax::to_string(symbols_, observed)));
    }
    std::vector<Column> columns(observed.arity);
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i] = type_column(type_name(schema->slots[i]));
    return columns;
  }

  syntax::Term values_in(const ground::Grounding& grounding, Column column) const {
    std::vector<Symbol> values = possible_values(symbols_, grounding, column.predicate, column.argument);
    sort_constants(symbols_, values, runtime_.budget);
    syntax::Term pool{.kind = syntax::TermKind::pool};
    for (const Symbol value : values) pool.arguments.push_back(syntax::symbol_term(value));
    return pool;
  }

  /// The well-typed observed atoms of each context. All examples close the same predicates.
  void find_candidates() {
    if (task_.examples.empty()) return;
    const task::Example& first = task_.examples.front();
    std::map<std::string, std::pair<syntax::Name, std::vector<Column>>> observed;
    std::set<Signature> roots;
    for (const Signature predicate : first.closed) {
      const std::vector<Column> columns = columns_of(predicate, first.location);
      for (const Column& column : columns) roots.insert(column.predicate);
      observed[syntax::to_string(symbols_, predicate)] = {predicate.name, columns};
    }
    candidates_.resize(task_.contexts.size());
    Slice(task_, roots, runtime_.budget)
        .ground_each(runtime_, [&](std::size_t context, const ground::Grounding& found) {
          for (const auto& entry : observed) {
            syntax::Term atoms{.kind = syntax::TermKind::function, .name = entry.second.first};
            for (const Column& column : entry.second.second)
              atoms.arguments.push_back(values_in(found, column));
            const std::vector<Symbol> values = syntax::values_of(symbols_, atoms, runtime_.budget);
            candidates_[context].insert(candidates_[context].end(), values.begin(), values.end());
          }
        });
  }

  /// A competition id is any text; an ILASP id is a term.
  std::string id_of(const task::Example& example) const {
    std::string text = symbols_.to_string(example.id);
    const syntax::Token token = syntax::Lexer(text, 0).next();
    if (token.kind == syntax::TokenKind::identifier && token.text == text) return text;
    const bool is_number = symbols_.kind(example.id) == syntax::SymbolKind::number;
    return fmt::format("example({})", is_number ? text : symbols_.to_string(symbols_.string(text)));
  }

  void write_set(const std::vector<Symbol>& atoms) {
    constexpr std::size_t atoms_in_line = 4;
    out_ += ", {";
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      ticker_.tick();
      out_ += i == 0 ? "" : ",";
      out_ += i % atoms_in_line == 0 ? "\n  " : " ";
      out_ += symbols_.to_string(atoms[i]);
    }
    out_ += atoms.empty() ? "}" : "\n}";
  }

  void write_example(const task::Example& example) {
    const auto context = static_cast<std::size_t>(example.context);
    std::vector<Symbol> inclusions;
    inclusions.reserve(example.observations.size());
    for (const task::Observation& observation : example.observations) inclusions.push_back(observation.atom);
    const std::unordered_set included(inclusions.begin(), inclusions.end());
    std::vector<Symbol> exclusions = candidates_[context];
    std::erase_if(exclusions, [&](Symbol atom) { return included.contains(atom); });

    out_ += "\n#pos(" + id_of(example);
    write_set(inclusions);
    write_set(exclusions);
    out_ += ", {\n" + syntax::to_string(symbols_, task_.contexts[context]) + "}).\n";
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const base::Runtime& runtime_;
  base::Ticker ticker_;
  std::vector<std::vector<Symbol>> candidates_;
  std::string out_;
};

}  // namespace

std::string to_ilasp(const task::Task& task, const base::Runtime& runtime) {
  return Converter(task, runtime).run();
}

}  // namespace surmise::formats
