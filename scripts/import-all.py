"""Compiles and imports each module of a package, each in a process of its own, and prints what went wrong in each."""

import contextlib
import importlib
import io
import json
import multiprocessing
import sys
from pathlib import Path


def fault_of(path):
    name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
    try:
        compile(Path(sys.path[0], path).read_bytes(), str(path), "exec")
        if not name.endswith("__main__"):
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                importlib.import_module(name)
    except BaseException as error:
        return name, repr(error)
    return name, None


tree, package = sys.argv[1:]
sys.path.insert(0, tree)
paths = [path.relative_to(tree) for path in sorted(Path(tree, package).rglob("*.py"))]
# Most of the time goes into the dependencies, so those are imported once, before the processes fork.
for path in paths:
    fault_of(path)
for name in [name for name in sys.modules if name.split(".")[0] == package]:
    del sys.modules[name]
with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:
    json.dump(dict(pool.map(fault_of, paths, chunksize=1)), sys.stdout)
