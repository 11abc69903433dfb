// Packages in which every module uses one feature, to see how time grows with their number.
const HEAD = "from __future__ import annotations\nfrom typing import Protocol, Self, cast\n";
const BASE = "class Named(Protocol):\n    name: str\n\n\nclass Widget:\n    width = 1\n";

/** Each gives the text of one module. Every module imports the one before it. */
export const FEATURES = {
  builders: (n) => `
class A${n}(Protocol):
    a: int
class B${n}(Protocol):
    b: int
class Form${n}[T]:
    def with_a(self) -> Form${n}[T & A${n}]: ...
    def with_b(self) -> Form${n}[T & B${n}]: ...
    def build(self) -> T: ...
def use(both: A${n} & B${n}) -> None: ...
use(Form${n}().with_a().with_b().build())
`,
  "stored `Class & P`": (n) => `
class Panel${n}(Widget):
    name = "panel"
class Holder${n}:
    own: list[Panel${n} & Named]
    any: list[Widget & Named]
    def keep(self) -> None:
        self.own.append(Panel${n}())
        self.any.append(Panel${n}())
`,
  "adding `get` and `add`": (n) => `
class Store${n}:
    def get[T](self, thing: T) -> T & Named:
        return cast(T & Named, thing)
    def add[T](self, thing: T) -> T & Named:
        return cast(T & Named, thing)
def use(store: Store${n}, job) -> None:
    print(store.get(Widget()).name, store.add(Widget()).width)
    job.seen.add(job.options.get("name"))
`,
  mixins: (n) => `
class Mixin${n}:
    def wider(self: Self & Widget) -> int:
        return self.width + 1
    def title(self: Self & Named) -> str:
        return self.name
class Both${n}(Mixin${n}, Widget):
    name = "both"
print(Both${n}().wider(), Both${n}().title())
`,
};

export function projectWith(feature, modules) {
  const files = { "app/__init__.py": "", "app/base.py": `${HEAD}\n${BASE}` };
  for (let n = 0; n < modules; n++) {
    const previous = n > 0 ? `import app.module_${n - 1}\n` : "";
    files[`app/module_${n}.py`] = `${HEAD}${previous}from app.base import Named, Widget\n${FEATURES[feature](n)}`;
  }
  return files;
}
