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

/// The built-in language that suits `text` best, judged from windows spread over it.
pub fn detect(text: &[u8]) -> Language {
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
    }
}
