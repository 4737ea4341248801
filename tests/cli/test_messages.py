"""Errors, suggestions, help and the terminal."""

import os
import pty
import re

from harness import GAPS, PATIENCE, ROOT, ProgramTest


class Usage(ProgramTest):
    def test_each_mistake_is_named(self):
        cases = [
            ((), "no command"),
            (("lern",), "did you mean 'learn'?"),
            (("learn",), "no input is named"),
            (("learn", "missing.task"), "missing.task"),
            (("learn", GAPS, "--timeout", "5"), "did you mean '--time-limit'?"),
            (("learn", GAPS, "--thraeds=2"), "did you mean '--threads'?"),
            (("predict", GAPS, "--hypotesis", "h.lp"), "did you mean '--hypothesis'?"),
            (("learn", GAPS, "--zzz"), "unknown option '--zzz'; see"),
            (("learn", GAPS, "--time-limit"), "--time-limit"),
            (("learn", GAPS, "--time-limit", "-1"), "0 or more"),
            (("learn", GAPS, "--time-limit", "nan"), "not 'nan'"),
            (("learn", GAPS, "--memory-limit", "2G"), "whole number"),
            (("learn", GAPS, "--threads", "100000"), "number of threads"),
            (("learn", GAPS, "--format", "ilsap"), "did you mean 'ilasp'?"),
            (("learn", GAPS, "--set", "maxvars"), "NAME=VALUE"),
            (("learn", GAPS, "--set", "maxvar=3"), "maxvars"),
            (("learn", GAPS, "--preset", "less"), "less-both"),
            (("rules", GAPS), "--cost-limit"),
            (("convert", GAPS, "--to", "popper"), "--to takes ilasp"),
            (("solve", "-", "-c", "n=1. a"), "not one term"),
        ]
        for arguments, message in cases:
            with self.subTest(arguments):
                output, errors = self.surmise(*arguments, code=2)
                self.assertEqual(output, "")
                self.assertIn("error: ", errors)
                self.assertIn(message, errors)

    def test_version(self):
        self.assertRegex(self.surmise("--version")[0], r"\Asurmise \d+\.\d+\.\d+\n\Z")

    def test_each_command_has_an_example_and_each_option_is_in_the_manual(self):
        commands = re.findall(r"^  (\w+)  ", self.surmise("--help")[0], re.M)
        self.assertIn("learn", commands)
        page = (ROOT / "docs" / "command-line.md").read_text()
        man_page = (ROOT / "docs" / "surmise.1").read_text().replace("\\-", "-")
        for command in set(commands) - {"settings"}:
            text, _ = self.surmise(command, "--help")
            self.assertIn(f"Example:\n  surmise {command} ", text)
            for word in [command, *re.findall(r"--[a-z-]+", text)]:
                self.assertTrue(word in page, f"{word} is not in command-line.md")
                self.assertTrue(word in man_page, f"{word} is not in surmise.1")

    def test_each_listed_setting_is_accepted_with_its_default(self):
        settings = re.findall(r"^  (\w+=\S+)", self.surmise("settings")[0], re.M)
        self.assertIn("maxvars=4", settings)
        count = ("rules", GAPS, "--cost-limit", 7, "--count")
        flags = [word for setting in settings for word in ("--set", setting)]
        self.assertEqual(self.surmise(*count, *flags)[0], self.surmise(*count)[0])


class Carets(ProgramTest):
    def test_the_caret_is_under_the_fault_after_tabs_and_wide_characters(self):
        _, errors = self.surmise("solve", self.write("bad.lp", 'a.\n\tp("é") :- ).\n'), code=2)
        self.assertRegex(errors, r"\Abad\.lp:2:12: error: ")
        self.assertEqual(errors.splitlines()[1:], ['  \tp("é") :- ).', "  \t" + " " * 10 + "^"])

    def test_a_long_line_is_cut_around_the_fault(self):
        _, errors = self.surmise("solve", "-", given="a. " * 9000 + ")" + " b." * 9000, code=2)
        _, line, caret = errors.splitlines()
        self.assertLess(len(line), 180)
        self.assertEqual(line[caret.index("^")], ")")

    def test_a_warning_is_given_once_and_not_when_quiet(self):
        program = self.write("warn.lp", "n(0..1). p(1/X) :- n(X).")
        self.assertEqual(self.surmise("solve", program, code=30)[1].count(": warning: "), 1)
        self.assertEqual(self.surmise("solve", program, "-q", code=30)[1], "")

    def test_control_characters_of_the_input_do_not_reach_the_terminal(self):
        self.assertNotIn("\033", self.surmise("solve", "-", given=") % \033[2J", code=2)[1])


class Terminal(ProgramTest):
    def on_terminal(self, *arguments, **environment):
        """What the program writes to standard error when that is a terminal."""
        screen, device = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start(*arguments, stderr=device, env={"TERM": "xterm", **environment})
        os.close(device)
        shown = b""
        try:
            while block := os.read(screen, 4096):
                shown += block
        except OSError:
            pass  # Linux ends a terminal's output with an error.
        process.communicate(timeout=PATIENCE)
        return shown.decode()

    def test_colour_honours_no_color(self):
        self.assertIn("\033[1;31merror:", self.on_terminal("lern"))
        self.assertNotIn("\033", self.on_terminal("lern", NO_COLOR="1"))
