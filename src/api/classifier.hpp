// Gives each row of a table its class under some rules.
#pragma once

#include "api/call.hpp"
#include "surmise/task.hpp"

namespace surmise::api {

/// The predicate whose atoms give a row its class. Precondition: the task is a table.
syntax::Signature target_of(const ReadTask& task);

/// Leaves out the cells. Throws InputError if the rules do not settle each row.
Classification classify_rows(const ReadTask& task, const syntax::Program& rules,
                             const base::Runtime& runtime);

}  // namespace surmise::api
