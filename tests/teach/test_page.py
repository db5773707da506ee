"""The page of `clair view`, in a real browser."""

import json
import shutil

import pytest

from benchmarks.workloads import chain
from clair_machine.base.marks import marked
from clair_machine.seam import table
from tests.contract.counter import Counter

sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = sync_api.expect

UNDERCUT = "examples/let-undercut.clair"
MAP = "examples/map.clair"
OMEGA = "(λx:Nat. x x) (λx:Nat. x x)"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("there is no `chromium` on PATH")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_context(offline=True).new_page()


@pytest.fixture
def view(tab, clair, scratch):
    """Opens the page that `clair view` writes. It may raise no error and ask for no other file."""
    page = scratch / "page.html"
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "request": lambda request: request.url.startswith(page.as_uri()) or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def opened(*arguments, at="", size=(1280, 720), scheme="light"):
        done = clair("view", *arguments, "-o", page)
        assert (done.exit_code, done.output) == (0, "")
        tab.goto("about:blank")
        tab.set_viewport_size({"width": size[0], "height": size[1]})
        tab.emulate_media(color_scheme=scheme)
        tab.goto(page.as_uri() + at)
        return tab

    yield opened
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


@pytest.fixture
def traced(clair, scratch, json_lines):
    """Writes the trace of a program, after `change` has had its lines."""

    def write(name, *arguments, change=lambda lines: None):
        lines = json_lines(clair("trace", *arguments).stdout)
        change(lines)
        (scratch / name).write_text("".join(json.dumps(line) + "\n" for line in lines))
        return name

    return write


def text(page, selector):
    return " ".join(" ".join(page.locator(selector).all_inner_texts()).split())


def miscalculate(lines):
    lines[0]["producer"] = "my-stepper 0.3"
    lines[3]["term"]["belief"][1] = "3/20"


def test_a_step_shows_its_redex_rule_arithmetic_and_result(view):
    page = view("examples/reinstatement.clair", at="#step=1")
    assert text(page, ".before .code mark") == 'undercut( belief((), 0.8, "doubt"), belief((), 0.75, "doubt-of-doubt"))'
    assert text(page, ".after .code mark") == 'belief((), 0.2, undercut_j("doubt", "doubt-of-doubt"))'
    assert text(page, ".rule h2") == "undercutBeliefs in undercut2"
    assert "⟶ belief(v, a × (1 − b)" in text(page, ".formula")
    assert text(page, ".arithmetic") == "0.8 × (1 − 0.75) = 0.2"
    assert text(page, "#credit") == "reinstatement.clair: run by this machine, under the lean semantics"


def test_mouse_and_keyboard_move_within_the_run(view):
    page = view(UNDERCUT)
    moves = [
        *[("ArrowLeft", "Start"), ("ArrowRight", "Step 1 of 3"), ("Space", "Step 2 of 3"), ("End", "End")],
        *[("PageDown", "End"), ("PageUp", "Step 3 of 3"), ("Home", "Start"), ("#forward", "Step 1 of 3")],
        *[("Space", "Step 2 of 3"), ("#last", "End"), ("#back", "Step 3 of 3"), ("#first", "Start")],
        *[("#slider", "Step 2 of 3"), ("ArrowRight", "Step 3 of 3")],
    ]
    for move, position in moves:
        page.click(move) if move.startswith("#") else page.keyboard.press(move)
        assert (move, text(page, "#position")) == (move, position)


def test_the_address_links_to_the_step(view):
    page = view(UNDERCUT)
    page.keyboard.press("ArrowRight")
    assert "undercut(claim, doubt)" in text(page, ".before")
    page.keyboard.press("i")
    page.wait_for_url("**#step=1&indices")
    page.reload()
    assert "undercut(#1, #0)" in text(page, ".before")
    for asked, position in [("step=99", "End"), ("step=two&trace=7", "Start"), ("step=2", "Step 2 of 3")]:
        page.evaluate("hash => location.hash = hash", asked)
        expect(page.locator("#position")).to_have_text(position)


def test_the_theme_follows_the_system_until_it_is_switched(view):
    page = view(UNDERCUT, scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 21, 26)")
    page.click("#theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(244, 243, 239)")


@pytest.mark.parametrize(("size", "least_type"), [((320, 640), 14), ((1024, 768), 18), ((1920, 1080), 26)])
def test_it_fits_phones_and_projectors(view, size, least_type):
    page = view(UNDERCUT, at="#step=3", size=size)
    assert page.evaluate(
        "[...document.querySelectorAll('html, main, .code')].every(e => e.scrollWidth <= e.clientWidth)"
    )
    assert page.evaluate("parseFloat(getComputedStyle(document.querySelector('.code')).fontSize)") >= least_type
    expect(page.locator("#forward")).to_be_in_viewport(ratio=1)


def test_strings_stay_text(view, traced):
    markup = "</script></title><!--<script><img src=x><b>$data &amp; \u2028\x02"

    def rename(lines):
        lines[0] |= {"name": markup, "producer": {"tool": markup}}
        lines[1]["rule"] = "<b>__proto__"

    page = view(traced("t.jsonl", "-e", f"introspect({json.dumps(markup)})", change=rename), at="#step=1")
    assert json.loads(text(page, ".after .code")) == markup
    assert page.title().startswith("</script></title>")
    assert '{"tool": "</script>' in text(page, "#credit")
    assert text(page, ".rule h2") == "<b>__proto__"
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("program", "ending", "culprit"),
    [
        ("7", "A value, after 0 steps.", ""),
        ("(1, val(2))", "Stuck after 0 steps: valBelief needs a belief, but has a number.", "val(2)"),
        ("(λx:Nat. x x x) (λx:Nat. x x x)", "Out of fuel after 3 steps.", ""),
        ("#semantics extended\n1 / (1 - 1)", "Error division-by-zero after 1 step: ", ""),
    ],
)
def test_endings_are_explained_for_programs_and_traces(view, traced, program, ending, culprit):
    for arguments in (["-e", program, "--fuel", 3], [traced("t.jsonl", "-e", program, "--fuel", 3)]):
        page = view(*arguments, at="#step=9")
        assert text(page, ".ending").startswith(ending)
        assert (text(page, ".code mark"), text(page, ".remark")) == (culprit, "")


def test_a_wrong_trace_is_shown_as_recorded(view, traced):
    page = view(traced("t.jsonl", UNDERCUT, change=miscalculate), at="#step=3")
    assert "a trace produced by my-stepper 0.3" in text(page, "#credit")
    assert "0.15" in text(page, ".after") and "0.19" not in text(page, ".after, .rule")
    assert text(page, ".ours .code mark") == "0.19"
    assert text(page, ".remark") == "This machine disagrees: it gets another term, by undercutBeliefs."


def test_a_wrong_ending_is_shown_as_recorded(view, traced):
    def give_up(lines):
        lines[2:] = [{"outcome": "stuck"}]

    page = view(traced("t.jsonl", UNDERCUT, change=give_up), at="#step=2")
    assert text(page, ".ending") == "Stuck after 1 step."
    assert text(page, ".remark") == "This machine disagrees: this term can take a step."


def test_what_a_compact_trace_lacks_is_labelled_as_ours(view, traced):
    page = view(traced("t.jsonl", UNDERCUT, "--compact"), at="#step=1")
    assert "computed by this machine" in text(page, ".after h2")
    assert "computed" not in text(page, ".before h2")
    page.keyboard.press("End")
    assert "0.19" in text(page, ".after") and "computed" not in text(page, ".after")


def test_no_term_is_made_up_once_a_compact_trace_leaves_our_course(view, traced):
    page = view(
        traced("t.jsonl", UNDERCUT, "--compact", change=lambda lines: lines[1].update(rule="beta")), at="#step=1"
    )
    assert text(page, ".remark") == "This machine disagrees: its step here is letBeta."
    page.keyboard.press("ArrowRight")
    assert (page.locator(".absent").count(), page.locator(".code").count()) == (2, 0)


def test_a_file_of_many_terms_only_traces(view):
    page = view("traces/vectors/terms-only.jsonl")
    page.select_option("#runs", index=1)
    page.keyboard.press("ArrowRight")
    assert text(page, ".rule h2") == "aggregateBeliefs"
    assert "Not in the trace" in text(page, ".rule")
    page.wait_for_url("**#trace=2&step=1")


def test_two_traces_open_side_by_side_at_their_divergence(view, traced):
    page = view(traced("a.jsonl", UNDERCUT), traced("b.jsonl", UNDERCUT, change=miscalculate))
    assert text(page, "#verdict") == "The traces diverge at step 3: the terms differ."
    left, right = page.locator(".after .code mark").all()
    assert (left.inner_text(), right.inner_text()) == ("0.19", "0.15")
    assert left.bounding_box()["x"] < 640 < right.bounding_box()["x"]
    page.keyboard.press("Home")
    page.click("#divergence")
    assert text(page, "#position") == "Step 3 of 3"


@pytest.mark.parametrize(
    ("arguments", "change", "verdict"),
    [
        ([UNDERCUT, "--compact"], lambda lines: None, "The traces agree in all that both record."),
        (["-e", "1"], lambda lines: None, "step 0: the terms differ."),
        ([UNDERCUT, "--fuel", 1], lambda lines: None, "step 2: one ends where the other goes on."),
        ([UNDERCUT], lambda lines: lines[1].update(rule="beta"), "step 1: the rules differ."),
        ([UNDERCUT], lambda lines: lines[4].update(outcome="stuck"), "step 4: the endings differ."),
        ([UNDERCUT], lambda lines: lines.extend(lines), "Only one of the files has this trace."),
    ],
)
def test_each_kind_of_divergence_between_a_program_and_a_trace(view, traced, arguments, change, verdict):
    page = view(UNDERCUT, traced("b.jsonl", *arguments, change=change))
    assert text(page, "#verdict").endswith(verdict)
    assert page.locator(".side").count() == 2


def test_a_long_run_keeps_the_file_and_the_document_small(view, traced, scratch):
    page = view(traced("t.jsonl", "-e", OMEGA, "--fuel", 2000), at="#step=1999")
    page.keyboard.press("ArrowRight")
    assert text(page, "#position") == "Step 2,000 of 2,000"
    assert page.locator("body *").count() < 250
    assert (scratch / "page.html").stat().st_size < 600_000


@pytest.mark.parametrize(
    "program", ["let x = 1 in " + "let x = (x, x) in " * 60 + "x", chain(100)], ids=["shared", "long"]
)
def test_huge_terms_are_folded_with_the_mark_in_sight(view, program):
    page = view("-e", program, "--fuel", 20, at="#step=20")
    assert "…" in text(page, ".after")
    expect(page.locator(".after .code mark").first).to_be_in_viewport()


def test_the_extended_semantics(view):
    page = view("-e", "#semantics extended\nif 1 + 2 < 4 then [1] else []", at="#step=1")
    assert (text(page, ".before .code mark"), text(page, ".after .code mark")) == ("1 + 2", "3")
    assert "⟶" in text(page, ".formula")
    assert text(page, ".before .keyword") == "if then else"


def test_the_picture_of_the_beliefs_grows_with_the_reduction(view):
    page = view("-e", 'rebut(undercut(belief(1, 0.8, "<b>a"), belief(1, 0.5, "b")), belief(1, 0.1, "c"))')
    assert page.locator(".graph").count() == 0
    page.keyboard.press("ArrowRight")
    assert page.locator(".belief title").all_text_contents() == ["<b>a: 0.8", "b: 0.5", "undercut-1: 0.4"]
    page.keyboard.press("ArrowRight")
    assert page.locator(".belief.new title").all_text_contents() == ["c: 0.1", "rebut-1: 0.8"]
    tips = [
        page.locator(f".picture .{kind} .tip").first.get_attribute("d") for kind in ("support", "undercut", "rebut")
    ]
    assert len(set(tips)) == 3


def test_the_picture_stops_where_a_trace_goes_wrong(view, traced):
    page = view(traced("wrong.jsonl", UNDERCUT, change=miscalculate), at="#step=3")
    assert page.locator(".remark").count() == 1 and page.locator(".graph").count() == 0


def test_the_picture_of_a_large_graph_shows_its_newest_part(view):
    page = view("-e", chain(20), at="#step=99")
    assert text(page, ".graph h2") == "Beliefs so far the newest 17 of 81"
    assert "undercut-20" in page.locator(".belief title").last.text_content()


def test_functions_keep_their_names_until_they_are_expanded(view):
    page = view(MAP, at="#step=9")
    assert text(page, ".before .code") == "2 :: map double [2, 3]"
    assert text(page, ".definitions dt") == "map = double ="
    page.click("#expand")
    assert text(page, ".before .code").startswith("2 :: fix(") and page.locator(".definitions").count() == 0
    page.wait_for_url("**#step=9&expand")


def test_a_substitution_says_what_it_puts_in_and_where(view):
    page = view(MAP, at="#step=6")
    assert text(page, ".replaced") == "x := 1 xs := [2, 3]"
    assert page.locator(".after .code .landed").all_inner_texts() == ["1", "[2, 3]"]


def test_the_pace_passes_over_steps(view):
    page = view(MAP, "--calls", at="#step=10")
    assert text(page, "#position") == "Steps 9–12 of 24"
    assert text(page, ".terms .code mark") == "map double [2, 3] double 2 :: map double [3]"
    page.keyboard.press("ArrowRight")
    assert text(page, ".rule h2") == "the call of double"
    page.select_option("#pace", "mulNumbers")
    page.click("#forward")
    page.click("#forward")
    assert text(page, ".arithmetic") == "3 × 2 = 6"
    page.click(".outline a >> nth=0")
    expect(page.locator(".arithmetic")).to_have_text("1 × 2 = 2")


IN_VIEW = """() => [...document.querySelectorAll('.terms .code mark')].every((mark) => {
  const box = mark.getBoundingClientRect();
  return [mark.closest('.code'), mark.closest('main')].map((outer) => outer.getBoundingClientRect())
    .every((outer) => box.top >= outer.top - 2 && box.bottom <= outer.bottom + 2 && box.right <= outer.right + 12);
})"""


@pytest.mark.parametrize(
    ("size", "options"),
    [((1366, 768), []), ((1366, 768), ["--expand"]), ((1920, 1080), ["--expand"]), ((390, 740), [])],
)
def test_the_redex_and_its_result_are_whole_in_view(view, size, options):
    page = view(MAP, *options, at="#step=3", size=size)
    cut = page.evaluate(f"Array.from({{length: 22}}, () => [state.step, ({IN_VIEW})(), move(1)]).filter(s => !s[1])")
    assert (cut, text(page, "#position")) == ([], "End")


def test_another_strategy_is_named_as_such(view):
    page = view("examples/church.clair", "--strategy", "value", "--strategy", "normal", at="#step=99")
    assert page.locator("#caveat").is_hidden() and "two f x" in text(page, ".after")
    page.select_option("#runs", index=1)
    page.keyboard.press("End")
    assert text(page, "#caveat") == "This is normal order, which is not stepFn."
    assert (
        text(page, ".after .code").endswith("f (f (f x))") and text(page, ".ending") == "A normal form, after 5 steps."
    )


def test_a_loop_is_shown_once(view):
    page = view("-e", OMEGA, at="#step=2")
    assert text(page, ".ending").startswith("A loop, after 1 step")


class Bars(Counter):
    def read(self, source, options):
        return super().read(source, options)._replace(language=self)

    def show(self, term, view, focus=None):
        if focus:
            return marked(term.program[focus.line - 1])
        counters = term.past[-1].counters if term.position else {}
        return "\n".join(f"{name} │{'█' * counters.get(name, 0):░<70}│" for name in "abc")


def language_named(name):
    return Bars()


@pytest.mark.parametrize("size", [(1366, 768), (390, 740)])
def test_a_table_keeps_its_columns_and_shows_what_is_new(view, monkeypatch, size):
    monkeypatch.setitem(table.LANGUAGES, "counter", table.Entry(".counter", __name__))
    page = view("--semantics", "counter", "-e", "inc a\ninc b\ninc b", at="#step=3", size=size)
    assert text(page, ".overview .new").startswith("b │██░") and page.locator(".overview .new").count() == 1
    boxes = [line.bounding_box() for line in page.locator(".overview .line").all()]
    assert len(boxes) == 3 and len({round(box["width"]) for box in boxes}) == 1 and all(b["height"] < 30 for b in boxes)
    assert page.locator(".before").count() == 0 and text(page, ".after .code") == "inc b"
