#include "base/diagnostics.hpp"

#include <algorithm>
#include <tuple>

namespace surmise::base {
namespace {

constexpr std::size_t most_warnings = 100;

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

auto order(const Warning& warning) {
  return std::tie(warning.location.source, warning.location.offset, warning.message);
}

}  // namespace

SourceId Sources::add(std::string name, std::string text) {
  const std::lock_guard lock(mutex_);
  sources_.push_back({std::move(name), std::move(text)});
  return static_cast<SourceId>(sources_.size() - 1);
}

std::string_view Sources::text(SourceId source) const {
  const std::lock_guard lock(mutex_);
  return sources_.at(static_cast<std::size_t>(source)).text;
}

void Sources::mark_as_file(SourceId source) {
  const std::lock_guard lock(mutex_);
  sources_.at(static_cast<std::size_t>(source)).is_file = true;
}

std::vector<std::string> Sources::files() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> paths;
  for (const Source& source : sources_) {
    if (source.is_file) paths.push_back(source.name);
  }
  return paths;
}

Place Sources::place(Location location) const {
  if (location.source == SourceId::none) return {};
  const std::lock_guard lock(mutex_);
  const Source& source = sources_.at(static_cast<std::size_t>(location.source));
  const std::string_view text = source.text;
  const std::string_view before = text.substr(0, location.offset);
  const std::size_t start = before.rfind('\n') + 1;
  const std::size_t end = std::min(text.find('\n', start), text.size());
  return {source.name, 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
          1 + static_cast<int>(std::count_if(before.begin() + start, before.end(), starts_character)),
          std::string(text.substr(start, end - start))};
}

void Warnings::add(Location location, std::string message) {
  Warning warning{location, std::move(message)};
  const std::lock_guard lock(mutex_);
  const auto place = std::partition_point(warnings_.begin(), warnings_.end(), [&](const Warning& other) {
    return order(other) < order(warning);
  });
  if (place != warnings_.end() && order(*place) == order(warning)) return;
  warnings_.insert(place, std::move(warning));
  if (warnings_.size() > most_warnings) warnings_.pop_back();
}

std::vector<Warning> Warnings::all() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

}  // namespace surmise::base
