from collections import deque

import pytest

import sysex_codecs
from sysex_codecs import chd_vs_midi, ensoniq_sd1, universal
from sysex_codecs import vox_valvetronix_x as vox
from sysexgen import NoReplyError, RefusedError, Session
from tests.support import stand_ins
from tests.support.wire import hx, sd1, vs_midi, vtx, vtx_dump


def talk(cable):
    return Session(cable, cable)


@pytest.mark.parametrize(("name", "kind"), stand_ins.DEVICES.items())
def test_backup_wipe_send_backup(connect, run, tmp_path, name, kind):
    device = kind()
    memory = dict(device.memory)
    connect(device)
    assert run("backup", name, "-o", "one.syx").exit_code == 0
    device.wipe()
    assert device.memory != memory
    assert run("send", "one.syx", "--yes").exit_code == 0
    assert device.memory == memory
    assert run("backup", name, "-o", "two.syx").exit_code == 0
    assert (tmp_path / "one.syx").read_bytes() == (tmp_path / "two.syx").read_bytes()


def test_our_requests_equal_tone_rooms(connect, corpus):
    lines = [hx(line) for line in (corpus / "vox-valvetronix-x" / "vtx-toneroom-startup.hex").read_text().splitlines()]
    amp, replies = stand_ins.Valvetronix(), deque(lines[1::2])
    amp.receive = lambda data: [replies.popleft()]
    cable = connect(amp)
    ours = talk(cable)
    got, backup = [*ours.identify(), *ours.request(vox.ModeRequest())], ours.backup("vox_valvetronix_x")
    got += [*(next(backup) for _ in range(8)), *ours.request(vox.CurrentProgramRequest()), *backup]
    assert [data for _, data in cable.sent] == lines[::2]
    assert list(map(bytes, got)) == lines[1::2]


def test_a_request_waits_for_its_own_reply(connect):
    amp = stand_ins.Valvetronix()
    amp.receive = lambda data: [vtx_dump(0), vtx(hx("41 04 00 01 00")), vtx_dump(1, b"Mine")]
    cable = connect(amp)
    cable.deliver(vtx_dump(1, b"Stale"))
    cable.clock.sleep(1)
    [reply] = talk(cable).request(vox.ProgramRequest(bank="USER", number="A2"))
    assert reply.program.name == "Mine"


def test_the_echo_of_a_request_is_not_its_reply(connect):
    [reply] = talk(connect(stand_ins.VsMidi())).request(chd_vs_midi.FirmwareRequest())
    assert (reply.major, reply.minor) == (2, 0)


def test_the_universal_request_takes_a_devices_own_reply(connect):
    [reply] = talk(connect(stand_ins.Sd1())).request(universal.IdentityRequest())
    assert reply.member == "SD-1"


def test_a_time_out_allows_for_the_cable_and_says_what_to_check(connect):
    cable = connect(stand_ins.Sd1(answers=0))
    with pytest.raises(NoReplyError, match=r"no all_programs_dump came in 22\.4 s .* check that both cables"):
        talk(cable).request(ensoniq_sd1.AllProgramsRequest())
    assert 22 < cable.clock.now < 23


def test_a_damaged_reply_is_named(connect):
    interface = stand_ins.VsMidi()
    interface.receive = lambda data: [vs_midi([0x20, 0x20, 1, 2])]
    with pytest.raises(NoReplyError, match="a damaged message came: wrong length"):
        talk(connect(interface)).request(chd_vs_midi.GlobalRequest())


def test_a_refusal_has_the_devices_meaning(connect):
    with pytest.raises(RefusedError, match="there is no such button") as caught:
        talk(connect(stand_ins.Sd1())).send(
            [ensoniq_sd1.ButtonDown(button="Play"), ensoniq_sd1.ButtonDown(button=sysex_codecs.Raw(23))]
        )
    assert (caught.value.done, caught.value.reply.code) == (1, "INVALID BUTTON NUMBER")


def test_button_commands_are_paced(connect):
    cable = connect(stand_ins.Sd1())
    talk(cable).send([ensoniq_sd1.ButtonDown(button="Play"), ensoniq_sd1.ButtonUp(button="Play")])
    assert cable.sent[1][0] - cable.sent[0][0] >= 0.3


@pytest.mark.parametrize(("acknowledges", "earliest", "latest"), [(True, 0, 0.1), (False, 1, 1.1)])
def test_a_sequence_dump_is_announced_and_follows_ack_or_a_second_of_silence(connect, acknowledges, earliest, latest):
    synth, payload = stand_ins.Sd1(), stand_ins.Sd1(seed=2).memory[10]
    synth.acknowledges = acknowledges
    cable = connect(synth)
    talk(cable).send([sd1(10, payload, model=1)])
    (announced_at, announcement), (sent_at, _) = cable.sent
    assert (announcement, synth.memory[10]) == (sd1(0, hx("0C 00 00 02 58")), payload)
    assert earliest <= sent_at - announced_at <= latest


def test_a_sequence_dump_never_follows_a_nak(connect):
    synth = stand_ins.Sd1()
    synth.sequencer_loaded = False
    cable = connect(synth)
    with pytest.raises(RefusedError, match="NAK"):
        talk(cable).send([sd1(10, synth.memory[10], model=1)])
    assert len(cable.sent) == 1


def test_a_sequence_dump_that_lost_bytes_fails_the_backup_and_is_kept(connect, run, tmp_path):
    synth = stand_ins.Sd1()
    synth.memory[10] = synth.memory[10][:100] + synth.memory[10][104:]
    connect(synth)
    result = run("backup", "ensoniq_sd1", "-o", "all.syx")
    whole = 2 * (synth.SIZE + 11429) + 7
    assert result.exit_code == 1
    assert f"came with {whole - 8} bytes, but {whole} were announced" in result.stderr
    assert not (tmp_path / "all.syx").exists()
    assert (tmp_path / "all.partial.syx").read_bytes().endswith(sd1(10, synth.memory[10], model=1))


def test_a_sequence_dump_with_48_global_bytes_is_backed_up(connect):
    synth = stand_ins.Sd1()
    synth.memory[10] += bytes(48 - 21)
    *_, last = talk(connect(synth)).backup("ensoniq_sd1")
    assert last.encode() == sd1(10, synth.memory[10], model=1)


def test_the_wait_for_a_sequence_dump_follows_its_announced_size(connect):
    with pytest.raises(NoReplyError, match=r"no all_sequences_dump came in 9\.7 s"):
        talk(connect(stand_ins.Sd1(answers=1))).request(ensoniq_sd1.AllSequencesRequest())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (vtx_dump()[:-5], "cut off"),
        (vtx([0x23]), "only comes from the device"),
        (vtx_dump().replace(hx("4C 00"), hx("4C 01"), 1), "only with bank USER"),
        (sd1(0, hx("0C 00 00 00 01")), "must be followed by all_sequences_dump"),
        (sd1(0, hx("0C 00 00 00 01")) + sd1(10, stand_ins.Sd1().memory[10]), "announces 1 bytes"),
        (sd1(10, b"opaque"), "needs its all_sequences_announcement"),
    ],
    ids=range(6),
)
def test_nothing_is_sent_if_anything_is_wrong(connect, run, data, cause):
    cable = connect(stand_ins.Valvetronix())
    result = run("send", "-", "--yes", stdin=vtx_dump() + data)
    assert (result.exit_code, cause in result.stderr, cable.sent) == (1, True, [])


def test_send_asks_before_it_overwrites(connect, run, monkeypatch):
    interface, reset = stand_ins.VsMidi(), "F0 00 20 21 7F 58 30 02 7F 77 F7"
    cable = connect(interface)
    assert "give --yes" in run("send", reset).stderr
    assert "(overwrites all patches" in run("send", reset, "--dry-run").stdout
    monkeypatch.setattr("click.testing._NamedTextIOWrapper.isatty", lambda self: self.name == "<stdin>")
    assert (run("send", reset, stdin="n\n").exit_code, cable.sent) == (1, [])
    assert run("send", reset, stdin="y\n").exit_code == 0
    assert not any(interface.memory[0])


@pytest.mark.parametrize(("options", "fate"), [({"loads": 1}, "refused"), ({"answers": 1}, "in doubt")])
def test_a_failed_send_says_what_was_and_was_not_sent(connect, run, options, fate):
    cable = connect(stand_ins.Valvetronix(**options))
    result = run("send", "-", "--yes", stdin=vtx_dump(0) + vtx_dump(1) + vtx_dump(2))
    assert [line[:9].strip() for line in result.stderr.splitlines()[-3:]] == ["sent", fate, "not sent"]
    assert (result.exit_code, len(cable.sent)) == (1, 2)


def test_a_backup_can_be_sent_to_another_channel(connect, run):
    connect(interface := stand_ins.VsMidi())
    load = vs_midi([0x20, 0, *[2] * 13, 0, 0], device_id=9)
    assert "to device_id 10; the device does not confirm" in run("send", "-", "--yes", stdin=load).stderr
    assert interface.memory[0] != load[8:-2]
    run("send", "-", "--yes", "--channel", "all", stdin=load)
    assert interface.memory[0] == load[8:-2]


@pytest.mark.parametrize("interrupted", [False, True])
def test_a_backup_that_stops_half_way_keeps_the_old_file_and_what_arrived(connect, run, tmp_path, interrupted):
    amp = stand_ins.Valvetronix(answers=3)
    answer = amp.answer

    def answer_until_interrupted(data):
        if interrupted and not amp.answers:
            raise KeyboardInterrupt
        return answer(data)

    amp.answer = answer_until_interrupted
    connect(amp)
    (tmp_path / "amp.syx").write_bytes(b"old")
    (tmp_path / "amp.partial.syx").write_bytes(b"older")
    result = run("backup", "vox_valvetronix_x", "-o", "amp.syx")
    assert (result.exit_code, "3 of 12 messages arrived" in result.stderr) == (1, True)
    assert [(tmp_path / name).read_bytes() for name in ("amp.syx", "amp.partial.syx")] == [b"old", b"older"]
    assert len((tmp_path / "amp.partial-2.syx").read_bytes()) == 3 * 81


def test_identify_request_and_monitor(connect, run):
    cable = connect(stand_ins.Valvetronix())
    assert run("identify").stdout == "VOX Valvetronix X (vox_valvetronix_x): channel=1 minor=2 major=1\n"
    assert "message: custom_dump" in run("request", "vox_valvetronix_x", "custom_request", "number=2").stdout
    for data in (hx("F8"), hx("90 3C 40"), vtx(hx("41 04 00 4B 00"))):
        cable.deliver(data)
    note, change = run("monitor", "--seconds", 1).stdout.splitlines()
    assert ("note_on" in note, change.endswith("(amp.gain = 7.5)")) == (True, True)
