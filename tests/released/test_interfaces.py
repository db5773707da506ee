"""The flags and the Python parameters that each release offered are still taken."""

import inspect
import json
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

HERE = Path(__file__).parent
OFFERED = {
    "13676c7": json.loads((HERE / "offered.json").read_text(encoding="utf-8")),
    "f4aac12": json.loads((HERE / "f4aac12" / "offered.json").read_text(encoding="utf-8")),
}


def entries(section):
    return [(release, key) for release in OFFERED for key in OFFERED[release][section]]


@pytest.mark.parametrize(("release", "command"), entries("options"))
def test_every_flag_is_still_taken(clair, tmp_path, monkeypatch, release, command):
    monkeypatch.chdir(tmp_path)
    words = command.split()
    assert clair(*words, "--no-such-flag", "--help").exit_code == 2
    for flag, option in OFFERED[release]["options"][command].items():
        assert clair(*words, flag, *["1"] * option["values"], "--help").exit_code == 0, flag
        if option["choices"]:
            refusal = f"Invalid value for '{flag}'"
            assert refusal in clair(*words, flag, "no-such-choice").stderr
            assert [choice for choice in option["choices"] if refusal in clair(*words, flag, choice).stderr] == []


@pytest.mark.parametrize("name", OFFERED["f4aac12"]["names"])
def test_every_public_module_keeps_its_names(name):
    module = import_module(name)
    released = OFFERED["f4aac12"]["names"][name]
    assert set(released) <= set(module.__all__)
    assert all(getattr(module, member) for member in released)


@pytest.mark.parametrize(("release", "name"), entries("signatures"))
def test_every_call_still_binds_as_it_did(release, name):
    signature = inspect.signature(resolve_name(f"clair_machine.{name}"))
    parameters = OFFERED[release]["signatures"][name]
    positional = [parameter["name"] for parameter in parameters if parameter["positional"]]
    assert signature.bind_partial(*positional).arguments == {name: name for name in positional}
    signature.bind(**{parameter["name"]: None for parameter in parameters})
    signature.bind(**{parameter["name"]: None for parameter in parameters if parameter["required"]})
