//! Has prettyplease lay out a module, and splices in the text that it must not touch.
//!
//! prettyplease prints a syntax tree. So it drops comments, respells code, and panics on syntax that
//! it does not know. A *draft* therefore sets the spec's code and types apart, with the functions
//! here. The formatter sees a name in place of each such piece, and so only code of our own.

/// Sets a piece apart in a draft, with its role and its length. No other text holds it unescaped.
const MARK: char = '\0';
/// Wider than prettyplease's lines.
const TOO_WIDE: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Inline,
    Line,
    Origin,
}

impl Role {
    const ALL: [Self; 3] = [Self::Inline, Self::Line, Self::Origin];

    fn set_apart(self, text: &str) -> String {
        format!("{MARK}{}{MARK}{}{MARK}{text}", self as usize, text.len())
    }
}

/// Text that is kept as it is, wherever a name may stand.
pub(super) fn verbatim(text: &str) -> String {
    Role::Inline.set_apart(text)
}

/// Lines that are kept as they are, as the last argument of a call.
pub(super) fn verbatim_argument(lines: &[String]) -> String {
    Vec::from_iter(lines.iter().map(|line| Role::Line.set_apart(line))).join(",")
}

/// An attribute that puts `comment` on each line of the arm, variant, statement or attribute after it.
pub(super) fn on_each_line(comment: &str) -> String {
    format!("#[comment = \"{}\"]", Role::Origin.set_apart(comment))
}

/// The finished text of the items in `draft`.
pub(super) fn format(draft: &str) -> String {
    let pieces = Pieces::new(draft);
    let items = syn::parse_file(&pieces.source).expect("a draft is Rust");
    pieces.splice(&prettyplease::unparse(&items))
}

struct Pieces<'a> {
    /// The draft, with a name for each piece: the stem, its index, and `_` up to its width.
    source: String,
    stem: String,
    pieces: Vec<(Role, &'a str)>,
}

impl<'a> Pieces<'a> {
    fn new(draft: &'a str) -> Self {
        let (mut between, mut pieces, mut rest) = (Vec::new(), Vec::new(), draft);
        while let [before, role, len, after] = Vec::from_iter(rest.splitn(4, MARK))[..] {
            let [role, len] = [role, len].map(|it| it.parse::<usize>().expect("a number"));
            between.push(before);
            pieces.push((Role::ALL[role], &after[..len]));
            rest = &after[len..];
        }
        // Names and messages come from the spec, and may hold any stem.
        let (own_text, mut stem, mut tries) = (between.concat() + rest, "Z_".to_owned(), 0);
        while own_text.contains(&stem) {
            tries += 1;
            stem = format!("Z{tries}_");
        }
        let mut source = String::new();
        for (index, (before, &(role, text))) in between.iter().zip(&pieces).enumerate() {
            let width = match role {
                Role::Line => TOO_WIDE,
                _ => text.find('\n').unwrap_or(text.len()).min(TOO_WIDE),
            };
            source += &format!("{before}{:_<width$}", format!("{stem}{index}"));
        }
        Self { source: source + rest, stem, pieces }
    }

    /// The text before the first piece that `line` names, that piece, and the text after it.
    fn first_in<'l>(&self, line: &'l str) -> Option<(&'l str, (Role, &'a str), &'l str)> {
        let (before, name) = line.split_once(&self.stem)?;
        let padding = name.trim_start_matches(|c: char| c.is_ascii_digit());
        let index: usize = name[..name.len() - padding.len()].parse().ok()?;
        Some((before, self.pieces[index], padding.trim_start_matches('_')))
    }

    fn splice(&self, formatted: &str) -> String {
        let mut module = String::new();
        // The comment for the lines of one node, and the indentation of the first once it is past.
        let mut origin: Option<(&str, Option<usize>)> = None;
        for line in formatted.lines() {
            let mut rest = line.trim_start();
            let indent = &line[..line.len() - rest.len()];
            let continues = |first| {
                indent.len() > first || indent.len() == first && rest.starts_with([')', ']', '}'])
            };
            origin = origin.filter(|&(_, first)| first.is_none_or(continues));
            match self.first_in(rest) {
                Some((_, (Role::Origin, comment), _)) => origin = Some((comment, None)),
                Some((_, (Role::Line, ""), _)) => module.push('\n'),
                Some((_, (Role::Line, code), _)) => module += &format!("{indent}{code}\n"),
                _ => {
                    module += indent;
                    if let Some((comment, first)) = &mut origin {
                        first.get_or_insert(indent.len());
                        // Brackets alone are never at fault.
                        if rest.contains(char::is_alphanumeric) {
                            module += &format!("{comment} ");
                        }
                    }
                    while let Some((before, (_, text), after)) = self.first_in(rest) {
                        module.extend([before, text]);
                        rest = after;
                    }
                    module.extend([rest, "\n"]);
                }
            }
        }
        module
    }
}
