"""Takes out of a text what is certain to be no byte, and writes the literals of programs as plain lists."""

import codecs
import re
import warnings
from collections.abc import Iterator

from .byte_rows import Row
from .numerals import WORD, hex_bytes, is_bits

_TERMINAL_COLOURS = r"\x1b\[[0-9;]{0,20}m"
_OTHER_SPACES = r"[^\S \t\n]"
_MARKUP = r"(?i)</?(?:b|i|br|code|pre|p|td|tr|span)\s?/?>|\[/?code\]|&nbsp;"
_EMPHASIS = r"(?<![\w)\]*])(\*{1,2})(\w[^*\n]{0,2000}+)(?<=\w)\1(?![\w*])"
_CAST = (
    r"\(\s*(?:unsigned char|byte|char|uint8_t|u8)\s*\)|\.toByte\(\)|\bbyte(?=\()|(?<=[0-9a-fA-F])_?u8\b"
    r"|(?<=\d)\.toByte\b"
)
_STRING = r"""(\bb)?(['"])((?:[^\\'"]|\\.|(?!\2)['"])*+)\2"""
_SPACED_ESCAPES = r"(?i)\s*\\x[0-9a-f]{2}(?=([^0-9a-z\\]+)\\x[0-9a-f]{2}\1)(?:\1\\x[0-9a-f]{2})++(?:\1|[ ,]*)"
_DATE = r"(?:\d{4}[-/.]\d\d[-/.]\d\d|\d\d?[/.]\d\d?[/.]\d{4}),?[ T]"
_CLOCK = rf"(?:{_DATE})?[0-2]?\d:[0-5]\d:[0-5]\d(?:[.,]\d{{1,9}}|:\d{{3}})?(?:Z|[+-]\d\d:?\d\d| ?[AP]M)?"
_TIME = rf"\s*(?:[\[(]\s*(?:{_CLOCK}|\d+\.\d{{3,}})[\])]|{_CLOCK}(?=:?\s+\S)|\d+\.\d+\))(?::|\s+(?:->|[-|>]))?(?:\s|$)"
_LINE_NUMBER = re.compile(r"\s*(\d{1,9})( \|(?: |$)|[:.)|]?[ \t]|[:|](?=\S)|[:.)|]?$)")
_START_OR_END = r"(?i)(f0|(?<![\w.])240\b|-16\b|syx|sysex|exclusive)|(f7|(?<![\w.])247\b|-9\b)"
_PLAIN = re.compile(r"[0-9A-Fa-f \n]*+")


def is_plain_hex(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text))


def cleaned_rows(text: str) -> list[Row]:
    plain = is_plain_hex(text)
    if not plain:
        text = _without_block_comments(re.sub(_TERMINAL_COLOURS, "", re.sub(_OTHER_SPACES, " ", text)))
        text = re.sub(_MARKUP, " ", text) if "<" in text or "[" in text or "&" in text else text
        text = re.sub(r"<([0-9A-Fa-f]{2}[hH]?)>", r"[\1]", text) if "<" in text else text
        text = re.sub(_EMPHASIS, r"\2", text) if "*" in text else text
    lines = _without_line_numbers(text.split("\n"))
    return [Row(number, line if plain else _cleaned_line(line)) for number, line in enumerate(lines, 1)]


def _cleaned_line(line: str) -> str:
    if line.lstrip().startswith(">"):
        line = line.lstrip("> \t")  # A quoted mail.
    if (":" in line[:40] or "." in line[:40]) and (time := re.match(_TIME, line)):
        line = line[time.end() :]
    if "\\x" in line:
        line = re.sub(_STRING, _string_as_list, line)
    if "(" in line or "u8" in line:
        line = re.sub(_CAST, "", line)
    return line


def _without_block_comments(text: str) -> str:
    parts, at = [], 0
    while (start := text.find("/*", at)) >= 0 and (end := text.find("*/", start + 2)) >= 0:
        # Not the /* of a file name such as dumps/*.syx.
        comment = not text[max(start - 1, 0) : start].isalpha() or text[start + 2 : start + 3] != "."
        parts += [text[at:start], " " + "\n" * text.count("\n", start, end)] if comment else [text[at : start + 2]]
        at = end + 2 if comment else start + 2
    return "".join([*parts, text[at:]])


def _without_line_numbers(lines: list[str]) -> list[str]:
    """Numbers that count the lines around whole messages go, whatever layout stands behind them."""
    for run, following in _counted_runs(lines):
        marks = re.findall(_START_OR_END, "\n".join(lines[index][end:] for index, end in run))
        numbers = [lines[index][:end] for index, end in run]
        # Bytes that count up by chance are inside a message, so an F7 comes before the next F0.
        unlike_bytes = not any(re.fullmatch(r"\d\d?\W?", number) for number in numbers)
        first_of_its_kind = run and not (run[0][0] and _LINE_NUMBER.match(lines[run[0][0] - 1]))
        starts_outside = any(opens for opens, _ in (marks if unlike_bytes and first_of_its_kind else marks[:1]))
        goes_on = marks and marks[-1][0] and re.match(r"\W*[0-9A-Fa-f]+\b", following)
        if starts_outside and not goes_on and _written_alike(numbers):
            for index, end in run:
                lines[index] = lines[index][end:]
    return lines


def _written_alike(numbers: list[str]) -> bool:
    """Bytes can count up by chance, but not in the same form as the number before the first F0."""
    digits = [number.strip(" \t:.)|") for number in numbers]
    widths = {len(number) for number in digits}
    padded = any(len(number) > 1 and number.startswith("0") for number in digits)
    forms = {number.lstrip().lstrip("0123456789") for number in numbers} - {""}
    like_bytes = padded and widths == {2} and forms == {" "}
    same_form = len({form.rstrip(" ") for form in forms}) <= 1
    return len(numbers) > 1 + like_bytes and same_form and (len(widths) == 1 or not padded)


def _counted_runs(lines: list[str]) -> Iterator[tuple[list[tuple[int, int]], str]]:
    """The index of each line of a run and where its number ends, and the line after the run."""
    run, last = list[tuple[int, int]](), 0
    for index, line in enumerate(lines):
        found = _LINE_NUMBER.match(line)
        if run and line.strip() and not (found and int(found[1]) - last in (1, index - run[-1][0])):
            yield run, line
            run = []
        if found:
            run.append((index, found.end()))
            last = int(found[1])
    yield run, ""


def _string_as_list(string: re.Match[str]) -> str:
    content = string[3]
    spaced = not string[1] and re.fullmatch(_SPACED_ESCAPES, content)
    if spaced or not re.search(r"(?<!\\)(?:\\\\)*+\\x", content) or not content.isascii():
        return string[0]
    try:
        with warnings.catch_warnings(action="ignore"):
            data = codecs.decode(content, "unicode_escape").encode("latin-1")
    except UnicodeError:
        return string[0]
    return "[0x" + data.hex(",").upper().replace(",", ", 0x") + "]"


def without_bit_column(line: str) -> str:
    """Manuals give a byte both ways, as in `F0  11110000`. The bits become spaces."""
    if len(line) > 2000 or not re.search("[01]{8}", line):
        return line
    words = WORD.findall(line)
    bits = [word for word in words if is_bits(word)]
    in_hex = b"".join(hex_bytes(word) or b"?" for word in [word for word in words if not is_bits(word)][: len(bits)])
    return (
        re.sub(r"\(?\b[01]{8}\b\)?", lambda found: " " * len(found[0]), line)
        if in_hex == bytes(int(word, 2) for word in bits)
        else line
    )
