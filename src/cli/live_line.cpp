// Words the progress, and redraws it. If the system refuses the timer its thread, each update does the
// drawing.
#include "cli/live_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <new>
#include <vector>

#include "cli/system.hpp"

namespace surmise::cli {
namespace {

constexpr std::chrono::duration<double> redraw_period{0.1};

std::string phase_in_words(const Progress& progress, bool has_searched) {
  // The first evaluation, that of the empty hypothesis, is what grounds the background.
  if (progress.phase == "compilation" || (progress.phase == "evaluation" && !has_searched))
    return "grounding";
  if (progress.phase == "remedies") return "no solution; trying remedies";
  std::string words = progress.phase.empty() ? "search" : progress.phase;
  std::ranges::replace(words, '_', ' ');
  return words;
}

/// The parts that matter most come first, and those that do not fit are left out.
std::string line_of(const Progress& progress, double seconds, std::size_t width) {
  const bool has_searched = progress.rules_tried > 0 || progress.cost_limit > 0;
  std::vector<std::string> parts;
  if (progress.best_score)
    parts.push_back(fmt::format("best score {} (Ctrl-C keeps it)", *progress.best_score));
  if (has_searched && progress.phase != "remedies") {
    parts.push_back(fmt::format("lower bound {}", progress.lower_bound));
    parts.push_back(
        fmt::format("{} rule{} tried", progress.rules_tried, progress.rules_tried == 1 ? "" : "s"));
    parts.push_back(fmt::format("cost limit {}", progress.cost_limit));
  }
  std::string line = fmt::format("{:.1f} s | {}", seconds, phase_in_words(progress, has_searched));
  for (const std::string& part : parts) {
    const std::string longer = fmt::format("{} | {}", line, part);
    if (longer.size() > width) break;
    line = longer;
  }
  return line.substr(0, width);
}

}  // namespace

LiveLine::LiveLine(Terminal& terminal, const Job& job) : terminal_(terminal), job_(job) {
  if (terminal.live_width() == 0) return;
  try {
    const BlockedSignals blocked;
    timer_ = std::thread([this] { keep_drawing(); });
  } catch (const std::exception&) {
    // The line then moves only with the search.
  }
}

LiveLine::~LiveLine() {
  if (timer_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      is_ending_ = true;
    }
    wake_.notify_one();
    timer_.join();
  }
  terminal_.clear_live();
}

void LiveLine::update(const Progress& progress) {
  if (terminal_.live_width() == 0) return;
  const std::lock_guard lock(mutex_);
  progress_ = progress;
  if (!timer_.joinable() && job_.seconds() >= drawn_at_ + redraw_period.count()) draw();
}

void LiveLine::keep_drawing() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, redraw_period, [&] { return is_ending_; })) draw();
}

void LiveLine::draw() {
  if (!progress_) return;
  drawn_at_ = job_.seconds();
  try {
    terminal_.show_live(line_of(*progress_, drawn_at_, terminal_.live_width()));
  } catch (const std::bad_alloc&) {
    // It is for the search to report that memory has run out.
  }
}

}  // namespace surmise::cli
