// Prints the verdict of the generated parser `T` on each argument.

import antlr4 from "antlr4";
import TLexer from "./TLexer.js";
import TParser from "./TParser.js";

class Judge extends antlr4.error.ErrorListener {
  verdict = "accept";

  syntaxError() {
    this.verdict = "reject";
  }
}

for (const text of process.argv.slice(2)) {
  const judge = new Judge();
  const lexer = new TLexer(new antlr4.InputStream(text));
  const parser = new TParser(new antlr4.CommonTokenStream(lexer));
  lexer.addErrorListener(judge);
  parser.addErrorListener(judge);
  parser.s();
  console.log(judge.verdict);
}
