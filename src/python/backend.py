"""Builds the wheel and the source archive (PEP 517) by the project's own configure and make.

So the C sources, the flags and the test of the arithmetic are those of the program, and a build
needs no other Python package. CC, CFLAGS and PKG_CONFIG_PATH reach configure; JOBS limits make.
"""

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]

# The oldest Python of the stable ABI that core.h asks for.
ABI_TAG = "cp311-abi3"


def version() -> str:
    found = re.search(r"AC_INIT\(\[mnqp\], \[(.+?)\]", (TOP / "configure.ac").read_text())
    if found is None:
        raise RuntimeError("configure.ac states no version")
    return found[1]


def metadata() -> bytes:
    project = tomllib.loads((TOP / "pyproject.toml").read_text("utf-8"))["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {version()}",
        f"Summary: {project['description']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {name}" for name in project["dependencies"]),
    ]
    for extra, names in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {name}; extra == "{extra}"' for name in names]
    lines += ["Description-Content-Type: text/markdown", ""]
    return "\n".join([*lines, (TOP / project["readme"]).read_text("utf-8")]).encode()


def make(goal: str, folder: str) -> None:
    if not (TOP / "configure").exists():
        subprocess.run(["make", "-s", "configure"], cwd=TOP, check=True)
    subprocess.run([TOP / "configure", "--quiet", "--disable-archives", "--without-ampl",
                    "--disable-python-tests", f"PYTHON={sys.executable}"],
                   cwd=folder, check=True)
    jobs = os.environ.get("JOBS") or os.cpu_count() or 1
    subprocess.run(["make", "-s", f"-j{jobs}", goal], cwd=folder, check=True)


def record(files: dict[str, bytes], own_name: str) -> bytes:
    lines = []
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        lines.append(f"{name},sha256={digest},{len(content)}\n")
    return "".join([*lines, f"{own_name},,\n"]).encode()


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        make("python", folder)
        package = sorted(Path(folder, "python", "mnqp").iterdir())
        files = {f"mnqp/{path.name}": path.read_bytes() for path in package}
    tag = f"{ABI_TAG}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    info, wheel = f"mnqp-{version()}.dist-info", f"mnqp-{version()}-{tag}.whl"
    files[f"{info}/COPYING"] = (TOP / "COPYING").read_bytes()
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: mnqp\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    files[f"{info}/RECORD"] = record(files, f"{info}/RECORD")
    with zipfile.ZipFile(Path(wheel_directory, wheel), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """The tarball of `make dist`, with the file that Python's tools look for."""
    name, content = f"mnqp-{version()}", metadata()
    with tempfile.TemporaryDirectory() as folder:
        make("distdir", folder)
        with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
            archive.add(Path(folder, name), name)
            entry = tarfile.TarInfo(f"{name}/PKG-INFO")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return f"{name}.tar.gz"
