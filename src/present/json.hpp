// The parts of results that the report shares with their JSON.
#pragma once

#include <vector>

#include "present/json_value.hpp"
#include "surmise/explanation.hpp"

namespace surmise::present {

Json encode_cases(const std::vector<Case>& cases);
/// The report has no places, since it is read away from the files.
Json encode_reason(const Reason& reason, bool with_places);

}  // namespace surmise::present
