package java.util;

/** Only locales whose rules for case and digits are the root's. */
public final class Locale {
    public static final Locale ROOT = new Locale("", "");
    public static final Locale ENGLISH = new Locale("en", "");
    public static final Locale US = new Locale("en", "US");
    public static final Locale UK = new Locale("en", "GB");

    private final String language;
    private final String country;

    private Locale(String language, String country) {
        if (!language.isEmpty() && !language.equals("en")) System.$unsupported("the locale `" + language + "` is not available");
        this.language = language;
        this.country = country;
    }

    public static Locale getDefault() { return US; }
    public String getLanguage() { return language; }
    public String getCountry() { return country; }
    public String toString() { return country.isEmpty() ? language : language + "_" + country; }
}
