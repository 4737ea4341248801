"""Makes bench/ importable, and finds the surmise program."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SURMISE = os.environ.get("SURMISE", str(ROOT / "build" / "surmise"))

sys.path.insert(0, str(ROOT / "bench"))
