"""Makes each golden trace a test.

Every run of pytest loads this module, whatever its version, so it imports and assumes nothing until it is asked to.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pytest

_OLDEST_PYTEST = (7, 2)


def _is_supported() -> bool:
    import pytest

    return tuple(getattr(pytest, "version_tuple", ())[:2]) >= _OLDEST_PYTEST


def pytest_addoption(parser: "pytest.Parser") -> None:
    group = parser.getgroup("clair")
    text = "Test each CLAIR program in this folder against its golden trace."
    group.addoption("--clair-goldens", action="append", default=[], metavar="DIR", help=text)
    text = "Folders of CLAIR programs to test against their golden traces."
    if _is_supported():
        parser.addini("clair_goldens", text, type="paths")
    else:  # pytest 6 refuses that type
        parser.addini("clair_goldens", text, type="args")
    text = "Fail a CLAIR golden if a warning puts the comparison in doubt."
    group.addoption("--clair-strict", action="store_true", help=text)
    parser.addini("clair_strict", text, type="bool", default=False)
    text = "Fail a CLAIR golden on every warning."
    group.addoption("--clair-strict-all", action="store_true", help=text)
    parser.addini("clair_strict_all", text, type="bool", default=False)


def pytest_configure(config: "pytest.Config") -> None:
    if not (config.getoption("clair_goldens") or config.getini("clair_goldens")):
        return
    if not _is_supported():
        import pytest

        oldest = ".".join(map(str, _OLDEST_PYTEST))
        raise pytest.UsageError(
            f"clair goldens: they need pytest {oldest} or later, and this is {pytest.__version__}; "
            "upgrade it, or pass `-p no:clair` and check them with `clair golden`"
        )
    from clair_machine.conformance.goldens.collecting import register

    register(config)
