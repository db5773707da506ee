"""Provers that misbehave, the limits on them, and the cache."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from clair_machine.reasoners.forthel.proving import pool, provers
from clair_machine.reasoners.forthel.proving.provers import Launcher, Provers, answer_in
from tests.reasoners.forthel.texts import TOWN

TRUE = f"{TOWN}\nAxiom Age. Every cat is old.\nLemma. Tom is old."
FALSE = f"{TOWN}\nLemma. Tom is old."
PROOF = "% SZS status Theorem\n% SZS output start CNFRefutation\nfile('<stdin>', {})\n$false\n% SZS output end"

posix = pytest.mark.skipif(os.name != "posix", reason="it needs a shell")


def script(folder, body):
    (path := folder / "eprover").write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def soon(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.fixture
def asked(monkeypatch):
    """The problems that went to a prover."""
    problems, ask = [], Launcher.ask
    monkeypatch.setattr(Launcher, "ask", lambda self, *given: problems.append(given[2]) or ask(self, *given))
    return problems


@pytest.mark.parametrize(
    ("prover", "output", "status", "expected"),
    [
        ("E", PROOF.format("p0"), 0, "proved"),
        ("E", PROOF.format("p0"), -11, "crashed"),
        ("E", PROOF.format("p0")[:-20], 0, "crashed"),
        ("E", "% SZS status Theorem", 0, "crashed"),
        ("E", "% SZS status GaveUp\n" + PROOF.format("p0"), 0, "crashed"),
        ("E", "% SZS status CounterSatisfiable", 1, "refuted"),
        ("E", "", 0, "crashed"),
        ("cvc5", "unsat\n(\ngoal\np1\n)\n", 0, "proved"),
        ("cvc5", "unsat\n(\ngoal\np1", 0, "crashed"),
        ("cvc5", "unsat\n(\n)\n", 0, "crashed"),
        ("cvc5", '(error "bad")\nunsat\n(goal)', 0, "crashed"),
        ("cvc5", "unsat\n(goal)", 1, "crashed"),
        ("cvc5", "unknown (INCOMPLETE)", 0, "unknown"),
        ("cvc5", "MemoryError: std::bad_alloc", 1, "memory"),
    ],
)
def test_only_a_whole_proof_counts(prover, output, status, expected):
    assert answer_in(prover, output, status, False).status == expected


@posix
@pytest.mark.parametrize(
    "body", ["kill -SEGV $$", "echo Theorem", f'echo "{PROOF.format("p99")}"'.replace("$f", "\\$f")]
)
def test_a_broken_prover_verifies_nothing(forthel, no_probe, monkeypatch, tmp_path, body):
    broken = script(tmp_path, body)
    monkeypatch.setattr(pool, "installed", lambda: Provers(None, broken))
    done = forthel("run", FALSE)
    assert (done.exit_code, done.stdout) == (2, "") and "no prover works" in done.stderr


@posix
def test_the_other_prover_goes_on(forthel, no_probe, monkeypatch, tmp_path):
    found = provers.installed()._replace(eprover=script(tmp_path, "echo Theorem"))
    monkeypatch.setattr(pool, "installed", lambda: found)
    done = forthel("run", FALSE)
    assert done.exit_code == 1 and "E gave no answer" in done.stderr


@posix
def test_without_the_extra(forthel, monkeypatch, tmp_path):
    real = provers.installed().eprover
    monkeypatch.setattr(provers, "find_spec", lambda _: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    done = forthel("run", TRUE)
    assert (done.exit_code, done.stdout) == (2, "") and "[provers]" in done.stderr
    assert "∀v1 (aCat(v1) → isOld(v1))" in forthel("step", TRUE).stdout
    assert forthel("check", TRUE).exit_code == 0
    assert [forthel(each, TRUE, "--translate").exit_code for each in ("run", "step", "trace")] == [0, 0, 0]
    script(tmp_path, f'exec "{real}" "$@"')
    assert forthel("run", TRUE).stdout.startswith("verified")


@posix
def test_the_limits_are_on_cpu_time_and_memory():
    launcher = Launcher(Provers(None, sys.executable))

    def status(program, seconds):
        return launcher.ask("E", ("-S", "-c", program), "", seconds, 256).status

    assert status("while True: pass", 0.1) == "timeout"
    assert status("import time; time.sleep(0.6); print('% SZS status GaveUp')", 0.4) == "unknown"
    assert sys.platform != "linux" or status("bytearray(2**30)", 5) == "memory"
    launcher.stop()
    launcher.wait()


def test_it_works_where_there_is_no_fork():
    launcher = Launcher(provers.installed(), "--no-fork")
    problem = "(set-logic UF)(declare-fun a () Bool)(assert (! (and a (not a)) :named goal))"
    assert launcher.ask("cvc5", (), problem, 60, 2048)[:2] == ("proved", {"goal"})
    assert (
        launcher.ask("E", ("--auto", "--proof-object"), "fof(goal, conjecture, a | ~a).", 60, 2048).status == "proved"
    )
    launcher.stop()
    launcher.wait()


@posix
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_prover_outlives_the_command(tmp_path, shell_env, ending):
    hanging = script(
        tmp_path, f'sleep 100 &\necho $$ $! $PPID > "{tmp_path}/new"\nmv "{tmp_path}/new" "{tmp_path}/pids"\nwait'
    )
    program = f"""from clair_machine.cli import main
from clair_machine.reasoners.forthel.proving import pool, provers
pool.installed = lambda: provers.Provers(None, {hanging!r})
main(["run", "--semantics", "forthel", "--jobs", "1", "--no-cache", "-e", {FALSE!r}])"""
    with subprocess.Popen([sys.executable, "-c", program], env=shell_env, stderr=subprocess.PIPE) as command:
        assert soon((tmp_path / "pids").exists)
        command.send_signal(ending)
        assert b"Traceback" not in command.communicate(timeout=60)[1]
    assert soon(lambda: not any(map(is_running, (tmp_path / "pids").read_text().split())))


def test_an_edit_costs_only_the_goals_that_it_touches(forthel, asked):
    first = forthel("trace", TRUE).stdout
    assert asked
    asked.clear()
    assert forthel("trace", TRUE).stdout == first and not asked
    assert forthel("run", TRUE.replace("Lemma.", "Lemma. Rex is a dog. Lemma.")).exit_code == 0
    assert len(asked) == 1 and "conjecture, aDog(op_Rex)" in asked[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [("Every cat", "Some cat"), ("Tom is a cat", "Tom is a dog"), ("Lemma. Tom is old", "Lemma. Tom is black")],
)
def test_a_proof_is_not_reused_for_other_premises_or_another_goal(forthel, no_probe, old, new):
    assert [forthel("run", text).exit_code for text in (TRUE, TRUE.replace(old, new))] == [0, 1]


@pytest.mark.parametrize(
    "damage", [lambda line: line[:64], lambda line: line[:129], lambda _: b"", lambda _: b"\xff\0\n\n {}"]
)
def test_a_damaged_cache_proves_nothing_and_is_mended(forthel, no_probe, asked, damage):
    forthel("run", TRUE)
    (entry,) = Path("cache").glob("*/*")
    whole = entry.read_bytes()
    entry.write_bytes(damage(whole))
    assert [forthel("run", text).exit_code for text in (FALSE, TRUE)] == [1, 0]
    assert entry.read_bytes() == whole


def test_an_entry_does_not_count_for_another_goal(forthel, no_probe):
    forthel("run", TRUE)
    (old,) = Path("cache").glob("*/*")
    forthel("run", TRUE.replace("old", "black"))
    (black,) = set(Path("cache").glob("*/*")) - {old}
    black.write_bytes(old.read_bytes())
    assert forthel("run", TRUE.replace("Lemma. Tom is old", "Lemma. Tom is black")).exit_code == 1


def test_the_cache_can_be_left_out_or_be_unwritable(forthel, no_probe):
    assert forthel("run", TRUE, "--no-cache").exit_code == 0 and not Path("cache").exists()
    Path("cache").write_text("")
    done = forthel("run", TRUE, "--json")
    answer = json.loads(done.stdout)
    assert [(each["code"], each["severity"]) for each in answer.pop("findings")] == [("cache-not-written", "note")]
    assert answer == {"verdict": "verified", "line": None, "goals": 1}
    assert "cannot write the cache" in done.stderr


def test_goals_are_written_as_tptp_in_which_symbols_stay_apart(forthel, no_probe):
    symbols = """Signature. Let c be a cat. c ' is a cat. Signature. Let c be a cat. ' c is a cat.
        Signature. Let c be a cat. c " is a cat. Lemma. ' Tom is a cat. Lemma. Tom ' = ' Tom or Tom " = Tom '."""
    assert forthel("run", f"{TOWN}\n{symbols}", "--tptp", "goals").exit_code == 1
    files = sorted(Path("goals").iterdir())
    assert [each.name for each in files] == ["goal-001-line-3.p", "goal-002-line-3.p"]
    said = [subprocess.run([provers.installed().eprover, "--auto", each], capture_output=True).stdout for each in files]
    assert [b"status Theorem" in each for each in said] == [True, False] and b"CounterSatisfiable" in said[1]
