// JSON, after RFC 8259.
grammar Json;

document : value EOF ;

value
    : object
    | array
    | TEXT
    | NUMBER
    | 'true'
    | 'false'
    | 'null'
    ;

object : '{' (member (',' member)*)? '}' ;
member : TEXT ':' value ;
array  : '[' (value (',' value)*)? ']' ;

TEXT   : '"' (~["\\\u0000-\u001F] | ESCAPE)* '"' ;
NUMBER : '-'? ('0' | [1-9] DIGIT*) ('.' DIGIT+)? ([eE] [+-]? DIGIT+)? ;
SPACE  : [ \t\r\n]+ -> skip ;

fragment ESCAPE : '\\' (["/\\bfnrt] | 'u' NIBBLE NIBBLE NIBBLE NIBBLE) ;
fragment NIBBLE : DIGIT | [a-fA-F] ;
fragment DIGIT  : [0-9] ;
