// Reads files in pieces, so that an endless one meets the size limit or the budget.
#include "formats/loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include "formats/decode.hpp"

namespace surmise::formats {
namespace {

namespace fs = std::filesystem;

void check_size(std::uintmax_t size, const std::string& name, base::Location from) {
  if (size <= most_file_bytes) return;
  throw base::InputError(from,
                         fmt::format("'{}' is larger than the limit of {} MB", name, most_file_bytes >> 20));
}

[[noreturn]] void refuse_file(const fs::path& path, base::Location from, const std::string& reason) {
  throw base::InputError(from, fmt::format("cannot read '{}': {}", path.string(), reason));
}

std::string read_bytes(const fs::path& path, base::Location from, const base::Budget& budget) {
  std::error_code error;
  if (fs::is_directory(fs::status(path, error))) refuse_file(path, from, "it is a folder");
  if (error) refuse_file(path, from, error.message());
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse_file(path, from, "it cannot be opened; check its permissions");

  // A pipe has no size. One byte more than a file's size finds its end in the same read.
  constexpr std::size_t largest_piece = std::size_t{8} << 20;
  std::uintmax_t expected = fs::file_size(path, error);
  if (error) expected = 0;
  check_size(expected, path.string(), from);
  budget.expect(expected);
  std::string bytes;
  bytes.reserve(expected + 1);
  while (file) {
    const std::size_t size = bytes.size();
    check_size(size, path.string(), from);
    if (size == bytes.capacity()) {
      budget.expect(size + largest_piece);
      bytes.reserve(2 * size);
    }
    budget.check();
    bytes.resize(std::min(bytes.capacity(), size + largest_piece));
    file.read(bytes.data() + size, static_cast<std::streamsize>(bytes.size() - size));
    bytes.resize(size + static_cast<std::size_t>(file.gcount()));
  }
  if (file.bad()) refuse_file(path, from, "the device reports an error");
  return bytes;
}

fs::path identity(const fs::path& path) {
  std::error_code error;
  const fs::path resolved = fs::canonical(path, error);
  return error ? path : resolved;
}

}  // namespace

base::SourceId Loader::load(const Input& input) {
  return input.bytes ? add_text(input.name, *input.bytes, {}) : add_file({input.name}, {});
}

syntax::Reading Loader::reading() {
  return {symbols_, sources_, budget_,
          [this](const std::string& name, base::Location from) { return include(name, from); }};
}

base::SourceId Loader::include(const std::string& name, base::Location from) {
  const auto includer = files_.find(from.source);
  if (includer == files_.end()) {
    throw base::InputError(from,
                           "#include is followed only in files, not in standard input or a text in memory");
  }
  File file{includer->second.path.parent_path() / name, includer->second.depth + 1};
  if (file.depth > most_include_depth) {
    throw base::InputError(from, fmt::format("#include is nested more than {} deep", most_include_depth));
  }
  std::error_code error;
  if (!fs::exists(file.path, error) && fs::exists(name, error)) file.path = name;
  if (!fs::exists(file.path, error) && name.find_first_of("\\\n") != std::string::npos) {
    throw base::InputError(from,
                           "there is no such file; write / between folders and no backslash, on Windows too");
  }
  if (fs::is_other(file.path, error)) refuse_file(file.path, from, "it is not a regular file");
  return loaded_.contains(identity(file.path)) ? base::SourceId::none : add_file(file, from);
}

base::SourceId Loader::add_file(const File& file, base::Location from) {
  const base::SourceId source = add_text(file.path.string(), read_bytes(file.path, from, budget_), from);
  sources_.mark_as_file(source);
  files_.emplace(source, file);
  loaded_.insert(identity(file.path));
  return source;
}

base::SourceId Loader::add_text(const std::string& name, std::string bytes, base::Location from) {
  check_size(bytes.size(), name, from);
  Decoded decoded = decode(std::move(bytes), budget_);
  const auto end = static_cast<std::uint32_t>(decoded.text.size());
  if (decoded.whole) return sources_.add(name, std::move(decoded.text));
  // The line is shown with the message, and control characters would garble a terminal.
  std::ranges::replace_if(
      decoded.text, [](unsigned char byte) { return byte < ' ' && byte != '\n'; }, ' ');
  throw base::InputError({sources_.add(name, std::move(decoded.text)), end},
                         "a zero byte or damaged UTF-16: this is not plain text; save it as UTF-8 text");
}

}  // namespace surmise::formats
