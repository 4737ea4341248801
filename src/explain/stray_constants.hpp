// Warnings of constants, strings and function names that only one part of a task knows.
#pragma once

#include <set>
#include <string>

#include "base/runtime.hpp"
#include "explain/glossary.hpp"
#include "task/task.hpp"

namespace surmise::explain {

/// It passes over the names that have been `reported`.
void check_stray_constants(const task::Task& task, const Glossary& glossary,
                           const std::set<std::string>& reported, const base::Runtime& runtime);

}  // namespace surmise::explain
