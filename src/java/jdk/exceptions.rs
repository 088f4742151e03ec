//! The exceptions that have nothing but the four usual constructors.

macro_rules! exceptions {
    ($($package:literal, $name:literal: $parent:literal;)*) => {
        &[$((
            concat!($package, ".", $name),
            concat!(
                "package ", $package, ";\n",
                "public class ", $name, " extends ", $parent, " {\n",
                "    public ", $name, "() {}\n",
                "    public ", $name, "(String message) { super(message); }\n",
                "    public ", $name, "(String message, Throwable cause) { super(message, cause); }\n",
                "    public ", $name, "(Throwable cause) { super(cause); }\n",
                "}\n",
            ),
        )),*]
    };
}

pub(super) const EXCEPTIONS: &[(&str, &str)] = exceptions! {
    "java.io", "FileNotFoundException": "IOException";
    "java.io", "IOException": "Exception";
    "java.io", "UncheckedIOException": "RuntimeException";
    "java.io", "UnsupportedEncodingException": "IOException";
    "java.lang", "ArithmeticException": "RuntimeException";
    "java.lang", "ArrayIndexOutOfBoundsException": "IndexOutOfBoundsException";
    "java.lang", "ArrayStoreException": "RuntimeException";
    "java.lang", "ClassCastException": "RuntimeException";
    "java.lang", "ClassNotFoundException": "ReflectiveOperationException";
    "java.lang", "CloneNotSupportedException": "Exception";
    "java.lang", "Error": "Throwable";
    "java.lang", "Exception": "Throwable";
    "java.lang", "IllegalAccessException": "ReflectiveOperationException";
    "java.lang", "IllegalArgumentException": "RuntimeException";
    "java.lang", "IllegalStateException": "RuntimeException";
    "java.lang", "IndexOutOfBoundsException": "RuntimeException";
    "java.lang", "InstantiationException": "ReflectiveOperationException";
    "java.lang", "InterruptedException": "Exception";
    "java.lang", "LinkageError": "Error";
    "java.lang", "MatchException": "RuntimeException";
    "java.lang", "NegativeArraySizeException": "RuntimeException";
    "java.lang", "NoClassDefFoundError": "LinkageError";
    "java.lang", "NoSuchFieldException": "ReflectiveOperationException";
    "java.lang", "NoSuchMethodException": "ReflectiveOperationException";
    "java.lang", "NullPointerException": "RuntimeException";
    "java.lang", "NumberFormatException": "IllegalArgumentException";
    "java.lang", "OutOfMemoryError": "Error";
    "java.lang", "ReflectiveOperationException": "Exception";
    "java.lang", "RuntimeException": "Exception";
    "java.lang", "SecurityException": "RuntimeException";
    "java.lang", "StackOverflowError": "Error";
    "java.lang", "StringIndexOutOfBoundsException": "IndexOutOfBoundsException";
    "java.lang", "SystemExit": "Error";
    "java.lang", "UnsupportedOperationException": "RuntimeException";
    "java.lang.reflect", "InvocationTargetException": "ReflectiveOperationException";
    "java.nio.charset", "MalformedInputException": "java.io.IOException";
    "java.nio.file", "InvalidPathException": "IllegalArgumentException";
    "java.nio.file", "NoSuchFileException": "java.io.IOException";
    "java.util", "ConcurrentModificationException": "RuntimeException";
    "java.util", "EmptyStackException": "RuntimeException";
    "java.util", "IllegalFormatConversionException": "IllegalFormatException";
    "java.util", "IllegalFormatException": "IllegalArgumentException";
    "java.util", "MissingFormatArgumentException": "IllegalFormatException";
    "java.util", "NoSuchElementException": "RuntimeException";
    "java.util", "UnknownFormatConversionException": "IllegalFormatException";
    "java.util.concurrent", "CancellationException": "IllegalStateException";
    "java.util.regex", "PatternSyntaxException": "IllegalArgumentException";
};
