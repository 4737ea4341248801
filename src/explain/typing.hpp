// Warnings of types in the bias that the facts and the examples do not bear out.
#pragma once

#include <set>
#include <string>

#include "base/runtime.hpp"
#include "explain/glossary.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// Returns the values, as text, that it has warned of.
std::set<std::string> check_typing(const task::Task& task, const Glossary& glossary,
                                   const base::Runtime& runtime);

}  // namespace surmise::explain
