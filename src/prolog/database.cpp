#include "prolog/database.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "prolog/layer.hpp"
#include "prolog/reserved.hpp"

namespace surmise::prolog {
namespace {

/// The keys of a head's arguments.
class HeadKeys {
 public:
  explicit HeadKeys(std::uint32_t arity) : size_(std::min(arity, most_indexed_arguments)) {
    keys_.fill(no_key);
  }
  explicit HeadKeys(TermView head) : HeadKeys(head.functor().arity) {
    for (std::uint32_t i = 0; i < size_; ++i) {
      const TermView argument = head.argument(i);
      if (argument.is_symbol()) keys_[i] = key_of(head.symbols(), argument.symbol());
      if (argument.cell().is(Tag::structure)) keys_[i] = Cell(argument.functor());
    }
  }
  std::span<const Cell> all() const { return {keys_.data(), size_}; }

 private:
  std::array<Cell, most_indexed_arguments> keys_;
  std::uint32_t size_;
};

void refuse_fixed(const Symbols& symbols, Signature predicate) {
  if (!is_fixed(symbols, predicate)) return;
  throw base::InputError({},
                         fmt::format("{} is built in, and cannot be defined", indicator(symbols, predicate)));
}

}  // namespace

struct Layer::Common {
  Common(Symbols& symbols, Operators operators)
      : operators(std::move(operators)), functions(symbols), library(symbols, this) {
    fill_library(library);
  }

  Operators operators;
  Functions functions;
  Layer library;
};

Layer::Layer(Symbols& symbols, const Common* common) : symbols_(symbols), common_(common) {}

Layer::Layer(Symbols& symbols, const Operators& operators)
    : symbols_(symbols),
      own_common_(std::make_unique<Common>(symbols, operators)),
      common_(own_common_.get()),
      below_(&common_->library),
      ids_(below_->ids_),
      registers_(below_->registers_) {}

Layer::Layer(const Layer* below)
    : symbols_(below->symbols_),
      common_(below->common_),
      below_(below),
      ids_(below->ids_),
      registers_(below->registers_) {}

Layer::~Layer() = default;

const Operators& Layer::operators() const {
  return common_->operators;
}

const Functions& Layer::functions() const {
  return common_->functions;
}

const Predicate* Layer::find(Signature signature) const {
  for (const Layer* layer = this; layer == this || (layer && !layer->is_library()); layer = layer->below_) {
    if (const auto found = layer->predicates_.find(signature); found != layer->predicates_.end()) {
      return &found->second;
    }
  }
  return nullptr;
}

const Predicate* Layer::resolve(Signature signature) const {
  if (const Predicate* entry = find(signature)) return entry->target->is_defined ? entry->target : nullptr;
  // The library's own helpers trust their arguments, so programs cannot call them.
  return symbols_.text(signature.name).starts_with("'$") ? nullptr : common_->library.find(signature);
}

bool Layer::hides_library(Signature signature) const {
  const Predicate* const entry = find(signature);
  return !is_library() && entry != nullptr && entry->is_defined;
}

Predicate& Layer::enter(Signature signature) {
  const Predicate* const lower = find(signature);
  const Predicate* const target = is_library() ? nullptr : resolve(signature);
  const auto [position, is_new] = predicates_.try_emplace(signature);
  Predicate& predicate = position->second;
  if (is_new) {
    predicate.signature = signature;
    predicate.id = lower != nullptr ? lower->id : ids_++;
    if (target != nullptr) predicate.target = target;
    need_registers(signature.arity);
  }
  return predicate;
}

std::uint32_t Layer::id_of(Signature signature) {
  const Predicate* const entry = find(signature);
  return entry != nullptr ? entry->id : enter(signature).id;
}

Predicate& Layer::define(Signature signature) {
  if (const auto own = predicates_.find(signature); own != predicates_.end() && own->second.is_defined) {
    return own->second;
  }
  const Predicate* const lower = find(signature);
  const bool inherits = lower != nullptr && lower->is_defined;
  Predicate& predicate = enter(signature);
  predicate.target = &predicate;
  predicate.is_defined = true;
  predicate.is_tabled = inherits && lower->is_tabled;
  predicate.is_plain = !predicate.is_tabled;
  if (inherits && !lower->clauses.empty()) {
    predicate.clauses.push_back(
        {.code = {{.op = Op::inherited, .cell = Cell::raw(std::bit_cast<std::uintptr_t>(lower))}}});
    predicate.keys.add(HeadKeys(signature.arity).all());
  }
  return predicate;
}

void Layer::add(const Term& clause, base::Location location) {
  const TermView whole = clause.view(symbols_);
  if (whole.is_symbol() && !whole.is(":-", 2)) return add_fact(whole.symbol());
  Clause compiled = compile(clause, *this);
  compiled.location = location;
  compiled.is_library = is_library();
  Predicate& predicate = define(head_of(whole).functor());
  predicate.clauses.push_back(std::move(compiled));
  predicate.keys.add(HeadKeys(head_of(whole)).all());
}

void Layer::add_fact(Symbol fact) {
  Predicate& predicate = define(symbols_.signature(fact));
  const HeadKeys keys(TermView(symbols_, fact));
  if (predicate.clauses.empty() || !predicate.clauses.back().facts) {
    predicate.clauses.push_back({.facts = std::make_unique<FactTable>(predicate.signature.arity)});
    predicate.keys.add(keys.all());
  } else {
    predicate.keys.widen(keys.all());
  }
  predicate.clauses.back().facts->add(symbols_, fact);
}

Database::Database(Symbols& symbols, const Program& program, const base::Budget& budget)
    : layer_(std::make_unique<Layer>(symbols, program.operators)) {
  base::Ticker ticker(budget);
  for (const Definition& definition : program.definitions)
    definition.is_tabled ? table(definition.predicate) : declare(definition.predicate);
  for (const Definition& definition : program.definitions) {
    std::size_t facts = 0;
    const auto add_facts = [&](std::size_t end) {
      for (; facts < std::min(end, definition.facts.size()); ++facts) {
        ticker.tick();
        layer_->add_fact(definition.facts[facts].atom);
      }
    };
    for (const Rule& rule : definition.rules) {
      add_facts(rule.facts_before);
      ticker.tick(1 + std::ssize(rule.term.cells));
      add(rule.term, rule.location);
    }
    add_facts(definition.facts.size());
  }
}

Database::Database(const Database* below) : layer_(std::make_unique<Layer>(below->layer_.get())) {}
Database::Database(Database&&) noexcept = default;
Database& Database::operator=(Database&&) noexcept = default;
Database::~Database() = default;

void Database::add(const Term& clause, base::Location location) {
  if (const auto fault = clause_fault(clause.view(symbols()))) throw base::InputError(location, *fault);
  layer_->add(clause, location);
}

void Database::declare(Signature predicate) {
  refuse_fixed(symbols(), predicate);
  layer_->define(predicate);
}

void Database::table(Signature predicate) {
  refuse_fixed(symbols(), predicate);
  Predicate& tabled = layer_->define(predicate);
  tabled.is_tabled = true;
  tabled.is_plain = false;
}

bool Database::defines(Signature predicate) const {
  return layer_->resolve(predicate) != nullptr;
}

Symbols& Database::symbols() const {
  return layer_->symbols();
}

}  // namespace surmise::prolog
