"""Checks that the peers read the same values as the generated codecs, before any is timed."""

from sysexgen.runtime.classes.registry import attribute_name


def peer_numbers(parsed):
    """The numbers in a peer's result by field name, with the containers that only group bits taken away."""
    numbers = {}
    for name, value in (parsed if isinstance(parsed, dict) else vars(parsed)).items():
        if isinstance(value, dict) and name[0] == "b":
            numbers |= peer_numbers(value)
        elif isinstance(value, int) or hasattr(value, "intvalue"):
            numbers[name] = int(value) & 0xFF
    return numbers


def our_numbers(record):
    numbers = [item for item in record._LAYOUT.fields.values() if hasattr(item, "values") and not item.hidden]
    return {item.name: item.values.store(getattr(record, attribute_name(item.name))) for item in numbers}


def check_bank(ours, programs):
    count = 0
    for program, peer in zip(ours.programs, programs, strict=True):
        voices, peer_voices = [program.voice1, program.voice2, program.voice3, program.voice4], list(peer.voices)
        if program.upper.pitch_table == "OFF":
            voices += [program.upper.voice5, program.upper.voice6]
            peer_voices += getattr(peer.upper, "voices", peer.upper)
        elif program.upper.pitch_table == "ON":
            keys = peer.upper["keys"] if isinstance(peer.upper, dict) else peer.upper.keys
            assert [(key.key, key.fine) for key in program.upper.keys] == [(key.key, key.fine) for key in keys]
        for voice, theirs in zip(voices, peer_voices, strict=True):
            for own, other in (
                (voice, theirs),
                *((getattr(voice, name), getattr(theirs, name)) for name in ("env1", "env2", "env3")),
            ):
                assert our_numbers(own).items() <= peer_numbers(other).items()
                count += len(our_numbers(own))
            wave = [peer_numbers(theirs)[name] for name in ("wave_mode", "wave_amount", "wave_start")]
            assert list(voice.wave.encode()) == wave
        name = peer.name if isinstance(peer.name, str) else peer.name.decode()
        assert (program.name, program.glide_time, program.timbre) == (name.rstrip(), peer.glide_time, peer.timbre)
        assert list(program.effect.encode()) == [*peer.effect_parameters, peer.fx1_mix, peer.fx2_mix, peer.effect_type]
    assert count > 25_000


def check_program(ours, peer):
    assert (ours.name, ours.reverb_on, ours.reverb.mix) == (peer.name.rstrip(), peer.on.reverb, peer.reverb_mix)
    for own, other in ((ours.amp, peer), (ours.pedal1, peer.pedal1), (ours.pedal2, peer.pedal2)):
        for name, stored in our_numbers(own).items():
            shown = getattr(own, name)
            assert (int(other[name]) == stored) if isinstance(shown, str) or name == "voice" else other[name] == shown
