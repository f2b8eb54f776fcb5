//! The tables that `lexgen-core` writes, read where they lie.
//!
//! A generated module's [`Tables`] are a constant. So wherever their methods are inlined, offsets
//! are numbers in the code, and the code for what the spec does not [need](Needs) is left out.

mod automaton;
mod code;
pub(crate) mod format;
mod image;
pub(crate) mod review;
mod rules;

use alloc::{borrow::Cow, string::String, vec::Vec};

pub(crate) use automaton::{Accept, Arm, ArmId, Context, Ends, Situation, StartKind, State};
pub(crate) use code::{Code, Cut};
pub use image::ImageError;
pub(crate) use image::{Flaw, half};
pub(crate) use review::FURTHEST_CHECK;
pub(crate) use rules::{Change, Mode, Prior, Rule, RuleId};

use crate::item::{Encoding, Fault, Report};
use format::{Arrays, Header, flag, lane, need, option, word};
use image::Array;

/// All that the lexers of one spec share.
pub struct Tables {
    image: Cow<'static, [u8]>,
    messages: Messages,
    pub(crate) arrays: Arrays<Array>,
    pub(crate) header: Header,
    pub(crate) needs: Needs,
    pub(crate) encoding: Encoding,
    /// Whether a leading byte-order mark is passed over.
    pub(crate) skips_bom: bool,
    /// The bits of a step cell that can be a row's offset. Knowing them spares most bounds checks.
    pub(crate) row_mask: u16,
    word_hash: word::Hash,
    /// Only here is it named, so a program whose spec has no trailing context lacks its code.
    in_context: Option<review::InContext>,
    /// The flags of a rule that count.
    rule_flags: u32,
}

/// A module's image, placed so that no cell of the lanes straddles two cache lines.
#[repr(align(64))]
pub struct Image<const LEN: usize>(pub [u8; LEN]);

const _: () = assert!(align_of::<Image<0>>() == lane::ALIGNMENT);

/// Those of the `error` rules, in a form that an error takes with no allocation.
enum Messages {
    Static(&'static [&'static str]),
    Shared(Vec<Fault>),
}

/// What some rule of the spec uses.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    /// The start state is not always the same.
    pub(crate) starts: bool,
    pub(crate) start_anchors: bool,
    pub(crate) priors: bool,
    /// A rule or an action may keep text.
    pub(crate) kept_text: bool,
    pub(crate) actions: bool,
    pub(crate) values: bool,
    pub(crate) max_len: bool,
    pub(crate) contexts: bool,
    pub(crate) fallbacks: bool,
    pub(crate) skip_offending: bool,
    pub(crate) eof_rules: bool,
    pub(crate) mode_changes: bool,
    pub(crate) words: bool,
    pub(crate) lanes: bool,
    pub(crate) guards: bool,
}

impl Tables {
    /// The tables of a generated module, with its error messages in the image's order.
    ///
    /// # Panics
    ///
    /// If the image is damaged or of another version. In a constant, that stops the build.
    pub const fn new(image: &'static [u8], messages: &'static [&'static str]) -> Self {
        match image::parse(image) {
            Ok(parts) => Self::of(Cow::Borrowed(image), Messages::Static(messages), parts),
            Err(flaw) => panic!("{}", flaw.message()),
        }
    }

    /// Tables that own a copy of `image`.
    ///
    /// # Errors
    ///
    /// If the image is damaged or of another version.
    pub fn from_bytes(image: &[u8]) -> Result<Self, ImageError> {
        let (arrays, header) = image::parse(image).map_err(ImageError)?;
        if arrays.checksum.at(image, 0) != format::checksum(&image[..image.len() - 4]) {
            return Err(ImageError(Flaw::Damaged));
        }
        let texts = arrays.messages.bytes(image).split(|&byte| byte == format::MESSAGE_END);
        let faults = texts.map(|text| Report::Rule(String::from_utf8_lossy(text).into()).into());
        Ok(Self::of(Cow::Owned(image.into()), Messages::Shared(faults.collect()), (arrays, header)))
    }

    const fn of(
        image: Cow<'static, [u8]>,
        messages: Messages,
        (arrays, header): (Arrays<Array>, Header),
    ) -> Self {
        let (bits, is_bytes) = (header.needs, header.options & option::BYTES != 0);
        Self {
            image,
            messages,
            arrays,
            header,
            needs: Needs {
                starts: bits & need::STARTS != 0,
                start_anchors: bits & need::START_ANCHORS != 0,
                priors: bits & need::PRIORS != 0,
                kept_text: bits & (need::MORE | need::ACTIONS) != 0,
                actions: bits & need::ACTIONS != 0,
                values: bits & need::VALUES != 0,
                max_len: bits & need::MAX_LEN != 0,
                contexts: bits & need::CONTEXTS != 0,
                fallbacks: bits & need::FALLBACKS != 0,
                skip_offending: bits & need::SKIP_OFFENDING != 0,
                eof_rules: bits & need::EOF_RULES != 0,
                mode_changes: bits & need::MODE_CHANGES != 0,
                words: bits & need::WORDS != 0,
                lanes: bits & need::LANES != 0,
                guards: bits & need::GUARDS != 0,
            },
            encoding: if is_bytes { Encoding::Bytes } else { Encoding::Utf8 },
            skips_bom: !is_bytes && header.options & option::KEEP_BOM == 0,
            row_mask: (u32::MAX >> (arrays.step_rows.len | 1).leading_zeros()) as u16
                & !format::step::ROUTE,
            word_hash: word::Hash::new(header.word_seed, (arrays.word_buckets.len | 2).ilog2() - 1),
            in_context: if bits & need::CONTEXTS != 0 { Some(Self::in_context) } else { None },
            rule_flags: u32::MAX,
        }
    }

    /// Makes every rule give its declared outcome, as a `Scanner`'s do.
    pub(crate) fn forget_user_code(&mut self) {
        (self.needs.actions, self.needs.values) = (false, false);
        // A `Scanner` may be given a mode of another one.
        self.needs.starts = true;
        self.rule_flags = !(flag::ACTION | flag::VALUE | flag::LOOKS_AHEAD);
    }

    #[inline(always)]
    pub(crate) fn image(&self) -> &[u8] {
        match &self.image {
            Cow::Borrowed(bytes) => bytes,
            Cow::Owned(bytes) => bytes,
        }
    }

    /// The fault of the `error` rules that have the message of this number.
    #[inline(always)]
    fn message(&self, number: u32) -> Fault {
        let fault = match &self.messages {
            Messages::Static(texts) => texts.get(number as usize).map(Fault::Rule),
            Messages::Shared(faults) => faults.get(number as usize).cloned(),
        };
        fault.unwrap_or(Fault::ForeignTables)
    }

    /// How many bytes past its end a lexeme may depend on, if no walk has said otherwise.
    #[inline]
    pub(crate) fn look_ahead(&self) -> usize {
        if self.needs.contexts || self.needs.fallbacks { FURTHEST_CHECK } else { 2 }
    }
}
