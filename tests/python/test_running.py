"""A running search: its callbacks, other threads, Ctrl-C, and what it leaves behind."""

import ctypes
import gc
import os
import signal
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import surmise
from harness import BIRDS, endless_search, random_lists
from samples import DATA
from surmise import Task

# Twenty pigeons in nineteen holes take a solver longer than any test will wait.
PIGEONS = "1 {in(P,1..19)} 1 :- P=1..20. :- in(P,H), in(Q,H), P<Q. warn(1/0)."


def own_threads():
    return sum(thread.name == "surmise" for thread in threading.enumerate())


class Running(unittest.TestCase):
    """Nothing here ends by the clock: a search that is not stopped as it should be hangs."""

    @classmethod
    def setUpClass(cls):
        cls.endless = Task.from_text(endless_search(), noisy=True)

    def test_callbacks_run_on_the_callers_thread(self):
        heard = []
        result = Task.read(DATA / "gaps.task").learn(
            on_better=lambda better: heard.append((threading.get_ident(), better)),
            on_progress=lambda progress: heard.append((threading.get_ident(), progress)),
        )
        self.assertEqual({thread for thread, _ in heard}, {threading.get_ident()})
        self.assertEqual({type(value) for _, value in heard}, {surmise.Result, surmise.Progress})
        last = [value for _, value in heard if isinstance(value, surmise.Result)][-1]
        self.assertEqual(last.program, result.program)

    def test_a_search_stops_early_unless_it_has_a_time_limit(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in random_lists().items():
                Path(folder, name).write_text(text)
            task = Task.read(folder, noisy=True)
        early = task.learn()
        self.assertEqual((early.status, early.limit, early.stopped_early), ("feasible", None, True))
        later = task.learn(time_limit=0, on_progress=lambda now: now.lower_bound <= early.lower_bound)
        self.assertEqual((later.limit, later.stopped_early), ("cancel", False))

    def test_a_callback_stops_the_search_or_raises_through_it(self):
        result = self.endless.learn(time_limit=0, on_better=lambda better: not better.hypothesis)
        self.assertEqual(
            (result.status, result.limit, len(result.hypothesis) > 0), ("feasible", "cancel", True)
        )
        for name in ("on_better", "on_progress"):
            with self.assertRaises(ZeroDivisionError):
                self.endless.learn(time_limit=0, **{name: lambda value: 1 / 0})

    def test_another_thread_runs_during_a_search_and_cancels_it(self):
        started, cancel = threading.Event(), threading.Event()
        with ThreadPoolExecutor(1) as pool:
            options = {"time_limit": 0, "cancel": cancel, "on_warning": lambda warning: started.set()}
            solving = pool.submit(surmise.solve, PIGEONS, **options)
            started.wait()
            self.assertEqual({Task.from_text(BIRDS).learn().status for _ in range(50)}, {"optimal"})
            self.assertFalse(solving.done())
            cancel.set()
            self.assertEqual(solving.result().limit, "cancel")

    def test_ctrl_c_ends_a_search_and_keeps_its_best(self):
        found = threading.Event()

        def press():
            found.wait()
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        presser = threading.Thread(target=press)
        presser.start()
        with self.assertRaises(KeyboardInterrupt) as caught:
            self.endless.learn(
                time_limit=0, on_better=lambda better: found.set() if better.hypothesis else None
            )
        presser.join()
        result = caught.exception.result
        self.assertEqual((result.limit, len(result.hypothesis) > 0), ("cancel", True))
        self.assertEqual(own_threads(), 0)

    def test_threads_share_a_task(self):
        task = Task.read(DATA / "grid" / "walls.task")
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(lambda _: task.learn(time_limit=0), range(8)))
        self.assertEqual(results, [task.learn(time_limit=0)] * 8)


class HeapFigures(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in "arena a b c mapped d e used f g".split()]


def holdings():
    """The bytes that malloc has given out, Python's own blocks, the threads and the open files."""
    heap = ctypes.CDLL(None).mallinfo2
    heap.restype = HeapFigures
    figures = heap()
    return figures.used + figures.mapped, sys.getallocatedblocks(), own_threads(), len(os.listdir("/dev/fd"))


class Leaks(unittest.TestCase):
    def one_round(self):
        task = Task.from_text(BIRDS)
        result = task.learn(on_better=lambda better: None, on_progress=lambda progress: None)
        task.evaluate(result)
        task.rules(3)
        surmise.solve("{a}. b(1/0).", on_warning=lambda warning: None)
        for fails in (
            lambda: Task.from_text("#modeh(p). )"),
            lambda: task.learn(on_better=lambda better: 1 / 0),
        ):
            try:
                fails()
            except (surmise.InputError, ZeroDivisionError):
                continue
            self.fail("nothing was raised")

    def test_a_thousand_rounds_of_calls_leave_nothing(self):
        def holdings_after(rounds):
            for _ in range(rounds):
                self.one_round()
            gc.collect()
            return holdings()

        before = holdings_after(100)
        grown = [late - early for late, early in zip(holdings_after(1000), before)]
        # The least block of malloc has 32 bytes, so one lost in each round would be more than this.
        self.assertLess(grown[0], 24_000)
        self.assertLess(grown[1], 500)
        self.assertLessEqual(max(grown[2:]), 0)

    def test_a_task_is_freed_without_the_garbage_collector(self):
        def handles():
            return sum(type(one).__name__ == "Handle" for one in gc.get_objects())

        gc.collect()
        before = handles()
        gc.disable()
        self.addCleanup(gc.enable)
        Task.from_text(BIRDS).learn(on_better=lambda better: None, on_progress=lambda progress: None)
        self.assertEqual(handles(), before)
