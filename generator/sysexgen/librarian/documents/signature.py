"""How a decoded document is known. This needs no YAML parser, which takes long to import."""

import re

FORMAT = 1


def looks_like_document(text: str) -> bool:
    if "messages" not in text:
        return False
    keys = (r"\bmessages[\"']?[ \t]*:[ \t]*(?:[\[\n#]|$)", r"\b(?:format|device|bytes)[\"']?[ \t]*:")
    return all(re.search(key, text) for key in keys)
