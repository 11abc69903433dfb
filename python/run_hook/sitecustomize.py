"""Installs the hook of `protomerge run`, which puts this folder on PYTHONPATH. Any version of Python may load this.

The hook imports only what Python has loaded already or has built in. That keeps it quick, and leaves names such as
`ast` and `json` to the user's own modules.
"""

import os
import sys


def load(name):  # type: (str) -> None
    """Imports one of the hook's modules under a file name in brackets, which coverage and debuggers pass over."""
    import _imp
    from _frozen_importlib_external import SourceFileLoader

    file = os.path.join(FOLDER, name + ".py")
    code = SourceFileLoader(name, file).get_code(name)
    assert code is not None
    vars(_imp)["_fix_co_filename"](code, "<protomerge run>")
    module = sys.modules[name] = type(sys)(name)
    module.__file__ = file
    exec(code, vars(module))


def import_hidden_sitecustomize():  # type: () -> None
    this = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ImportError as error:
        if getattr(error, "name", __name__) != __name__:
            raise
    finally:
        sys.modules.setdefault(__name__, this)


FOLDER = os.path.dirname(__file__)
sys.path[:] = [entry for entry in sys.path if entry != FOLDER]
if sys.hexversion >= 0x03090000 and "PROTOMERGE_RUN_PLAN" in os.environ:
    for name in ("_protomerge_snapshot", "_protomerge_positions", "_protomerge_hook"):
        load(name)
    sys.modules["_protomerge_hook"].install()
import_hidden_sitecustomize()
