// Each word of worlds is worked out by itself. The buffers are kept from call to call, since a call takes
// microseconds.
#include "learn/generate/worlds.hpp"

#include <algorithm>
#include <array>

namespace surmise::learn::generate {
namespace {

using ground::Literal;
using ground::RuleKind;

/// The first six guesses vary within a word.
constexpr std::array<Word, 6> guess_patterns{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                             0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
/// What filling the buffers counts as.
constexpr Work steps_per_call = 100;
/// A sum takes a word for each value up to its bound.
constexpr ground::Weight greatest_bound = 256;

std::uint32_t index_of(ground::Atom atom) {
  return static_cast<std::uint32_t>(atom);
}

}  // namespace

Word reaching(const ground::WeightRule& rule, const Word* values, const Word* assumed,
              std::vector<Word>& sums) {
  if (rule.bound <= 0) return ~Word{0};
  // Entry `n` has the worlds in which the terms so far come to at least `n`.
  sums.assign(static_cast<std::size_t>(rule.bound) + 1, 0);
  sums.front() = ~Word{0};
  for (const auto& [literal, weight] : rule.body) {
    const Word holds =
        literal.negated() ? ~assumed[index_of(literal.atom())] : values[index_of(literal.atom())];
    for (ground::Weight sum = rule.bound; sum > 0; --sum)
      sums[sum] |= holds & sums[std::max<ground::Weight>(sum - weight, 0)];
  }
  return sums.back();
}

void Worlds::gather(const ground::Program& base, std::span<const ground::Program* const> additions) {
  width_ = program_.atom_count = base.atom_count;
  program_.rules = base.rules;
  program_.bodies = base.bodies;
  program_.weight_rules = base.weight_rules;
  for (const ground::Program* addition : additions) {
    const std::uint32_t offset = program_.atom_count - base.atom_count;
    const auto moved = [&](ground::Atom atom) {
      return index_of(atom) < base.atom_count ? atom : ground::Atom{index_of(atom) + offset};
    };
    const auto first = static_cast<std::uint32_t>(program_.bodies.size());
    for (const Literal literal : addition->bodies)
      program_.bodies.emplace_back(moved(literal.atom()), literal.negated());
    for (const ground::Rule& rule : addition->rules)
      program_.rules.push_back({rule.kind, moved(rule.head), rule.body_begin + first, rule.body_end + first});
    for (const ground::WeightRule& rule : addition->weight_rules) {
      ground::WeightRule& copy = program_.weight_rules.emplace_back(rule);
      copy.head = moved(copy.head);
      for (ground::WeightedLiteral& term : copy.body)
        term.literal = Literal(moved(term.literal.atom()), term.literal.negated());
    }
    program_.atom_count += addition->atom_count - base.atom_count;
  }
}

/// Leaves only the constraints in `program_.rules`.
void Worlds::keep_live_rules() {
  is_possible_.assign(program_.atom_count, 0);
  for (const ground::WeightRule& rule : program_.weight_rules) is_possible_[index_of(rule.head)] = 1;
  const auto can_hold = [&](Literal literal) {
    return literal.negated() || is_possible_[index_of(literal.atom())] != 0;
  };
  const auto comes_alive = [&](const ground::Rule& rule) {
    if (rule.kind == RuleKind::constraint || !std::ranges::all_of(program_.body(rule), can_hold))
      return false;
    is_possible_[index_of(rule.head)] = 1;
    live_.push_back(rule);
    return true;
  };
  live_.clear();
  do {
    steps_ += std::ssize(program_.rules) * 2;
  } while (std::erase_if(program_.rules, comes_alive) != 0);
  std::erase_if(program_.rules, [&](const ground::Rule& rule) {
    return !std::ranges::all_of(program_.body(rule), can_hold);
  });

  guesses_.clear();
  negated_.clear();
  const auto note = [&](Literal literal) {
    if (literal.negated() && is_possible_[index_of(literal.atom())] != 0)
      negated_.push_back(index_of(literal.atom()));
  };
  for (const ground::Rule& rule : live_) std::ranges::for_each(program_.body(rule), note);
  for (const ground::WeightRule& rule : program_.weight_rules)
    std::ranges::for_each(rule.body, note, &ground::WeightedLiteral::literal);
  std::ranges::sort(negated_);
  negated_.erase(std::unique(negated_.begin(), negated_.end()), negated_.end());
}

void Worlds::guess(std::uint32_t atom) {
  if (std::ranges::count(guesses_, atom) != 0) return;
  guesses_.push_back(atom);
  std::erase(negated_, atom);
}

bool Worlds::compute(const ground::Program& base, std::span<const ground::Program* const> additions,
                     std::size_t most_guesses) {
  gather(base, additions);
  steps_ += steps_per_call + std::ssize(program_.bodies);
  if (std::ranges::any_of(program_.weight_rules,
                          [](const ground::WeightRule& rule) { return rule.bound > greatest_bound; }))
    return false;
  keep_live_rules();
  for (const ground::Rule& rule : live_) {
    if (rule.kind == RuleKind::choice && guesses_.size() <= most_guesses) guess(index_of(rule.head));
  }
  while (guesses_.size() <= most_guesses) {
    alive_.clear();
    table_.clear();
    const std::size_t words = std::size_t{1}
                              << (std::max(guesses_.size(), guess_patterns.size()) - guess_patterns.size());
    std::optional<std::uint32_t> undefined;
    for (std::size_t word = 0; word < words && !undefined; ++word) undefined = add_word(word);
    if (!undefined) return true;
    guess(*undefined);
  }
  return false;
}

Word Worlds::value_of(Literal literal) const {
  return literal.negated() ? ~assumed_[index_of(literal.atom())] : model_[index_of(literal.atom())];
}

/// The least model of the rules, with `not` and the choices decided by `assumed_`.
void Worlds::derive() {
  model_.assign(program_.atom_count, 0);
  for (Word gained = 1; gained != 0;) {
    gained = 0;
    const auto add = [&](ground::Atom head, Word worlds) {
      gained |= worlds & ~model_[index_of(head)];
      model_[index_of(head)] |= worlds;
    };
    for (const ground::Rule& rule : live_) {
      Word worlds = rule.kind == RuleKind::choice ? assumed_[index_of(rule.head)] : ~Word{0};
      for (const Literal literal : program_.body(rule)) worlds &= value_of(literal);
      add(rule.head, worlds);
    }
    for (const ground::WeightRule& rule : program_.weight_rules) {
      add(rule.head, reaching(rule, model_.data(), assumed_.data(), sums_));
      steps_ += std::max<Work>(rule.bound, 1) * std::ssize(rule.body);
    }
    steps_ += std::ssize(live_) * 2 + 1;
  }
}

/// Returns an atom that some world leaves undefined, if there is one.
std::optional<std::uint32_t> Worlds::add_word(std::size_t word) {
  assumed_.assign(program_.atom_count, 0);
  for (std::size_t i = 0; i < guesses_.size(); ++i) {
    const bool is_within = i < guess_patterns.size();
    assumed_[guesses_[i]] =
        is_within ? guess_patterns[i] : Word{0} - (word >> (i - guess_patterns.size()) & 1);
  }
  earlier_.assign(negated_.size(), 0);
  for (bool is_first = true;; is_first = false) {
    derive();
    const auto changed =
        std::ranges::find_if(negated_, [&](std::uint32_t atom) { return model_[atom] != assumed_[atom]; });
    if (changed == negated_.end()) break;
    if (!is_first &&
        std::ranges::equal(negated_, earlier_, {}, [&](std::uint32_t atom) { return model_[atom]; }))
      return *changed;
    for (std::size_t i = 0; i < negated_.size(); ++i)
      earlier_[i] = std::exchange(assumed_[negated_[i]], model_[negated_[i]]);
  }
  Word alive = guesses_.size() < guess_patterns.size() ? (Word{1} << (1U << guesses_.size())) - 1 : ~Word{0};
  for (const std::uint32_t atom : guesses_) alive &= ~(model_[atom] ^ assumed_[atom]);
  for (const ground::Rule& rule : program_.rules) alive &= ~all_of(program_.body(rule), model_.data(), alive);
  steps_ += std::ssize(program_.rules) + program_.atom_count;
  if (alive == 0) return std::nullopt;
  alive_.push_back(alive);
  table_.insert(table_.end(), model_.begin(), model_.begin() + static_cast<std::ptrdiff_t>(width_));
  return std::nullopt;
}

}  // namespace surmise::learn::generate
