// `{` opens a block, as in { let a = 1; }, or an object, as in { a: 1 }.
grammar Brace;

program : statement+ EOF ;

statement
    : 'let' NAME '=' value ';'
    | NAME '=' value ';'
    | value ';'
    ;

value
    : value '.' NAME
    | value '(' items? ')'
    | value '+' value
    | block
    | object
    | '[' items? ']'
    | NAME
    | NUMBER
    | STRING
    ;

block  : '{' statement* value? '}' ;
object : '{' field (',' field)* ','? '}' ;
field  : NAME ':' value ;
items  : value (',' value)* ;

NAME    : [a-z_] [a-zA-Z0-9_]* ;
NUMBER  : [0-9]+ ;
STRING  : '"' (~["\\\r\n] | '\\' ~[\r\n])* '"' ;
COMMENT : '//' ~[\r\n]* -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;
