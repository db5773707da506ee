"""Remembers which premises proved each goal, so that an edit costs only the goals whose proofs it touches.

A file is named for the digest of a goal. Each line holds the digests of premises from which a prover derived it, after
a checksum over the goal and those premises. A line that is damaged, or is in the wrong file, is passed over.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from threading import Lock

from clair_machine.base.errors import ClairError
from clair_machine.base.files import writing
from clair_machine.base.user_files import cache_path
from clair_machine.reasoners.forthel.checking.premises import Premise, Problem, digest

_FORMAT = "forthel-proofs-1"
_MOST_LINES = 200
_LONGEST_FILE = 4 * 2**20


def cache_folder() -> Path | None:
    """`CLAIR_CACHE_DIR`, or else the user's folder for caches."""
    if chosen := os.environ.get("CLAIR_CACHE_DIR"):
        return Path(chosen) / _FORMAT
    return cache_path(_FORMAT)


def _line(name: str, digests: Iterable[str]) -> str:
    body = " ".join(sorted(set(digests)))
    return f"{sha256(f'{_FORMAT} {name} {body}'.encode()).hexdigest()} {body}".rstrip()


class Cache:
    """With no folder, it lasts for one run. Threads may share it."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.has_failed = False
        """Whether something could not be written."""
        self._lines: dict[str, list[str]] = {}
        self._lock = Lock()

    def proof_of(self, problem: Problem) -> tuple[Premise, ...] | None:
        """Premises of the problem that are known to prove its goal."""
        # Of equal premises the latest is taken, which is a local one if there is any.
        premises = {premise.digest: premise for premise in problem.premises}
        for digests in self._entries(digest(problem.goal)):
            if all(each in premises for each in digests):
                return tuple(premises[each] for each in digests)
        return None

    def keep_proof(self, problem: Problem, used: Iterable[Premise]) -> None:
        self._add(digest(problem.goal), (premise.digest for premise in used))

    def was_probed(self, problem: Problem) -> bool:
        """Whether just these premises have been searched for a contradiction, in vain."""
        return bool(self._entries(_probe_name(problem)))

    def keep_probe(self, problem: Problem) -> None:
        self._add(_probe_name(problem), ())

    def _entries(self, name: str) -> list[list[str]]:
        with self._lock:
            return [line.split()[1:] for line in self._loaded(name)]

    def _loaded(self, name: str) -> list[str]:
        if name not in self._lines:
            text = ""
            with suppress(OSError):
                if self.folder and (self.folder / name).is_file():
                    with (self.folder / name).open(encoding="ascii", errors="replace") as stream:
                        text = stream.read(_LONGEST_FILE)
            self._lines[name] = [line for line in text.splitlines() if line == _line(name, line.split()[1:])]
        return self._lines[name]

    def _add(self, name: str, digests: Iterable[str]) -> None:
        with self._lock:
            lines = self._lines[name] = list(dict.fromkeys([_line(name, digests), *self._loaded(name)]))[:_MOST_LINES]
            if self.folder and not self.has_failed:
                try:
                    self.folder.mkdir(parents=True, exist_ok=True)
                    with writing(self.folder / name) as stream:
                        stream.write("".join(f"{line}\n" for line in lines))
                except (OSError, ClairError):
                    self.has_failed = True


def _probe_name(problem: Problem) -> str:
    return "probe-" + _line("probe", (premise.digest for premise in problem.premises)).split()[0]
