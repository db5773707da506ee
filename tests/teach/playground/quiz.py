"""Two languages that the playground has never heard of: one that asks questions, and one that needs a prover."""

import json

from clair_machine.base.errors import ClairError
from clair_machine.seam.language import Program
from clair_machine.seam.traits import WorldFile
from tests.contract.counter import Counter


def load_world(path):
    try:
        return json.loads(path.read_text())
    except ValueError:
        raise ClairError(f"{path} is not JSON") from None


class Quiz(Counter):
    """Each word of a program is a counter, which is raised if the answer about it is yes."""

    name, traits = "quiz", Counter.traits._replace(suffix=".quiz", world_file=WorldFile(".answers.json", load_world))

    def read(self, source, options):
        def answer(word):
            return (options.world or {}).get(word) or options.console.ask(f"{word}? ")

        text = "\n".join(f"inc {word}" for word in source.text.split() if answer(word) == "yes")
        return Program(super().read(source._replace(text=text), options).term, self)


class Proofs(Counter):
    name, traits = "proofs", Counter.traits._replace(suffix=".proofs", self_contained=False)


def language_named(name):
    return Quiz() if name == "quiz" else Proofs()
