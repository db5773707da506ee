"""The conclusions and the findings on the page of `clair view`, in a real browser."""

import shlex
import shutil
from pathlib import Path

import pytest

from clair_machine.teach.page import conclusions
from tests.contract.slipped import SAMPLES

sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = sync_api.expect

BENEFITS = "examples/benefits.ar"
ODD_NAMES = ["O'Brien", "Zoë Ångström", "</script><img src=x>", "李 明", "a&b=c#d+e %41", "x" * 300]


@pytest.fixture
def view(tab, clair, scratch):
    faults = []

    def note(error):
        faults.append(error)

    def opened(*arguments, at="", width=1280):
        assert clair("view", *arguments, "-o", "page.html").exit_code == 0
        tab.goto("about:blank")
        tab.set_viewport_size({"width": width, "height": 720})
        tab.goto((scratch / "page.html").as_uri() + at)
        return tab

    tab.on("pageerror", note)
    yield opened
    tab.remove_listener("pageerror", note)
    assert faults == []


@pytest.fixture
def town(scratch, monkeypatch):
    """The folder of the example, with 200 more residents. The last 20 share a home."""
    monkeypatch.chdir(scratch)
    names = [*ODD_NAMES, "lucy", *(f"r{number}" for number in range(193))]
    for file in Path("examples").glob("benefits*"):
        shutil.copy(file, scratch)
    with Path("benefits-residents.csv").open("a", encoding="utf-8") as stream:
        stream.writelines(f"{name},home{min(at, 180)},{at % 90},Mill Lane\n" for at, name in enumerate(names))
    return "benefits.ar"


def choose(page, words):
    page.keyboard.press("/")
    page.fill("#search", words)
    page.keyboard.press("Enter")


def run_shown(clair, locator):
    done = clair(*shlex.split(locator.text_content())[1:])
    assert done.exit_code == 0, done.stderr
    return done.stdout


def test_a_caseworker_reads_why_cy_does_not_qualify(view):
    page = view(BENEFITS)
    page.keyboard.press("/")
    page.keyboard.type("cy")
    expect(page.locator(".topic")).to_have_text(['eligible("cy")false −Δ', 'wealthy("cy")false −Δ'])
    page.keyboard.press("Enter")
    expect(page.locator("#details h2")).to_have_text('eligible("cy") is false (−Δ): no fact or clause gives it')
    for reason in ("it comes to 3200 <= 1700", "against: 45 >= 67", "benefits-income.csv, row 4"):
        expect(page.locator(".tree").get_by_text(reason)).to_be_visible()
    expect(page.locator("#legend dt")).to_have_text(["+Δ", "+∂", "−∂", "−Δ", "undefined"])
    page.keyboard.press("ArrowDown")
    expect(page.locator("#details h2")).to_contain_text('wealthy("cy")')


def test_the_filter_keeps_what_does_not_hold(view):
    page = view(BENEFITS)
    page.fill("#search", "eligible")
    page.select_option("#filter", "fails")
    expect(page.locator(".topic .claim")).to_have_text([f'eligible("{name}")' for name in ("bo", "cy", "dev", "finn")])


def test_the_address_and_back_lead_between_conclusions_and_steps(view):
    page = view(BENEFITS, at="#why=eligible(%22dev%22)")
    expect(page.locator("#details h2")).to_contain_text("each clause that would give it is blocked")
    page.click("#to-steps")
    expect(page.locator("#position")).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#position")).to_contain_text("Step 1 of")
    page.go_back()
    expect(page.locator("#details h2")).to_be_visible()
    expect(page.locator("#position")).to_be_hidden()


@pytest.mark.parametrize(
    ("arguments", "words", "reason"),
    [
        (["examples/diagnosis.clair"], "strep 0.832", "undercut control-swab: 0.75"),
        (["examples/diagnosis.trace.jsonl"], "undercut-1", "0.2 = 0.8 × (1 − 0.75)"),
        (["examples/witnesses.graph.json"], "", "support"),
        (["examples/flu.plain"], "flu unknown", "age was never asked"),
        (["examples/flu.plain.trace.jsonl"], "flu", "fever = "),
        (["examples/benefits.ar.trace.jsonl"], "eligible finn", "against: wealthy"),
        (["examples/barber.ftl"], "proved", "posited"),
    ],
)
def test_each_kind_of_input_says_why_at_phone_width(view, arguments, words, reason):
    page = view(*arguments, width=360)
    choose(page, words)
    expect(page.locator(".tree").get_by_text(reason).first).to_be_visible()
    assert page.evaluate("byId('columns').scrollWidth") <= 360


def test_a_cycle_opens_as_far_as_the_reader_goes(view):
    page = view("--semantics", "argon", "-e", "fact move(1, 1); derive win(x) :- move(x, y), not win(y);")
    choose(page, "win")
    expect(page.locator(".tree details")).to_have_count(3)
    page.locator(".tree summary").last.press("Enter")
    expect(page.locator(".tree details")).to_have_count(4)


def test_each_of_200_residents_can_be_found_whatever_the_name(view, clair, town):
    page = view(town, width=360)
    for name in [*ODD_NAMES, "r192", "cy"]:
        choose(page, f"eligible {name}")
        expect(page.locator("#details h2")).to_contain_text(f'eligible("{name}")')
        headline = run_shown(clair, page.locator("#details > .hint code")).partition("\n")[0]
        assert page.text_content("#details h2") == headline
        assert page.evaluate("byId('columns').scrollWidth") <= 360
    assert page.locator("img").count() == 0
    page.fill("#search", "eligible zoe")
    expect(page.locator(".topic")).to_have_count(1)


def test_whatever_is_cut_opens_or_names_its_command(view, clair, town):
    page = view(town)
    page.click("#list .more")
    assert page.locator(".topic").count() == page.evaluate("topics.length") > 600
    choose(page, "low_income home180")
    expect(page.locator(".limit").first).to_contain_text("At most 12 tuples")
    assert 'resident("r192"' in run_shown(clair, page.locator(".limit code").first)
    page = view(town, at="#step=99")
    expect(page.locator(".cut")).to_contain_text("cut to about 300 parts")
    command, *typed = page.locator(".cut code").all_text_contents()
    assert '"r192"' in clair(*shlex.split(command)[1:], stdin="\n".join(typed)).stdout


def test_past_its_limits_the_page_names_the_command(view, clair, town, monkeypatch):
    monkeypatch.setattr(conclusions, "MOST_CONCLUSIONS", 400)
    monkeypatch.setattr(conclusions, "MOST_REASONS", 3)
    page = view(town)
    expect(page.locator("#found .limit")).to_contain_text("A page lists at most 400 conclusions.")
    for words in ("payment", "eligible cy"):
        choose(page, words)
        expect(page.locator("#details h2")).to_contain_text(words.split()[0])
        expect(page.locator("#details .limit").first).to_contain_text("A page holds at most 3 reasons.")
    assert "3200 <= 1700" in run_shown(clair, page.locator("#details .limit code"))


def test_a_question_of_a_panel_can_be_found(view):
    page = view("examples/outage/panel.toml", at="#analyst%3Ab10", width=360)
    choose(page, "cause")
    expect(page.locator("#list .asked")).to_have_text(["question cause"])
    expect(page.locator(".question h2")).to_be_in_viewport()


@pytest.mark.parametrize("kind", ["extended", "argon", "plain-run", "forthel", "trace", "graph", "document", "panel"])
def test_a_finding_is_in_view_and_a_clean_page_has_none(view, kind):
    sample = SAMPLES[kind]
    sample.write(slipped=False)
    expect(view(sample.file, *sample.flags).locator("#findings")).to_be_hidden()
    sample.write(slipped=True)
    page = view(sample.file, *sample.flags, width=360)
    expect(page.locator(".finding")).to_be_in_viewport()
    (finding,) = page.evaluate("data.findings")
    for part in ("severity", "file", "message", "code", "hint"):
        expect(page.locator(".finding")).to_contain_text(finding[part].replace("`", ""))
