"""Telling documents from programs, in files as people save them, in Markdown, and among many files."""

import pytest

from benchmarks.documents import chain
from clair_machine.seam import signs

DOCUMENT = '; é\nb1 1.0 L0 @user "the task"\nb2 .9 L0 @self <(b1 ∨ b1) "naïve"\n'
PROGRAM_THAT_LOOKS_SO = "case 1 of inl x => inl @Nat (x) | inr y => y"
MARKDOWN = """# Notes

```clair
b1 1.0 L0 @user "first"
```

```python
print("no document")
```

> - In a quotation:
>   ~~~
>   b1 .9 L0 @user "second"
>   b2 .9 L0 @self <b1 "so"  ; why not
>   ~~~

````
b1 .9 L0 @self <b7 "third"
````
"""


@pytest.mark.parametrize(
    "saved",
    [
        DOCUMENT.encode("utf-8-sig"),
        DOCUMENT.encode("utf-16"),
        DOCUMENT.encode("utf-16-be"),
        DOCUMENT.replace("\n", "\r\n").encode(),
        DOCUMENT.replace("\n", "\r").encode(),
        DOCUMENT.replace(" L0 ", "\u00a0L0\t\u200b").rstrip().encode(),
        DOCUMENT.replace('"naïve"', "“naïve”").encode(),
    ],
)
def test_a_document_as_people_save_it_reads_like_a_clean_one(clair, saved):
    for command in ("check", "explain"):
        assert clair(command, "-", "--json", stdin=saved).output == clair(command, "-", "--json", stdin=DOCUMENT).output


def test_text_that_reads_as_a_program_stays_one(clair, scratch):
    assert signs.looks_like_document(PROGRAM_THAT_LOOKS_SO)
    assert '"type":null' in clair("check", "-e", PROGRAM_THAT_LOOKS_SO, "--json").stdout
    (scratch / "examples/odd.clair").write_text(PROGRAM_THAT_LOOKS_SO)
    assert "1 missing" in clair("golden", "examples").stdout
    assert "[syntax]" not in clair("check", "-e", 'f 1 "a @b" -- @c').output


@pytest.mark.parametrize("command", ["run", "step", "trace"])
def test_a_command_for_programs_says_that_this_is_a_document(clair, command):
    done = clair(command, "-", stdin=DOCUMENT)
    assert done.exit_code == 2 and "<stdin>:2:1: this is a belief document" in done.stderr
    assert "<stdin>:2:1: this is a panel" in clair(command, "-", stdin="# Two\n[agents.a]").stderr


def test_a_title_above_the_beliefs_is_named_as_the_cause(clair):
    assert "line 3 looks like a belief" in clair("check", "-", stdin=f"Here is my reasoning:\n{DOCUMENT}").stderr


def test_golden_passes_over_documents(clair, scratch):
    before = sorted(scratch.rglob("*"))
    assert clair("golden", "examples", "--strict", "--update").exit_code == 0
    assert clair("golden", "examples/outage/dba.clair", "examples/belief.clair", "--strict").exit_code == 0
    assert sorted(scratch.rglob("*")) == before
    assert "holds belief documents and no program" in clair("golden", "examples/outage").stderr


def test_a_document_may_pass_the_limit_on_source_text(clair, monkeypatch):
    long = chain(3) + f"; {'-' * 1000}\n" * 4200 + 'last .5 @self <b3 "the end"'
    assert "4 beliefs" in clair("check", "-", stdin=long).stdout
    assert "--max-source" in clair("check", "-", "--max-source", "1000", stdin=long).stderr
    monkeypatch.setattr(signs, "LONGEST_DOCUMENT", 4_200_000)
    assert "limit of 4,200,000" in clair("check", "-", stdin=long).stderr


def test_each_fenced_block_is_a_document_with_the_lines_of_its_file(clair, scratch, json_lines):
    (scratch / "notes.md").write_text(MARKDOWN)
    done = clair("check", "notes.md", "--json")
    found = json_lines(done.stdout)
    assert [(each["block"], each["line"], each["beliefs"]) for each in found] == [(1, 4, 1), (2, 13, 2), (3, 18, 1)]
    assert (done.exit_code, done.stderr, found[2]["errors"][0]["line"]) == (1, "", 18)
    assert len(json_lines(clair("check", "-", "--json", stdin=MARKDOWN).stdout)) == 3
    assert "--block N: 1 at line 4, 2 at line 13, 3 at line 18" in clair("explain", "notes.md").stderr
    assert clair("explain", "notes.md", "--block", 2).stdout.startswith('b2 "so" is held')
    assert "no block 4" in clair("view", "notes.md", "--block", 4).stderr


def test_saving_a_block_as_markdown_keeps_the_rest(clair, scratch):
    (scratch / "notes.md").write_text(MARKDOWN)
    for output in ("block.clair", "notes.md"):
        clair("revise", "notes.md", "--block", 2, "--undercut", "b2", "doubt=0.5", "--save", output)
    changed = """>   b2 .45 L0 @self <b1 "so"  ; why not  ; was .9\n>   doubt .5 L1 @user "added evidence no. 1"""
    text = (scratch / "notes.md").read_text()
    assert changed in text and text.startswith(MARKDOWN[:140]) and text.endswith(MARKDOWN[-46:])
    assert "3 beliefs, no errors, no warnings" in clair("check", "block.clair").stdout
    assert clair("diff", "notes.md", "block.clair", "--block", 2).exit_code == 0


def test_beliefs_that_are_passed_over_get_a_notice(clair, scratch):
    (scratch / "a.md").write_text(f"Prose.\n\n{DOCUMENT}\n```\nStep one:\n{DOCUMENT}```\n")
    done = clair("check", "a.md")
    assert done.exit_code == 2 and "a.md holds no belief document" in done.stderr
    assert "a.md:4:1: this belief is in no fenced block" in done.stderr and "does not start with one" in done.stderr


def test_many_files_of_all_kinds(clair, scratch, json_lines):
    (scratch / "plain.md").write_text("# No beliefs\n")
    (scratch / "bad.clair").write_text("1 2")
    good = ["examples/outage/dba.clair", "examples/belief.clair", "plain.md"]
    done = clair("check", *good)
    assert done.exit_code == 0 and [line.partition(": ")[0] for line in done.stdout.splitlines()] == good[:2]
    assert clair("check", "bad.clair", *good).exit_code == 1
    done = clair("check", "absent.clair", "bad.clair", *good, "--json")
    assert done.exit_code == 2
    assert [line["file"] for line in json_lines(done.stdout)] == ["absent.clair", "bad.clair", *good[:2]]
    assert clair("check", "plain.md", "plain.md").exit_code == 2


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "-e", DOCUMENT, "--derivation"),
        ("explain", "-e", DOCUMENT, "--fuel", 0),
        ("explain", "-e", DOCUMENT, "--semantics", "lean"),
        ("explain", "-e", 'belief(1, 0.5, "a")', "--block", 1),
        ("revise", "-e", 'belief(1, 0.5, "a")', "--condition", "x"),
        ("revise", "examples/outage/panel.toml", "--retract", "dba", "--save", "x"),
    ],
)
def test_a_flag_that_would_be_ignored_is_refused(clair, scratch, arguments):
    done = clair(*arguments)
    assert done.exit_code == 2 and "does not suit" in done.stderr
