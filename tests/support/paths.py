import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SPECS = ROOT / "specs"
COMMAND = str(Path(sys.executable).with_name("sysexgen"))
