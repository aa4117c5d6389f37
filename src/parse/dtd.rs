//! Reads the ELEMENT and ATTLIST declarations of a DTD, with parameter entities and conditional sections resolved.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::plan::charset;
use crate::xml::encoding;

/// The most text that reading and expanding may produce, and how deep entities may nest.
const MOST_BYTES: usize = 32 << 20;
const MOST_DEPTH: usize = 40;

#[derive(Clone)]
enum Entity {
    Text(String),
    File(PathBuf),
}

struct Parser {
    entities: FxHashMap<String, Entity>,
    declarations: Vec<String>,
    bytes_left: usize,
}

/// Each declaration, from its keyword to before its `>`.
pub fn read(path: &Path) -> Result<Vec<String>> {
    let mut parser = Parser { entities: FxHashMap::default(), declarations: Vec::new(), bytes_left: MOST_BYTES };
    let text = parser.load(path)?;
    parser.subset(&text, path, 0)?;
    Ok(parser.declarations)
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
    fn spend(&mut self, bytes: usize, depth: usize) -> Result<()> {
        match self.bytes_left.checked_sub(bytes + 16).filter(|_| depth <= MOST_DEPTH) {
            Some(left) => self.bytes_left = left,
            None => {
                return Err(Error::invalid(format!(
                    "the DTD expands past {} MiB or {MOST_DEPTH} levels",
                    MOST_BYTES >> 20
                )));
            }
        }
        Ok(())
    }

    fn load(&mut self, path: &Path) -> Result<String> {
        let mut bytes = Vec::new();
        File::open(path)?.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
        self.spend(bytes.len(), 0)?;
        Ok(String::from_utf8_lossy(&charset::to_utf8(&bytes, encoding::declared(&bytes)).1).into_owned())
    }

    /// An entity's text and the file that it is from. One that is undeclared, remote or missing is empty.
    fn replacement(&mut self, name: &str, file: &Path, depth: usize) -> Result<(String, PathBuf)> {
        let (text, file) = match self.entities.get(name).cloned() {
            Some(Entity::Text(text)) => (text, file.to_owned()),
            Some(Entity::File(path)) if path.is_file() => (self.load(&path)?, path),
            _ => (String::new(), file.to_owned()),
        };
        self.spend(text.len(), depth)?;
        Ok((text, file))
    }

    fn expand(&mut self, mut text: &str, file: &Path, depth: usize) -> Result<String> {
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
                let (declaration, rest) = declaration.split_at(declaration_length(declaration));
                self.declare(declaration, file, depth)?;
                rest
            } else {
                &text[1..]
            };
        }
        Ok(())
    }

    /// `PEDecl ::= '<!ENTITY' '%' Name (EntityValue | ExternalID) '>'`, and the declarations that are kept.
    fn declare(&mut self, declaration: &str, file: &Path, depth: usize) -> Result<()> {
        if declaration.starts_with("ELEMENT") || declaration.starts_with("ATTLIST") {
            let expanded = self.expand(declaration, file, depth)?;
            self.declarations.push(expanded);
        } else if let ["ENTITY", "%", name, ref definition @ .., last] = words(declaration)[..]
            && !self.entities.contains_key(name)
        {
            let literal = last.get(1..last.len() - 1).unwrap_or_default();
            let entity = match definition {
                [] => Entity::Text(self.expand(literal, file, depth)?),
                _ => Entity::File(file.parent().unwrap_or(file).join(literal)),
            };
            self.entities.insert(name.to_owned(), entity);
        }
        Ok(())
    }
}

fn declaration_length(text: &str) -> usize {
    let mut quote = None;
    let ends = |letter: char| {
        quote = match (letter, quote) {
            ('"' | '\'', None) => Some(letter),
            (_, open) => open.filter(|&open| open != letter),
        };
        letter == '>' && quote.is_none()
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
pub fn words(text: &str) -> Vec<&str> {
    let (mut quote, mut depth) = (None, 0);
    let separates = |letter: char| {
        match (letter, quote) {
            ('"' | '\'', None) => quote = Some(letter),
            (_, Some(open)) if letter == open => quote = None,
            ('(', None) => depth += 1,
            (')', None) => depth -= 1,
            _ => {}
        }
        letter.is_whitespace() && quote.is_none() && depth <= 0
    };
    text.split(separates).filter(|word| !word.is_empty()).collect()
}
