import re

import pytest

import sysexgen
from tests.support.paths import ROOT

BANKS = [
    *(f"ensoniq-sd1/disk_bank_{name}.syx" for name in ("sd1_int", "sd1_rom0", "sd1_rom1")),
    *(f"ensoniq-sd1/disk_bank_user_{name}.syx" for name in ("empty_slots", "garbled", "nul_names")),
    *(
        f"ensoniq-sd1/{name}.syx"
        for name in ("disk_presets_sd1_int", "disk_presets_sd1_rom1", "wire_vfx_bank_101", "wire_vfxsd_presets")
    ),
    *(f"other-devices/{name}.syx" for name in ("digitone_sounds", "dx7_rom1a", "jd800_internal", "matrix1000_bank0")),
    *(f"other-devices/{name}.syx" for name in ("pro800_presets", "tempest_sounds", "voyager_bank")),
    "vox-valvetronix-x/vtx-user-programs.syx",
    *(
        f"vox-valvetronix-x/vtxprog/{name}.vtxprog"
        for name in ("USERBANK", "anubis_clean_for_reversing", "marcosmoura/Ghost", "marcosmoura/Queen")
    ),
]
WITH_MORE_THAN_PATCHES = [
    *(f"other-devices/{name}.syx" for name in ("d50_bank", "k1_singles_and_banks", "matrix1000_all_data", "morpheus")),
    "other-devices/jd800_internal.mid",
    "vox-valvetronix-x/vtx-toneroom-startup.syx",
]


@pytest.mark.parametrize(
    ("name", "into"), [*((name, False) for name in BANKS), *((name, True) for name in BANKS + WITH_MORE_THAN_PATCHES)]
)
def test_reversing_a_bank_twice_gives_the_original(corpus, examples, tmp_path, name, into):
    original = current = corpus / name
    versions = []
    for turn in ("first", "second"):
        found = list(sysexgen.find_patches(current, packages=[examples.package]))
        stored = [patch for patch in found if patch.slot is not None] or found
        files = sysexgen.extract(stored, tmp_path / turn)
        assert files == sorted(files)
        again = sysexgen.find_patches(*reversed(files), packages=[examples.package])
        bank, current = current, tmp_path / f"{turn}{original.suffix}"
        sysexgen.assemble(again, current, into=bank if into else None)
        versions.append(current.read_bytes())
        kinds = {patch.kind: [one.fingerprint for one in stored if one.kind == patch.kind] for patch in stored}
        now = [
            one
            for one in sysexgen.find_patches(current, packages=[examples.package])
            if one.slot is not None or stored[0].slot is None
        ]
        assert all(
            [one.fingerprint for one in now if one.kind == kind] == prints[::-1] for kind, prints in kinds.items()
        )
    assert versions[0] != versions[1] == original.read_bytes()


# Read from these dumps by the manual's tables, apart from the codec.
D50 = [
    ("1-1", "A Bright Day", "Brightns U", "Brightns L", "DUAL", 3, 45, 3, 26, 3, 69, 100),
    ("1-4", "Realistic Flute", "RealisticU", "RealisticL", "DUAL", 2, 100, 3, 24, -33, 34, 50),
    ("2-1", "Music Box", "Music box", "Initial", "WHOLE", 2, 100, 2, 36, 9, 1, 26),
    ("3-1", "D-50 Syn Brass", "Syn Brass", "Syn Brass", "DUAL", 13, 50, 1, 12, -6, 1, 90),
    ("3-5", "Mono Octabass", "Octabass", "", "WHOLE-S", 30, 90, 1, 24, 0, 50, 50),
    ("8-8", "", "", "", "WHOLE", 1, 0, 1, 0, -50, 1, 0),
    (None, "Vibraphone", "Vibes 1", "Vibes 2", "DUAL", 9, 92, 3, 24, -20, 2, 60),
]


def test_the_known_values_of_the_d50(corpus):
    patches = list(sysexgen.find_patches(*(corpus / "other-devices").glob("d50_*.syx")))
    rows = [
        (
            *(patch.slot, one.name, one.upper.name, one.lower.name, one.key_mode, one.reverb_type, one.total_volume),
            *(one.upper.structure, part.wg.coarse, part.wg.fine, part.wg.pcm_wave, part.tvf.cutoff),
        )
        for patch in patches
        for one, part in [(patch.record, patch.record.upper.partial1)]
    ]
    assert [row for row in D50 if row not in rows] == []
    assert [problem for patch in patches for problem in patch.record.problems()] == []


def test_a_rename_in_a_real_bank_touches_one_packet(run, corpus):
    path = corpus / "other-devices" / "d50_bank.syx"
    new = run("set", path, "patches[0].name=Another name").stdout_bytes
    old_packets, new_packets = (re.findall(rb"\xf0[^\xf7]*\xf7", data) for data in (path.read_bytes(), new))
    assert [index for index, packet in enumerate(new_packets) if packet != old_packets[index]] == [1]
    assert sum(new_packets[1][5:-1]) % 128 == 0


@pytest.mark.parametrize(
    "name", ["d50_bank", "d50_edit_buffer", "jd800_internal", "jv1080_super_jv_pad", "reface_dx_voice"]
)
def test_a_group_is_one_entry_of_a_document(corpus, examples, tmp_path, name):
    path, packages = corpus / "other-devices" / f"{name}.syx", [examples.package]
    sysexgen.write(tmp_path / "dump.yaml", sysexgen.read(path, packages=packages).entries, packages=packages)
    assert (tmp_path / "dump.yaml").read_text().count("- device:") == 1
    assert (
        b"".join(one.data for one in sysexgen.read(tmp_path / "dump.yaml", packages=packages).entries)
        == path.read_bytes()
    )


def test_each_gs_message_of_a_song_says_what_it_does(run, corpus):
    lines = [
        line for line in run("list", *(corpus / "standard").glob("gs_*.mid")).stdout.splitlines() if "roland_gs" in line
    ]
    assert len(lines) == 20
    assert [
        line for line in lines if not re.search(r"\((mode = GS reset|part\d+\.rhythm = (Off|Map [12]))\)", line)
    ] == []


def test_the_recipe_for_patches_across_packets_reads_a_u220(corpus, compile_text):
    recipe = re.search(r"(?s)## Patches across packets.*?```yaml\n(.*?)```", (ROOT / "docs/recipes.md").read_text())[1]
    frame = "frame: [F0 41 10 2B, body, {checksum: negated_sum, over: address..data}, F7]"
    package = compile_text(f"format: 1\ndevice: u220\n{frame}\n{recipe}").package
    path, damage = corpus / "other-devices" / "u220_factory_truncated.syx", []
    patches = list(sysexgen.find_patches(path, packages=[package], on_error=damage.append))
    assert (patches[1].slot, patches[1].name[:4], "cut off" in str(damage[0])) == (2, "Chor", True)
