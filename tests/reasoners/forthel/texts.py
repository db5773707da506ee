"""Preliminaries that the tests share, and short ways to read a text."""

from clair_machine.base.errors import Source
from clair_machine.reasoners.forthel.logic.printing import formula_text
from clair_machine.reasoners.forthel.reading.texts import read_text
from clair_machine.seam.findings import Findings

# Each is one line, so that what a test adds begins on line 2.
TOWN = """[cat/-s] [dog/-s] [kitten/-s] [likes/like] [plays/play]
Signature. A cat is a notion. Signature. A dog is a notion.
Signature. Tom is a cat. Signature. Rex is a dog.
Signature. Let c be a cat. c is black is an atom.
Signature. Let c be a cat. c is old is an atom.
Signature. Let c be a cat. A kitten of c is a cat.
Signature. Let c be a cat. The mother of c is a cat.
Signature. Let c,d be cats. c likes d is an atom.
Signature. Let c,d be cats. c plays with d is an atom.
Signature. Let c,d be cats. c is related to d is an atom.
Signature. Let c,d be cats. c + d is a cat.
Signature. Let c,d be cats. c < d is an atom.""".replace("\n", " ")
BAGS = """[set/-s] [element/-s] Signature. A set is a notion. Signature. Bag is a set.
Signature. Let B be a set. An element of B is a notion.
Let x << B stand for x is an element of B.""".replace("\n", " ")


def read(*lines):
    with Findings():
        return read_text(Source("\n".join(lines), "t.ftl"))


def formula_of(*lines):
    return formula_text(read(*lines).sentences[-1].formula)
