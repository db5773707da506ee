"""Names the nodes of a program's graph."""

from collections import Counter
from collections.abc import Hashable

from attrs import Factory, define


@define
class Names:
    """Gives each node a name, under a key that says how it arose. A second run gets the same names."""

    reserved: set[str]
    given: dict[Hashable, str] = Factory(dict)
    taken: set[str] = Factory(set)
    counts: Counter[str] = Factory(Counter)

    def of(self, key: Hashable, stem: str, *, is_source: bool = False) -> str:
        """The name for `key`. A source gives its first node its name; others are numbered: `sensor-2`, `derive-1`."""
        if (name := self.given.get(key)) is None:
            name = stem
            if not is_source or stem in self.taken:
                while name == stem or name in self.taken or name in self.reserved:
                    self.counts[stem] += 1
                    name = f"{stem}-{self.counts[stem] + is_source}"
            self.given[key] = name
            self.taken.add(name)
        return name

    def copy(self) -> "Names":
        return Names(self.reserved, dict(self.given), set(self.taken), Counter(self.counts))
