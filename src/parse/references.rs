//! Character and entity references, and line ends, as a parser reads them. No declared entity is ever expanded.

use xmlparser::XmlCharExt;

/// Stands for the `&` of a reference that stays as written. XML does not allow this character.
pub const KEPT_AMPERSAND: char = '\u{FFFF}';
pub const LONGEST_REFERENCE: usize = 256;

pub enum Reference<'a> {
    Character(char),
    Entity(&'a str),
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_xml_name_start()) && text.chars().all(|letter| letter.is_xml_name())
}

/// The reference that follows an `&`, and its length with its `;`.
pub fn read(text: &str) -> Option<(Reference<'_>, usize)> {
    let name = &text[..text.bytes().take(LONGEST_REFERENCE).position(|byte| byte == b';')?];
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

pub fn is_allowed(letter: char) -> bool {
    matches!(letter, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Text,
    Attribute,
    /// In CDATA, a comment or an instruction.
    Verbatim,
}

/// Appends what `raw` stands for, and says whether it was sound.
pub fn resolve(out: &mut String, raw: &[u8], place: Place) -> bool {
    let text = String::from_utf8_lossy(raw);
    let (mut sound, mut rest) = (matches!(text, std::borrow::Cow::Borrowed(_)), &text[..]);
    let is_special =
        |byte: u8| matches!(byte, b'&' | b'\r' | 0xEF) || place == Place::Attribute && matches!(byte, b'\n' | b'\t');
    while let Some(at) = rest.bytes().position(is_special) {
        out.push_str(&rest[..at]);
        let mut letters = rest[at..].chars();
        let letter = letters.next();
        rest = letters.as_str();
        out.extend(match letter {
            Some('\r') if rest.starts_with('\n') => None,
            Some('\r' | '\n' | '\t') => Some(if place == Place::Attribute { ' ' } else { '\n' }),
            Some('&') if place != Place::Verbatim => match read(rest) {
                Some((Reference::Character(letter), length)) => {
                    rest = &rest[length..];
                    Some(letter)
                }
                Some((Reference::Entity(_), _)) => Some(KEPT_AMPERSAND),
                None => {
                    sound = false;
                    letter
                }
            },
            Some(KEPT_AMPERSAND) => Some(char::REPLACEMENT_CHARACTER),
            other => other,
        });
    }
    out.push_str(rest);
    sound
}
