"""What `explain` and `revise` share: finding the graph in a file, and saving one."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import STANDARD_STREAM
from clair_machine.base.limits import within_output_limit
from clair_machine.base.runs import DEFAULT_FUEL, Outcome
from clair_machine.beliefs.network import Network
from clair_machine.cli import inputs, terminal
from clair_machine.programs.graphs.network import NoBelief, ProgramNetwork
from clair_machine.programs.graphs.storage import network_in, save
from clair_machine.programs.graphs.terms import TermNetwork
from clair_machine.programs.language import semantics_of
from clair_machine.programs.reading import TermProgram, semantics_named
from clair_machine.seam.signs import is_graph

node = click.option("--node", metavar="NAME", help="Take this node for the result.")
saving = click.option(
    "--save", "save_to", metavar="OUT", help="Also write the graph, or a revised document, to this file."
)


def network_of(
    given: inputs.Input, source: Source, fuel: int | None, node: str | None, save_to: str | None
) -> TermNetwork:
    """A graph file, a program, or the start term of a trace, whose settings the flags override."""
    if save_to == STANDARD_STREAM:
        raise click.UsageError("--save needs the name of a file.")
    holds_graph = is_graph(source.text)
    if save_to:
        inputs.protect(save_to, None if holds_graph else given.file, "--save")
    if holds_graph:
        given.check_flags(given.language())
        network = network_in(source)
        network.named_result = network.named_result if node is None else network.node(node)
        network.world = given.reading.world
        return network
    if traces := given.traces(source):
        header = next(traces).header
        if next(traces, None):
            raise ClairError(f"{source.name} holds several traces, and a graph is of one run")
        name, world = given.reading.semantics or header.language.name, given.reading.world
        semantics_of(header.language, "a belief graph")
        semantics = semantics_named(name, header.language.world if world is None else world)
        return ProgramNetwork(TermProgram(header.term, semantics), header.fuel if fuel is None else fuel, node)
    return ProgramNetwork(given.term_program(source), DEFAULT_FUEL if fuel is None else fuel, node)


def deliver(lines: Iterable[str], network: Network, save_to: str | None) -> None:
    """Nothing is printed unless all can be, and the graph has been saved."""
    text = "".join(within_output_limit((f"{line}\n" for line in lines), "this graph"))
    if save_to:
        save(network, save_to)
    sys.stdout.write(text)


@contextmanager
def status_of_the_run() -> Iterator[None]:
    """A run that gives no value fails as it does in `clair run`."""
    try:
        yield
    except NoBelief as error:
        if error.outcome is Outcome.OUT_OF_FUEL:
            error.hint = "allow more steps with --fuel N"
        elif error.made and not error.hint:
            error.hint = f"choose a belief that it made on the way, with --node: {error.made}"
        if error.outcome is Outcome.VALUE:
            raise
        terminal.complain(error)
        sys.exit(terminal.FAILURE)
