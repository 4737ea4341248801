"""Builds the wheel and the source archive, as PEP 517 asks, with the standard library and CMake alone.

The package calls the C API through ctypes, so one wheel serves every Python. The setting `build-dir` names a
CMake build folder to use and keep, in place of a temporary one.
"""

import base64
import hashlib
import io
import os
import platform
import re
import shutil
import stat
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SOURCES = ("CMakeLists.txt", "README.md", "pyproject.toml", "cmake", "include", "src")
NEEDS = "on Debian, install g++ cmake ninja-build libfmt-dev libeigen3-dev libcli11-dev"


def version() -> str:
    header = (ROOT / "include/surmise/version.h").read_text(encoding="utf-8")
    return str(re.findall(r'SURMISE_VERSION_STRING "(.+)"', header)[0])


def metadata() -> bytes:
    fields = (HERE / "METADATA").read_bytes().replace(b"@VERSION@", version().encode())
    return fields + (ROOT / "README.md").read_bytes()


def platform_tag() -> str:
    """On Linux the native files need only the C library, and no newer one than they were built with."""
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    library, release = platform.libc_ver()
    if library == "glibc":
        return tag.replace("linux", "manylinux_{}_{}".format(*release.split(".")))
    return tag


def compile_into(folder: Path) -> None:
    if not shutil.which("cmake"):
        raise SystemExit(f"Building Surmise needs CMake; {NEEDS}.")
    if not (folder / "CMakeCache.txt").exists():
        options = [f"-DSURMISE_{name}=OFF" for name in ("TESTS", "INSTALL", "WERROR", "WITH_TBB")]
        if shutil.which("ninja"):
            options += ["-G", "Ninja"]
        if shutil.which("ccache"):
            options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        if subprocess.call(["cmake", "-S", ROOT, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", *options]) != 0:
            raise SystemExit(f"CMake cannot configure Surmise; {NEEDS}.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(cores)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "wheel_parts"], check=True)


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    settings = dict(config_settings or {})
    kept = settings.pop("build-dir", None)
    if settings:
        raise SystemExit(f"The only setting is build-dir, and not {', '.join(settings)}.")
    stem, tag = f"surmise-{version()}", f"py3-none-{platform_tag()}"
    modules = sorted(path for path in (HERE / "surmise").iterdir() if path.suffix in (".py", ".typed"))
    files = {f"surmise/{path.name}": path.read_bytes() for path in modules}
    with tempfile.TemporaryDirectory() as scratch:
        folder = ROOT / (kept or scratch)
        compile_into(folder)
        executables = {
            "surmise/libsurmise.so": (folder / "wheel/libsurmise.so").read_bytes(),
            f"{stem}.data/scripts/surmise": (folder / "wheel/surmise").read_bytes(),
        }
    files.update(executables)
    files[f"{stem}.dist-info/METADATA"] = metadata()
    wheel = f"Wheel-Version: 1.0\nGenerator: surmise\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files[f"{stem}.dist-info/WHEEL"] = wheel.encode()
    record = f"{stem}.dist-info/RECORD"
    files[record] = ("".join(record_line(*file) for file in files.items()) + f"{record},,\n").encode()

    wheel_name = f"{stem}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if name in executables else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    stem = f"surmise-{version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in SOURCES:
            archive.add(ROOT / name, f"{stem}/{name}", filter=without_caches)
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return f"{stem}.tar.gz"


def without_caches(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    return None if entry.name.endswith("__pycache__") else entry
