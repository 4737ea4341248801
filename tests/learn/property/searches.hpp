// The ways to a hypothesis that the properties compare. Each may end without a proof.
#pragma once

#include <string>

#include "learn/driver/learn.hpp"

namespace surmise::test {

learn::driver::Result learn_with(const task::Task& task, int threads);
learn::driver::Result learn_by_general_path(const task::Task& task);
/// `learn` leaves a small task to the general path when the shortcuts are slow, or their score is wrong.
/// Here they go on alone for a fixed amount of work, and a wrong score fails the test.
learn::driver::Result learn_by_shortcuts(const task::Task& task, int threads);
/// Claims no bound. With it as a witness, a space can be too large for the general path.
learn::driver::Result planted_in(const task::Task& task, const evaluate::Hypothesis& planted);

std::string text_of(const evaluate::Hypothesis& hypothesis);

}  // namespace surmise::test
