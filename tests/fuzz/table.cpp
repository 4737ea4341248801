// Fuzzes the reader of tables. Form feeds divide an input into linked tables, and a first part that starts
// with `%` is saved rules. Without those the target is `left`, as in data/shop, or else `approved`.
#include <sstream>

#include "formats/table/table.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace surmise;
  const std::string bytes = fuzz::bytes_of(data, size);
  std::istringstream stream(bytes);
  std::vector<formats::Input> inputs;
  formats::ReadOptions options{.format = formats::Format::table};
  for (std::string part; std::getline(stream, part, '\f');)
    inputs.push_back({"table" + std::to_string(inputs.size()), part});
  if (bytes.starts_with('%')) {
    options.table.rules = inputs.front();
    inputs.erase(inputs.begin());
  } else {
    options.table.target = bytes.find("left") == std::string::npos ? "approved" : "left";
  }
  fuzz::attempt([&](task::Task& task, const base::Runtime& runtime) {
    std::shared_ptr<const formats::table::Table> table;
    formats::read_task(inputs, options, runtime, task, &table);
    fuzz::check_task(task, runtime);
    const formats::table::Legend& legend = table->legend;
    const std::string text = formats::table::legend_text(*task.symbols, legend, {});
    const std::optional<formats::table::Legend> again = formats::table::find_legend(
        *task.symbols, syntax::parse_text({*task.symbols, *task.sources, runtime.budget}, "legend", text));
    fuzz::require(again && again->target == legend.target && again->classes == legend.classes,
                  "this legend reads back as another:\n" + text);
  });
  return 0;
}
