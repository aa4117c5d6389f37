//! One small table for each built-in language.

use super::Language;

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
    pub common_words: &'static [&'static str],
    pub own_letters: &'static [char],
    /// The other dictionaries know some English, so their languages win a close call.
    pub weight: usize,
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
pub const LANGUAGES: [Rules; 3] = [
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
