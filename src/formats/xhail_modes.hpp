// What XHAIL's modes mean beyond their slots: types that overlap, and counts on heads.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "formats/reader.hpp"

namespace surmise::formats {

/// Adds the variants of the modes that let a variable fill slots of two types that share values.
void add_overlap_variants(const ReadJob& job);

/// `:L-U` on a head mode.
struct HeadCount {
  std::size_t mode = 0;
  int least = 0;
  int most = 0;
};

/// Adds the constraint that holds a hypothesis to the count, if one could break it.
void add_head_count(const ReadJob& job, HeadCount count, syntax::Program& context);

/// What the background says of some predicates before anything is learned.
struct Extents {
  Extents(const ReadJob& job, const std::set<syntax::Signature>& predicates);

  std::vector<std::pair<syntax::Symbol, bool>> atoms;  ///< each that may hold, and whether it must
  bool is_final = false;                               ///< whether no hypothesis can change them
};

/// Adds rules that stand for a mode, and so have its place.
void add_rules_of_mode(const ReadJob& job, const task::Mode& mode, std::string text,
                       syntax::Program& program);

}  // namespace surmise::formats
