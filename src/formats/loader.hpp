// Brings files and texts into the sources, decoded and within the size limit.
// Faults are thrown as InputError.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "formats/read.hpp"
#include "syntax/parse.hpp"

namespace surmise::formats {

constexpr std::size_t most_file_bytes = std::size_t{512} << 20;
constexpr int most_include_depth = 32;

class Loader {
 public:
  Loader(syntax::Symbols& symbols, base::Sources& sources, const base::Budget& budget)
      : symbols_(symbols), sources_(sources), budget_(budget) {}

  base::SourceId load(const Input& input);

  /// Follows `#include`, for as long as the loader lives. A text in memory may not include files.
  syntax::Reading reading();

 private:
  struct File {
    std::filesystem::path path;
    int depth = 0;
  };

  base::SourceId include(const std::string& name, base::Location from);
  base::SourceId add_file(const File& file, base::Location from);
  base::SourceId add_text(const std::string& name, std::string bytes, base::Location from);

  syntax::Symbols& symbols_;
  base::Sources& sources_;
  const base::Budget& budget_;
  std::map<base::SourceId, File> files_;
  std::set<std::filesystem::path> loaded_;
};

}  // namespace surmise::formats
