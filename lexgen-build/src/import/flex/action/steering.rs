//! Finds C code that changes the tokens to come, also behind the file's macros and functions.

use std::collections::{BTreeMap, BTreeSet};

use super::tokens::{is_word_byte, significant, statement_length};
use crate::diagnostic::text::quoted;
use crate::import::flex::read::LexFile;

/// What flex offers an action to change the course of scanning.
const STEERING: &[&str] = &[
    "BEGIN",
    "REJECT",
    "input",
    "unput",
    "yy_pop_state",
    "yy_push_state",
    "yy_set_bol",
    "yy_switch_to_buffer",
    "yyinput",
    "yyless",
    "yymore",
    "yypush_buffer_state",
    "yyterminate",
    "yyunput",
];

/// Code that no field stands for, though it changes the tokens.
#[derive(Clone, Debug)]
pub(crate) struct Steering {
    word: &'static str,
    /// The macro or function by which the action comes to it.
    through: Option<String>,
}

impl Steering {
    pub(super) fn by(word: &'static str) -> Self {
        Self { word, through: None }
    }

    /// Whether all it does is stop, which changes nothing at the end of input.
    pub(crate) fn only_stops(&self) -> bool {
        self.word == "yyterminate"
    }

    pub(crate) fn warning(&self) -> String {
        let word = self.word;
        let code = match &self.through {
            Some(helper) => format!("the `{word}` behind this rule's {}", quoted(helper)),
            None => format!("this rule's `{word}`"),
        };
        format!("no field stands for {code}: until you port it, the tokens differ from flex's")
    }
}

/// What the macros and functions of a file do.
pub(super) struct Helpers {
    /// The macros whose body holds a `return`.
    returning: BTreeSet<Vec<u8>>,
    steering: BTreeMap<Vec<u8>, &'static str>,
}

type Definition<'t> = (&'t [u8], Vec<&'t [u8]>);

impl Helpers {
    pub(super) fn of(file: &LexFile) -> Self {
        let joined = |code: &[u8]| String::from_utf8_lossy(code).replace("\\\n", " ");
        let source = joined(file.source);
        let mut definitions: Vec<_> = source.lines().filter_map(macro_in).collect();
        let returns = |(_, body): &&Definition| body.contains(&&b"return"[..]);
        let returning = definitions.iter().filter(returns).map(|(name, _)| name.to_vec()).collect();

        let outside_rules = file.prologue.iter().chain([&file.epilogue]);
        let code: Vec<_> = outside_rules.map(|span| joined(&file.source[span.clone()])).collect();
        let lines = code.iter().flat_map(|code| code.split_inclusive('\n'));
        let code: String = lines.filter(|line| !line.trim_start().starts_with('#')).collect();
        definitions.extend(functions_in(&significant(code.as_bytes())));
        Self { returning, steering: steering_among(&definitions) }
    }

    pub(super) fn returns(&self, token: &[u8]) -> bool {
        self.returning.contains(token)
    }

    /// For code that may not run, where a `return` steers too.
    pub(super) fn steering_in(&self, code: &[&[u8]]) -> impl Iterator<Item = Steering> {
        self.call_in(code).into_iter().chain(self.return_in(code))
    }

    /// The first call in `code` that steers, directly or through a helper.
    pub(super) fn call_in(&self, code: &[&[u8]]) -> Option<Steering> {
        let through = |&name: &&[u8]| {
            let word = *self.steering.get(name)?;
            Some(Steering { word, through: Some(String::from_utf8_lossy(name).into_owned()) })
        };
        direct_call(code).map(Steering::by).or_else(|| code.iter().find_map(through))
    }

    pub(super) fn return_in(&self, code: &[&[u8]]) -> Option<Steering> {
        let token = *code.iter().find(|&&token| token == b"return" || self.returns(token))?;
        let through = self.returns(token).then(|| String::from_utf8_lossy(token).into_owned());
        Some(Steering { word: "return", through })
    }
}

/// A jump in `code` that ends the action, and not only a loop or `switch` inside it.
pub(super) fn early_exit(code: &[&[u8]]) -> Option<Steering> {
    let escapes = |jump: &str, catchers: &[&[u8]]| {
        let mut rest = code;
        while let Some(&token) = rest.first().filter(|&&token| token != jump.as_bytes()) {
            rest = &rest[if catchers.contains(&token) { statement_length(rest) } else { 1 }..];
        }
        !rest.is_empty()
    };
    let jumps: [(_, &[&[u8]]); 3] = [
        ("break", &[b"do", b"for", b"while", b"switch"]),
        ("continue", &[b"do", b"for", b"while"]),
        ("YY_BREAK", &[]),
    ];
    jumps.into_iter().find(|(jump, inner)| escapes(jump, inner)).map(|(jump, _)| Steering::by(jump))
}

fn direct_call(code: &[&[u8]]) -> Option<&'static str> {
    let is_called = |name: &&str| match *name {
        "BEGIN" | "REJECT" => code.contains(&name.as_bytes()),
        _ => code.windows(2).any(|pair| pair == [name.as_bytes(), b"("]),
    };
    STEERING.iter().copied().find(is_called)
}

fn macro_in(line: &str) -> Option<Definition<'_>> {
    match significant(line.as_bytes())[..] {
        [b"#", b"define", name, ref body @ ..] => Some((name, body.to_vec())),
        _ => None,
    }
}

/// A function is an outermost block, named by the last word before it that opens parentheses.
fn functions_in<'t>(mut code: &[&'t [u8]]) -> Vec<Definition<'t>> {
    let (mut functions, mut name) = (Vec::new(), None);
    while !code.is_empty() {
        let length = match *code {
            [b"{", ..] => {
                let length = statement_length(code);
                functions.extend(name.take().map(|name| (name, code[..length].to_vec())));
                length
            }
            [word, b"(", ..] if word.iter().all(is_word_byte) => {
                name = Some(word);
                code.iter().position(|&token| token == b")").unwrap_or(code.len())
            }
            _ => 1,
        };
        code = &code[length..];
    }
    functions
}

/// The definitions that steer, or use one that does.
fn steering_among(definitions: &[Definition<'_>]) -> BTreeMap<Vec<u8>, &'static str> {
    let mut users = BTreeMap::<_, Vec<_>>::new();
    let mut pending = Vec::new();
    for (name, body) in definitions {
        body.iter().for_each(|&token| users.entry(token).or_default().push(*name));
        pending.extend(direct_call(body).map(|word| (*name, word)));
    }
    let mut steering = BTreeMap::new();
    while let Some((name, word)) = pending.pop() {
        steering.entry(name.to_vec()).or_insert(word);
        pending.extend(users.remove(name).into_iter().flatten().map(|user| (user, word)));
    }
    steering
}
