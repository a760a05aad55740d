import shutil
from pathlib import Path

import pytest

from sysexgen.emit.docs.reference import doc_files
from tests.support.paths import ROOT


def snapshot(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.fixture
def project(run, tmp_path):
    run("new", "specs/one")
    (tmp_path / "specs" / "two.yaml").write_text(
        (tmp_path / "specs" / "one.yaml").read_text().replace("device: one", "device: two").replace("F0 7D", "F0 7C")
    )
    assert run("generate").exit_code == 0
    return tmp_path / "generated"


def test_the_committed_output_is_what_the_specs_give(bundled):
    files = {f"sysex_codecs/{name}": text for name, text in bundled.files.items()}
    files |= {f"docs/{name}": text for name, text in doc_files(bundled.devices, "sysex_codecs").items()}
    committed = snapshot(ROOT / "generated")
    del committed[".sysexgen.json"]
    assert [name for name in {*files, *committed} if files.get(name, "").encode() != committed.get(name)] == []


def test_check_fails_when_the_output_is_stale(run, project):
    assert run("generate", "--check").exit_code == 0
    spec = project.parent / "specs" / "one.yaml"
    spec.write_text(spec.read_text().replace("SINE", "NOISE"))
    before, result = snapshot(project), run("generate", "--check")
    assert (result.exit_code, "stale: generated/custom_codecs/one/_labels.py" in result.stderr, snapshot(project)) == (
        1,
        True,
        before,
    )


def test_the_files_of_a_removed_spec_go_and_no_others(run, project):
    mine = {
        "docs/two/notes.md": b"mine",
        "custom_codecs/copy.py": (project / "custom_codecs/two/__init__.py").read_bytes(),
        "docs/two/values.md": b"rewritten",
    }
    for name, data in mine.items():
        (project / name).write_bytes(data)
    (project / "custom_codecs/two/__pycache__").mkdir()
    (project.parent / "specs" / "two.yaml").unlink()
    assert run("generate").exit_code == 0
    assert {name: data for name, data in snapshot(project).items() if "two" in name or "copy" in name} == mine
    assert not (project / "custom_codecs" / "two").exists()


def test_a_file_of_the_users_is_never_overwritten(run, project):
    (project / "docs" / "index.md").write_text("mine")
    before, result = snapshot(project), run("generate")
    assert (result.exit_code, "index.md was not written by sysexgen" in result.stderr, snapshot(project)) == (
        1,
        True,
        before,
    )


def test_another_package_in_the_same_folder_is_left_alone(run, project):
    before, result = snapshot(project), run("generate", "specs/one.yaml", "--package", "other")
    assert ("belongs to the generated package custom_codecs" in result.stderr, snapshot(project)) == (True, before)


def test_a_bad_spec_leaves_the_old_output_whole(run, project):
    before = snapshot(project)
    shutil.copy(project.parent / "specs" / "one.yaml", project.parent / "specs" / "again.yaml")
    assert ("one is already defined" in run("generate").stderr, snapshot(project)) == (True, before)


def test_a_failure_while_writing_leaves_the_old_output_whole(run, project, monkeypatch):
    before, calls, replace = snapshot(project), [], Path.replace

    def fail_once(source, target):
        calls.append(source)
        if len(calls) == 6:
            raise OSError(28, "No space left on device")
        return replace(source, target)

    (project.parent / "specs" / "two.yaml").unlink()
    monkeypatch.setattr(Path, "replace", fail_once)
    assert ("No space left" in run("generate").stderr, snapshot(project)) == (True, before)


@pytest.mark.parametrize("name", ["class", "json", "a-b", "../x"])
def test_a_package_needs_a_name_that_imports(run, name):
    assert run("generate", "--out", "out", "--package", name).exit_code == 2


def test_new_never_replaces_a_spec(run, tmp_path):
    (tmp_path / "acme_synth.yaml").write_text("mine")
    assert (run("new", "Acme Synth").exit_code, (tmp_path / "acme_synth.yaml").read_text()) == (1, "mine")
