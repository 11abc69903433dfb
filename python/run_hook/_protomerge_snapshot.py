"""Reads what lowering made of the project, as src/run/snapshot.ts writes it, and asks again when a file has changed."""

import os
import sys
from _io import FileIO
from binascii import crc32

# Bound now, since a test may import a module while it mocks `open` or `os.path`.
from os import stat
from os.path import abspath, isfile, join, normcase, realpath, split

SCRIPT = join(os.path.dirname(os.path.dirname(__file__)), "protomerge.cjs")


class Module:
    """A file that Python cannot load as it is."""

    def __init__(self, checksum: int, errors: str, pieces: list[bytes]) -> None:
        self.checksum = checksum
        # With their code frames. Empty if there are none.
        self.errors = errors
        # UTF-8 text in threes: what is kept, what is removed after it, and what is inserted there.
        self.pieces = pieces


def changed_at(file: str) -> float:
    """On POSIX this also notices a file that was moved into place. A missing file changed with its folder."""
    try:
        status = stat(file)
    except (OSError, ValueError):
        parent = os.path.dirname(file)
        return changed_at(parent) if parent != file else 0
    return max(status.st_mtime, status.st_ctime) if sys.platform == "win32" else status.st_ctime


def read(file: str) -> bytes:
    """Empty if the file cannot be read."""
    try:
        with FileIO(file) as stream:
            return stream.readall()
    except OSError:
        return b""


class Snapshot:
    def __init__(self) -> None:
        # The program may change both before the next refresh.
        self.variables = dict(os.environ)
        self.cwd = os.getcwd()
        self.file = self.variables["PROTOMERGE_RUN_SNAPSHOT"]
        self.real_folders: dict[str, str] = {}
        self.time = 0.0
        self.parse(read(self.file) or self.ask())
        # An edit to one file can change how another is lowered.
        self.refresh_if_older(max(map(changed_at, self.sources), default=0))

    def parse(self, data: bytes) -> None:
        fields = iter(data.split(b"\0"))

        def take_list() -> list[bytes]:
            return [next(fields) for _ in range(int(next(fields)))]

        self.time = max(self.time, float(next(fields)))
        self.added_path = os.fsdecode(next(fields))
        self.folders = tuple(join(normcase(os.fsdecode(each)), "") for each in take_list())
        self.sources = [os.fsdecode(each) for each in take_list()]
        self.modules = {
            normcase(os.fsdecode(file)): Module(int(next(fields)), next(fields).decode(), take_list())
            for file in fields
        }

    def ask(self) -> bytes:
        import subprocess

        command = [self.variables["PROTOMERGE_RUN_NODE"], SCRIPT, "--run-snapshot"]
        cwd = self.cwd if os.path.isdir(self.cwd) else None
        done = subprocess.run(command, cwd=cwd, env=self.variables, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
        if done.returncode != 0:
            raise OSError(f"lowering the project failed with status {done.returncode}")
        return done.stdout

    def refresh_if_older(self, time: float) -> None:
        if time > self.time:
            # Set first: asking imports modules, and a file system's clock may run ahead of ours.
            self.time = time
            self.parse(self.ask())

    def name_of(self, file: str) -> str:
        folder, name = split(abspath(file))
        if folder not in self.real_folders:
            self.real_folders[folder] = realpath(folder)
        return normcase(join(self.real_folders[folder], name))

    def find(self, file: str) -> "Module | None":
        """The file as it is now. None if it needs no lowering."""
        if not isfile(file):
            return None
        name = self.name_of(file)
        if name in self.modules or name.startswith(self.folders):
            self.refresh_if_older(changed_at(name))
        module = self.modules.get(name)
        if module and module.checksum != crc32(read(name)):
            self.parse(self.ask())
            return self.modules.get(name)
        return module
