// Counts the names inside the atoms of a task. No rule can make up a name, so one that only an example or a
// body mode has matches nothing. Numbers can be computed, and are not counted.
#include "explain/stray_constants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "base/spelling.hpp"
#include "explain/slips.hpp"
#include "explain/terms.hpp"
#include "task/modes.hpp"
#include "task/pattern.hpp"

namespace surmise::explain {
namespace {

/// More stray names than this are the way of the data, and no slips.
constexpr std::size_t most_strays = 10;

/// Two swapped letters, or an inner one added or dropped. Other edits often give a name in its own right,
/// as with `mark` and `mary`, or `ann` and `anna`.
bool is_garbled(std::string_view word, std::string_view name) {
  if (std::min(word.size(), name.size()) < 3 || std::max(word.size(), name.size()) < 4) return false;
  if (word.size() == name.size()) return std::ranges::is_permutation(word, name);
  return word.front() == name.front() && word.back() == name.back();
}

class StrayConstants {
 public:
  StrayConstants(const task::Task& task, const Glossary& glossary, const std::set<std::string>& reported,
                 const base::Runtime& runtime)
      : task_(task), symbols_(*task.symbols), glossary_(glossary), reported_(reported), runtime_(runtime) {}

  void run() {
    count_programs();
    count_bias();
    count_examples();
    check_examples();
    check_modes();
    check_programs();
  }

 private:
  struct Word {
    std::string_view text;
    bool is_string = false;
    std::size_t given = 0;  ///< uses in programs, head modes and constants
    std::size_t asked = 0;  ///< uses in examples and body modes
    const task::Mode* mode = nullptr;
    const task::Example* example = nullptr;  ///< the first that has it, in `atom`
    syntax::Symbol atom = syntax::Symbol::none;

    std::string written() const { return is_string ? fmt::format("\"{}\"", text) : std::string(text); }
  };

  Word& word(std::uint64_t key, const auto& text) {
    const auto [entry, is_new] = positions_.try_emplace(key, words_.size());
    if (is_new) words_.push_back({.text = text(), .is_string = key % 2 == 1});
    return words_[entry->second];
  }

  Word& word(syntax::Name name) {
    return word(2 * static_cast<std::uint64_t>(name), [&] { return symbols_.text(name); });
  }

  template <class Visit>
  void in_term(syntax::Symbol term, const Visit& visit) {
    const syntax::SymbolKind kind = symbols_.kind(term);
    if (kind == syntax::SymbolKind::string) {
      visit(word(2 * static_cast<std::uint64_t>(term) + 1, [&] { return symbols_.string_of(term); }));
    } else if (kind == syntax::SymbolKind::function) {
      const syntax::Name name = symbols_.signature(term).name;
      if (name != syntax::Name{}) visit(word(name));
      in_atom(term, visit);
    }
  }

  template <class Visit>
  void in_atom(syntax::Symbol atom, const Visit& visit) {
    ticker_.tick();
    for (const syntax::Symbol argument : symbols_.arguments(atom)) in_term(argument, visit);
  }

  static constexpr auto give = [](Word& word) { ++word.given; };

  void count(const syntax::Term& term, bool is_atom) {
    ticker_.tick();
    if (term.kind == syntax::TermKind::symbol) {
      return is_atom ? in_atom(term.symbol, give) : in_term(term.symbol, give);
    }
    if (term.kind == syntax::TermKind::function && !is_atom && term.name != syntax::Name{}) {
      give(word(term.name));
    }
    for (const syntax::Term& part : term.arguments)
      count(part, is_atom && term.kind == syntax::TermKind::pool);
  }

  void count(const syntax::Program& program) {
    for (const syntax::Symbol fact : program.facts) in_atom(fact, give);
    for_each_term(program.rules, [this](const syntax::Term& term, bool is_atom) { count(term, is_atom); });
    for (const syntax::Constant& constant : program.constants) {
      give(word(constant.name));
      count(constant.value, false);
    }
  }

  void count_programs() {
    count(task_.background);
    for (const syntax::Program& context : task_.contexts) count(context);
    for (const task::ListedRule& listed : task_.bias.listed) count(listed.program);
  }

  void count_bias() {
    for (const task::Type& type : task_.bias.types) {
      // A reader may have taken them from the background, or added them to it.
      for (const syntax::Symbol constant : type.constants) {
        in_term(constant, [](Word& word) { word.given = std::max<std::size_t>(word.given, 1); });
      }
    }
    for (const task::Mode& head : task_.bias.heads) {
      if (head.kind == task::ModeKind::atom) in_atom(head.pattern, give);
    }
    for (const task::Mode& body : task_.bias.bodies) {
      if (body.kind != task::ModeKind::atom || body.part == task::Part::element ||
          task::has_arithmetic(symbols_, body.pattern)) {
        in_atom(body.pattern, give);
      } else if (glossary_.is_defined(symbols_.signature(body.pattern))) {
        in_atom(body.pattern, [&](Word& word) {
          ++word.asked;
          if (word.mode == nullptr) word.mode = &body;
        });
      }
    }
  }

  void count_examples() {
    for (const task::Example& example : task_.examples) {
      for (const task::Observation& observation : example.observations) {
        in_atom(observation.atom, [&](Word& word) {
          ++word.asked;
          if (word.example != nullptr) return;
          word.example = &example;
          word.atom = observation.atom;
        });
      }
    }
  }

  /// The words for which `is_stray` holds, in the order of the text; none if there are too many.
  std::vector<const Word*> strays(const auto& is_stray) const {
    std::vector<const Word*> found;
    for (const Word& word : words_) {
      if (word.text.starts_with(task::auxiliary_prefix) || word.text.starts_with('-')) continue;
      if (is_stray(word) && !reported_.contains(word.written())) found.push_back(&word);
      if (found.size() > most_strays) return {};
    }
    return found;
  }

  /// Of the given words that `accepts` allows, the most used one that `stray` may be a slip for.
  std::string guess(const Word& stray, const auto& accepts) {
    ticker_.tick(std::ssize(words_));
    const Word* best = nullptr;
    for (const Word& word : words_) {
      if (word.given <= (best != nullptr ? best->given : 0) || &word == &stray || !accepts(word)) continue;
      if (word.text == stray.text || likely_meant(stray.text, {&word.text, 1})) best = &word;
    }
    return best != nullptr ? fmt::format("; did you mean '{}'?", best->written()) : "";
  }

  std::string guess(const Word& stray) {
    return guess(stray, [](const Word& /*word*/) { return true; });
  }

  /// Otherwise an example may well be about a thing of which nothing is known.
  bool lists_its_things() const {
    const auto is_listed = [&](const task::Slot& slot) {
      return glossary_.is_given(
          {symbols_.name(task_.bias.types[static_cast<std::size_t>(slot.type)].name), 1});
    };
    return task_.bias.guards ||
           std::ranges::any_of(task::head_atoms(task_.bias), [&](const task::Mode* head) {
             return !head->slots.empty() && std::ranges::all_of(head->slots, is_listed);
           });
  }

  std::string loose_guess(const Word& stray) {
    ticker_.tick(std::ssize(words_));
    std::vector<std::string_view> names;
    for (const Word& word : words_) {
      if (word.given > 0 && word.is_string == stray.is_string) names.push_back(word.text);
    }
    return base::did_you_mean(stray.text, names);
  }

  void check_examples() {
    std::size_t warnings = 0;
    for (const Word* stray : strays([](const Word& word) { return word.given == 0 && word.example; })) {
      if (!glossary_.is_defined(symbols_.signature(stray->atom))) continue;
      std::string hint = guess(*stray);
      if ((hint.empty() && !lists_its_things()) || ++warnings > most_of_a_kind) continue;
      if (hint.empty()) hint = loose_guess(*stray);
      runtime_.warnings.add(
          find_word(task_, stray->example->location, stray->written(), std::nullopt, runtime_.budget),
          fmt::format("only the examples mention {}, so {} can never hold{}", stray->written(),
                      symbols_.to_string(stray->atom), hint));
    }
  }

  std::string guess_in_mode(const Word& stray) {
    const bool is_type = std::ranges::count(task_.bias.types, stray.text, &task::Type::name) != 0 ||
                         glossary_.is_given({symbols_.name(stray.text), 1});
    if (is_type)
      return fmt::format("; a variable of that type is written var({0}), or +{0} for XHAIL", stray.text);
    const auto slot = likely_meant(stray.text, std::to_array<std::string_view>({"var", "const"}));
    return slot ? fmt::format("; did you mean '{}'?", *slot) : guess(stray);
  }

  void check_modes() {
    std::vector<const task::Mode*> warned;
    for (const Word* stray : strays([](const Word& word) { return word.given == 0 && word.mode; })) {
      if (warned.size() == most_of_a_kind || std::ranges::count(warned, stray->mode) != 0) continue;
      const std::string hint = guess_in_mode(*stray);
      if (hint.empty()) continue;
      warned.push_back(stray->mode);
      runtime_.warnings.add(
          find_word(task_, stray->mode->location, stray->written(), std::nullopt, runtime_.budget),
          fmt::format("no atom has {} in it, so none fits this mode{}", stray->written(), hint));
    }
  }

  void check_programs() {
    std::size_t warnings = 0;
    for (const Word* stray : strays([](const Word& word) { return word.given == 1 && word.asked == 0; })) {
      const std::string hint =
          guess(*stray, [&](const Word& word) { return is_garbled(stray->text, word.text); });
      if (hint.empty() || ++warnings > most_of_a_kind) continue;
      runtime_.warnings.add(find_word(task_, stray->written(), std::nullopt, runtime_.budget),
                            fmt::format("nothing else mentions {}{}", stray->written(), hint));
    }
  }

  const task::Task& task_;
  syntax::Symbols& symbols_;
  const Glossary& glossary_;
  const std::set<std::string>& reported_;
  const base::Runtime& runtime_;
  base::Ticker ticker_{runtime_.budget};
  std::vector<Word> words_;
  std::unordered_map<std::uint64_t, std::size_t> positions_;  ///< names have even keys, and strings odd ones
};

}  // namespace

void check_stray_constants(const task::Task& task, const Glossary& glossary,
                           const std::set<std::string>& reported, const base::Runtime& runtime) {
  StrayConstants(task, glossary, reported, runtime).run();
}

}  // namespace surmise::explain
