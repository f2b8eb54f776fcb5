//! A session for a caller that holds the text itself, and shows it a part at a time.

use super::{
    Item, WithSkipped,
    session::{Next, Session},
};
use crate::{
    engine::{Engine, Margins},
    language::Language,
    window::{NeedMoreInput, Text},
};

impl<L: Language> Session<L> {
    /// A session for [`Self::next_in`].
    pub(crate) fn windowed(language: L, state: L::State) -> Self {
        let mut engine = Engine::new();
        engine.ways.stay_wary();
        Self::new(language, engine, state)
    }

    /// The next item, skipped text included. `text` may never end earlier than it did before.
    #[inline]
    pub(crate) fn next_in<'s>(
        &mut self,
        text: &Text<'s, L::Input>,
    ) -> Result<Option<Item<'s, L, WithSkipped>>, NeedMoreInput> {
        if let Some((token, span)) = self.pop_token() {
            return Ok(Some(self.take_token::<WithSkipped>(token, span, text)));
        }
        let stepped = match self.pop_other::<WithSkipped>() {
            Some(code) => (code, 0),
            None => self.try_step::<WithSkipped, false>(text),
        };
        match self.advance::<WithSkipped, false>(text, stepped) {
            Next::Plain(code) => Ok(Some(self.plain_item::<WithSkipped>(
                code,
                Margins::NONE,
                self.engine.span.clone(),
                text,
            ))),
            Next::Other(found) => Ok(Some(self.item::<WithSkipped>(found, text))),
            Next::End => Ok(None),
            Next::NeedMoreInput => Err(NeedMoreInput),
        }
    }
}
