//! Writes a word of a command that the user may copy into a shell.

use std::ffi::OsStr;

use crate::input::names::is_visible;

pub fn quoted(word: impl AsRef<OsStr>) -> String {
    let word = word.as_ref();
    if cfg!(windows) { for_windows(&word.to_string_lossy()) } else { for_posix(word.as_encoded_bytes()) }
}

fn is_plain(word: &str, signs: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || signs.contains(letter))
}

/// Bytes that a terminal would not show, between two quoted pieces. `$(…)` would lose a line feed.
fn spelled_out(bytes: &[u8]) -> String {
    let octal = String::from_iter(bytes.iter().map(|byte| format!("\\{byte:03o}")));
    if bytes == b"\n" { r"'$'\n''".into() } else { format!("'\"$(printf '{octal}')\"'") }
}

fn for_posix(word: &[u8]) -> String {
    if let Some(plain) = str::from_utf8(word).ok().filter(|word| is_plain(word, "/._-:,+=@")) {
        return plain.into();
    }
    let mut text = String::from("'");
    for chunk in word.utf8_chunks() {
        text.extend(chunk.valid().chars().map(|letter| match letter {
            '\'' => r"'\''".into(),
            _ if is_visible(letter) => letter.to_string(),
            _ => spelled_out(letter.to_string().as_bytes()),
        }));
        text.extend((!chunk.invalid().is_empty()).then(|| spelled_out(chunk.invalid())));
    }
    text + "'"
}

/// For both `cmd` and PowerShell. They share no way to keep some signs as text, so such a word is left to the user.
fn for_windows(word: &str) -> String {
    if is_plain(word, r"\/._-:+") {
        word.into()
    } else if word.contains(|letter: char| letter.is_control() || "\"$`%!\u{201C}\u{201D}\u{201E}".contains(letter)) {
        "FILL-IN".into()
    } else {
        // A backslash would escape the quote.
        format!("\"{}\"", word.strip_suffix('\\').map_or_else(|| word.into(), |folder| format!("{folder}/")))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_shell_of_windows_runs_a_word() {
        for (word, expected) in [
            (r"C:\in\č.xml", r"C:\in\č.xml"),
            ("it's a&b.xml", "\"it's a&b.xml\""),
            (r"my data\", "\"my data/\""),
            ("$(calc).xml", "FILL-IN"),
            ("%PATH%", "FILL-IN"),
        ] {
            assert_eq!(super::for_windows(word), expected);
        }
    }
}
