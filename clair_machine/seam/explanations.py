"""An explanation, as one tree of data. drawing.py prints it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from attrs import Factory, define

from clair_machine.base.json_values import Json

FOR, AGAINST = "for", "against"


class Link(NamedTuple):
    """How a ground bears on the reason above it."""

    ground: "Reason"
    kind: str = FOR
    """It picks the branch and the arrow of a `Look`."""
    word: str = ""
    """What is written on the branch or the arrow."""
    is_obvious: bool = False
    """Whether a tree can do without the word."""


class Cut(NamedTuple):
    """Why a reason is shown without all its grounds."""

    limit: str
    """A sentence that names the limit."""
    node: str
    """The node whose whole explanation goes on."""


@define(eq=False)
class Reason:
    """A node of an explanation. It may be shared between parents, and may lie on a cycle."""

    claim: str
    note: str = ""
    """How the claim stands: its rule, its content, or the place of a fact."""
    grounds: list["Reason"] = Factory(list)
    against: bool = False
    """Whether it tells against its parent, as an attacker or a failed premise does."""
    data: dict[str, Json] = Factory(dict)
    """More members for this node under `--json`."""
    working: str = ""
    """The sum that gives the number in its claim."""
    tags: Sequence[str] = ()
    """Short remarks, which follow the note."""
    cut: Cut | None = None

    def links(self) -> list[Link]:
        """Its grounds, each with how it bears on the claim."""
        return [Link(ground, AGAINST, "against:") if ground.against else Link(ground) for ground in self.grounds]

    def label(self) -> Sequence[str]:
        """The lines in its box, in a diagram."""
        return self.claim, self.note


class Look(NamedTuple):
    """The signs and the habits with which an explanation is drawn."""

    signs: Mapping[str, tuple[str, str]]
    """For each kind of link, its branch and its branch as the last one."""
    arrows: Mapping[str, str]
    """For each kind of link, its attributes in DOT. `{}` stands for the link's word."""
    heading: Sequence[str]
    """How the DOT begins."""
    margins: tuple[str, str]
    """What stands before a note that is beneath its claim: for a reason with no grounds, and for one with some."""
    least_gap: int
    """How many columns a note needs before it, to stand beside its claim."""
    depth: int
    """A tree's indent may take up the width divided by this."""
    above: str
    """What follows a claim that was drawn above."""
    below: str
    """What follows a claim that is drawn below. `{}` stands for the number of that tree."""
    continuing: str
    """What stands before the root of that tree."""
    is_graph: bool
    """Whether its nodes are named beliefs. Then a leaf too is drawn only once, DOT has each after its grounds, and
    the JSON is the explanation's `data` alone, which lists them by name."""


DOT_NODES = ("  rankdir=BT;", '  node [shape=box, fontname="sans-serif"];')
ARGUMENT = Look(
    signs=dict.fromkeys([FOR, AGAINST], ("├─ ", "└─ ")),
    arrows={FOR: "", AGAINST: "style=dashed, arrowhead=tee"},
    heading=("digraph reasons {", *DOT_NODES),
    margins=("   ", "│  "),
    least_gap=2,
    depth=2,
    above="(see above)",
    below="  (goes on at [{}])",
    continuing="[{}] ",
    is_graph=False,
)


class Explanation(NamedTuple):
    """Why something is concluded, or is not. Its texts are unescaped, so the code that shows them must escape them.

    Its parts may be iterators, so that only those are worked out which an output needs. So it is printed only once.
    """

    headline: str
    reasons: Iterable[Reason]
    remarks: Iterable[str] = ()
    """Lines to follow the trees."""
    data: Mapping[str, Json] = {}
    """More members for the whole under `--json`."""
    look: Look = ARGUMENT
