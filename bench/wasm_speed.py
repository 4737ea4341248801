"""Times the WebAssembly package in Node against the program on one thread, and sizes the playground.

Usage: python3 bench/wasm_speed.py TASK...   with a table as FILE:TARGET, after `./dev wasm`.
Times are processor seconds. `first` is a new instance's first task, during which Node compiles the module;
`native` and `later` are the least of several runs.
"""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RUNS = 5
IN_NODE = """
const [entry, path, target, runs] = process.argv.slice(1);
const surmise = await (await import(entry)).load();
const times = Array.from({ length: Number(runs) + 1 }, () => {
  const start = process.cpuUsage();
  const task = surmise.read(path, { target: target || undefined });
  if (task.learn().limit) throw new Error("a limit ended the search");
  task.free();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
});
console.log(JSON.stringify(times));
"""


def native_seconds(path: str, target: str) -> float:
    command = [str(ROOT / "build/surmise"), "learn", path, "--threads=1", "--quiet"]
    with subprocess.Popen(command + [f"--target={target}"] * bool(target), stdout=subprocess.DEVNULL) as run:
        _, status, usage = os.wait4(run.pid, 0)
    if status != 0:
        sys.exit(f"the program does not learn {path}")
    return float(usage.ru_utime + usage.ru_stime)


def main() -> None:
    files = [path for path in (ROOT / "build-wasm/playground").rglob("*") if path.is_file()]
    print(
        f"playground: {sum(len(gzip.compress(path.read_bytes())) for path in files) / 1e6:.2f} MB with gzip"
    )
    print(f"{'task':<32}{'native':>8}{'first':>8}{'later':>8}{'ratio':>7}")
    entry = (ROOT / "build-wasm/package/node.js").as_uri()
    for task in sys.argv[1:]:
        path, _, target = task.partition(":")
        native = min(native_seconds(path, target) for _ in range(RUNS))
        command = ["node", "--input-type=module", "--eval", IN_NODE, entry, path, target, str(RUNS)]
        first, *later = json.loads(subprocess.check_output(command))
        print(f"{Path(path).name:<32}{native:8.3f}{first:8.3f}{min(later):8.3f}{min(later) / native:7.1f}")


if __name__ == "__main__":
    main()
