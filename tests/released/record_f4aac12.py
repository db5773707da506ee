"""Writes the folder f4aac12/ with whichever clair_machine is imported, which must be that release's whole tree."""

import inspect
import json
import os
import shlex
import shutil
import tempfile
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "f4aac12"
MODULES = ("clair_machine", "clair_machine.documents", "clair_machine.plain", "clair_machine.strategies")

# Where each of the release's examples is copied to.
EXAMPLES = {
    "goldens": "benefits.ar benefits-income.csv benefits-residents.csv flu.plain flu.answers.json barber.ftl",
    "outage": "outage/analyst.clair outage/dba.clair outage/reviewer.clair outage/panel.toml",
    "release": "release/panel.toml release/policy.ar release/canary.plain release/canary.answers.json "
    "release/review.clair",
    ".": "diagnosis.clair design-decision.clair many-writers.toml three-worlds.cpl.json witnesses.graph.json",
}
DOCUMENT = """\
; Is the path wet?
b1 .9 L0 @tool:gauge ?["the gauge is blocked"] "it rained"
b2 .5 L0 @file:timer.log "the sprinkler ran"
b3 .9 L0 @self <(b1 ∨ b2) "the path is wet"
b4 .7 L0 @self <b3 "the path is slippery"
"""
INPUTS = {
    "wet.clair": DOCUMENT,
    "wet.md": f'# Notes\n\n```\n{DOCUMENT}```\n\nAnd later:\n\n```clair\nb1 .8 L0 @user "the path dried"\n```\n',
    "circular.clair": 'b1 .5 L0 @self <b2 "a"\nb2 .5 L0 @self <b1 "b"\n',
    "goldens/game.ar": "fact move(a, b); fact move(b, a); fact move(c, d);\n"
    "derive wins(x) :- move(x, y), not wins(y);\n",
    "prices.ar": 'rel price(item: String, cost: Money) from "prices.csv";\n'
    "derive dear(item, cost) :- price(item, cost), cost > 10;\n",
    "prices.csv": "\ufeffItem;Cost\r\ntea;2,50\r\nkettle;1.234,50\r\n",
    "false.ftl": "[cat/-s]\nSignature. A cat is a notion.\nSignature. Let c be a cat. c is old is an atom.\n"
    "Theorem. Every cat is old.\n",
    "unsafe.ar": "derive p(x) :- not q(x);\n",
    "broken.plain": "hypo h { if\n",
    "broken.ftl": "Theorem. Every cat is old.\n",
    "broken.toml": '[agents.a]\ndocument = "absent.clair"\n',
    "broken.json": '{"worlds": [\n',
    "set.clair": "(\\x:Nat. (x, x)) ((\\y:Nat. y) 1)\n",
    "right.txt": "(\\x:Nat. (x, x)) ((\\y:Nat. y) 1)\n-> (\\a:Nat. (a, a)) 1  by beta\n-> (1, 1)\n",
    "wrong.txt": "(\\x:Nat. (x, x)) ((\\y:Nat. y) 1)\n((\\y:Nat. y) 1, (\\y:Nat. y) 1)\n",
}

ARGON = "goldens/benefits.ar"
PLAIN = "goldens/flu.plain --answers goldens/flu.answers.json"
FORTHEL = "goldens/barber.ftl"
EXTENDED = "design-decision.clair --world many-writers.toml"
CANARY = "release/canary.plain --answers release/canary.answers.json"
PANEL = "release/panel.toml"
MODEL = "three-worlds.cpl.json"

# Files that a command prints.
PRINTED = {
    "traces/argon.jsonl": f"trace {ARGON}",
    "traces/argon-undefined.jsonl": "trace goldens/game.ar",
    "traces/argon-out-of-fuel.jsonl": f"trace {ARGON} --fuel 2",
    "traces/argon-compact.jsonl": "trace release/policy.ar --compact",
    "traces/plain.jsonl": f"trace {PLAIN}",
    "traces/plain-compact.jsonl": f"trace {CANARY} --compact",
    "traces/forthel.jsonl": f"trace {FORTHEL}",
    "traces/forthel-translated.jsonl": f"trace {FORTHEL} --translate",
    "traces/forthel-failed.jsonl": "trace false.ftl",
    "release/policy.beliefs.clair": "explain release/policy.ar --node 'may_ship(v42)' --document",
    "release/canary.beliefs.clair": f"explain {CANARY} --document",
    "release/review.beliefs.clair": "explain release/review.clair --document",
}
# Files that a command writes, when their name follows it.
SAVED = {
    "saved/revised.clair": "revise wet.clair --set b1=0.4 --undercut b2 drought=0.5 --save",
    "saved/retracted.md": "revise wet.md --block 1 --condition 'the gauge is blocked' --save",
    "saved/program.graph.json": "explain diagnosis.clair --save",
    "saved/revised.graph.json": "revise witnesses.graph.json --retract alibi --support result badge=0.4 --save",
    "saved/payment.csv": f"run {ARGON} --relation payment --csv",
    "saved/marks.csv": "grade right.txt wrong.txt --score --csv",
    "saved/one-world.cpl.json": "cpl decide 'p | ~p' --save",
}
# A solver chooses among the smallest countermodels, so this file must open, but need not be written alike.
SOLVED = "cpl decide '[1/2]p -> [1/2][1/2]p' --save saved/solved.cpl.json"

SUBJECTS = [
    "release/review.clair",
    "diagnosis.clair",
    "witnesses.graph.json",
    "saved/program.graph.json",
    "saved/revised.graph.json",
    "wet.clair",
    "wet.md --block 1",
    "saved/revised.clair",
    "saved/retracted.md --block 1",
    PANEL,
    "release/policy.ar",
    f"{ARGON} --node 'eligible(dev)'",
    "goldens/game.ar --node 'wins(a)'",
    PLAIN,
    FORTHEL,
]
REVISIONS = [
    "diagnosis.clair --set control-swab=0.95 --rebut result culture=0.3",
    "witnesses.graph.json --retract alibi",
    "wet.clair --set b1=0.4 --support b2 puddle=0.5",
    "wet.md --block 1 --retract @tool:gauge",
    f"{PANEL} --retract canary",
    f"{ARGON} --add 'AppealUpheld(dev)' --retract 'Disabled(fay)'",
    f"{PLAIN} --set fever=no --retract aches",
]
CHECKED = [
    *("set.clair", "diagnosis.clair", "wet.clair", "wet.md", "saved/retracted.md", "saved/revised.clair"),
    *(PANEL, ARGON, PLAIN, FORTHEL, "wet.clair set.clair release/policy.ar --strict"),
]
IN_TEXT_AND_JSON = [
    *(f"run {program}" for program in ("release/review.clair", EXTENDED, ARGON, "goldens/game.ar", "prices.ar")),
    *(f"run {program}" for program in (f"{ARGON} --count", PLAIN, CANARY, FORTHEL, f"{FORTHEL} --translate")),
    *(f"check {files}" for files in CHECKED),
    *(f"revise {revision}" for revision in REVISIONS),
    f"panel {PANEL}",
    f"panel {PANEL} --truth tonight=ship",
    "diff wet.clair saved/revised.clair",
    "cpl decide '[](p -> q) -> ([]p -> []q)'",
    "cpl decide 'p | ~p' --values",
    "cpl decide p --levels 2 --satisfiable",
    f"cpl eval '[]p -> [][]p' {MODEL}",
    f"cpl eval '[]p' {MODEL} --at next --table",
    "cpl eval 'p | ~p' saved/one-world.cpl.json",
    "cpl eval '[1/2]p -> [1/2][1/2]p' saved/solved.cpl.json",
    "grade right.txt",
    "grade wrong.txt",
    "grade --program set.clair --score right.txt wrong.txt",
]
# Their inputs are clean, so all that they print is held. A refusal among them is held by its status alone.
EXACT = [
    *(f"{command}{form}" for command in IN_TEXT_AND_JSON for form in ("", " --json")),
    *(f"explain {subject}{form}" for subject in SUBJECTS for form in ("", " --json", " --dot", " --document")),
    *(f"revise {revision} --document" for revision in REVISIONS),
    "cpl decide 'p | ~p' --dot",
    f"cpl eval p {MODEL} --dot",
    "run unsafe.ar --json",
]
# They print warnings, or what a solver chose, so the keys of their JSON are held but not its values.
LOOSE = [
    *(f"{command} outage/panel.toml --json" for command in ("check", "explain", "panel")),
    "check outage/analyst.clair --json",
    "check outage/analyst.clair --strict",
    "check circular.clair --json",
    "run false.ftl --json",
    "run goldens/flu.plain --json",
    f"run {ARGON} --fuel 1 --json",
    "cpl decide '[1/2]p -> [1/2][1/2]p' --json",
    "cpl decide '[]p -> []([]p -> p)' --levels 7 --worlds 2 --json",
    "grade right.txt absent.txt --json",
    "conform traces --json",
    "golden goldens --json",
]
REFUSED = [
    *(
        f"{command} {file}"
        for command in ("run", "check", "explain")
        for file in ("unsafe.ar", "broken.plain", "broken.ftl", "broken.toml", "broken.json", "absent.clair")
    ),
    *(f"run {file}" for file in ("wet.clair", "wet.md", PANEL, "witnesses.graph.json")),
    *(f"revise {subject} --retract absent" for subject in ("wet.clair", PANEL, ARGON, PLAIN, FORTHEL)),
    *(f"explain {subject} --node absent" for subject in ("wet.clair", PANEL, ARGON, PLAIN, FORTHEL)),
    "explain circular.clair",
    "explain wet.md",
    "explain false.ftl",
    "explain wet.clair --json --dot",
    "revise circular.clair --retract b1",
    "revise wet.clair --set b1=2",
    "revise wet.clair",
    "run goldens/flu.plain --answers broken.json",
    f"run {ARGON} --relation absent",
    "check witnesses.graph.json",
    "panel broken.toml",
    "panel wet.clair",
    f"panel {PANEL} --truth tonight=absent",
    "cpl decide 'p &'",
    "cpl decide '[][]p' --cpl0",
    "cpl eval p broken.json",
    f"cpl eval p {MODEL} --at absent",
    "grade absent.txt",
    f"grade {ARGON}",
]

# Each has a value of plain data, of which the `repr` is held.
CALLS = [
    "str(evaluate(parse('#semantics extended\\n1 / 0')).cause)",
    "pretty(evaluate(step(parse('#semantics extended\\n1 + 2 + 3')).term).term)",
    "callable(reduction(parse('1')).stepper)",
    "[getattr(Limits(), name) for name in ('source', 'nesting', 'digits', 'output', 'tuples', 'computed')]",
    "BeliefGraph.load('saved/revised.graph.json').confidence()",
    "[tuple(belief) for belief in Document.load('wet.clair').beliefs.values()]",
    "[getattr(Belief('a', '0.9', 'x'), name) for name in 'id confidence content source premises mode level'.split()]",
    "[(it.code, it.id, it.line, bool(it.message), bool(it.hint)) for it in Document.load('circular.clair').errors]",
    "[(it.code, it.id, it.line) for it in Document.load('outage/analyst.clair').warnings][0]",
    "[getattr(Document.load('wet.md', block=1).explain('b4'), name) for name in ('why', 'assumptions', 'weakest')]",
    "[len(getattr(Document.load('wet.clair').explain('b3'), name)) for name in ('dependents', 'alternatives')]",
    "[tuple(caveat) for caveat in Document.load('wet.clair').explain('b3').reconsider]",
    "[(it.name, it.before, it.after) for it in Document.load('wet.clair').declare('the gauge is blocked')]",
    "[tuple(change) for change in Document.load('wet.clair').add_evidence('b3', 'sun', '0.5', kind='rebut')]",
    "[belief.id for belief in Document.load('wet.clair').diff(Document.load('saved/revised.clair')).came]",
    "Document.load('saved/retracted.md', 1).text()",
    "Document.of([Belief('a', '0.9', 'it rains', 'user'), Belief('b', '0.8', 'it is wet', premises=['a'])]).text()",
    "Panel('outage/panel.toml').questions",
    "[getattr(Panel('outage/panel.toml').decide('cause'), name) for name in ('outcome', 'answer', 'confidence')]",
    "[(vote.agent, vote.answer, vote.strength) for vote in Panel('outage/panel.toml').decide('cause').votes]",
    "[tuple(change) for change in Panel('outage/panel.toml').set('dba:b1', '0.5')]",
    "Consultation(text('release/canary.plain'), {'error_percent': lambda: 2.5, 'pages_sent': True}).run()",
    "Consultation(text('release/canary.plain'), {'error_percent': 2}).value('canary_in_trouble', mode='lazy')",
    "Consultation(text('goldens/flu.plain'), {}, timeout=5).interval('flu')",
    "Consultation(text('goldens/flu.plain'), {}).feed({'fever': True, 'cough': True, 'aches': True, 'age': 70})",
    "[getattr(Consultation('print 1;', {}), name) for name in ('asked', 'printed', 'failures')]",
]


def value_of(call):
    """Evaluates one of `CALLS` among the public names."""
    names = {"Path": Path, "text": lambda path: Path(path).read_text(encoding="utf-8")}
    for module in map(import_module, MODULES):
        names |= {name: getattr(module, name) for name in module.__all__}
    return repr(eval(call, names))


def signatures():
    """The parameters of each public function, and of each class that users make, with its methods."""
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            way = f"{module.__name__}.{name}".removeprefix("clair_machine.")
            if inspect.isfunction(value):
                found[way] = value
            elif name in ("Limits", "BeliefGraph", "Belief", "Document", "Panel", "Consultation"):
                found[way] = value
                for method, member in inspect.getmembers(value):
                    if not method.startswith("_") and (inspect.isfunction(member) or inspect.ismethod(member)):
                        found[f"{way}.{method}"] = member
    return {
        way: [
            {"name": p.name, "positional": p.kind is p.POSITIONAL_OR_KEYWORD, "required": p.default is p.empty}
            for p in inspect.signature(function).parameters.values()
        ]
        for way, function in found.items()
    }


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_bytes(text.encode())


def write_files(clair, examples):
    for folder, names in EXAMPLES.items():
        for name in names.split():
            Path(folder).mkdir(exist_ok=True)
            shutil.copy(examples / name, folder)
    for path, text in INPUTS.items():
        write(path, text)
    for path, command in PRINTED.items():
        write(path, clair(*shlex.split(command)).stdout)
        assert Path(path).stat().st_size, path
    Path("saved").mkdir()
    for path, command in SAVED.items():
        clair(*shlex.split(command), path)
        assert Path(path).exists(), path
    clair(*shlex.split(SOLVED))
    clair("golden", "goldens", "--update").check_returncode()


def recorded_run(clair, command):
    from record import json_keys

    done = clair(*shlex.split(command))
    assert "Traceback" not in done.stderr, command
    run = {"command": command, "status": done.returncode}
    if command in LOOSE and "--json" in command:
        run["keys"] = json_keys(done.stdout)
    elif command in EXACT and done.stdout:
        assert "warning:" not in done.stderr, f"{command} is not clean: {done.stderr}"
        if "--json" in command:
            run["json"] = [json.loads(line) for line in done.stdout.splitlines()]
        else:
            run["text"] = done.stdout
    return run


def record():
    from record import clair, one_entry_a_line, options_of

    import clair_machine
    from clair_machine.cli import main

    FOLDER.mkdir()
    os.chdir(FOLDER)
    write_files(clair, Path(clair_machine.__file__).parent.parent / "examples")
    offered = {
        "printed": PRINTED,
        "saved": SAVED,
        "options": dict(options_of(main, [])),
        "names": {module: import_module(module).__all__ for module in MODULES},
        "signatures": signatures(),
        "calls": {call: value_of(call) for call in CALLS},
        "runs": [recorded_run(clair, command) for command in (*EXACT, *LOOSE, *REFUSED)],
    }
    write("offered.json", one_entry_a_line(offered))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ |= {"CLAIR_CACHE_DIR": cache, "COLUMNS": "80"}
        record()
