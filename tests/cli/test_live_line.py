"""The live line, in a real pseudo-terminal. Each test waits for what it expects to see, not for the clock."""

import fcntl
import os
import pty
import re
import resource
import select
import signal
import struct
import termios
import unittest
from pathlib import Path

from harness import BIRDS, PATIENCE, SANITIZED, ProgramTest, endless_search, rlimits

ERASE = "\r\033[K"
# A join of 10^15 steps that derives nothing, and so needs no memory.
SLOW = "n(1..1000). slow :- n(A), n(B), n(C), n(D), n(E), (A*B+C*D)\\E < 0.\n"
# It has no solution, and the trial of the predicate that its bias leaves out meets that join.
SLOW_TRIAL = SLOW.replace("slow :-", "slow :- p(0),") + (
    "q(1). zero(0). :- slow. #modeh(p(var(t))). #modeb(q(var(t)), (positive)). #pos({p(1)}, {p(1)})."
)


class LiveLine(ProgramTest):
    def on_terminal(self, *arguments, columns=120, **options):
        self.screen, device = pty.openpty()
        self.addCleanup(os.close, self.screen)
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        self.process = self.start(*arguments, stderr=device, env={"TERM": "xterm"}, **options)
        os.close(device)
        self.shown = ""

    def read(self):
        """Returns whether the terminal is still open."""
        self.assertTrue(select.select([self.screen], [], [], PATIENCE)[0], self.shown)
        try:
            block = os.read(self.screen, 4096)
        except OSError:
            return False  # Linux ends a terminal's output with an error.
        self.shown += block.decode()
        return bool(block)

    def wait_for(self, pattern, times=1):
        """Until so many different texts have matched."""
        while len(set(re.findall(pattern, self.shown))) < times:
            self.assertTrue(self.read(), self.shown)

    def finish(self, code):
        while self.read():
            pass
        output, _ = self.process.communicate(timeout=PATIENCE)
        self.assertEqual(self.process.returncode, code, self.shown)
        return output

    def interrupt(self, code):
        self.process.send_signal(signal.SIGINT)
        return self.finish(code)

    def pipe(self):
        os.mkfifo(self.folder / "t.las")
        return "t.las"

    def test_the_clock_runs_while_reading_waits(self):
        self.on_terminal("learn", self.pipe(), "--time-limit", 0)
        self.wait_for(r"\d+\.\d s \| reading", times=3)
        self.interrupt(3)

    def test_the_clock_runs_while_grounding(self):
        task = self.write("t.las", SLOW + "#modeh(h). #pos({h}, {slow}).")
        for command in ("learn", "run"):
            self.on_terminal(command, task, "--time-limit", 0)
            self.wait_for(r"\d+\.\d s \| grounding", times=3)
            self.interrupt(3)
            self.assertNotIn("Ctrl-C", self.shown)
            self.assertIn(ERASE, self.shown[self.shown.rindex("| grounding"):])

    def test_ctrl_c_keeps_the_answer_as_the_line_says(self):
        self.on_terminal("learn", self.write("t.task", endless_search()), "--noisy", "--time-limit", 0)
        self.wait_for(
            r"s \| \w+ pricing \| best score \d+ \(Ctrl-C keeps it\) \| lower bound \d+ \| \d+ rules? tried"
            r" \| cost limit \d+"
        )
        promised = int(re.findall(r"best score (\d+) \(", self.shown)[-1])
        output = self.interrupt(0)
        self.assertLessEqual(int(re.search(r"% score: (\d+)", output)[1]), promised)

    def test_ctrl_c_ends_the_trials_and_keeps_the_proof(self):
        self.on_terminal("learn", self.write("t.las", SLOW_TRIAL), "--time-limit", 0)
        self.wait_for(r"s \| no solution; trying remedies")
        self.assertIn("% status: unsatisfiable (no hypothesis", self.interrupt(1))

    def test_a_narrow_terminal_gets_whole_parts(self):
        task = self.write("t.task", endless_search())
        self.on_terminal("learn", task, "--noisy", "--time-limit", 0, columns=64)
        self.wait_for(r"\d+\.\d s \| \w+ pricing \| best score \d+ \(Ctrl-C keeps it\)", times=2)
        self.interrupt(0)
        lines = [line for line in re.split(r"\r\n|\r\033\[K", self.shown) if " s | " in line]
        self.assertLess(max(map(len, lines)), 64)

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_the_search_draws_the_line_if_the_timer_gets_no_thread(self):
        # A thread's stack is as large as the limit on the stack, and this one does not fit.
        limits = rlimits({resource.RLIMIT_STACK: 4 << 30, resource.RLIMIT_AS: 2 << 30})
        task = self.write("t.task", endless_search())
        self.on_terminal("learn", task, "--noisy", "--time-limit", 0, preexec_fn=limits)
        self.wait_for("Ctrl-C keeps it")
        self.assertEqual(self.threads(self.process), 1)
        self.assertIn("% status: feasible", self.interrupt(0))

    def threads(self, process):
        return len(list(Path(f"/proc/{process.pid}/task").iterdir()))

    def threads_while_reading(self, process):
        """Opening the pipe waits until the program reads it, by when its timer has started."""
        path = self.folder / "t.las"
        while True:
            self.assertIsNone(process.poll())
            try:
                pipe = os.open(path, os.O_WRONLY | os.O_NONBLOCK)
                break
            except OSError:
                select.select([], [], [], 0.01)
        count = self.threads(process)
        os.write(pipe, BIRDS.encode())
        os.close(pipe)
        return count

    @unittest.skipIf(SANITIZED, "a sanitizer has threads of its own")
    def test_only_a_terminal_gets_a_line_and_a_thread(self):
        arguments = ("learn", self.pipe(), "--time-limit", 0)
        self.on_terminal(*arguments)
        self.assertEqual(self.threads_while_reading(self.process), 2)
        self.finish(0)
        self.on_terminal(*arguments, "--quiet")
        self.assertEqual(self.threads_while_reading(self.process), 1)
        self.finish(0)
        self.assertEqual(self.shown, "")
        piped = self.start(*arguments)
        self.assertEqual(self.threads_while_reading(piped), 1)
        self.assertNotIn(" s | ", piped.communicate(timeout=PATIENCE)[1])
