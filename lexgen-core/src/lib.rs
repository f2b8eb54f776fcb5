//! The automata and passes of the lexgen lexer generator.
