"""What a page calls files. It gets passed around, so it names a folder only where nothing else tells two apart."""

import re
from collections.abc import Iterable
from pathlib import PurePath

_FOLDERS_FROM_THE_ROOT = re.compile(r"(?<= )(?:[A-Z]:)?[/\\](?:[^\s/\\`\"]+[/\\])+")


class FileNames:
    def __init__(self, paths: Iterable[str]) -> None:
        parts = {path: PurePath(path).parts for path in paths}
        self._short = {path: _own_ending(own, set(parts.values())) for path, own in parts.items()}
        longest_first = sorted(self._short, key=len, reverse=True)
        self._any_path = re.compile("|".join(map(re.escape, longest_first)))

    def short(self, path: str) -> str:
        return self._short.get(path) or PurePath(path).name

    def in_text(self, text: str) -> str:
        """A text with the short name in place of each of the paths."""
        return self._any_path.sub(lambda path: self.short(path[0]), text)

    def in_message(self, message: str) -> str:
        """A message may also name a place that is no input, such as a cache."""
        return _FOLDERS_FROM_THE_ROOT.sub("", self.in_text(message))


def _own_ending(parts: tuple[str, ...], paths: set[tuple[str, ...]]) -> str:
    """The fewest last parts of a path with which no other ends."""
    others = paths - {parts}
    length = 1
    while length < len(parts) and any(other[-length:] == parts[-length:] for other in others):
        length += 1
    return str(PurePath(*parts[-length:]))
