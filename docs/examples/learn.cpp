// Builds a task in code, and learns which birds fly.
#include <iostream>
#include <surmise/surmise.hpp>

int main() {
  const surmise::TaskParts parts{
      .background = "bird(X) :- penguin(X). bird(robin; swift). penguin(emperor).",
      .head_modes = {"flies(var(bird))"},
      .body_modes = {"penguin(var(bird))", "not penguin(var(bird))"},
      .examples = {{.inclusions = {"flies(robin)", "flies(swift)"}, .exclusions = {"flies(emperor)"}}}};
  try {
    const surmise::Job job({.time_limit = 10});
    const surmise::Task task = surmise::Task::build(parts, {.format = surmise::Format::fastlas}, job);
    const surmise::Result result = task.learn({}, job);
    std::cout << result.program() << "% " << to_string(result.status) << ", score " << result.score() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
