"""The page of `clair view` in the output of a notebook's cell.

It stands whole in a frame of its own, so it needs no network, no extension and no kernel. Its styles and keys stay
inside the frame, and any number of them can share a notebook.
"""

from html import escape

from clair_machine.base.marks import with_marks
from clair_machine.seam.language import Program
from clair_machine.teach.page.texts import JsonObject
from clair_machine.teach.previews import outcome_text, preview
from clair_machine.teach.strides import Pace

USUAL_STEPS = 200
_COLUMNS = 80
_LEAST_HEIGHT, _MOST_HEIGHT, _LINE_HEIGHT, _HEIGHT_WITH_MORE = 450, 620, 38, 560
# Without the base, a link to a step would lead to the notebook's own address.
# The buttons come first, so that they are in view with the cell's text.
_END_OF_HEAD = (
    '<base href="about:srcdoc"><style>h1 { display: none; } :root { font-size: 14px; }'
    " button, select { min-height: 32px; } header, footer { padding-block: .4rem; }"
    " footer { order: -1; border-top: 0; }</style></head>"
)
# A page in a frame takes the frame's scheme for the reader's preference.
_THEMES = (
    "<style>[data-jp-theme-light=true] .clair-steps { color-scheme: light; }"
    " [data-jp-theme-light=false] .clair-steps { color-scheme: dark; }</style>"
)


class CellStepper:
    """What Jupyter displays as a stepper, with the result beneath it. Anywhere else it is the result alone."""

    def __init__(
        self,
        program: Program,
        fuel: int,
        steps: int = USUAL_STEPS,
        pace: Pace | None = None,
        *,
        expand: bool = False,
        height: int | None = None,
    ) -> None:
        term, language = program.term, program.language
        self._page, _, result = preview(program, fuel, steps, pace, expand=expand)
        self._height = height or _height_for(self._page.data())
        self.result = result or language.start(term, fuel).finish()
        self._text = with_marks(outcome_text(language, self.result, _COLUMNS))

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        """A viewer that distrusts the notebook drops the frame, and keeps the result."""
        page = escape(self._page.html().replace("</head>", _END_OF_HEAD, 1))
        size = f"box-sizing:border-box;width:100%;height:{self._height}px;resize:vertical"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore">{_THEMES}'
            f'<iframe title="Steps" class="clair-steps" sandbox="allow-scripts" style="{size};border:1px solid #8886"'
            f' srcdoc="{page}"></iframe>'
            f'<pre style="margin:.4em 0 0">{escape(self._text)}</pre></div>'
        )


def _height_for(data: JsonObject) -> int:
    """One height for all the steps, so that the buttons stay under the pointer."""
    side = data["runs"][0]["sides"][0]
    lines = max(len(frame.get("after", {}).get("names", ())) for frame in side["frames"])
    has_more = side["beliefs"] or side["definitions"] or any("overview" in frame for frame in side["frames"])
    return min(max(_LEAST_HEIGHT + _LINE_HEIGHT * (lines - 1), _HEIGHT_WITH_MORE if has_more else 0), _MOST_HEIGHT)
