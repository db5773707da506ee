"""What `explain` and `revise` share: finding the graph in a file, and saving one."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click

from clair_machine.beliefs.network import Network
from clair_machine.beliefs.programs import NoBelief, ProgramNetwork
from clair_machine.beliefs.storage import is_graph, network_in, save
from clair_machine.calculus.runs import Outcome
from clair_machine.cli import options, terminal
from clair_machine.files import STANDARD_STREAM
from clair_machine.limits import within_output_limit
from clair_machine.programs import Program

node = click.option("--node", metavar="NAME", help="Take this node for the result.")
saving = click.option("--save", "save_to", metavar="OUT", help="Also write the graph to this file.")


def network_of(given: options.Input, fuel: int, node: str | None, save_to: str | None) -> Network:
    """A graph file, a program, or the start term of a trace. Only a graph may be saved over its own file."""
    if save_to == STANDARD_STREAM:
        raise click.UsageError("--save needs the name of a file.")
    source = given.source()
    if is_graph(source):
        network = network_in(source)
        network.named_result = network.named_result if node is None else network.node(node)
        return network
    if save_to:
        given.protect_from(save_to, "--save")
    if traces := given.traces(source):
        header = next(traces).header
        return ProgramNetwork(Program(header.term, header.semantics), header.fuel, node)
    return ProgramNetwork(given.program(source), fuel, node)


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
        if error.ending.outcome is Outcome.VALUE:
            raise
        terminal.complain(error)
        sys.exit(terminal.FAILURE)
