//! What may have affected an answer. Each topic is told once for a file, or for a member of an archive, with
//! how often it has come up.

use crate::base::remedy::{Remedy, RemedyNames};
use crate::input::documents::Notes;
use crate::input::names::{as_text, shown_name};

/// This many faults are told one by one.
const MOST_TOLD: usize = 20;
const LONGEST_QUOTATION: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// With its cause.
    Malformed(&'static str),
    Entity,
    Prefix,
    Encoding,
    /// With its text.
    Member(&'static str),
    CutRow,
}

/// Where a fault lies in the stretch that was read last.
pub enum Sought {
    At(usize),
    /// Where these bytes first stand.
    Bytes(Vec<u8>),
    /// At the first tag of this element that has an attribute twice.
    RepeatedAttribute(Vec<u8>),
    End,
}

/// A warning that waits for its place.
pub struct Unplaced {
    pub sought: Sought,
    pub text: String,
    pub remedy: Option<Remedy>,
}

/// A topic that has come up in the member at hand.
struct Told {
    topic: Topic,
    /// Its place among the texts, and how many places in the document it stands for.
    text: Option<usize>,
    count: u64,
}

#[derive(Default)]
pub struct Warnings {
    told: Vec<Told>,
    /// How many topics have found no room.
    untold: u64,
    pub remedy_names: Option<RemedyNames>,
    member: String,
    pub texts: Vec<String>,
    pub unplaced: Vec<(Topic, Unplaced)>,
    /// The first way in which the document was not well-formed.
    pub malformed: Option<&'static str>,
    /// What could not be read, and how many such things there are.
    unread: (Vec<String>, usize),
}

impl Warnings {
    pub fn member(&self) -> &str {
        &self.member
    }

    pub fn enter_member(&mut self, member: &[u8]) {
        let member = as_text(member);
        if self.member != member {
            self.add_counts();
            self.member = member;
        }
    }

    fn add_counts(&mut self) {
        for Told { text, count, .. } in self.told.drain(..).filter(|told| told.count > 1) {
            text.into_iter().for_each(|text| self.texts[text] += &format!("; {count} such places in all"));
        }
    }

    /// Is called once nothing more will be read.
    pub fn finish(&mut self) {
        self.add_counts();
        if let count @ 1.. = std::mem::take(&mut self.untold) {
            self.texts.push(format!("there are {count} more such faults, which are not listed"));
        }
    }

    /// Counts so many more `places`, and says whether the topic is yet to be told.
    fn is_news(&mut self, topic: Topic, places: u64) -> bool {
        if let Some(told) = self.told.iter_mut().find(|told| told.topic == topic) {
            told.count += places;
            return false;
        }
        self.told.push(Told { topic, text: None, count: places });
        self.untold += u64::from(self.texts.len() >= MOST_TOLD);
        self.texts.len() < MOST_TOLD
    }

    pub fn tell(&mut self, topic: Topic, text: String, remedy: Option<Remedy>) {
        let member = if self.member.is_empty() { String::new() } else { shown_name(&self.member) + ": " };
        let advice = remedy.map(|remedy| format!("; {}", remedy.advice(self.remedy_names))).unwrap_or_default();
        self.told.iter_mut().filter(|told| told.topic == topic).for_each(|told| told.text = Some(self.texts.len()));
        self.texts.push(member + &text + &advice);
    }

    /// For what holds of a whole document, and so is not counted.
    pub fn add(&mut self, topic: Topic, remedy: impl FnOnce() -> Option<Remedy>, text: impl FnOnce() -> String) {
        if self.is_news(topic, 0) {
            self.tell(topic, text(), remedy());
        }
    }

    pub fn leave_out_cut_row(&mut self) {
        if self.is_news(Topic::CutRow, 1) {
            self.tell(Topic::CutRow, "a row that is cut short is left out".into(), None);
        }
    }

    pub fn add_unplaced(&mut self, topic: Topic, places: u64, warning: impl FnOnce() -> Unplaced) {
        if self.is_news(topic, places) {
            self.unplaced.push((topic, warning()));
        }
    }

    #[cold]
    pub fn flaws(&mut self, cause: &'static str, places: u64, sought: impl FnOnce() -> Sought) {
        self.malformed.get_or_insert(cause);
        let warning = || Unplaced { sought: sought(), text: not_well_formed(cause), remedy: None };
        self.add_unplaced(Topic::Malformed(cause), places, warning);
    }

    pub fn flaw(&mut self, cause: &'static str, sought: impl FnOnce() -> Sought) {
        self.flaws(cause, 1, sought);
    }

    /// The same, for a flaw of the whole input.
    pub fn flaw_of_all(&mut self, cause: &'static str) {
        self.malformed.get_or_insert(cause);
        self.enter_member(b"");
        self.add(Topic::Malformed(cause), || None, || not_well_formed(cause));
    }

    /// One line for all that could not be read. It is given once.
    pub fn take_unread(&mut self) -> Option<String> {
        let (named, count) = std::mem::take(&mut self.unread);
        let more =
            if count > named.len() { format!("; and {} more cannot be read", count - named.len()) } else { "".into() };
        (count > 0).then(|| named.join("; ") + &more)
    }
}

impl Notes for Warnings {
    fn leave_unread(&mut self, what: String) {
        self.unread.0.extend((self.unread.1 < MOST_TOLD).then_some(what));
        self.unread.1 += 1;
    }

    fn remark_on_member(&mut self, member: &[u8], remark: &'static str) {
        self.enter_member(member);
        self.add(Topic::Member(remark), || None, || remark.into());
    }
}

fn not_well_formed(cause: &str) -> String {
    format!("not well-formed XML, so matches may be missing: {cause}")
}

/// A piece of a document, fit for a message.
pub fn shown(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST_QUOTATION)]);
    shown_name(start.chars().take(LONGEST_QUOTATION).collect::<String>())
}
