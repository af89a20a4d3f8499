"""The limit on risk, and the tool that fits the model."""

import subprocess
import sys

import numpy as np
import pytest
from conftest import BUILD, ROOT

import beltscan

sys.path.append(str(ROOT / "tools" / "risk"))
import additive  # noqa: E402
import fit  # noqa: E402


def test_a_symbol_has_its_risk_and_a_limit_refuses_it(label):
    path = label()
    risk = beltscan.decode(path).symbols[0].risk
    assert 0 < risk < 1e-4
    assert beltscan.decode(path, max_risk=2 * risk).status == "ok"
    assert beltscan.decode(path, max_risk=0).status == "no-read"
    with pytest.raises(beltscan.UsageError, match="from 0 to 1"):
        beltscan.decode(path, max_risk=float("nan"))
    with pytest.raises(TypeError, match="a number"):
        beltscan.decode(path, max_risk="0.01")


def test_results_of_earlier_releases_have_none(label):
    frame = beltscan.decode(label()).to_dict()
    del frame["symbols"][0]["risk"]
    assert beltscan.Frame.from_dict(frame).symbols[0].risk is None


def test_the_fit_finds_known_odds_and_stays_monotone():
    random = np.random.default_rng(1)
    count = 60000
    worse, better, backwards = random.random((3, count))
    groups = random.choice(["a", "b"], count)
    known = 4 * worse**2 - 2 * better + (groups == "b") - 2
    wrong = random.random(count) < 1 / (1 + np.exp(backwards - 0.5 - known))
    rows = additive.Rows(
        {"worse+": worse, "better-": better, "backwards+": backwards},
        groups, wrong * 1.0, np.ones(count), np.zeros(count))
    model = additive.fit(rows)
    assert np.abs(model.log_odds(rows) - known).mean() < 0.1
    assert model.heights["backwards+"].max() < 0.1


def test_the_collector_tells_right_readings_from_wrong(program, tmp_path):
    program("synth", "frames", "--count", "30", "--size", "800x640", "-q",
            "--symbologies", "code128", "--dead-dots", "4-8", "--module", "3",
            "--dead-width", "1-2")
    table = tmp_path / "frames.tsv"
    table.write_bytes(subprocess.check_output(
        [BUILD / "bin" / "beltscan_collect_readings", "frames"]))
    readings = fit.load(table)
    fits = readings[(readings.method == "ink-fit")
                    & (readings.symbology == "code128")]
    assert {0, 1} <= set(fits.wrong)
    assert fits.holds[fits.wrong == 0].all()
    assert not fits.holds[(fits.wrong == 1) & (fits.one_passes == 0)].any()
