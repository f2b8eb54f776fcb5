//! Reads input in another encoding as UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

/// UTF-16's little-endian mark is the start of this one.
const UTF_32_LE: &[u8] = b"\xFF\xFE\0\0";
const UTF_32_BE: &[u8] = b"\0\0\xFE\xFF";
const MARKS: [&[u8]; 4] = [UTF_32_LE, UTF_32_BE, b"\xFE\xFF", b"\xEF\xBB\xBF"];

const BUFFER_SIZE: usize = 1 << 16;

/// Parses the option that names an encoding.
pub(crate) fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or(
        "expected a name from the Encoding Standard, such as utf-16le, windows-1252 or shift_jis",
    )
}

/// `input` as UTF-8. Its byte-order mark tells its encoding, or else `named` does. UTF-8 passes as it
/// is, for the lexer to judge. In another encoding, a bad sequence is an `InvalidData` error.
pub(crate) fn decoded(
    mut input: Box<dyn Read>,
    named: Option<&'static Encoding>,
) -> io::Result<Box<dyn Read>> {
    // Only what may be a mark is waited for, since a pipe may be slow to give more.
    let mut head = Vec::new();
    while MARKS.iter().any(|mark| mark.len() > head.len() && mark.starts_with(&head))
        && input.by_ref().take(1).read_to_end(&mut head)? > 0
    {}
    if head == UTF_32_LE || head == UTF_32_BE {
        return Err(io::Error::new(ErrorKind::InvalidData, "it is UTF-32; convert it to UTF-8"));
    }
    let encoding = Encoding::for_bom(&head).map(|(marked, _)| marked).or(named).unwrap_or(UTF_8);
    let input = Cursor::new(head).chain(input);
    if encoding == UTF_8 {
        return Ok(Box::new(input));
    }
    Ok(Box::new(Decoding {
        input: BufReader::with_capacity(BUFFER_SIZE, input),
        decoder: encoding.new_decoder_with_bom_removal(),
        offset: 0,
        ready: Cursor::default(),
        progress: Progress::Reading,
    }))
}

struct Decoding<R> {
    input: R,
    decoder: Decoder,
    /// How many bytes the decoder has taken.
    offset: usize,
    /// Decoded, and not yet read.
    ready: Cursor<Vec<u8>>,
    progress: Progress,
}

/// What comes after the text that is ready.
enum Progress {
    Reading,
    Ended,
    /// A bad sequence at this offset.
    Malformed(usize),
}

impl<R: BufRead> Decoding<R> {
    fn decode_more(&mut self) -> io::Result<()> {
        let (bytes, text) = (self.input.fill_buf()?, self.ready.get_mut());
        let is_last = bytes.is_empty();
        text.resize(BUFFER_SIZE, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(bytes, text, is_last);
        text.truncate(written);
        self.ready.set_position(0);
        self.input.consume(read);
        self.offset += read;
        self.progress = match result {
            DecoderResult::Malformed(length, read_past) => {
                Progress::Malformed(self.offset - usize::from(length + read_past))
            }
            DecoderResult::InputEmpty if is_last => Progress::Ended,
            _ => Progress::Reading,
        };
        Ok(())
    }
}

impl<R: BufRead> Read for Decoding<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() {
            match self.progress {
                Progress::Reading => self.decode_more()?,
                Progress::Ended => break,
                Progress::Malformed(offset) => {
                    let name = self.decoder.encoding().name();
                    let message = format!("it is not valid {name} at byte {offset}");
                    return Err(io::Error::new(ErrorKind::InvalidData, message));
                }
            }
        }
        self.ready.read(buffer)
    }
}
