package org.antlr.v4.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public abstract class Recognizer<Symbol, Interpreter> {
    public static final int EOF = -1;

    protected Interpreter _interp;
    List<ANTLRErrorListener> $listeners = new ArrayList<>();
    int $state = -1;

    public Recognizer() {
        $listeners.add(ConsoleErrorListener.INSTANCE);
    }

    public abstract String[] getRuleNames();
    public abstract String getGrammarFileName();
    public abstract Vocabulary getVocabulary();
    public abstract IntStream getInputStream();
    public abstract void setInputStream(IntStream input);
    public abstract TokenFactory<?> getTokenFactory();
    public abstract void setTokenFactory(TokenFactory<?> factory);

    public Interpreter getInterpreter() { return _interp; }
    public void setInterpreter(Interpreter interpreter) { _interp = interpreter; }
    public final int getState() { return $state; }
    public final void setState(int state) { $state = state; }

    public void addErrorListener(ANTLRErrorListener listener) {
        if (listener == null) throw new NullPointerException("listener cannot be null.");
        $listeners.add(listener);
    }

    /** msll must hear of an error even if another listener then throws. */
    final void $listenFirst(ANTLRErrorListener listener) { $listeners.add(0, listener); }

    public void removeErrorListener(ANTLRErrorListener listener) { $listeners.remove(listener); }
    public void removeErrorListeners() { $listeners.clear(); }
    public List<? extends ANTLRErrorListener> getErrorListeners() { return $listeners; }
    public ANTLRErrorListener getErrorListenerDispatch() { return new ProxyErrorListener($listeners); }

    public String[] getTokenNames() {
        Vocabulary vocabulary = getVocabulary();
        String[] names = new String[vocabulary.getMaxTokenType() + 1];
        for (int type = 0; type < names.length; type++) {
            boolean isNamed = vocabulary.getLiteralName(type) != null || vocabulary.getSymbolicName(type) != null;
            names[type] = isNamed ? vocabulary.getDisplayName(type) : "<INVALID>";
        }
        return names;
    }

    public Map<String, Integer> getTokenTypeMap() {
        Vocabulary vocabulary = getVocabulary();
        Map<String, Integer> types = new HashMap<>();
        for (int type = EOF; type <= vocabulary.getMaxTokenType(); type++) {
            if (vocabulary.getLiteralName(type) != null) types.put(vocabulary.getLiteralName(type), type);
            if (vocabulary.getSymbolicName(type) != null) types.put(vocabulary.getSymbolicName(type), type);
        }
        return types;
    }

    private Map<String, Integer> $types;

    public int getTokenType(String name) {
        if ($types == null) $types = getTokenTypeMap();
        Integer type = $types.get(name);
        if (type == null) return Token.INVALID_TYPE;
        return type;
    }

    public Map<String, Integer> getRuleIndexMap() {
        String[] names = getRuleNames();
        Map<String, Integer> indices = new HashMap<>();
        for (int index = 0; index < names.length; index++) indices.put(names[index], index);
        return indices;
    }

    public String getErrorHeader(RecognitionException error) {
        Token token = error.getOffendingToken();
        return "line " + token.getLine() + ":" + token.getCharPositionInLine();
    }

    public String getTokenErrorDisplay(Token token) {
        if (token == null) return "<no token>";
        String text = token.getText();
        if (text == null) text = token.getType() == EOF ? "<EOF>" : "<" + token.getType() + ">";
        return "'" + $escape(text) + "'";
    }

    static String $escape(String text) {
        return text.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t");
    }
}
