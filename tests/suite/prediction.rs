//! Inputs that ANTLR's prediction rejects although the rules allow them.
