"""Makes names out of labels, and keeps names apart."""

import re
import unicodedata


def words_of(label: str) -> str:
    """A label in capitals, digits and underscores. It can be empty or start with a digit."""
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    plain = re.sub("^-", "MINUS ", plain).replace("+", " PLUS ").replace("#", " SHARP ").replace("'", "")
    return "_".join(re.findall("[A-Z0-9]+", plain.upper()))[:40].rstrip("_")


def unique(wanted: str, taken: set[str]) -> str:
    """The name, with a number if it is taken. It is taken afterwards."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name)
    return name
