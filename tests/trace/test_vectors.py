import pytest

from clair_machine import parse
from clair_machine.trace.reading import read_traces
from clair_machine.trace.records import record
from clair_machine.trace.writing import write_trace


@pytest.mark.parametrize("engine", ["machine", "reference"])
def test_every_correct_vector_conforms(engine, clair, root, json_lines):
    done = clair("conform", root / "traces/vectors", "--json", "--engine", engine)
    verdicts = json_lines(done.stdout)
    assert done.exit_code == 0
    assert len(verdicts) == 105 + 500 + 23
    assert {(verdict["ok"], verdict["step"]) for verdict in verdicts} == {(True, None)}


@pytest.mark.parametrize("name", ["rules", "random"])
def test_tracing_the_start_terms_gives_the_same_bytes(name, root):
    file, lines = root / f"traces/vectors/{name}.jsonl", []
    for trace in read_traces(file):
        write_trace(record(trace.header), lines.append)
    assert "".join(lines).encode() == file.read_bytes()


def test_each_wrong_trace_is_rejected_at_the_step_in_its_name(clair, root, json_lines):
    done = clair("conform", root / "tests/data/wrong.jsonl", "--json")
    verdicts = json_lines(done.stdout)
    assert done.exit_code == 1 and len(verdicts) == 21
    assert [verdict["step"] for verdict in verdicts] == [int(verdict["name"].split("@")[1]) for verdict in verdicts]


def test_the_examples_are_the_worked_programs_of_the_vectors(root):
    headers = [trace.header for trace in read_traces(root / "traces/vectors/rules.jsonl")]
    worked = {header.name.split("/")[1]: header.term for header in headers if header.name.startswith("example/")}
    assert len(worked) == 9
    assert {name: parse((root / f"examples/{name}.clair").read_text(encoding="utf-8")) for name in worked} == worked
