"""What pip calls (PEP 517): CMake builds the package, and this zips it.

Debian 12 has no backend for CMake, and a new virtual environment cannot
make a wheel with its setuptools, so this needs only the standard library.
`--config-settings build-dir=FOLDER` builds there, and keeps the build.
"""

import base64
import hashlib
import os
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from io import BytesIO
from pathlib import Path

Settings = dict[str, str] | None

SOURCES = ["CMakeLists.txt", "README.md", "pyproject.toml", "engine", "tools"]
PROJECT = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
NAME = f"{PROJECT['name']}-{PROJECT['version']}"


def _metadata() -> bytes:
    return (
        "Metadata-Version: 2.1\n"
        f"Name: {PROJECT['name']}\n"
        f"Version: {PROJECT['version']}\n"
        f"Summary: {PROJECT['description']}\n"
        f"Requires-Python: {PROJECT['requires-python']}\n"
    ).encode()


def _build(folder: Path) -> dict[str, bytes]:
    """The package's files, by their names in a wheel."""
    if not (folder / "CMakeCache.txt").exists():
        configured = subprocess.run([
            "cmake", "-S", ".", "-B", folder, "-G", "Ninja",
            "-DCMAKE_BUILD_TYPE=Release", "-DBELTSCAN_PROGRAM=OFF",
            "-DBELTSCAN_PRECOMPILE=ON", "-DBELTSCAN_PYTHON=REQUIRED",
            f"-DPython_EXECUTABLE={sys.executable}"])
        if configured.returncode != 0:
            raise SystemExit("`tools/packages build` installs what is needed")
    subprocess.run([
        "cmake", "--build", folder, "--target", "beltscan_python",
        "--parallel", str(len(os.sched_getaffinity(0)))], check=True)
    files = sorted((folder / "python" / "beltscan").iterdir())
    return {f"beltscan/{f.name}": f.read_bytes() for f in files if f.is_file()}


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
    return f"{name},sha256={digest.decode().rstrip('=')},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        files = _build(Path((config_settings or {}).get("build-dir", scratch)))
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    tag = f"{python}-{python}-{platform}"
    info = f"{NAME}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: beltscan\n"
        f"Root-Is-Purelib: false\nTag: {tag}\n").encode()
    record = "".join(_record_line(*file) for file in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    path = Path(wheel_directory, f"{NAME}-{tag}.whl")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
    return path.name


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    info = Path(metadata_directory, f"{NAME}.dist-info")
    info.mkdir()
    (info / "METADATA").write_bytes(_metadata())
    return info.name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as sdist:
        for source in SOURCES:
            sdist.add(source, f"{NAME}/{source}")
        member = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        member.size = len(_metadata())
        sdist.addfile(member, BytesIO(_metadata()))
    return path.name
