// Writes a bias, plants a hypothesis of its space, and labels the examples by that hypothesis.
#include "learn/property/random_task.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "evaluate/magic_sets.hpp"
#include "learn/property/brute_force.hpp"
#include "learn/property/oracle.hpp"
#include "learn/property/searches.hpp"
#include "learn/property/writers.hpp"
#include "support/runtime.hpp"
#include "task/options.hpp"

namespace surmise::test {
namespace {

/// What one planted rule looks like.
struct Shape {
  std::string head;  ///< how its text starts
  std::string body;  ///< what its body holds
  int times = 1;
  std::string without = "#";
};

struct Category {
  std::string name;
  TaskText (*write)(Writing);
  Features features;
  Style style;
  std::vector<Shape> shapes{};  ///< if empty, any few rules
};

const Shape plain{"p(", "", 0, "p("};
const Shape definition{"ip_1", "", 0, "ip_"};
const Shape use{"p(", ", ip_1"};
constexpr Features traces{.contexts = 4};
constexpr Features guessing{.contexts = 3, .guesses = true};
constexpr Features hidden{.contexts = 3, .hidden = true};
constexpr Features graphs{.contexts = 5, .one_type = true, .body_predicates = 2};
constexpr Features las{.contexts = 4, .propositions = true};
constexpr Features facts{.datalog = true};

const std::vector<Category> table = {
    {"definite", write_competition, traces, {.negation = false}},
    {"negation", write_competition, traces, {}},
    {"answer_sets", write_competition, guessing, {}},
    {"hidden", write_competition, hidden, {}},
    {"noisy_atoms", write_competition, traces, {.noisy = true}},
    {"recursion", write_competition, graphs, {.negation = false, .recursion = true}, {plain, {"p(", ", p("}}},
    {"unstratified", write_competition, graphs, {.recursion = true}, {{"p(", "not p("}, {}}},
    {"idle_invention",
     write_competition,
     graphs,
     {.invented = 1},
     {{"p(", "", 0, "ip_"}, {"p(", "", 0, "ip_"}}},
    {"invention",
     write_competition,
     graphs,
     {.negation = false, .invented = 1},
     {use, definition, definition}},
    {"negated_invention", write_competition, graphs, {.invented = 1}, {{"p(", "not ip_1"}, definition}},
    {"invention_twice", write_competition, graphs, {.invented = 1}, {{"p(", "ip_1", 2}, definition}},
    {"recursive_invention",
     write_competition,
     graphs,
     {.invented = 1},
     {{"p(", "ip_1"}, definition, {"ip_1", ", ip_1"}}},
    {"two_inventions",
     write_competition,
     graphs,
     {.invented = 2},
     {{"p(", "ip_1"}, {"ip_1", "ip_2"}, {"ip_2", "", 0, "ip_"}}},
    {"ilasp", write_ilasp, las, {}},
    {"penalties", write_ilasp, las, {.noisy = true}},
    {"negative_examples", write_ilasp, guessing, {.negative_examples = true}},
    {"constraints", write_ilasp, guessing, {.negative_examples = true, .constraints = true}, {{":-"}, {}}},
    {"constants", write_ilasp, las, {.constants = true}},
    {"comparisons", write_ilasp, las, {.comparisons = true}},
    {"listed", write_ilasp, las, {.negative_examples = true, .listed = true}},
    {"fastlas", write_fastlas, las, {.noisy = true, .constants = true}},
    {"fastlas_comparisons", write_fastlas, las, {.comparisons = true}},
    {"fastlas_hidden", write_fastlas, hidden, {.noisy = true}},
    {"scoring", write_fastlas, las, {.scoring = true}},
    {"popper", write_popper, facts, {}},
    {"popper_recursion", write_popper, facts, {.recursion = true}, {plain, {"p(", "p("}}},
    {"popper_invention", write_popper, facts, {.invented = 1}, {{"p(", "inv1"}, {"inv1", "", 0, "inv"}}},
    {"many_values", write_competition, {.contexts = 2, .values = 70}, {}},
    {"many_contexts",
     write_fastlas,
     {.contexts = 70, .propositions = true, .values = 3},
     {.constants = true}},
    {"wide_atoms", write_competition, {.contexts = 4, .body_predicates = 2, .values = 3}, {}},
    {"popper_many_values", write_popper, {.datalog = true, .values = 70}, {}},
    {"nested_terms", write_ilasp, las, {.constants = true, .nested = true}},
    {"las_recursion", write_ilasp, las, {.recursion = true}, {plain, {"p(", "p("}}},
    {"xhail", write_xhail, {}, {.constants = true}},
};

/// One task in three takes on features of other categories.
void mix(Dice& dice, Category& category) {
  if (!dice.percent(33)) return;
  const auto add = [&](bool& feature, int chance) { feature = dice.percent(chance) || feature; };
  Style& style = category.style;
  add(style.noisy, 35);
  add(style.recursion, 15);
  if (category.features.datalog || category.features.values > 10) return;
  add(category.features.hidden, 35);
  add(category.features.guesses, 25);
  add(style.negative_examples, 30);
  add(style.constraints, 25);
  add(style.constants, 20);
  add(style.listed, 10);
  add(style.scoring, 10);
  add(style.nested, 10);
  add(style.comparisons, 10);
}

void widen(Category& category) {
  category.style.room = 1;
  category.features.values += 2;
  if (category.features.contexts > 1) category.features.contexts += 2;
}

void shrink(Category& category) {
  Features& features = category.features;
  features.values = 3;
  features.contexts = std::min(features.contexts, 2);
  features.body_predicates = category.style.invented > 0 ? 1 : 2;
}

bool has_shape(const std::string& rule, const Shape& shape) {
  const std::string body = rule.substr(std::min(rule.find(":-"), rule.size()));
  int times = 0;
  for (auto at = body.find(shape.body); at != std::string::npos; at = body.find(shape.body, at + 1)) ++times;
  return rule.starts_with(shape.head) && times >= shape.times &&
         body.find(shape.without) == std::string::npos;
}

/// Leans toward cheap rules, which come first. Empty if it would break a limit of the bias.
evaluate::Hypothesis random_hypothesis(Dice& dice, const task::Bias& bias,
                                       const std::vector<SpaceRule>& rules, std::vector<Shape> shapes) {
  if (shapes.empty()) shapes.resize(dice.pick({1, 1, 2, 2, 3}), {.times = 0});
  evaluate::Hypothesis hypothesis;
  std::vector<const SpaceRule*> chosen;
  for (const Shape& shape : shapes) {
    std::vector<const SpaceRule*> fitting;
    for (const SpaceRule& rule : rules) {
      if (has_shape(rule.rule.text, shape)) fitting.push_back(&rule);
    }
    if (fitting.empty()) continue;
    int index = static_cast<int>(fitting.size()) - 1;
    for (int draws = dice.between(2, 3); draws > 0; --draws) index = dice.between(0, index);
    chosen.push_back(fitting[index]);
    hypothesis.push_back(fitting[index]->rule);
  }
  return within_limits(bias, chosen) ? hypothesis : evaluate::Hypothesis();
}

/// By one of the first few answer sets. Without any, nothing holds.
Labels label(Dice& dice, const Scenario& scenario, const task::Task& task, const std::string& rules) {
  const std::vector<std::set<syntax::Symbol>> models = answer_sets(task, {}, rules, dice.between(1, 7));
  std::set<std::string> atoms;
  for (const syntax::Symbol atom : models.empty() ? std::set<syntax::Symbol>() : models.back())
    atoms.insert(task.symbols->to_string(atom));
  Labels labels;
  for (const Predicate& predicate : scenario.observed) {
    for (const std::string& atom : scenario.atoms(predicate)) {
      labels.all.push_back(atom);
      if (atoms.contains(atom)) labels.holding.insert(atom);
    }
  }
  return labels;
}

/// Whether rules without invention or recursion all fall short of `score`.
bool needs_interaction(task::Task task, task::Score score) {
  const std::set<syntax::Signature> learnable = evaluate::learnable_predicates(task);
  std::erase_if(task.bias.bodies, [&](const task::Mode& mode) {
    return learnable.contains(task.symbols->signature(mode.pattern));
  });
  std::erase_if(task.bias.heads, [](const task::Mode& mode) { return mode.invented != 0; });
  task.bias.max_cost = score;
  const learn::driver::Result result = learn_with(task, {.limit = {.passes = 2000, .tick_period = 256}});
  return result.status == learn::driver::Status::unsatisfiable || result.lower_bound > score;
}

class Planter {
 public:
  Planter(Dice& dice, const Category& category)
      : dice_(dice),
        category_(category),
        scenario_(random_scenario(dice, category.features)),
        bias_dice_(dice.between(0, 1 << 30)) {}

  /// Nothing if the space is too large.
  std::optional<RandomTask> plant(Size size, std::size_t most_rules) {
    const task::Task task = write({}).read();
    std::vector<SpaceRule> rules = whole_space(task, most_rules + 1);
    if (rules.size() > most_rules) return std::nullopt;

    Attempt best;
    const bool seeks_interaction = size != Size::micro && interacts();
    const int attempts = seeks_interaction ? 20 : size == Size::micro ? 2 : 5;
    for (int attempt = 0; attempt < attempts && best.merit < decisive; ++attempt) {
      Attempt next = label_by(random_hypothesis(dice_, task.bias, rules, category_.shapes), task);
      if (seeks_interaction && next.merit > 1 &&
          needs_interaction(write(next.labels).read(), cost_of(next.hypothesis))) {
        next.merit = decisive;
      }
      if (next.merit > best.merit) best = std::move(next);
    }
    for (int wrong = category_.style.noisy ? dice_.between(0, 3) : dice_.percent(10); wrong > 0; --wrong) {
      Labels& context = best.labels[dice_.between(0, static_cast<int>(best.labels.size()) - 1)];
      const std::string& atom = dice_.pick(context.all);
      if (context.holding.erase(atom) == 0) context.holding.insert(atom);
    }
    // The contexts of the examples may add constants to the space.
    rules = whole_space(write(best.labels).read(), most_rules + 1);
    if (rules.size() > most_rules) return std::nullopt;
    return RandomTask{write(best.labels), write(best.labels, true), best.hypothesis, std::move(rules)};
  }

 private:
  static constexpr std::size_t decisive = 1'000'000;

  struct Attempt {
    evaluate::Hypothesis hypothesis;
    std::vector<Labels> labels;
    std::size_t merit = 0;
  };

  bool interacts() const { return category_.style.invented > 0 || category_.style.recursion; }

  /// The bias does not depend on the labels, so the planted rules stay within it.
  TaskText write(const std::vector<Labels>& labels, bool wider = false) const {
    return category_.write({scenario_, category_.style, labels, bias_dice_, wider});
  }

  /// Evenly split labels have merit.
  Attempt label_by(const evaluate::Hypothesis& hypothesis, const task::Task& task) {
    Attempt attempt{hypothesis, {}, 1};
    std::string rules;
    for (const evaluate::LearnedRule& rule : hypothesis) rules += rule.text + '\n';
    for (const std::string& context : scenario_.contexts) {
      const Labels& made = attempt.labels.emplace_back(label(dice_, scenario_, task, context + rules));
      attempt.merit += std::min(made.holding.size(), made.all.size() - made.holding.size());
    }
    return attempt;
  }

  Dice& dice_;
  const Category& category_;
  Scenario scenario_;
  Dice bias_dice_;
};

}  // namespace

task::Task TaskText::read() const {
  task::Task task;
  formats::read_task(files, options, OwnRuntime().runtime, task);
  return task;
}

std::string TaskText::to_string() const {
  std::string text = "% flags:";
  if (options.format == formats::Format::ilasp) text += " --format ilasp";
  if (options.format == formats::Format::fastlas) text += " --format fastlas";
  if (options.noisy) text += " --noisy";
  if (!options.constraints) text += " --no-constraints";
  if (options.max_body) text += " --max-body " + std::to_string(*options.max_body);
  for (const task::Option& option : task::options()) {
    if (option.value(options.settings) == option.value({})) continue;
    text += " --set " + std::string(option.name) + '=' +
            std::to_string(static_cast<int>(option.value(options.settings)));
  }
  for (const formats::Input& file : files) text += "\n% file: " + file.name + '\n' + file.bytes.value_or("");
  return text;
}

std::vector<std::string> categories() {
  std::vector<std::string> names;
  for (const Category& category : table) names.push_back(category.name);
  return names;
}

RandomTask random_task(const std::string& name, int seed, Size size) {
  const auto found = std::ranges::find(table, name, &Category::name);
  if (found == table.end()) throw std::invalid_argument("no category is named " + name);
  Dice dice(static_cast<std::uint64_t>(seed) * 100 + (found - table.begin()));
  // Some categories have no very small space, so the limit rises with each one that is too large.
  for (std::size_t most_rules = size == Size::roomy  ? 30'000
                                : size == Size::tiny ? 800
                                                     : 150;
       ; most_rules += 40) {
    Category category = *found;
    mix(dice, category);
    if (size == Size::roomy) widen(category);
    if (size == Size::micro) shrink(category);
    if (auto task = Planter(dice, category).plant(size, most_rules)) return std::move(*task);
  }
}

}  // namespace surmise::test
