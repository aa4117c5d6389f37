//! One small table for each built-in language, and the detection of a text's language.

use rustc_hash::FxHashMap;

use crate::plan::choices::Language;

pub struct Rules {
    pub language: Language,
    /// Consonants that carry a syllable when no vowel stands next to them, as in Czech `vlk`.
    pub syllabic: &'static [char],
    /// Whether `y` is a consonant before a vowel, as in English `yes`.
    pub gliding_y: bool,
    /// Whether a final `e` after a consonant is mute, as in English `make`.
    pub mute_e: bool,
    /// Letter groups that spell one sound, and so stay together.
    pub digraphs: &'static [&'static str],
    /// Frequent ASCII words, and letters that the other languages lack.
    common_words: &'static [&'static str],
    own_letters: &'static [char],
    /// The other dictionaries know some English, so their languages win a close call.
    weight: usize,
}

/// For text in no known language: vowels alone decide.
const PLAIN: Rules = Rules {
    language: Language::None,
    syllabic: &[],
    gliding_y: false,
    mute_e: false,
    digraphs: &[],
    common_words: &[],
    own_letters: &[],
    weight: 0,
};

/// English is last so that it wins a tie: most markup is English.
const LANGUAGES: [Rules; 3] = [
    Rules {
        language: Language::Czech,
        syllabic: &['r', 'l'],
        digraphs: &["ch"],
        common_words: &["se", "na", "je", "pro", "jako", "ale", "jsou", "nebo", "tak", "jsem"],
        own_letters: &['ě', 'ř', 'ů', 'č', 'š', 'ž', 'ý', 'ť'],
        weight: 3,
        ..PLAIN
    },
    Rules {
        language: Language::German,
        digraphs: &["sch", "ch", "ck", "ph", "th"],
        common_words: &["der", "die", "und", "das", "ist", "nicht", "ich", "sie", "mit", "ein", "zu", "den", "wird"],
        own_letters: &['ß'],
        weight: 3,
        ..PLAIN
    },
    Rules {
        language: Language::English,
        gliding_y: true,
        mute_e: true,
        digraphs: &["ch", "sh", "th", "ph", "wh", "ck", "gh"],
        common_words: &["the", "and", "of", "is", "that", "with", "for", "you", "this", "not", "are", "it"],
        weight: 2,
        ..PLAIN
    },
];

impl Rules {
    pub fn of(language: Language) -> &'static Rules {
        LANGUAGES.iter().find(|rules| rules.language == language).unwrap_or(&PLAIN)
    }
}

/// The percent of the running words of `text` that tell one of our languages, unless there are too few to say. In each
/// of ours it is about 20.
fn telling_percent(text: &[u8]) -> Option<usize> {
    const FEWEST_WORDS: usize = 60;
    let (mut words, mut telling) = (0, 0);
    let is_letter = |byte: &u8| byte.is_ascii_lowercase() || *byte >= 0x80;
    for window in text.chunks(512).step_by(text.len() / 512 / 24 + 1) {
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
pub fn detect(text: &[u8]) -> Language {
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
        assert_eq!(detect("<p>Kůň je na louce a pes běží.</p>".as_bytes()), Language::Czech);
        assert_eq!(detect(b"<p>Der Hund ist nicht mit uns.</p>"), Language::German);
        assert_eq!(detect(b"<p>The dog is not with us.</p>"), Language::English);
        assert_eq!(detect(b"<a>1</a>"), Language::English);
        for foreign in
            ["Il ne se passe rien dans la ville, et le chien dort. ", "Ale na dworze jest tak zimno, że pies śpi. "]
        {
            assert_eq!(detect(foreign.repeat(20).as_bytes()), Language::None);
        }
    }
}
