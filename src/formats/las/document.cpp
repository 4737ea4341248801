// Parses the directives of .las files, and leaves the statements between them to the ASP parser.
#include "formats/las/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/growth.hpp"
#include "base/spelling.hpp"
#include "syntax/capitals.hpp"
#include "syntax/parser.hpp"
#include "syntax/print.hpp"
#include "syntax/terms.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Parser;
using syntax::TokenKind;

/// Each directive, with the name of what it is for.
constexpr auto unsupported = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"#modeha", "choice heads"},
    {"#minhl", "choice heads"},
    {"#maxhl", "choice heads"},
    {"#modec", "learned conditions"},
    {"#modeo", "learned weak constraints"},
    {"#weight", "learned weak constraints"},
    {"#maxp", "learned weak constraints"},
    {"#brave_ordering", "orderings of examples"},
    {"#cautious_ordering", "orderings of examples"},
    {"#final_bias", "scores of whole hypotheses"},
    {"#predict", "prediction queries"},
    {"#ilasp_script", "scripts"},
});

bool has_variable(const syntax::Term& term) {
  return term.kind == syntax::TermKind::variable || term.kind == syntax::TermKind::anonymous ||
         std::ranges::any_of(term.arguments, has_variable);
}

/// Reads one file into the document.
class FileReader {
 public:
  FileReader(const ReadJob& job, Parser& parser, ContextTable& contexts, Document& document)
      : job_(job),
        task_(job.task),
        symbols_(*job.task.symbols),
        parser_(parser),
        contexts_(contexts),
        document_(document) {}

  void read() {
    while (!parser_.at(TokenKind::end)) {
      if (parser_.at(TokenKind::number) && parser_.peek_second().kind == TokenKind::tilde) {
        listed_rule();
      } else if (!parser_.at(TokenKind::directive) || !accept_directive()) {
        parser_.statement(task_.background);
      }
    }
  }

 private:
  bool accept_directive() {
    using Part = void (FileReader::*)();
    static constexpr auto directives = std::to_array<std::pair<std::string_view, Part>>({
        {"#pos", &FileReader::example},
        {"#neg", &FileReader::example},
        {"#constant", &FileReader::constant},
        {"#modeh", &FileReader::mode},
        {"#modeb", &FileReader::mode},
        {"#bias", &FileReader::bias},
        {"#maxv", &FileReader::max_variables},
        {"#max_penalty", &FileReader::max_penalty},
    });
    directive_ = parser_.peek().text;
    start_ = parser_.location();
    std::vector<std::string_view> names;
    for (const auto& [name, read_arguments] : directives) {
      names.push_back(name);
      if (!parser_.accept(name)) continue;
      parser_.expect(TokenKind::left_paren, "'('");
      (this->*read_arguments)();
      parser_.expect(TokenKind::right_paren, "')'");
      parser_.expect_full_stop();
      return true;
    }
    for (const auto& [name, purpose] : unsupported) {
      if (directive_ == name) parser_.fail(fmt::format("{} ({}) are not supported", purpose, name));
    }
    if (parser_.peek_second().kind == TokenKind::left_paren && !parser_.at("#show") &&
        !parser_.at("#script")) {
      parser_.fail(fmt::format("unknown directive {}{}", directive_, base::did_you_mean(directive_, names)));
    }
    if (!parser_.at("#include")) return false;
    parser_.include([this](Parser& included) { FileReader(job_, included, contexts_, document_).read(); });
    return true;
  }

  int count(std::string_view what) {
    if (!parser_.at(TokenKind::number)) parser_.fail_expecting(fmt::format("{}, a number from 0 up", what));
    return parser_.integer();
  }

  void example() {
    WrittenExample result{.positive = directive_ == "#pos", .location = start_};
    if (!parser_.at(TokenKind::left_brace)) {
      result.id = example_id();
      if (parser_.accept(TokenKind::at)) result.penalty = count("the example's penalty");
      parser_.expect(TokenKind::comma, "','");
    }
    for (const syntax::Term& atom : atom_set("'{' and the inclusions", result.inclusions)) {
      throw base::InputError(atom.location, "an inclusion must be ground; only an exclusion may hold '_'" +
                                                syntax::capital_advice(symbols_, atom));
    }
    parser_.expect(TokenKind::comma, "',' and the exclusions");
    std::vector<syntax::Term> patterns = atom_set("'{' and the exclusions", result.exclusions);
    syntax::Program program = parser_.accept(TokenKind::comma) ? context() : syntax::Program{};
    result.excludes_pattern = !patterns.empty();
    for (syntax::Term& pattern : patterns) {
      warn_of_capitals(pattern);
      const base::Location location = pattern.location;
      syntax::Rule rule{
          syntax::atom_literal(syntax::symbol_term(excluded_atom(symbols_), location)), {}, location};
      rule.body.emplace_back(syntax::atom_literal(std::move(pattern)));
      program.rules.push_back(std::move(rule));
    }
    result.context = contexts_.add(std::move(program));
    base::make_room(document_.examples, 1, job_.runtime.budget);
    document_.examples.push_back(std::move(result));
  }

  /// A variable that stands twice does what `_` cannot, so it is meant as one.
  void warn_of_capitals(const syntax::Term& pattern) {
    std::map<syntax::Name, int> uses;
    syntax::for_each_variable(
        pattern, [](const syntax::Term& /*term*/) { return true; }, [&](syntax::Name name) { ++uses[name]; });
    for (const auto& [name, count] : uses) {
      const std::string advice = syntax::capital_advice(symbols_.text(name));
      if (count > 1 || advice.empty() || !capitals_.insert(name).second) continue;
      job_.runtime.warnings.add(
          pattern.location,
          fmt::format("this excludes every value in the place of {}{}", symbols_.text(name), advice));
    }
  }

  /// An id is only a label, so one such as `eg-1` or `Eg` is kept as it is written.
  syntax::Symbol example_id() {
    const std::uint32_t start = parser_.location().offset;
    const syntax::Term id = parser_.term();
    if (id.kind == syntax::TermKind::symbol) return id.symbol;
    return symbols_.function(symbols_.name(parser_.text_since(start)));
  }

  /// Adds the ground atoms to `facts`, and returns the others.
  std::vector<syntax::Term> atom_set(std::string_view opening, syntax::Program& facts) {
    std::vector<syntax::Term> open;
    parser_.expect(TokenKind::left_brace, opening);
    for (bool more = !parser_.at(TokenKind::right_brace); more; more = parser_.accept(TokenKind::comma)) {
      syntax::Term atom = parser_.atom();
      if (has_variable(atom)) {
        open.push_back(std::move(atom));
      } else {
        syntax::add_fact(facts, std::move(atom));
      }
    }
    parser_.expect(TokenKind::right_brace, "',' or '}'");
    return open;
  }

  syntax::Program context() {
    syntax::Program program;
    parser_.expect(TokenKind::left_brace, "'{' and the context");
    while (!parser_.accept(TokenKind::right_brace)) {
      if (parser_.at(TokenKind::end) || parser_.at("#pos") || parser_.at("#neg")) {
        throw base::InputError(start_, "the context of this example has no closing '}'");
      }
      parser_.statement(program);
    }
    if (!program.constants.empty()) {
      throw base::InputError(program.constants.front().location, "#const belongs in the background");
    }
    return program;
  }

  void mode() {
    WrittenMode result;
    if (parser_.at(TokenKind::number) && parser_.peek_second().kind == TokenKind::comma) {
      result.recall = parser_.integer();
      parser_.next();
    }
    const std::uint32_t start = parser_.location().offset;
    result.literal = parser_.literal();
    document_.signs_of_fastlas |= parser_.text_since(start).find("num_var(") != std::string_view::npos;
    if (parser_.accept(TokenKind::comma)) result.options = mode_options();
    document_.signs_of_ilasp |= result.options.location.has_value();
    document_.signs_of_fastlas |= result.literal.sign != syntax::Sign::positive;
    (directive_ == "#modeh" ? document_.heads : document_.bodies).push_back(std::move(result));
  }

  ModeOptions mode_options() {
    ModeOptions options{.location = parser_.location()};
    const std::array names =
        std::to_array<std::string_view>({"positive", "negative", "symmetric", "anti_reflexive"});
    const std::array flags = {&options.positive, &options.negative, &options.symmetric,
                              &options.anti_reflexive};
    parser_.expect(TokenKind::left_paren, "options in brackets, such as (positive)");
    while (!parser_.accept(TokenKind::right_paren)) {
      if (!parser_.at(TokenKind::identifier)) parser_.fail_expecting("an option or ')'");
      const auto* found = std::ranges::find(names, parser_.peek().text);
      if (found == names.end()) {
        parser_.fail(
            fmt::format("the option '{}' is not supported; the options are positive, negative, "
                        "symmetric and anti_reflexive",
                        parser_.peek().text));
      }
      *flags.at(static_cast<std::size_t>(found - names.begin())) = true;
      parser_.next();
      if (!parser_.at(TokenKind::right_paren)) parser_.expect(TokenKind::comma, "',' or ')'");
    }
    return options;
  }

  void constant() {
    const syntax::Name type = symbols_.name(parser_.expect(TokenKind::identifier, "the name of a type").text);
    parser_.expect(TokenKind::comma, "',' and a value");
    document_.constants.push_back({type, parser_.term(), start_});
  }

  void bias() {
    const base::Location place = parser_.location();
    const syntax::Token token = parser_.expect(TokenKind::string, "a program in double quotes");
    const auto mentions = [&](std::string_view word) {
      return token.text.find(word) != std::string_view::npos;
    };
    document_.signs_of_fastlas |= mentions("penalty(") || mentions("in_body(");
    if (!document_.first_bias) document_.first_bias = start_;
    // Without escapes the text is parsed where it stands, so that a fault points into the file.
    const auto length = static_cast<std::uint32_t>(token.text.size());
    const syntax::Excerpt excerpt =
        mentions("\\") ? syntax::Excerpt{task_.sources->add("<#bias>", syntax::unquote(token))}
                       : syntax::Excerpt{place.source, place.offset + 1, place.offset + length - 1};
    const syntax::Reading without_include{symbols_, *task_.sources, job_.runtime.budget};
    syntax::parse_program(without_include, excerpt, task_.bias.scoring);
  }

  void max_variables() {
    task_.bias.max_variables = count("the most variables of a rule");
    warn_if_replaced(std::exchange(document_.max_variables, task_.bias.max_variables),
                     task_.bias.max_variables);
    if (task_.bias.max_variables > task::most_variables) {
      throw base::InputError(start_, fmt::format("#maxv may be at most {}", task::most_variables));
    }
  }

  void max_penalty() {
    document_.signs_of_ilasp = true;
    const task::Score most = count("the greatest cost of a hypothesis");
    warn_if_replaced(std::exchange(task_.bias.max_cost, most), most);
  }

  void warn_if_replaced(std::optional<task::Score> earlier, task::Score value) const {
    if (!earlier || *earlier == value) return;
    job_.runtime.warnings.add(start_, fmt::format("this replaces the earlier {}({})", directive_, *earlier));
  }

  void listed_rule() {
    document_.signs_of_ilasp = true;
    task::ListedRule listed{.cost = parser_.integer()};
    parser_.next();
    if (parser_.at("#const") || parser_.at("#show") || parser_.at("#include") || parser_.at("#program") ||
        parser_.at("#defined") || parser_.at("#external") || parser_.at("#project") ||
        parser_.at("#heuristic")) {
      parser_.fail_expecting("a rule after '~'");
    }
    parser_.statement(listed.program);
    listed.text = syntax::to_string(symbols_, listed.program);
    std::ranges::replace(listed.text, '\n', ' ');
    if (listed.text.empty()) return;
    listed.text.pop_back();
    base::make_room(task_.bias.listed, 1, job_.runtime.budget);
    task_.bias.listed.push_back(std::move(listed));
  }

  const ReadJob& job_;
  task::Task& task_;
  syntax::Symbols& symbols_;
  Parser& parser_;
  ContextTable& contexts_;
  Document& document_;
  std::set<syntax::Name> capitals_;  ///< that have had their warning
  std::string_view directive_;       ///< the one being read
  base::Location start_;             ///< and its place
};

}  // namespace

syntax::Symbol excluded_atom(syntax::Symbols& symbols) {
  return symbols.function(symbols.name(std::string(task::auxiliary_prefix) + "excluded"));
}

Document parse_document(const ReadJob& job) {
  Document document;
  ContextTable contexts(job.task);
  for (const base::SourceId source : job.sources) {
    Parser parser(job.reading, {source});
    FileReader(job, parser, contexts, document).read();
  }
  return document;
}

}  // namespace surmise::formats::las
