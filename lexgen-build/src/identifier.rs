//! Rust identifiers.

/// The keywords that have no raw form.
pub(crate) const RESERVED: &[&str] = &["_", "crate", "self", "Self", "super"];

/// `name` as a Rust identifier, if it can be one.
pub(crate) fn spell(name: &str) -> Option<String> {
    let mut letters = name.chars();
    let starts_well = letters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c));
    if !starts_well || !letters.all(unicode_ident::is_xid_continue) || RESERVED.contains(&name) {
        return None;
    }
    // Every other keyword is in lower case. syn does not know `gen`, which came with edition 2024.
    let is_keyword = name.starts_with(|c: char| c.is_ascii_lowercase())
        && (name == "gen" || syn::parse_str::<syn::Ident>(name).is_err());
    Some(format!("{}{name}", if is_keyword { "r#" } else { "" }))
}

/// `block_comment`, `block-comment` and `BLOCK_COMMENT` all give `BlockComment`.
pub(crate) fn camel_case(name: &str) -> String {
    let mut result = String::new();
    for word in name.split(|c| c == '_' || !unicode_ident::is_xid_continue(c)) {
        let mut letters = word.chars();
        result.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        match word.contains(char::is_lowercase) {
            true => result.extend(letters),
            false => result.push_str(&letters.as_str().to_lowercase()),
        }
    }
    result
}
