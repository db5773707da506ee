"""What a site carries besides its page: this package, the libraries that it needs, their licences, and Pyodide."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.files import name_of
from clair_machine.seam.findings import Code

_OTHER_PYODIDE = Code("other-pyodide", "The copy of Pyodide is not the version that the playground is tested with.")

Files: TypeAlias = dict[str, bytes]

PYODIDE_VERSION = "314.0.8"
PYODIDE_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"

# The other dependencies serve the terminal and the fuzzer. parsimonious's `regex` is compiled: see worker.js.
_LIBRARIES = {"attrs": ("attr", "attrs"), "parsimonious": ("parsimonious",)}
_NEVER_RUN = ("__pycache__", "tests")
_LICENCE = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)
# A browser refuses a module whose server does not call it JavaScript, and many servers do not know `.mjs`.
_PYODIDE_FILES = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "pyodide-lock.json": "pyodide-lock.json",
    "python_stdlib.zip": "python_stdlib.zip",
}
_ABOUT_PYODIDE = """\
Pyodide {version}

This site carries an unchanged copy of Pyodide, in which two files have other names.
Pyodide is under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/
Its source code is at https://github.com/pyodide/pyodide
It is built from CPython, under the licences at https://docs.python.org/3/license.html,
and from Emscripten, under those at https://github.com/emscripten-core/emscripten/blob/main/LICENSE
"""


def python_archive() -> bytes:
    """The Python that the worker unpacks. Equal sources give equal bytes."""
    packages = ["clair_machine", *(package for each in _LIBRARIES.values() for package in each)]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in sorted(pair for package in packages for pair in _files_of(package)):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _files_of(package: str) -> Iterator[tuple[str, bytes]]:
    spec = find_spec(package)
    if spec is None or spec.origin is None or not Path(spec.origin).is_file():
        raise ClairError(f"the files of {package} cannot be found", hint="install clair-machine with pip")
    folder = Path(spec.origin).parent
    for file in folder.rglob("*"):
        parts = file.relative_to(folder).parts
        if file.is_file() and not any(part in _NEVER_RUN or part.startswith(".") for part in parts):
            yield "/".join((package, *parts)), file.read_bytes()


def licences(pyodide: Path | None) -> str:
    """One text, with the licence of everything that the site carries."""
    sections = ["This site runs clair-machine, and carries the following software with it."]
    sections += map(_licence_of, _LIBRARIES)
    if pyodide:
        texts = [file for file in sorted(pyodide.iterdir()) if _LICENCE.match(file.name) and file.is_file()]
        sections.append(_ABOUT_PYODIDE.format(version=_version_in(pyodide) or "of an unknown version"))
        sections += (file.read_text(encoding="utf-8", errors="replace") for file in texts)
    return f"\n\n{'=' * 80}\n".join(section.strip() for section in sections) + "\n"


def _licence_of(library: str) -> str:
    try:
        found = metadata.distribution(library)
        texts = [file.read_text(encoding="utf-8") for file in found.files or () if _LICENCE.match(file.name)]
    except (metadata.PackageNotFoundError, OSError):
        texts = []
    if not texts:
        message = f"{library} is installed without its licence, which the site must carry"
        raise ClairError(message, hint=f"pip install --force-reinstall {library}")
    return "\n\n".join([f"{library} {found.version}", *texts])


def pyodide_in(folder: Path) -> Path:
    """The copy of Pyodide that is this folder, or that npm installed in it."""
    installed = folder / "node_modules" / "pyodide"
    folder = installed if installed.is_dir() else folder
    hint = f"`npm install pyodide@{PYODIDE_VERSION}` puts one in node_modules/pyodide"
    if not folder.is_dir():
        raise ClairError(f"there is no folder {name_of(folder)} with a copy of Pyodide", hint=hint)
    for name in _PYODIDE_FILES:
        if not (folder / name).is_file():
            raise ClairError(f"{name_of(folder)} is no copy of Pyodide {PYODIDE_VERSION}: it has no {name}", hint=hint)
    if (version := _version_in(folder)) != PYODIDE_VERSION:
        found = f"is Pyodide {version}" if version else "does not say which Pyodide it is"
        _OTHER_PYODIDE.report(
            f"{name_of(folder)} {found}, and the playground is tested only with {PYODIDE_VERSION}", hint=hint
        )
    return folder


def _version_in(pyodide: Path) -> str | None:
    try:
        return clipped(str(json.loads((pyodide / "package.json").read_bytes())["version"]))
    except (OSError, ValueError, LookupError, TypeError):
        return None


def pyodide_files(pyodide: Path) -> Files:
    return {ours: (pyodide / theirs).read_bytes() for theirs, ours in _PYODIDE_FILES.items()}
