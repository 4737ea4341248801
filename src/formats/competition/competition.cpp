// Lowers the sections to a Task. An example is closed: it lists every atom of the observed predicates.
#include "formats/competition/competition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <unordered_set>

#include "formats/competition/sections.hpp"

namespace surmise::formats {
namespace {

using competition::Marker;
using competition::Section;

constexpr const char* validity = ":- agent_at(_,T), agent_at(C,T+1), not valid_move(C,T).\n";

/// An example or a test, with the sections that belong to it.
struct Case {
  Section header;
  std::optional<Section> trace;
  std::optional<Section> valid_moves;

  bool is_test() const { return header.marker == Marker::test; }
  std::string title() const { return fmt::format("{} {}", is_test() ? "test" : "example", header.id); }
};

/// It prints as it was written.
syntax::Symbol id_symbol(syntax::Symbols& symbols, std::string_view id) {
  std::int32_t number = 0;
  std::from_chars(id.data(), id.data() + id.size(), number);
  return std::to_string(number) == id ? symbols.number(number) : symbols.function(symbols.name(id));
}

class CompetitionReader {
 public:
  explicit CompetitionReader(const ReadJob& job)
      : job_(job), task_(job.task), contexts_(job.task), penalty_(job.options.noisy ? 1 : task::hard) {}

  void read() {
    for (const base::SourceId source : job_.sources) {
      for (const Section& section : competition::split_sections(job_.reading, source)) take(section);
    }
    add_bias();
    for (const Case& entry : cases_) add_case(entry);
    if (observed_.empty()) observed_.insert({task_.symbols->name("valid_move"), 2});
    // Only now, since replaced examples still say which predicates are observed.
    std::erase_if(task_.examples, [&](const auto& example) { return job_.is_replaced(example.location); });
    std::erase_if(task_.tests, [&](const auto& test) { return job_.is_replaced(test.location); });
    close_examples();
    task_.validity = syntax::parse_text(job_.reading, "<validity of a trace>", validity);
  }

 private:
  void take(const Section& section) {
    ticker_.tick();
    switch (section.marker) {
      case Marker::background:
        return syntax::parse_program(job_.reading, section.content, task_.background);
      case Marker::targets:
        return competition::add_schemas(job_.reading, section.content, targets_);
      case Marker::relevant:
        return competition::add_schemas(job_.reading, section.content, relevant_);
      case Marker::example:
      case Marker::test:
        return open_case(section);
      case Marker::trace:
        return attach(section, &Case::trace, "#trace");
      case Marker::valid_moves:
        return attach(section, &Case::valid_moves, "#valid_moves");
    }
  }

  void open_case(const Section& header) {
    cases_.push_back({header, {}, {}});
    if (job_.is_replaced(header.location)) return;
    const auto [first, is_new] = ids_.try_emplace({header.marker, header.id}, header.location);
    if (is_new) return;
    const base::Place place = task_.sources->place(first->second);
    throw base::InputError(header.location, fmt::format("repeated id: there is already {} {}, at {}:{}",
                                                        cases_.back().is_test() ? "a" : "an",
                                                        cases_.back().title(), place.file, place.line));
  }

  void attach(const Section& section, std::optional<Section> Case::*part, std::string_view marker) {
    if (cases_.empty()) {
      throw base::InputError(section.location,
                             fmt::format("'{}' needs '#Example(ID)' or '#Test(ID)' above it", marker));
    }
    Case& entry = cases_.back();
    if (entry.*part) {
      throw base::InputError(
          section.location,
          fmt::format("{} has a second '{}'; is '#Example(ID)' or '#Test(ID)' missing above it?",
                      entry.title(), marker));
    }
    if (entry.is_test() && section.marker == Marker::valid_moves) {
      throw base::InputError(section.location,
                             entry.title() + " has '#valid_moves', which only an example may have");
    }
    entry.*part = section;
  }

  void add_bias() {
    if (targets_.empty()) {
      throw base::InputError({job_.sources.front(), 0},
                             "there is nothing to learn: name a predicate under '#target_predicate'");
    }
    task_.bias =
        task::inspire_bias(*task_.symbols, targets_, relevant_, job_.options.settings, job_.runtime.budget);
  }

  syntax::Program parse(const Section& section) const {
    syntax::Program program;
    syntax::parse_program(job_.reading, section.content, program);
    return program;
  }

  void add_case(const Case& entry) {
    ticker_.tick(64);
    const base::Location location = entry.header.location;
    if (!entry.trace) throw base::InputError(location, entry.title() + " has no '#trace'");
    const task::ContextId context = contexts_.add(parse(*entry.trace));
    if (entry.is_test()) return task_.tests.push_back({std::string(entry.header.id), context, location});
    if (!entry.valid_moves) {
      throw base::InputError(location, entry.title() +
                                           " has no '#valid_moves'; leave that section empty if no "
                                           "move is valid, or make this a '#Test'");
    }
    task::Example& example = task_.examples.emplace_back();
    example.id = id_symbol(*task_.symbols, entry.header.id);
    example.context = context;
    example.unlisted_penalty = penalty_;
    example.location = location;
    add_observations(*entry.valid_moves, example);
  }

  void add_observations(const Section& section, task::Example& example) {
    std::unordered_set<syntax::Symbol> seen;
    const syntax::Program& trace = task_.contexts[static_cast<std::size_t>(example.context)];
    for (const syntax::Symbol atom :
         expand_facts(job_, parse(section), "only facts may stand under '#valid_moves'", trace.constants)) {
      ticker_.tick();
      if (!seen.insert(atom).second) continue;
      example.observations.push_back({atom, true, penalty_});
      observed_.insert(task_.symbols->signature(atom));
    }
  }

  void close_examples() {
    for (task::Example& example : task_.examples) {
      ticker_.tick(static_cast<std::int64_t>(observed_.size()));
      example.closed.assign(observed_.begin(), observed_.end());
    }
  }

  const ReadJob& job_;
  task::Task& task_;
  base::Ticker ticker_{job_.runtime.budget};
  ContextTable contexts_;
  task::Score penalty_;
  std::vector<task::Schema> targets_;
  std::vector<task::Schema> relevant_;
  std::vector<Case> cases_;
  std::map<std::pair<Marker, std::string_view>, base::Location> ids_;
  std::set<syntax::Signature> observed_;
};

}  // namespace

void read_competition(const ReadJob& job) {
  CompetitionReader(job).read();
}

}  // namespace surmise::formats
