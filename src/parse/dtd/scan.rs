//! Finds the declarations of a DTD, with parameter entities and conditional sections resolved. It passes over faults.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Attribute, Dtd, Entity, MOST_BYTES, grammar};
use crate::base::error::{Error, Result};
use crate::base::remedy::Remedy;
use crate::input::paths;
use crate::plan::charset;
use crate::work::memory::Budget;
use crate::xml::encoding;
use crate::xml::references::{self, Reference};

/// How deep parameter entities may nest.
const MOST_DEPTH: usize = 40;
/// What a declaration takes in memory beside its text.
const DECLARATION_MEMORY: usize = 384;

#[derive(Clone)]
enum Parameter {
    Text(String),
    File(PathBuf),
}

struct Parser {
    dtd: Dtd,
    parameters: FxHashMap<String, Parameter>,
    /// Each element with each of its attributes.
    declared: FxHashSet<(String, String)>,
    bytes_left: usize,
    /// A document's own subset opens no file, and has no references inside its declarations.
    is_internal: bool,
    checks: bool,
    fault: Option<String>,
}

pub fn file(path: &Path) -> Result<Dtd> {
    let mut parser = Parser::new(false, false);
    let text = parser.load(path)?;
    parser.subset(&text, path, 0)?;
    Ok(parser.dtd)
}

pub fn doctype(text: &str, checks: bool, bytes_left: &mut usize, budget: &Budget) -> Result<(Dtd, Option<String>)> {
    let (mut parser, (head, subset)) = (Parser::new(true, checks), text.split_at(unquoted_length(text, '[')));
    let bytes = MOST_BYTES.min(*bytes_left);
    (parser.bytes_left, parser.dtd.lease) = (bytes, Some(budget.lease("its DTD")));
    parser.dtd.is_partial = words(head).len() > 1;
    parser.subset(&with_line_feeds(subset), Path::new(""), 0)?;
    *bytes_left -= bytes - parser.bytes_left;
    Ok((parser.dtd, parser.fault))
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn unquoted(literal: &str) -> Option<&str> {
    literal.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}

/// An entity's value with its character references resolved. Other references wait until it is used.
fn replacement_text(mut value: &str) -> String {
    let mut text = String::new();
    while let Some((before, rest)) = value.split_once('&') {
        text.push_str(before);
        let (letter, length) = match references::read(rest) {
            Some((Reference::Character(letter), length)) if rest.starts_with('#') => (letter, length),
            _ => ('&', 0),
        };
        text.push(letter);
        value = &rest[length..];
    }
    text + value
}

/// `AttDef ::= Name AttType DefaultDecl`
fn attribute<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Attribute> {
    let (name, kind, mut default) =
        (words.next()?.into(), words.find(|&word| word != "NOTATION")?.into(), words.next()?);
    let required = matches!(default, "#REQUIRED" | "#FIXED");
    if default == "#FIXED" {
        default = words.next()?;
    }
    Some(Attribute { name, kind, required, default: unquoted(default).map(Into::into) })
}

/// The name in the `%name;` that starts `text`, and what follows.
fn reference(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('%')?;
    let (name, rest) = text.split_at(text.find(|letter: char| !letter.is_alphanumeric() && !"._-:".contains(letter))?);
    Some((name, rest.strip_prefix(';')?))
}

fn after<'a>(text: &'a str, closer: &str) -> &'a str {
    text.split_once(closer).map_or("", |(_, rest)| rest)
}

impl Parser {
    fn new(is_internal: bool, checks: bool) -> Self {
        Parser {
            dtd: Dtd::default(),
            parameters: FxHashMap::default(),
            declared: FxHashSet::default(),
            bytes_left: MOST_BYTES,
            is_internal,
            checks,
            fault: None,
        }
    }

    fn spend(&mut self, bytes: usize, depth: usize) -> Result<()> {
        match self.bytes_left.checked_sub(bytes + 16).filter(|_| depth <= MOST_DEPTH) {
            Some(left) => self.bytes_left = left,
            None => {
                let cause = format!("the DTD expands past {} MiB or {MOST_DEPTH} levels", MOST_BYTES >> 20);
                return Err(if self.is_internal {
                    Error::Limit { cause, remedy: Some(Remedy::IgnoreDtd) }
                } else {
                    Error::invalid(cause)
                });
            }
        }
        Ok(())
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        // Each is held twice while the DTD is read, in tables that grow by doubling.
        self.dtd.lease.as_mut().map_or(Ok(()), |lease| lease.grow(2 * bytes as u64))
    }

    fn load(&mut self, path: &Path) -> Result<String> {
        let mut bytes = Vec::new();
        File::open(path)?.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
        self.spend(bytes.len(), 0)?;
        if !self.dtd.files.iter().any(|known| known == path) {
            self.dtd.files.push(path.into());
        }
        Ok(with_line_feeds(&String::from_utf8_lossy(&charset::to_utf8(&bytes, encoding::declared(&bytes)).1)))
    }

    /// An entity's text and the file that it is from. One that is undeclared, remote or missing is empty.
    fn replacement(&mut self, name: &str, file: &Path, depth: usize) -> Result<(String, PathBuf)> {
        let (text, file) = match self.parameters.get(name).cloned() {
            Some(Parameter::Text(text)) => (text, file.to_owned()),
            Some(Parameter::File(path)) if !self.is_internal && paths::is_regular(&path) => (self.load(&path)?, path),
            _ => (String::new(), file.to_owned()),
        };
        self.spend(text.len(), depth)?;
        Ok((text, file))
    }

    /// Expands the references between a declaration's words. Each stands apart, and none is seen inside quotes.
    fn expand_words(&mut self, mut text: &str, file: &Path, depth: usize) -> Result<String> {
        let mut expanded = String::new();
        while !self.is_internal
            && let (before, rest) = text.split_at(unquoted_length(text, '%'))
            && !rest.is_empty()
        {
            expanded += before;
            text = match reference(rest) {
                Some((name, rest)) => {
                    let (replacement, _) = self.replacement(name, file, depth)?;
                    expanded.extend([" ", &self.expand_words(&replacement, file, depth + 1)?, " "]);
                    rest
                }
                None => {
                    expanded.push('%');
                    &rest[1..]
                }
            };
        }
        Ok(expanded + text)
    }

    /// Expands the references in an entity's value, where they join what stands beside them.
    fn expand(&mut self, mut text: &str, file: &Path, depth: usize) -> Result<String> {
        if self.is_internal {
            return Ok(text.into());
        }
        let mut expanded = String::new();
        while let Some(at) = text.find('%') {
            expanded += &text[..at];
            text = match reference(&text[at..]) {
                Some((name, rest)) => {
                    let (replacement, _) = self.replacement(name, file, depth)?;
                    expanded += &self.expand(&replacement, file, depth + 1)?;
                    rest
                }
                None => {
                    expanded.push('%');
                    &text[at + 1..]
                }
            };
        }
        Ok(expanded + text)
    }

    /// `extSubsetDecl ::= (markupdecl | conditionalSect | PEReference | S)*`
    fn subset(&mut self, mut text: &str, file: &Path, depth: usize) -> Result<()> {
        while let Some(at) = text.find(['<', '%']) {
            text = &text[at..];
            text = if let Some((name, rest)) = reference(text) {
                let (replacement, file) = self.replacement(name, file, depth)?;
                self.dtd.is_partial = true;
                if self.checks
                    && let Err((_, cause)) = grammar::declarations(&replacement)
                {
                    self.fault.get_or_insert(format!("in the entity `%{name};`: {cause}"));
                }
                self.subset(&replacement, &file, depth + 1)?;
                rest
            } else if text.starts_with("<!--") {
                after(text, "-->")
            } else if text.starts_with("<?") {
                after(text, "?>")
            } else if let Some(section) = text.strip_prefix("<![") {
                let (keyword, body) = section.split_once('[').unwrap_or_default();
                if self.expand(keyword, file, depth)?.trim() == "INCLUDE" { body } else { after_ignored(body) }
            } else if let Some(declaration) = text.strip_prefix("<!").filter(|rest| !rest.starts_with("DOCTYPE")) {
                let (declaration, rest) = declaration.split_at(unquoted_length(declaration, '>'));
                self.declare(declaration, file, depth)?;
                rest
            } else {
                &text[1..]
            };
        }
        Ok(())
    }

    fn declare(&mut self, declaration: &str, file: &Path, depth: usize) -> Result<()> {
        self.spend(if depth == 0 { 0 } else { declaration.len() }, depth)?;
        let expanded = self.expand_words(declaration, file, depth)?;
        match words(&expanded)[..] {
            ref words @ ["ENTITY", ..] => {
                self.hold(expanded.len() + DECLARATION_MEMORY)?;
                self.declare_entity(words, file, depth)?;
            }
            // Only training reads these, from a file.
            ["ELEMENT", name, ref model @ ..] if !self.is_internal => {
                self.dtd.elements.push((name.into(), model.iter().map(|&word| word.into()).collect()))
            }
            ["ATTLIST", name, ref definitions @ ..] => {
                let mut words = definitions.iter().copied();
                while let Some(attribute) = attribute(&mut words) {
                    let mut used = references::entities(attribute.default.as_deref().unwrap_or_default());
                    if self.checks
                        && !self.dtd.is_partial
                        && let Some(late) = used.find(|&name| !self.dtd.entities.contains_key(name))
                    {
                        self.fault.get_or_insert(format!("the entity `{late}` is used before it is declared"));
                    }
                    drop(used);
                    if self.declared.insert((name.into(), attribute.name.clone())) {
                        let text = 2 * (name.len() + attribute.name.len()) + attribute.kind.len();
                        self.hold(text + attribute.default.as_ref().map_or(0, String::len) + DECLARATION_MEMORY)?;
                        self.dtd.attributes.entry(name.into()).or_default().push(attribute);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// `EntityDecl ::= '<!ENTITY' '%'? Name (EntityValue | ExternalID NDataDecl?) '>'`
    fn declare_entity(&mut self, words: &[&str], file: &Path, depth: usize) -> Result<()> {
        match *words {
            [_, "%", name, ref definition @ .., last] if !self.parameters.contains_key(name) => {
                let literal = unquoted(last).unwrap_or_default();
                let entity = match definition {
                    [] => Parameter::Text(replacement_text(&self.expand(literal, file, depth)?)),
                    _ if paths::names_a_host(literal) => Parameter::Text(String::new()),
                    _ => Parameter::File(file.parent().unwrap_or(file).join(literal)),
                };
                self.parameters.insert(name.into(), entity);
            }
            [_, name, ref definition @ ..] if name != "%" && !self.dtd.entities.contains_key(name) => {
                let entity = match *definition {
                    [value] => Entity::Internal(replacement_text(&self.expand(
                        unquoted(value).unwrap_or_default(),
                        file,
                        depth,
                    )?)),
                    [.., "NDATA", _] => Entity::Unparsed,
                    _ => Entity::External,
                };
                self.dtd.entities.insert(name.into(), entity);
            }
            _ => {}
        }
        Ok(())
    }
}

/// The length of `text` before the first `end` that is outside quotes.
fn unquoted_length(text: &str, end: char) -> usize {
    let mut quote = None;
    let ends = |letter: char| {
        quote = match (letter, quote) {
            ('"' | '\'', None) => Some(letter),
            (_, open) => open.filter(|&open| open != letter),
        };
        letter == end && quote.is_none()
    };
    text.find(ends).unwrap_or(text.len())
}

/// `ignoreSectContents ::= Ignore ('<![' ignoreSectContents ']]>' Ignore)*`
fn after_ignored(text: &str) -> &str {
    let mut depth = 1;
    let end = text.as_bytes().windows(3).position(|window| {
        depth += i64::from(window == b"<![") - i64::from(window == b"]]>");
        depth == 0
    });
    end.map_or("", |end| &text[end + 3..])
}

/// Splits at spaces, but keeps a quoted string or a bracketed group whole.
fn words(text: &str) -> Vec<&str> {
    let (mut quote, mut depth) = (None, 0);
    let separates = |letter: char| {
        match (letter, quote) {
            ('"' | '\'', None) => quote = Some(letter),
            (_, Some(open)) if letter == open => quote = None,
            ('(', None) => depth += 1,
            (')', None) => depth -= 1,
            _ => {}
        }
        letter.is_ascii_whitespace() && quote.is_none() && depth <= 0
    };
    text.split(separates).filter(|word| !word.is_empty()).collect()
}
