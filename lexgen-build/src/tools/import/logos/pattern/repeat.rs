//! A repeat that regex-syntax prints rightly.

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

/// A repeat of a repeat gets a group, or `(a+)?` would be printed as the lazy `a+?`.
pub(super) fn repeated(mut sub: Hir, min: u32, max: Option<u32>) -> Hir {
    if matches!(sub.kind(), HirKind::Repetition(_)) {
        sub = Hir::capture(Capture { index: 1, name: None, sub: Box::new(sub) });
    }
    Hir::repetition(Repetition { sub: Box::new(sub), min, max, greedy: true })
}
