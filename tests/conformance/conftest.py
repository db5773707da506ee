import re

import pytest


@pytest.fixture(scope="session")
def example_stepper(root):
    """The source of the stepper in docs/fuzzing.md, which shares no code with the machine, with one edit if given."""
    source = re.search(r"```python\n(import json\n.*?)```", (root / "docs/fuzzing.md").read_text("utf-8"), re.DOTALL)[1]

    def edited(old="", new=""):
        assert not old or source.count(old) == 1
        return source.replace(old, new)

    return edited
