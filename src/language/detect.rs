//! Tells a text's language.

use rustc_hash::FxHashMap;

use super::Language;
use super::rules::LANGUAGES;

/// Whether `byte` starts a character of a script without spaces, such as Chinese, Japanese or Thai.
pub fn starts_unspaced(byte: u8) -> bool {
    matches!(byte, 0xE0 | 0xE3..=0xE9)
}

/// The percent of the running words of `text` that tell one of our languages, unless there are too few to say. In each
/// of ours it is about 20.
fn telling_percent(text: &[u8]) -> Option<usize> {
    const FEWEST_WORDS: usize = 60;
    let (mut words, mut telling) = (0, 0);
    let is_letter = |byte: &u8| byte.is_ascii_lowercase() || *byte >= 0x80;
    for window in text.chunks(512).step_by(text.len() / 512 / 24 + 1) {
        words += window.iter().filter(|&&byte| starts_unspaced(byte)).count() / 2;
        for word in window.split(|&byte| byte == b' ').filter(|word| !word.is_empty() && word.iter().all(is_letter)) {
            let word = str::from_utf8(word).unwrap_or_default();
            words += 1;
            // Czech shares its short words and most of its letters with its neighbours.
            telling += match word.is_ascii() {
                true => usize::from(
                    word.len() <= 5 && LANGUAGES[1..].iter().any(|rules| rules.common_words.contains(&word)),
                ),
                false => 2 * usize::from(word.contains(['ě', 'ř', 'ů'])),
            };
        }
    }
    (words >= FEWEST_WORDS).then(|| telling * 100 / words)
}

/// Whether `text` is all in our languages.
pub fn is_pure(text: &[u8]) -> bool {
    // These bytes start the letters of other scripts.
    let other =
        || text.iter().step_by((text.len() / 4096) | 1).filter(|byte| matches!(byte, 0xCE..=0xE1 | 0xE3..=0xED));
    telling_percent(text).is_some_and(|percent| percent >= 13) && other().count() * 50 < text.len().min(4096)
}

/// The language of `text`, or `Language::None` if it is none of ours.
pub fn language(text: &[u8]) -> Language {
    if telling_percent(text).is_some_and(|percent| percent < 6) { Language::None } else { closest(text) }
}

/// The built-in language that suits `text` best, judged from windows spread over it.
pub fn closest(text: &[u8]) -> Language {
    const WINDOW: usize = 256;
    const WINDOWS: usize = 32;
    let mut scores = [0; LANGUAGES.len()];
    let words_of = |language: usize| LANGUAGES[language].common_words.iter().map(move |&word| (word, language));
    let common: FxHashMap<&str, usize> = (0..LANGUAGES.len()).flat_map(words_of).collect();
    for window in text.chunks(WINDOW).step_by(text.len() / WINDOW / WINDOWS + 1) {
        for word in window.utf8_chunks().flat_map(|chunk| chunk.valid().split([' ', '\n', '>'])) {
            if !word.is_ascii() {
                for (score, rules) in scores.iter_mut().zip(&LANGUAGES) {
                    *score += usize::from(word.contains(rules.own_letters)) * rules.weight;
                }
            } else if let Some(&language) = common.get(word) {
                scores[language] += LANGUAGES[language].weight;
            }
        }
    }
    // One stray name does not make a table Czech.
    scores[LANGUAGES.len() - 1] += text.len().min(WINDOW * WINDOWS) / 512;
    LANGUAGES.iter().zip(scores).max_by_key(|&(_, score)| score).map_or(Language::English, |(rules, _)| rules.language)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_is_told_from_the_text() {
        assert_eq!(language("<p>Kůň je na louce a pes běží.</p>".as_bytes()), Language::Czech);
        assert_eq!(language(b"<p>Der Hund ist nicht mit uns.</p>"), Language::German);
        assert_eq!(language(b"<p>The dog is not with us.</p>"), Language::English);
        assert_eq!(language(b"<a>1</a>"), Language::English);
        for foreign in [
            "Il ne se passe rien dans la ville, et le chien dort. ",
            "Ale na dworze jest tak zimno, że pies śpi. ",
            "<p>吾輩は猫である。名前はまだ無い。</p>",
            "<p>天下大势，分久必合，合久必分。</p>",
        ] {
            assert_eq!(language(foreign.repeat(20).as_bytes()), Language::None);
        }
    }
}
