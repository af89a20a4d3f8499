import os
import shutil
import signal
import subprocess
import sys
import tarfile
import time
from concurrent.futures import ThreadPoolExecutor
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


def test_reads_videos_and_finds_passes(program):
    program("synth", "video", "--film", "--count", "1", "--size", "640x480",
            "--symbols", "1", "--step", "200", "--quiet")
    for command, call in [("decode", beltscan.decode_batch),
                          ("passes", beltscan.find_passes)]:
        frames = dicts(call(Path("video")))
        assert frames == program(command, "video", "--format", "jsonl", "-q")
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


def test_loses_no_result_to_ctrl_c(label):
    names = [str(label(f"P{i}", name=f"{i}.png")) for i in range(7)] * 300
    script = f"""
import beltscan, signal
def interrupt(*_):
    if armed:
        raise KeyboardInterrupt
armed, files, interrupts = False, [], 0
batch = beltscan.decode_batch({names!r})
signal.signal(signal.SIGALRM, interrupt)
while True:
    try:
        armed = True
        signal.setitimer(signal.ITIMER_REAL, .0001 + interrupts % 20 / 20000)
        for frame in batch:
            files.append(frame.file)
        armed = False
        break
    except KeyboardInterrupt:
        interrupts += 1
signal.setitimer(signal.ITIMER_REAL, 0)
assert files == {names!r} and interrupts > 20, (len(files), interrupts)
"""
    subprocess.run([sys.executable, "-"], input=script, text=True, check=True)


def test_gives_each_result_to_one_of_several_threads(label):
    names = [str(label(f"P{i}", name=f"{i}.png")) for i in range(9)] * 50
    batch = beltscan.decode_batch(names)
    with ThreadPoolExecutor(3) as pool:
        shares = pool.map(lambda _: [frame.file for frame in batch], range(3))
    assert sorted(sum(shares, [])) == sorted(names)


@pytest.mark.parametrize("call", [beltscan.decode_batch, beltscan.find_passes])
def test_keeps_its_folder_after_chdir(label, program, call):
    for index in range(150):
        os.makedirs(f"in/{index}")
        shutil.copy(label() if index == 0 else "label.png", f"in/{index}")
    program("synth", "video", "--film", "--count", "1", "--size", "640x480",
            "--symbols", "1", "--step", "200", "--quiet")
    with tarfile.open("a.tar", "w") as tar:
        tar.add("label.png")
    shutil.copy("label.png", "no-extension")
    Path("list").write_text("a.tar\nno-extension\n")
    expected = dicts(call(["in", "video"], files_from="list"))
    batch = call(["in", "video"], files_from="list", threads=1)
    os.chdir("in")
    assert dicts(batch) == expected
    assert all(row["status"] != "error" for row in expected)


def test_raises_in_a_forked_child_and_goes_on_in_the_parent(corpus):
    script = f"""
import beltscan, os, sys
batch = beltscan.decode_batch([{str(corpus / "nominal")!r}] * 30, threads=2)
first = next(batch)
if os.fork() == 0:
    try:
        list(batch)
    except beltscan.UsageError as error:
        own = beltscan.decode_batch(first.file, threads=2)
        sys.exit("forked" not in str(error) or list(own) != [first])
    sys.exit(1)
assert os.wait()[1] == 0
assert (len(list(batch)) + 1) % 30 == 0
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=100)


def test_takes_a_pass_back_from_its_dict(label):
    one, = beltscan.find_passes(label())
    assert beltscan.Frame.from_dict(one.to_dict()) == one


def test_has_the_warnings_of_its_run(program):
    subprocess.run("ffmpeg -v error -f lavfi -i color=s=32x32:d=0.1 -map 0 "
                   "-map 0 two.mkv".split(), check=True)
    batch = beltscan.decode_batch("two.mkv")
    assert {frame.status for frame in batch} == {"no-code"}
    assert "several video streams" in batch.warnings[0]
