"""The page of `clair view` for a document or a panel, in a real browser. It must agree with `clair revise`."""

import json
import math
import shlex
from random import Random

import pytest

from benchmarks.documents import web

sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = sync_api.expect

MOVED = "[...document.querySelectorAll('#list .moved')].map(row => [row.dataset.id, row.children[1].title])"
DECIDED = "[...document.querySelectorAll('.question')].map(card => JSON.parse(card.dataset.decision))"


@pytest.fixture
def view(tab, clair, scratch):
    faults = []

    def note(error):
        faults.append(error)

    def opened(*arguments):
        done = clair("view", *arguments, "-o", "page.html")
        assert (done.exit_code, done.stdout) == (0, "")
        tab.goto("about:blank")
        tab.goto((scratch / "page.html").as_uri())
        return tab

    tab.on("pageerror", note)
    yield opened
    tab.remove_listener("pageerror", note)
    assert faults == []


def retract(page, id):
    page.evaluate("id => { location.hash = id; choose(); document.querySelector('[data-key=belief]').click() }", id)


def assert_agrees(page, clair):
    """Runs the command that the page shows, and gives its JSON."""
    found = json.loads(clair(*shlex.split(page.text_content("#command"))[1:], "--json").stdout)
    assert page.evaluate(MOVED) == [[each["name"], each["after"] or "retracted"] for each in found["changed"]]
    return found


def test_what_falls_among_1000_beliefs_is_what_revise_gives(view, clair, scratch):
    (scratch / "web.clair").write_text(web(1000))
    page = view("web.clair")
    expect(page.locator("#list .belief")).to_have_count(1000)
    for id in ("b900", "b500", "b40"):
        retract(page, id)
        changed = assert_agrees(page, clair)["changed"]
    assert len(changed) > 100 and max(len(each["after"] or "") for each in changed) > 100
    page.click("#restore")
    assert page.evaluate(MOVED) == []


def test_what_a_panel_decides_is_what_revise_gives(view, clair, scratch):
    random, names = Random(1), ["a", "b", "c", "d", "e"]
    lines = ['undercuts = [["e:b7", "a:b2"], ["e:b3", "a:b2"], ["e:b1", "b:b1"]]']
    for at, name in enumerate(names):
        (scratch / f"{name}.clair").write_text(web(14, at, tuple(names[:at]) if name != "e" else ()))
        lines += [f"[agents.{name}]", f'document = "{name}.clair"', f"trust = 0.{random.choice('7899')}"]
        lines += [f'framework = "{name}"'] * (name in "de")
    votes = []
    for at, rule in enumerate(["pool", "weighted", "majority", "quorum 2/3", "specialist"] * 4):
        sides = {"x": [], "y": [], "z": []}
        for name in names if at % 7 == 0 else names[:4]:
            votes.append(f"{name}:b{random.randint(1, 14)}")
            sides[random.choice("xxyz")].append(votes[-1])
        lines += [f"[questions.q{at}]", f'rule = "{rule}"', *['veto = "b"'] * (at % 3 == 2)]
        lines += [f"answers.{answer} = {nodes}" for answer, nodes in sides.items()]
    (scratch / "panel.toml").write_text("\n".join(lines))
    page, outcomes = view("panel.toml"), set()
    for id in dict.fromkeys(["e:b1", "a:b1", *random.sample(votes, 6)]):
        retract(page, id)
        expected = [question["after"] for question in assert_agrees(page, clair)["questions"]]
        assert page.evaluate(DECIDED) == expected
        outcomes |= {each["outcome"] for each in expected}
    assert outcomes == {"agreed", "with-dissent", "no-consensus", "incomparable"}


def test_searching_choosing_and_declaring_a_condition(view):
    page = view("examples/outage/analyst.clair")

    def ids(selector):
        return page.locator(f"{selector} .id")

    page.keyboard.press("/")
    page.keyboard.type("POOL dry")
    expect(ids("#list")).to_have_text(["b8"])
    page.keyboard.press("Enter")
    expect(ids("#premises")).to_have_text(["b2", "b4"])
    expect(ids("#dependents")).to_have_text(["b9", "b10"])
    expect(ids("#alternatives")).to_have_text(["b7", "b6"])
    page.click("text=It is true")
    expect(page.locator("#fallen")).to_have_text("Retracted b4. 5 other beliefs fell to 0.")
    page.click("#dependents >> text=b9")
    expect(page.locator("#details .caution")).to_contain_text("above-support")
    page.go_back()
    expect(page.locator("#details h2")).to_have_text("b8: 0, stated as 0.75")


def test_texts_stay_text(view):
    content = "</script><img src=x onerror=alert(1)> $title &amp;"
    page = view("-e", f'b1 .5 @file:<b> ?["<i>"] "{content}"')
    expect(page.locator("#details > .claim")).to_have_text(content)
    assert page.locator("img, b, i").count() == 0


def test_long_numbers_are_exact_and_have_the_limit_of_the_command(view):
    ladder = "\n".join(f'b{at} .7 @self <(b{at - 1} ∨ b{at - 2}) "{at}"' for at in range(3, 25))
    page, random = view("-e", f'b1 .7 @ctx "1"\nb2 .7 @ctx "2"\n{ladder}', "--max-digits", 100), Random(0)
    retract(page, "b1")
    expect(page.locator("#fallen")).to_contain_text("limit of 100 digits")
    assert page.evaluate(MOVED) == []
    triples = [[random.getrandbits(random.randrange(1, 900)) for _ in range(3)] for _ in range(300)]
    pairs = [(a * common, b * common) for a, b, common in triples]
    found = page.evaluate(
        "pairs => pairs.map(([a, b]) => `${gcd(BigInt(a), BigInt(b))}`)", [[*map(str, p)] for p in pairs]
    )
    assert found == [str(math.gcd(*pair)) for pair in pairs]


def test_the_page_never_replaces_a_document_of_the_panel(clair, scratch):
    done = clair("view", "examples/outage/panel.toml", "-o", "examples/outage/dba.clair")
    assert done.exit_code == 2 and "would be lost" in done.stderr


def test_the_effect_on_what_a_tool_computed_is_called_an_estimate(view):
    page = view("examples/release/panel.toml")
    retract(page, "canary:canary_in_trouble")
    assert "estimate" not in page.text_content("#fallen")
    retract(page, "review:b3")
    assert "only an estimate" in page.text_content("#fallen")
