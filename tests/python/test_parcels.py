import pytest

import beltscan

RESULTS = ("file,page,status,symbology,text\n"
           "top/0100.png,0,ok,code128,TBA314159265358\n"
           "top/0103.png,0,ok,code128,TBA314159265358\n")


@pytest.fixture
def results(tmp_path):
    (tmp_path / "r.csv").write_text(RESULTS)
    return tmp_path / "r.csv"


def test_reconcile_gives_plain_rows_and_warns(tmp_path, results):
    manifest = tmp_path / "m.csv"
    manifest.write_text("to;nr\nA;tba 314159265358\nB;6.14141E+15\n")
    with pytest.warns(UserWarning, match="row 3.*spreadsheet"):
        seen, lost = beltscan.reconcile(
            manifest, results, pattern="{camera}/{time}.png")
    assert (seen["status"], seen["sightings"], seen["to"]) == (
        "repeated", 2, "A")
    assert (lost["status"], lost["first_file"]) == ("missing", None)
    with pytest.raises(beltscan.UsageError, match="no column 7"):
        beltscan.reconcile(manifest, [results], column=7)


def test_find_gives_a_row_for_each_symbol(results):
    rows = beltscan.find("TBA 314159265358", results.parent)
    assert [row["file"] for row in rows] == ["top/0100.png", "top/0103.png"]
    assert rows[0]["tracking"]["carrier"] == "amazon"
    assert rows[0]["results"] == str(results)
    assert beltscan.find("TBA31415926535", results) == []
    with pytest.raises(TypeError):
        beltscan.find(314159265358, results)


def test_results_without_tracking_gain_it():
    stored = {
        "file": "a.png", "page": 0, "status": "ok", "width": 9, "height": 9,
        "unread": [], "detail": None, "symbols": [{
            "symbology": "code128", "text": "TBA314159265358",
            "raw": "TBA314159265358", "aim_id": "]C0", "fields": [],
            "profile": None, "addon": None, "flags": [], "corners": [],
            "angle": 0, "module_px": 2, "confidence": 1}]}
    frame = beltscan.Frame.from_dict(stored)
    assert frame.symbols[0].tracking == beltscan.Tracking(
        "amazon", "TBA314159265358", None)
    assert beltscan.Frame.from_dict(frame.to_dict()) == frame
