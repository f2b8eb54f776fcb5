//! Checks a stream's UTF-8. `core`'s check is quick only on ASCII: on other text it would take
//! longer than lexing.

/// `bytes` as text, if all of them are.
#[cfg(feature = "forbid-unsafe")]
pub(super) fn as_text(bytes: &[u8]) -> Option<&str> {
    core::str::from_utf8(bytes).ok()
}

#[cfg(not(feature = "forbid-unsafe"))]
pub(super) use branchless::as_text;

#[cfg(not(feature = "forbid-unsafe"))]
mod branchless {
    const CHUNK: usize = 64;
    /// How far back the lead of a character may stand.
    const BEHIND: usize = 3;

    /// `bytes` as text, if all of them are.
    pub(in crate::item) fn as_text(bytes: &[u8]) -> Option<&str> {
        // SAFETY: each byte, and the end, has been checked against the three before it.
        is_valid(bytes).then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
    }

    fn is_valid(bytes: &[u8]) -> bool {
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        if std::is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            unsafe fn with_avx2(bytes: &[u8]) -> bool {
                all_are_sound(bytes)
            }
            // SAFETY: the processor has the instructions.
            return unsafe { with_avx2(bytes) };
        }
        all_are_sound(bytes)
    }

    #[inline(always)]
    fn all_are_sound(bytes: &[u8]) -> bool {
        // Zeros stand in beyond both ends, so a character that is cut short shows as well.
        let padded = |at: usize| {
            let (mut window, from) = ([0; BEHIND + CHUNK], at.saturating_sub(BEHIND));
            let part = &bytes[from..bytes.len().min(at + CHUNK)];
            window[BEHIND + from - at..][..part.len()].copy_from_slice(part);
            is_sound(&window)
        };
        for at in (0..=bytes.len()).step_by(CHUNK) {
            match bytes.get(at.wrapping_sub(BEHIND)..).and_then(<[u8]>::first_chunk) {
                Some(window) if is_sound(window) => {}
                None if padded(at) => {}
                _ => return false,
            }
        }
        true
    }

    /// Whether each byte of a chunk may follow those before it. This compiles to vector code.
    #[inline(always)]
    fn is_sound(window: &[u8; BEHIND + CHUNK]) -> bool {
        let is_wrong = |at: usize| {
            let [third, second, last, byte] = [0, 1, 2, 3].map(|index| window[at + index]);
            let must_continue = (last >= 0xC0) | (second >= 0xE0) | (third >= 0xF0);
            let is_overlong = (byte & 0xFE == 0xC0)
                | ((last == 0xE0) & (byte < 0xA0))
                | ((last == 0xF0) & (byte < 0x90));
            let is_no_scalar = (byte > 0xF4)
                | ((last == 0xED) & (byte >= 0xA0))
                | ((last == 0xF4) & (byte >= 0x90));
            (must_continue != (byte & 0xC0 == 0x80)) | is_overlong | is_no_scalar
        };
        let all = window[BEHIND..].iter().fold(0, |all, byte| all | byte);
        (all | window[0] | window[1] | window[2]).is_ascii()
            || (0..CHUNK).fold(0, |wrong, at| wrong | u8::from(is_wrong(at))) == 0
    }
}

#[cfg(test)]
mod tests {
    /// The bytes at which some rule of UTF-8 changes.
    const EDGES: [u8; 20] = [
        0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
        0xEF, 0xF0, 0xF3, 0xF4, 0xF5,
    ];

    #[test]
    fn agrees_with_core_at_every_edge_of_a_chunk() {
        let places = [0, 1, 59, 60, 61, 62, 63, 64, 124, 125, 126, 127];
        for number in 0..EDGES.len().pow(4) {
            let four = [0, 1, 2, 3].map(|at| EDGES[number / EDGES.len().pow(at) % EDGES.len()]);
            // Text gets every place, and of the far more numerous rest each gets one.
            let is_text = core::str::from_utf8(&four).is_ok();
            for &before in if is_text { &places[..] } else { &places[number / 7 % 12..][..1] } {
                let mut bytes = [b'a'; 200];
                bytes[before..][..4].copy_from_slice(&four);
                for bytes in [&bytes[..before + 3], &bytes[..before + 4], &bytes] {
                    assert_eq!(super::as_text(bytes), core::str::from_utf8(bytes).ok());
                }
            }
        }
    }
}
