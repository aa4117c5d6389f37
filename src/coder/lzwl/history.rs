//! What the symbols so far say about the next one.

use crate::coder::lexicon::Lexicon;
use crate::format::class::{Class, lower_case_word_start};
use crate::format::marked;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    #[default]
    Text,
    Opens,
    Closes,
}

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// The symbol that it counts as in a context: `The` counts as ` the`.
    pub context: u16,
    pub class: Class,
    pub role: Role,
}

impl Traits {
    pub fn of(symbol: u16, text: &[u8], lexicon: &Lexicon<'_>, scratch: &mut Vec<u8>) -> Self {
        let class = Class::of(text);
        let mut context = symbol;
        if matches!(class, Class::Capital | Class::SpacedCapital) {
            lower_case_word_start(text, scratch);
            context = lexicon.seeded(scratch).unwrap_or(symbol);
        }
        let role = match text.first() {
            Some(&(marked::OPEN | marked::ATTRIBUTE)) => Role::Opens,
            Some(&(marked::END | marked::EMPTY | marked::DROP)) => Role::Closes,
            _ => Role::Text,
        };
        Traits { context, class, role }
    }
}

/// A context is twice a symbol, plus one if that symbol's element or attribute has just ended.
#[derive(Default)]
pub struct History {
    pub last: u32,
    /// The context before `last`; after an end, the enclosing element.
    pub before: u32,
    pub class: Class,
    /// The symbol of the innermost open element or attribute.
    pub element: u16,
    /// The syllables since the last markup.
    pub run: u32,
    outer: Vec<u16>,
}

impl History {
    #[inline(always)]
    pub fn advance(&mut self, traits: Traits) {
        (self.before, self.last) = (self.last, u32::from(traits.context) << 1);
        self.class = traits.class;
        match traits.role {
            Role::Text => self.run += 1,
            Role::Opens => {
                self.outer.push(std::mem::replace(&mut self.element, traits.context));
                self.run = 0;
            }
            Role::Closes => {
                self.last = u32::from(self.element) << 1 | 1;
                self.element = self.outer.pop().unwrap_or(0);
                self.before = u32::from(self.element) << 1;
                self.run = 0;
            }
        }
    }
}
