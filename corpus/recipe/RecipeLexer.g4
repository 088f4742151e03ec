// Recipes, whose steps nest by indentation. Java/LayoutLexer.java turns that into tokens.
lexer grammar RecipeLexer;

options { superClass = LayoutLexer; }

tokens { INDENT, DEDENT }

RECIPE    : 'recipe' ;
REPEAT    : 'repeat' ;
MEANWHILE : 'meanwhile' ;
NAME      : [a-z] [a-z_]* ;
NUMBER    : [0-9]+ ;
COLON     : ':' ;
COMMA     : ',' ;
OPEN      : '(' {brackets++;} ;
CLOSE     : ')' {brackets--;} ;

// Inside brackets a line goes on.
NEWLINE   : '\r'? '\n' {if (brackets > 0) skip();} ;
SPACE     : ' '+ -> skip ;
COMMENT   : '#' ~[\r\n]* -> skip ;
