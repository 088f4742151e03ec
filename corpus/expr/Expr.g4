// Arithmetic with precedence: earlier alternatives bind tighter.
grammar Expr;

sheet : (NAME '=' expr ';')* EOF ;

expr
    : expr '(' (expr (',' expr)*)? ')'     # Call
    | <assoc=right> expr '^' expr          # Power
    | '-' expr                             # Negation
    | expr ('*' | '/') expr                # Product
    | expr ('+' | '-') expr                # Sum
    | expr '<' expr                        # Comparison
    | <assoc=right> expr '?' expr ':' expr # Choice
    | '(' expr ')'                         # Group
    | (NAME | NUMBER)                      # Atom
    ;

NAME    : [a-z] [a-z0-9_]* ;
NUMBER  : [0-9]+ ('.' [0-9]+)? ;
COMMENT : '#' ~[\r\n]* -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;
