"""Work that is shared between threads. `./dev races` runs these tests under the thread sanitizer."""

import json
import os
import resource
import time
import unittest
from pathlib import Path

from harness import GAPS, PATIENCE, ROOT, SANITIZED, ProgramTest, endless_search, rlimits

DATA = ROOT / "data"
PIGEONS = "{ in(P,1..6) } = 1 :- P = 1..8. :~ in(P,H), in(Q,H), P < Q. [1,P,Q]"
GIGABYTE = 1 << 30


def other_threads(process):
    """The processor time, in clock ticks, of each thread but the first."""
    tasks = [task for task in Path(f"/proc/{process.pid}/task").iterdir() if task.name != str(process.pid)]
    return [sum(map(int, (task / "stat").read_text().rpartition(")")[2].split()[11:13])) for task in tasks]


@unittest.skipUnless(len(os.sched_getaffinity(0)) > 1, "needs two cores")
class Threads(ProgramTest):
    def learn_late(self, task, *arguments, **options):
        """The result and the number of other threads. A job starts none in its first moments, so the task
        comes late through one pipe, and the program then waits to save its rules in another."""
        task_pipe, rules_pipe = self.folder / "task", self.folder / "rules"
        for pipe in (task_pipe, rules_pipe):
            pipe.unlink(missing_ok=True)
            os.mkfifo(pipe)
        process = self.start(
            "learn", task_pipe, "-o", rules_pipe, "--json", "-q", "--time-limit", PATIENCE, *arguments,
            **options,
        )
        while True:
            self.assertIsNone(process.poll())
            try:
                waiting = os.open(task_pipe, os.O_WRONLY | os.O_NONBLOCK)
                break
            except OSError:
                time.sleep(0.01)
        time.sleep(0.05)
        os.set_blocking(waiting, True)
        with open(waiting, "w") as stream:
            stream.write(task.read_text())
        printed = process.stdout.readline()
        self.assertTrue(printed, printed or process.stderr.read())
        threads = len(other_threads(process))
        rules_pipe.read_text()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (0, ""))
        return json.loads(printed), threads

    def test_threads_start_and_change_neither_the_hypothesis_nor_the_messages(self):
        task = DATA / "grid" / "walls.task"
        alone, others = self.learn_late(task, "--threads", 1)
        self.assertEqual((alone["status"], others), ("optimal", 0))
        for threads in (2, 64):
            shared, others = self.learn_late(task, "--threads", threads)
            self.assertGreater(others, 0)
            self.assertEqual((shared["status"], shared["hypothesis"]), ("optimal", alone["hypothesis"]))

    @unittest.skipIf(SANITIZED, "a sanitizer needs terabytes of address space")
    def test_the_search_goes_on_when_no_thread_can_start(self):
        """A thread's stack is as large as the limit on stacks."""
        task = DATA / "grid" / "walls.task"
        limits = rlimits({resource.RLIMIT_STACK: 2 * GIGABYTE, resource.RLIMIT_AS: GIGABYTE})
        result, others = self.learn_late(task, "--threads", 2, preexec_fn=limits)
        self.assertEqual((result["status"], result["limit"], others), ("optimal", None, 0))

    def test_a_second_thread_takes_part_in_a_search_and_stops_with_it(self):
        task = self.write("endless.task", endless_search())
        process = self.start("learn", task, "--noisy", "--json", "--threads", 2, "--time-limit", PATIENCE)
        while process.poll() is None and sum(other_threads(process)) < os.sysconf("SC_CLK_TCK") / 2:
            time.sleep(0.05)
        process.terminate()
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, 0, errors)
        self.assertEqual(json.loads(output)["limit"], "cancel")

    def test_each_kind_of_search_agrees_with_one_thread(self):
        others = ("README.md", "grid", "loans.csv", "shop")
        samples = [[path] for path in sorted(DATA.iterdir()) if path.name not in others]
        samples.append([DATA / "loans.csv", "--target", "approved"])
        samples.append([*sorted((DATA / "shop").iterdir()), "--target", "left"])
        for arguments in [*samples, [GAPS, "--noisy"], [DATA / "grid" / "keys.task", "--first"]]:
            with self.subTest(arguments):
                one, two = (
                    self.json("learn", *arguments, "--threads", threads, "--time-limit", PATIENCE)
                    for threads in (1, 2)
                )
                self.assertIsNone(two["limit"])
                self.assertEqual(two["hypothesis"], one["hypothesis"])

    def test_rules_are_counted_alike(self):
        one, two = (self.json("rules", GAPS, "--cost-limit", 12, "--count", "--threads", n) for n in (1, 2))
        self.assertEqual(one, two)

    def test_two_optimisers_race_to_the_optimum(self):
        limits = ("--threads", 2, "--time-limit", PATIENCE)
        output, _ = self.surmise("solve", "-", *limits, given=PIGEONS, code=30)
        self.assertRegex(output, r"Optimization: 2\nOPTIMUM FOUND")
