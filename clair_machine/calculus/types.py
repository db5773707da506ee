"""Types: Lean's `Ty`."""

from fractions import Fraction
from typing import Literal

from clair_machine.calculus.nodes import Node, constructor


class Type(Node):
    __slots__ = ()


@constructor("base")
class Base(Type):
    name: Literal["nat", "bool", "string", "unit"]


@constructor("fn")
class Function(Type):
    parameter: Type
    result: Type


@constructor("prod")
class Product(Type):
    left: Type
    right: Type


@constructor("sum")
class Sum(Type):
    left: Type
    right: Type


@constructor("belief")
class BeliefType(Type):
    payload: Type
    bound: Fraction


@constructor("meta")
class MetaType(Type):
    payload: Type
    level: int
    bound: Fraction


NAT, BOOL, STRING, UNIT = Base("nat"), Base("bool"), Base("string"), Base("unit")

TYPES: tuple[type[Type], ...] = (Base, Function, Product, Sum, BeliefType, MetaType)
