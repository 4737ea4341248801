// A sentence is tried as a plain fact, then in the standard syntax, and then, if slips are forgiven,
// leniently.
#include "prolog/reader.hpp"

#include <fmt/format.h>

#include "prolog/parser.hpp"
#include "prolog/plain_facts.hpp"

namespace surmise::prolog {

struct Reader::State {
  State(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
        const base::Budget& budget)
      : symbols(symbols),
        parser(symbols, operators, text, source, budget),
        plain_facts(symbols, text),
        ticker(budget) {}

  const Symbols& symbols;
  Parser parser;
  PlainFacts plain_facts;
  base::Ticker ticker;
  bool forgives = false;
  std::optional<base::Warning> forgiven;
};

Reader::Reader(Symbols& symbols, const Operators& operators, std::string_view text, base::SourceId source,
               const base::Budget& budget)
    : state_(std::make_unique<State>(symbols, operators, text, source, budget)) {}

Reader::~Reader() = default;

std::optional<Sentence> Reader::next() {
  Parser& parser = state_->parser;
  const std::size_t start = parser.lexer().skip_blanks();
  std::size_t end = start;
  if (const std::optional<Symbol> fact = state_->plain_facts.read(end)) {
    state_->ticker.tick(static_cast<std::int64_t>(end - start));
    parser.lexer().move_to(end);
    parser.first_name = state_->symbols.signature(*fact).name;
    return Sentence{{Cell(*fact)}, {}, parser.lexer().location(start)};
  }
  try {
    return parser.read();
  } catch (const base::InputError& error) {
    std::optional<Sentence> meant = state_->forgives ? parser.read_leniently(start) : std::nullopt;
    if (!meant) {
      parser.skip_sentence();
      throw;
    }
    if (!state_->forgiven) {
      state_->forgiven = {error.location(),
                          fmt::format("{}; this clause and any like it are read as they are meant, "
                                      "but SWI-Prolog will refuse them",
                                      error.what())};
    }
    return meant;
  }
}

std::optional<Name> Reader::first_name() const {
  return state_->parser.first_name;
}

void Reader::set_double_quotes(DoubleQuotes meaning) {
  state_->parser.double_quotes = meaning;
}

void Reader::forgive_slips() {
  state_->forgives = true;
}

const std::optional<base::Warning>& Reader::forgiven() const {
  return state_->forgiven;
}

}  // namespace surmise::prolog
