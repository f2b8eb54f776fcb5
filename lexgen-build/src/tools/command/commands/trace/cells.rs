//! Pieces of the input, cut to fit a column.

use unicode_width::UnicodeWidthStr;

use crate::terminal::escape::quoted;

/// The widest that a piece is shown, with its quotes and the mark of a cut.
pub(super) const WIDTH: usize = 16;

fn continues_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The start of `text`.
pub(super) fn front(text: &[u8]) -> String {
    let cuts = (0..=text.len().min(3 * WIDTH)).rev();
    let cuts = cuts.filter(|&cut| !text.get(cut).copied().is_some_and(continues_character));
    fit(cuts.map(|cut| quoted(&text[..cut]) + if cut < text.len() { "…" } else { "" }))
}

/// The end of `text`.
pub(super) fn back(text: &[u8]) -> String {
    let cuts = text.len().saturating_sub(3 * WIDTH)..=text.len();
    let cuts =
        cuts.filter(|&cut| cut == 0 || !text.get(cut).copied().is_some_and(continues_character));
    fit(cuts.map(|cut| if cut > 0 { "…" } else { "" }.to_owned() + &quoted(&text[cut..])))
}

fn fit(mut longest_first: impl Iterator<Item = String>) -> String {
    longest_first.find(|shown| shown.width() <= WIDTH).unwrap_or_else(|| "…".to_owned())
}

/// The byte at `offset`. The driver takes a character of several bytes in as many steps.
pub(super) fn next(input: &[u8], offset: usize) -> String {
    input.get(offset..=offset).map_or("end".to_owned(), quoted)
}
