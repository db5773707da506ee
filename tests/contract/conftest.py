import pytest

from clair_machine.seam import table


@pytest.fixture(autouse=True)
def _counter_machine(monkeypatch):
    monkeypatch.setitem(table.LANGUAGES, "counter", table.Entry(".counter", "tests.contract.counter"))
