// The spellings of the public enumerations, which mirror the internal ones value for value.
#include "formats/read.hpp"
#include "learn/driver/learn.hpp"
#include "surmise/surmise.h"
#include "surmise/surmise.hpp"

namespace surmise {
namespace {

template <class Public, class Internal>
constexpr bool same(Public outer, Internal inner) {
  return static_cast<int>(outer) == static_cast<int>(inner);
}

static_assert(same(Limit::time, base::Limit::time) && same(Limit::memory, base::Limit::memory) &&
              same(Limit::cancel, base::Limit::cancel));
static_assert(same(Status::optimal, learn::driver::Status::optimal) &&
              same(Status::feasible, learn::driver::Status::feasible) &&
              same(Status::unsatisfiable, learn::driver::Status::unsatisfiable) &&
              same(Status::unknown, learn::driver::Status::unknown));
static_assert(same(Status::optimal, SURMISE_OPTIMAL) && same(Status::feasible, SURMISE_FEASIBLE) &&
              same(Status::unsatisfiable, SURMISE_UNSATISFIABLE) && same(Status::unknown, SURMISE_UNKNOWN));
static_assert(same(Strategy::joint, learn::driver::Strategy::joint) &&
              same(Strategy::single_example, learn::driver::Strategy::single_example));
static_assert(same(Format::competition, formats::Format::competition) &&
              same(Format::ilasp, formats::Format::ilasp) &&
              same(Format::fastlas, formats::Format::fastlas) &&
              same(Format::popper, formats::Format::popper) && same(Format::xhail, formats::Format::xhail) &&
              same(Format::table, formats::Format::table));

}  // namespace

const char* version() {
  return SURMISE_VERSION_STRING;
}

const char* to_string(Status status) {
  constexpr const char* names[] = {"optimal", "feasible", "unsatisfiable", "unknown"};
  return names[static_cast<int>(status)];
}

const char* to_string(Limit limit) {
  constexpr const char* names[] = {"time", "memory", "cancel"};
  return names[static_cast<int>(limit)];
}

const char* to_string(Remedy::Kind kind) {
  constexpr const char* names[] = {
      "longer_body",     "more_variables", "larger_rules",   "higher_cost", "left_out_predicates",
      "negation",        "recursion",      "other_dialect",  "invention",   "constants",
      "dropped_example", "noise",          "joint_strategy", "more_levels", "opposite_weights"};
  static_assert(std::size(names) == static_cast<std::size_t>(Remedy::Kind::opposite_weights) + 1);
  return names[static_cast<int>(kind)];
}

const char* to_string(Remedy::Outcome outcome) {
  constexpr const char* names[] = {"works", "fails", "undecided"};
  return names[static_cast<int>(outcome)];
}

const char* to_string(Format format) {
  constexpr const char* names[] = {"competition", "ilasp", "fastlas", "popper", "xhail", "table"};
  return names[static_cast<int>(format)];
}

}  // namespace surmise
