// Random programs that put the expressions which get hints inside every kind of expression and statement.
import fc from "fast-check";

/** All that happens is an event, so that a call which is lost, repeated or moved shows. */
export const LIBRARY = `from __future__ import annotations
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar, cast
if TYPE_CHECKING:
    from typing import Callable, TypeGuard

T = TypeVar("T")
EVENTS: list[str] = []

class Weighed(Protocol):
    grams: int

class Addressed(Protocol):
    town: str

class Parcel:
    def __init__(self) -> None:
        self.serial = len(EVENTS)
        log("new")
    def __repr__(self) -> str:
        return f"Parcel{vars(self)}"
    def __enter__(self) -> Parcel:
        return log("enter", self)
    def __exit__(self, *error: object) -> None:
        log("exit")

def log(event: object, value: T = None) -> T:
    EVENTS.append(f"{event} {value!r}")
    return value

def toss() -> bool:
    return log("toss", len(EVENTS) % 2 == 0)

def fragile(value: T) -> T:
    if len(EVENTS) % 5 == 0:
        raise StopIteration(value)
    return log("intact", value)

def weigh(item: T, grams: int = 1) -> T & Weighed:
    setattr(item, "grams", grams)
    return cast("T & Weighed", log("weigh", item))

async def weigh_later(item: T) -> T & Weighed:
    return weigh(item)

def is_weighed(item: T) -> TypeGuard[T & Weighed]:
    return hasattr(log("is_weighed", item), "grams")

def deliver(item: Parcel & Weighed) -> Parcel & Weighed:
    return log("deliver", item)

def weighed(target: T) -> T & Weighed:
    setattr(target, "grams", log("decorate", 2))
    return cast("T & Weighed", target)

def weighed_class(cls: type[T]) -> type[T & Weighed]:
    setattr(cls, "grams", log("decorate class", 3))
    return cast("type[T & Weighed]", cls)

def addressed(reason: object) -> Callable[[T], T & Addressed]:
    log("addressed", reason)
    return lambda target: setattr(target, "town", "Ely") or target

class Office:
    def label(self, item: T) -> T & Addressed:
        setattr(item, "town", "Ayr")
        return cast("T & Addressed", log("label", item))

class Scale(Generic[T]):
    def __init__(self, item: T) -> None:
        self.item = item
    @property
    def load(self) -> T & Weighed:
        return weigh(self.item)
    @load.setter
    def load(self, item: T) -> None:
        self.item = log("store", item)
    @load.deleter
    def load(self) -> None:
        log("delete")

class Cart:
    """Its members only share their names with those that add."""
    load: object = None
    def label(self, item: T) -> T:
        return log("unrelated", item)

def finish(coroutine: object) -> None:
    try:
        coroutine.send(None)
    except StopIteration as stop:
        log("finished", stop.value)
`;

const IMPORTS = `from __future__ import annotations
import enum
from typing import TypeVar, cast
from parcels import Addressed, Cart, Office, Parcel, Scale, Weighed, addressed, deliver, finish, fragile, is_weighed
from parcels import log, toss, weigh, weigh_later, weighed, weighed_class

T = TypeVar("T")
office = Office()
item = Parcel()
`;

// In a template, each `$` is a random expression whose value is a parcel.
const HINTED = [
  "weigh($)",
  "weigh(grams=log('grams', 5), item=$)",
  "weigh(*[$])",
  "office.label($)",
  "log('receiver', office).label($)",
  "[office, $][0].label($)",
  "Office.label(office, $)",
  "Scale($).load",
  "log('scale', Scale($)).load",
  "cast('Parcel & Addressed', $)",
  "deliver(weigh($))",
  "($ if is_weighed($) else $)",
  "(not is_weighed(tested := $) and tested or $)",
  "addressed($)($)",
];

const PLAIN = [
  "Cart().label($)",
  "fragile($)",
  "($ if toss() else $)",
  "($ or $)",
  "(($)and($))",
  "(kept := $)",
  "(lambda: $)()",
  "(lambda given=$: given)()",
  "[$ for _ in 'ab'][-1]",
  "[each for each in ($, $) if is_weighed(each) or True][0]",
  "next(each for each in [$])",
  "{toss(): $ for _ in 'a'}.popitem()[1]",
  'log(f"{$!r:>5}", item)',
  'log(f"{$ = }", item)',
  "(  # a comment\n  $\n)",
];

const IN_FUNCTIONS = [
  "return $",
  "return($)",
  "return $, $",
  "if toss(): found = $; return found",
  "found: Parcel & Weighed = weigh($)",
  "first, *rest = $, $",
  "scale = Scale($)\nscale.load = $\nscale.load, other = $, scale.load\ndel scale.load",
  "cart = log('cart', None) or Cart()\nfor cart.load in $, $: log('load', cart.load)",
  "cart = Cart()\nwith $ as cart.load, $: log('load', cart.load)",
  "while found := $:\n    break",
  "if not is_weighed(item): log('light', $)\nelif is_weighed($): log('heavy', item.grams)",
  "assert is_weighed($), $",
  "try: raise KeyError($)\nexcept KeyError as error: log('caught', error)\nfinally: $",
  "@weighed\n@addressed($)\ndef inner(given=$): return given\nlog(inner.town, inner())",
  "@weighed_class\nclass Inner:\n    held = $\nlog(sorted(vars(Inner)), Inner().grams)",
  "match $:\n    case found if is_weighed($): log('matched', found)",
];

const indent = (text) => text.replace(/^/gm, "    ");
const SIGNATURES = [
  "(item: Parcel)",
  "(item: Parcel & Weighed)",
  "(item: T) -> T & Weighed",
  "(item: T & Weighed) -> T",
];
const inFunction = (signature, body) =>
  `def main${signature}:\n${indent(body)}\n    log(sorted(locals()))\nlog('result', main(weigh(item)))`;

const STATEMENTS = [
  ...IN_FUNCTIONS.flatMap((body) => SIGNATURES.map((signature) => inFunction(signature, body))),
  ...IN_FUNCTIONS.filter((body) => !body.includes("return ") && !body.includes("return(")),
  ...[
    "def main(item: Parcel & Weighed): return $\nlog('result', main(weigh(item)))",
    "async def main(item: T) -> T & Weighed:\n    log('awaited', await weigh_later($))\n    return await weigh_later($)\nfinish(main(item))",
    "def main(item):\n    log('sent', weigh((yield $) or $))\nlog('yielded', list(main(item)))",
    "class Holder:\n    item = Parcel()\n    held = $\nlog(sorted(vars(Holder)), Holder.held)",
    "class Choice(enum.Enum):\n    ONE = $\nlog(list(Choice.__members__), Choice.ONE.value)",
    "class Branch(Office):\n    def label(self, item: T) -> T & Addressed:\n        return super().label($)\nlog('result', Branch().label(item))",
  ].flatMap((statement) => [statement, statement, statement]),
];

const filled = (templates, part) =>
  fc.constantFrom(...templates).chain((template) => {
    const [head, ...tails] = template.split("$");
    return fc.tuple(...tails.map((tail) => part.map((text) => text + tail))).map((rest) => head + rest.join(""));
  });

const leaf = fc.constantFrom("item", "Parcel()");
const expression = (depth) => {
  if (depth === 0) return leaf;
  const inner = expression(depth - 1);
  return fc.oneof(leaf, filled(HINTED, inner), filled(HINTED, inner), filled(PLAIN, inner));
};

/** A few are not valid Python, such as those with `:=` in the iterable of a comprehension. */
export const program = filled(STATEMENTS, expression(3)).map((body) => `${IMPORTS}${body}\n`);
