//! Writes a word of a command that the user may copy into a shell.

use crate::input::names::shown_name;

pub fn quoted(word: &str) -> String {
    if cfg!(windows) { for_windows(word) } else { for_posix(word) }
}

fn is_plain(word: &str, signs: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || signs.contains(letter))
}

fn for_posix(word: &str) -> String {
    if is_plain(word, "/._-:,+=@") { word.into() } else { format!("'{}'", shown_name(word).replace('\'', r"'\''")) }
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
