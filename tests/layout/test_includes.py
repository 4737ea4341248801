"""Holds the source to the headers that every version of fmt from 9 needs. Debian 12 has only version 9."""

import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def faults_in(text):
    """Version 11 moved fmt::join to ranges.h, and keeps core.h only for compatibility."""
    needed = {"fmt::format": "<fmt/format.h>", "fmt::join": "<fmt/ranges.h>"}
    return [header for use, header in needed.items() if use in text and f"#include {header}" not in text]


class Includes(unittest.TestCase):
    def test_each_file_includes_the_headers_of_fmt_that_it_uses(self):
        paths = [path for folder in ("src", "tests", "bench") for path in (ROOT / folder).rglob("*.[ch]pp")]
        self.assertGreater(len(paths), 100)
        lacking = {str(path.relative_to(ROOT)): faults_in(path.read_text()) for path in paths}
        self.assertEqual({path: headers for path, headers in lacking.items() if headers}, {})

    def test_the_check_sees_a_missing_header(self):
        self.assertEqual(faults_in("#include <fmt/format.h>\nfmt::format(fmt::join("), ["<fmt/ranges.h>"])
        self.assertEqual(faults_in("#include <fmt/core.h>\nfmt::format("), ["<fmt/format.h>"])
