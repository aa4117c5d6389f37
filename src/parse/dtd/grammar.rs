//! The grammar of a DOCTYPE and of the XML declaration, for `--strict`, with one function for each rule.

use xmlparser::XmlCharExt;

use crate::xml::references;

/// How much of the text was left, and what is wrong there.
pub type Flaw = (usize, String);
type Checked<T = ()> = Result<T, Flaw>;

const DEEPEST_GROUP: usize = 256;
const SPACES: [char; 4] = [' ', '\n', '\t', '\r'];

struct Input<'a>(&'a str);

/// `doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'`, without its two ends.
pub fn doctype(text: &str) -> Checked {
    let mut input = Input(text);
    input.space()?;
    input.name()?;
    if input.skip() && !input.0.is_empty() && !input.0.starts_with('[') {
        input.external_id(false)?;
        input.skip();
    }
    if input.eat("[") {
        input.subset()?;
        input.expect("]")?;
        input.skip();
    }
    input.end()
}

/// The text of a parameter entity that stands between declarations.
pub fn declarations(text: &str) -> Checked {
    let mut input = Input(text);
    input.subset()?;
    input.end()
}

/// `XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'`, without its two ends. Gives the encoding, and whether
/// the document stands alone.
pub fn xml_declaration(text: &str) -> Checked<(Option<&str>, bool)> {
    let mut input = Input(text);
    input.expect("xml")?;
    let is_version = |version: &str| {
        version
            .strip_prefix("1.")
            .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let version = input.setting("version", is_version)?;
    input.unless(version.is_some(), "`version`")?;
    let is_label = |label: &str| {
        label.starts_with(|first: char| first.is_ascii_alphabetic())
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    let (label, alone) =
        (input.setting("encoding", is_label)?, input.setting("standalone", |word| matches!(word, "yes" | "no"))?);
    input.skip();
    input.end().map(|()| (label, alone == Some("yes")))
}

impl<'a> Input<'a> {
    fn unless(&self, holds: bool, expected: &str) -> Checked {
        if holds { Ok(()) } else { Err((self.0.len(), format!("expected {expected}"))) }
    }

    fn end(&self) -> Checked {
        self.unless(self.0.is_empty(), "its end")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.0.strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Checked {
        let found = self.eat(token);
        self.unless(found, &format!("`{token}`"))
    }

    fn take(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|letter: char| !fits(letter)).unwrap_or(self.0.len()));
        taken
    }

    /// `S?`
    fn skip(&mut self) -> bool {
        !self.take(|letter| SPACES.contains(&letter)).is_empty()
    }

    fn space(&mut self) -> Checked {
        let found = self.skip();
        self.unless(found, "a space")
    }

    fn name(&mut self) -> Checked<&'a str> {
        self.unless(self.0.starts_with(|first: char| first.is_xml_name_start()), "a name")?;
        Ok(self.take(|letter| letter.is_xml_name()))
    }

    fn until(&mut self, closer: &str) -> Checked<&'a str> {
        let (inside, rest) = self.0.split_once(closer).ok_or_else(|| (0, format!("expected `{closer}`")))?;
        self.0 = rest;
        Ok(inside)
    }

    fn quoted(&mut self) -> Checked<&'a str> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.eat(quote));
        self.unless(quote.is_some(), "a quote")?;
        self.until(quote.unwrap_or_default())
    }

    /// A quoted value whose references are sound, and that lacks the `barred` character.
    fn value(&mut self, barred: char) -> Checked {
        let value = self.quoted()?;
        self.unless(!value.contains(barred), &format!("no `{barred}` in the value before"))?;
        self.unless(
            value.split('&').skip(1).all(|rest| references::read(rest).is_some()),
            "a reference after each `&` in the value before",
        )
    }

    /// `(S name Eq quoted)?`
    fn setting(&mut self, name: &str, is_sound: impl Fn(&str) -> bool) -> Checked<Option<&'a str>> {
        let mut ahead = Input(self.0);
        if !(ahead.skip() && ahead.eat(name)) {
            return Ok(None);
        }
        ahead.skip();
        ahead.expect("=")?;
        ahead.skip();
        let value = ahead.quoted()?;
        self.0 = ahead.0;
        self.unless(is_sound(value), &format!("another value of `{name}`")).map(|()| Some(value))
    }

    /// `ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral`. A notation may lack the last.
    fn external_id(&mut self, of_notation: bool) -> Checked {
        if !self.eat("SYSTEM") {
            self.expect("PUBLIC")?;
            self.space()?;
            let is_sound = self
                .quoted()?
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b" \r\n-'()+,./:=?;!*#@$_%".contains(&byte));
            self.unless(is_sound, "other characters in the public id")?;
            if of_notation && self.0.trim_start_matches(SPACES).starts_with('>') {
                return Ok(());
            }
        }
        self.space()?;
        self.quoted().map(drop)
    }

    /// `intSubset ::= (markupdecl | PEReference | S)*`
    fn subset(&mut self) -> Checked {
        loop {
            self.skip();
            if self.eat("%") {
                self.name()?;
                self.expect(";")?;
            } else if self.eat("<!--") {
                self.until("--")?;
                self.expect(">")?;
            } else if self.eat("<?") {
                let target = self.name()?;
                self.unless(
                    !target.eq_ignore_ascii_case("xml") && (self.0.starts_with("?>") || self.0.starts_with(SPACES)),
                    "another target",
                )?;
                self.until("?>")?;
            } else if self.eat("<!") {
                self.declaration()?;
            } else {
                return Ok(());
            }
        }
    }

    /// `markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl`
    fn declaration(&mut self) -> Checked {
        let keyword = self.name()?;
        self.space()?;
        let is_parameter = keyword == "ENTITY" && self.eat("%");
        if is_parameter {
            self.space()?;
        }
        self.name()?;
        match keyword {
            "ATTLIST" => self.attributes()?,
            "ELEMENT" => self.space().and_then(|()| self.content())?,
            "ENTITY" => self.space().and_then(|()| self.entity(is_parameter))?,
            "NOTATION" => self.space().and_then(|()| self.external_id(true))?,
            _ => self.unless(false, "ELEMENT, ATTLIST, ENTITY or NOTATION before")?,
        }
        self.skip();
        self.expect(">")
    }

    /// `EntityDef ::= EntityValue | ExternalID (S 'NDATA' S Name)?`
    fn entity(&mut self, is_parameter: bool) -> Checked {
        if self.0.starts_with(['"', '\'']) {
            return self.value('%');
        }
        self.external_id(false)?;
        if self.skip() && !is_parameter && self.eat("NDATA") {
            self.space()?;
            self.name()?;
        }
        Ok(())
    }

    /// `(S? '|' S? Name)* S? ')'`. Gives how many there were.
    fn choices(&mut self, choice: fn(&mut Self) -> Checked<&'a str>) -> Checked<usize> {
        let mut count = 0;
        while {
            self.skip();
            self.eat("|")
        } {
            self.skip();
            choice(self)?;
            count += 1;
        }
        self.expect(")").map(|()| count)
    }

    /// `contentspec ::= 'EMPTY' | 'ANY' | Mixed | children`
    fn content(&mut self) -> Checked {
        if self.eat("EMPTY") || self.eat("ANY") {
            return Ok(());
        }
        self.expect("(")?;
        self.skip();
        if !self.eat("#PCDATA") {
            return self.group(0);
        }
        let is_sound = (self.choices(Self::name)? == 0) | self.eat("*");
        self.unless(is_sound, "`*`")
    }

    /// `(choice | seq) ('?' | '*' | '+')?`, after its opening bracket.
    fn group(&mut self, depth: usize) -> Checked {
        self.unless(depth < DEEPEST_GROUP, &format!("at most {DEEPEST_GROUP} groups inside each other"))?;
        let mut separators: &[&str] = &["|", ","];
        loop {
            self.skip();
            if self.eat("(") {
                self.group(depth + 1)?
            } else {
                self.name().map(|_| self.repetition())?
            }
            self.skip();
            let Some(found) = separators.iter().position(|separator| self.eat(separator)) else { break };
            separators = &separators[found..=found];
        }
        self.expect(")").map(|()| self.repetition())
    }

    fn repetition(&mut self) {
        self.0 = self.0.strip_prefix(['?', '*', '+']).unwrap_or(self.0);
    }

    /// `Nmtoken ::= NameChar+`
    fn token(&mut self) -> Checked<&'a str> {
        let token = self.take(|letter| letter.is_xml_name());
        self.unless(!token.is_empty(), "a name").map(|()| token)
    }

    /// `(S Name S AttType S DefaultDecl)*`
    fn attributes(&mut self) -> Checked {
        const TYPES: [&str; 8] = ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"];
        while self.skip() && !self.0.starts_with('>') {
            self.name()?;
            self.space()?;
            let kind = self.take(|letter| letter.is_ascii_uppercase());
            if kind == "NOTATION" {
                self.space()?;
            }
            if !TYPES.contains(&kind) {
                self.unless(matches!(kind, "" | "NOTATION"), "an attribute's type before")?;
                let choice = if kind.is_empty() { Self::token } else { Self::name };
                self.expect("(")?;
                self.skip();
                choice(self)?;
                self.choices(choice)?;
            }
            self.space()?;
            if !self.eat("#REQUIRED") && !self.eat("#IMPLIED") {
                if self.eat("#FIXED") {
                    self.space()?;
                }
                self.value('<')?;
            }
        }
        Ok(())
    }
}
