"""A comparison that shows less than it seems to must say so."""

import json
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

TWO_STEPS = "((1, 2).1, 3).1"
CONDITIONAL = '#semantics extended\nvalid(belief(1, 0.5, "a") unless [assumptionFalse("k")])'
WORLD = 'false_assumptions = ["k"]'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g").mkdir()
    Path("w.toml").write_text(WORLD)


@pytest.fixture
def golden(clair):
    def run(*options, **programs):
        for name, text in programs.items():
            Path(f"g/{name}.clair").write_text(text)
        return clair("golden", "g", *options)

    return run


@pytest.fixture
def traced(clair):
    """Writes a trace to a file, without the keys `drop` in its steps."""

    def write(path, *options, drop=(), program=TWO_STEPS):
        lines = [json.loads(line) for line in clair("trace", "-e", program, *options).stdout.splitlines()]
        kept = [{key: line[key] for key in line if "step" not in line or key not in drop} for line in lines]
        Path(path).write_text("".join(json.dumps(line) + "\n" for line in kept))
        return path

    return write


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def assert_notice(run, *arguments, told):
    lenient, strict = run(*arguments), run(*arguments, "--strict")
    assert (lenient.exit_code, strict.exit_code) == (0, 1)
    assert lenient.stderr.count("warning:") == lenient.stderr.count("hint:") == 1 and told in lenient.stderr
    assert strict.stderr == lenient.stderr and "--strict fails on 1 warning" in strict.stdout


def assert_clean(run, *arguments):
    result = run(*arguments, "--strict")
    assert (result.exit_code, result.stderr) == (0, "")


def test_links_are_followed_and_each_folder_is_checked_once(golden, clair, json_lines):
    Path("g/z").mkdir()
    Path("outside").mkdir()
    for link, target in {"g/a": "z", "g/out": "../outside", "g/z/up": "..", "outside/back": "../g"}.items():
        Path(link).symlink_to(target)
    golden("--update", **{"z/one": "1", "out/two": TWO_STEPS})
    edit("outside/two.trace.jsonl", "fstPair", "sndPair")
    verdicts = {line["name"]: line["ok"] for line in json_lines(golden("--json").stdout)}
    assert verdicts == {"out/two": False, "z/one": True}
    result = clair("conform", "g")
    assert result.stdout.endswith("2 traces compared: 1 different\n") and not result.stderr


@pytest.mark.parametrize(("target", "told"), [("..", "holds it"), ("absent", "nowhere"), ("link", "nowhere")])
def test_a_link_that_cannot_be_followed_is_told(golden, clair, target, told):
    golden("--update", a="1")
    Path("neighbour.clair").write_text("1")
    Path("g/link").symlink_to(target)
    assert_notice(golden, told=told)
    assert_notice(clair, "conform", "g", told=told)


@pytest.mark.parametrize(("line", "key"), [(1, "fuel"), (2, "term"), (2, "rule"), (2, "context"), (4, "steps")])
def test_an_unknown_key_is_told_by_every_command(golden, clair, traced, line, key):
    golden("--update", a=TWO_STEPS)
    lines = Path("g/a.trace.jsonl").read_text().splitlines(keepends=True)
    lines[line - 1] = lines[line - 1].replace(f'"{key}"', '"slip"')
    Path("g/a.trace.jsonl").write_text("".join(lines))
    told = f"g/a.trace.jsonl:{line}: the key `slip` is unknown, and is ignored [unknown-key]"
    assert_notice(golden, told=told)
    assert_notice(clair, "conform", "g", told=told)
    assert_notice(clair, "diff", traced("ours"), "g/a.trace.jsonl", told=told)
    assert_notice(clair, "diff", "g/a.trace.jsonl", "ours", told=told)
    edit("g/a.trace.jsonl", "slip", "x-mine")
    assert_clean(golden)


@pytest.mark.parametrize(
    ("line", "old", "key"),
    [(1, '"fuel"', "fuel"), (2, '"term"', "term"), (3, '"litNat"', "litNat"), (4, '"steps"', "outcome")],
)
def test_a_key_that_comes_twice_is_told_by_every_command(golden, clair, traced, line, old, key):
    golden("--update", a=TWO_STEPS)
    lines = Path("g/a.trace.jsonl").read_text().splitlines(keepends=True)
    value = '"value"' if key == "outcome" else 7
    lines[line - 1] = lines[line - 1].replace(old, f'"{key}":{value},{old}')
    Path("g/a.trace.jsonl").write_text("".join(lines))
    told = f"g/a.trace.jsonl:{line}: the key `{key}` comes twice, and only its last value is read [repeated-key]"
    assert_notice(golden, told=told)
    assert_notice(clair, "conform", "g", told=told)
    assert_notice(clair, "diff", traced("ours"), "g/a.trace.jsonl", told=told)


def test_of_one_code_the_first_places_are_shown_and_the_rest_are_counted(golden):
    golden("--update", "--semantics", "extended", **dict.fromkeys("abcdefg", "1"))
    result = golden("--strict")
    *places, hint, rest = result.stderr.splitlines()
    assert [line.split(": ")[1] for line in places] == [f"g/{name}.clair" for name in "abcde"]
    assert hint.startswith("hint: add the line") and rest == "warning: and 2 more of this kind [semantics-from-golden]"
    assert result.exit_code == 1 and "--strict fails on 7 warnings" in result.stdout


def test_a_lost_directive_is_told_unless_the_user_says_the_same(golden):
    golden("--update", a="#semantics extended\n1")
    assert_clean(golden)
    edit("g/a.clair", "#semantics extended", "")
    assert_notice(golden, told="g/a.clair: this program lacks `#semantics extended`")
    assert_notice(golden, "--update", told="g/a.clair: this program lacks `#semantics extended`")
    assert_clean(golden, "--semantics", "extended")
    assert_notice(golden, "--semantics", "lean", told="--semantics was ignored")


def test_a_lost_world_is_told_unless_the_user_says_the_same(golden):
    golden("--update", "--world", "w.toml", a=CONDITIONAL)
    assert_notice(golden, told=f"g/a.world.toml would hold {WORLD}")
    assert_clean(golden, "--world", "w.toml")
    Path("other.toml").write_text("")
    assert_notice(golden, "--world", "other.toml", told="--world was ignored")
    Path("w.toml").rename("g/a.world.toml")
    assert_clean(golden)


def test_a_world_file_with_no_program_is_told(golden):
    Path("w.toml").rename("g/b.world.toml")
    assert_notice(lambda *options: golden("--update", *options, a=CONDITIONAL), told="g/b.world.toml")
    Path("g/a.trace.jsonl").unlink()
    assert_clean(golden, "--update", "--world", "g/b.world.toml")


@pytest.mark.parametrize("option", [("--fuel", 0), ("--fuel", 1000), ("--compact",), ("--semantics", "extended")])
def test_an_option_that_a_golden_outranks_is_told(golden, option):
    golden("--update", "--fuel", 1, a=TWO_STEPS)
    assert_clean(golden, "--fuel", 1, "--semantics", "lean")
    assert_notice(golden, "--update", *option, told=f"{option[0]} was ignored")
    changed = golden("--update", *option, a="((5, 2).1, 3).1")
    assert "1 updated" in changed.stdout and f"{option[0]} was ignored" in changed.stderr
    Path("g/a.trace.jsonl").unlink()
    assert_clean(golden, "--update", *option)
    assert_clean(golden, *option)


def test_strict_fails_the_case_in_json_and_junit_too(golden, clair, json_lines):
    golden("--update", a=TWO_STEPS, b="1")
    edit("g/a.trace.jsonl", "context", "place")
    for command in "golden", "conform":
        assert all(line["ok"] for line in json_lines(clair(command, "g", "--json").stdout))
        result = clair(command, "g", "--json", "--strict", "--junit", f"{command}/reports/x.xml")
        assert [line["ok"] for line in json_lines(result.stdout)] == [False, True]
        [failure] = ElementTree.parse(f"{command}/reports/x.xml").iter("failure")
        assert "`place`" in failure.text
    blocked = golden("--junit", "w.toml/x.xml")
    assert blocked.exit_code == 2 and "a file is in the way" in blocked.stderr


@pytest.mark.parametrize(
    ("options", "drop", "told"),
    [
        ((), ("rule", "context"), "by terms, but not by rule names or contexts"),
        ((), ("context",), "by terms and rule names, but not by contexts"),
        ((), ("term",), "by rule names and contexts, but not by terms"),
        (("--compact",), (), "by rule names, contexts and the final term, but not by the terms of the steps"),
    ],
)
def test_the_summary_says_what_was_compared(golden, clair, traced, options, drop, told):
    path = traced("g/a.trace.jsonl", *options, drop=drop)
    for result in golden("--strict", a=TWO_STEPS), clair("conform", path), clair("diff", traced("full"), path):
        assert result.exit_code == 0 and result.stdout.endswith(f"no difference\n1 trace was compared {told}\n")


def test_the_summary_tells_of_single_gaps(golden, clair, traced):
    edit(traced("t"), '"context": [], ', "")
    assert "1 trace has steps whose contexts are absent" in clair("conform", "t").stdout
    edit(traced("t", "--semantics", "extended", program="1 % 0"), '"cause"', '"x-cause"')
    assert "cause is absent" in clair("conform", "t").stdout
    golden("--update", "--fuel", 1, a=TWO_STEPS)
    assert "1 golden runs out of fuel" in golden().stdout


def test_diff_tells_of_traces_that_have_little_in_common(clair, traced):
    terms = traced("terms", drop=("rule", "context"))
    assert_notice(clair, "diff", terms, traced("rules", "--compact"), told="only terms on one side")
    extended = traced("extended", "--semantics", "extended")
    assert_notice(clair, "diff", terms, extended, told="the semantics are lean and extended")
    worldly = traced("worldly", "--semantics", "extended", "--world", "w.toml")
    assert_notice(clair, "diff", extended, worldly, told="the worlds differ")


def conflict(ours, theirs, ancestor=None):
    return f"<<<<<<< ours\n{ours}" + f"||||||| base\n{ancestor}" * bool(ancestor) + f"=======\n{theirs}>>>>>>> theirs\n"


@pytest.mark.parametrize("form", [(), ("--compact",)])
@pytest.mark.parametrize("shared_lines", [0, 1])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_merge_conflict_is_named_and_its_settings_are_kept(golden, clair, form, shared_lines, newline):
    golden("--update", "--world", "w.toml", "--fuel", 7, *form, a=CONDITIONAL)
    path = Path("g/a.trace.jsonl")
    sound = path.read_text()
    lines = sound.splitlines(keepends=True)
    head, rest = "".join(lines[:shared_lines]), "".join(lines[shared_lines:])
    path.write_text(head + conflict(rest, rest.replace("1/2", "1/3"), rest.replace(":7", ":8")), newline=newline)
    for result in golden(), clair("conform", path):
        assert result.exit_code == 2
        assert f"a.trace.jsonl:{shared_lines + 1}:1: this file has an unresolved merge conflict" in result.stderr
    assert "1 repaired" in golden("--update").stdout and path.read_text() == sound


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('"fuel":1000', '"fuel":9', "their fuel"),
        ('"extended"', '"lean"', "their semantics"),
        ('"fuel"', '"world":{"elapsed_ms":1},"fuel"', "their world"),
        (',"term":{"litNat":3}', "", "their form"),
        ('"fuel":1000', '"fuel":', "cannot be read"),
    ],
)
def test_a_conflict_over_settings_is_left_to_the_user(golden, old, new, told):
    golden("--update", a="#semantics extended\n(3, 4).1")
    path = Path("g/a.trace.jsonl")
    path.write_text(damaged := conflict(path.read_text(), path.read_text().replace(old, new)))
    result = golden("--update")
    assert result.exit_code == 2 and "merge conflict" in result.stderr and told in result.stderr
    assert path.read_text() == damaged


@pytest.mark.parametrize("file", ["g/a.clair", "g/a.world.toml"])
def test_a_conflict_in_a_program_or_its_world_is_named(golden, file):
    golden("--update", a=CONDITIONAL)
    Path(file).write_text(conflict("1\n", "2\n"))
    assert f"{file}:1:1: this file has an unresolved merge conflict" in golden().stderr


def test_a_repair_keeps_what_it_can_read_and_tells_what_it_cannot(golden):
    golden("--update", "--fuel", 1, a=TWO_STEPS)
    path = Path("g/a.trace.jsonl")
    sound = path.read_text()
    path.write_text("stray output\n" + sound)
    assert_clean(golden, "--update")
    assert path.read_text() == sound
    for length in 50, 0:
        path.write_text(sound[:length])
        assert "written again without its fuel" in golden("--update").stderr


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_draft_behind(shell_env, name):
    command = ["clair", "conform", "-", "--junit", "g/x.xml"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=shell_env) as process:
        deadline = time.monotonic() + 30
        while not any(Path("g").iterdir()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        process.send_signal(number := getattr(signal, name))
        assert process.wait(30) == 128 + number
    assert not any(Path("g").iterdir())


@pytest.mark.parametrize(
    ("arguments", "stdin"),
    [(["view", "t.jsonl", "-o", "p.html"], None), (["view", "t.jsonl", "u.jsonl"], None), (["repl"], ":load t.jsonl")],
)
def test_tools_that_open_a_trace_tell_of_the_keys_that_they_pass_over(clair, arguments, stdin):
    Path("u.jsonl").write_text(whole := clair("trace", "-e", TWO_STEPS).stdout)
    header, steps = whole.split("\n", 1)
    steps = steps.replace('"term"', '"expr"').replace('"steps"', '"x-own":1,"steps":7,"steps"')
    Path("t.jsonl").write_text(f"{header}\n{steps}")
    done = clair(*arguments, stdin=stdin)
    assert done.exit_code == 0
    assert [line for line in done.stderr.splitlines() if line.startswith("warning")] == [
        "warning: t.jsonl:2: the key `expr` is unknown, and is ignored [unknown-key]",
        "warning: t.jsonl:4: the key `steps` comes twice, and only its last value is read [repeated-key]",
    ]


def test_explaining_a_trace_tells_of_a_misspelt_world(clair):
    whole = clair("trace", "-e", '#semantics extended\nbelief(1, 0.5, "a")', "--world", "w.toml").stdout
    done = clair("explain", "-", stdin=whole.replace('"world"', '"wrold"'))
    assert done.exit_code == 0 and "the key `wrold` is unknown" in done.stderr
