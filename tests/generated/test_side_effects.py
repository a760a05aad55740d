"""Lists of changes, on devices that do more than they are told."""

import copy
import random

import pytest

from sysex_codecs import ensoniq_sd1
from sysex_codecs import vox_tonelab_le as le
from tests.support.edit_buffers import change_tonelab
from tests.support.paths import ROOT
from tests.support.sampling import sample
from tests.support.wire import sd1


@pytest.mark.parametrize("with_effects", [True, False])
def test_random_pairs_of_programs_arrive_exactly(with_effects):
    rng = random.Random(2)
    for number in range(400):
        before, after = (sample(le.Program, rng, hidden_too=False) for _ in range(2))
        if number % 2:
            # Close pairs, so that little is sent only because it differs.
            name, other = (
                rng.choice(["pedal", "modulation", "delay", "reverb", "amp", "cabinet", "control_target"]),
                after,
            )
            after = copy.deepcopy(before)
            setattr(after, name, getattr(other, name))
            if after.problems():
                continue
        changes, memory, followed = le.list_changes(before, after), bytearray(before.encode()), copy.deepcopy(before)
        for change in changes.messages:
            change_tonelab(memory, (change.id, change.sub_id), change.value, with_effects)
            assert le.apply_change(change, followed)
        assert (memory, followed, changes.left_out) == (after.encode(), after, [])


def test_apply_change_follows_the_side_effects():
    program = le.Program(expression_target="P/SENS", expression_min=6.0, expression_max=9.0, tap_factor="1/2")
    le.apply_change(le.build_change("pedal.type", "U-VIBE"), program)
    assert (program.pedal_on, program.encode()[50:55]) == (True, bytes([0, 0, 0, 0, 100]))
    le.apply_change(le.build_change("pedal.type", "VOX WAH"), program)
    assert (program.expression_target, program.encode()[50:55]) == ("P/MANUAL", bytes([8, 0, 0, 0, 90]))
    le.apply_change(le.build_change("delay.type", "HOLD DELAY"), program)
    assert (program.control_target, program.expression_target, program.delay_on) == ("HOLD DLY", "P/MANUAL", True)
    le.apply_change(le.build_change("control_target", "DLY TAP"), program)
    assert program.tap_factor == "1"


def test_a_block_that_stays_off_is_switched_off_again_and_no_target_is_fine():
    changes = le.list_changes(le.Program(), le.Program(cabinet="VOX AC30", reverb=le.ReverbHall()))
    sent = [(change.id, change.sub_id, change.value) for change in changes.messages]
    assert (sent[:4], changes.left_out) == ([(3, 3, 9), (3, 5, 6), (2, 3, 0), (2, 5, 0)], [])


def test_the_channel_changes_last():
    changes = le.list_changes(le.Globals(), le.Globals(midi_channel=5, eq_trim=1.0, sysex_out=True)).messages
    assert [(change.id, change.channel) for change in changes] == [(0x41, 1), (0x43, 1), (0x40, 1)]


def transposed(semitones):
    return ensoniq_sd1.Program(voice2=ensoniq_sd1.Voice(transpose=semitones))


def test_a_transposition_goes_as_the_nearest_octave_and_the_rest():
    changes = ensoniq_sd1.list_changes(transposed(0), transposed(-19))
    assert [change.encode() for change in changes.messages] == [
        sd1(0, [1, 1, 11, 0, 255, 254]),
        sd1(0, [1, 1, 11, 1, 0, 5]),
    ]
    assert changes.left_out == []


@pytest.mark.parametrize("before", [-60, -54, -6, 0, 6, 55, 60])
def test_every_transposition_is_reached(before):
    for after in range(-60, 61, 3):
        program = transposed(before)
        for change in ensoniq_sd1.list_changes(program, transposed(after)).messages:
            assert ensoniq_sd1.apply_change(change, program)
        assert program.voice2.transpose == after


def test_the_reference_gives_addresses_as_the_message_takes_them():
    [info] = [info for info in ensoniq_sd1.list_parameters() if info.path == "voice2.pan"]
    change = ensoniq_sd1.ParameterChange(**info.address_fields, value=3)
    assert (info.address, change.encode()) == ((1, 16, 3), sd1(0, [1, 1, 16, 3, 0, 3]))
    assert "| `voice2.pan` | 2, 16, 3 |" in (ROOT / "generated/docs/ensoniq_sd1/parameters.md").read_text()
