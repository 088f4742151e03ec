// Text with {{ tags }}, in which a string may hold tags again.
lexer grammar TemplateLexer;

OPEN   : '{{' -> pushMode(TAG) ;
REMARK : '{#' .*? '#}' -> skip ;
TEXT   : ~'{'+ | '{' ;

mode TAG;

CLOSE : '}}' -> popMode ;
IF    : 'if' ;
ELSE  : 'else' ;
EACH  : 'each' ;
END   : 'end' ;
NAME  : [a-z]+ ;
FIELD : '.' ;
PIPE  : '|' ;
QUOTE : '"' -> pushMode(QUOTED) ;
SPACE : [ \t\r\n]+ -> skip ;

mode QUOTED;

UNQUOTE     : '"' -> popMode ;
QUOTED_OPEN : '{' '{' -> type(OPEN), pushMode(TAG) ;
QUOTED_TEXT : (~["{]+ | '{') -> type(TEXT) ;
