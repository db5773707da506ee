"""Goldens over time: single files, renames, and recording again."""

import json
from pathlib import Path

import pytest

from clair_machine.conformance.goldens.checking import check
from clair_machine.conformance.goldens.selecting import contents_of
from clair_machine.conformance.goldens.settings import Settings
from clair_machine.conformance.goldens.updating import updated

TWO_STEPS = "((1, 2).1, 3).1"
CONDITIONAL = 'valid(belief(1, 0.5, "a") unless [timeElapsed(10)])'
PRODUCER = ("{", '{"producer":"another machine",')

in_each_language = pytest.mark.parametrize(
    ("suffix", "golden", "text", "other"),
    [(".clair", ".trace.jsonl", TWO_STEPS, "7"), (".counter", ".counter.trace.jsonl", "inc a\ninc a\n", "inc b\n")],
    ids=["clair", "counter"],
)


def names(result):
    return [json.loads(line)["name"] for line in result.stdout.splitlines()]


def header(path):
    return json.loads(Path(path).read_text().partition("\n")[0])


@in_each_language
def test_one_change_is_accepted_alone(suite, suffix, golden, text, other):
    suite.record({f"g/{name}{suffix}": text for name in "abc"})
    suite.write({f"g/{name}{suffix}": other for name in "abcd"})
    before = suite.files()
    assert suite(f"g/a{suffix}").exit_code == suite(f"g/d{suffix}").exit_code == 1
    result = suite(f"g/a{suffix}", f"g/b{golden}", "--update", "--strict")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "2 goldens checked: 2 updated")
    assert suite.changed_since(before) == {f"g/a{golden}", f"g/b{golden}"}


def test_each_case_is_checked_once_and_named_by_its_path(suite):
    suite.record({"g/a.clair": "1", "h/a.clair": "2", "h/i/b.clair": "3"})
    suite.write({"g/a.world.toml": ""})
    Path("link").symlink_to("g")
    assert names(suite("h", "--json")) == ["a", "i/b"]
    assert names(suite("g/a.world.toml", "--json")) == ["g/a"]
    everything = ("h", "g/a.clair", "g", "g/a.trace.jsonl", "link", "h/i", "./h/../g/a.clair")
    assert names(suite(*everything, "--json")) == ["h/a", "h/i/b", "g/a"]


def test_a_path_that_gives_no_case_is_never_passed_in_silence(suite):
    suite.record({"g/a.clair": "1"})
    suite.write({"g/README.md": "", "empty/notes.txt": "", "g/w.world.toml": "elapsed_ms = 1"})
    result = suite("g/a.clair", "g/README.md", "g/README.md", "--strict")
    assert result.exit_code == 1 and result.stderr.count("g/README.md: this is no program or golden") == 1
    assert suite("g/a.clair", "g/w.world.toml", "--strict").exit_code == 1
    assert suite("g/a.clair", "g/w.world.toml", "--strict", "--world", "g/w.world.toml").exit_code == 0
    for paths, told in [
        (["g/README.md"], "nothing to compare\n  g/README.md"),
        (["g", "g/b.clair"], "cannot read g/b.clair"),
        (["g", "h/b.clair"], "cannot read the folder h"),
        (["g", "empty"], "empty holds no .clair file"),
    ]:
        assert (result := suite(*paths)).exit_code == 2 and told in result.stderr


def test_a_named_file_of_another_language_must_be_a_program(suite):
    suite.record({"a.clair": "1"})
    suite.write({"b.counter": "rubbish"})
    assert suite(".", "--update").exit_code == 0
    for paths in ["b.counter"], [".", "b.counter"], ["b.counter", "."]:
        assert (result := suite(*paths, "--update")).exit_code == 2 and "b.counter:1:1" in result.stderr


@in_each_language
def test_a_deleted_program_can_be_named(suite, suffix, golden, text, other):
    suite.record({f"a{suffix}": text, f"b{suffix}": other})
    Path(f"a{suffix}").unlink()
    Path(f"b{suffix}").unlink()
    assert "1 golden checked: 1 orphaned" in suite(f"a{suffix}").stdout
    assert suite(f"a{suffix}", "--update", "--prune").exit_code == 0
    assert [*suite.files()] == [f"b{golden}"]


@in_each_language
def test_a_renamed_program_takes_its_golden_along(suite, clair, suffix, golden, text, other):
    suite.record({f"old{suffix}": text, "same.clair": "1"}, "--fuel", 7, "--compact")
    Path("sub").mkdir()
    Path(f"old{suffix}").rename(f"sub/new{suffix}")
    before, result, kept = suite.files(), suite("."), golden.removesuffix(".trace.jsonl")
    assert result.exit_code == 1 and "2 goldens checked: 1 renamed\n" in result.stdout
    assert f"old{kept} is now sub/new{kept}\n" in result.stdout and "warning" not in result.stderr
    verdict = json.loads(suite(".", "--json").stdout.splitlines()[1])
    assert verdict == {"name": f"sub/new{kept}", "ok": False, "step": 0, "renamed_from": f"old{kept}"}
    assert suite.files() == before
    result = suite(".", "--update", "--prune", "--strict")
    assert result.exit_code == 0 and result.stdout.startswith(f"sub/new{golden}: moved from old{golden}\n")
    assert suite.changed_since(before) == {f"old{golden}", f"sub/new{golden}"}
    assert Path(f"sub/new{golden}").read_text() == clair("trace", f"sub/new{suffix}", "--fuel", 7, "--compact").stdout


@pytest.mark.parametrize("named", ["g/new.clair", "g/old.clair", "g/old.trace.jsonl"])
def test_one_side_of_a_rename_is_enough_to_name(suite, named):
    suite.record({"g/old.clair": "1", "g/x.clair": "2"})
    Path("g/old.clair").rename("g/new.clair")
    Path("g/x.clair").rename("g/y.clair")
    before = suite.files()
    assert suite(named, "--update", "--prune").stdout.endswith("1 golden checked: 1 moved\n")
    assert suite.changed_since(before) == {"g/old.trace.jsonl", "g/new.trace.jsonl"}


def test_equal_programs_find_their_own_goldens(suite):
    extended = f"#semantics extended\n{CONDITIONAL}"
    programs = {"a": "1", "b": "#semantics extended\n1", "early": extended, "late": extended, "x1": "2", "x2": "2"}
    suite.write({"early.world.toml": "elapsed_ms = 1", "late.world.toml": "elapsed_ms = 99"})
    fuel = {}
    for number, (name, text) in enumerate(programs.items(), 10):
        suite.record({f"{name}.clair": text}, "--fuel", fuel.setdefault(name, number))
    renamed = {"a": "bb", "b": "aa", "early": "later", "late": "earlier", "x1": "y1", "x2": "y2"}
    for path in [*Path().glob("*.clair"), *Path().glob("*.toml")]:
        old, _, end = path.name.partition(".")
        path.rename(f"{renamed[old]}.{end}")
    assert suite(".", "--update", "--strict").stdout.endswith("6 goldens checked: 6 moved\n")
    assert {old: header(f"{new}.trace.jsonl")["fuel"] for old, new in renamed.items()} == fuel


def test_what_is_no_rename(suite):
    suite.record({"edited.clair": "1", "copied.clair": "2", "damaged.clair": "3", "gone.clair": "4"})
    for name in ("edited", "copied", "damaged", "gone"):
        Path(f"{name}.clair").unlink()
    suite.write({"a.clair": "5", "b.clair": "2", "c.clair": "2", "d.clair": "3", "e.clair": "("})
    suite.write({"f.clair": "#semantics extended\n4", "damaged.trace.jsonl": "{"})
    summary = suite(".").stdout.splitlines()[-1]
    assert summary == "9 goldens checked: 5 missing, 1 renamed, 3 orphaned"


def test_a_moved_golden_is_still_checked(suite):
    suite.record({"a.clair": TWO_STEPS, "b.clair": "(4, 5).1"})
    suite.edit("b.trace.jsonl", *PRODUCER)
    for name in "ab":
        suite.edit(f"{name}.trace.jsonl", "fstPair", "sndPair")
        Path(f"{name}.clair").rename(f"{name}2.clair")
    theirs, result = Path("b.trace.jsonl").read_bytes(), suite(".", "--update")
    assert result.exit_code == 1 and "a2.trace.jsonl: moved from a.trace.jsonl, and updated\n" in result.stdout
    assert Path("b2.trace.jsonl").read_bytes() == theirs and suite("a2.clair").exit_code == 0


@in_each_language
def test_force_changes_the_fuel_and_the_form(suite, clair, suffix, golden, text, other):
    suite.record({f"a{suffix}": text}, "--fuel", 5)
    assert suite(".", "--force").exit_code == 2
    for options, told in [
        (["--fuel", 1], "re-recorded (fuel 1, was 5; out-of-fuel)"),
        (["--fuel", 5, "--compact"], "re-recorded (fuel 5, was 1; compact, was full)"),
        ([], "re-recorded (fuel 1000, was 5; full, was compact)"),
    ]:
        result = suite(".", "--update", "--force", "--strict", *options)
        assert result.exit_code == 0 and result.stdout.startswith(f"a{golden}: {told}\n")
        assert Path(f"a{golden}").read_text() == clair("trace", f"a{suffix}", *options).stdout
    assert suite(".", "--update", "--force").stdout == "1 golden checked: no difference\n"


def test_force_keeps_a_semantics_and_a_world_unless_others_are_given(suite):
    suite.write({"early.toml": "elapsed_ms = 1", "late.toml": "elapsed_ms = 99"})
    suite.record({"a.clair": CONDITIONAL, "b.clair": "1"}, "--semantics", "extended", "--world", "late.toml")
    assert "has no world file" in suite("a.clair", "--update", "--force", "--fuel", 9).stderr
    assert header("a.trace.jsonl")["world"] == {"elapsed_ms": 99}
    assert "(another world)" in suite("a.clair", "--update", "--force", "--fuel", 9, "--world", "early.toml").stdout
    assert '{"litBool":true}' in Path("a.trace.jsonl").read_text()
    assert "semantics lean, was extended" in suite("b.clair", "--update", "--force", "--semantics", "lean").stdout
    assert suite("b.clair", "--strict").exit_code == 0


def test_force_never_touches_another_producers_golden(suite):
    suite.record({"a.clair": TWO_STEPS})
    suite.edit("a.trace.jsonl", *PRODUCER)
    before, result = suite.files(), suite(".", "--update", "--force", "--fuel", 5)
    assert result.exit_code == 0 and result.stderr.count("warning:") == 1 and "--force was ignored" in result.stderr
    assert suite.files() == before


def test_force_settles_a_conflict_over_fuel_and_form_but_not_over_the_semantics(suite, clair):
    suite.record({"a.clair": TWO_STEPS})
    ours = Path("a.trace.jsonl").read_text()
    for options, status in (["--semantics", "extended"], 2), (["--fuel", 9, "--compact"], 0):
        theirs = clair("trace", "a.clair", *options).stdout
        suite.write({"a.trace.jsonl": f"<<<<<<< ours\n{theirs}=======\n{ours}>>>>>>> theirs\n"})
        assert suite(".", "--update", "--force").exit_code == status
    assert Path("a.trace.jsonl").read_text() == ours


@pytest.mark.parametrize("options", [[], ["--json"], ["--update", "--force", "--fuel", 9]])
def test_jobs_change_nothing(suite, monkeypatch, options):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    seen = []
    for jobs in 1, 2:
        Path(str(jobs)).mkdir()
        with monkeypatch.context() as inside:
            inside.chdir(str(jobs))
            suite.record({"g/a.clair": "1", "g/b.clair": "2", "g/c.counter": "inc a", "h/d.clair": TWO_STEPS})
            Path("g/c.counter").rename("g/moved.counter")
            suite.write({"g/a.clair": "(", "g/b.clair": "3"})
            result = suite("g", "h/d.clair", "--jobs", jobs, *options)
            seen.append((result.exit_code, result.stdout, result.stderr, suite.files()))
    assert seen[0] == seen[1] and "moved.counter" in seen[0][1]


def test_folders_that_overlap_are_checked_once(suite):
    suite.write({"g/h/a.counter": "inc a"})
    assert names(suite("g", "g/h", "--update", "--force", "--json")) == ["g/h/a.counter"]


def test_a_program_that_cannot_have_a_golden_is_told(suite):
    suite.record({"a.counter.clair": "1"})
    suite.write({"a.counter": "inc a"})
    assert "a.counter: this file has no golden, and was not checked" in suite(".", "--update").stderr


@pytest.mark.parametrize(
    "renamed",
    [{"a1": "y/b1", "a2": "x/b2"}, {"p/same": "z/same", "q/samey": "q/samez"}, {"p/ab": "q/ab", "q/abc": "r/x"}],
    ids=["similar names", "same folder", "moved only"],
)
def test_of_equal_goldens_the_one_with_the_most_similar_name_is_taken(suite, renamed):
    for fuel, old in enumerate(renamed):
        suite.record({f"{old}.clair": "1"}, "--fuel", fuel)
    for old in renamed:
        Path(f"{old}.clair").unlink()
    suite.write({f"{new}.clair": "1" for new in renamed.values()})
    assert suite(".", "--update").exit_code == 0
    assert [header(f"{new}.trace.jsonl")["fuel"] for new in renamed.values()] == [0, 1]


def test_a_rename_is_seen_where_only_the_golden_has_the_settings(suite):
    suite.write({"w.toml": "elapsed_ms = 99", "empty.world.toml": ""})
    suite.record({"a.clair": CONDITIONAL}, "--semantics", "extended", "--world", "w.toml")
    suite.record({"b.clair": "belief(1, 2)", "c.clair": "1"}, "--unchecked")
    suite.record({"0.clair": "7", "1.clair": "#semantics extended\n8"})  # the first orphans, with other settings
    for old, new in {"0": "v", "1": "w", "a": "x", "b": "y", "c": "empty"}.items():
        Path(f"{old}.clair").rename(f"{new}.clair")
    assert suite(".").stdout.endswith("5 goldens checked: 5 renamed\n")


def test_a_link_or_the_golden_of_another_language_is_not_moved(suite):
    suite.record({"g/a.counter": "inc a", "store/b.clair": "1"})
    Path("g/a.counter").rename("g/a2.clair")
    Path("g/b.trace.jsonl").symlink_to("../store/b.trace.jsonl")
    suite.write({"g/sub/b.clair": "1"})
    assert suite("g").stdout.endswith("4 goldens checked: 2 orphaned, 2 missing\n")


def test_a_move_never_replaces_a_golden_that_has_appeared(suite):
    suite.record({"a.clair": "1"})
    Path("a.clair").rename("b.clair")
    [case] = contents_of([Path()]).cases
    checked = check(case, Settings())
    suite.write({"b.trace.jsonl": "precious"})
    before = suite.files()
    assert "has appeared" in updated(checked, Settings()).account and suite.files() == before


def test_only_force_tells_of_settings_and_only_of_those_that_change(suite):
    suite.write({"a.world.toml": "elapsed_ms = 1"})
    suite.record({"a.clair": "#semantics extended\n1"})
    assert suite(".", "--update", "--force", "--fuel", 9).stdout.startswith(
        "a.trace.jsonl: re-recorded (fuel 9, was 1000)\n"
    )
    suite.write({"a.world.toml": "elapsed_ms = 2"})
    assert suite(".", "--update").stdout.startswith("a.trace.jsonl: updated\n")
