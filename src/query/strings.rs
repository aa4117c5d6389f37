//! The functions on strings that go beyond XPath 1.0: case, accents and regular expressions.

use regex::{Regex, RegexBuilder};
use unicode_normalization::UnicodeNormalization;

use super::signature::Function;

/// The most memory that one regular expression takes: compiled, and as it runs.
const LARGEST_REGEX: usize = 4 << 20;
const KEPT_REGEXES: usize = 4;

/// In lower case, and without the accents of Latin, Greek and Cyrillic. In other scripts a mark makes another letter.
fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in
        text.chars().flat_map(char::to_lowercase).nfd().filter(|letter| !('\u{300}'..='\u{36F}').contains(letter)).nfc()
    {
        // Unicode does not take these apart.
        match letter {
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ł' => folded.push('l'),
            'ø' => folded.push('o'),
            'đ' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            'ſ' => folded.push('s'),
            'ς' => folded.push('σ'),
            other => folded.push(other),
        }
    }
    folded
}

/// What a `function` does, if it makes one string of another.
pub fn mapping(function: Function) -> Option<fn(&str) -> String> {
    Some(match function {
        Function::LowerCase => str::to_lowercase,
        Function::UpperCase => str::to_uppercase,
        Function::Fold => fold,
        Function::NormalizeSpace => |text| Vec::from_iter(text.split_ascii_whitespace()).join(" "),
        _ => return None,
    })
}

/// A `pattern` of XPath 2.0 in the syntax of the `regex` crate.
fn translated(pattern: &str, flags: &str) -> String {
    let (mut out, mut letters, mut depth) = (String::new(), pattern.chars().peekable(), 0usize);
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => match letters.next() {
                Some('s') => out.push_str(r"[ \t\n\r]"),
                Some('S') => out.push_str(r"[^ \t\n\r]"),
                Some('w') => out.push_str(r"[^\p{P}\p{Z}\p{C}]"),
                Some('W') => out.push_str(r"[\p{P}\p{Z}\p{C}]"),
                Some('i') => out.push_str(r"[\p{L}\p{Nl}_:]"),
                Some('I') => out.push_str(r"[^\p{L}\p{Nl}_:]"),
                Some('c') => out.push_str(r"[\p{L}\p{M}\p{Nl}\p{Nd}_:.·\-]"),
                Some('C') => out.push_str(r"[^\p{L}\p{M}\p{Nl}\p{Nd}_:.·\-]"),
                other => out.extend(['\\'].into_iter().chain(other)),
            },
            '.' if depth == 0 && !flags.contains('s') => out.push_str(r"[^\n\r]"),
            ' ' | '\t' | '\n' | '\r' if depth == 0 && flags.contains('x') => {}
            '-' if depth > 0 && letters.peek() == Some(&'[') => out.push_str("--"),
            '&' | '~' if depth > 0 => out.extend(['\\', letter]),
            _ => {
                depth = (depth + usize::from(letter == '[')).saturating_sub(usize::from(letter == ']'));
                out.push(letter);
            }
        }
    }
    out
}

fn compiled(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(format!("`{}` is no flag of matches(); it has s, m, i, x and q", flag.escape_debug()));
    }
    let mut builder =
        RegexBuilder::new(&if flags.contains('q') { regex::escape(pattern) } else { translated(pattern, flags) });
    builder.case_insensitive(flags.contains('i')).multi_line(flags.contains('m')).dot_matches_new_line(true);
    builder.size_limit(LARGEST_REGEX).build().map_err(|error| {
        let cause = error.to_string();
        let cause = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
        format!(
            "the regular expression `{}` cannot be used: {cause}",
            crate::events::warnings::shown(pattern.as_bytes())
        )
    })
}

/// The regular expressions that were used last, each with its pattern and its flags.
#[derive(Default)]
pub struct Regexes(Vec<([String; 2], Regex)>);

impl Regexes {
    pub fn get(&mut self, pattern: &str, flags: &str) -> Result<&Regex, String> {
        let place = match self.0.iter().position(|(known, _)| *known == [pattern, flags]) {
            Some(place) => place,
            None => {
                self.0.truncate(KEPT_REGEXES - 1);
                self.0.insert(0, ([pattern.into(), flags.into()], compiled(pattern, flags)?));
                0
            }
        };
        Ok(&self.0[place].1)
    }
}
