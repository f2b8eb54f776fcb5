//! The spec's text stays text in messages. `fixtures/tests/modules` checks the same of the module.

use crate::load;

/// A terminal escape, a bell, line breaks of other kinds and a change of direction.
const CONTROLS: [char; 6] = ['\u{1b}', '\u{7}', '\r', '\u{85}', '\u{2028}', '\u{202e}'];

#[test]
fn no_control_character_reaches_the_terminal() {
    for control in CONTROLS {
        for spec in [
            r#"(rules: [(token: "a@", literal: "a", push: "@", action: "@")])"#,
            r#"(define: {"@": "a"}, rules: [(skip: true, regex: r"\p{@}", max_len: "@")])"#,
            r#"(rules: [(skip: true, literal: "@"), (skip: true, literal: "@")])"#,
            r#"(modes: {"@": Exclusive}, rules: [(skip: true, literal: "a")])"#,
            r#"(rules: [(skip: true, literal: "\@")])"#,
            "(rules: [(a@b)])",
        ] {
            let shown = match load(spec.replace('@', &control.to_string()) + "\n") {
                Ok(spec) => spec.warnings().iter().map(ToString::to_string).collect(),
                Err(error) => error.to_string(),
            };
            assert!(!shown.is_empty() && !shown.contains(control), "{shown:?}");
        }
    }
}
