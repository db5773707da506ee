import pytest


def test_types_follow_each_term(clair):
    done = clair("step", "--types", "-e", "(λb:Belief<Nat>[0]. b) belief(1, 0.5)")
    assert [line for line in done.stdout.split("\n") if line.startswith("  :")] == [
        "  : Belief<Nat>[0] @ 0.5",
        "  : Belief<Nat>[0.5] @ 0.5",
    ]
    assert done.exit_code == 0 and "LOST" not in done.stdout


@pytest.mark.parametrize(
    ("source", "alarm", "status"),
    [
        ("just(belief(1, 1))", "TYPE LOST: String is no subtype of Unit", 0),
        ("(λn:Nat. n) conf(belief(1, 1))", "TYPE LOST: it was Nat, and now there is none", 0),
        ("inl@Nat((1, 2).1)", "NO PROGRESS", 1),
    ],
)
def test_a_broken_promise_is_marked_once(clair, source, alarm, status):
    done = clair("step", "--types", "-e", source)
    assert (done.stdout.count(alarm), done.exit_code) == (1, status)


@pytest.mark.parametrize("source", ["(1, 2).1 3", "(λx:Bool. x) 1"])
def test_an_ill_typed_program_runs_and_has_no_promise_to_break(clair, source):
    shown = clair("step", "--types", "-e", source).stdout
    assert "ill typed: rule app" in shown and "LOST" not in shown and "NO PROGRESS" not in shown


def test_compare_fails_where_the_semantics_part(clair):
    assert clair("step", "--compare", "-e", "(1, 2).1").exit_code == 0
    parted = clair("step", "--compare", "-e", "conf(belief(1, 1))")
    assert parted.exit_code == 1 and parted.stdout.startswith("the two semantics part at step 1\n")
    refused = clair("step", "--compare", "-e", "#semantics extended\n1 + 1")
    assert refused.exit_code == 2 and "both semantics" in refused.stderr


def test_latex_has_the_status_of_the_run(clair):
    done = clair("step", "--latex", "-e", "(1, 2).1 3")
    assert done.exit_code == 1 and done.stdout.endswith("\\end{document}\n")


def test_the_three_forms_exclude_each_other(clair):
    assert clair("step", "--latex", "--types", "-e", "1").exit_code == 2
