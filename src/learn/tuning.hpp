// The tuned numbers of the learner, each with its unit and its reason. They decide how soon an answer comes,
// and never whether a claim is true, so the random tests change them to drive tiny tasks down the paths that
// only large ones take otherwise.
//
// A number stays in its own file only if it is no choice about the search: a doubling that keeps repeated
// work linear, a rounding margin, or the size of a data structure.
//
// No number here depends on the scale of the costs. A *step* is `compile::Problem::cost_step`, the cost of
// the task's cheapest positive literal, and *work* is the unit of learn/score.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "learn/score.hpp"

namespace surmise::learn {

/// What heuristic pricing guesses about the rule that it looks for. The last rule that a cover lacks meets
/// all the unmet rows, and most rules have few variables. Either guess prunes so well that it reaches
/// expensive rules long before exact pricing does.
struct Guess {
  /// The rule meets at least one in so many of the unmet rows.
  Score support;
  /// Its body has at most one variable of its own.
  bool narrow;
  /// For plain rules, the cap on its cost rises by so many steps at a time.
  Score stride;
  /// For target rules the cap rises faster, as they are priced once for each set of definitions.
  Score target_stride;
  /// The guess gets so many parts of the time that is spent on target rules.
  Work share;
};

/// The parts of the time that an activity gets, before and after a hypothesis covers the hard examples.
struct Share {
  static constexpr Work full = 8;  ///< the share at which work and turns count alike
  Work finding;
  Work proving;
};

/// What operations count as, in units of work. The figures are rough ratios of their running times.
struct WorkCosts {
  Work screened = 2;  ///< working out the cost of a refinement, with those that are dismissed at a glance
  Work leaf = 4;      ///< trying the witnesses on a rule that has no extension
  Work visit = 10;    ///< making a rule, and testing it for canonical form
  Work branch = 30;   ///< planning a query for a rule, on top of the points that it is asked about
  Work point = 2;     ///< asking a planned query about one point, or taking one step of a join
  Work bracketed_rule = 200;         ///< pricing a rule under the brackets of the examples
  Work ground_item = 5;              ///< writing, simplifying and copying an atom, a rule or a literal
  Work tuple = 4;                    ///< storing one derived tuple
  Work false_positive = 8;           ///< naming one false positive that has a penalty
  Work most_false_positives = 1000;  ///< how many of them a rule is charged for, if it has too many to list
  Work listed_rule = 40;             ///< storing one rule in a list of definitions
  Work definition_test = 50;         ///< asking whether a definition derives anything forbidden
  Work definition_set = 8;           ///< stepping to the next set of definitions
  Work table = 100;                  ///< making the tables of a model, or setting up lazy relations
  Work request = 300;                ///< laying out the dual values for one round of pricing
  Work selection_step = 500;         ///< one node or conflict of a selection, on top of reading the instance
  Work selection_steps_per_reading = 32;  ///< so many of those read about the whole instance
  Work items_per_unit = 4;                ///< so many items of a list are read in one unit
  Work annealing_steps_per_unit = 8;      ///< and so many dual values are added or scaled
  Work engine_call = 20;                  ///< one call of a Prolog background, on top of its steps
  Work tabled_step = 3;         ///< one call or answer of a learned predicate, in the top-down search
  Work evaluated_point = 80;    ///< the evaluator's grounding, for each point
  Work evaluated_world = 4000;  ///< and for each world
  Work solved_point = 100;      ///< the same for a hypothesis that needs the solver, for each point
};

/// For thresholds and tables; see sweep/dataset.hpp.
struct SweepTuning {
  /// A threshold has about half the root of its rows as rungs, within these limits. Rungs are counted for
  /// every test, and the rows between two of them only for the few best.
  std::size_t least_rungs = 8;
  std::size_t most_rungs = 32;
  /// A mode gives tests for so many of its commonest constants. Rarer ones seldom pay for their literal.
  std::size_t most_forms = 256;
  /// A join with more rows is left out, unless the task itself has more. So are all but so many of the
  /// literals that bring a type again, as chains of them have no end.
  std::size_t most_joined_rows = 20'000'000;
  std::size_t most_repeated_types = 2048;
  /// A hard row outweighs a rule of so many literals.
  Score literals_per_hard_row = 64;

  /// The beam keeps so many bodies, and ends at so many tests. Polishing may add more.
  std::size_t beam_width = 4;
  std::size_t deepest_beam = 12;
  /// The steps near the best rung are swept for so many of the tests that gain most.
  std::size_t swept_leads = 3;
  /// The first rules count an unwanted row so many times. A narrow rule is easily widened, while a wide one
  /// hides the rules that should have taken its place. Later rules are grown with any of `cautions`.
  double first_caution = 3;
  std::array<double, 4> cautions{1, 2, 4, 8};
  /// At first a target may take one part in so many of the work that is left.
  std::uint32_t targets_sharing_work = 4;
  /// A shake throws out up to so many rules. The search ends after so many in vain for each target.
  std::size_t most_shaken = 3;
  std::size_t patience = 40;

  /// The most work for the first local optimum, for better ones, and for the proof, which together make a
  /// table take seconds at worst. The last two double in each round of a search that goes on.
  Work start_work = 100'000'000;
  Work improve_work = 10'000'000;
  Work proof_work = 5'000'000;
  /// The proof tries each way to pay for wrong rows, so with more of them it gets only a little work for a
  /// bound.
  std::size_t most_provable_errors = 20;
  Work hopeless_proof_work = 500'000;
  /// The proof branches on the best of so many wrong rows of each rule or target, and raises its limit by one
  /// part in so many at least.
  std::size_t sampled_rows = 16;
  Score deepening_part = 8;
  /// With at most so many thresholds in all, column generation can list them, and takes over after one round.
  std::size_t most_listed_thresholds = 100;

  /// Cross-validation has so many folds, but holds out no more of them than give so many rows.
  std::size_t folds = 5;
  std::size_t validated_rows = 5000;
  /// Chance alone lets a rule gain a few times the root of the rows, so the prices start at this part of that
  /// root. They end where a rule of four literals pays for one row.
  double highest_price = 0.25;
  double least_price = 0.25;
  /// Lower prices are tried until one is clearly worse than the best, so many in a row are worse at all, or
  /// so much work is done.
  std::size_t price_patience = 2;
  Work price_work = 20'000'000;
  /// A higher price is taken if its errors are within so many standard errors of the fewest. Beyond the
  /// second number it is clearly worse.
  double standard_errors = 1;
  double clear_standard_errors = 2;
};

/// For growing rules from the data; see growth/search.hpp.
struct GrowthTuning {
  /// Pricing runs so much work ahead, as it finds short rules sooner. After that, growth gets as much as
  /// heuristic pricing, and half as much again for each pass in vain, down to one part in `least_part`.
  Work head_start = 300'000;
  Work least_part = 16;
  /// The beam keeps so many bodies of each length in the first pass. Each pass in vain doubles that, and
  /// there is none beyond `greatest_width`.
  std::size_t first_width = 2;
  std::size_t greatest_width = 128;
  /// A body is extended in at most so many ways for each place in the beam.
  std::size_t extensions_per_place = 500;
  /// Looking past the literals that bring variables ends after so much work for each of those ways.
  Work work_per_extension = 300;
  /// An extension brings variables with at most so many literals before it tests them: one in a narrow beam,
  /// and two from this width on.
  std::size_t far_sighted_width = 8;
  /// Each extension is first tried on so many wanted and so many unwanted points. The best of them, so many
  /// for each place in the beam, are then tried on all that the body derives.
  std::size_t glimpse = 20;
  std::size_t finalists_per_place = 4;
  /// A body keeps at most so many of the points of either kind.
  std::size_t most_wanted = 128;
  std::size_t most_unwanted = 512;
  /// If the bias has learned predicates, a cover by long plain rules is seldom what was meant. Where the
  /// first cover ends the search, growth then starts only after so much work.
  Work head_start_of_invention = 30'000'000;
  /// A pass ends after so many seeds in a row that have given no rule.
  std::size_t most_barren_seeds = 2;
  /// No body grows longer than this, as a rule of more literals is hardly ever the one that was meant.
  int longest_body = 24;
};

/// For the rows that bound a selection with penalties; see select/separation.cpp.
struct SeparationTuning {
  /// An unwanted point that the best selection pays for gets a row with each of so many wanted ones, the
  /// nearest.
  std::size_t neighbours = 12;
  /// A wanted point that it pays for gets one row, with at most so many unwanted ones.
  std::size_t most_companions = 24;
  /// At most so many of the points that it gets right have a plain row, which is enough to need its rules.
  std::size_t most_plain_rows = 400;
  /// The cover is solved at most so many times, with more rows each time.
  int rounds = 8;
  /// Each gets one part in so many of the effort of the selection, as a node takes longer than a conflict
  /// does.
  std::int64_t effort_part = 10;
};

/// For ending a search whose proof is out of reach; see driver/patience.hpp.
struct PatienceTuning {
  /// A proof is out of reach if it takes more work than this, which is about the default minute.
  Work reach = 3'000'000'000;
  /// A unit of the top-down, the preference and the conflict-driven search takes at least so many times as
  /// long as one of the others. Their own schedules do not mind that.
  Work slowness = 3;
  /// The bound of the conflict-driven search may rise in leaps, so a proof is out of its reach only if, at
  /// the rate so far, it takes so many times the reach.
  Work leap_margin = 4;
  /// If it takes over a stuck exhaustive proof with more rules than this below the best score, it gets only
  /// so much work to find a better hypothesis.
  double most_restarted_rules = 20'000;
  Work last_chance = 60'000'000;
  /// The search goes on for at least so much work, about five seconds, and until it has done so many times
  /// the work that the best hypothesis took to find.
  Work least_work = 250'000'000;
  Work standing = 2;
  /// With `--first`, a hypothesis that pays penalties must stand likewise, and for at least this work.
  Work least_first_work = 25'000'000;
};

struct Tuning {
  // Compilation.

  /// A context with more answer sets goes to the conflict-driven search, as each one is a copy of the tables.
  std::size_t most_worlds_per_context = 256;
  /// A goal is split into covering rows down to this depth of gates. Deeper rows are long and bound little.
  int row_depth = 4;
  /// Looking for equivalent points costs a query for each point and literal. It pays only with at least so
  /// many points, and at most so many literals.
  std::size_t least_points_to_merge = 2000;
  std::size_t most_literals_to_merge = 256;

  // Joins. The planner binds next the variable with the fewest estimated values.

  /// Each literal that ties a variable to a bound one is taken to leave this part of its values.
  float join_selectivity = 0.5F;
  /// The estimate for a variable that nothing joins is multiplied by this, as it multiplies all that follows.
  float cross_product_penalty = 4;
  /// So is that for the variable that the caller wants last, as the last is read 64 values at a time.
  float early_output_penalty = 8;
  /// The estimate for a row of a lazy relation. It is high because each row costs a join.
  float lazy_fanout = 30;

  // Selection.

  /// The subgradient steps at the root of a set cover, and at another node, which starts from its parent's.
  int root_steps = 150;
  int node_steps = 25;
  /// A greedy cover is tried once in so many nodes, as it costs as much as a node does.
  std::int64_t greedy_period = 16;
  /// A node is narrowed again before it branches if one in so many of its columns can be left out, as the
  /// bound is then quicker and often higher.
  std::int64_t refixing_part = 4;
  /// Subtrees are searched in growing batches once a batch has taken more nodes than this. Smaller ones are
  /// not worth a thread.
  std::int64_t least_parallel_nodes = 4;
  /// The most subtrees that are searched at once. They cannot share a better cover until all have ended.
  std::size_t largest_subtree_batch = 8;
  /// The volume algorithm: the weight of the newest subgradient, the first, least and greatest step length,
  /// its factors after a success and after `volume_patience` failures.
  double volume_weight = 0.15;
  double volume_first_stride = 0.1;
  double volume_least_stride = 0.002;
  double volume_greatest_stride = 2;
  double volume_growth = 1.3;
  double volume_decay = 0.6;
  int volume_patience = 6;
  /// Local search runs for so many readings of the instance before the first try of MaxSAT, which gets so
  /// many conflicts. Most instances end there, and only the others get the long local search.
  std::int64_t short_local_search = 10;
  std::int64_t short_maxsat = 3000;
  std::int64_t long_local_search = 1000;
  /// Local search throws out at most so many rules at a local optimum, and then tries one in so many
  /// candidates as an exchange, as exchanges are its most expensive move.
  std::uint32_t most_shaken = 3;
  std::size_t exchange_sample = 16;
  /// The nodes or conflicts of a selection that only looks for a better cover, and of the first try at a
  /// proof. Each further try gets `effort_growth` times as many, so that the repeated work stays a small
  /// part.
  std::int64_t quick_effort = 200;
  std::int64_t first_effort = 2000;
  std::int64_t effort_growth = 4;

  // Pricing.

  /// Forbidden points are followed as bits if there are at most so many; beyond that, witnesses are quicker.
  /// Where no literal joins two variables, nearly every literal is looked up in the cache, and so many times
  /// as many are followed.
  std::size_t most_followed_forbidden = 64;
  std::size_t joinless_factor = 16;
  /// The most verdicts on pairs of literals that one thread keeps: about 10 MB.
  std::size_t most_implications = 200'000;
  /// The most 64-bit words that one thread keeps of what components gave: 32 MB.
  std::size_t most_cached_words = std::size_t{4} << 20;
  /// A round of pricing that is expected to take less work stays on one thread, as waking another costs more.
  Work least_parallel_work = 60'000;
  /// Every thread walks the top of the tree, so the walk is split at the first literal if it can be. Under a
  /// cap of more steps than these, the first levels are too narrow for that. It is then split at the second
  /// literal or, where every literal must be linked to the head, at the third.
  Score deep_split_cap = 8;
  Score linked_split_cap = 5;

  // The master problem.

  /// About so many rows get a dual value: one machine word of them, which pricing narrows at once.
  std::size_t priced_rows = 64;
  /// At most so many groups of rows get one, as each group needs at least one row.
  std::size_t most_priced_groups = 192;
  /// The duals are annealed from the first temperature to the last, halving it each time. Each temperature
  /// gets at most `annealing_rounds`.
  double first_temperature = 0.5;
  double last_temperature = 0.01;
  int annealing_rounds = 24;
  /// With penalties, the duals are used if the best hypothesis scores at most so many steps more than their
  /// total. They know nothing of the penalties that rules cause, and prune little across a wider gap.
  Score widest_soft_gap = 3;
  /// The boldest guess comes first. The last guesses least, and outlasts the others.
  std::array<Guess, 4> guesses{
      {{1, true, 2, 5, 8}, {2, true, 2, 3, 2}, {1, false, 1, 2, 2}, {4, false, 1, 2, 1}}};
  /// When the last guess has run out of rules, it asks for a rule that meets `support_growth` times fewer of
  /// the rows, down to one in `greatest_support`. Below that it would prune no better than exact pricing.
  Score support_growth = 4;
  Score greatest_support = 64;
  /// A guess samples enough rows that the rule that it wants meets about so many of them.
  std::size_t sampled_hits = 8;
  /// With penalties, a goal that the best selection meets counts one part in so many, which steers pricing
  /// to the goals that are still missed.
  Score met_goal_discount = 4;
  /// A first cover is polished with rules up to so many steps above its most expensive one.
  Score polish_margin = 4;
  /// Farkas pricing starts with so many rows. One row alone is too often met by an overly specific rule.
  std::size_t least_farkas_rows = 2;
  /// Each round of exact pricing repeats the one before, so the cap rises until a round should take so many
  /// times as long as the last. A round is taken to grow by at least `least_growth` (a natural logarithm) a
  /// step. Where costs count literals and it grows by less than `flat_growth`, the values of the rows end
  /// nearly every branch, and the cap is lifted altogether.
  double round_growth = 10;
  double least_growth = 0.1;
  double flat_growth = 0.9;
  /// Without duals that needs a round of at least so much work, as the growth between short ones says little.
  Work least_lifting_work = 2'000'000;
  /// This is added to the number of steps before it is rounded down, as too long a round wastes more than too
  /// short.
  double stride_rounding = 0.3;

  // Invention and recursion.

  /// A model with more tuples is not searched with, as its tables would take hundreds of megabytes.
  std::size_t most_model_tuples = 4'000'000;
  /// The enumeration has so many levels of shape. A new one opens once the others have each had
  /// `level_growth` times the work of the last one's first round. The sets of the first `short_levels` are
  /// few enough to try on each new caller at once.
  std::size_t levels = 8;
  Work level_growth = 2;
  std::size_t short_levels = 2;
  /// The work of the first level counts so many times, as a definition of one literal only renames a
  /// relation.
  Work renaming_penalty = 4;
  /// The sets of definitions that are tried at once: enough to keep the threads busy, and few enough that a
  /// cover ends the search soon.
  std::size_t enumeration_batch = 16;
  /// A step looks at no more sets than this to fill its batch, so that it stays short where few are
  /// promising.
  std::size_t most_skipped_sets = 2048;
  /// No guess goes beyond so many steps for a target rule, so that a level that finds nothing comes to an
  /// end.
  Score greatest_target_cap = 60;
  /// A target rule must pay for one in so many parts of the cost of its definitions, as few rules share that
  /// cost.
  Score paying_rules = 2;
  /// The beam search may run so much work ahead of the enumeration, as it needs little to succeed.
  Work beam_credit = 500'000;
  /// It starts from the target rules up to this shape, and keeps so many states and children of one state.
  Score seed_shape = 3;
  std::size_t beam_width = 48;
  std::size_t most_children = 6;
  /// It starts afresh when the unmet rows have fallen to this part of those at its last start, since its
  /// rules must meet them all.
  double beam_restart = 0.75;
  /// It checks so many of the unmet rows, which a wrong rule is unlikely to meet all of.
  std::size_t beam_rows = 24;
  /// It grows bodies to so many literals, as putting one in canonical form tries every order, and sets of
  /// definitions to so many rules.
  std::size_t longest_beam_body = 6;
  std::size_t most_beam_definitions = 3;
  /// It keeps the callers of so many states for each set of defined predicates and length of rule, as each
  /// caller is tried with every set of definitions.
  std::size_t most_calling_states = 3;
  /// A target rule with more false positives for each row is too far off to start from.
  std::size_t false_positives_per_row = 2;
  /// Definitions must remove one in so many of a caller's false positives, as any test removes a few by
  /// chance.
  std::size_t least_caller_gain = 16;
  /// Rules that read a learned predicate are listed up to so many steps above their least conceivable cost.
  Score reader_margin = 2;
  /// The exhaustive proof screens so many sets of definitions at once: many if each is a look at a few rows
  /// of a lazy relation, and few if each needs its whole model.
  std::size_t lazy_batch = 512;
  std::size_t model_batch = 32;
  /// A thread waits for the others at the end of each batch, so in a long search the batches grow: by their
  /// first size for each so much work, up to so many times that size.
  Work work_per_batch_growth = 8'000'000;
  Work greatest_batch_factor = 8;
  std::size_t batch_factor(Work done) const {
    return static_cast<std::size_t>(std::min(1 + done / work_per_batch_growth, greatest_batch_factor));
  }
  /// After a round of the proof with less work than this, the next score is skipped.
  Work cheap_round = 20'000;
  /// A space with at most so many definitions is swept in one round, as it has at most 65,536 sets.
  std::size_t most_finite_definitions = 16;

  // The conflict-driven search.

  /// Rules are priced only if a context has at most so many learnable atoms, each of which takes some hundred
  /// bytes and a microsecond for every example.
  double most_bracketed_points = 100'000;
  /// Pricing looks at examples until their ground programs have so many atoms, rules and literals in all,
  /// which take about 40 bytes each.
  std::size_t most_bracketed_size = 4'000'000;
  /// The backbone of an example is sought with at most so many calls of the solver, of so many conflicts
  /// each. A full observation takes two.
  int most_backbone_calls = 6;
  std::int64_t backbone_conflicts = 200;
  /// For each head, it looks for fatal rules at about so many forbidden points. The solver finds the rest.
  std::size_t most_fatal_points = 20'000;
  /// The first stage has at least so many candidates, and each later one so many times those of the last. A
  /// smaller stage costs about as much in rounds, and rarely has the rules that are needed.
  std::size_t first_pool = 200;
  std::size_t pool_growth = 2;
  /// Of the rules that the grounder takes, a stage admits none that costs over so many times the next one.
  Score limit_growth = 8;
  /// Where an example leaves more atoms of one body mode open than this, one long rule can have millions of
  /// instances, so the stages start from a single candidate instead.
  std::size_t dense_table = 2'000;
  /// A stage starts with fewer if its walks have taken so much work.
  Work longest_walk = 2'000'000;
  /// A stage that is not the last gets this work, or so many times all the work before it if that is more.
  Work least_stage_work = 2'000'000;
  Work stage_growth = 2;
  /// It gets so many times that while a hypothesis of so few rules, each as dear as the limit, may still be
  /// found in it. A stage that lacks a rule soon shows that it needs many.
  Work promising_factor = 16;
  Score promising_rules = 4;
  /// The solver's work in a first round. A round that runs out still has an answer to check, which keeps the
  /// search anytime, and doubles the work of the next.
  Work first_round_work = 500'000;
  /// A round adds one example, and one more for each so many that it has, so that rounds stay logarithmic. Of
  /// small examples it adds enough for the joint program to grow by `least_round_growth` atoms, rules and
  /// literals, since a round has a fixed cost in the evaluator. It also adds as many as take the work that
  /// the solver has just spent: a hard question gets easier with more examples.
  std::size_t examples_per_new_example = 3;
  std::size_t least_round_growth = 5'000;
  /// A context is cut into independent parts once so many of its answer sets have been refuted.
  std::size_t refutations_before_partition = 8;

  // The searches for small contexts.

  /// They start once the conflict-driven search has done so much work, and each then gets as much as that
  /// one. A unit of theirs takes about an eighth as long, as their data stay in the cache.
  Work generating_head_start = 3'000'000;
  /// The search for repairs gets so many times as much while its bound is the highest.
  Work leading_factor = 24;
  /// While its hypothesis is the best, generate and test goes on for so much work past so many times that of
  /// its last find.
  Work finding_patience = 100'000'000;
  Work finding_growth = 3;
  /// It spends so many times as much on its sample as on all contexts.
  Work screening_factor = 3;
  /// The search for repairs needs a verdict on every hypothesis, so it allows more guesses. It looks for a
  /// narrower failure until so few repairs are left.
  std::size_t most_repair_guesses = 20;
  std::size_t few_repairs = 4;
  /// A context may take so many guesses, which makes 64 words of worlds, and have so many atoms, rules and
  /// literals.
  std::size_t most_guesses = 12;
  std::size_t most_generated_context = 20'000;
  /// It lists at most so many rules, and ends once their instances come to so many items, of about 10 bytes
  /// each.
  std::size_t most_generated_rules = 50'000;
  std::size_t most_generated_size = 30'000'000;
  /// Each set of generating rules is tested with at most so many constraints, by a beam of this width.
  std::size_t most_tested_constraints = 3'000;
  std::size_t cover_width = 3;
  /// The sample has the smallest contexts, up to one part in `sample_part` of the size of all, within these
  /// bounds.
  std::size_t sample_part = 3;
  std::size_t least_sampled_contexts = 16;
  std::size_t most_sampled_contexts = 64;
  /// So many sets wait to be tried on all contexts. A new best set is at once extended by so many rules.
  std::size_t longest_shortlist = 1'000;
  std::size_t most_neighbours = 1'000;

  // Learning weak constraints alone.

  /// The orderings may compare at most so many pairs of answer sets. Each rule keeps 8 bytes for each pair.
  std::size_t most_compared_pairs = 100'000;
  /// The exact search and the local search take turns of so much work, about a millisecond.
  Work preference_turn = 50'000;
  /// While no hypothesis meets the hard orderings, the conflict-driven search gets as much work as they do
  /// from here on. It alone can prove soon that there is none.
  Work preference_head_start = 5'000'000;

  // Learning over Prolog.

  /// Tables are computed only if that takes at most so much work, about a second. It allows for a comparison
  /// of 1,400 numbers with each other.
  Work most_tabulation_work = 60'000'000;
  /// The cache of the background's answers starts anew after so many calls, which take about 100 MB.
  std::size_t most_cached_calls = 3'000'000;
  /// A draft carries at most about so many instances along. More would cost more than they prune.
  std::size_t most_instances = 2000;
  /// A candidate that passes the step limit on so many examples of one sign, without showing whether it could
  /// prove them, most likely does so on all. The others are not tried.
  int most_undecided_examples = 2;
  /// A candidate that passes the step limit is tried in at most so many orders, which are all those of six
  /// literals. If it has more, nothing is claimed from its size on.
  std::size_t most_orders = 720;
  /// With penalties, a quick pass looks at so many positive and so many negative examples, and lets this part
  /// of each be wrong. If a fifth of the labels are wrong, the true program passes 24 times in 25.
  std::size_t noisy_sample = 12;
  Score noisy_tolerance_percent = 45;
  /// The greedy cover starts after so much work, since it seldom finds the program that was meant while the
  /// passes still may. From then on it gets one part in `greedy_part` of what each other kind of pass does.
  Work greedy_delay = 20'000'000;
  Work greedy_part = 3;

  /// Before the limit on variables is raised, so much work may go into showing that no limit is enough. It
  /// is about what the smallest tasks take to refute one more variable.
  Work most_twin_work = 20'000'000;

  // The schedule. Finding goes first until there is a cover, and proving from then on.

  Share heuristic_share{8, 2};
  Share exact_share{2, 8};
  Share enumeration_share{8, 2};
  Share exhaustive_share{1, 8};
  /// With penalties a cover is no milestone, as the empty hypothesis may be one. Heuristic pricing then keeps
  /// its share for finding until the search has done this work, and so many times that of its last find.
  Work least_soft_finding = 20'000'000;
  Work soft_finding_growth = 3;
  /// Plain rules run so much work ahead of invention, as most tasks need none.
  Work head_start = 1'000'000;
  /// Without a cover, the enumeration's share grows with each head start that plain rules fail in, up to this
  /// factor. A bias that lets a target stand in bodies does so for a reason, and gets the second at once.
  Work most_invention_boost = 4;
  Work recursion_boost = 8;
  /// With `--first`, a cover is held back for one part in so many of the work that it took to find, as a
  /// cheaper one is more likely to be right. While pricing still brings new rules, it is held for the whole
  /// of that work.
  Work hold_back = 4;
  /// After so much work without a cover a label may be wrong, and the relaxed task gets one part in
  /// `relaxation_part` of the further work.
  Work doubt_labels_after = 100'000'000;
  Work relaxation_part = 8;
  /// In the relaxed task, a wrong atom and a failed example cost so many steps: about a literal or two, and
  /// more than any likely rule.
  Score relaxed_atom_penalty = 2;
  Score relaxed_example_penalty = 100;
  /// The search ends early enough for its last find to be checked: by so many seconds and so many times the
  /// time of compilation, which does about what a check does, but by at most this part of the time that is
  /// left.
  double least_reserve = 0.01;
  double reserved_compilations = 2;
  double greatest_reserve = 0.25;
  /// On a task with feedback, the conflict-driven search runs so much work ahead of column generation. Most
  /// such tasks end within it, and are never compiled.
  Work feedback_head_start = 20'000'000;
  /// A search that can prove no more hands over after so much work without a better hypothesis. If the space
  /// is small, it does so after `hand_over_small_after`, even while the exhaustive proof could go on.
  Work hand_over_stuck_after = 100'000'000;
  Work hand_over_small_after = 1'000'000;
  /// A space is small if the conflict-driven search could ground it in seconds: at most so many rules, and so
  /// many instances of them. It is not even counted if fewer than `least_small_rules` would fit.
  double most_small_rules = 20'000;
  double most_small_instances = 2e7;
  double least_small_rules = 100;

  WorkCosts work;
  SweepTuning sweep;
  GrowthTuning growth;
  SeparationTuning separation;
  PatienceTuning patience;
};

}  // namespace surmise::learn
