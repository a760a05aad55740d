"""What commands say about a transfer is true, and all that arrived is kept."""

import pytest

import sysexgen
from sysexgen.cli import outputs
from tests.support import stand_ins
from tests.support.wire import hx, korg_pack, sd1, tonelab, vs_midi, vtx, vtx_dump

PRESETS, TRACKS = sd1(5, bytes(960)), sd1(11, bytes(287))


def fates(result, count):
    return [line[:9].strip() for line in result.stderr.splitlines()[-count:]]


def refusing(connect, number, delay):
    """An SD-1 that refuses the dump with this number so many seconds after it has it."""
    synth = stand_ins.Sd1()
    cable = connect(synth)

    def receive(data):
        if len(cable.sent) == number:
            cable._incoming.append((cable._out_free + delay, sd1(1, [0])))
        return []

    synth.receive = receive
    cable.deliver = lambda data: None
    return cable


@pytest.mark.parametrize(
    ("number", "delay", "options", "expected"),
    [
        (1, 0.8, [], ["refused", "not sent", "not sent"]),
        (1, 2.9, [], ["refused", "not sent", "not sent"]),
        (2, 0.1, [], ["sent", "refused", "not sent"]),
        (1, 6, ["--timeout", 7], ["refused", "not sent", "not sent"]),
        (1, 1.2, ["--timeout", 0.4], ["in doubt", "in doubt", "not sent"]),
        (1, 3.3, [], ["in doubt", "in doubt", "not sent"]),
    ],
)
def test_a_late_refusal_is_not_blamed_on_a_later_message(connect, run, number, delay, options, expected):
    refusing(connect, number, delay)
    result = run("send", "-", "--yes", *options, stdin=TRACKS + PRESETS + sd1(3, bytes(31800)))
    assert (result.exit_code, fates(result, 3)) == (1, expected)


def test_a_refusal_among_quick_changes_leaves_them_in_doubt(connect):
    cable = refusing(connect, 2, 0.12)
    with pytest.raises(sysexgen.RefusedError, match="one of the messages 1 to 4") as caught:
        sysexgen.Session(cable, cable).send([sd1(0, [1, 0, 13, 1, 0, value]) for value in range(9)])
    assert (caught.value.done, caught.value.in_doubt) == (0, 4)


def test_a_dump_of_an_unknown_size_is_kept_and_sent_only_on_request(connect, run, tmp_path):
    pedal = stand_ins.ToneLab()
    stored = pedal.memory["all"] = pedal.memory["all"][:-92]
    connect(pedal)
    result = run("backup", "vox_tonelab_le", "-o", "all.syx")
    assert (result.exit_code, "takes 10225 or 12750 bytes, not 12645" in result.stderr) == (1, True)
    assert (tmp_path / "all.partial.syx").read_bytes() == tonelab([0x50, *korg_pack(stored)])
    pedal.wipe()
    assert "give --any-length" in run("send", "all.partial.syx", "--yes").stderr
    assert pedal.memory["all"] != stored
    assert "this is sent as it is" in run("send", "all.partial.syx", "--yes", "--any-length").stderr
    assert pedal.memory["all"] == stored


def test_the_good_dumps_after_a_damaged_or_missing_one_are_kept(connect, run, tmp_path):
    interface = stand_ins.VsMidi()
    dumps = [vs_midi([0x20, address, *data], 4) for address, data in interface.memory.items()]
    dumps[2], dumps[5] = dumps[2][:-2] + bytes([dumps[2][-2] ^ 1, 0xF7]), b""
    interface.receive = lambda data: list(filter(None, [dumps[data[7]]]))
    cable = connect(interface)
    result = run("backup", "chd_vs_midi", "-o", "all.syx")
    assert (result.exit_code, "31 of 33 messages arrived, as did 1 damaged" in result.stderr) == (1, True)
    assert (tmp_path / "all.partial.syx").read_bytes() == b"".join(dumps)
    session, whole = sysexgen.Session(cable, cable), []
    with pytest.raises(sysexgen.NoReplyError, match="checksum"):
        whole.extend(session.backup("chd_vs_midi"))
    assert (len(whole), [entry.data for entry in session.damaged]) == (31, [dumps[2]])


def test_a_damaged_bank_does_not_cost_the_dumps_behind_it(connect, run, tmp_path):
    synth = stand_ins.Sd1()
    synth.memory[3] = synth.memory[3][:-7]
    connect(synth)
    assert run("backup", "ensoniq_sd1", "-o", "all.syx").exit_code == 1
    kept = sysexgen.read(tmp_path / "all.partial.syx").entries
    assert [bool(entry.error) for entry in kept] == [True, False, False, False, False]


def test_a_backup_is_saved_elsewhere_if_its_output_cannot_be_written(connect, run, tmp_path):
    amp = stand_ins.Valvetronix()
    answer = amp.answer
    (tmp_path / "stick").mkdir()

    def answer_and_pull_the_stick(data):
        if (tmp_path / "stick").exists():
            (tmp_path / "stick").rmdir()
        return answer(data)

    amp.answer = answer_and_pull_the_stick
    connect(amp)
    result = run("backup", "vox_valvetronix_x", "-o", "stick/amp.syx")
    assert (result.exit_code, f"all that arrived is in {tmp_path / 'amp.saved.syx'}" in result.stderr) == (1, True)
    assert len((tmp_path / "amp.saved.syx").read_bytes()) == 12 * 81


def test_an_interrupt_while_the_backup_is_written_loses_nothing(connect, run, tmp_path, monkeypatch):
    def interrupted_once(path, data):
        monkeypatch.setattr(outputs, "write_atomically", write)
        raise KeyboardInterrupt

    write = outputs.write_atomically
    monkeypatch.setattr(outputs, "write_atomically", interrupted_once)
    connect(stand_ins.Valvetronix())
    assert run("backup", "vox_valvetronix_x", "-o", "amp.syx").exit_code == 1
    assert len((tmp_path / "amp.saved.syx").read_bytes()) == 12 * 81


def test_a_short_sequence_dump_is_not_restored_without_a_warning(connect, run):
    synth = stand_ins.Sd1()
    synth.memory[10] = synth.memory[10][:100] + synth.memory[10][104:]
    cable = connect(synth)
    run("backup", "ensoniq_sd1", "-o", "all.syx")
    cable.sent.clear()
    result = run("send", "all.partial.syx", "--yes")
    assert (result.exit_code, "were announced; some may be lost" in result.stderr, cable.sent) == (1, True, [])
    assert "is sent although" in run("send", "all.partial.syx", "--dry-run", "--any-length").stderr


def test_an_sd1_without_its_sequencer_gives_a_whole_backup_of_the_rest(connect, run, tmp_path):
    synth = stand_ins.Sd1()
    synth.sequencer_loaded = False
    connect(synth)
    result = run("backup", "ensoniq_sd1", "-o", "all.syx")
    assert (result.exit_code, "the backup holds no sequences" in result.stderr) == (0, True)
    assert (tmp_path / "all.syx").read_bytes() == b"".join(sd1(kind, synth.memory[kind]) for kind in (3, 5, 11))


@pytest.mark.parametrize(
    ("name", "count"), [("chd_vs_midi", 33), ("ensoniq_sd1", 4), ("vox_tonelab_le", 1), ("vox_valvetronix_x", 12)]
)
def test_verify_reads_back_a_whole_backup(connect, run, name, count):
    connect(device := stand_ins.DEVICES[name]())
    run("backup", name, "-o", "one.syx")
    device.wipe()
    result = run("send", "one.syx", "--yes", "--verify", *["--channel", "ALL"] * (name == "chd_vs_midi"))
    assert (result.exit_code, result.stderr.splitlines()[-1].partition(", ")[2]) == (
        0,
        f"and read {count} back unchanged",
    )


def test_verify_names_what_the_device_did_not_store(connect, run):
    amp = stand_ins.Valvetronix()
    receive = amp.receive
    amp.receive = lambda data: receive(vtx_dump(1, b19=50) if data == vtx_dump(1, b19=75) else data)
    cable = connect(amp)
    result = run("send", "-", "--yes", "--verify", stdin=vtx_dump(0) + vtx_dump(1, b19=75) + hx("F0 7D F7"))
    assert (result.exit_code, result.stderr.splitlines()[-1]) == (1, "  program.amp.gain: 7.5 -> 5.0")
    assert "not read back, since it has no spec: message 3" in result.stderr
    with pytest.raises(sysexgen.TransferError, match=r"message 1, .* differs"):
        sysexgen.Session(cable, cable).send([vtx_dump(1, b19=75)], verify=True)


def test_verify_fails_if_the_message_went_to_another_channel(connect, run):
    connect(stand_ins.VsMidi())
    result = run("send", "-", "--yes", "--verify", stdin=vs_midi([0x20, 0, *[2] * 13, 0, 0], device_id=9))
    assert (result.exit_code, "could not be read back" in result.stderr) == (1, True)


ONE_PROGRAM = tonelab([0x4C, 0x20, 5, *korg_pack(bytes(92))])


@pytest.mark.parametrize(
    ("data", "warns"),
    [
        (vtx_dump(1) + vtx_dump(1, b"Other"), True),
        (vtx_dump(1) + vtx([0x11, 0, 1]), True),
        (vtx_dump(1) + vtx_dump(2), False),
        (vtx_dump(1) + vtx([0x65, 0, 1, *korg_pack(bytes(62))]), False),
        (tonelab([0x50, *korg_pack(bytes(11150))]) + ONE_PROGRAM, True),
        (tonelab([0x51, *korg_pack(bytes(18))]) + ONE_PROGRAM, False),
        (vs_midi([0x20, 3, *bytes(15)], 1) + vs_midi([0x20, 3, *bytes(15)], 2), False),
        (vs_midi([0x20, 3, *bytes(15)], 1) + vs_midi([0x20, 3, *bytes(15)]), True),
        (PRESETS + TRACKS, False),
    ],
    ids=range(9),
)
def test_send_warns_when_two_messages_overwrite_the_same_slot(run, data, warns):
    result = run("send", "-", "--dry-run", stdin=data)
    assert (result.exit_code, "messages 1 and 2 overwrite the same slot" in result.stderr) == (0, warns)


def test_monitor_records_a_dump_from_the_front_panel(connect, run, tmp_path):
    cable = connect(stand_ins.Sd1())
    (tmp_path / "a.syx").write_bytes(b"old")
    assert "nothing arrived" in run("monitor", "--seconds", 1, "-o", "a.syx").stderr
    assert (tmp_path / "a.syx").read_bytes() == b"old"
    cable._in_free = cable.clock.now
    for data in (hx("F8"), PRESETS, hx("90 3C 40"), TRACKS):
        cable.deliver(data)
    assert run("monitor", "--seconds", 2, "-o", "a.syx").exit_code == 0
    assert (tmp_path / "a.syx").read_bytes() == PRESETS + TRACKS


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("messages: {a: {body: [01], wait_ms: 9}}", "'wait_ms' is the time for 'replies'"),
        (
            "messages: {a: {body: [01], replies: [b]}, b: {body: [02]}}\nbackup: [{message: a, if_refused: x}]",
            "none refuses",
        ),
    ],
)
def test_the_keys_for_waiting_and_refusals_are_checked(compile_text, keys, cause):
    with pytest.raises(sysexgen.SysexgenError, match=cause):
        compile_text(f"format: 1\ndevice: acme\nframe: [F0 7D, body, F7]\n{keys}")
