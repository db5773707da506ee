"""An executable semantics for CLAIR. The names in `__all__` are public; the modules beneath are not.

They are imported on first use, since pytest loads this package for its plugin in every project.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from clair_machine.base.displayable import Displayable as _Displayable

if TYPE_CHECKING:
    from clair_machine.base.errors import ClairError
    from clair_machine.base.limits import Limits
    from clair_machine.base.runs import Outcome, Result
    from clair_machine.calculus.arms import Step
    from clair_machine.calculus.terms import Term
    from clair_machine.programs.graphs.library import BeliefGraph
    from clair_machine.programs.library import check, evaluate, explain, from_json, parse, pretty, step, to_json
    from clair_machine.teach.notebook import reduction

__version__ = "0.1.0"

__all__ = [
    "BeliefGraph",
    "ClairError",
    "Limits",
    "Outcome",
    "Result",
    "Step",
    "Term",
    "check",
    "evaluate",
    "explain",
    "from_json",
    "parse",
    "pretty",
    "reduction",
    "step",
    "to_json",
]

_HOMES = {
    "BeliefGraph": "programs.graphs.library",
    "ClairError": "base.errors",
    "Limits": "base.limits",
    "Outcome": "base.runs",
    "Result": "base.runs",
    "Step": "calculus.arms",
    "Term": "calculus.terms",
    "reduction": "teach.notebook",
}


def _html_of(shown: Any) -> str:
    from clair_machine.teach.notebook import html_of

    return html_of(shown)


_Displayable.render_html = _html_of


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext clair_machine` calls. It adds the cell magic `%%clair`."""
    from clair_machine.cli.magic import register

    register(shell)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES.get(name, 'programs.library')}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
