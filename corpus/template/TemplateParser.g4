parser grammar TemplateParser;

options { tokenVocab = TemplateLexer; }

page    : part* EOF ;
part    : TEXT | output | section ;
output  : '{{' value '}}' ;
section : '{{' ('if' | 'each') value '}}' part* ('{{' 'else' '}}' part*)? '{{' 'end' '}}' ;
value   : (NAME ('.' NAME)* | QUOTE (TEXT | output)* UNQUOTE) ('|' NAME)* ;
