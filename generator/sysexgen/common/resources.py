"""Where the specs and templates are: inside the installed package, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parents[1]

SPECS = _ROOT / "specs"
TEMPLATES = _ROOT / "templates"
RUNTIME = _PACKAGE / "runtime"
BUNDLED_PACKAGE = "sysex_codecs"
