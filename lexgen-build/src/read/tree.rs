//! Parses RON, in one pass, into a tree in which every value knows its place.

use std::fmt;

use ron::value::RawValue;
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::cursor::{self, Shape};
use super::string;
use super::syntax_error::SyntaxError;
use crate::diagnostic::{Report, Span};

pub(super) struct Node {
    pub(super) span: Span,
    pub(super) value: Value,
}

pub(super) enum Value {
    /// A string, a number or a bare name: its text is at the node's span.
    Scalar,
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
    Record(Vec<(Node, Node)>),
    /// A name with its arguments.
    Call(Span, Vec<Node>),
}

/// The spec, its list of rules and a rule stand around every pattern.
const OUTER_DEPTH: usize = 3;
/// ron has a depth limit too, and counts several levels for one of ours. This keeps ours first.
const RON_DEPTH_PER_LEVEL: usize = 16;
/// How many missing commas are reported in one run. Each costs another pass over the text.
const MAX_MISSING_COMMAS: usize = 8;

/// Parses `file`, the last one of the report's source, in which patterns may nest `max_nesting` deep.
///
/// The parser stops at its first error. After a missing comma it runs again as if the comma were
/// there, so that the spec's other errors are found too.
pub(super) fn parse(file: &Span, max_nesting: usize, report: &mut Report) -> Option<Node> {
    let mut text = string::mask_escapes(&report.source.text[file.clone()]);
    for _ in 0..=MAX_MISSING_COMMAS {
        let mut tracker = Tracker::new(&text, file.start, max_nesting.saturating_add(OUTER_DEPTH));
        let error = match tracker.document() {
            Ok(node) => return Some(node),
            Err(error) => error,
        };
        if tracker.too_deep {
            report
                .error(
                    &report.source.character_at(error.at),
                    &format!("the spec nests more than {max_nesting} deep"),
                )
                .advise("flatten it, or raise `Limit::Nesting` with `Config::limits`");
            break;
        }
        error.explain(file, report);
        if !error.lacks_comma(&report.source.text) {
            break;
        }
        let blank = error.at - file.start;
        text.replace_range(blank..=blank, ",");
    }
    None
}

/// Tracks where the parser is, since serde tells a visitor nothing of places. Its offsets are those
/// of the whole source.
struct Tracker<'de> {
    /// The file that is being parsed, and the offset at which it starts.
    text: &'de str,
    origin: usize,
    /// The end of the last token, or the start of the value that is being read.
    at: usize,
    /// The last string, number or name.
    last: Span,
    /// The offsets of the brackets that are open.
    open: Vec<usize>,
    depth_left: usize,
    too_deep: bool,
}

impl<'de> Tracker<'de> {
    fn new(text: &'de str, origin: usize, depth_left: usize) -> Self {
        let (last, open) = (origin..origin, Vec::new());
        Self { text, origin, at: origin, last, open, depth_left, too_deep: false }
    }

    fn document(&mut self) -> Result<Node, Box<SyntaxError>> {
        let limit = self.depth_left.saturating_mul(RON_DEPTH_PER_LEVEL);
        let options = ron::Options::default().with_recursion_limit(limit);
        let parser = ron::Deserializer::from_str_with_options(self.text, &options);
        let mut parser = parser.map_err(|error| self.error(error.code, self.text))?;
        self.move_to(parser.remainder());
        let node = ValueReader(self, Shape::Scalar).deserialize(&mut parser);
        let node = node.and_then(|node| parser.end().map(|()| node));
        node.map_err(|cause| self.error(cause, parser.remainder()))
    }

    fn error(&self, cause: ron::Error, unread: &str) -> Box<SyntaxError> {
        let (at, last, open) = (self.at, self.last.clone(), self.open.last().copied());
        Box::new(SyntaxError { cause, parser_at: self.offset_of(unread), at, last, open })
    }

    fn rest(&self) -> &'de str {
        &self.text[self.at - self.origin..]
    }

    fn move_to(&mut self, rest: &str) {
        self.at = self.offset_of(rest);
    }

    /// Where `rest`, which runs to the end of the file, starts.
    fn offset_of(&self, rest: &str) -> usize {
        self.origin + self.text.len() - rest.len()
    }

    /// Moves past `token`, a slice of the text that the parser has just read.
    fn pass(&mut self, token: &str) -> Span {
        let start = self.origin + (token.as_ptr().addr() - self.text.as_ptr().addr());
        self.at = start + token.len();
        self.last = start..self.at;
        self.last.clone()
    }

    /// Moves past a bracket that the parser has read, or is about to, and returns its offset.
    fn pass_bracket(&mut self) -> usize {
        self.move_to(cursor::skip_separator(self.rest()));
        let bracket = self.at;
        self.at += usize::from(self.rest().starts_with(['(', ')', '[', ']', '{', '}']));
        bracket
    }

    fn enter(&mut self) {
        let bracket = self.pass_bracket();
        self.open.push(bracket);
    }
}

/// Reads any value inside a value of the given shape.
struct ValueReader<'a, 'de>(&'a mut Tracker<'de>, Shape);

impl<'de> DeserializeSeed<'de> for ValueReader<'_, 'de> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        let Self(tracker, outer) = self;
        tracker.move_to(cursor::skip_separator(tracker.rest()));
        let (start, shape) = (tracker.at, cursor::shape(tracker.rest()));
        if shape == Shape::Scalar {
            let span = tracker.pass(<&RawValue>::deserialize(parser)?.trim().get_ron());
            let value = Value::Scalar;
            return Ok(Node { span, value });
        }
        // `Seq([..])` is one level, not two.
        let cost = usize::from((outer, shape) != (Shape::Call, Shape::List));
        if tracker.depth_left < cost {
            tracker.too_deep = true;
            return Err(de::Error::custom("nested too deep"));
        }
        tracker.depth_left -= cost;
        let contents = ContentsReader(tracker, shape);
        let value = match shape {
            Shape::List => parser.deserialize_seq(contents),
            Shape::Map => parser.deserialize_map(contents),
            Shape::Record => parser.deserialize_struct("", &[], contents),
            _ => parser.deserialize_enum("", &[], contents),
        }?;
        tracker.depth_left += cost;
        tracker.open.pop();
        tracker.pass_bracket();
        let span = start..tracker.at;
        Ok(Node { span, value })
    }
}

/// Reads what stands between the brackets of a value.
struct ContentsReader<'a, 'de>(&'a mut Tracker<'de>, Shape);

impl<'de> Visitor<'de> for ContentsReader<'_, 'de> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let Self(tracker, shape) = self;
        tracker.enter();
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(ValueReader(tracker, shape))? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let Self(tracker, shape) = self;
        tracker.enter();
        let mut entries = Vec::new();
        while let Some(key) = match shape {
            Shape::Map => access.next_key_seed(ValueReader(tracker, shape))?,
            _ => access.next_key_seed(NameReader(tracker))?,
        } {
            entries.push((key, access.next_value_seed(ValueReader(tracker, shape))?));
        }
        Ok(match shape {
            Shape::Map => Value::Map(entries),
            _ => Value::Record(entries),
        })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        let (name, contents) = access.variant_seed(NameReader(self.0))?;
        if self.1 == Shape::NamedRecord {
            return contents.struct_variant(&[], self);
        }
        Ok(match contents.tuple_variant(0, self)? {
            Value::List(arguments) => Value::Call(name.span, arguments),
            other => other,
        })
    }
}

/// Reads the name of a field or of a call.
struct NameReader<'a, 'de>(&'a mut Tracker<'de>);

impl<'de> DeserializeSeed<'de> for NameReader<'_, 'de> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_identifier(self)
    }
}

impl<'de> Visitor<'de> for NameReader<'_, 'de> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_borrowed_str<E: de::Error>(self, name: &'de str) -> Result<Node, E> {
        let (span, value) = (self.0.pass(name), Value::Scalar);
        Ok(Node { span, value })
    }
}
