"""`farfield evaluate` and `farfield selftest`, which need no database."""

import json
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from click.testing import CliRunner

from calculations.rf import rows
from compliance import __version__
from compliance.cli import main
from tests.calculations.rf.builders import dbm_for, device_json, mode, radio


def evaluate(document, *options):
    content = document if isinstance(document, bytes) else json.dumps(document)
    return CliRunner().invoke(main, ["evaluate", "-", *options], input=content, catch_exceptions=False)


@pytest.mark.parametrize(
    ("power", "cm", "verdict", "status"),
    [
        (20, 20, "pass", 0),
        (0, 1, "exempt", 0),
        (40, 20, "fail", 1),
        (None, 20, "incomplete", 1),
        (20, 1, "needs_evaluation", 1),
    ],
)
def test_exits_with_zero_only_for_pass_or_exempt(power, cm, verdict, status):
    document = device_json(radio(mode(power)), cm=cm)
    table, as_json = evaluate(document), evaluate(document, "--json")
    assert (table.exit_code, table.stdout.splitlines()[-1]) == (status, f"Verdict: {verdict.replace('_', ' ')}")
    assert (as_json.exit_code, json.loads(as_json.stdout)["verdict"]) == (status, verdict)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "Line 1: This is not valid JSON"),
        (b"[]", "is a JSON object"),
        (device_json(distance_cm=5), "distance_cm: "),
    ],
)
def test_bad_input_exits_with_two_and_says_where(content, message):
    result = evaluate(content, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_file_that_is_not_there_exits_with_two(tmp_path):
    assert CliRunner().invoke(main, ["evaluate", str(tmp_path / "absent.json")]).exit_code == 2


def test_the_table_keeps_a_ratio_on_its_side_of_one_and_names_as_text():
    result = evaluate(device_json(radio(mode(dbm_for(1.0004)), name="[red]无线\nLAN\u009b")))
    [line] = [line for line in result.stdout.splitlines() if line.startswith("[red]无线 LAN ")]
    assert line.split()[-5:] == ["1.0004", "1.0000", "1.0004", "-0.01", "fail"]


def test_explain_adds_the_steps_to_either_form():
    assert "S = 100.0 mW / (4π × (20 cm)²) = 0.01989 mW/cm²" in evaluate(device_json(), "--explain").stdout
    body = json.loads(evaluate(device_json(), "--explain", "--json").stdout)
    assert [each["row"] for each in body["explanations"]] == body["results"][0]["rows"]


def test_neither_command_loads_django(tmp_path):
    (tmp_path / "device.json").write_text(json.dumps(device_json()))
    script = (
        "import sys; from compliance.cli import main\n"
        "main(['evaluate', sys.argv[1]], standalone_mode=False); main(['selftest'], standalone_mode=False)\n"
        "sys.exit('django' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "device.json"], check=True, capture_output=True)


def test_selftest_prints_a_dated_record_with_versions():
    days = {f"{datetime.now(UTC):%Y-%m-%d}"}
    result = CliRunner().invoke(main, ["selftest"])
    days.add(f"{datetime.now(UTC):%Y-%m-%d}")
    assert (result.exit_code, result.stdout.splitlines()[-1][:6]) == (0, "PASSED")
    assert f"Farfield:  {__version__}" in result.stdout
    assert any(f"Date:      {day}" in result.stdout for day in days)


def test_selftest_fails_a_copy_that_calculates_wrongly(monkeypatch):
    monkeypatch.setattr(rows, "power_density_mw_cm2", lambda eirp_mw, cm: eirp_mw / (4 * 3.14 * cm**2))
    result = CliRunner().invoke(main, ["selftest"])
    assert (result.exit_code, result.stdout.splitlines()[-1][:6]) == (1, "FAILED")
    assert "DIFFERS" in result.stdout


def test_a_separation_shorter_than_declared_is_not_offered_with_the_allowed_gains():
    far, near = (evaluate(device_json(radio(mode(20)), cm=cm)).stdout for cm in (100, 20))
    assert "Keep at least 20 cm away. The allowed gains hold only from 100 cm." in far
    assert "allowed gains" not in near


def test_a_diversity_row_names_the_chain_that_it_shows():
    diversity = radio(mode([30, 26], combining="one_chain"), gains=(0, 6))
    [line] = [line for line in evaluate(device_json(diversity)).stdout.splitlines() if line.endswith("  pass")]
    assert line.split()[:5] == ["Radio", "Mode", "1", "2450", "26.00"]
