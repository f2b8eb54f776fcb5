//! Turns the bytes of a file, as an editor saved them, into text.

use crate::diagnostic::{Report, Span};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

/// A spec starts with an ASCII character, so zero bytes tell the wide encodings without a mark.
fn detect(bytes: &[u8]) -> Encoding {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Encoding::Utf32(u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Encoding::Utf32(u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Encoding::Utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Encoding::Utf16(u16::from_be_bytes),
        _ => Encoding::Utf8,
    }
}

/// Starts the report on one file. It holds an error if the bytes are not Unicode text.
#[cfg(feature = "import")]
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Report {
    let mut report = Report::new(crate::diagnostic::Source::default());
    decode_into(&mut report, name, bytes);
    report
}

/// Appends a file to the report's source. Returns where it is, if the bytes are Unicode text.
pub(super) fn decode_into(report: &mut Report, name: &str, bytes: &[u8]) -> Option<Span> {
    let encoding = detect(bytes);
    let (text, first_fault) = to_text(bytes, encoding);
    let file = report.add_file(name, &normalize(&text));
    let Some(offset) = first_fault else { return Some(file) };
    let span = report.source.character_at(file.start + normalize(&text[..offset]).len());
    match encoding {
        Encoding::Utf8 => report.error(&span, "the spec is not UTF-8").explain(&format!(
            "the byte 0x{:02X} suggests a legacy code page, such as Windows-1252",
            bytes[offset]
        )),
        Encoding::Utf16(_) => report.error(&span, "the spec is damaged UTF-16"),
        Encoding::Utf32(_) => report.error(&span, "the spec is damaged UTF-32"),
    }
    .advise(SAVE_AS_UTF8);
    None
}

/// The text with U+FFFD for each fault, and the offset in it of the first fault.
fn to_text(bytes: &[u8], encoding: Encoding) -> (String, Option<usize>) {
    let (mut characters, rest): (Vec<Option<char>>, _) = match encoding {
        Encoding::Utf8 => {
            let fault = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
            return (String::from_utf8_lossy(bytes).into_owned(), fault);
        }
        Encoding::Utf16(unit) => {
            let (units, rest) = bytes.as_chunks();
            let decoded = char::decode_utf16(units.iter().map(|&bytes| unit(bytes)));
            (decoded.map(Result::ok).collect(), rest)
        }
        Encoding::Utf32(unit) => {
            let (units, rest) = bytes.as_chunks();
            let decoded = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
            (decoded.collect(), rest)
        }
    };
    if !rest.is_empty() {
        characters.push(None);
    }
    let (mut text, mut fault) = (String::new(), None);
    for character in characters {
        if character.is_none() {
            fault.get_or_insert(text.len());
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, fault)
}

/// Drops the marks of a file's origin, so that a string over several lines means the same on
/// every system.
fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let text = text.strip_suffix('\u{1a}').unwrap_or(text);
    if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") }
}
