import re

import pytest

from clair_machine.teach.tutorial import lessons

NUMBER = r"\d+(?:[./]\d+)?"
TIMES = {"": 1, " twice": 2, " three times": 3, " until the end": 10}
ANSWERS = {"Your turn": [r"(3, (\z:Nat. z) 3)", "(3, 3)"]}


def keys_for(lesson):
    """What a reader would type who follows the task to the letter."""
    answers = iter(ANSWERS.get(lesson.title, []))
    for typed, times in re.findall(
        r"`([^`]+)`|Enter( twice| three times| until the end)?", " ".join(lesson.task.split())
    ):
        yield from [typed] if typed else [""] * TIMES[times]
        if typed == ":guess":
            yield next(answers)


@pytest.mark.parametrize("number", range(1, len(lessons()) + 1))
def test_each_task_leads_to_its_moral(clair, number):
    lesson = lessons()[number - 1]
    done = clair(stdin="\n".join([f":tutorial {number}", *keys_for(lesson), ""]))
    assert done.stderr == "" or "type checker refuses" in lesson.moral
    assert "not yet" not in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80
    opening, _, rest = " ".join(done.stdout.split()).partition("Try:")
    worked, moral, _ = rest.partition(" ".join(lesson.moral.split()))
    assert moral and f"Lesson {number} of" in opening
    assert set(re.findall(NUMBER, lesson.moral)) <= set(re.findall(NUMBER, worked))


def test_next_goes_through_them_all_and_each_fits_a_screen(clair):
    done = clair(stdin=":tutorial\n" + ":next\n" * len(lessons()))
    _, *pages = re.split(r"^Lesson \d+ of \d+: ", done.stdout, flags=re.MULTILINE)
    assert [page.partition("\n")[0] for page in pages] == [lesson.title for lesson in lessons()]
    assert max(page.count("\n") for page in pages) < 23
    assert "last lesson" in pages[-1] and done.exit_code == 0
