parser grammar RecipeParser;

options { tokenVocab = RecipeLexer; }

@header { import java.util.HashSet; import java.util.Set; }

@members {
    Set<String> recipes = new HashSet<>();

    boolean atRecipe() {
        return recipes.contains(_input.LT(1).getText());
    }
}

book    : recipe* EOF ;
recipe  : 'recipe' NAME block {
              if (!recipes.add($NAME.text)) {
                  notifyErrorListeners($NAME, "there is a recipe `" + $NAME.text + "` already", null);
              }
          } ;
block   : ':' NEWLINE INDENT step+ DEDENT ;
step    : 'repeat' NUMBER block
        | 'meanwhile' block
        | {atRecipe()}? include
        | {!atRecipe()}? task
        ;
include : NAME NEWLINE ;
task    : NAME ('(' amount (',' amount)* ')')? NEWLINE ;
amount  : NUMBER? NAME ;
