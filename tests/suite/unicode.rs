//! Unicode property names and sets.
