"""Prints the verdict of the generated parser `T` on each argument."""

import sys

from antlr4 import CommonTokenStream, InputStream
from antlr4.error.ErrorListener import ErrorListener
from TLexer import TLexer
from TParser import TParser


class Judge(ErrorListener):
    verdict: str = "accept"

    def syntaxError(self, *_: object) -> None:
        self.verdict = "reject"


for text in sys.argv[1:]:
    judge, lexer = Judge(), TLexer(InputStream(text))
    parser = TParser(CommonTokenStream(lexer))
    lexer.addErrorListener(judge)
    parser.addErrorListener(judge)
    parser.s()
    print(judge.verdict)
