"""Makes this Python process run lowered code under the source's paths and lines.

Imports, pytest, runpy, pdb and coverage all hand a file's text to `compile`, so that is where the lowered code takes
its place. Its bytecode is kept in protomerge's cache, apart from that of plain Python.
"""

import _frozen_importlib_external as importlib_external
import _imp
import builtins
import os
import sys
from _ast import PyCF_ONLY_AST
from builtins import compile as builtin_compile

import _protomerge_positions
from _protomerge_snapshot import Module, Snapshot, read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from importlib.machinery import ModuleSpec
    from pathlib import Path
    from types import ModuleType, TracebackType
    from typing import Any

# pytest leaves this module's frames out of its reports.
__tracebackhide__ = True

# The flags of `from __future__ import annotations` and `barry_as_FLUFL`, which `compile` takes from its caller.
INHERITED_FLAGS = 0x1000000 | 0x400000

plain_cache_from_source = importlib_external.cache_from_source
snapshot: Snapshot


def is_text_of(file: str, module: Module, source: "str | bytes") -> bool:
    """Whether `compile` was given the whole file. A tool that decodes it may also mend its line ends."""
    if isinstance(source, bytes):
        return source == read(file)
    text = b"".join(piece for index, piece in enumerate(module.pieces) if index % 3 != 2)
    return bool(module.errors) or source.lstrip("\ufeff").split() == text.decode().split()


def compile(
    source: "Any",
    filename: "Any",
    mode: str,
    flags: int = 0,
    dont_inherit: bool = False,
    optimize: int = -1,
    **options: int,
) -> object:
    caller = sys._getframe().f_back
    if caller and not dont_inherit:
        flags |= caller.f_code.co_flags & INHERITED_FLAGS
    try:
        if mode == "exec" and isinstance(source, (str, bytes)):
            file = os.fsdecode(filename)
            module = snapshot.find(file)
            if module and is_text_of(file, module, source):
                # Python's own syntax errors and warnings come first.
                builtin_compile(source, filename, mode, flags | PyCF_ONLY_AST, True)
                if module.errors:
                    # Not an ImportError, which a fallback import would hide.
                    raise SyntaxError(f"{file} cannot be lowered\n\n{module.errors}")
                source = _protomerge_positions.parse_lowered(module.pieces, file, flags)
        return builtin_compile(source, filename, mode, flags, True, optimize, **options)
    except SyntaxError as error:
        # From Python 3.11 on, this leaves our frame out.
        error.__traceback__ = None
        raise


def digest(data: bytes) -> str:
    return _imp.source_hash(0, data).hex()


def bytecode_folder(file: str) -> "str | None":
    """A folder for the bytecode of this edition of a lowered file. None for any other file."""
    module = snapshot.find(file)
    if not module:
        return None
    if not snapshot.file or module.errors:
        # Nothing can be read or written below a file.
        return file
    editions = os.path.join(os.path.dirname(snapshot.file), "bytecode", digest(os.fsencode(snapshot.name_of(file))))
    folder = os.path.join(editions, digest(b"\0".join([read(_protomerge_positions.__file__), *module.pieces])))
    if not os.path.isdir(folder):
        remove_below(editions)
    return folder


def remove_below(top: str) -> None:
    for folder, _, names in os.walk(top, topdown=False):
        try:
            for name in names:
                os.remove(os.path.join(folder, name))
            os.rmdir(folder)
        except OSError:
            # Another process is at work here.
            continue


def cache_from_source(path: "Any", *arguments: "Any", **options: "Any") -> str:
    plain = plain_cache_from_source(path, *arguments, **options)
    folder = bytecode_folder(os.fspath(path))
    return os.path.join(folder, os.path.basename(plain)) if folder else plain


class PytestRewriterLoader(importlib_external.SourceFileLoader):
    """Loads the module with which pytest rewrites assertions, and moves the bytecode that it keeps for itself."""

    @classmethod
    def find_spec(cls, name: str, path: "Sequence[str] | None" = None, target: object = None) -> "ModuleSpec | None":
        spec = importlib_external.PathFinder.find_spec(name, path) if name == "_pytest.assertion.rewrite" else None
        if spec and spec.origin:
            spec.loader = cls(name, spec.origin)
        return spec

    def exec_module(self, module: "ModuleType") -> None:
        super().exec_module(module)
        plain = module.get_cache_dir

        def get_cache_dir(file: "Path") -> "Path":
            return type(file)(bytecode_folder(str(file)) or plain(file))

        vars(module)["get_cache_dir"] = get_cache_dir


def serve_script(script: str) -> None:
    """Python compiles a script without `compile`. But it leaves one that a path hook claims to runpy, as an archive."""
    import runpy

    run_module = vars(runpy)["_run_module_as_main"]

    def claim(entry: str) -> "Any":
        if not os.path.isfile(entry) or not os.path.samefile(entry, script):
            raise ImportError
        sys.path_hooks.remove(claim)
        vars(runpy)["_run_module_as_main"] = lambda *_: run_script(entry)
        return importlib_external.FileFinder(entry)

    def run_script(file: str) -> None:
        vars(runpy)["_run_module_as_main"] = run_module
        del sys.path_importer_cache[file]
        sys.path[:1] = [] if getattr(sys.flags, "safe_path", False) else [os.path.dirname(os.path.realpath(file))]
        loader = importlib_external.SourceFileLoader("__main__", file)
        main = vars(sys.modules["__main__"])
        main.update(__file__=file, __cached__=None, __loader__=loader)
        try:
            exec(loader.get_code("__main__") or "", main)
        except SystemExit:
            raise
        except BaseException:
            hide_frames_above(main)
            raise

    sys.path_hooks.insert(0, claim)


def hide_frames_above(main: "dict[str, object]") -> None:
    """Has the next uncaught exception reported from the script's own frame on."""
    report = sys.excepthook

    def excepthook(kind: type[BaseException], error: BaseException, traceback: "TracebackType | None") -> None:
        sys.excepthook = report
        while traceback and traceback.tb_frame.f_globals is not main:
            traceback = traceback.tb_next
        report(kind, error.with_traceback(traceback), traceback)

    sys.excepthook = excepthook


def install() -> None:
    global snapshot
    try:
        snapshot = Snapshot()
    except OSError as error:
        # Python would report an exception, and go on to run the code unlowered.
        print(f"protomerge: {error}", file=sys.stderr, flush=True)
        os._exit(2)
    vars(builtins)["compile"] = compile
    for name in ("_frozen_importlib_external", "importlib.util"):
        if name in sys.modules:
            vars(sys.modules[name])["cache_from_source"] = cache_from_source
    sys.meta_path.insert(0, PytestRewriterLoader)
    if snapshot.added_path and snapshot.added_path not in sys.path:
        sys.path.append(snapshot.added_path)
    if snapshot.find(sys.argv[0]):
        serve_script(sys.argv[0])
