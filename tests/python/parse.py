"""Gives the syntax tree of each text, or the line of its syntax error."""

import ast
import json
import sys


def parse(text):
    try:
        return {"tree": ast.dump(ast.parse(text.encode()))}
    except SyntaxError as error:
        return {"line": error.lineno}


json.dump([parse(text) for text in json.load(sys.stdin)], sys.stdout)
