"""Imports each named module of the working folder in a process of its own. Gives its exit status and standard error."""

import json
import os
import sys
import typing  # noqa: F401  Every case needs it, so the forks share it.


def import_in_fork(name):
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        os.dup2(writing, sys.stderr.fileno())
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        __import__(name)
        sys.exit()
    os.close(writing)
    with open(reading) as stream:
        stderr = stream.read()
    return {"status": os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "stderr": stderr}


sys.path[0] = os.getcwd()
json.dump({name: import_in_fork(name) for name in json.load(sys.stdin)}, sys.stdout)
