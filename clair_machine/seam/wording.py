"""The phrases that differ between languages in the tools' messages, such as the noun for a state."""

from typing import NamedTuple


class Wording(NamedTuple):
    """The few words in which the tools' sentences differ between languages."""

    noun: str = "state"
    finished: str = "Finished"
    unfinished: str = "with more to do"
    how_to_begin: str = "type a program, or `:load` one"
    how_to_step: str = "Enter takes the next step."
    at_the_end: str = "The run is finished: no step is left to take."
    entries: str = "Type a program, and press Enter for each step."
    """What can be typed in the REPL: a sentence, and then any lines of examples."""
    about_rules: str = "each step is one of these rules"
    derivation: str = ""
    """How `:why` orders what it shows."""
