//! A slice as arrays. The standard library's `as_chunks` would need Rust 1.88.

/// The whole chunks of `items`, in order.
#[inline(always)]
pub(crate) fn chunks<const LEN: usize, T>(items: &[T]) -> impl Iterator<Item = &[T; LEN]> {
    items.chunks_exact(LEN).map(|chunk| chunk.first_chunk().expect("it has that length"))
}

/// The chunk of this index, if there is one.
#[inline(always)]
pub(crate) fn chunk<const LEN: usize, T>(items: &[T], index: usize) -> Option<&[T; LEN]> {
    items.get(index * LEN..index * LEN + LEN)?.first_chunk()
}
