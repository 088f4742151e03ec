//! A lexer's own Java. The listings are those of the lexers that ANTLR 4.13.2 generates.

use crate::support::{Run, folder, msll_in};

/// Runs a command, whose words `line` has, beside the lexer grammar `L.g4`.
fn run(rules: &str, line: &str, input: &str) -> Run {
    msll_in(folder(&[("L.g4", &format!("lexer grammar L;\n{rules}"))]), line, input)
}

fn parse(rules: &str, input: &str) -> Run {
    let grammar = folder(&[("G.g4", &format!("grammar G;\n{rules}"))]);
    msll_in(grammar, "parse G.g4 --tree", input)
}

#[track_caller]
fn assert_lists(rules: &str, input: &str, expected: &[&str]) {
    let run = run(rules, "tokens L.g4", input);
    assert_eq!(run.out.lines().collect::<Vec<_>>(), expected, "{run}");
    assert_eq!(run.status, 0, "{run}");
}

#[test]
fn a_predicate_sees_its_own_place_and_runs_once() {
    let rules = r#"
        @members { String log = ""; boolean see() {
            log += getText() + "@" + _input.index() + "/" + getLine() + ":" + getCharPositionInLine() + " ";
            return true; } }
        A : {see()}? 'é' '\n' {see()}? ('b' {log += "b ";} | 'c') {see()}? {setText(log);} ;"#;
    let listing =
        [r"[@0,0:2='@0/1:0 é\n@2/2:0 é\nb@3/2:1 b ',<A>,1:0]", "[@1,3:2='<EOF>',<EOF>,2:1]"];
    assert_lists(rules, "é\nb", &listing);
}

#[test]
fn an_action_in_the_middle_sees_its_index_and_the_line_of_the_end() {
    let rules = r#"
        @members { String log = ""; }
        A : 'é' {log += getText() + getLine();} '\n' ('x' {log += "x";} | 'y' {log += "y";})+ 'z'
            {setText(log + getCharIndex());} ;
        B : 'b' {_input.seek(0);} 'c' ;"#;
    let listing =
        ["[@0,0:5='é2xyx6',<A>,1:0]", "[@1,6:7='bc',<B>,2:4]", "[@2,8:7='<EOF>',<EOF>,2:6]"];
    assert_lists(rules, "é\nxyxzbc", &listing);
}

#[test]
fn an_action_at_the_end_moves_the_input() {
    let rules = r#"
        A : [0-9] {for (int n = getText().charAt(0) - '0'; n > 0; n--) getInterpreter().consume(_input);} ;
        B : 'ab' {_input.seek(_input.index() - 1);} ;
        C : 'b' ;"#;
    let listing = [
        r"[@0,0:3='3x\n😀',<A>,1:0]",
        "[@1,4:4='a',<'ab'>,2:1]",
        "[@2,5:5='b',<'b'>,2:3]",
        "[@3,6:5='<EOF>',<EOF>,2:4]",
    ];
    assert_lists(rules, "3x\n😀ab", &listing);
}

#[test]
fn commands_go_through_overrides_after_the_actions() {
    let rules = r#"
        @members { String log = "";
            public void pushMode(int m) { log += "push "; super.pushMode(m); }
            public int popMode() { log += "pop "; return super.popMode(); }
            public void mode(int m) { log += "mode" + m + " "; super.mode(m); }
            public void skip() { log += "skip "; super.skip(); }
            public void more() { log += "more "; super.more(); }
            public void setType(int t) { log += "type "; super.setType(t); }
            public void setChannel(int c) { super.setChannel(c + 4); } }
        A : 'a' {log += "a ";} -> pushMode(M), more ;
        END : '.' {setText(log);} ;
        mode M;
        S : ' ' -> skip ;
        B : 'b' -> type(END), channel(HIDDEN), popMode ;"#;
    let listing = [
        "[@0,2:2='b',<'.'>,channel=5,1:2]",
        "[@1,3:3='a push mode1 more skip type pop mode0 ',<'.'>,1:3]",
        "[@2,4:3='<EOF>',<EOF>,1:4]",
    ];
    assert_lists(rules, "a b.", &listing);
}

#[test]
fn emit_and_next_token_can_queue_tokens() {
    let rules = r#"
        tokens { EXTRA }
        @members { java.util.ArrayDeque<Token> queue = new java.util.ArrayDeque<>();
            public void emit(Token t) { super.emit(t); queue.add(t); }
            public Token emitEOF() { emit(new CommonToken(EXTRA, "last")); return super.emitEOF(); }
            public Token nextToken() { if (queue.isEmpty()) super.nextToken(); return queue.poll(); } }
        A : 'a' ;
        B : 'b' {emit(new CommonToken(EXTRA, "one")); emit();} ;"#;
    let listing = [
        "[@0,0:0='a',<'a'>,1:0]",
        "[@1,0:0='one',<EXTRA>,0:-1]",
        "[@2,1:1='b',<0>,1:1]",
        "[@3,2:2='a',<'a'>,1:2]",
        "[@4,0:0='last',<EXTRA>,0:-1]",
        "[@5,3:2='<EOF>',<EOF>,1:3]",
    ];
    assert_lists(rules, "aba", &listing);
}

#[test]
fn a_token_can_have_any_type_indices_and_text() {
    let rules = r#"
        @members { public Token emit() {
            CommonToken t = (CommonToken) super.emit();
            if (t.getType() == A) { t.setType(700); t.setStartIndex(50); t.setStopIndex(-9); t.setLine(-1); }
            if (t.getType() == B) { t.setType(0); t.setStartIndex(0); t.setChannel(-2); }
            if (t.getType() == C) { t.setType(-7); t.setText("tab\t"); t.setCharPositionInLine(99); }
            return t; } }
        A : 'é' ; B : 'b' ; C : 'c' ; D : 'd' ;"#;
    let listing = [
        "[@0,50:-9='<EOF>',<700>,-1:0]",
        "[@1,1:1='d',<'d'>,1:1]",
        "[@2,0:2='édb',<0>,1:2]",
        r"[@3,3:3='tab\t',<-7>,1:99]",
        "[@4,4:4='d',<'d'>,1:4]",
        "[@5,5:4='<EOF>',<EOF>,1:5]",
    ];
    assert_lists(rules, "édbcd", &listing);
}

#[test]
fn an_action_can_ask_for_the_next_token() {
    let rules = r#"
        A : '%' {Token next = nextToken(); ((CommonToken) next).setText("%" + next.getText());} ;
        B : [a-z]+ ;
        S : ' ' -> skip ;"#;
    let listing = ["[@0,3:4='%%ab',<B>,1:3]", "[@1,6:6='c',<B>,1:6]", "[@2,7:6='<EOF>',<EOF>,1:7]"];
    assert_lists(rules, "%% ab c", &listing);
}

#[test]
fn code_can_make_another_lexer_even_in_a_predicate() {
    let rules = r#"
        @members { int count(String s) { return new L(CharStreams.fromString(s)).getAllTokens().size(); } }
        Q : '<' ~'>'* {count(getText().substring(1)) == 2}? '>' {setText("two");} ;
        OTHER : '<' ~'>'* '>' ;
        W : [a-z]+ ;
        S : ' ' -> skip ;"#;
    let listing = [
        "[@0,0:4='two',<Q>,1:0]",
        "[@1,5:7='<a>',<OTHER>,1:5]",
        "[@2,8:14='two',<Q>,1:8]",
        "[@3,15:14='<EOF>',<EOF>,1:15]",
    ];
    assert_lists(rules, "<a b><a><a ? b>", &listing);
}

#[test]
fn the_input_can_be_switched_for_an_inclusion() {
    let rules = r#"
        @members { CharStream outer;
            void read(CharStream input) {
                _input = input;
                _tokenFactorySourcePair = new Pair<TokenSource, CharStream>(this, input); }
            public Token emitEOF() {
                if (outer == null) return super.emitEOF();
                read(outer); outer = null; _hitEOF = false;
                return nextToken(); } }
        INCLUDE : '@' {outer = _input; read(CharStreams.fromString("long text"));} -> skip ;
        W : [a-z]+ ;
        S : ' ' -> skip ;"#;
    let listing = [
        "[@0,0:0='a',<W>,1:0]",
        "[@1,0:3='long',<W>,1:2]",
        "[@2,5:8='text',<W>,1:7]",
        "[@3,2:2='b',<W>,1:11]",
        "[@4,3:2='<EOF>',<EOF>,1:12]",
    ];
    assert_lists(rules, "a@b", &listing);
}

#[test]
fn a_stream_of_another_class_is_read_through_its_methods() {
    let rules = r#"
        @members { {
            _input = new ANTLRInputStream(_input.toString()) {
                public int LA(int i) { int c = super.LA(i); return c <= 0 ? c : Character.toUpperCase(c); } };
            _tokenFactorySourcePair = new Pair<TokenSource, CharStream>(this, _input); }
            public void setInputStream(IntStream ignored) {} }
        IF : 'IF' ;
        W : [A-Z]+ {_input.LA(-1) != 'X'}? ;
        X : 'X' ;
        S : ' ' -> skip ;"#;
    let listing = [
        "[@0,0:1='iF',<'IF'>,1:0]",
        "[@1,3:4='ab',<W>,1:3]",
        "[@2,5:5='x',<'X'>,1:5]",
        "[@3,6:5='<EOF>',<EOF>,1:6]",
    ];
    assert_lists(rules, "iF abx", &listing);
}

#[test]
fn a_factory_and_a_class_of_tokens_of_ones_own_are_used() {
    let rules = r#"
        @members { { _factory = new CommonTokenFactory() {
            public CommonToken create(Pair<TokenSource, CharStream> s, int type, String text, int channel,
                    int start, int stop, int line, int column) {
                return new CommonToken(s, type, channel, start, stop) {
                    public String getText() { return "(" + super.getText() + ")"; } }; } }; } }
        W : [a-z]+ ;
        S : ' ' -> channel(HIDDEN) ;"#;
    let listing = [
        "[@0,0:1='(ab)',<W>,1:2]",
        "[@1,2:2='( )',<' '>,channel=1,1:3]",
        "[@2,3:3='(c)',<W>,1:4]",
        "[@3,4:3='(<EOF>)',<EOF>,1:4]",
    ];
    assert_lists(rules, "ab c", &listing);
}

#[test]
fn empty_matches_go_on_while_code_makes_progress() {
    let rules = r#"
        @members { int open; }
        OPEN : '(' {open++;} ;
        CLOSE : {open > 0 && _input.LA(1) == '.'}? {open--;} ;
        DOT : {open == 0}? '.' ;"#;
    let listing = [
        "[@0,0:0='(',<'('>,1:0]",
        "[@1,1:1='(',<'('>,1:1]",
        "[@2,2:1='',<CLOSE>,1:2]",
        "[@3,2:1='',<CLOSE>,1:2]",
        "[@4,2:2='.',<DOT>,1:2]",
        "[@5,3:2='<EOF>',<EOF>,1:3]",
    ];
    assert_lists(rules, "((.", &listing);
}

#[test]
fn a_token_stream_looks_around_as_antlrs_does() {
    let rules = r#"
        @members { String probe(String text) {
            CommonTokenStream s = new CommonTokenStream(new L(CharStreams.fromString(text)));
            String log = s.LT(1).getText() + s.size();
            s.consume();
            for (int k = -4; k < 4; k++) log += " " + (s.LT(k) == null ? "-" : s.LT(k).getText());
            return log + " " + s.getHiddenTokensToLeft(s.index()).size() + s.getHiddenTokensToRight(s.index())
                + s.getText(); } }
        Q : '<' .*? '>' {setText(probe(getText().substring(1, getText().length() - 1)));} ;
        W : [a-z] ;
        H : '_' -> channel(HIDDEN) ;"#;
    let listing = [
        "[@0,0:6='a1 - a a a - b c <EOF> 2nulla__bc',<Q>,1:0]",
        "[@1,7:12='a2 - - - a - b <EOF> <EOF> 1null_a_b',<Q>,1:7]",
        "[@2,13:12='<EOF>',<EOF>,1:13]",
    ];
    assert_lists(rules, "<a__bc><_a_b>", &listing);
}

#[test]
fn end_of_input_keeps_the_channel_of_more() {
    let rules = r#"
        A : 'a' {setType(A);} ;
        M : 'm' -> more, channel(HIDDEN) ;"#;
    let listing = ["[@0,0:0='a',<'a'>,1:0]", "[@1,1:1='m',<EOF>,channel=1,1:1]"];
    assert_lists(rules, "am", &listing);
}

#[test]
fn unmatched_text_can_be_handled_by_the_grammar() {
    let rules = r#"
        @members { public void notifyListeners(LexerNoViableAltException e) {}
            public void recover(LexerNoViableAltException e) { _input.seek(e.getStartIndex() + 1); } }
        A : 'abc' ;
        B : 'b' ;
        C : 'c' {if (true) throw new LexerNoViableAltException(this, _input, _tokenStartCharIndex, null);} ;"#;
    let listing =
        ["[@0,1:1='b',<'b'>,1:2]", "[@1,4:4='b',<'b'>,1:4]", "[@2,5:4='<EOF>',<EOF>,1:5]"];
    assert_lists(rules, "abxcb", &listing);
}

#[test]
fn end_of_input_keeps_the_channel_of_more_without_host_code_too() {
    assert_lists("M : 'm' -> more, channel(HIDDEN) ;", "m", &["[@0,0:0='m',<EOF>,channel=1,1:0]"]);
}

#[test]
fn errors_of_the_lexer_read_as_they_do_without_host_code() {
    let rules = "\nS : '\"' ~'\"'* '\"' ; P : ')' -> popMode ;";
    for input in ["a?a", "a\"é", "a)a"] {
        let plain = run(&format!("A : 'a' ;{rules}"), "tokens L.g4", input);
        let hosted = run(&format!("A : 'a' {{setType(A);}} ;{rules}"), "tokens L.g4", input);
        assert_eq!(plain.status, 1);
        assert_eq!(hosted.to_string(), plain.to_string());
    }
}

#[test]
fn a_lexer_that_makes_no_progress_is_stopped() {
    let run = run("A : 'a' ; B : 'b' {_input.seek(_input.index() - 1);} ;", "tokens L.g4", "ab");
    assert_eq!(run.out.lines().count(), 2, "{run}");
    assert!(run.errors.contains("`B`"), "{run}");
    assert_eq!(run.status, 1);
}

#[test]
fn an_exception_or_a_reported_error_rejects_the_input() {
    let rules = r#"
        A : 'a' ;
        T : 't' {if (true) throw new IllegalStateException("no t");} ;
        R : 'r' {getErrorListenerDispatch().syntaxError(this, null, 1, 0, "no r", null);} ;"#;
    let thrown = run(rules, "tokens L.g4", "ata");
    assert_eq!(thrown.out, "[@0,0:0='a',<'a'>,1:0]\n[@1,3:2='<EOF>',<EOF>,1:3]\n");
    assert!(thrown.errors.contains("no t") && thrown.errors.contains(":1:2"), "{thrown}");
    assert_eq!(thrown.status, 1);
    let reported = run(rules, "tokens L.g4", "ara");
    assert_eq!(reported.out.lines().count(), 4);
    assert!(reported.errors.contains("no r"), "{reported}");
    assert_eq!(reported.status, 1);
}

#[test]
fn code_that_needs_a_missing_class_is_named_and_left_out() {
    let rules = r#"
        A : 'a' {Missing.call();} -> channel(HIDDEN) ;
        B : 'b' {Missing.test() && _input.LA(1) == 'a'}? ;
        C : 'b' {setText("ran");} ;"#;
    let run = run(rules, "tokens L.g4", "bab");
    let listing: Vec<_> = run.out.lines().collect();
    assert!(listing[0].contains("<B>") && listing[1].contains("channel=1"), "{run}");
    assert!(listing[2].contains("'ran',<C>"), "{run}");
    assert!(run.errors.contains("Missing"), "{run}");
}

const SHOUTING: &str = r#"
    tokens { END }
    @lexer::members { Token pending;
        public Token nextToken() {
            Token token = pending == null ? super.nextToken() : pending;
            pending = token.getType() == W ? new CommonToken(GParser.END, "!") : null;
            return token; } }
    s : (W END ';')* EOF ;
    W : [a-z]+ {setText(getText().toUpperCase());} ;
    ODD : '?' {setType(900);} ;
    S : ' ' -> skip ;"#;

#[test]
fn trees_and_messages_show_the_text_that_code_gave() {
    assert_eq!(parse(SHOUTING, "ab; c;").out, "(s AB ! ; C ! ; <EOF>)\n");
    let rejected = parse(SHOUTING, "a b;");
    assert!(rejected.errors.contains("`B` (W)"), "{rejected}");
}

#[test]
fn a_type_that_the_grammar_lacks_is_a_syntax_error() {
    let run = parse(SHOUTING, "a;?b;");
    assert!(run.errors.contains("`?` (900)"), "{run}");
    assert_eq!(run.status, 1);
}

#[test]
fn a_partial_tree_keeps_made_tokens_in_their_order() {
    let text = format!("grammar G;\n{SHOUTING}");
    let options = msll::LoadOptions::new().text("G.g4", text);
    let mut parser = msll::Grammar::load_with("G.g4", &options).unwrap().parser().unwrap();
    let parse = parser.parse("a;?b; c d;");
    let tree = parse.partial_tree().unwrap();
    assert_eq!(tree.to_string(), "(s A ! ; <error ?> B ! ; C ! <missing ';'> D ! ; <EOF>)");
    assert_eq!(tree.children().next().unwrap().text(), "A");
}

#[test]
fn a_text_that_a_parser_action_sets_is_in_the_tree() {
    let rules = r#"s : W w=W {((CommonToken) $w).setText("new");} EOF ;
        W : [a-z]+ ; S : ' ' -> channel(HIDDEN) ;"#;
    assert_eq!(parse(rules, "a b").out, "(s a new <EOF>)\n");
}

#[test]
fn folded_case_is_seen_by_rules_and_predicates_but_not_in_texts() {
    for code in ["", "{setType(OE);}"] {
        let rules = format!("OE : 'ÖS' {{_input.LA(1) == 'X'}}? {code} ; X : 'X' ; Y : 'x' ;");
        let listing = run(&rules, "tokens L.g4 --fold-case upper", "öſx").out;
        assert!(listing.starts_with("[@0,0:1='öſ',<"), "{listing}");
        assert!(listing.contains("[@1,2:2='x',<'X'>,1:2]"), "{listing}");
    }
    assert_eq!(run("A : 'ab' ;", "tokens L.g4 --fold-case lower", "AbaB").status, 0);
}

#[test]
fn a_listing_names_types_as_the_generated_lexer_does() {
    let rules = r#"A : '\n\t' ; B : '\\"' ; C : '\'' ; D : 'é\u00e8' ; E : '😀' ;
        F : 'f' {setText(VOCABULARY.getLiteralName(C));} ;"#;
    let listing = [
        r"[@0,0:1='\n\t',<'\n\t'>,1:0]",
        r#"[@1,2:3='\"',<'\"'>,2:1]"#,
        r"[@2,4:4=''',<'''>,2:3]",
        r"[@3,5:6='éè',<'\u00E9\u00E8'>,2:4]",
        r"[@4,7:7='😀',<'\uD83D?'>,2:6]",
        r"[@5,8:8=''''',<'f'>,2:7]",
        r"[@6,9:8='<EOF>',<EOF>,2:8]",
    ];
    assert_lists(rules, "\n\t\\\"'éè😀f", &listing);
    let combined = folder(&[("G.g4", &format!("grammar G;\n{SHOUTING}"))]);
    let run = msll_in(combined, "tokens G.g4", "a");
    assert!(run.out.contains("[@1,0:0='!',<5>,0:-1]"), "{run}");
}
