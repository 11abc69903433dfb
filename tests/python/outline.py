"""Cuts each text into statements with Python's own tokenizer. Gives null for a text that Python refuses."""

import ast
import io
import json
import sys
import tokenize


def without_blanks(text):
    return "".join(text.split())


def outline(text):
    """The depth and the text of each piece that a logical line's semicolons part."""
    try:
        ast.parse(text)
        lines = io.StringIO(text, newline=None).readlines()
        tokens = list(tokenize.generate_tokens(iter(lines).__next__))
    # Python 3.13.0 fails in odd ways on some nested f-strings.
    except (SyntaxError, tokenize.TokenError, SystemError, ValueError):
        return None

    def offset(row, column):
        return sum(map(len, lines[: row - 1])) + column

    pieces, depth, span = [], 0, None
    for token in tokens:
        if token.type in (tokenize.INDENT, tokenize.DEDENT):
            depth += 1 if token.type == tokenize.INDENT else -1
        elif token.type == tokenize.NEWLINE or token.exact_type == tokenize.SEMI:
            if span:
                pieces.append([depth, without_blanks("".join(lines)[offset(*span[0]) : offset(*span[1])])])
            span = None
        elif token.type not in (tokenize.COMMENT, tokenize.NL, tokenize.ENDMARKER):
            span = (span[0] if span else token.start, token.end)
    return pieces


json.dump([outline(text) for text in json.load(sys.stdin)], sys.stdout)
