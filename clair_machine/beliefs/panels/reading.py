"""Reads the TOML file of a panel, and the document of each of its agents."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, Origin, Source, clipped, did_you_mean
from clair_machine.base.files import name_of
from clair_machine.base.phrases import joined
from clair_machine.base.toml_text import load_toml, place_in_toml
from clair_machine.beliefs.documents.errors import errors_of, refuse
from clair_machine.beliefs.documents.markdown import document_in
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.edits import exact
from clair_machine.seam.findings import Code
from clair_machine.seam.signs import belief_line, looks_like_document, looks_like_markdown, read_input

_UNKNOWN_DOMAIN = Code("unknown-domain", "An agent has no trust in a question's domain, which looks misspelt.")

POOL, WEIGHTED, MAJORITY, QUORUM, SPECIALIST = RULES = ("pool", "weighted", "majority", "quorum", "specialist")

_PANEL_KEYS = ("agents", "questions", "undercuts")
_AGENT_KEYS = ("document", "block", "trust", "domains", "model", "framework")
_QUESTION_KEYS = ("answers", "domain", "rule", "veto", "arbiter")
_NEAR_MISS = 0.8

Keys = tuple[str, ...]
"""The way to a value in the file."""


class Agent(NamedTuple):
    name: str
    document: Reading
    path: Path
    trust: Fraction
    domains: Mapping[str, Fraction]
    model: str | None
    framework: str | None

    def trust_in(self, domain: str | None) -> Fraction:
        return self.domains.get(domain, self.trust) if domain is not None else self.trust


class Question(NamedTuple):
    name: str
    answers: Mapping[str, tuple[str, ...]]
    """The beliefs that vote for each answer."""
    domain: str | None
    rule: str
    quorum: Fraction | None
    veto: tuple[str, ...]
    arbiter: str | None


def agent_of(node: str) -> str:
    return node.partition(":")[0]


def unknown(noun: str, name: str, known: Collection[str], origin: Origin | None = None) -> ClairError:
    choices = f"the {noun}s are {joined(map(clipped, known))}" if known else None
    return ClairError(f"there is no {noun} called `{clipped(name)}`", origin, did_you_mean(name, known) or choices)


class PanelFile:
    """What the file says, checked. The agents are sorted by name, so that their order in the file never matters."""

    def __init__(self, source: Source, folder: Path) -> None:
        """The paths of the documents start from `folder`."""
        self.source, self._folder = source, folder
        if looks_like_document(source.text):
            hint = 'a panel is a TOML file that names documents, as in [agents.coder] and document = "coder.clair"'
            raise ClairError(f"{source.name} is a belief document, where a panel is wanted", hint=hint)
        data = self._table(load_toml(source), (), _PANEL_KEYS)
        agents = self._table(data.get("agents", {}), ("agents",))
        if not agents:
            hint = 'add a table such as [agents.coder], with document = "coder.clair"'
            raise ClairError(f"{source.name} names no agent, so it is no panel", hint=hint)
        self.agents = {name: self._agent(name, agents[name]) for name in sorted(agents)}
        self.undercuts = self._undercuts(data.get("undercuts", []))
        """Pairs of an attacker and its target."""
        questions = self._table(data.get("questions", {}), ("questions",))
        self.questions = {name: self._question(name, table) for name, table in questions.items()}
        self._notice_near_domains()

    def place(self, *keys: str) -> Origin:
        return place_in_toml(self.source, *keys)

    @contextmanager
    def _at(self, keys: Keys) -> Iterator[None]:
        """Gives a place in this file to an error that has none."""
        try:
            yield
        except ClairError as error:
            error.origin = error.origin or self.place(*keys)
            raise

    def _table(self, value: Any, keys: Keys, allowed: Keys | None = None) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise ClairError(f"`{clipped('.'.join(keys))}` must be a table of keys and values", self.place(*keys))
        for key in (key for key in value if allowed and key not in allowed):
            error = unknown("key", key, allowed or (), self.place(*keys, key))
            if key == "undercuts":
                error.hint = "`undercuts` goes at the top of the file, above the first table"
            raise error
        return value

    def _text(self, table: Mapping[str, Any], keys: Keys, key: str) -> str | None:
        value = table.get(key)
        if value is not None and not (isinstance(value, str) and value.strip() and "\0" not in value):
            raise ClairError(f"`{key}` must be some text in quotes", self.place(*keys, key))
        return value

    def _names(self, value: Any, keys: Keys, example: str) -> tuple[str, ...]:
        names = [value] if isinstance(value, str) else value
        if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
            raise ClairError(f'`{clipped(keys[-1])}` must be a list such as ["{example}"]', self.place(*keys))
        return tuple(dict.fromkeys(names))

    def _number(self, value: Any, keys: Keys, noun: str) -> Fraction:
        with self._at(keys):
            return exact(value, noun)

    def _agent(self, name: str, value: Any) -> Agent:
        keys = ("agents", name)
        table = self._table(value, keys, _AGENT_KEYS)
        if not name or name.startswith("@") or {":", "/"} & set(name):
            raise ClairError("an agent needs a name with no `:` or `/` in it, and no `@` first", self.place(*keys))
        trust = self._number(table.get("trust", 1), (*keys, "trust"), "trust")
        listed = self._table(table.get("domains", {}), (*keys, "domains"))
        domains = {domain: self._number(each, (*keys, "domains", domain), "trust") for domain, each in listed.items()}
        file, block = self._text(table, keys, "document"), table.get("block")
        if file is None:
            raise ClairError(f"`{clipped(name)}` has no document", self.place(*keys), 'add document = "FILE"')
        if block is not None and type(block) is not int:
            raise ClairError("`block` must be a whole number", self.place(*keys, "block"))
        with self._at((*keys, "document")):
            document = _document_at(self._folder / file, block)
        model, framework = self._text(table, keys, "model"), self._text(table, keys, "framework")
        return Agent(name, document, self._folder / file, trust, domains, model, framework)

    def _node(self, name: str, keys: Keys) -> str:
        agent, colon, id = name.partition(":")
        if agent in self.agents and id in self.agents[agent].document.beliefs:
            return name
        place = self.place(*keys, name)
        if colon and agent not in self.agents:
            raise unknown("agent", agent, self.agents, place)
        if colon:
            raise unknown("belief", name, [f"{agent}:{id}" for id in self.agents[agent].document.beliefs], place)
        example = f"{next(iter(self.agents))}:b1"
        raise ClairError(f"`{clipped(name)}` names no belief", place, f"write agent:id, as in `{clipped(example)}`")

    def _undercuts(self, value: Any) -> list[tuple[str, str]]:
        def is_pair(pair: Any) -> bool:
            return isinstance(pair, list) and [type(name) for name in pair] == [str, str]

        if not (isinstance(value, list) and all(map(is_pair, value))):
            hint = 'write the attacker first, as in [["auditor:b2", "coder:b1"]]'
            raise ClairError("`undercuts` must be a list of pairs", self.place("undercuts"), hint)
        return sorted({(self._node(a, ("undercuts",)), self._node(b, ("undercuts",))) for a, b in value})

    def _question(self, name: str, value: Any) -> Question:
        keys = ("questions", name)
        table = self._table(value, keys, _QUESTION_KEYS)
        domain, arbiter = self._text(table, keys, "domain"), self._text(table, keys, "arbiter")
        veto = self._names(table.get("veto", []), (*keys, "veto"), "auditor")
        for holder in (holder for holder in veto if holder not in self.agents):
            raise unknown("agent", holder, self.agents, self.place(*keys, "veto", holder))
        # An arbiter may be a person who is not on the panel, so only a near miss is taken for a slip.
        if arbiter and arbiter not in self.agents and did_you_mean(arbiter, self.agents, _NEAR_MISS):
            raise unknown("agent", arbiter, self.agents, self.place(*keys, "arbiter", arbiter))
        return Question(name, self._answers(table, keys), domain, *self._rule(table, keys), veto, arbiter)

    def _answers(self, table: Mapping[str, Any], keys: Keys) -> dict[str, tuple[str, ...]]:
        answers = self._table(table.get("answers", {}), (*keys, "answers"))
        if not answers:
            hint = 'add answers = { yes = ["coder:b1"], no = ["auditor:b1"] }'
            raise ClairError(f"the question `{clipped(keys[-1])}` has no answers", self.place(*keys), hint)
        found, voted = {}, dict[str, str]()
        for answer, value in answers.items():
            here = (*keys, "answers", answer)
            found[answer] = tuple(sorted(self._node(name, here) for name in self._names(value, here, "coder:b1")))
            for node in found[answer]:
                if (agent := agent_of(node)) in voted:
                    message = f"`{clipped(agent)}` votes twice on `{clipped(keys[-1])}`"
                    hint = f"an agent has one vote, and `{clipped(voted[agent])}` is already counted"
                    raise ClairError(message, self.place(*here, node), hint)
                voted[agent] = node
        return found

    def _rule(self, table: Mapping[str, Any], keys: Keys) -> tuple[str, Fraction | None]:
        rule, *share = (self._text(table, keys, "rule") or POOL).split(maxsplit=1)
        if rule not in RULES:
            raise unknown("rule", rule, RULES, self.place(*keys, "rule"))
        if bool(share) != (rule == QUORUM):
            message = f"the rule `{rule}` takes {'no' if share else 'a'} fraction"
            raise ClairError(message, self.place(*keys, "rule"), 'write a threshold as rule = "quorum 2/3"')
        return rule, self._number(share[0], (*keys, "rule"), "quorum") if share else None

    def _notice_near_domains(self) -> None:
        """Any name may be a domain, so a misspelt one would fall back on the base trust in silence."""
        asked = {question.domain: name for name, question in self.questions.items() if question.domain}
        known = dict.fromkeys(domain for agent in self.agents.values() for domain in agent.domains)
        for domain, question in asked.items():
            lacking = [agent for agent in self.agents.values() if domain not in agent.domains]
            near = ((agent.name, did_you_mean(domain, agent.domains, _NEAR_MISS)) for agent in lacking)
            doubts = [(f"`{clipped(name)}` has no", hint) for name, hint in near if hint]
            if known and domain not in known and not doubts:
                doubts = [("no agent has a", f"the domains are {joined(map(clipped, known))}")]
            for subject, hint in doubts:
                message = f"{subject} trust in `{clipped(domain)}`, so its base trust counts"
                _UNKNOWN_DOMAIN.report(message, self.place("questions", question, "domain"), hint)


def _document_at(path: Path, block: int | None) -> Reading:
    source = read_input(path)
    if not (looks_like_document(source.text) or looks_like_markdown(source) or belief_line(source.text)):
        hint = "`clair explain FILE --document` writes what a program concludes as one"
        raise ClairError(f"{name_of(path)} is no belief document", hint=hint)
    reading = document_in(source, block, "block = N")
    refuse(errors_of(reading))
    return reading
