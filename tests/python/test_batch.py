import os
import signal
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import pytest

import beltscan


def dicts(batch):
    return [frame.to_dict() for frame in batch]


def threads():
    return len(os.listdir("/proc/self/task"))


def test_gives_the_programs_json_and_goes_on_after_errors(program, corpus):
    with tarfile.open("night.tar", "w") as tar:
        tar.add(corpus / "nominal", "cam1")
    inputs = ["gone.jpg", "night.tar", corpus / "hard"]
    frames = dicts(beltscan.decode_batch(inputs, threads=3))
    assert frames == program("decode", *inputs, "--format", "jsonl", "-q")
    assert [frames[0]["status"], frames[1]["status"]] == ["error", "ok"]


def test_reads_films_and_finds_passes(program):
    program("synth", "film", "--film", "--count", "1", "--size", "640x480",
            "--symbols", "1", "--step", "200", "--quiet")
    for command, call in [("decode", beltscan.decode_batch),
                          ("passes", beltscan.find_passes)]:
        frames = dicts(call(Path("film")))
        assert frames == program(command, "film", "--format", "jsonl", "-q")
        assert any(frame["symbols"] and "time" in frame for frame in frames)


def test_takes_the_programs_options_and_any_name(label):
    os.mkdir("in")
    names = ["in/a.png", "in/b.png", os.fsdecode(b"in/caf\xe9.png")]
    for name in names:
        label().rename(name)
    Path("in/notes.txt").write_text("no image")
    Path("list").write_text("in/b.png\n")

    def files(*inputs, **options):
        return [f.file for f in beltscan.decode_batch(*inputs, **options)]
    assert files("in") == names
    assert files(["in"], exclude="b.*") == names[::2]
    assert files("in", exclude="*.txt", shard=(0, 2)) == names[::2]
    assert files("in", exclude=["*.txt"], shard="1/2") == names[1:2]
    assert files(files_from="list") == ["in/b.png"]
    assert files([]) == []
    batch = beltscan.decode_batch("in", symbologies="itf")
    assert {frame.status for frame in batch} == {"no-read"}
    assert batch.skipped == (1, ["in/notes.txt"])


@pytest.mark.parametrize("inputs, options, cause", [
    ("a", {"threads": -1}, "threads"),
    ("a", {"threads": 1 << 40}, "threads"),
    ("a", {"shard": (2, 2)}, "shard"),
    ("a", {"shard": "half"}, "shard"),
    ("a", {"symbologies": "qr"}, "qr"),
    (["-", "-"], {}, "standard input"),
    (b"\x89PNG\0", {}, "use decode"),
])
def test_wrong_usage_is_raised_at_once(inputs, options, cause):
    with pytest.raises(beltscan.UsageError, match=cause):
        beltscan.decode_batch(inputs, **options)


def test_a_missing_list_is_raised():
    with pytest.raises(beltscan.UsageError, match="no-such-list"):
        list(beltscan.decode_batch(files_from="no-such-list"))


def test_stops_when_it_is_abandoned_or_closed(corpus):
    def wait_for_threads(count):
        for _ in range(3000):
            if threads() <= count:
                return True
            time.sleep(0.01)
    before = threads()
    endless = [corpus] * 100_000
    for frame in beltscan.decode_batch(endless, threads=2):
        assert threads() > before
        break
    assert wait_for_threads(before)
    with beltscan.decode_batch(endless, threads=2) as batch:
        assert next(batch).width > 0
    assert wait_for_threads(before)
    assert list(batch) == []


@pytest.mark.parametrize("waits_for_a_pipe", [False, True])
def test_answers_ctrl_c(corpus, waits_for_a_pipe):
    inputs = ["-"] if waits_for_a_pipe else [str(corpus)]
    script = f"""
import beltscan, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
batch = beltscan.decode_batch({inputs!r} * {1 if waits_for_a_pipe else 99999})
print(flush=True)
list(batch)
"""
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script], stdin=pipe,
                          stdout=pipe, stderr=pipe) as child:
        try:
            child.stdout.readline()
            time.sleep(0.2)
            child.send_signal(signal.SIGINT)
            assert child.wait(60) == -signal.SIGINT
        finally:
            child.kill()
        assert b"KeyboardInterrupt" in child.stderr.read()
