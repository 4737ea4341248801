"""Installs and embeds the built project in each promised way, and learns a task outside the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SURMISE", ROOT / "build" / "surmise")).resolve().parent
STRICT = ("-pedantic", "-Wall", "-Wextra", "-Werror")
STRUCT = re.compile(r"^struct (?:SURMISE_API )?(\w+) \{$(.*?)^\};", re.M | re.S)

CONSUMER = """\
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES {language})
{get_surmise}
foreach(library surmise shared)
  add_executable(with_${{library}} {source})
  target_link_libraries(with_${{library}} PRIVATE surmise::${{library}})
endforeach()
"""


class Consumer(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        for path in (ROOT / "data" / "gaps.task", *(ROOT / "docs" / "examples").glob("learn.*")):
            shutil.copy(path, self.folder)

    def run_command(self, *words, env=None):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, env=env, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
        return done.stdout

    def install(self):
        """Then moves the tree, since nothing in it may depend on where it was put."""
        self.run_command("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def pack(self, generator, pattern):
        self.run_command("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", BUILD)
        return max(BUILD.glob(pattern), key=os.path.getmtime)

    def assert_learns(self, *program, env=None):
        output = self.run_command(*program, "gaps.task", env=env)
        self.assertEqual(len(re.findall(r"^valid_move\(", output, re.M)), 2, output)
        self.assertIn("optimal", output)

    def assert_standalone(self, program):
        self.assertIn("statically linked", self.run_command("file", program))
        self.assert_learns(program, "learn", env={})

    def build_consumer(self, get_surmise, *options, language="CXX"):
        source = "learn.cpp" if language == "CXX" else "learn.c"
        project = CONSUMER.format(get_surmise=get_surmise, language=language, source=source)
        (self.folder / "CMakeLists.txt").write_text(project)
        self.run_command("cmake", "-S", ".", "-B", "out", "-G", "Ninja", *options)
        self.run_command("cmake", "--build", "out", "--parallel", os.cpu_count())
        for program in ("out/with_surmise", "out/with_shared"):
            self.assert_example_runs(source, self.folder / program)

    def assert_example_runs(self, source, program, env=None):
        if source == "learn.c":
            self.assert_learns(program, env=env)
        else:
            self.assertIn("not penguin(A).\n% optimal", self.run_command(program, env=env))

    def needed_by(self, program):
        return re.findall(r"NEEDED +(lib[\w+]+)", self.run_command("objdump", "--private-headers", program))

    def commit_a_copy(self):
        """Returns the URL of a new repository that has the checkout as it is."""
        listed = self.run_command("git", "-C", ROOT, "ls-files", "-z", "-co", "--exclude-standard")
        origin = self.folder / "origin"
        for name in listed.split("\0"):
            if (ROOT / name).is_file():
                (origin / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, origin / name)
        git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
        for step in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "Copy the checkout")):
            self.run_command(*git, *step)
        return origin.as_uri()


class Package(Consumer):
    """These use the optimised build as it is. `./dev package` runs them."""

    def test_the_program_has_no_assertions(self):
        imported = self.run_command("nm", "--dynamic", "--undefined-only", BUILD / "surmise")
        self.assertIn("fopen", imported)
        self.assertNotIn("__assert_fail", imported)

    def test_the_deb_installs_and_learns(self):
        package = self.pack("DEB", "*.deb")
        self.assertIn("libtbb", self.run_command("dpkg-deb", "--field", package, "Depends"))
        # Into a root of its own, whose empty database knows none of the system's libraries.
        root = self.folder / "root"
        (root / "var/lib/dpkg/updates").mkdir(parents=True)
        (root / "var/lib/dpkg/status").touch()
        forced = "--force-depends,not-root,bad-path,script-chrootless"
        self.run_command("dpkg", f"--root={root}", f"--log={root}/log", forced, "--install", package)
        self.assert_learns(root / "usr/bin/surmise", "learn", "--threads", 2)
        self.assertIn("usr/share/man/man1/surmise.1", self.run_command("dpkg-deb", "--contents", package))

    def test_the_archive_runs_with_nothing_installed(self):
        self.run_command("tar", "xf", self.pack("TGZ", "*.tar.gz"))
        (program,) = self.folder.glob("surmise-*/bin/surmise")
        self.assert_standalone(program)

    def test_programs_link_through_pkg_config_in_each_way(self):
        (description,) = self.install().rglob("surmise.pc")
        libraries = description.parent.parent
        env = {**os.environ, "PKG_CONFIG_PATH": str(description.parent), "LD_LIBRARY_PATH": str(libraries)}
        for compiler, standard, source in [("cc", "c99", "learn.c"), ("c++", "c++20", "learn.cpp")]:
            for asked, linked in [((), ()), (("--static",), ()), (("--static",), ("-static",))]:
                with self.subTest(source=source, asked=asked, linked=linked):
                    flags = self.run_command("pkg-config", "--cflags", "--libs", *asked, "surmise", env=env)
                    words = (f"-std={standard}", *STRICT, *linked, source, *flags.split())
                    self.run_command(compiler, *words, "-o", "learn")
                    self.assertEqual("libsurmise" in self.needed_by("learn"), not asked)
                    self.assertEqual(self.needed_by("learn") == [], bool(linked))
                    self.assert_example_runs(source, "./learn", env={} if asked else env)

    def test_find_package(self):
        self.build_consumer("find_package(surmise 0.1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={self.install()}")

    def test_find_package_in_a_project_that_knows_only_c(self):
        prefix = f"-DCMAKE_PREFIX_PATH={self.install()}"
        self.build_consumer("find_package(surmise 0.1 REQUIRED)", prefix, language="C")
        self.assertNotIn("libtbb", self.needed_by("out/with_surmise"))

    def test_a_project_in_c_can_hold_the_source_as_a_subfolder(self):
        """This only plans the build, which FromSource carries out."""
        included = f'add_subdirectory("{ROOT}" surmise)'
        project = CONSUMER.format(get_surmise=included, language="C", source="learn.c")
        (self.folder / "CMakeLists.txt").write_text(project)
        self.run_command("cmake", "-S", ".", "-B", "out", "-G", "Ninja")
        link = self.run_command("ninja", "-C", "out", "-t", "commands", "with_surmise").splitlines()[-1]
        self.assertRegex(link, r"libsurmise\.a.* -l(std)?c\+\+")

    def test_any_member_of_a_public_struct_may_be_left_out_without_a_warning(self):
        """Naming the first member leaves out all the others, and naming the second leaves out the first."""
        lines = []
        for header in (ROOT / "include" / "surmise").glob("*.hpp"):
            for name, body in STRUCT.findall(header.read_text()):
                for member in re.findall(r"^  \w[\w:<>(), &]+ (\w+)(?:\{\}| = .*)?;", body, re.M)[:2]:
                    lines.append(f"{name} {name}_{member}{{.{member} = decltype({name}::{member})()}};\n")
        self.assertGreater(len(lines), 50)
        opening = "#include <surmise/surmise.hpp>\nusing namespace surmise;\nusing namespace present;\n"
        (self.folder / "members.cpp").write_text(opening + "".join(lines))
        self.run_command("c++", "-std=c++20", *STRICT, "-fsyntax-only", f"-I{ROOT}/include", "members.cpp")

    def test_only_the_api_is_exported_and_the_headers_need_no_other_library(self):
        prefix = self.install()
        (library,) = prefix.rglob("libsurmise.so")
        names = self.run_command("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols", library)
        member = r"([A-Z]\w+(::.*)?|\w+(\[.*\])?\(.*)"
        public = rf"surmise_\w+|((typeinfo|vtable).* for )?surmise::(present::)?{member}"
        self.assertIn("surmise_learn\n", names)
        self.assertEqual([name for name in names.splitlines() if not re.fullmatch(public, name)], [])
        for header in (prefix / "include" / "surmise").iterdir():
            for included in re.findall(r"#include (.*)", header.read_text()):
                self.assertRegex(included, r'\A(<[a-z_]+(\.h)?>|"surmise/\w+\.h(pp)?")\Z')

    def test_the_program_uses_the_public_api_alone(self):
        for source in (ROOT / "src" / "cli").glob("*.?pp"):
            for folder in re.findall(r'#include "(\w+)/', source.read_text()):
                self.assertIn(folder, ("cli", "surmise"), source)

    def test_the_man_page_formats_without_warnings(self):
        (page,) = self.install().rglob("surmise.1")
        done = subprocess.run(["groff", "-man", "-ww", "-z", page], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))


class FromSource(Consumer):
    """Each of these takes a build of its own. `./dev thorough` runs them."""

    def test_pip_builds_from_git_with_no_index(self):
        self.run_command("/usr/bin/python3", "-m", "venv", "--system-site-packages", "venv")
        origin = f"git+{self.commit_a_copy()}"
        self.run_command("venv/bin/pip", "install", "--no-build-isolation", "--no-index", origin)
        self.assert_learns("venv/bin/surmise", "learn")
        script = "import surmise, sys; print(surmise.Task.read(sys.argv[1]).learn())"
        self.assert_learns("venv/bin/python", "-c", script)

    def test_fetch_content_without_tbb_and_with_each_source_compiled_alone(self):
        """One test for all three, and for a project in C, since each takes a whole build."""
        self.build_consumer(
            "include(FetchContent)\n"
            f"FetchContent_Declare(surmise GIT_REPOSITORY {self.commit_a_copy()} GIT_TAG main)\n"
            "FetchContent_MakeAvailable(surmise)",
            "-DSURMISE_WITH_TBB=OFF",
            "-DSURMISE_UNITY=OFF",
            "-DSURMISE_PROGRAM=ON",
            language="C",
        )
        self.assert_standalone(self.folder / "out/_deps/surmise-build/surmise")
