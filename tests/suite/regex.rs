//! Regex bodies: their meaning beside `java.util.regex`, and their export.
