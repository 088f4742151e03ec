//! What a repair of left recursion keeps: precedence, levels and comments.
