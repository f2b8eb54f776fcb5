//! Cuts the spec's code into lines, in front of which a comment can stand.
//!
//! The code stays as it is written, comments and all, but for what could keep it from compiling or
//! hide where an error comes from.

use std::ops::Range;

use crate::check::words;
use crate::diagnostic::text::printable;

/// The compiler would print a longer line without its start. So it is broken, into short ones.
const LONG_LINE: usize = 100;
const SHORT_LINE: usize = 48;

#[derive(Default)]
pub(super) struct Line {
    /// With its indentation. A literal or a comment in it may hold line breaks.
    pub(super) text: String,
    /// Where the code has the line's first word.
    pub(super) first_word: Option<Range<usize>>,
}

pub(super) fn lines(code: &str) -> Vec<Line> {
    let (mut lines, mut line, mut end) = (Vec::new(), Line::default(), 0);
    let mut follows_call = false;
    for word in words(code) {
        let gap = &code[end..word.start];
        let may_break = word.is_spaced || follows_call && word.text == ".";
        add_gap(gap, &mut line, &mut lines);
        let is_full = line.first_word.is_some() && line.text.trim_start().len() >= SHORT_LINE;
        if may_break && is_full && line_length(code, word.start) > LONG_LINE {
            add_gap("\n", &mut line, &mut lines);
        } else if gap.is_empty() && word.is_spaced {
            line.text.push(' ');
        }
        line.first_word.get_or_insert(word.start..word.end());
        line.text += word.text;
        (end, follows_call) = (word.end(), word.text == ")");
    }
    add_gap(code[end..].trim_end(), &mut line, &mut lines);
    lines.push(line);
    unindent(&mut lines);
    lines
}

fn line_length(code: &str, at: usize) -> usize {
    let (before, after) = code.split_at(at);
    let start = before.rfind('\n').map_or(0, |line_break| line_break + 1);
    code[start..at + after.find('\n').unwrap_or(after.len())].trim().len()
}

/// Adds the blanks and comments between two words. `done` gets the lines that end there.
fn add_gap(mut gap: &str, line: &mut Line, done: &mut Vec<Line>) {
    while let Some(first) = gap.chars().next() {
        let len = match first {
            '/' if gap.starts_with("//") => gap.find('\n').unwrap_or(gap.len()),
            '/' => block_comment_length(gap),
            _ => first.len_utf8(),
        };
        match first {
            '\n' => {
                line.text.truncate(line.text.trim_end().len());
                done.push(std::mem::take(line));
            }
            '/' => line.text += &plain_comment(&gap[..len]),
            '\t' => line.text.push('\t'),
            _ => line.text.push(' '),
        }
        gap = &gap[len..];
    }
}

fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at.min(text.len())
}

/// The compiler refuses a doc comment in most places, and characters that turn text around in all.
fn plain_comment(comment: &str) -> String {
    let mut text = String::new();
    for character in comment.chars() {
        match character {
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                text += &printable(&character.to_string());
            }
            _ => text.push(character),
        }
    }
    match comment.as_bytes() {
        [_, b'/', b'/', b'/', ..] | [_, b'*', b'*', b'*' | b'/', ..] => text,
        [_, b'/', b'/' | b'!', ..] => format!("// {text}"),
        [_, b'*', b'*' | b'!', ..] => format!("/* {text} */"),
        _ => text,
    }
}

/// Takes away the indentation that the lines after the first have from the spec around them.
fn unindent(lines: &mut [Line]) {
    let indent = |line: &Line| line.text.len() - line.text.trim_start().len();
    let Some((_, later)) = lines.split_first_mut() else { return };
    let shared = later.iter().filter(|line| !line.text.is_empty()).map(indent).min().unwrap_or(0);
    for line in later {
        line.text.drain(..shared.min(line.text.len()));
    }
}
