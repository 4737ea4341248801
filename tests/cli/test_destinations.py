"""No command writes over a file that it reads, under whatever name."""

import os
import shutil

from harness import BIRDS, GAPS, ROOT, ProgramTest

WRITERS = (("learn", "-o"), ("learn", "--report"), ("run", "-o"), ("convert", "--to=ilasp", "-o"))


class Destinations(ProgramTest):
    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def refused(self, *arguments, saying="would replace the input"):
        before = self.contents()
        output, errors = self.surmise(*arguments, code=2)
        self.assertIn(saying, errors)
        self.assertEqual((output, self.contents()), ("", before))

    def test_the_task_under_any_name(self):
        task = self.write("t.task", GAPS.read_text())
        (self.folder / "soft").symlink_to(task)
        (self.folder / "here").symlink_to(".")
        os.link(self.folder / task, self.folder / "hard")
        for writer in WRITERS:
            for name in (task, "./t.task", self.folder / task, "soft", "hard", "here/t.task"):
                self.refused(*writer, name, task)
            self.refused(*writer, task, "soft")

    def test_a_later_input_and_an_included_file(self):
        self.write("inner.lp", "bird(wren).")
        self.write("outer.lp", '#include "inner.lp".')
        for option in ("-o", "--report"):
            for name in ("outer.lp", "inner.lp"):
                self.refused("learn", self.write("t.las", BIRDS), "outer.lp", option, name)

    def test_the_files_of_a_popper_folder_but_no_others_in_it(self):
        shutil.copytree(ROOT / "data" / "islands", self.folder / "islands")
        for name in ("bk.pl", "exs.pl", "bias.pl"):
            self.refused("learn", "islands", "-o", f"islands/{name}")
        output, _ = self.surmise("learn", "islands", "-o", self.write("islands/rules.pl", "old."))
        self.assertEqual((self.folder / "islands" / "rules.pl").read_text(), output)

    def test_the_file_on_standard_input(self):
        task = self.folder / self.write("t.las", BIRDS)
        with open(task) as given:
            process = self.start("learn", "-", "-o", task, stdin=given)
            self.assertIn("would replace the file on standard input", process.communicate()[1])
        self.assertEqual((process.returncode, task.read_text()), (2, BIRDS))

    def test_the_two_outputs_must_differ_unless_they_are_a_device(self):
        self.refused("learn", GAPS, "-o", "new", "--report", "./new", saying="are the same file")
        (self.folder / "link").symlink_to(self.write("old", "old."))
        self.refused("learn", GAPS, "-o", "old", "--report", "link", saying="are the same file")
        self.surmise("learn", GAPS, "-o", os.devnull, "--report", os.devnull)

    def test_a_task_that_is_not_read_to_its_end_has_only_a_page_replaced(self):
        task = self.write("t.las", BIRDS + '#include "inner.lp".')
        inner = self.folder / self.write("inner.lp", "bird(wren).")
        _, errors = self.surmise("learn", task, "--time-limit", 1e-9, "--report", inner, code=3)
        self.assertIn("is left as it is", errors)
        self.assertEqual(inner.read_text(), "bird(wren).")
        self.surmise("learn", task, "--report", "r.html")
        self.surmise("learn", task, "--time-limit", 1e-9, "--report", "r.html", code=3)
        self.assertIn('"status":"unknown"', (self.folder / "r.html").read_text())
