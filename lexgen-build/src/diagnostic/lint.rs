//! The kinds of warning, and what to do about each.

/// A kind of warning. [`Config`](crate::Config) can allow, warn of or deny each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lint {
    /// A rule can never win, because earlier rules match all that it does.
    ShadowedRule,
    /// A rule can match the empty string, which never fires.
    EmptyMatch,
    /// No rule uses a definition.
    UnusedDefinition,
    /// No rule enters a mode.
    UnusedMode,
    /// No rule is active in a mode.
    EmptyMode,
    /// A rule has `pop`, but none has `push`.
    UnpairedPop,
    /// A rule such as `.*` swallows the text of most others, or one such as `".*"` runs on past its
    /// closing delimiter.
    GreedyRule,
    /// The shortest input that no rule of a mode matches. Allowed by default.
    UnmatchedInput,
    /// A rule makes the lexer read ahead and then back up. Allowed by default.
    Backtracking,
    /// A regex has syntax that means something else in other dialects, such as `[:alpha:]` outside
    /// a class, `a*+`, or `\b` after a character that is not `\w`.
    ///
    /// | Written | Means here | Probably meant |
    /// |---|---|---|
    /// | `[:alpha:]`, `[:letter:]` | A `:` or one of those letters | `[[:alpha:]]`, `\p{L}` |
    /// | `[[:Alpha:]]`, `[[=e=]]`, `[[.hyphen.]]` | One of the characters in it | `[[:alpha:]]`, or the characters listed |
    /// | `a*+`, `a{1,3}+` | `(a*)+`, `(a{1,3})+`: no repeat is possessive | `a*`, `a{1,3}` |
    /// | `\b` after what may not be `\w`, as in `c\+\+\b` | No `\w` follows. In the regex crate, one must. | `not_followed_by: r"\w"`, or `followed_by` |
    /// | `(?R)` | A flag that is on already, and no recursion | A mode, with `push` and `pop` |
    /// | `[*+--]`, `[+--/]`, `[!&&*]` | A difference or an intersection of sets, without the `-` or `&` | `[*+\-]`, `[+\-/]`, `[!&*]` |
    /// | `[--/]` | `-` or `/`, and no range | `[\--/]` |
    /// | `\[[^[\]]*]` | The inner `[` opens a nested class | `\[[^\[\]]*]` |
    /// | `\u104A0`, `\x20AC` | `\u104A` and a `0`; `\x20`, an `A` and a `C` | `\u{104A0}`, `\u{20AC}` |
    /// | `#~[\r\n]*` | A tilde and line breaks, not ANTLR's negation | `#[^\r\n]*` |
    /// | `[é]` or `é+`, saved as `e` and an accent | `e` or the accent; a repeat of the accent | The file in NFC |
    /// | `(?x)[ \t]` | Only the tab | `[\x20\t]` |
    MisleadingRegex,
    /// Every match of a rule is longer than its `max_len`, and so is an error.
    AlwaysTooLong,
    /// The module has megabytes of tables, as a counted repeat of a Unicode class makes.
    LargeModule,
}

impl Lint {
    /// Every lint.
    pub const ALL: &[Self] = &[
        Self::ShadowedRule,
        Self::EmptyMatch,
        Self::UnusedDefinition,
        Self::UnusedMode,
        Self::EmptyMode,
        Self::UnpairedPop,
        Self::GreedyRule,
        Self::UnmatchedInput,
        Self::Backtracking,
        Self::MisleadingRegex,
        Self::AlwaysTooLong,
        Self::LargeModule,
    ];

    /// The name that messages show, such as `shadowed_rule`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ShadowedRule => "shadowed_rule",
            Self::EmptyMatch => "empty_match",
            Self::UnusedDefinition => "unused_definition",
            Self::UnusedMode => "unused_mode",
            Self::EmptyMode => "empty_mode",
            Self::UnpairedPop => "unpaired_pop",
            Self::GreedyRule => "greedy_rule",
            Self::UnmatchedInput => "unmatched_input",
            Self::Backtracking => "backtracking",
            Self::MisleadingRegex => "misleading_regex",
            Self::AlwaysTooLong => "always_too_long",
            Self::LargeModule => "large_module",
        }
    }

    /// What a comment in a spec says to allow this lint on its line.
    pub(crate) fn allowance(self) -> String {
        format!("allow({})", self.name())
    }
}

/// The severity of each lint, or `None` where it is allowed.
#[derive(Clone, Debug)]
pub(crate) struct Levels([Option<Severity>; Lint::ALL.len()]);

impl Levels {
    pub(crate) fn get(&self, lint: Lint) -> Option<Severity> {
        self.0[lint as usize]
    }

    pub(crate) fn set(&mut self, lint: Lint, level: Option<Severity>) {
        self.0[lint as usize] = level;
    }
}

impl Default for Levels {
    fn default() -> Self {
        let mut levels = Self([Some(Severity::Warning); Lint::ALL.len()]);
        levels.set(Lint::UnmatchedInput, None);
        levels.set(Lint::Backtracking, None);
        levels
    }
}

/// Whether a [`Diagnostic`](crate::Diagnostic) stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No lexer is generated.
    Error,
    /// The lexer is generated, but may not be what was meant.
    Warning,
}
