// Warnings of predicates that are read but never defined, or defined but never read.
#pragma once

#include "base/runtime.hpp"
#include "explain/glossary.hpp"
#include "task/task.hpp"

namespace surmise::explain {

void check_stray_predicates(const task::Task& task, const Glossary& glossary, const base::Runtime& runtime);

}  // namespace surmise::explain
