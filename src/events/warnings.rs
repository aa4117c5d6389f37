//! What may have affected an answer. Each topic is told once for a file, or for a member of an archive.

/// So many faults are told one by one.
const MOST_TOLD: usize = 20;
const LONGEST_QUOTATION: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// With its cause.
    Malformed(&'static str),
    Entity,
    Prefix,
    Encoding,
    Link,
    Overflow,
}

/// Where a fault lies in the stretch that was read last.
pub enum Sought {
    At(usize),
    /// Where these bytes first stand.
    Bytes(Vec<u8>),
    End,
}

/// A warning that waits for its place.
pub struct Unplaced {
    pub sought: Sought,
    pub text: String,
    pub advice: &'static str,
}

#[derive(Default)]
pub struct Warnings {
    told: Vec<Topic>,
    member: String,
    pub texts: Vec<String>,
    pub unplaced: Vec<Unplaced>,
    /// The first way in which the document was not well-formed.
    pub malformed: Option<&'static str>,
    /// What could not be read, and how many such things there are.
    unread: (Vec<String>, usize),
}

impl Warnings {
    pub fn member(&self) -> &str {
        &self.member
    }

    pub fn enter_member(&mut self, member: &str) {
        if self.member != member {
            self.member = member.into();
            self.told.retain(|&topic| topic == Topic::Overflow);
        }
    }

    fn is_news(&mut self, topic: Topic) -> bool {
        if self.told.contains(&topic) {
            return false;
        }
        self.told.push(topic);
        let has_room = self.texts.len() < MOST_TOLD;
        if !has_room && !self.told.contains(&Topic::Overflow) {
            self.told.push(Topic::Overflow);
            self.tell("from here on there are more such faults, which are not listed".into());
        }
        has_room
    }

    pub fn tell(&mut self, text: String) {
        self.texts.push(if self.member.is_empty() { text } else { format!("{}: {text}", shown_name(&self.member)) });
    }

    pub fn add(&mut self, topic: Topic, text: impl FnOnce() -> String) {
        if self.is_news(topic) {
            self.tell(text());
        }
    }

    pub fn add_unplaced(&mut self, topic: Topic, warning: impl FnOnce() -> Unplaced) {
        if self.is_news(topic) {
            self.unplaced.push(warning());
        }
    }

    #[cold]
    pub fn flaw(&mut self, cause: &'static str, sought: impl FnOnce() -> Sought) {
        self.malformed.get_or_insert(cause);
        self.add_unplaced(Topic::Malformed(cause), || Unplaced {
            sought: sought(),
            text: not_well_formed(cause),
            advice: "",
        });
    }

    /// The same, for a flaw of the whole input.
    pub fn flaw_of_all(&mut self, cause: &'static str) {
        self.malformed.get_or_insert(cause);
        self.enter_member("");
        self.add(Topic::Malformed(cause), || not_well_formed(cause));
    }

    pub fn pass_over_link(&mut self, member: &str) {
        self.enter_member(member);
        self.add(Topic::Link, || "it is a link, and is passed over".into());
    }

    pub fn leave_unread(&mut self, what: String) {
        self.unread.0.extend((self.unread.1 < MOST_TOLD).then_some(what));
        self.unread.1 += 1;
    }

    /// One line for all that could not be read. It is given once.
    pub fn take_unread(&mut self) -> Option<String> {
        let (named, count) = std::mem::take(&mut self.unread);
        let more =
            if count > named.len() { format!("; and {} more cannot be read", count - named.len()) } else { "".into() };
        (count > 0).then(|| named.join("; ") + &more)
    }
}

fn not_well_formed(cause: &str) -> String {
    format!("not well-formed XML, so matches may be missing: {cause}")
}

/// A name, with nothing in it that a terminal would act on or not show.
pub fn shown_name(name: &str) -> String {
    let is_kept = |letter: char| matches!(letter, '"' | '\'' | '\\') || letter.escape_debug().len() == 1;
    name.chars()
        .flat_map(|letter| if is_kept(letter) { vec![letter] } else { letter.escape_debug().collect() })
        .collect()
}

/// A piece of a document, fit for a message.
pub fn shown(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST_QUOTATION)]);
    shown_name(&start.chars().take(LONGEST_QUOTATION).collect::<String>())
}
