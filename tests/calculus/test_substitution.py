from hypothesis import given
from hypothesis import strategies as st

from clair_machine import parse
from clair_machine.calculus.substitution import shift, subst, subst0
from clair_machine.calculus.terms import Var
from clair_machine.strategies import terms, values

small = st.integers(0, 3)


def plain_shift(amount, cutoff, term):
    if isinstance(term, Var):
        return term if term.index < cutoff else Var(term.index + amount)
    return term.with_subterms([plain_shift(amount, cutoff + binders, part) for part, binders in term.scoped()])


def plain_subst(index, value, term):
    """The textbook definition, which shifts the value at every binder and skips nothing."""
    if isinstance(term, Var):
        return value if term.index == index else Var(term.index - (term.index > index))
    return term.with_subterms(
        [plain_subst(index + binders, plain_shift(binders, 0, value), part) for part, binders in term.scoped()]
    )


@given(terms(), terms(), small, small)
def test_agrees_with_the_plain_definitions(term, value, index, amount):
    assert shift(amount, index, term) == plain_shift(amount, index, term)
    assert subst(index, value, term) == plain_subst(index, value, term)


@given(terms(), small, small, small)
def test_shifts_add_up(term, first, second, cutoff):
    assert shift(0, cutoff, term) == term
    assert shift(first, cutoff, shift(second, cutoff, term)) == shift(first + second, cutoff, term)


@given(terms(), terms(), small)
def test_substituting_for_a_fresh_index_undoes_the_shift(term, value, index):
    assert subst(index, value, shift(1, index, term)) == term


@given(terms(), terms(), terms(), small)
def test_substitutions_commute(term, inner, outer, index):
    left = subst(index, outer, subst0(term, inner))
    assert left == subst0(subst(index + 1, shift(1, 0, outer), term), subst(index, outer, inner))


@given(values(), terms(), small)
def test_values_stay_values(value, other, index):
    assert shift(1, index, value).is_value
    assert subst(index, other, value).is_value


def test_an_open_value_is_shifted_under_each_kind_of_binder():
    body = parse("(λx:Nat. #1, (let y = #0 in #1, case #0 of inl a => #1 | inr b => #2))")
    expected = parse("(λx:Nat. #6, (let y = #5 in #6, case #5 of inl a => #6 | inr b => #1))")
    assert subst0(body, Var(5)) == expected


def test_two_binders_at_once_keep_their_free_variables():
    assert subst0(parse("((#1, #0), #2)"), Var(0), Var(7)) == parse("((#0, #7), #0)")
