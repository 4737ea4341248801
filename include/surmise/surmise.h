/* The C API of Surmise. No call lets an exception through, prints or exits.
 *
 * Texts are UTF-8 and end in a zero byte. A text that is returned lives as long as its handle, and one that
 * is passed to a callback lives until that returns. A callback may run on any thread, but never on two at
 * once; it returns non-zero to go on. Each `_free` accepts null. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "surmise/export.h"
#include "surmise/version.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum surmise_code {
  SURMISE_OK = 0,
  SURMISE_BAD_INPUT = 1,    /* a task, program or option cannot be given a meaning */
  SURMISE_LIMIT = 2,        /* time, memory or a cancel came before there was anything to return */
  SURMISE_BAD_ARGUMENT = 3, /* a pointer is null */
  SURMISE_FAULT = 4         /* anything else */
} surmise_code;

typedef enum surmise_status {
  SURMISE_OPTIMAL = 0,
  SURMISE_FEASIBLE = 1,
  SURMISE_UNSATISFIABLE = 2,
  SURMISE_UNKNOWN = 3
} surmise_status;

/* The limits and options of some calls, and their last error. For one thread at a time. */
typedef struct surmise_job surmise_job;
/* Immutable, and safe to use from several threads at once, each with a job of its own. */
typedef struct surmise_task surmise_task;
typedef struct surmise_result surmise_result;

SURMISE_API const char* surmise_version(void);

/* The limits hold for all the job's calls together, from now on. 0 means none, or every core. */
SURMISE_API surmise_code surmise_job_new(double seconds, size_t megabytes, int threads, surmise_job** job);
SURMISE_API void surmise_job_free(surmise_job* job);
/* `name` is "format", "preset", "strategy" or "max_body"; "noisy", "constraints", "negation", "constants" or
 * "first", with the value "true" or "false"; or a setting such as "maxvars". Presets and settings are checked
 * when a task is read. */
/* For a table it may also be "target", "price", "prove", or "ignore", once for each column. */
SURMISE_API surmise_code surmise_job_set(surmise_job* job, const char* name, const char* value);
/* Ends the job's calls as a limit does. Safe from any thread, and from a signal handler. */
SURMISE_API void surmise_job_cancel(const surmise_job* job);
/* Why the job's last call failed, as "file:line:column: message"; empty if it did not. Until its next call.
 */
SURMISE_API const char* surmise_job_error(const surmise_job* job);
/* The job's warnings so far, one to a line. Until its next call. */
SURMISE_API const char* surmise_job_warnings(const surmise_job* job);

/* Files that are read as one, or one Popper folder. */
SURMISE_API surmise_code surmise_task_read_files(surmise_job* job, const char* const* paths, size_t count,
                                                 surmise_task** task);
SURMISE_API surmise_code surmise_task_read_text(surmise_job* job, const char* text, surmise_task** task);
SURMISE_API void surmise_task_free(surmise_task* task);

/* `on_better` may be null; to stop, it cancels the job. A limit is a status here, and not an error. */
typedef int (*surmise_result_callback)(const surmise_result* better, void* data);
SURMISE_API surmise_code surmise_learn(surmise_job* job, const surmise_task* task,
                                       surmise_result_callback on_better, void* data,
                                       surmise_result** result);
SURMISE_API void surmise_result_free(surmise_result* result);

/* With a null result or an index past the end, these return SURMISE_UNKNOWN, 0 or null. */
SURMISE_API surmise_status surmise_result_status(const surmise_result* result);
SURMISE_API int64_t surmise_result_score(const surmise_result* result);
SURMISE_API int64_t surmise_result_lower_bound(const surmise_result* result);
SURMISE_API size_t surmise_result_covered(const surmise_result* result);
SURMISE_API size_t surmise_result_rule_count(const surmise_result* result);
SURMISE_API const char* surmise_result_rule(const surmise_result* result, size_t index);
SURMISE_API int64_t surmise_result_rule_cost(const surmise_result* result, size_t index);
SURMISE_API size_t surmise_result_test_count(const surmise_result* result);
SURMISE_API const char* surmise_result_test_id(const surmise_result* result, size_t index);
SURMISE_API int surmise_result_test_valid(const surmise_result* result, size_t index);

/* Visits each test with its verdict under `hypothesis`, the text of an ASP program. */
typedef int (*surmise_test_callback)(const char* id, int valid, void* data);
SURMISE_API surmise_code surmise_predict(surmise_job* job, const surmise_task* task, const char* hypothesis,
                                         surmise_test_callback visit, void* data);

/* Visits the rules that cost less than `cost_limit`, by rising cost. */
typedef int (*surmise_rule_callback)(const char* rule, int64_t cost, void* data);
SURMISE_API surmise_code surmise_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                                       surmise_rule_callback visit, void* data);

/* Visits each answer set of the ASP text `program`, or if it has costs, ever better ones until the best. */
typedef int (*surmise_answer_callback)(const char* const* atoms, size_t count, void* data);
SURMISE_API surmise_code surmise_solve(surmise_job* job, const char* program, surmise_answer_callback visit,
                                       void* data);

#ifdef __cplusplus
}
#endif
