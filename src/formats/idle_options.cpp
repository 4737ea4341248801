// Nearly all settings describe the rule space of a competition task. The other formats describe their own.
#include "formats/idle_options.hpp"

#include <fmt/format.h>

namespace surmise::formats {
namespace {

std::string_view counterpart(std::string_view name, Format format) {
  if (format == Format::table)
    return name == "maxliterals" ? "; use --max-body" : name.starts_with("cost_") ? "; use --price" : "";
  const bool is_popper = format == Format::popper;
  const bool is_xhail = format == Format::xhail;
  if (name == "maxvars")
    return is_popper ? "; write 'max_vars(N).' in bias.pl" : "; write '#maxv(N).' in the task";
  if (name == "maxliterals") return "; use --max-body";
  if (name == "maxinventpred" && is_popper) return "; 'enable_pi.' in bias.pl turns invention on";
  if (!name.starts_with("cost_") || is_popper) return "";
  return is_xhail ? "; give a mode its cost with '=W'" : "; set the costs with #bias";
}

}  // namespace

std::string idle_setting(std::string_view name, Format format) {
  if (name == "step_limit")
    return format == Format::popper ? "" : "the setting step_limit has an effect only on a Popper task";
  const bool is_of_strategy = name.starts_with("climit_") || name == "step_time_limit";
  if (format == Format::competition || is_of_strategy || (format == Format::xhail && name == "maxvars")) {
    return "";
  }
  return fmt::format("the setting {} has no effect on a task of this format{}", name,
                     counterpart(name, format));
}

std::string idle_preset(std::string_view name, Format format) {
  if (format == Format::competition) return "";
  return fmt::format("the preset {} has no effect on a task of this format{}", name,
                     counterpart("cost_", format));
}

std::string idle_ilasp_option(std::string_view flag, std::string_view rules, Format format) {
  if (format == Format::ilasp) return "";
  return fmt::format("{} has no effect: {} are learned only in the ILASP dialect", flag, rules);
}

std::string idle_safety_switch(Format format) {
  return format == Format::fastlas
             ? ""
             : "--force-safety has no effect: it narrows only the bias of the FastLAS dialect";
}

std::string idle_popper_switch(std::string_view flag, Format format) {
  if (format == Format::popper) return "";
  return fmt::format("{} has no effect: it widens only the bias of a Popper task", flag);
}

}  // namespace surmise::formats
