"""`make schema ARGS=--release`."""

import json

import pytest

from compliance import __version__
from tests.support import sample_backup
from tests.support.contract import RELEASED, freeze
from tests.support.python_api import breach


def test_a_release_freezes_its_routes_and_only_the_documented_python_names(tmp_path):
    freeze(tmp_path, "9.0.0")
    assert "/api/v1/devices/" in json.loads((tmp_path / "9.0.0.json").read_text(encoding="utf-8"))["api"]["paths"]
    lines = (tmp_path / "9.0.0.python.txt").read_text(encoding="utf-8").splitlines()
    assert "devices.services:edit_device(device_id, edit, author, *, base=...)" in lines
    assert "devices.history.transactions:Author(actor, source, reason=..., actor_id=...)" in lines
    assert not any("edit_to_snapshot" in line for line in lines)
    assert [cause for cause in map(breach, lines) if cause] == []


@pytest.mark.parametrize("existing", ["9.0.0.json", "9.0.0.python.txt"])
def test_a_released_version_is_never_frozen_again(tmp_path, existing):
    (tmp_path / existing).write_text("as released")
    with pytest.raises(SystemExit, match=r"9\.0\.0 is already frozen"):
        freeze(tmp_path, "9.0.0")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {existing: "as released"}


@pytest.mark.parametrize("kind", ["zip", "json"])
def test_a_released_sample_backup_is_never_made_again(tmp_path, monkeypatch, kind):
    existing = tmp_path / f"{__version__}.{kind}"
    existing.write_text("as released")
    monkeypatch.setattr(sample_backup, "SAMPLES", tmp_path)
    with pytest.raises(SystemExit, match="already has its sample backup"):
        sample_backup.main()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {existing.name: "as released"}


def test_this_version_has_frozen_python_names():
    assert (RELEASED / f"{__version__}.python.txt").exists(), "Run make schema ARGS=--release."
