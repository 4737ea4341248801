// The options that a task's format does not use.
#pragma once

#include <string>
#include <string_view>

#include "formats/read.hpp"

namespace surmise::formats {

/// A warning that the setting has no effect on the format, with what to use in its place. It is empty if the
/// setting has one.
std::string idle_setting(std::string_view name, Format format);

/// The same for a preset, and for the options that only one format knows.
std::string idle_preset(std::string_view name, Format format);
/// `rules` are those that the option is about, such as "constraints".
std::string idle_ilasp_option(std::string_view flag, std::string_view rules, Format format);
std::string idle_safety_switch(Format format);
std::string idle_popper_switch(std::string_view flag, Format format);

}  // namespace surmise::formats
