"""What --stats reports."""

import re

from harness import GAPS, ROOT, ProgramTest

TASK = ROOT / "data/grid/guards.task"


class Statistics(ProgramTest):
    def statistics(self, *arguments):
        result = self.json("learn", *arguments, "--stats")
        return result, result["statistics"]

    def test_the_phases_account_for_the_run(self):
        result, statistics = self.statistics(TASK, "--first")
        phases = statistics["phases"]
        self.assertLessEqual(sum(phase["seconds"] for phase in phases.values()), result["seconds"] + 1e-4)
        for name in ("reading", "compilation", "evaluation", "prediction"):
            self.assertGreater(phases[name]["seconds"], 0, name)
        for name in ("heuristic_pricing", "exact_pricing", "enumeration"):
            self.assertGreater(phases[name]["work"], 0, name)
        self.assertEqual(phases["conflict_search"], {"seconds": 0, "work": 0})
        self.assertGreater(statistics["techniques"]["witnesses"], 0)
        self.assertEqual(statistics["techniques"]["redundant_literals"], 0)
        self.assertGreater(statistics["rules_tried"], statistics["rules_pruned"])
        self.assertGreater(statistics["rules_pruned"], 0)
        self.assertGreater(statistics["peak_memory"], 1 << 20)

    def test_the_work_depends_neither_on_threads_nor_on_the_scale_of_the_costs(self):
        def work(*arguments):
            result, statistics = self.statistics(TASK, *arguments)
            self.assertEqual(result["status"], "optimal")
            counts = [phase["work"] for phase in statistics["phases"].values()]
            return result["score"], statistics["rules_tried"], counts

        costs = re.findall(r"^ +(cost_\w+)=(\d+)", self.surmise("settings")[0], re.M)
        scaled = [word for name, value in costs for word in ("--set", f"{name}={int(value) * 10}")]
        score, *usual = work("--threads", "1")
        self.assertEqual(work("--threads", "2"), (score, *usual))
        self.assertEqual(work(*scaled), (score * 10, *usual))

    def test_the_text_is_comments_and_only_comes_when_asked_for(self):
        plain = self.surmise("learn", GAPS)[0].splitlines()
        added = self.surmise("learn", GAPS, "--stats")[0].splitlines()[len(plain):]
        self.assertEqual([line for line in added if not line.startswith("% ")], [])
        text = "\n".join(added)
        self.assertRegex(text, r"(?s)% exact_pricing +0\.\d+ +\d+\n.*% rules: \d+ tried, \d+ pruned")
        self.assertIsNone(self.json("learn", GAPS)["statistics"])
