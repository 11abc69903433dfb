"""For the path of a wheel, gives its files as Latin-1 text, their modes, and the rows of a right RECORD."""

import base64
import hashlib
import json
import sys
import zipfile

with zipfile.ZipFile(json.load(sys.stdin)) as wheel:
    entries = [entry for entry in wheel.infolist() if not entry.is_dir()]
    contents = {entry.filename: wheel.read(entry) for entry in entries}


def row(name, content):
    if name.endswith(".dist-info/RECORD"):
        return f"{name},,"
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}"


answer = {
    "files": {name: content.decode("latin-1") for name, content in contents.items()},
    "modes": {entry.filename: entry.external_attr >> 16 for entry in entries},
    "rows": [row(name, content) for name, content in contents.items()],
}
json.dump(answer, sys.stdout)
