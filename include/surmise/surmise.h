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

typedef enum surmise_limit {
  SURMISE_NO_LIMIT = 0,
  SURMISE_TIME_LIMIT = 1,
  SURMISE_MEMORY_LIMIT = 2,
  SURMISE_CANCELLED = 3
} surmise_limit;

/* The limits and options of some calls, and their last error. For one thread at a time. */
typedef struct surmise_job surmise_job;
/* Immutable, and safe to use from several threads at once, each with a job of its own. */
typedef struct surmise_task surmise_task;
typedef struct surmise_result surmise_result;

/* A file, a Popper folder, or text in memory. */
typedef struct surmise_input {
  const char* name;    /* the path, or what messages call `content`; with content, it may be null */
  const char* content; /* null to read it from `name`. It may be in any encoding that a file may have */
  size_t size;         /* of `content`, in bytes */
} surmise_input;

/* What a call answers, with the fields and the words of the command line. Its texts belong to the job, and
 * live until the job's next call. After a failure both are empty. */
typedef struct surmise_output {
  const char* json; /* one value on one line */
  const char* text; /* for people; empty where the command line has no such text */
} surmise_output;

/* Receives one of many things: a JSON value, unless its function says otherwise. */
typedef int (*surmise_text_callback)(const char* text, void* data);

SURMISE_API const char* surmise_version(void);
/* In megabytes: 2048, or less in a container that has less. */
SURMISE_API size_t surmise_default_memory_limit(void);

/* The limits hold for all the job's calls together, from now on. 0 means none, or every core. */
SURMISE_API surmise_code surmise_job_new(double seconds, size_t megabytes, int threads, surmise_job** job);
SURMISE_API void surmise_job_free(surmise_job* job);
/* Sets an option of `call`, which is "read", "learn" or "solve", for the rest of the job. The value of a flag
 * is "true" or "false", and an option that is a list gains one item each time. Settings such as "maxvars"
 * are options of "read". A name that the call does not have, or a bad value, is SURMISE_BAD_INPUT. */
SURMISE_API surmise_code surmise_job_set_for(surmise_job* job, const char* call, const char* name,
                                             const char* value);
/* The same for an option of any call. Any other name is taken for a setting, and presets and settings are
 * checked only when a task is read. */
SURMISE_API surmise_code surmise_job_set(surmise_job* job, const char* name, const char* value);
/* Lists the "options", each with its name, call, kind and help, and the "settings" and "presets". */
SURMISE_API surmise_code surmise_options(surmise_job* job, surmise_output* output);
/* From now on, `listen` hears each warning, or each step of a search. To stop, it cancels the job. Null ends
 * the listening. A warning has the fields of `surmise_job_error_json`. */
SURMISE_API void surmise_job_on_warning(surmise_job* job, surmise_text_callback listen, void* data);
SURMISE_API void surmise_job_on_progress(surmise_job* job, surmise_text_callback listen, void* data);
/* Ends the job's calls as a limit does. Safe from any thread, and from a signal handler. */
SURMISE_API void surmise_job_cancel(const surmise_job* job);
/* Why the job's last call failed, as "file:line:column: message"; empty if it did not. Until its next call.
 */
SURMISE_API const char* surmise_job_error(const surmise_job* job);
/* After SURMISE_BAD_INPUT, the "message", "file", "line", "column" and "line_text"; otherwise empty. */
SURMISE_API const char* surmise_job_error_json(const surmise_job* job);
/* After SURMISE_LIMIT, which one it was. */
SURMISE_API surmise_limit surmise_job_limit(const surmise_job* job);
/* The job's warnings so far, one to a line. Until its next call. */
SURMISE_API const char* surmise_job_warnings(const surmise_job* job);

/* Files that are read as one, or one Popper folder. */
SURMISE_API surmise_code surmise_task_read_files(surmise_job* job, const char* const* paths, size_t count,
                                                 surmise_task** task);
SURMISE_API surmise_code surmise_task_read_text(surmise_job* job, const char* text, surmise_task** task);
/* Files and texts that are read as one. If there are `examples`, their examples and tests replace the task's
 * own. `rules` may be null; with them, tables are read as those rules need them, for `surmise_classify`. */
SURMISE_API surmise_code surmise_task_read(surmise_job* job, const surmise_input* inputs, size_t count,
                                           const surmise_input* examples, size_t example_count,
                                           const surmise_input* rules, surmise_task** task);

/* A task that is built in code means what a `.las` file does. Each list of texts ends in a null pointer, and
 * a list or a text that is null is empty. */
typedef struct surmise_example {
  const char* const* inclusions;
  const char* const* exclusions;
  const char* context;
  const char* id;  /* a ground term; empty to number it from 1 */
  int64_t penalty; /* 0 for an example that must be covered */
  int negative;    /* whether no answer set may fit it */
} surmise_example;

/* Compares the costs that weak constraints give to the answer sets that cover two positive examples. */
typedef struct surmise_ordering {
  const char* left; /* the id of an example */
  const char* right;
  const char* relation; /* "<" if it is empty, or ">", "<=", ">=", "=" or "!="; the cheaper is preferred */
  const char* id;
  int64_t penalty; /* 0 for an ordering that must be met */
  int cautious;    /* whether every pair of answer sets must stand in the relation, and not only some pair */
} surmise_ordering;

typedef struct surmise_parts {
  const char* background;        /* it may hold directives too, such as `#maxv(2).` */
  const char* const* head_modes; /* such as `flies(var(bird))` */
  const char* const* body_modes;
  const char* const* choice_modes;    /* as in `#modeha` */
  const char* const* condition_modes; /* as in `#modec` */
  const char* const* weak_modes;      /* as in `#modeo` */
  const surmise_example* examples;
  size_t example_count;
  const surmise_ordering* orderings;
  size_t ordering_count;
} surmise_parts;

SURMISE_API surmise_code surmise_task_build(surmise_job* job, const surmise_parts* parts,
                                            surmise_task** task);
SURMISE_API void surmise_task_free(surmise_task* task);
/* Its "format", "example_count", "test_count" and "files". */
SURMISE_API surmise_code surmise_task_describe(surmise_job* job, const surmise_task* task,
                                               surmise_output* output);
/* Writes a competition task as an ILASP task, which is the output's text. */
SURMISE_API surmise_code surmise_to_ilasp(surmise_job* job, const surmise_task* task, surmise_output* output);

/* `on_better` may be null; to stop, it cancels the job. A limit is a status here, and not an error. */
typedef int (*surmise_result_callback)(const surmise_result* better, void* data);
SURMISE_API surmise_code surmise_learn(surmise_job* job, const surmise_task* task,
                                       surmise_result_callback on_better, void* data,
                                       surmise_result** result);
SURMISE_API void surmise_result_free(surmise_result* result);

/* With a null result or an index past the end, these return SURMISE_UNKNOWN, 0 or null. */
SURMISE_API surmise_status surmise_result_status(const surmise_result* result);
/* The one that ended the search, if any. */
SURMISE_API surmise_limit surmise_result_limit(const surmise_result* result);
/* The whole hypothesis, as the calls below take it. */
SURMISE_API const char* surmise_result_program(const surmise_result* result);
SURMISE_API int64_t surmise_result_score(const surmise_result* result);
SURMISE_API int64_t surmise_result_lower_bound(const surmise_result* result);
SURMISE_API size_t surmise_result_covered(const surmise_result* result);
SURMISE_API size_t surmise_result_rule_count(const surmise_result* result);
SURMISE_API const char* surmise_result_rule(const surmise_result* result, size_t index);
SURMISE_API int64_t surmise_result_rule_cost(const surmise_result* result, size_t index);
SURMISE_API size_t surmise_result_test_count(const surmise_result* result);
SURMISE_API const char* surmise_result_test_id(const surmise_result* result, size_t index);
SURMISE_API int surmise_result_test_valid(const surmise_result* result, size_t index);

/* All of a result, as `surmise learn` prints it, with its diagnosis and folds. */
SURMISE_API surmise_code surmise_result_describe(surmise_job* job, const surmise_result* result,
                                                 surmise_output* output);
/* The HTML report, which is the output's text. It leaves out what does not fit within the job's limits. */
SURMISE_API surmise_code surmise_report(surmise_job* job, const surmise_result* result,
                                        surmise_output* output);

/* A hypothesis is an ASP program, or for a task with a Prolog background, a Prolog program. */

/* Coverage, accuracy, precision, recall and F1 on the examples, and the verdict on each test. */
SURMISE_API surmise_code surmise_evaluate(surmise_job* job, const surmise_task* task,
                                          const surmise_input* hypothesis, surmise_output* output);
/* The verdict on each test alone. */
SURMISE_API surmise_code surmise_predictions(surmise_job* job, const surmise_task* task,
                                             const surmise_input* hypothesis, surmise_output* output);
/* The class of each row of a table. The output's text is CSV. */
SURMISE_API surmise_code surmise_classify(surmise_job* job, const surmise_task* task,
                                          const surmise_input* hypothesis, surmise_output* output);

/* Any member may be null. With none, it asks about the first few uncovered examples and invalid tests. */
typedef struct surmise_question {
  const char* example; /* an id, of an ordering too; in a table, a row's number or a cell that it alone has */
  const char* test;
  const char* atom;
  const char* versus; /* a second example, to ask which of the two the weak constraints prefer */
} surmise_question;
/* Why an example is covered, a test is valid or an atom holds there, or why not. `question` may be null. */
SURMISE_API surmise_code surmise_explain(surmise_job* job, const surmise_task* task,
                                         const surmise_input* hypothesis, const surmise_question* question,
                                         surmise_output* output);
/* Up to `most` of the examples in full, and as many tests and orderings. */
SURMISE_API surmise_code surmise_inspect(surmise_job* job, const surmise_task* task,
                                         const surmise_input* hypothesis, size_t most,
                                         surmise_output* output);
/* Visits the reasons for each case that `surmise_inspect` gives, the failing ones first. */
SURMISE_API surmise_code surmise_details(surmise_job* job, const surmise_task* task,
                                         const surmise_input* hypothesis, size_t most,
                                         surmise_text_callback visit, void* data);

/* Visits each test with its verdict under `hypothesis`, the text of an ASP program. */
typedef int (*surmise_test_callback)(const char* id, int valid, void* data);
SURMISE_API surmise_code surmise_predict(surmise_job* job, const surmise_task* task, const char* hypothesis,
                                         surmise_test_callback visit, void* data);

/* Visits the rules that cost less than `cost_limit`, by rising cost. */
typedef int (*surmise_rule_callback)(const char* rule, int64_t cost, void* data);
SURMISE_API surmise_code surmise_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                                       surmise_rule_callback visit, void* data);
SURMISE_API surmise_code surmise_count_rules(surmise_job* job, const surmise_task* task, int64_t cost_limit,
                                             uint64_t* count);
/* A rule's cost term by term, or what keeps it out of the rule space. */
SURMISE_API surmise_code surmise_explain_rule(surmise_job* job, const surmise_task* task, const char* rule,
                                              surmise_output* output);

/* Visits each answer set of the ASP text `program`, or if it has costs, ever better ones until the best. */
typedef int (*surmise_answer_callback)(const char* const* atoms, size_t count, void* data);
SURMISE_API surmise_code surmise_solve(surmise_job* job, const char* program, surmise_answer_callback visit,
                                       void* data);
/* Visits answer sets with their costs: one, unless there are costs or an option says otherwise. To stop,
 * `visit` cancels the job; it may be null. A limit is a field of the output here, and not an error. */
SURMISE_API surmise_code surmise_solve_program(surmise_job* job, const surmise_input* inputs, size_t count,
                                               surmise_text_callback visit, void* data,
                                               surmise_output* output);
/* Visits each statement of the ground program, as ASP text. */
SURMISE_API surmise_code surmise_ground_program(surmise_job* job, const surmise_input* inputs, size_t count,
                                                surmise_text_callback visit, void* data);

#ifdef __cplusplus
}
#endif
