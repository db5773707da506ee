import signal
import subprocess

import pexpect
import pytest

import clair_machine
from clair_machine.cli import COMMANDS

OMEGA = "(λx:Unit. x x) (λx:Unit. x x)"


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_shows_an_example(command, clair):
    done = clair(*command, "--help")
    assert done.exit_code == 0 and "Example" in done.stdout


def test_version(clair):
    assert clair("--version").stdout == f"clair {clair_machine.__version__}\n"


@pytest.mark.parametrize(
    ("text", "status", "line"),
    [
        ("(1, 2).1", 0, '{"outcome":"value","steps":1,"term":{"litNat":1}}'),
        ("#0", 1, '{"outcome":"stuck","steps":0,"term":{"var":0}}'),
        ("#semantics extended\n1 / 0", 1, '{"outcome":"error","cause":"division-by-zero","steps":0,"term":{"div":'),
        (OMEGA, 1, '{"outcome":"out-of-fuel","steps":1000,"term":'),
    ],
)
def test_outcomes_and_exit_statuses(text, status, line, clair):
    done = clair("run", "--json", "-e", text)
    assert (done.exit_code, done.stdout.count("\n"), bool(done.stderr)) == (status, 1, bool(status))
    assert done.stdout.startswith(line)
    assert clair("step", "-e", text).exit_code == status
    assert clair("trace", "-e", text).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rnu"], "did you mean `run`?"),
        (["run"], "Give a FILE"),
        (["run", "x.clair", "-e", "1"], "not both"),
        (["run", "-e", "1", "--fuel", "-1"], "--fuel"),
        (["run", "-e", "(fst (pair 1 2))", "--syntax", "ml"], "unknown name `pair`"),
        (["diff", "-", "-"], "Only one"),
    ],
)
def test_bad_usage(arguments, words, clair):
    done = clair(*arguments)
    assert (done.exit_code, done.stdout) == (2, "") and words in done.stderr


def test_text_that_is_valid_twice_is_ml_unless_the_file_is_json(clair, tmp_path):
    for name, term in [("p.clair", '"litUnit"'), ("p.json", "()")]:
        (tmp_path / name).write_text('"litUnit"')
        assert clair("run", tmp_path / name).stdout == term + "\n"


def test_an_output_never_replaces_its_input(clair, tmp_path):
    (tmp_path / "p.clair").write_text("1")
    assert clair("trace", tmp_path / "p.clair", "-o", tmp_path / "p.clair").exit_code == 2
    assert (tmp_path / "p.clair").read_text() == "1"


def test_a_converted_program_keeps_its_semantics(clair):
    converted = clair("convert", "--semantics", "extended", "-e", "1 + 2", "--to", "ml").stdout
    assert clair("run", "-", stdin=converted).stdout == "3\n"


@pytest.mark.parametrize("command", ["trace", "step"])
@pytest.mark.parametrize("ending", ["closed pipe", "interrupt"])
def test_an_endless_run_streams_and_ends_quietly(command, ending, shell_env):
    arguments = ["clair", command, "-e", OMEGA, "--fuel", str(10**12)]
    with subprocess.Popen(arguments, env=shell_env, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline()
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        else:
            process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == (130 if ending == "interrupt" else 141)


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(no_color, coloured, shell_env, clair):
    output = pexpect.run("clair step -e (1,2).1", env={**shell_env, "TERM": "xterm", "NO_COLOR": no_color})
    assert b"fstPair" in output and (b"\x1b[" in output) == coloured
    assert "\x1b" not in clair("step", "-e", "(1,2).1").stdout


def test_control_characters_never_reach_the_terminal(clair):
    for command in ("run", "step"):
        shown = clair(command, "-e", '("\\u001b[2J\\u009b\\u202e", 1).1').stdout
        assert '"\\u001b[2J\\u009b\\u202e"' in shown


def test_compare_shows_where_the_semantics_part(clair):
    parted = clair("step", "--compare", "-e", "let x = 1 in inl@Nat((x, 2).1)")
    assert parted.exit_code == 1
    assert all(words in parted.stdout for words in ("at step 2", "oddity 1", "fstPair, in inlCtx"))
    agreed = clair("step", "--compare", "-e", 'undercut(belief(1, 0.8, "a"), belief((), 0.3, "b"))')
    assert agreed.exit_code == 0 and "agree on every step" in agreed.stdout


@pytest.mark.parametrize(
    "command", [["trace", "-e", "1", "-o"], ["explain", "-e", "belief(1, 1)", "--save"], ["fuzz", "--emit", "1", "-o"]]
)
def test_an_output_does_not_replace_the_world(command, clair, scratch):
    world = scratch / "examples/many-writers.toml"
    before = world.read_text()
    done = clair(*command, world, "--world", world)
    assert done.exit_code == 2 and "would be lost" in done.stderr and world.read_text() == before


@pytest.mark.parametrize(("file", "noun"), [("rebut.trace.jsonl", "trace"), ("witnesses.graph.json", "graph")])
def test_another_format_is_not_taken_for_a_broken_program(file, noun, clair, root):
    assert f"this is a {noun}, where a program is wanted" in clair("run", root / "examples" / file).stderr


def test_convert_tells_when_the_semantics_is_lost(clair):
    program = ("-e", "#semantics extended\nconf(belief(1, 0.5))")
    assert "--semantics extended" in clair("convert", *program, "--to", "json").stderr
    assert clair("convert", *program, "--to", "ml").stderr == ""


def test_a_pipe_that_closes_while_input_is_read_is_a_quiet_end(shell_env):
    script = "yes :help | head -2000 | clair | head -1; echo ${PIPESTATUS[2]}"
    done = subprocess.run(["bash", "-c", script], env=shell_env, capture_output=True, text=True)
    assert (done.stdout.split()[-1], done.stderr) == ("141", "")
