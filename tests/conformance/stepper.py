"""A stepper for `clair fuzz` to drive: python stepper.py [SEMANTICS [MISTAKE]]."""

import sys

from clair_machine import from_json, step, to_json

semantics, mistake = (*sys.argv[1:], *("lean", None)[len(sys.argv) - 1 :])


def successor(term):
    taken = step(term, semantics=semantics)
    return taken and taken.term


if mistake:
    from clair_machine.conformance.fuzzing.mistakes import MISTAKES
    from clair_machine.semantics import semantics_named

    successor = next(known for known in MISTAKES if known.name == mistake).stepper(semantics_named(semantics))

for line in sys.stdin:
    after = successor(from_json(line, semantics=semantics))
    print(to_json(after) if after else "null", flush=True)
