"""Writes messages as tools and people do, with no use of the reader. Each writer takes the messages and a `Random`."""

import json
from itertools import accumulate

from tests.support.wire import usb_packets, usbpcap_frame

WORDS = ["Start", "Maker", "Ch 1", "Device ID 10", "Group", "Value 0-127", "Data", "Bank A", "Add 5", "1 byte", "Sum"]
COMMENTS = ["# patch 12", "// 0x10 is the id", "; 41 42", "# was F0 01 02 F7", "// 240 bytes"]
TITLES = [
    "Dump of 2026-01-17",
    "Patch 12 - FACE A (240 bytes)",
    "All from F0 to F7:",
    "Rev 1.247",
    "Lowest key F0",
    "===",
]


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def rows_of(messages, rng, sizes=(1, 4, 8, 16, 1000)):
    """Each message starts a row, or they all run on."""
    size = rng.choice(sizes)
    return [row for data in (messages if rng.random() < 0.7 else [b"".join(messages)]) for row in pieces(data, size)]


def listing(form, separator, ending=""):
    return lambda messages, rng: [separator.join(map(form, row)) + ending for row in rows_of(messages, rng)]


def text_of(row, other="."):
    return "".join(chr(byte) if 0x20 <= byte < 0x7F else other for byte in row)


def viewer(line, *, squeeze=False, closing=""):
    def write(messages, rng):
        data, lines = b"".join(messages), []
        rows = pieces(data, 16)
        for index, row in enumerate(rows):
            if not (squeeze and index and row == rows[index - 1]):
                lines.append(line(16 * index, row))
            elif lines[-1] != "*":
                lines.append("*")
        return lines + [closing.format(len(data))] * bool(closing)

    return write


def halves(row):
    return f"{row[:8].hex(' '):23}  {row[8:].hex(' '):23}"


def table(line, heading=()):
    def write(messages, rng):
        lines = []
        for data in messages:
            lines += [*heading, *(line(at, byte, rng.choice(WORDS)) for at, byte in enumerate(data))]
        return lines

    return write


def each(line):
    return lambda messages, rng: [text for data in messages for text in line(data).split("\n")]


def c_array(messages, rng):
    def literal(byte):
        forms = [f"0x{byte:02X}"] * 6 + [f"0b{byte:08b}"] + [f"'{chr(byte)}'"] * (byte < 0x7F and chr(byte).isalnum())
        return rng.choice(forms) if byte < 0x80 else forms[0]

    lines = []
    for index, data in enumerate(messages):
        rows = [
            "    " + ", ".join(map(literal, row)) + "," + rng.choice(["", " // 10 20", " /* 0x01 */"])
            for row in pieces(data, 8)
        ]
        lines += [f"const uint8_t m{index}[{len(data)}] = {{", *rows, "};"]
    return lines


def midi_ox(messages, rng):
    lines = [" TIMESTAMP IN PORT STATUS DATA1 DATA2 CHAN NOTE EVENT"]
    for buffer in (buffer for data in messages for buffer in pieces(data, 32)):
        lines.append(f" {rng.randrange(1 << 20):08X}   1  --     F0  Buffer: {len(buffer):5} Bytes   System Exclusive")
        lines += [f" SYSX: {row.hex(' ').upper()}" for row in pieces(buffer, 18)]
    return lines


def usb(form, separator, sizes):
    def write(messages, rng):
        cable, size = rng.choice([0, 0, 1]), rng.choice(sizes)
        return [form(row, separator) for data in messages for row in pieces(usb_packets(data, cable), size)]

    return write


def wireshark(messages, rng):
    frames = [usbpcap_frame(row, irp=rng.randbytes(8)) for data in messages for row in pieces(usb_packets(data), 32)]
    dump = viewer(lambda at, row: f"{at:04x}   {row.hex(' '):47}   {text_of(row)}")
    return [line for frame in frames for line in [*dump([frame], rng), ""]]


def pygame(data):
    return str([[list(row.ljust(4, b"\0")), 12 + index] for index, row in enumerate(pieces(data, 4))])


LAYOUTS = {
    "spaced": listing("{:02X}".format, " "),
    "lower case": listing("{:02x}".format, " "),
    "unpadded": listing("{:X}".format, " "),
    "run together": listing("{:02x}".format, ""),
    "commas": listing("{:02X}".format, ","),
    "tabs": listing("{:02X}".format, "\t"),
    "semicolons": listing("{:02X}".format, ";"),
    "dashes": listing("{:02X}".format, "-"),
    "colons": listing("{:02x}".format, ":"),
    "suffixed": listing("{:02X}h".format, " "),
    "dollar": listing("${:02X}".format, ","),
    "prefixed": listing("0x{:02X}".format, ", ", ","),
    "escapes": listing("\\x{:02x}".format, ""),
    "decimal": listing(str, " "),
    "decimal with commas": listing(str, ", ", ","),
    "C": c_array,
    "Python bytes": each(lambda data: f"data = {data!r}"),
    "Python list": each(lambda data: str(list(data))),
    "Python hex list": each(lambda data: str([hex(byte) for byte in data])),
    "Java": each(lambda data: str([byte - 256 * (byte > 127) for byte in data])),
    "Uint8Array": each(lambda data: json.dumps(dict(enumerate(data)))),
    "statements": each(lambda data: "\n".join(f"m[{at}] = 0x{byte:02X};" for at, byte in enumerate(data))),
    "pygame": each(pygame),
    "mido": each(lambda data: f"sysex data=({','.join(map(str, data[1:-1]))}) time=0"),
    "mido on one line": lambda messages, rng: [
        ", ".join(f"Message('sysex', data={tuple(data[1:-1])}, time=0)" for data in messages)
    ],
    "SendMIDI": each(lambda data: f'sendmidi dev "Port 1" hex syx {data[1:-1].hex(" ")}'),
    "ReceiveMIDI": each(lambda data: f"channel  1   note-on   F0 64\nsystem-exclusive hex {data[1:-1].hex(' ')} dec"),
    "aseqdump": each(lambda data: "\n".join(f" 20:0   System exclusive   {row.hex(' ')}" for row in pieces(data, 32))),
    "jack_midi_dump": each(lambda data: f" 240: 90 1d 40 note on  (channel  0): pitch  29\n 247: {data.hex(' ')}"),
    "MIDI Monitor": each(
        lambda data: f"From Port 1\tNote On\t1\tF0\t64\nFrom Port 1\tSysEx\t{len(data)} bytes\t{data.hex(' ')}"
    ),
    "MIDI-OX": midi_ox,
    "midicsv": each(
        lambda data: (
            f"1, 240, Note_on_c, 0, 60, 64\n1, 247, System_exclusive, {len(data) - 1}, {str(list(data[1:]))[1:-1]}"
        )
    ),
    "labelled rows": lambda messages, rng: [f"RX: {row.hex(' ')}" for row in rows_of(messages, rng)],
    "hexdump -C": viewer(lambda at, row: f"{at:08x}  {halves(row)}  |{text_of(row)}|", squeeze=True, closing="{:08x}"),
    "xxd": viewer(lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {text_of(row)}"),
    "od": viewer(lambda at, row: f"{at:07o} {row.hex(' ')}", closing="{:07o}"),
    "od -An": viewer(lambda at, row: f" {row.hex(' ')}", squeeze=True),
    "od -An -z": viewer(lambda at, row: f" {row.hex(' '):47}  >{text_of(row)}<"),
    "two halves": viewer(lambda at, row: f"{at:04X}: {halves(row)}"),
    "MIDI Monitor's window": viewer(lambda at, row: f"{at:02X}  {halves(row).upper()}  |{text_of(row, ' '):16}|"),
    "manual": table(lambda at, byte, words: f"{byte:02X}\t{words}"),
    "manual with bits": table(lambda at, byte, words: f"  {byte:08b}  {byte:02X}H   {words}"),
    "manual with decimal": table(lambda at, byte, words: f"{words}\t{byte:02X}\t{byte}"),
    "Markdown": table(
        lambda at, byte, words: f"| {at} | 1 | `0x{byte:02X}` | {words} |", ["| At | Size | Byte | Use |", "|-|-|-|-|"]
    ),
    "CSV": table(lambda at, byte, words: f"{at},{byte:02X}", ["index,byte"]),
    "USB": usb(bytes.hex, " ", (4, 16, 64, 4000)),
    "USB from tshark": usb(bytes.hex, ":", (16, 64)),
    "USB in words": usb(lambda row, separator: row.hex(separator, 4), " ", (4, 32)),
    "Wireshark": wireshark,
}


def numbered(form):
    def write(lines, rng):
        first = rng.choice([0, 1, 1, 8, 95, 236])
        return [form.format(number) + line for number, line in enumerate(lines, first)]

    return write


def timed(form):
    def write(lines, rng):
        steps = (rng.choice([0, 1, 3, 7, 40, 1000]) for _ in lines)
        times = list(accumulate(steps, initial=rng.choice([0, 233, 240, 5247, 86_000_240])))[1:]
        fields = (
            {
                "ms": ms,
                "s": ms / 1000,
                "clock": f"{ms // 3600000:02}:{ms // 60000 % 60:02}:{ms // 1000 % 60:02}",
                "rest": ms % 1000,
            }
            for ms in times
        )
        return [form.format(**field) + line for field, line in zip(fields, lines, strict=True)]

    return write


MARGINS = {
    "none": lambda lines, rng: lines,
    "cat -n": numbered("{:6}\t"),
    "grep -n": numbered("{}:"),
    "editor": numbered("{} "),
    "padded numbers": numbered("{:02}  "),
    "list": numbered("{}. "),
    "gutter": numbered("{:3} | "),
    "Arduino": timed("{clock}.{rest:03} -> "),
    "clock": timed("[{clock}] "),
    "ISO": timed("2026-01-17T{clock}.{rest:03}Z "),
    "logging": timed("2026-01-17 {clock},{rest:03} INFO midi: "),
    "dmesg": timed("[{s:12.6f}] "),
    "seconds": timed("{s:.3f}\t"),
    "milliseconds": timed("{ms} "),
    "milliseconds with a label": timed("{ms} ms: "),
    "mail": lambda lines, rng: [f"> {line}" for line in lines],
}


def random_messages(rng):
    def body():
        pool = rng.choice([range(128), range(128), range(20), b"0123456789ABCDEF ", b"\0", b"\x04\x05\x07\x10"])
        return bytes(rng.choices(pool, k=rng.choice([1, 3, 4, 9, 14, 30, 70])))

    return [b"\xf0\x7d" + body() + b"\xf7" for _ in range(rng.choice([1, 1, 2, 3]))]


def written(messages, layout, margin, rng):
    """The text, with a title before it and comments around it."""
    lines = LAYOUTS[layout](messages, rng)
    before, after = rng.sample(TITLES + COMMENTS, rng.randrange(3)), rng.sample(TITLES + COMMENTS, rng.randrange(2))
    if rng.random() < 0.5:
        return "\n".join(MARGINS[margin]([*before, *lines, *after], rng)) + "\n"
    return "\n".join([*before, *MARGINS[margin](lines, rng), *after]) + "\n"
