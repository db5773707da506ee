import pytest

from clair_machine.seam import table


@pytest.fixture
def other_languages(monkeypatch):
    for name in ("quiz", "proofs"):
        monkeypatch.setitem(table.LANGUAGES, name, table.Entry(f".{name}", "tests.teach.playground.quiz"))
