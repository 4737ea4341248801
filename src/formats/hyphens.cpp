// A subtraction that has a plain name on either side is undefined for every value of the variables.
#include "formats/hyphens.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/slips.hpp"
#include "explain/terms.hpp"

namespace surmise::formats {
namespace {

class HyphenFinder {
 public:
  HyphenFinder(const ReadJob& job, const syntax::Program& program)
      : job_(job), symbols_(*job.task.symbols), program_(program) {}

  void visit(const syntax::Term& term) {
    ticker_.tick();
    if (warnings_ == explain::most_of_a_kind) return;
    bool has_name = false;
    if (const std::optional<std::string> text = is_subtraction(term) ? spell(term, has_name) : std::nullopt;
        text && has_name) {
      return warn(term, *text);
    }
    for (const syntax::Term& argument : term.arguments) visit(argument);
  }

 private:
  static bool is_subtraction(const syntax::Term& term) {
    return term.kind == syntax::TermKind::operation && term.op == syntax::Operator::subtract;
  }

  bool has_value(syntax::Name name) {
    const auto defines = [&](const syntax::Program& program) {
      ticker_.tick(std::ssize(program.constants));
      return std::ranges::count(program.constants, name, &syntax::Constant::name) != 0;
    };
    return defines(program_) || defines(job_.task.background);
  }

  /// The text of a chain of words and numbers with hyphens between them; nothing for any other term.
  std::optional<std::string> spell(const syntax::Term& term, bool& has_name) {
    if (is_subtraction(term)) {
      const std::optional<std::string> left = spell(term.arguments[0], has_name);
      const std::optional<std::string> right = spell(term.arguments[1], has_name);
      return left && right ? std::optional(*left + '-' + *right) : std::nullopt;
    }
    if (term.kind != syntax::TermKind::symbol) return std::nullopt;
    if (symbols_.kind(term.symbol) == syntax::SymbolKind::function) {
      has_name = has_name || !has_value(symbols_.signature(term.symbol).name);
    } else if (symbols_.kind(term.symbol) != syntax::SymbolKind::number) {
      return std::nullopt;
    }
    return symbols_.to_string(term.symbol);
  }

  void warn(const syntax::Term& term, const std::string& text) {
    ++warnings_;
    std::string joined = text;
    std::ranges::replace(joined, '-', '_');
    job_.runtime.warnings.add(
        term.location, fmt::format("{0} is read as a subtraction, which has no value, so what holds it is "
                                   "dropped; write {1}, or put it in quotes: \"{0}\"",
                                   text, joined));
  }

  const ReadJob& job_;
  const syntax::Symbols& symbols_;
  const syntax::Program& program_;
  base::Ticker ticker_{job_.runtime.budget};
  std::size_t warnings_ = 0;
};

}  // namespace

void warn_of_hyphens(const ReadJob& job, const syntax::Program& program) {
  HyphenFinder finder(job, program);
  explain::for_each_term(program.rules,
                         [&](const syntax::Term& term, bool /*is_atom*/) { finder.visit(term); });
}

}  // namespace surmise::formats
