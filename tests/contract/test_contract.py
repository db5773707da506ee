"""What every language must do in every tool.

A language joins with a folder `samples/NAME`, which holds three programs with its suffix: `program`, which finishes
after 3 to 200 steps; `edited`, which runs differently; and `broken`, which is refused on its line 2. Other files
there, such as data or a golden's world, are copied along.
"""

import json
import re
import shutil
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from clair_machine.base.files import read_source
from clair_machine.seam import table
from clair_machine.seam.drawing import numbered
from clair_machine.seam.options import Options
from clair_machine.seam.subject import Opening, Question

SAMPLES = Path(__file__).parent / "samples"
NAMES = sorted(folder.name for folder in SAMPLES.iterdir())


@pytest.fixture(params=NAMES)
def language(request, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES / request.param, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return table.language_named(request.param)


@pytest.fixture
def program(language):
    return f"program{language.traits.suffix}"


@pytest.fixture
def lines(clair, json_lines, program):
    return json_lines(clair("trace", program).stdout)


def saved(lines, name="saved.jsonl"):
    Path(name).write_text("".join(json.dumps(line) + "\n" for line in lines))
    return name


def page_data(html):
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', html, re.DOTALL)[1])


def test_every_language_has_samples():
    assert sorted(table.LANGUAGES) == NAMES


def test_it_runs(clair, program):
    assert (done := clair("run", program)).exit_code == 0 and done.stdout.strip()
    assert (done := clair("run", program, "--json")).exit_code == 0 and json.loads(done.stdout)


def test_semantics_names_the_language_of_standard_input(clair, language, program):
    piped = clair("run", "-", "--semantics", language.name, "--json", stdin=Path(program).read_bytes())
    assert piped.stdout == clair("run", program, "--json").stdout


@pytest.mark.parametrize("command", ["run", "step", "trace", "view", "repl", "check", "explain"])
def test_bad_input_is_refused_with_its_place(clair, language, command):
    done = clair(command, f"broken{language.traits.suffix}", stdin="")
    assert (done.exit_code, done.stdout) == (2, "")
    assert re.search(rf"broken{language.traits.suffix}:2:\d+: ", done.stderr)


def test_fuel_bounds_it(clair, json_lines, program, lines):
    steps = lines[-1]["steps"]
    assert clair("run", program, "--fuel", steps).exit_code == 0
    short = clair("run", program, "--fuel", steps - 1, "--json")
    assert (short.exit_code, json.loads(short.stdout)["outcome"]) == (1, "out-of-fuel")
    cut = json_lines(clair("trace", program, "--fuel", 2).stdout)
    assert (cut[1:3], cut[3]["outcome"]) == (lines[1:3], "out-of-fuel")
    assert clair("conform", saved(cut), "--strict").exit_code == 0


def test_step_names_the_rules_that_the_trace_records(clair, language, program, lines):
    named = re.findall(r"^step \d+: ([^\s,]+)", clair("step", program).stdout, re.MULTILINE)
    assert named == [line["rule"] for line in lines[1:-1]]
    assert 3 <= len(named) <= 200 and set(named) <= set(language.rules)


def test_equal_runs_give_equal_bytes(clair, language, program, lines):
    assert (lines[0]["format"], lines[0]["semantics"]) == ("clair-trace/1", language.name)
    traces = {clair("trace", program, *engine).stdout for engine in ([], ["--engine=machine"], ["--engine=reference"])}
    assert len(traces) == 1


def test_a_trace_fits_the_schema(root, language, lines):
    schema = root / "spec" / f"{'reasoner-' * language.traits.records_changes}trace.schema.json"
    validator = Draft202012Validator(json.loads(schema.read_text("utf-8")))
    for line in [*lines[:3], lines[-1]]:
        validator.validate(line)


@pytest.mark.parametrize("form", [[], ["--compact"]])
def test_a_trace_replays_with_no_other_file(clair, program, form):
    trace = clair("trace", program, *form).stdout
    for file in Path().iterdir():
        file.unlink()
    done = clair("conform", "-", "--strict", stdin=trace)
    assert (done.exit_code, done.stderr) == (0, "")


@pytest.mark.parametrize("part", ["rule", "content"])
def test_a_spoiled_step_is_found(clair, language, lines, part):
    good = saved(lines, "good.jsonl")
    key = "rule" if part == "rule" else "change" if language.traits.records_changes else "term"
    lines[2][key] = next(line[key] for line in lines[1:-1] if line[key] != lines[2][key])
    for command in (["conform", saved(lines)], ["diff", good, saved(lines)]):
        done = clair(*command, "--json")
        assert (done.exit_code, json.loads(done.stdout)["step"]) == (1, 2)
        assert "diverges at step 2" in clair(*command).stdout
    frames = page_data(clair("view", saved(lines)).stdout)["runs"][0]["sides"][0]["frames"]
    assert "remark" not in frames[1] and "disagrees" in frames[2]["remark"]
    assert "opened after step 1" in clair("repl", saved(lines), stdin="").stdout


def test_a_spoiled_result_is_found(clair, json_lines, language, program):
    ours, other = (
        json_lines(clair("trace", file, "--compact").stdout) for file in (program, f"edited{language.traits.suffix}")
    )
    key = "answer" if language.traits.records_changes else "term"
    ours[-1][key] = other[-1][key]
    done = clair("conform", saved(ours), "--json")
    assert (done.exit_code, json.loads(done.stdout)["step"]) == (1, len(ours) - 1)
    assert "remark" in page_data(clair("view", saved(ours)).stdout)["runs"][0]["sides"][0]["frames"][-1]


@pytest.mark.parametrize("junk", [7, "junk", [[]], {"junk": None}])
def test_a_malformed_start_is_refused(clair, lines, junk):
    lines[0]["term"] = junk
    done = clair("conform", saved(lines))
    assert done.exit_code == 2 and "saved.jsonl:1:" in done.stderr


def test_different_programs_differ_at_the_start(clair, json_lines, language, lines):
    other = json_lines(clair("trace", f"edited{language.traits.suffix}").stdout)
    files = saved(lines, "a.jsonl"), saved(other, "b.jsonl")
    assert "diverges at step 0" in clair("diff", *files).stdout
    assert page_data(clair("view", *files).stdout)["runs"][0]["divergence"] == 0


@pytest.mark.parametrize("jobs", [1, 2])
def test_it_keeps_goldens(clair, language, program, jobs):
    Path(f"broken{language.traits.suffix}").unlink()
    assert clair("golden", ".", "--strict", "--jobs", jobs).exit_code != 0
    assert clair("golden", ".", "--update", "--jobs", jobs).exit_code == 0
    golden = Path("program.trace.jsonl" if language.traits.suffix == ".clair" else f"{program}.trace.jsonl")
    assert golden.is_file()
    assert clair("golden", ".", "--strict", "--jobs", jobs).exit_code == 0
    before = golden.read_bytes()
    shutil.copy(f"edited{language.traits.suffix}", program)
    assert clair("golden", ".", "--jobs", jobs).exit_code == 1 and golden.read_bytes() == before
    assert clair("golden", ".", "--update", "--jobs", jobs).exit_code == 0 and golden.read_bytes() != before
    assert clair("golden", ".", "--strict", "--jobs", jobs).exit_code == 0


def test_it_steps_back(clair, program, lines):
    def last_shown(script):
        done = clair("repl", program, stdin=f"{script}\n:rules {lines[1]['rule']}\n:show all\n:why\n")
        assert done.exit_code == 0, done.stderr
        return done.stdout.rpartition(f"{lines[1]['rule']}, a computation rule")[2]

    assert last_shown(":step 2") == last_shown(":step 3\n:back") == last_shown(":run\n:goto 2")
    assert last_shown(":step 2") != last_shown(":step 3")


def test_the_repl_saves_the_same_trace(clair, program):
    assert clair("repl", program, stdin=":step\n:save saved.jsonl\n").exit_code == 0
    assert Path("saved.jsonl").read_text("utf-8") == clair("trace", program).stdout


def test_it_shows_a_page(clair, program, lines):
    for file in (program, saved(lines)):
        frames = page_data(clair("view", file).stdout)["runs"][0]["sides"][0]["frames"]
        assert [frame["rule"] for frame in frames[1:-1]] == [line["rule"] for line in lines[1:-1]]
        assert frames[-1]["outcome"] == "value" and not any("remark" in frame for frame in frames)


def test_it_explains(clair, program):
    """Every output draws the same tree."""
    (explanation,) = table.open_subject(Opening(read_source(program), Options(path=Path(program)))).explain(Question())
    reasons = numbered(list(explanation.reasons))
    text, in_repl = clair("explain", program).stdout, clair("repl", program, stdin=":explain\n").stdout
    assert text.startswith(f"{explanation.headline}\n") and text.replace("\n\n", "\n", 1)[:500] in in_repl
    assert [reason.claim for reason in reasons if reason.claim not in text] == []
    assert len(json.loads(clair("explain", program, "--json").stdout)["nodes"]) == len(reasons)
    dot = clair("explain", program, "--dot").stdout
    assert len(re.findall(r"^  n\d+ \[label=", dot, re.MULTILINE)) == len(reasons)
    assert len(re.findall(r"^  n\d+ -> n", dot, re.MULTILINE)) == sum(len(reason.grounds) for reason in reasons)


@pytest.mark.parametrize(
    "command", ["grade", "convert --to json", "step --latex", "step --compare", "step --types", "lean driver"]
)
def test_clairs_own_tools_say_so(clair, language, program, command):
    done = clair(*command.split(), program)
    assert ("works only on CLAIR's terms" in done.stderr and done.exit_code == 2) != language.teaching.has_terms


def test_no_output_replaces_a_file_that_the_program_reads(clair, language, program):
    read = table.read(read_source(program), Options(path=Path(program)))
    for file in [program, *read.files]:
        for command in ("trace", "view"):
            assert "is an input, and would be lost" in clair(command, program, "-o", file).stderr
