import io
import json
import pickle
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

import beltscan


def texts(image, **options):
    return [s.text for s in beltscan.decode(image, **options).symbols]


@pytest.fixture
def grey(label):
    with Image.open(label()) as image:
        return np.array(image.convert("L"))


def test_gives_the_programs_json(program, corpus):
    frames = program("decode", corpus, "--symbologies", "all", "-q",
                     "--format", "jsonl")
    assert any(s["fields"] for frame in frames for s in frame["symbols"])
    for expected in frames:
        frame = beltscan.decode(expected["file"], symbologies="all")
        assert json.dumps(frame.to_dict()) == json.dumps(expected)
        assert pickle.loads(pickle.dumps(frame)) == frame


def test_takes_a_file_in_every_form(label):
    path = label()
    content = path.read_bytes()
    for form in (path, str(path), content, bytearray(content),
                 memoryview(content), io.BytesIO(content),
                 np.fromfile(path, np.uint8)):
        assert texts(form) == ["PARCEL-1"]
    assert beltscan.decode(path).file == "label.png"


LAYOUTS = {
    "read-only": lambda a: np.frombuffer(a.tobytes(), "u1").reshape(a.shape),
    "crop": lambda a: np.pad(a, 9)[9:-9, 9:-9],
    "columns first": np.asfortranarray,
    "every other": lambda a: a.repeat(2, 0).repeat(2, 1)[::2, ::2],
    "backwards": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "one channel": lambda a: a[..., None],
    "rgb": lambda a: np.dstack([a, a, a]),
    "planes": lambda a: np.stack([a, a, a]).transpose(1, 2, 0),
    "broadcast": lambda a: np.broadcast_to(a[..., None], (*a.shape, 3)),
    "clear paper": lambda a: np.dstack([0 * a, 0 * a, 0 * a, 255 - a]),
    "grey and alpha": lambda a: np.dstack([0 * a, 255 - a]),
    "16 bits": lambda a: a.astype("u2") * 257,
    "12 bits in 16": lambda a: a.astype("u2") << 4,
    "big-endian": lambda a: (a.astype("u2") << 4).astype(">u2"),
    "deep rgb": lambda a: np.dstack([a, a, a]).astype("u2") << 8,
    "bool": lambda a: a > 127,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same(grey, layout):
    expected = beltscan.decode(grey)
    assert expected.status == "ok"
    assert beltscan.decode(LAYOUTS[layout](grey)) == expected


def test_weighs_colours_as_for_a_file(grey):
    colour = np.dstack([grey | 128, grey, grey // 3])
    content = io.BytesIO()
    Image.fromarray(colour).save(content, "PNG")
    assert beltscan.decode(colour) == beltscan.decode(content.getvalue())
    assert texts(colour) == ["PARCEL-1"]


@pytest.mark.parametrize(
    "mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "YCbCr", "HSV"])
def test_takes_pil_images(grey, mode):
    assert texts(Image.fromarray(grey).convert(mode)) == ["PARCEL-1"]


@pytest.mark.parametrize("kind", ["<u2", ">u2", "i4"])
def test_takes_deep_pil_images(grey, kind):
    # Cut off at 255, or with its bytes swapped, it would show no dark bars.
    deep = np.where(grey > 127, 0xF00, 0x1FF).astype(kind)
    assert texts(Image.fromarray(deep)) == ["PARCEL-1"]


def test_grey_is_not_copied(grey):
    large = np.pad(grey, 1000, constant_values=255)[5:, 5:]
    tracemalloc.start()
    assert texts(large) == ["PARCEL-1"]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < large.size / 20


def test_options_count(label, grey):
    assert texts(255 - grey) == []
    assert texts(255 - grey, polarity="light") == ["PARCEL-1"]
    frame = beltscan.decode(grey, symbologies=["itf", "code39"])
    assert (frame.status, frame.unread[0].reason) == ("no-read", "not-enabled")
    assert texts(grey, length="code128=3") == []
    assert texts(grey, length=iter(["code128=3", "code128=8"])) != []
    pair = label("+AB", "--symbology", "code39")
    assert texts(pair, full_ascii=True, effort="fast") == ["aB"]
    assert texts(pair, full_ascii=False, skim=False, repair=False) == ["+AB"]
    assert texts(pair, check="code39") == []


@pytest.mark.parametrize("options, kind, cause", [
    ({"symbologies": "qr"}, beltscan.UsageError, "unknown symbology 'qr'"),
    ({"effort": "most"}, ValueError, "fast, normal, max, not 'most'"),
    ({"length": "itf"}, beltscan.UsageError, "itf=8"),
    ({"length": {"itf": 8}}, TypeError, "length takes text"),
    ({"repair": "no"}, TypeError, "True or False"),
    ({"symbology": "itf"}, TypeError, "no option 'symbology'"),
])
def test_a_wrong_option_is_named(options, kind, cause):
    with pytest.raises(kind, match=cause):
        beltscan.decode(np.zeros((9, 9), "u1"), **options)


@pytest.mark.parametrize("image, kind, cause", [
    (None, TypeError, "not NoneType"),
    (b"", beltscan.ImageError, "empty"),
    (b"a note", beltscan.ImageError, "not an image"),
    ("/no/such.png", FileNotFoundError, "such.png"),
    ("/", IsADirectoryError, "/"),
    (__file__, beltscan.ImageError, "test_decode.py.*not an image"),
    (io.StringIO("a"), TypeError, "binary"),
    (np.zeros((9, 9)), TypeError, "float64"),
    (np.zeros((9, 9), "i2"), TypeError, "int16"),
    (np.zeros((2, 9, 9, 3), "u1"), beltscan.ImageError, "shape"),
    (np.zeros((3, 9, 9), "u1"), beltscan.ImageError, "channels"),
    (np.zeros((0, 9), "u1"), beltscan.ImageError, "pixels"),
    (np.broadcast_to(np.uint8(0), (1 << 33, 2)), beltscan.ImageError, "limit"),
    (Image.new("F", (9, 9)), TypeError, "floats"),
    (Image.new("L", (0, 9)), beltscan.ImageError, "0 x 9"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_wrong_image_is_named(image, kind, cause):
    with pytest.raises(kind, match=cause):
        beltscan.decode(image)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.png", "wb") as file:
        file.truncate((1 << 30) + 1)
    with pytest.raises(beltscan.ImageError, match="huge.png.*1 GiB"):
        beltscan.decode(tmp_path / "huge.png")


def test_says_that_a_file_has_more_pages(grey):
    page = Image.fromarray(grey)
    page.save("two.tif", save_all=True, append_images=[page])
    page.save("one.tif")
    assert "decode_batch" in beltscan.decode("two.tif").detail
    assert beltscan.decode("one.tif").detail is None


def test_other_threads_run_meanwhile(corpus):
    content = (corpus / "hard" / "00003.jpg").read_bytes()
    beltscan.decode(content)
    gate, ran = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    other.start()
    # The interpreter now hands its lock over only when it is released.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    gate.release()
    for _ in range(2000):
        if ran or not beltscan.decode(content):
            break
    has_run = bool(ran)
    sys.setswitchinterval(usual)
    other.join()
    assert has_run


def test_threads_give_what_one_gives(corpus):
    files = sorted(corpus.glob("hard/*.jpg")) * 2
    with ThreadPoolExecutor(4) as pool:
        frames = list(pool.map(beltscan.decode, files))
    assert files and frames == [beltscan.decode(file) for file in files]


@pytest.mark.parametrize("fourth", [0, 255])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_reads_opencvs_four_channels_in_any_order(label, fourth, dtype):
    grey = np.asarray(Image.open(label()).convert("L")) // 2 + 30
    bgrx = np.dstack([grey, grey, grey, np.full_like(grey, fourth)])
    bgrx = bgrx.astype(dtype)
    for image in (bgrx, bgrx[..., ::-1], bgrx[..., ::-1].copy(),
                  bgrx[..., 2::-1]):
        assert beltscan.decode(image).symbols[0].text == "PARCEL-1"


def test_reads_bars_that_are_only_in_the_alpha(label):
    grey = np.asarray(Image.open(label()).convert("L"))
    rgba = np.dstack([grey * 0] * 3 + [255 - grey])
    assert beltscan.decode(rgba).symbols[0].text == "PARCEL-1"
