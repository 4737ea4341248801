"""Limits, signals and failing output: each ends in a result or a message, and a documented exit code."""

import json
import os
import re
import resource
import signal
import subprocess
import unittest

from harness import GAPS, PATIENCE, ROOT, SANITIZED, ProgramTest
from harness import competition_task, endless_search, random_lists, rlimits

BACKGROUNDS = {
    "endless grounding": "n(1). q(1). t(0). t(f(X)) :- t(X). q(X) :- t(X), n(X).",
    "huge interval": "n(1). t(1..2000000000). q(X) :- t(X), n(X).",
    "huge join": "n(1). t(1..3000). u(X,Y,Z) :- t(X), t(Y), t(Z). q(X) :- u(X,X,X), n(X).",
}
NESTED = "n(1). q(" + "f(" * 200_000 + "a" + ")" * 200_000 + ")."
WIDE_BIAS = ("--set", "maxvars=8", "--set", "maxliterals=8")


def huge_bias():
    """Two thousand predicates of four arguments, and labels that none of them explains."""
    facts = " ".join(f"r{i}({i % 9},{i % 7},{i % 5},{i % 3})." for i in range(2000))
    relevant = ", ".join(f"r{i}(n,n,n,n)" for i in range(2000))
    return competition_task("n(0..20). " + facts, relevant, [1, 4, 15, 19])


class StoppingEarly(ProgramTest):
    def setUp(self):
        super().setUp()
        for name, text in random_lists().items():
            self.write(name, text)

    @unittest.skipIf(SANITIZED, "the sanitizers make the default time limit come first")
    def test_a_search_without_a_time_limit_ends_when_its_proof_is_out_of_reach(self):
        output, _ = self.surmise("learn", ".", "--noisy")
        self.assertRegex(output, r"% status: feasible \(stopped early.*give a --time-limit to go on\)")

    def test_first_waits_for_a_hypothesis_with_rules(self):
        result = self.json("learn", ".", "--noisy", "--first", "--time-limit", 0)
        self.assertEqual((result["status"], result["limit"]), ("feasible", None))
        self.assertIs(result["stopped_early"], False)
        self.assertTrue(result["hypothesis"])


class Limits(ProgramTest):
    def check(self, arguments, code, seconds, megabytes, excess=0.2, **options):
        """Processor time on one thread, unlike time on the clock, does not grow on a busy machine."""
        limits = ("--time-limit", seconds, "--memory-limit", megabytes, "--threads", 1)
        silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = self.start(*arguments, *limits, **silent, **options)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        self.assertIn(process.returncode, code)
        if not SANITIZED:
            self.assertLess(usage.ru_utime + usage.ru_stime, seconds + 0.5)
            self.assertLess(usage.ru_maxrss / 1024, megabytes * (1 + excess))

    def check_both(self, *arguments, code):
        self.check(arguments, code, seconds=1, megabytes=2048)
        self.check(arguments, code, seconds=3, megabytes=100)

    def test_grounding(self):
        for name, background in BACKGROUNDS.items():
            with self.subTest(name):
                self.check_both("solve", self.write("big.lp", background), code=(1, 2, 33))
                task = self.write("big.task", competition_task(background, "q(n)", [1]))
                self.check_both("learn", task, code=(2, 3))

    def test_nesting_is_refused(self):
        self.check_both("solve", self.write("deep.lp", NESTED), code=(2,))
        self.check_both("learn", self.write("deep.task", competition_task(NESTED, "q(n)", [1])), code=(2,))

    def test_a_huge_bias(self):
        task = self.write("bias.task", huge_bias())
        self.check_both("learn", task, *WIDE_BIAS, code=(1, 3))
        self.check_both("rules", task, *WIDE_BIAS, "--cost-limit", 100, code=(3,))
        self.check_both("rules", task, *WIDE_BIAS, "--cost-limit", 100, "--count", code=(3,))

    def test_a_candidate_with_millions_of_instances(self):
        task = "t(1..60). { e(X,Y) } :- t(X), t(Y). { r } :- p. #modeh(p). #maxv(5).\n"
        task += "#modeb(e(var(t),var(t)), (positive)). #pos({r}, {}). #neg({r}, {})."
        self.check_both("learn", self.write("dense.las", task), code=(3,))

    def test_many_rules(self):
        numbers = range(200_000)
        chain = "".join(f"p{i + 1} :- p{i}.\n" for i in numbers)
        inputs = {
            "listed": "".join(f"1 ~ p({i}) :- q({i}).\n" for i in numbers) + "q(1). #pos({p(1)}, {p(2)}).",
            "listed predicates": "".join(f"1 ~ p{i} :- not r{i}.\n" for i in numbers) + "#pos({p1}, {p2}).",
            "chain": chain + "#modeh(p0). #pos({p200000}, {}).",
        }
        for megabytes in (130, 200):
            limits = {"seconds": PATIENCE, "megabytes": megabytes, "excess": 0.12}
            for name, text in inputs.items():
                with self.subTest(name, megabytes=megabytes):
                    self.check(("learn", self.write("many.las", text)), (0, 3), **limits)
            self.check(("solve", self.write("chain.lp", "{p0}.\n" + chain)), (10, 33), **limits)

    @unittest.skipUnless(os.geteuid() == 0, "only root may choose its groups")
    def test_the_memory_limit_holds_with_many_groups(self):
        program = self.write("big.lp", BACKGROUNDS["endless grounding"])
        groups = range(1_000_000_000, 1_000_000_500)
        self.check(("solve", program), (33,), seconds=30, megabytes=100, extra_groups=groups)

    def test_the_limit_and_its_flag_are_named(self):
        task = self.write("big.task", competition_task(BACKGROUNDS["huge join"], "q(n)", [1]))
        result = self.json("learn", task, "--memory-limit", 20, code=3)
        self.assertEqual((result["status"], result["limit"]), ("unknown", "memory"))
        self.assertIn("--time-limit", self.surmise("learn", task, "--time-limit", 0.05, code=3)[0])

    def test_the_time_limit_holds_while_input_does_not_come(self):
        os.mkfifo(self.folder / "pipe")
        for source in ("-", "pipe"):
            process = self.start("learn", source, "--time-limit", 0.2, stdin=subprocess.PIPE)
            self.assertEqual(process.wait(PATIENCE), 3)

    def test_a_run_that_checks_nothing_keeps_the_saved_hypothesis(self):
        self.write("rules.lp", "old.")
        self.surmise("learn", GAPS, "--time-limit", 1e-9, "-o", "rules.lp", code=3)
        self.assertEqual((self.folder / "rules.lp").read_text(), "old.")


class BestSoFar(ProgramTest):
    def test_a_signal_ends_the_search_with_its_best_hypothesis(self):
        task = self.write("endless.task", endless_search())
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start("learn", task, "--noisy", "--json", "--time-limit", PATIENCE, "-o", "h.lp")
            self.assertTrue(any("examples covered" in line for line in process.stderr))
            process.send_signal(number)
            process.send_signal(number)  # As timeout(1) does.
            result = json.loads(process.communicate(timeout=PATIENCE)[0])
            self.assertEqual(process.returncode, 0)
            self.assertEqual((result["status"], result["limit"]), ("feasible", "cancel"))
            self.assertIn(result["hypothesis"][0]["rule"], (self.folder / "h.lp").read_text())

    def test_run_makes_an_attempt_while_it_searches_and_another_at_the_end(self):
        process = self.start("run", self.write("endless.task", endless_search()), "--time-limit", PATIENCE)
        self.assertEqual(process.stdout.readline(), "#attempt\n")
        process.terminate()
        self.assertRegex(process.stdout.read(), r"\AVALID\(1\)\n(#attempt\nVALID\(1\)\n)+\Z")
        self.assertEqual(process.wait(PATIENCE), 3)


@unittest.skipIf(SANITIZED, "a sanitizer needs terabytes of address space")
class AddressSpace(ProgramTest):
    """Under `ulimit -v` it is the system that refuses memory, at any allocation and with no warning."""

    def start_within(self, kilobytes, *arguments):
        return self.start(*arguments, preexec_fn=rlimits({resource.RLIMIT_AS: kilobytes * 1024}))

    def test_a_search_ends_with_the_last_hypothesis_that_it_reported(self):
        least = next(
            size for size in range(4000, 64000, 500) if self.start_within(size, "--version").wait() == 0
        )
        search = ("learn", ROOT / "data" / "grid" / "keys.task", "--json", "--threads", 2, "--time-limit", 1)
        kept = 0
        for kilobytes in [*range(least + 500, least + 4000, 125), 36_000, 100_000]:
            process = self.start_within(kilobytes, *search, "--report", "r.html")
            output, errors = process.communicate(timeout=PATIENCE)
            codes = (4,) if "cannot write 'r.html'" in errors else (0, 3)
            self.assertIn(process.returncode, codes, f"{kilobytes} kB: {errors}")
            result = json.loads(output)
            if scores := re.findall(r"rules?, score (\d+)", errors):
                self.assertEqual(result["score"], int(scores[-1]), kilobytes)
                kept += result["limit"] == "memory"
        self.assertGreater(kept, 0)

    def test_predictions_that_do_not_fit_leave_the_hypothesis(self):
        task = competition_task("n(1..2). q(1).", "q(n)", [1])
        task += "t(1..3000). agent_at(f(X,Y,Z),0) :- t(X), t(Y), t(Z).\n"
        process = self.start_within(100_000, "learn", self.write("t.task", task), "--json", "-o", "h.lp")
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual((result["status"], result["limit"]), ("optimal", "memory"))
        self.assertEqual(result["predictions"], [])
        self.assertIn(result["hypothesis"][0]["rule"], (self.folder / "h.lp").read_text())


class Output(ProgramTest):
    def test_a_closed_pipe_ends_the_command_in_silence(self):
        process = self.start("rules", GAPS, "--cost-limit", 100)
        self.assertIn("% cost 1", process.stdout.readline())
        process.stdout.close()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (4, ""))

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a device that is always full")
    def test_full_standard_output_is_reported_and_the_file_still_saved(self):
        with open("/dev/full", "w") as full:
            _, errors = self.surmise("learn", GAPS, "-o", "rules.lp", stdout=full, code=4)
        self.assertIn("cannot write standard output", errors)
        self.assertIn("valid_move", (self.folder / "rules.lp").read_text())

    def test_a_failed_save_leaves_the_old_file_and_prints_the_result(self):
        allow_small_files = rlimits({resource.RLIMIT_FSIZE: 20})
        self.write("rules.lp", "old.")
        output, errors = self.surmise("learn", GAPS, "-o", "rules.lp", preexec_fn=allow_small_files, code=4)
        self.assertIn("cannot write 'rules.lp'", errors)
        self.assertIn("valid_move", output)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old."])

    def test_saving_keeps_links_and_permissions(self):
        real = self.folder / self.write("real.lp", "old.")
        real.chmod(0o640)
        (self.folder / "link.lp").symlink_to("real.lp")
        output, _ = self.surmise("learn", GAPS, "-o", "link.lp")
        self.assertEqual((real.read_text(), real.stat().st_mode & 0o777), (output, 0o640))

    def test_a_named_pipe_is_written_to_and_not_replaced(self):
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
            output, _ = self.surmise("learn", GAPS, "-o", "pipe")
            self.assertEqual(reader.read(), output)
        self.assertIn("valid_move", output)
