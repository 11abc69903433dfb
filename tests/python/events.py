"""Runs modules of a folder, and gives what each did: its events, how it ended, and the names that it left behind."""

import importlib
import json
import re
import sys

folder, names = json.load(sys.stdin)
sys.path.insert(0, folder)
parcels = importlib.import_module("parcels")


def is_definition(name, value):
    """Those that are generated are private, but for `TYPE_CHECKING`."""
    return name == "TYPE_CHECKING" or name[0] == "_" and not isinstance(value, parcels.Parcel)


def trace(name):
    parcels.EVENTS.clear()
    try:
        namespace = vars(importlib.import_module(name))
    except Exception as error:
        return [*parcels.EVENTS, f"raised {error!r}"]
    return [*parcels.EVENTS, f"left {sorted(key for key, value in namespace.items() if not is_definition(key, value))}"]


print(re.sub(r" at 0x\w+", "", json.dumps([trace(name) for name in names])))
