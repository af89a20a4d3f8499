"""parcels.py BELTSCAN FOLDER: times reconcile and find on made-up results.

The files take about 5 GB of FOLDER while it runs.
"""

import os
import pathlib
import random
import statistics
import subprocess
import sys
import tempfile
import time

EXPECTED, MISSING, UNEXPECTED = 500_000, 100_000, 100_000
ROWS = 2_000_000
CAMERAS = ["top", "left", "right", "exit"]
HEADER = ("file,page,status,symbology,text,raw,aim_id,profile,addon,flags,"
          "x1,y1,x2,y2,x3,y3,x4,y4,angle,module_px,confidence,reason,detail")


def ups_number(serial: int) -> str:
    """Serial numbers of few shippers are the hard case for near numbers."""
    body = f"A{serial % 50:05}03{serial // 50:07}"
    values = [int(c) if c.isdigit() else (ord(c) - 63) % 10 for c in body]
    return f"1Z{body}{-(sum(values[::2]) + 2 * sum(values[1::2])) % 10}"


def write_results(path: pathlib.Path, numbers: list[str], rows: int) -> None:
    """Ten hours, camera by camera, with as many reads of each number."""
    reads = rows // len(CAMERAS) // len(numbers)
    with open(path, "w", newline="") as file:
        file.write(HEADER + "\r\n")
        for delay, camera in enumerate(CAMERAS):
            for index in range(reads * len(numbers)):
                number = numbers[index // reads]
                second = index * 36_000 // (reads * len(numbers)) + 20 * delay
                clock = time.strftime("%H%M%S", time.gmtime(second))
                file.write(
                    f"2026-12-21.tar/{camera}/20261221{clock}_{index:08}.jpg,"
                    f"0,ok,code128,{number},{number},]C0,,,,412,318,951,"
                    "342,946,461,407,437,2.5,2.41,0.98,,\r\n")


def measure(*command: str | pathlib.Path) -> tuple[float, float]:
    """Seconds and MB. GNU time gives the peak of the process alone."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        # grep stops at its first match if it writes to /dev/null.
        subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", report.name, *command],
            check=True, capture_output=True)
        return time.perf_counter() - start, int(report.read()) / 1024


def run(program: str, folder: pathlib.Path) -> None:
    numbers = [ups_number(serial) for serial in range(EXPECTED + UNEXPECTED)]
    random.Random(1).shuffle(numbers)
    manifest, results = folder / "manifest.csv", folder / "results.csv"
    manifest.write_text("Customer,Parcel,Weight\n" + "".join(
        f"Customer {index % 900},{number},{index % 310 / 10}\n"
        for index, number in enumerate(numbers[:EXPECTED])))
    for rows in ROWS, 10 * ROWS:
        write_results(results, numbers[MISSING:], rows)
        os.sync()
        seconds, megabytes = measure(
            program, "reconcile", manifest, results, "-o", folder / "out.csv",
            "--pattern", "{camera}/{time}_*.jpg")
        print(f"reconcile, {rows:,} rows: {seconds:.1f} s, {megabytes:.0f} MB")
        shares = [measure(program, "find", number, results)[0]
                  / measure("grep", "-c", number, results)[0]
                  for number in numbers[-5:]]
        print(f"find, {rows:,} rows: {statistics.median(shares):.1f} times "
              f"grep -c, from {min(shares):.1f} to {max(shares):.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=sys.argv[2]) as scratch:
        run(sys.argv[1], pathlib.Path(scratch))
