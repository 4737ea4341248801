// The whole C++ API of Surmise.
#pragma once

#include "surmise/explanation.hpp"
#include "surmise/job.hpp"
#include "surmise/present.hpp"
#include "surmise/result.hpp"
#include "surmise/solve.hpp"
#include "surmise/table.hpp"
#include "surmise/task.hpp"
#include "surmise/version.h"

namespace surmise {

/// Such as "1.2.3".
SURMISE_API const char* version();

}  // namespace surmise
