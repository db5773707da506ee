"""For each kind of input, a clean sample, and one slip in it that gives a known finding."""

import json
from pathlib import Path
from typing import NamedTuple

READ = ("run", "step", "check", "explain", "revise", "view", "trace", "repl", "golden")
"""The commands that come across a finding which reading a program gives."""
RUN = tuple(command for command in READ if command != "check")
ASKED = ("check", "explain", "revise", "view")


class Sample(NamedTuple):
    files: dict
    """The first is the one to open."""
    slip: tuple
    """A text that one of the files has, and what is written in its place."""
    code: str
    place: tuple
    """The file and the line of the finding."""
    commands: tuple
    change: tuple = ()
    """Flags for `revise`. Without any, it is not tried."""
    flags: tuple = ()

    @property
    def file(self):
        return next(iter(self.files))

    def write(self, *, slipped):
        assert sum(text.count(self.slip[0]) for text in self.files.values()) == 1
        for name, text in self.files.items():
            Path(name).write_text(text.replace(*self.slip) if slipped else text, encoding="utf-8")


DOCUMENT = 'b1 0.1 L0 @file:rumour "a rumour"\nb2 0.1 L0 @self <b1 "move the queue"\n'
OVERCLAIM = ("b2 0.1", "b2 0.99")
MARKDOWN = f"First:\n\n```\n{DOCUMENT}```\n\nThen:\n\n```\n; as above\n```\n"
PANEL = {
    "panel.toml": '[agents.o]\ndocument = "o.clair"\n[agents.d]\ndocument = "d.clair"\n'
    '[questions.move]\nanswers = { yes = ["o:b2"], no = ["d:b1"] }\n',
    "o.clair": DOCUMENT,
    "d.clair": 'b1 0.8 L0 @file:bench.txt "stay"\n',
}
NODES = [
    {"name": "blog", "confidence": "1/2"},
    {"name": "poll", "confidence": "1/2"},
    {"name": "echo", "edges": [{"from": "poll"}]},
    {"name": "claim", "edges": [{"from": "blog"}, {"from": "echo"}]},
]
GRAPH = json.dumps({"format": "clair-graph/1", "nodes": NODES})
PLAIN = {
    "flu.plain": "hypo flu {\n  if fever cnf 0.6, cough cnf 0.2;\n}\nprint flu;\n",
    "flu.answers.json": '{"cough": false, "fever": true}',
}
ANSWERS = ("--answers", "flu.answers.json")
TEXT = (
    "Signature. A number is a notion.\nSignature. 0 is a number.\nAxiom. 0 = 0.\nTheorem. Some number is equal to 0.\n"
)
TRACE = (
    '{"format":"clair-trace/1","name":"t","semantics":"lean","fuel":9,'
    '"term":{"belief":[{"litNat":1},"1/2",{"axiomJ":"a"}]}}\n{"outcome":"value","steps":0}\n'
)

SAMPLES = {
    "lean": Sample(
        {"p.clair": 'aggregate(belief(1, 0.5, "poll"), belief(1, 0.5, "blog"))'},
        ('"blog"', '"poll"'),
        "evidence-counted-twice",
        ("p.clair", None),
        ASKED,
        ("--set", "poll=0.2"),
    ),
    "extended": Sample(
        {"p.clair": '#semantics extended\nbelief(1 / 1, 0.5, "a")'},
        ("1 / 1", "1/2"),
        "rounded-fraction",
        ("p.clair", 2),
        READ,
        ("--set", "a=0.2"),
    ),
    "argon": Sample(
        {"p.ar": "fact Staff(ann); fact Banned(bo);\nderive enters(p) :- Staff(p), not Banned(p);\n"},
        ("not Banned", "not Baned"),
        "empty-relation",
        ("p.ar", 2),
        READ,
        ("--add", "Staff(cy)"),
    ),
    "argon-csv": Sample(
        {
            "p.ar": 'rel Paid(who: String, euros: Int) from "p.csv";\nderive owed(p) :- Paid(p, _);\n',
            "p.csv": "who,euros\nann,3\nbo,4\n",
        },
        ("bo,4", "Total,3"),
        "total-row",
        ("p.csv", 3),
        READ,
        ("--add", "Paid(cy, 1)"),
    ),
    "plain": Sample(
        PLAIN,
        ("true}", 'true, "fevre": false}'),
        "stray-answer",
        ("flu.answers.json", None),
        READ,
        ("--set", "cough=yes"),
        ANSWERS,
    ),
    "plain-run": Sample(
        PLAIN, (', "fever": true', ""), "missing-answer", ("flu.plain", 2), RUN, ("--set", "cough=yes"), ANSWERS
    ),
    "forthel": Sample({"t.ftl": TEXT}, ("0 = 0", "0 != 0"), "contradiction", ("t.ftl", 3), RUN),
    "counter": Sample({"p.counter": "inc a\njump 9\n"}, ("jump 9", "jump 0"), "no-such-line", ("p.counter", 2), READ),
    "trace": Sample(
        {"t.jsonl": TRACE}, ('"fuel"', '"feul"'), "unknown-key", ("t.jsonl", 1), (*ASKED, "repl"), ("--set", "a=0.2")
    ),
    "graph": Sample(
        {"g.json": GRAPH},
        ('[{"from": "poll"}]', '[{"from": "blog"}]'),
        "evidence-counted-twice",
        ("g.json", None),
        ASKED,
        ("--set", "blog=0.2"),
    ),
    "document": Sample({"d.clair": DOCUMENT}, OVERCLAIM, "above-support", ("d.clair", 2), ASKED, ("--retract", "b1")),
    "markdown": Sample(
        {"d.md": MARKDOWN},
        ("; as above", 'and so\nb3 0.9 L0 @self "move"'),
        "skipped-block",
        ("d.md", 12),
        ASKED,
        ("--retract", "b1"),
    ),
    "panel": Sample(PANEL, OVERCLAIM, "above-support", ("o.clair", 2), (*ASKED, "panel"), ("--retract", "d")),
    "grading": Sample(
        {"answer.txt": "(1, 2).1\n-> 1 -- done\n"},
        ("-- done", "\n; (2, 1)"),
        "ungraded-comment",
        ("answer.txt", 3),
        ("grade",),
    ),
}
