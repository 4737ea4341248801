// The inner loops, each on its own: enumeration, joins, the bitset kernels and selection.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "base/kernels.hpp"
#include "formats/read.hpp"
#include "learn/join/projection.hpp"
#include "learn/join/table.hpp"
#include "learn/select/select.hpp"
#include "space/enumerate.hpp"

namespace surmise {
namespace {

struct Sample {
  explicit Sample(const std::string& name) {
    const formats::Input input{SURMISE_SOURCE_DIR "/data/" + name, std::nullopt};
    formats::read_task({&input, 1}, {}, runtime, task);
  }

  base::Budget budget;
  base::Workers workers{1};
  base::Warnings warnings;
  base::Runtime runtime{budget, workers, warnings};
  task::Task task;
};

void enumeration(benchmark::State& state) {
  const Sample sample("gaps.task");
  std::int64_t rules = 0;
  for ([[maybe_unused]] auto turn : state) {
    rules += static_cast<std::int64_t>(space::count(sample.task, state.range(0), sample.runtime));
  }
  state.SetItemsProcessed(rules);
}
BENCHMARK(enumeration)->Arg(12)->Arg(16)->Arg(20)->Unit(benchmark::kMillisecond);

/// Lists the paths of two edges in a random graph with four edges to a node.
void join(benchmark::State& state) {
  const Sample sample("gaps.task");
  const space::Grammar grammar(sample.task, sample.budget);
  const auto nodes = static_cast<learn::join::Value>(state.range(0));
  std::minstd_rand random;
  std::vector<learn::join::Value> ends(std::size_t{nodes} * 8);
  std::ranges::generate(ends, [&] { return random() % nodes; });
  const learn::join::Table edges(2, false, std::move(ends));
  const learn::join::Values values;
  const learn::Control control;
  learn::join::Query query(grammar, values, control, sample.budget);
  using Pair = std::array<space::Variable, 2>;
  query.add(edges, Pair{0, 2});
  query.add(edges, Pair{2, 1});
  query.plan(0, 1);
  std::int64_t paths = 0;
  for ([[maybe_unused]] auto turn : state) {
    learn::join::TupleSet found(2);
    learn::join::Binding binding{};
    learn::join::project(query, binding, Pair{0, 1}, found,
                         [](const learn::join::Tuple&, learn::join::Block) { return true; });
    paths += static_cast<std::int64_t>(found.size());
  }
  state.SetItemsProcessed(paths);
}
BENCHMARK(join)->Arg(100)->Arg(10'000)->Unit(benchmark::kMicrosecond);

void count_bits(benchmark::State& state) {
  const std::vector<base::Kernels> all = base::supported_kernels();
  if (state.range(0) >= std::ssize(all)) return state.SkipWithError("this processor lacks the vector unit");
  const base::Kernels& kernels = all[state.range(0)];
  std::vector<std::uint64_t> words(state.range(1));
  std::ranges::generate(words, std::mt19937_64());
  for ([[maybe_unused]] auto turn : state) {
    benchmark::DoNotOptimize(kernels.count(words.data(), words.size()));
  }
  state.SetLabel(std::string(kernels.name));
  state.SetBytesProcessed(state.iterations() * std::ssize(words) * 8);
}
BENCHMARK(count_bits)->ArgsProduct({{0, 1, 2}, {16, 1024}});

/// A set cover in which each candidate derives a fifth of 60 points.
void selection(benchmark::State& state) {
  constexpr learn::compile::Point points = 60;
  const Sample sample("gaps.task");
  learn::compile::Circuit circuit;
  std::vector<learn::compile::Goal> goals(points);
  for (learn::compile::Point point = 0; point < points; ++point) goals[point].gate = circuit.derived(point);
  learn::select::SelectionProblem problem{&circuit, points, goals};
  std::minstd_rand random;
  std::vector<std::vector<learn::compile::Point>> derived(state.range(0));
  for (std::vector<learn::compile::Point>& own : derived) {
    for (learn::compile::Point point = 0; point < points; ++point) {
      if (random() % 5 == 0) own.push_back(point);
    }
    problem.candidates.push_back({static_cast<std::int64_t>(3 + random() % 10), own});
  }
  for ([[maybe_unused]] auto turn : state)
    benchmark::DoNotOptimize(learn::select::best_selection(problem, learn::Control(), sample.runtime).proved);
}
BENCHMARK(selection)->Arg(100)->Arg(1000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace surmise

BENCHMARK_MAIN();
