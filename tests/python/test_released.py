"""A user's script, written against the released module."""

import json
from pathlib import Path

import numpy as np
import pytest

import beltscan

FILES = Path(__file__).resolve().parents[1] / "released" / "716fdb7"


def test_decodes_with_every_released_option():
    frame = beltscan.decode(
        FILES / "in" / "10.png", symbologies="default", length="itf=14",
        check=["itf"], polarity="both", effort="max", full_ascii=False,
        telepen_numeric=False, join_appended=False, skim=True, repair=True)
    symbol, = frame.symbols
    assert (frame.status, frame.page, frame.time) == ("ok", 0, None)
    assert (symbol.text, symbol.raw, symbol.aim_id) == ("P10", "P10", "]C0")
    assert beltscan.decode(np.zeros((9, 9), np.uint8)).status == "no-code"
    with pytest.raises(beltscan.ImageError):
        beltscan.decode(b"no image")
    assert issubclass(beltscan.UsageError, beltscan.Error)


def test_runs_batches():
    with beltscan.decode_batch(FILES / "in", threads=1, shard=(0, 2),
                               exclude="*b.png", files_from=None) as batch:
        assert [frame.symbols[0].text for frame in batch] == [
            "P10", "P12", "P14"]
        assert batch.skipped == beltscan.Skipped(0, [])
    one, = beltscan.find_passes(FILES / "belt" / "cam2")
    assert one.first_page == 0 and one.frames_seen >= one.frames_read > 0


def test_makes_results_by_position():
    corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
    symbol = beltscan.Symbol(
        "gs1-128", "(10)A", "10A", "]C1", [beltscan.Field("10", "LOT", "A")],
        None, None, [], corners, 0., 2., .9)
    frame = beltscan.Frame("a", 0, "ok", 1, 1, [symbol],
                           [beltscan.Unread(corners, "blur")], None, .5)
    assert beltscan.Frame.from_dict(frame.to_dict()) == frame


@pytest.mark.parametrize("name, row", [("whole.jsonl", beltscan.Frame),
                                       ("passes.jsonl", beltscan.Pass)])
def test_opens_released_results(name, row):
    lines = (FILES / name).read_text().splitlines()
    frames = [row.from_dict(json.loads(line)) for line in lines]
    assert sum(len(frame.symbols) for frame in frames) >= 4
