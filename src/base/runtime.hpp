// What every long computation is given in place of global state.
#pragma once

#include "base/budget.hpp"
#include "base/diagnostics.hpp"
#include "base/parallel.hpp"

namespace surmise::base {

struct Runtime {
  const Budget& budget;
  const Workers& workers;
  Warnings& warnings;
};

}  // namespace surmise::base
