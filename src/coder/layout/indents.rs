//! The indentation of a new line: one of a few guesses from the enclosing element, or else its tabs and spaces.

use super::contexts::{BRISK, Contexts, WEIGHTS};
use super::site::{Indent, Site};
use crate::coder::logistic::Odds;
use crate::coder::range::Channel;
use crate::format::hash::join;

const HABITS: usize = 1 << 9;

#[derive(Default)]
pub struct Indents {
    /// How far each kind of site was last indented past its element.
    habits: Vec<Indent>,
    /// Of the current line.
    pub current: Indent,
}

impl Indents {
    pub fn start(&mut self, habits: &[[u8; 2]]) {
        self.habits.clear();
        self.habits.extend(habits.iter().take(HABITS).map(|&bytes| Indent::from_le_bytes(bytes)));
        self.habits.resize(HABITS, 0);
        self.current = 0;
    }

    pub fn stored(&self) -> Vec<u8> {
        self.habits.iter().flat_map(|habit| habit.to_le_bytes()).collect()
    }

    /// Codes the `indent` of a new line, which a decoder ignores, and gives it.
    pub fn code<C: Channel>(
        &mut self,
        channel: &mut C,
        odds: &mut Odds<WEIGHTS>,
        site: &Site,
        contexts: Contexts,
        mut indent: Indent,
    ) -> Indent {
        let slots = [contexts.0[3], contexts.0[0]].map(|context| (context >> 16) as usize % HABITS);
        let [exact, general] = slots.map(|slot| site.base.wrapping_add(self.habits[slot]));
        let guesses = [general, exact, self.current, site.base, 0];
        let found = (0..guesses.len()).find(|&tried| {
            let guess = guesses[tried];
            let agreeing = guesses.iter().fold(1, |mask: u32, &other| mask << 1 | u32::from(other == guess));
            let [kinds, left, right, both] = contexts.features(8 + tried as u32);
            let agreement = (join(contexts.0[0], agreeing) as usize, BRISK);
            !guesses[..tried].contains(&guess)
                && odds.code(channel, 0, [kinds, left, right, both, agreement], indent == guess)
        });
        indent = match found {
            Some(tried) => guesses[tried],
            None => {
                let ([tabs, spaces], [last_tabs, last_spaces]) = (indent.to_be_bytes(), self.current.to_be_bytes());
                let tabs = code_count(channel, odds, contexts, 1, last_tabs, tabs);
                Indent::from_be_bytes([tabs, code_count(channel, odds, contexts, 2, last_spaces, spaces)])
            }
        };
        for slot in slots {
            self.habits[slot] = indent.wrapping_sub(site.base);
        }
        indent
    }
}

/// Codes a count of tabs or spaces as its difference from the `last`.
fn code_count<C: Channel>(
    channel: &mut C,
    odds: &mut Odds<WEIGHTS>,
    contexts: Contexts,
    which: u32,
    last: u8,
    count: u8,
) -> u8 {
    let step = count.wrapping_sub(last);
    let node = (0..8).rev().fold(1, |node: u32, bit| {
        let features = [0, contexts.0[0], contexts.0[3], u32::from(last) + 1]
            .map(|context| (join(context, which << 8 | node) as usize, BRISK));
        node << 1 | u32::from(odds.code(channel, 0, features, step >> bit & 1 == 1))
    });
    last.wrapping_add(node as u8)
}

pub fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Parts a gap from the indentation at its end. Indentation that is not tabs and then spaces stays in the gap.
#[inline]
pub fn split_indent(gap: &[u8]) -> (&[u8], Indent) {
    let Some(last_break) = gap.iter().rposition(is_break) else { return (gap, 0) };
    let (head, line) = gap.split_at(last_break + 1);
    let tabs = line.iter().take_while(|&&byte| byte == b'\t').count();
    match (u8::try_from(tabs), u8::try_from(line.len() - tabs)) {
        (Ok(tab_count), Ok(spaces)) if !line[tabs..].contains(&b'\t') => {
            (head, Indent::from_be_bytes([tab_count, spaces]))
        }
        _ => (gap, 0),
    }
}
