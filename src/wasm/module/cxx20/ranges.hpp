// The algorithms of std::ranges, on those of iterators. They have only the forms, and as much of the
// standard's results, as Surmise uses.
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <ranges>
#include <type_traits>
#include <utility>

namespace std::ranges {

/// Applies a function to the projections of its arguments.
template <class Function, class Projection>
constexpr auto surmise_on(Function& function, Projection& projection) {
  return [&](auto&&... values) -> decltype(auto) {
    return std::invoke(function, std::invoke(projection, values)...);
  };
}

#define SURMISE_ALL(range) std::begin(range), std::end(range)

#define SURMISE_WITH_FUNCTION(name)                                                   \
  template <class Range, class Function, class Projection = identity>                 \
  constexpr auto name(Range&& range, Function function, Projection projection = {}) { \
    return std::name(SURMISE_ALL(range), surmise_on(function, projection));           \
  }
SURMISE_WITH_FUNCTION(all_of)
SURMISE_WITH_FUNCTION(any_of)
SURMISE_WITH_FUNCTION(none_of)
SURMISE_WITH_FUNCTION(count_if)
SURMISE_WITH_FUNCTION(find_if)
SURMISE_WITH_FUNCTION(find_if_not)
SURMISE_WITH_FUNCTION(partition_point)

#define SURMISE_WITH_RELATION(name, Default)                                               \
  template <class Range, class Relation = Default, class Projection = identity>            \
  constexpr auto name(Range&& range, Relation relation = {}, Projection projection = {}) { \
    return std::name(SURMISE_ALL(range), surmise_on(relation, projection));                \
  }
SURMISE_WITH_RELATION(sort, std::less<>)
SURMISE_WITH_RELATION(stable_sort, std::less<>)
SURMISE_WITH_RELATION(is_sorted, std::less<>)
SURMISE_WITH_RELATION(min_element, std::less<>)
SURMISE_WITH_RELATION(max_element, std::less<>)
SURMISE_WITH_RELATION(adjacent_find, std::equal_to<>)

#define SURMISE_OF_TWO(name, Default)                                       \
  template <class Left, class Right, class Relation = Default>              \
  constexpr auto name(Left&& left, Right&& right, Relation relation = {}) { \
    return std::name(SURMISE_ALL(left), SURMISE_ALL(right), relation);      \
  }
SURMISE_OF_TWO(includes, std::less<>)
SURMISE_OF_TWO(lexicographical_compare, std::less<>)
SURMISE_OF_TWO(is_permutation, std::equal_to<>)
SURMISE_OF_TWO(find_first_of, std::equal_to<>)

#define SURMISE_INTO(name)                                         \
  template <class Left, class Right, class Output>                 \
  constexpr void name(Left&& left, Right&& right, Output output) { \
    std::name(SURMISE_ALL(left), SURMISE_ALL(right), output);      \
  }
SURMISE_INTO(set_intersection)
SURMISE_INTO(set_difference)
SURMISE_INTO(set_union)
SURMISE_INTO(merge)

#define SURMISE_ACTION(name)                                              \
  template <class Range, class... Arguments>                              \
  constexpr void name(Range&& range, Arguments&&... arguments) {          \
    std::name(SURMISE_ALL(range), std::forward<Arguments>(arguments)...); \
  }
SURMISE_ACTION(copy)
SURMISE_ACTION(move)
SURMISE_ACTION(fill)
SURMISE_ACTION(reverse)
SURMISE_ACTION(replace)
SURMISE_ACTION(replace_if)

#define SURMISE_WITH_OUTPUT(name)                                                                    \
  template <class Range, class Output, class Function, class Projection = identity>                  \
  constexpr void name(Range&& range, Output output, Function function, Projection projection = {}) { \
    std::name(SURMISE_ALL(range), output, surmise_on(function, projection));                         \
  }
SURMISE_WITH_OUTPUT(transform)
SURMISE_WITH_OUTPUT(copy_if)
SURMISE_WITH_OUTPUT(remove_copy_if)

#define SURMISE_WITH_TAIL(name)                                                    \
  template <class Range, class... Arguments>                                       \
  constexpr auto name(Range&& range, Arguments... arguments) {                     \
    return subrange(std::name(SURMISE_ALL(range), arguments...), std::end(range)); \
  }
SURMISE_WITH_TAIL(stable_partition)
SURMISE_WITH_TAIL(unique)
SURMISE_WITH_TAIL(remove)
SURMISE_WITH_TAIL(remove_if)

template <class Range, class Function, class Projection = identity>
constexpr void for_each(Range&& range, Function function, Projection projection = {}) {
  std::for_each(SURMISE_ALL(range), surmise_on(function, projection));
}

template <class Range, class Value, class Projection = identity>
constexpr auto find(Range&& range, const Value& value, Projection projection = {}) {
  return ranges::find_if(
      range, [&](const auto& one) { return std::equal_to<>()(one, value); }, projection);
}

template <class Range, class Value, class Projection = identity>
constexpr auto count(Range&& range, const Value& value, Projection projection = {}) {
  return ranges::count_if(
      range, [&](const auto& one) { return std::equal_to<>()(one, value); }, projection);
}

template <class Range, class Value, class Order = std::less<>, class Projection = identity>
constexpr auto lower_bound(Range&& range, const Value& value, Order order = {}, Projection projection = {}) {
  return ranges::partition_point(
      range, [&](const auto& one) { return order(one, value); }, projection);
}

template <class Range, class Value, class Order = std::less<>, class Projection = identity>
constexpr auto upper_bound(Range&& range, const Value& value, Order order = {}, Projection projection = {}) {
  return ranges::partition_point(
      range, [&](const auto& one) { return !order(value, one); }, projection);
}

template <class Range, class Value, class Order = std::less<>, class Projection = identity>
constexpr bool binary_search(Range&& range, const Value& value, Order order = {},
                             Projection projection = {}) {
  const auto found = ranges::lower_bound(range, value, order, projection);
  return found != std::end(range) && !order(value, std::invoke(projection, *found));
}

template <class Left, class Right, class Relation = std::equal_to<>, class OfLeft = identity,
          class OfRight = identity>
constexpr bool equal(Left&& left, Right&& right, Relation relation = {}, OfLeft of_left = {},
                     OfRight of_right = {}) {
  return std::equal(SURMISE_ALL(left), SURMISE_ALL(right), [&](const auto& one, const auto& other) {
    return relation(std::invoke(of_left, one), std::invoke(of_right, other));
  });
}

template <class Left, class Right>
constexpr auto mismatch(Left&& left, Right&& right) {
  const auto ends = std::mismatch(SURMISE_ALL(left), SURMISE_ALL(right));
  struct {
    decltype(ends.first) in1;
    decltype(ends.second) in2;
  } result{ends.first, ends.second};
  return result;
}

template <class Range, class Order = std::less<>, class Projection = identity>
constexpr auto min(Range&& range, Order order = {}, Projection projection = {}) {
  return *ranges::min_element(range, order, projection);
}

template <class Range, class Order = std::less<>, class Projection = identity>
constexpr auto max(Range&& range, Order order = {}, Projection projection = {}) {
  return *ranges::max_element(range, order, projection);
}

template <class Range, class Order = std::less<>, class Projection = identity>
constexpr auto minmax(Range&& range, Order order = {}, Projection projection = {}) {
  const auto ends = std::minmax_element(SURMISE_ALL(range), surmise_on(order, projection));
  struct {
    decay_t<decltype(*ends.first)> min, max;
  } result{*ends.first, *ends.second};
  return result;
}

template <class Range>
constexpr auto next_permutation(Range&& range) {
  struct {
    bool found;
  } result{std::next_permutation(SURMISE_ALL(range))};
  return result;
}

// The forms that take two iterators.

template <class Iterator, class Order = std::less<>, class Projection>
constexpr Iterator min_element(Iterator first, Iterator last, Order order, Projection projection) {
  return std::min_element(first, last, surmise_on(order, projection));
}

template <class Iterator, class Order = std::less<>, class Projection>
constexpr Iterator max_element(Iterator first, Iterator last, Order order, Projection projection) {
  return std::max_element(first, last, surmise_on(order, projection));
}

template <class Iterator, class Value, class Order = std::less<>, class Projection>
constexpr Iterator upper_bound(Iterator first, Iterator last, const Value& value, Order order,
                               Projection projection) {
  return std::partition_point(first, last,
                              [&](const auto& one) { return !order(value, std::invoke(projection, one)); });
}

#undef SURMISE_ALL
#undef SURMISE_WITH_FUNCTION
#undef SURMISE_WITH_RELATION
#undef SURMISE_OF_TWO
#undef SURMISE_INTO
#undef SURMISE_ACTION
#undef SURMISE_WITH_OUTPUT
#undef SURMISE_WITH_TAIL

}  // namespace std::ranges
