package org.antlr.v4.runtime;

public class VocabularyImpl implements Vocabulary {
    public static final VocabularyImpl EMPTY_VOCABULARY = new VocabularyImpl(null, null, null);

    private final String[] literalNames;
    private final String[] symbolicNames;
    private final String[] displayNames;

    public VocabularyImpl(String[] literalNames, String[] symbolicNames) {
        this(literalNames, symbolicNames, null);
    }

    public VocabularyImpl(String[] literalNames, String[] symbolicNames, String[] displayNames) {
        this.literalNames = literalNames == null ? new String[0] : literalNames;
        this.symbolicNames = symbolicNames == null ? new String[0] : symbolicNames;
        this.displayNames = displayNames == null ? new String[0] : displayNames;
    }

    private static String nameIn(String[] names, int type) {
        return type >= 0 && type < names.length ? names[type] : null;
    }

    public int getMaxTokenType() {
        return Math.max(Math.max(literalNames.length, symbolicNames.length), displayNames.length) - 1;
    }

    public String getLiteralName(int type) { return nameIn(literalNames, type); }
    public String getSymbolicName(int type) { return type == Token.EOF ? "EOF" : nameIn(symbolicNames, type); }

    public String getDisplayName(int type) {
        String name = nameIn(displayNames, type);
        if (name == null) name = getLiteralName(type);
        if (name == null) name = getSymbolicName(type);
        return name == null ? "" + type : name;
    }
}
