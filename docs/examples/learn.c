/* Learns the task in the files that it is given, and prints the rules. */
#include <stdio.h>
#include <surmise/surmise.h>

int main(int argc, char** argv) {
  surmise_job* job = NULL;
  surmise_task* task = NULL;
  surmise_result* result = NULL;

  surmise_code code = surmise_job_new(10, 1024, 0, &job);
  if (code == SURMISE_OK) code = surmise_task_read_files(job, (const char* const*)argv + 1, argc - 1, &task);
  if (code == SURMISE_OK) code = surmise_learn(job, task, NULL, NULL, &result);
  if (code == SURMISE_OK) {
    for (size_t i = 0; i < surmise_result_rule_count(result); ++i) puts(surmise_result_rule(result, i));
    printf("%% %s, score %lld\n", surmise_result_status(result) == SURMISE_OPTIMAL ? "optimal" : "not proved",
           (long long)surmise_result_score(result));
  } else {
    fprintf(stderr, "%s\n", surmise_job_error(job));
  }

  surmise_result_free(result);
  surmise_task_free(task);
  surmise_job_free(job);
  return code == SURMISE_OK ? 0 : 1;
}
