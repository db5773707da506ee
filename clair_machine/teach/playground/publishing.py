"""Puts a site into a folder whole or not at all, and removes nothing that it did not write.

A site is one page and the folders that the page names. Each folder is named for its contents, so a new one can be put
beside the old, and replacing the page then switches the whole site at once, even while it is being served. A name that
fits the contents also proves that a folder is ours and unchanged. The page's last line does the same for the page.
"""

import hashlib
import os
import re
import shutil
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of, writing
from clair_machine.seam.findings import Code
from clair_machine.teach.playground.carried import Files

_OLD_FOLDER_KEPT = Code("old-folder-kept", "A folder is no longer part of the site, and was not removed.")

_PAGE = "index.html"
_FOLDER = re.compile("clair-[0-9a-f]{16}")


def folder_name(files: Files) -> str:
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(os.fsencode(name) + b"\0" + hashlib.sha256(files[name]).digest())
    return f"clair-{digest.hexdigest()[:16]}"


def check_destination(site: Path) -> None:
    """Refuses all but a new folder, one with only hidden files such as `.git`, and an earlier playground."""
    if not site.is_dir():
        if os.path.lexists(site):
            raise ClairError(f"{name_of(site)} is not a folder", hint="name a new folder after -o")
    elif os.path.lexists(page := site / _PAGE):
        if page.is_symlink() or not page.is_file() or not _is_sealed(page.read_text("utf-8", errors="replace")):
            message = f"{name_of(page)} would be lost: `clair playground` did not write it, or it was changed since"
            raise ClairError(message, hint="move it away, or name a new folder after -o")
    elif any(not (entry.name.startswith(".") or _FOLDER.fullmatch(entry.name)) for entry in site.iterdir()):
        raise ClairError(f"{name_of(site)} holds other files, and no playground", hint="name a new folder after -o")


def publish(site: Path, page: str, folders: Iterable[Files]) -> None:
    named = {folder_name(files): files for files in folders}
    with ExitStack() as undo:
        for missing in reversed([each for each in (site, *site.parents) if not each.exists()]):
            missing.mkdir(exist_ok=True)
            undo.callback(_remove_if_empty, missing)
        for name, files in named.items():
            if not os.path.lexists(site / name):
                _write_folder(site / name, files)
                undo.callback(shutil.rmtree, site / name, ignore_errors=True)
            elif not _is_intact(site / name):
                raise ClairError(f"{name_of(site / name)} was changed since it was written", hint="move it away")
        with writing(site / _PAGE) as stream:
            stream.write(page + _seal(page))
        undo.pop_all()
    for old in sorted(site.iterdir()):
        if _FOLDER.fullmatch(old.name) and old.name not in named:
            _remove_if_ours(old)


def _write_folder(folder: Path, files: Files) -> None:
    draft = folder.with_name(f".clair-{os.urandom(6).hex()}.tmp")
    draft.mkdir()
    try:
        for name, content in files.items():
            (draft / name).write_bytes(content)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _remove_if_ours(folder: Path) -> None:
    try:
        if _is_intact(folder):
            shutil.rmtree(folder)
        else:
            _OLD_FOLDER_KEPT.report(
                f"{name_of(folder)} is no longer part of the site, but is kept, since it was changed"
            )
    except OSError as error:
        _OLD_FOLDER_KEPT.report(
            f"{name_of(folder)} is no longer part of the site, but cannot be removed: {error.strerror}"
        )


def _is_intact(folder: Path) -> bool:
    if folder.is_symlink() or not folder.is_dir() or not all(entry.is_file() for entry in folder.iterdir()):
        return False
    return folder_name({file.name: file.read_bytes() for file in folder.iterdir()}) == folder.name


def _seal(page: str) -> str:
    return f"<!-- Written by `clair playground`: {hashlib.sha256(page.encode()).hexdigest()[:16]} -->\n"


def _is_sealed(text: str) -> bool:
    page = text[: -len(_seal(""))]
    return text == page + _seal(page)
