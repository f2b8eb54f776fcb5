//! What the C code around the actions tells about the names that they use.

use std::collections::{BTreeMap, BTreeSet};

use super::doubt::Doubt;
use super::names::{self, Steering};
use crate::tools::import::flex::c::declarations::{Function, TopLevel, is_changed, variables};
use crate::tools::import::flex::c::expand::{INCLUDE, Preprocessor};
use crate::tools::import::flex::c::macros::Macros;
use crate::tools::import::flex::c::syntax::{is_member, returned, statement_starts};
use crate::tools::import::flex::c::tokens::{Token, is_in_capitals, is_name, significant, text};
use crate::tools::import::flex::read::LexFile;

pub(super) struct Program<'t> {
    /// It has the macros that actions see.
    pub(super) preprocessor: Preprocessor<'t>,
    top_level: TopLevel<'t>,
    /// The body of each macro and function.
    bodies: Vec<(Token<'t>, Vec<Token<'t>>)>,
    /// The macros and functions that steer, themselves or through others, and by which word.
    steering: BTreeMap<Token<'t>, (Steering, Token<'t>)>,
    /// The functions that return the same expression on every path.
    results: BTreeMap<Token<'t>, Option<FunctionResult<'t>>>,
    variables: BTreeSet<Token<'t>>,
    prefix: &'t [u8],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FunctionResult<'t> {
    /// The argument with this index, unchanged.
    Argument(usize),
    /// One name or number.
    Fixed(Token<'t>),
}

impl<'t> Program<'t> {
    pub(super) fn of(file: &'t LexFile<'t>) -> Self {
        let prologue = Vec::from_iter(file.prologue.iter().map(|span| &file.source[span.clone()]));
        let (in_rules, epilogue) = (file.code_in_rules(), &file.source[file.epilogue.clone()]);
        let mut macros = Macros::default();
        macros.read(&prologue);
        macros.read_as_alternatives(&in_rules);
        let mut late_macros = Macros::default();
        late_macros.read(&[epilogue]);
        let all_macros = || macros.iter().chain(late_macros.iter());

        let outside_rules = [&prologue[..], &[epilogue]].concat();
        let top_level = TopLevel::of(&outside_rules);
        let mut bodies = Vec::from_iter(all_macros().map(|it| (it.name, it.body.clone())));
        let returning = spread(&bodies, &|body| body.contains(&&b"return"[..]).then_some(()));
        let mut results = BTreeMap::new();
        for function in &top_level.functions {
            let hides_a_return = function.body.iter().any(|name| returning.contains_key(name));
            let result = result_of(function).filter(|_| !hides_a_return);
            let known = results.entry(function.name).or_insert(result);
            *known = known.filter(|_| *known == result);
            bodies.push((function.name, function.body.clone()));
        }

        let prefix = file.options.prefix.as_deref().unwrap_or("yy").as_bytes();
        let steering = spread(&bodies, &|body| {
            let steers = |index| Some((names::steering(body, index, prefix)?, body[index]));
            (0..body.len()).filter_map(steers).min_by_key(|(steering, _)| *steering)
        });
        let all_code = outside_rules.iter().chain(&in_rules);
        let variables = all_code.flat_map(|code| variables(&significant(code))).collect();
        let preprocessor = Preprocessor::new(macros, names::treatment);
        Self { preprocessor, top_level, bodies, steering, results, variables, prefix }
    }

    pub(super) fn is_variable(&self, name: Token<'_>) -> bool {
        self.variables.contains(name) || names::is_flex_variable(name)
    }

    pub(super) fn result(&self, function: Token<'_>) -> Option<FunctionResult<'t>> {
        *self.results.get(function)?
    }

    pub(super) fn defines_function(&self, name: Token<'_>) -> bool {
        self.results.contains_key(name)
    }

    /// The name as it stands in the definition of this function.
    pub(super) fn function_named(&self, name: Token<'_>) -> Option<Token<'t>> {
        self.results.get_key_value(name).map(|(&written, _)| written)
    }

    /// The functions that change the start condition, and that nothing in the file calls.
    pub(super) fn mode_setters(&self, file: &LexFile<'_>) -> Vec<(Token<'t>, Token<'t>)> {
        let mut used = BTreeSet::from_iter(file.code_in_rules().into_iter().flat_map(significant));
        for (name, body) in &self.bodies {
            used.extend(body.iter().filter(|&token| token != name));
        }
        let setter = |&name: &Token<'t>| match self.steering.get(name)? {
            &(Steering::ChangesTheMode, word) if !used.contains(name) => Some((name, word)),
            _ => None,
        };
        self.results.keys().filter_map(setter).collect()
    }

    /// All in `code` that may steer the scanner, but for `return` and jumps.
    pub(super) fn doubts_in(&self, code: &[Token<'_>]) -> Vec<Doubt> {
        let steers = |index| {
            let name = code[index];
            if let Some(steering) = names::steering(code, index, self.prefix) {
                return Some(Doubt::Unported { word: text(name), through: None, steering });
            }
            let &(steering, word) = self.steering.get(name).filter(|_| !is_member(code, index))?;
            Some(Doubt::Unported { word: text(word), through: Some(text(name)), steering })
        };
        let starts = statement_starts(code);
        let unknown = |index| self.unknown(code, index, starts.binary_search(&index).is_ok());
        (0..code.len()).filter_map(|index| steers(index).or_else(|| unknown(index))).collect()
    }

    /// The name at `index`, if it runs code that the file does not show.
    fn unknown(&self, code: &[Token<'_>], index: usize, starts_statement: bool) -> Option<Doubt> {
        let (name, after) = (code[index], &code[index + 1..]);
        if name == INCLUDE {
            return Some(Doubt::UnknownMacro(text(name)));
        }
        let macros = &self.preprocessor.macros;
        if !is_name(name)
            || is_member(code, index)
            || names::is_harmless(name)
            || self.defines_function(name)
            || !macros.get(name).is_empty()
        {
            return None;
        }
        let is_called = matches!(after, [b"(", ..]);
        let may_be_macro = match *after {
            // Within an expression, a macro cannot return. Only one in capitals is suspected there.
            _ if !starts_statement => is_called && is_in_capitals(name),
            [b"(", ..] => {
                let is_declared = self.top_level.declared.contains(name);
                is_in_capitals(name) || macros.has_unknown_header && !is_declared
            }
            [] | [b";", ..] => !self.is_variable(name),
            // As in `RETURN NAME;`. A declaration would have a name in lower case.
            [next, ..] => {
                is_in_capitals(name)
                    && matches!(next, [b'A'..=b'Z' | b'0'..=b'9' | b'\'' | b'"', ..])
            }
        };
        if may_be_macro {
            return Some(Doubt::UnknownMacro(text(name)));
        }
        (starts_statement && is_called).then(|| Doubt::UnknownFunction(text(name)))
    }
}

fn result_of<'t>(function: &Function<'t>) -> Option<FunctionResult<'t>> {
    let body = &function.body;
    let mut results = returned(body);
    let first = results.next()?;
    let (&[result], true) = (first, results.all(|other| other == first)) else { return None };
    let Some(index) = function.parameters.iter().position(|&name| name == result) else {
        return Some(FunctionResult::Fixed(result));
    };
    let is_changed = (0..body.len()).any(|at| body[at] == result && is_changed(body, at));
    (!is_changed).then_some(FunctionResult::Argument(index))
}

/// For each macro or function, the least of what `find` gives for its own body and for those of
/// all that it uses, however indirectly.
fn spread<'t, T: Copy + Ord>(
    bodies: &[(Token<'t>, Vec<Token<'t>>)],
    find: &dyn Fn(&[Token<'t>]) -> Option<T>,
) -> BTreeMap<Token<'t>, T> {
    let mut users = BTreeMap::<_, Vec<_>>::new();
    let mut pending = BTreeSet::new();
    for (name, body) in bodies {
        for index in (0..body.len()).filter(|&index| !is_member(body, index)) {
            users.entry(body[index]).or_default().push(*name);
        }
        pending.extend(find(body).map(|found| (found, *name)));
    }
    let mut reached = BTreeMap::new();
    while let Some((found, name)) = pending.pop_first() {
        reached.entry(name).or_insert(found);
        pending.extend(users.remove(name).into_iter().flatten().map(|user| (found, user)));
    }
    reached
}
