//! A window on a document's events, which grows as a query looks ahead. A node is the number of its first event.

use std::collections::VecDeque;
use std::io::Read;

use crate::base::error::Error;
use crate::events::parser::Parser;
use crate::events::{Event, restore_ampersands};
use crate::parse::references::KEPT_AMPERSAND;

/// The document node, which is taken for an element with no name.
pub const ROOT: u64 = 0;

pub struct Document<R> {
    pub parser: Parser<R>,
    events: VecDeque<Event>,
    first: u64,
    ended: bool,
    /// Reading failed. The document then seems to end, and no result since is to be trusted.
    pub failure: Option<Error>,
}

impl<R: Read> Document<R> {
    pub fn new(parser: Parser<R>) -> Self {
        Document {
            parser,
            events: [Event::Start { name: String::new() }].into(),
            first: ROOT,
            ended: false,
            failure: None,
        }
    }

    #[inline]
    pub fn get(&mut self, node: u64) -> Option<&Event> {
        let index = (node - self.first) as usize;
        while index >= self.events.len() && !self.ended {
            match self.parser.next() {
                Ok(Some(event)) => self.events.push_back(event),
                other => (self.ended, self.failure) = (true, other.err()),
            }
        }
        self.events.get(index)
    }

    pub fn forget_before(&mut self, node: u64) {
        while self.first < node && self.events.pop_front().is_some() {
            self.first += 1;
        }
    }

    /// Calls `take` with each event of `node`, and gives the node after it.
    pub fn visit(&mut self, mut node: u64, mut take: impl FnMut(&Event)) -> u64 {
        let mut depth = 0usize;
        while let Some(event) = self.get(node) {
            take(event);
            node += 1;
            match event {
                Event::Start { .. } => depth += 1,
                Event::End { .. } => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
        node
    }

    pub fn string_value(&mut self, node: u64) -> String {
        let mut text = match self.get(node) {
            Some(Event::Attribute { value, .. }) => value.clone(),
            _ => String::new(),
        };
        self.visit(node, |event| {
            if let Event::Text(more) = event {
                text.push_str(more);
            }
        });
        restore_ampersands(&mut text);
        text
    }

    pub fn xml(&mut self, node: u64) -> String {
        let (mut xml, mut in_tag) = (String::new(), false);
        self.visit(node, |event| {
            let was_in_tag = in_tag;
            if !matches!(event, Event::Attribute { .. }) && std::mem::take(&mut in_tag) {
                xml.push_str(if matches!(event, Event::End { .. }) { "/>" } else { ">" });
            }
            match event {
                Event::Start { name } if name.is_empty() => {}
                Event::Start { name } => {
                    xml.extend(["<", name]);
                    in_tag = true;
                }
                Event::Attribute { name, value } => {
                    xml.extend([if in_tag { " " } else { "" }, name, "=\""]);
                    escape(&mut xml, value, true);
                    xml.push('"');
                }
                Event::Text(text) => escape(&mut xml, text, false),
                Event::Comment(text) => xml.extend(["<!--", text, "-->"]),
                Event::Instruction { target, data } => {
                    xml.extend(["<?", target, if data.is_empty() { "" } else { " " }, data, "?>"])
                }
                Event::End { .. } if was_in_tag => {}
                Event::End { name } => xml.extend(["</", name, ">"]),
            }
        });
        xml
    }
}

fn escape(xml: &mut String, text: &str, in_attribute: bool) {
    for letter in text.chars() {
        match letter {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '\r' => xml.push_str("&#13;"),
            '"' if in_attribute => xml.push_str("&quot;"),
            '\n' if in_attribute => xml.push_str("&#10;"),
            '\t' if in_attribute => xml.push_str("&#9;"),
            KEPT_AMPERSAND => xml.push('&'),
            _ => xml.push(letter),
        }
    }
}
