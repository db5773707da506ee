"""The belief graph of a run, in the form that the page draws."""

from clair_machine.base.json_values import Json
from clair_machine.beliefs.wording import rounded, shortened
from clair_machine.programs.graphs.literals import stated_sources
from clair_machine.programs.graphs.names import Names
from clair_machine.programs.graphs.recording import Recording
from clair_machine.programs.reading import TermProgram


def belief_nodes(program: TermProgram, steps: int) -> list[Json]:
    """The nodes that so many steps make, in the order of their making."""
    recording = Recording(program, steps, Names(set(stated_sources(program.term))))
    numbers = {name: number for number, name in enumerate(recording.vertices)}
    return [
        {
            "name": shortened(name),
            "confidence": rounded(recording.values[name]),
            "step": recording.births[name],
            "edges": [[numbers[edge.origin], edge.kind] for edge in vertex.inputs],
        }
        for name, vertex in recording.vertices.items()
    ]
