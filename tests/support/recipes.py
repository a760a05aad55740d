"""The specs in the page of recipes."""

import re

from tests.support.paths import ROOT

START = "format: 1\ndevice: acme\nframe: [F0 7D, body, F7]\n"


def recipe_text(heading):
    page = (ROOT / "docs" / "recipes.md").read_text(encoding="utf-8")
    return START + re.search(rf"(?s)## {heading}\n.*?```yaml\n(.*?)```", page)[1]
