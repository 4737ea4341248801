// Parses the directives of .las files, and leaves the statements between them to the ASP parser.
#include "formats/las/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/growth.hpp"
#include "base/spelling.hpp"
#include "formats/las/examples.hpp"
#include "syntax/parser.hpp"
#include "syntax/print.hpp"

namespace surmise::formats::las {
namespace {

using syntax::Parser;
using syntax::TokenKind;

/// Each directive, with the name of what it is for.
constexpr auto unsupported = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"#inject", "changes to ILASP's own encoding"},
    {"#modem", "metarules"},
    {"#predicate", "metarules"},
});

/// Reads one file into the document.
class FileReader {
 public:
  FileReader(const ReadJob& job, Parser& parser, ContextTable& contexts, Document& document)
      : job_(job),
        task_(job.task),
        symbols_(*job.task.symbols),
        parser_(parser),
        contexts_(contexts),
        examples_(job, parser, contexts),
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
        {"#brave_ordering", &FileReader::ordering},
        {"#cautious_ordering", &FileReader::ordering},
        {"#predict", &FileReader::query},
        {"#modeh", &FileReader::mode},
        {"#modeha", &FileReader::mode},
        {"#modec", &FileReader::mode},
        {"#modeo", &FileReader::mode},
        {"#weight", &FileReader::weight},
        {"#modeb", &FileReader::mode},
        {"#bias", &FileReader::bias},
        {"#final_bias", &FileReader::bias},
        {"#maxv", &FileReader::max_variables},
        {"#max_penalty", &FileReader::max_penalty},
        {"#minhl", &FileReader::choice_length},
        {"#maxhl", &FileReader::choice_length},
        {"#maxp", &FileReader::max_level},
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
    if (accept_bare_directive()) return true;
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

  /// One that has no arguments.
  bool accept_bare_directive() {
    if (parser_.accept("#disallow_multiple_head_variables")) {
      parser_.expect_full_stop();
      document_.one_choice_variable = start_;
      return true;
    }
    if (!parser_.at("#ilasp_script")) return false;
    skip_script();
    return true;
  }

  /// The script is Python, so its end is sought in the raw text.
  void skip_script() {
    const std::string_view text = task_.sources->text(start_.source);
    constexpr std::string_view closing = "#end";
    for (std::size_t at = text.find(closing, start_.offset); at != std::string_view::npos;
         at = text.find(closing, at + 1)) {
      const std::size_t stop = text.find_first_not_of(" \t\r\n", at + closing.size());
      if (stop == std::string_view::npos || text[stop] != '.') continue;
      job_.runtime.warnings.add(start_, "this #ilasp_script is skipped, since it drives ILASP's own search");
      return parser_.seek(static_cast<std::uint32_t>(stop + 1));
    }
    throw base::InputError(start_, "this #ilasp_script has no '#end.'");
  }

  void example() {
    base::make_room(document_.examples, 1, job_.runtime.budget);
    document_.examples.push_back(examples_.example(directive_ == "#pos", start_));
  }

  void query() {
    document_.signs_of_fastlas = true;
    document_.queries.push_back(examples_.example(true, start_));
    if (document_.queries.back().penalty != task::hard)
      throw base::InputError(start_, "a #predict has no penalty");
  }

  void ordering() {
    document_.signs_of_ilasp = true;
    document_.orderings.push_back(examples_.ordering(directive_ == "#brave_ordering", start_));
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
    if (directive_ == "#modeha") result.part = task::Part::element;
    if (directive_ == "#modec") result.part = task::Part::condition;
    if (directive_ == "#modeo") result.part = task::Part::weak_body;
    document_.signs_of_ilasp |= result.part != task::Part::body;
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

  void weight() { document_.weights.push_back(parser_.term()); }

  void bias() {
    const base::Location place = parser_.location();
    const syntax::Token token = parser_.expect(TokenKind::string, "a program in double quotes");
    const auto mentions = [&](std::string_view word) {
      return token.text.find(word) != std::string_view::npos;
    };
    const bool is_final = directive_ == "#final_bias";
    document_.signs_of_fastlas |= is_final || mentions("penalty(") || mentions("in_body(");
    std::optional<WrittenProgram>& written = is_final ? document_.final_bias : document_.bias;
    if (!written) written = {{}, start_};
    // Without escapes the text is parsed where it stands, so that a fault points into the file.
    const auto length = static_cast<std::uint32_t>(token.text.size());
    const syntax::Excerpt excerpt =
        mentions("\\")
            ? syntax::Excerpt{task_.sources->add(fmt::format("<{}>", directive_), syntax::unquote(token))}
            : syntax::Excerpt{place.source, place.offset + 1, place.offset + length - 1};
    const syntax::Reading without_include{symbols_, *task_.sources, job_.runtime.budget};
    syntax::parse_program(without_include, excerpt, written->program);
  }

  void max_variables() {
    limit(document_.max_variables, "the most variables of a rule", task::most_variables);
  }

  void max_penalty() {
    document_.signs_of_ilasp = true;
    limit(document_.max_penalty, "the greatest cost of a hypothesis", task::unlimited);
  }

  void choice_length() {
    limit(directive_ == "#minhl" ? document_.min_elements : document_.max_elements, "a number of atoms",
          task::most_elements);
  }

  void max_level() {
    constexpr int most_levels = 100;
    limit(document_.max_level, "the highest level", most_levels);
  }

  void limit(std::optional<WrittenLimit>& limit, std::string_view what, int most) {
    const int value = take_count(parser_, what);
    if (value > most) throw base::InputError(start_, fmt::format("{} may be at most {}", directive_, most));
    if (limit && limit->value != value)
      job_.runtime.warnings.add(start_,
                                fmt::format("this replaces the earlier {}({})", directive_, limit->value));
    limit = {value, start_};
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
  ExampleParser examples_;
  Document& document_;
  std::string_view directive_;  ///< the one being read
  base::Location start_;        ///< and its place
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
