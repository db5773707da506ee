from pathlib import Path

import pytest

from clair_machine.seam import table


class Suite:
    """The working folder, as a place to keep goldens."""

    def __init__(self, clair):
        self._clair = clair

    def __call__(self, *arguments, stdin=None):
        return self._clair("golden", *arguments, stdin=stdin)

    def write(self, files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")

    def record(self, files, *options):
        self.write(files)
        assert self(*files, "--update", *options).exit_code == 0

    def edit(self, name, old, new):
        text = Path(name).read_text(encoding="utf-8")
        assert old in text
        self.write({name: text.replace(old, new, 1)})

    def files(self):
        return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    def changed_since(self, before):
        return {name for name, _ in before.items() ^ self.files().items()}


@pytest.fixture
def suite(clair, tmp_path, monkeypatch):
    """Runs `clair golden` in an empty folder, where the counter machine is a language too."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(table.LANGUAGES, "counter", table.Entry(".counter", "tests.contract.counter"))
    return Suite(clair)
