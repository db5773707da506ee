"""What the benchmark measures. Each section gives the rows of a table, the first of which is its heading."""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, TypeAlias

from benchmarks.measure import Process, measure
from benchmarks.peers import Measurement, PeerNotInstalledError, run_maude, run_redex
from benchmarks.tasks import timed
from benchmarks.workloads import chain, doubling, fan, fibonacci, spin, tower
from clair_machine import BeliefGraph, parse, pretty, to_json

Rows: TypeAlias = Iterator[Sequence[str]]

_ROOT = Path(__file__).parent.parent
_CLAIR = str(Path(sys.executable).with_name("clair"))
_MILLION = 1_000_000


class Setting(NamedTuple):
    folder: Path
    """For files that are thrown away afterwards."""
    repeat: int
    cap_seconds: float


class MismatchError(Exception):
    """Two sides did not do the same work, so their times say nothing."""


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def _memory(peak_bytes: int) -> str:
    return f"{peak_bytes / 1e6:.0f} MB"


def _against(target: str, met: bool) -> str:
    return target if met else f"{target}: **missed**"


def _clair(*arguments: object, stdin: str = "", status: int = 0) -> Process:
    done = measure([_CLAIR, *map(str, arguments)], 600, stdin)
    if done.status != status:
        raise MismatchError(f"clair {arguments[0]} ended with status {done.status}: {done.errors}")
    return done


def _medians(repeat: int, *rivals: Callable[[], Any]) -> list[Any]:
    """The run of median time, for each. They take turns, so that a computer whose speed drifts treats them alike."""
    rounds = [[rival() for rival in rivals] for _ in range(repeat)]
    return [runs[0] and sorted(runs, key=lambda run: run.seconds)[repeat // 2] for runs in zip(*rounds, strict=True)]


def peers(setting: Setting) -> Rows:
    """Evaluation alone, against Maude and Redex. The memory is that of the whole process."""
    yield "workload", "steps", "this machine", "Maude", "Redex", "times faster than Maude", "target"
    workloads = [("spin", spin(), 2), ("chain 3000", chain(3000), 20), ("fan 4096", fan(4096), 30)]
    for name, text, target in [*workloads, ("tower 2000", tower(2000), 20)]:
        peer = partial(_peer, to_json(parse(text)), setting.cap_seconds)
        ours, maude = _medians(
            setting.repeat, partial(timed, "evaluation", _MILLION, stdin=text), partial(peer, run_maude)
        )
        redex = peer(run_redex)
        for found in (maude, redex):
            if (
                found
                and not found.capped
                and (found.steps, found.outcome) != (ours.found["steps"], ours.found["outcome"])
            ):
                raise MismatchError(f"on {name}, a peer gave {found}, and this machine {ours.found}")
        ratio = maude.seconds / ours.seconds if maude else 0
        yield (
            *(name, f"{ours.found['steps']:,}", f"{_time(ours.seconds)}, {_memory(ours.peak_bytes)}"),
            *(_peer_cell(maude), _peer_cell(redex), f"{'over ' * maude.capped}{ratio:.1f}" if maude else ""),
            _against(str(target), ratio >= target or not maude),
        )


def _peer(term: str, cap_seconds: float, run: Callable[[str, int, float], Measurement]) -> Measurement | None:
    try:
        return run(term, _MILLION, cap_seconds)
    except PeerNotInstalledError:
        return None


def _peer_cell(found: Measurement | None) -> str:
    if found is None:
        return "not installed (Debian has maude and racket)"
    return f"{f'over {found.seconds:g} s' if found.capped else _time(found.seconds)}, {_memory(found.peak_bytes)}"


def commands(setting: Setting) -> Rows:
    """Whole processes, start-up included."""
    yield "command", "time", "against", "ratio", "target"
    rivals = (
        partial(measure, [sys.executable, "-c", "pass"], 60),
        partial(_clair, "run", _ROOT / "examples/rebut.clair"),
    )
    bare, run = (run.seconds for run in _medians(20 * setting.repeat, *rivals))
    cells = _time(run), f"`python -c pass`, {_time(bare)}", f"{run / bare:.1f}", _against("15", run <= 15 * bare)
    yield "`run` on a small program", *cells

    vectors = (_ROOT / "traces/vectors/random.jsonl").read_text(encoding="utf-8").split('{"format"')[1:]
    path = setting.folder / "small.jsonl"
    path.write_text("".join('{"format"' + trace for trace in islice(cycle(vectors), 10_000)), encoding="utf-8")
    readers = partial(timed, "loading", path), partial(_clair, "conform", path)
    loads, conform = (run.seconds for run in _medians(setting.repeat, *readers))
    cells = (
        _time(conform),
        f"`json.loads`, {_time(loads)}",
        f"{conform / loads:.1f}",
        _against("15", conform <= 15 * loads),
    )
    yield "`conform` on 10,000 small traces", *cells

    fib = _medians(setting.repeat, partial(_clair, "run", "-", "--fuel", _MILLION, stdin=fibonacci(20)))[0].seconds
    yield "`run` on a naive `fib 20`", _time(fib), "", "", _against("2 s", fib < 2)


def reading(setting: Setting) -> Rows:
    """Reading source text, with its notation detected."""
    yield "text", "size", "KB a second", "target"
    texts = [
        ("chain 300", chain(300)),
        ("chain 3000", chain(3000)),
        ("fan 4096", fan(4096)),
        ("tower 2000", tower(2000)),
    ]
    cases = [(name, "ml", text) for name, text in texts]
    cases += [("chain 3000", syntax, pretty(parse(chain(3000)), syntax, width=80)) for syntax in ("sexpr", "lean")]
    cases += [("chain 3000 under `extended`", "ml", f"#semantics extended\n{chain(3000)}")]
    for name, syntax, text in cases:
        size = len(text.encode()) / 1000
        speed = size / _medians(setting.repeat, partial(timed, "reading", syntax, stdin=text))[0].seconds
        yield f"{name}, {syntax}", f"{size:.0f} KB", f"{speed:.0f}", _against("150", speed >= 150)


def scaling(setting: Setting) -> Rows:
    """What ten times the size costs: evaluation alone, and the whole `clair run`."""
    yield "workload", "evaluation", "whole run", "memory", "target"
    sizes = {
        "fan 800 to 8,000": [(fan(800), _MILLION), (fan(8000), _MILLION)],
        "tower 200 to 2,000": [(tower(200), _MILLION), (tower(2000), _MILLION)],
        "spin 100,000 to 1,000,000 steps": [(spin(), 100_000), (spin(), _MILLION)],
    }
    for name, pair in sizes.items():
        small, large = _medians(
            setting.repeat, *(partial(timed, "evaluation", fuel, stdin=text) for text, fuel in pair)
        )
        status = int(small.found["outcome"] != "value")
        short, long = (_clair("run", "-", "--fuel", fuel, stdin=text, status=status) for text, fuel in pair)
        ratios = large.seconds / small.seconds, long.seconds / short.seconds, long.peak_bytes / short.peak_bytes
        yield name, *(f"{ratio:.1f}×" for ratio in ratios), _against("15×", max(ratios) <= 15)


def streaming(setting: Setting) -> Rows:
    """A compact trace of a million steps of `spin`."""
    yield "command", "time", "memory", "target"
    path = setting.folder / "million.jsonl"
    for arguments in (
        ("trace", "-", "--compact", "--fuel", _MILLION, "-o", path),
        ("conform", path),
        ("diff", path, path),
    ):
        done = _clair(*arguments, stdin=spin())
        yield (
            f"`{arguments[0]}`",
            _time(done.seconds),
            _memory(done.peak_bytes),
            _against("100 MB", done.peak_bytes < 100e6),
        )


def refusals(_: Setting) -> Rows:
    """`clair run` on sixty lines that each double, until it exits with a refusal."""
    yield "each line", "limit", "time", "memory", "target"
    programs = {
        "`(x, x)`": doubling("1", "(x, x)"),
        "`aggregate(x, x)`, then `just(x)`": doubling('belief(1, 1, "a")', "aggregate(x, x)", "just(x)"),
        "`derive(x, x)`": doubling('belief(1, 0.9, "a")', "derive(x, x)"),
        "`x * x`": "#semantics extended\n" + doubling("3", "x * x"),
        "`x ++ x`": "#semantics extended\n" + doubling('"ab"', "x ++ x"),
    }
    for name, text in programs.items():
        done = _clair("run", "-", stdin=text, status=2)
        flag = next(word for word in done.errors.split() if word.startswith("--max-"))
        target = _against("5 s, 500 MB", done.seconds < 5 and done.peak_bytes < 500e6)
        yield name, f"`{flag}`", _time(done.seconds), _memory(done.peak_bytes), target


def graphs(setting: Setting) -> Rows:
    """Belief graphs of 90,000 sources, with ten beneath each claim: loading, evaluating all, and setting a leaf."""
    yield "graph", "nodes", "load and evaluate", "set one leaf", "times cheaper", "target"
    shapes = {"shallow: 100 conclusions": (9000, 900, 100), "one conclusion that rests on all": (9000, 900, 90, 9, 1)}
    for name, widths in shapes.items():
        _layered_graph(widths).save(path := setting.folder / "graph.json")
        (whole,) = _medians(setting.repeat, partial(timed, "graph", path, "source-0"))
        change, ratio = whole.found["change_seconds"], whole.seconds / whole.found["change_seconds"]
        target = _against("5 s, 100 times", whole.seconds <= 5 and ratio >= 100) if widths[-1] > 1 else ""
        yield name, f"{whole.found['nodes']:,}", _time(whole.seconds), _time(change), f"{ratio:,.0f}", target


def _layered_graph(widths: Sequence[int]) -> BeliefGraph:
    """An exact confidence has about a digit for each source beneath it."""
    graph, random = BeliefGraph(), Random(0)
    level = [f"source-{number}" for number in range(90_000)]
    for name in level:
        graph.add(name, f"{random.randint(1, 9)}/10")
    for depth, width in enumerate(widths):
        above = [f"claim-{depth}-{number}" for number in range(width)]
        for name in above:
            graph.add(name)
        for number, name in enumerate(level):
            kind = "undercut" if number // width % 5 == 4 else "support"
            graph.link(name, above[number % width], kind)
        level = above
    return graph


SECTIONS: dict[str, Callable[[Setting], Rows]] = {
    section.__name__: section for section in (peers, commands, reading, scaling, streaming, refusals, graphs)
}
