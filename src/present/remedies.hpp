// Remedies in the words of a format's flags and directives.
#pragma once

#include <string>
#include <string_view>

#include "surmise/surmise.hpp"

namespace surmise::present {

/// What kind of change it is, with no flag or directive in it: "a longer body".
std::string remedy_name(const Remedy& remedy);
/// What the user has to do: "with --max-body 5".
std::string remedy_steps(const Remedy& remedy, Format format);
/// Where a format declares the predicates of bodies: "with #modeb".
std::string_view where_bodies_go(Format format);

}  // namespace surmise::present
