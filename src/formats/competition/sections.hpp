// Cuts a competition file at its section markers, and reads the two sections that are not ASP.
// Faults are thrown as InputError.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "syntax/parse.hpp"
#include "task/inspire.hpp"

namespace surmise::formats::competition {

enum class Marker : std::uint8_t { background, targets, relevant, example, test, trace, valid_moves };

struct Section {
  Marker marker = Marker::background;
  base::Location location;
  std::string_view id;  ///< of an example or a test
  syntax::Excerpt content;
};

/// `word` is in lower case, without the `#`.
std::optional<Marker> marker_named(std::string_view word);

/// A title before the first marker is dropped. A source without markers is background.
std::vector<Section> split_sections(const syntax::Reading& reading, base::SourceId source);

void add_schemas(const syntax::Reading& reading, syntax::Excerpt content, std::vector<task::Schema>& schemas);

}  // namespace surmise::formats::competition
