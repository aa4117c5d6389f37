//! Character and entity references, and line ends, as a parser reads them.

use xmlparser::XmlCharExt;

/// Stands for the `&` of a reference that stays as written. XML does not allow this character.
pub const KEPT_AMPERSAND: char = '\u{FFFF}';
pub const LONGEST_REFERENCE: usize = 4096;
/// How deep entities may refer to each other.
pub const DEEPEST_ENTITY: usize = 40;

pub enum Reference<'a> {
    Character(char),
    Entity(&'a str),
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_xml_name_start()) && text.chars().all(|letter| letter.is_xml_name())
}

/// The reference that follows an `&`, and its length with its `;`.
pub fn read(text: &str) -> Option<(Reference<'_>, usize)> {
    let length = text.bytes().take(LONGEST_REFERENCE).position(|byte| matches!(byte, b';' | b'&' | ..=b' '))?;
    let name = text[..=length].strip_suffix(';')?;
    let number = |digits: &str, radix: u32| {
        let number = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
        char::from_u32(number).filter(|&letter| is_allowed(letter))
    };
    let letter = match (name, name.strip_prefix('#')) {
        (_, Some(digits)) => {
            digits.strip_prefix('x').map_or_else(|| number(digits, 10), |digits| number(digits, 16))?
        }
        ("lt", _) => '<',
        ("gt", _) => '>',
        ("amp", _) => '&',
        ("apos", _) => '\'',
        ("quot", _) => '"',
        _ => return is_name(name).then_some((Reference::Entity(name), name.len() + 1)),
    };
    Some((Reference::Character(letter), name.len() + 1))
}

/// Two references that are halves of one character, as Android's exports have them. XML does not allow that.
fn surrogate_pair(text: &str) -> Option<(Reference<'_>, usize)> {
    fn half(text: &str) -> Option<(u16, &str)> {
        let digits = text.strip_prefix('#')?;
        let (digits, rest) = digits.split_at(digits.bytes().take(12).position(|byte| byte == b';')?);
        let unit = digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u16::from_str_radix(hex, 16));
        Some((unit.ok().filter(|unit| (0xD800..0xE000).contains(unit))?, &rest[1..]))
    }
    let (high, rest) = half(text)?;
    let (low, rest) = half(rest.strip_prefix('&')?)?;
    Some((Reference::Character(char::decode_utf16([high, low]).next()?.ok()?), text.len() - rest.len()))
}

/// A reference to a character that XML does not allow. A control character is taken, as one that is written out would be.
fn forbidden_character(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix('#')?;
    let digits = &digits[..digits.bytes().take(12).position(|byte| byte == b';')?];
    let number = digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
    let control = char::from_u32(number).filter(char::is_ascii_control);
    (!digits.contains('+')).then_some((control.unwrap_or(char::REPLACEMENT_CHARACTER), digits.len() + 2))
}

/// The names of the entities that `text` refers to.
pub fn entities(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices('&').filter_map(|(at, _)| match read(&text[at + 1..])? {
        (Reference::Entity(name), _) => Some(name),
        (Reference::Character(_), _) => None,
    })
}

pub fn is_allowed(letter: char) -> bool {
    matches!(letter, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Surrounding {
    Text,
    Attribute,
    /// In CDATA, a comment or an instruction.
    Verbatim,
}

/// Why `resolve` has stopped.
pub enum Stop<'a> {
    End,
    Entity(&'a str),
    StrayAmpersand,
    /// With what follows its `&`. The character has been appended.
    ForbiddenCharacter(&'a str),
}

/// Appends what the front of `text` stands for. The line ends of an entity's text have been dealt with already.
pub fn resolve<'a>(out: &mut String, text: &mut &'a str, within: Surrounding, is_entity: bool) -> Stop<'a> {
    let is_special = |byte: u8| {
        matches!(byte, b'&' | b'\r' | 0xEF) || within == Surrounding::Attribute && matches!(byte, b'\n' | b'\t')
    };
    while let Some(at) = text.bytes().position(is_special) {
        out.push_str(&text[..at]);
        let mut letters = text[at..].chars();
        let letter = letters.next();
        *text = letters.as_str();
        out.extend(match letter {
            Some('\r') if text.starts_with('\n') && !is_entity => None,
            Some('\r' | '\n' | '\t') if within == Surrounding::Attribute => Some(' '),
            Some('\r') if !is_entity => Some('\n'),
            Some('&') if within != Surrounding::Verbatim => {
                let Some((reference, length)) = read(text).or_else(|| surrogate_pair(text)) else {
                    let Some((letter, length)) = forbidden_character(text) else { return Stop::StrayAmpersand };
                    let reference;
                    (reference, *text) = text.split_at(length);
                    out.push(letter);
                    return Stop::ForbiddenCharacter(reference);
                };
                *text = &text[length..];
                match reference {
                    Reference::Character(letter) => Some(letter),
                    Reference::Entity(name) => return Stop::Entity(name),
                }
            }
            Some(KEPT_AMPERSAND) => Some(char::REPLACEMENT_CHARACTER),
            other => other,
        });
    }
    out.push_str(text);
    Stop::End
}
