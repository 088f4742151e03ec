package java.lang;

import java.util.IllegalFormatConversionException;
import java.util.MissingFormatArgumentException;
import java.util.UnknownFormatConversionException;

/** One call of `String.format`. */
final class Formatting {
    private final String format;
    private final Object[] arguments;
    private int position;
    private int nextArgument;
    private int lastArgument = -1;

    // The specifier that is being printed.
    private String flags;
    private int width;
    private int precision;

    Formatting(String format, Object[] arguments) {
        this.format = format;
        this.arguments = arguments == null ? new Object[1] : arguments;
    }

    String run() {
        StringBuilder text = new StringBuilder();
        while (true) {
            int percent = format.indexOf('%', position);
            if (percent < 0) return text.append(format.substring(position)).toString();
            text.append(format.substring(position, percent));
            position = percent + 1;
            text.append(specifier());
        }
    }

    private char peek() {
        if (position == format.length()) throw new UnknownFormatConversionException("Conversion = '%'");
        return format.charAt(position);
    }

    private int number() {
        int start = position;
        while (peek() >= '0' && peek() <= '9') position++;
        return position == start ? -1 : Integer.parseInt(format.substring(start, position));
    }

    private boolean has(char flag) { return flags.indexOf(flag) >= 0; }

    private String specifier() {
        int start = position;
        int index = number();
        if (index > 0 && peek() == '$') {
            position++;
        } else {
            index = 0;
            position = start;
        }
        flags = "";
        while ("-#+ 0,(<".indexOf(peek()) >= 0) flags += format.charAt(position++);
        width = number();
        precision = -1;
        if (peek() == '.') {
            position++;
            precision = number();
        }
        char conversion = peek();
        position++;
        if (conversion == 'n') return "\n";
        if (conversion == '%') return pad("%");
        if ("sSbBhHcCdoxXfeEgGaAtT".indexOf(conversion) < 0) {
            throw new UnknownFormatConversionException("Conversion = '" + conversion + "'");
        }
        if (!has('<')) lastArgument = index > 0 ? index - 1 : nextArgument++;
        if (lastArgument < 0 || lastArgument >= arguments.length) {
            throw new MissingFormatArgumentException("Format specifier '%" + format.substring(start, position) + "'");
        }
        String text = convert(Character.toLowerCase(conversion), arguments[lastArgument]);
        return pad(Character.isUpperCase(conversion) ? text.toUpperCase() : text);
    }

    private String convert(char conversion, Object value) {
        if (conversion == 'b') return cut(value instanceof Boolean ? value.toString() : String.valueOf(value != null));
        if (conversion == 's' || value == null) return cut(String.valueOf(value));
        if (conversion == 'h') return cut(Integer.toHexString(value.hashCode()));
        if ("egat".indexOf(conversion) >= 0 || value.getClass().getCanonicalName().startsWith("java.math.")) {
            System.$unsupported("`%" + conversion + "` of a " + value.getClass().getSimpleName() + " is not available");
        }
        int bits = value instanceof Integer ? 32 : value instanceof Long ? 64 : value instanceof Short ? 16 : value instanceof Byte ? 8 : 0;
        if (conversion == 'c' && value instanceof Character) return value.toString();
        if (conversion == 'f' && (value instanceof Double || value instanceof Float)) return decimal(((Number) value).doubleValue());
        if (bits == 0 || conversion == 'f' || (conversion == 'c' && bits == 64)) {
            throw new IllegalFormatConversionException(conversion + " != " + value.getClass().getName());
        }
        long number = ((Number) value).longValue();
        if (conversion == 'c') return Character.toString((int) number);
        if (conversion == 'd') return signed(number < 0, Long.toUnsignedString(Math.abs(number)));
        String digits = Long.toUnsignedString(number & (-1L >>> (64 - bits)), conversion == 'x' ? 16 : 8);
        return zeroPadded(!has('#') ? "" : conversion == 'x' ? "0x" : "0", digits);
    }

    private String decimal(double number) {
        if (!Double.isFinite(number)) return String.valueOf(number);
        return signed(Double.compare(number, 0.0) < 0, Double.$fixed(number, precision < 0 ? 6 : precision));
    }

    private String signed(boolean isNegative, String digits) {
        if (has(',')) {
            StringBuilder grouped = new StringBuilder(digits);
            int end = digits.contains(".") ? digits.indexOf('.') : digits.length();
            for (int at = end - 3; at > 0; at -= 3) grouped.insert(at, ',');
            digits = grouped.toString();
        }
        if (isNegative && has('(')) return zeroPadded("(", digits + ")");
        return zeroPadded(isNegative ? "-" : has('+') ? "+" : has(' ') ? " " : "", digits);
    }

    private String zeroPadded(String prefix, String digits) {
        int missing = has('0') ? Math.max(0, width - prefix.length() - digits.length()) : 0;
        return prefix + "0".repeat(missing) + digits;
    }

    private String cut(String text) { return precision >= 0 && precision < text.length() ? text.substring(0, precision) : text; }

    private String pad(String text) {
        if (width <= text.length()) return text;
        String spaces = " ".repeat(width - text.length());
        return has('-') ? text + spaces : spaces + text;
    }
}
