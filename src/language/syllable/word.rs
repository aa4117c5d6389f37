//! Splits a run of letters around its vowel groups.

use std::hint::select_unpredictable as select;
use std::sync::LazyLock;

use unicode_segmentation::UnicodeSegmentation;

use crate::language::rules::Rules;

const VOWELS: &str = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿāăąēĕėęěĩīĭįıōŏőœũūŭůűųаеёиоуыэюяіїєъαεηιουωάέήίόύώϊϋΐΰ";
/// Longer stretches without a vowel are cut, so that they do not fill the lexicon.
const MOST_LETTERS: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Sound {
    Vowel,
    Consonant,
    /// Punctuation, a stray byte, or a grapheme of a script without vowel letters: a syllable by itself.
    Alone,
}

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Letter {
    start: u16,
    lower: char,
    capital: bool,
    sound: Sound,
}

impl Letter {
    fn of(first: char) -> Self {
        let lower = first.to_lowercase().next().unwrap_or(first);
        let alphabetic =
            matches!(first, '\0'..='\u{7F}' | '\u{C0}'..='\u{52F}' | '\u{1E00}'..='\u{1FFF}') && first.is_alphabetic();
        let sound = match alphabetic {
            true if VOWELS.contains(lower) => Sound::Vowel,
            true => Sound::Consonant,
            false => Sound::Alone,
        };
        Letter { start: 0, lower, capital: lower != first, sound }
    }
}

/// ASCII and the letters of western and central Europe. None combines with another, so each is a grapheme.
static LATIN: LazyLock<Vec<Letter>> = LazyLock::new(|| ('\0'..'\u{180}').map(Letter::of).collect());

/// Splits words, reusing its buffer.
pub struct WordSplitter {
    rules: &'static Rules,
    letters: Vec<Letter>,
}

impl WordSplitter {
    pub fn new(rules: &'static Rules) -> Self {
        WordSplitter { rules, letters: Vec::new() }
    }

    /// Calls `cut` with the end of each syllable of `word`. A leading space stays with the first.
    pub fn split(&mut self, word: &[u8], mut cut: impl FnMut(usize)) {
        if !self.read_latin(word) {
            self.read_graphemes(word);
        }
        let mut start = 0;
        for end in 1..=self.letters.len() {
            let (last, next) = (self.letters[end - 1], self.letters.get(end).copied());
            let apart = next.is_none_or(|next| {
                (last.sound == Sound::Alone) | (next.sound == Sound::Alone) | (next.capital & !last.capital)
            });
            if apart {
                split_part(self.rules, &mut self.letters[start..end], &mut cut);
                cut(next.map_or(word.len(), |next| next.start.into()));
                start = end;
            }
        }
    }

    /// The quick way. It gives false at a character that `LATIN` lacks.
    #[inline]
    fn read_latin(&mut self, word: &[u8]) -> bool {
        let (latin, mut at) = (&**LATIN, usize::from(word.first() == Some(&b' ')));
        self.letters.clear();
        if word.is_ascii() {
            let ascii = &latin[..0x80];
            let letter = |at: usize| Letter { start: at as u16, ..ascii[usize::from(word[at] & 0x7F)] };
            self.letters.extend((at..word.len()).map(letter));
            return true;
        }
        while let Some(&first) = word.get(at) {
            let (is_wide, second) = (first >= 0x80, word.get(at + 1).copied().unwrap_or_default());
            if is_wide & !(matches!(first, 0xC2..=0xC5) & (second & 0xC0 == 0x80)) {
                return false;
            }
            let code = select(is_wide, usize::from(first & 0x1F) << 6 | usize::from(second & 0x3F), first.into());
            self.letters.push(Letter { start: at as u16, ..latin[code] });
            at += 1 + usize::from(is_wide);
        }
        true
    }

    fn read_graphemes(&mut self, word: &[u8]) {
        let letter = |start: usize, first: char| Letter {
            start: start as u16,
            ..LATIN.get(first as usize).copied().unwrap_or_else(|| Letter::of(first))
        };
        self.letters.clear();
        let mut at = usize::from(word.first() == Some(&b' '));
        for chunk in word[at..].utf8_chunks() {
            let graphemes = chunk.valid().grapheme_indices(true);
            self.letters.extend(graphemes.filter_map(|(start, all)| Some(letter(at + start, all.chars().next()?))));
            at += chunk.valid().len();
            for _ in chunk.invalid() {
                self.letters.push(letter(at, char::REPLACEMENT_CHARACTER));
                at += 1;
            }
        }
    }
}

/// Calls `cut` at each boundary inside `letters`.
#[inline]
fn split_part(rules: &Rules, letters: &mut [Letter], cut: &mut impl FnMut(usize)) {
    settle_sounds(rules, letters);
    // `vowels_end` is past every letter until the syllable has a vowel.
    let (mut syllable_start, mut vowels_end) = (0, usize::MAX);
    for at in 0..letters.len() {
        let vowel = letters[at].sound == Sound::Vowel;
        let is_next_group = vowel & (vowels_end < at);
        if is_next_group | (at - syllable_start >= MOST_LETTERS) {
            syllable_start = if is_next_group { boundary(rules, letters, vowels_end, at) } else { at };
            cut(letters[syllable_start].start.into());
            vowels_end = usize::MAX;
        }
        vowels_end = select(vowel, at + 1, vowels_end);
    }
}

#[inline]
fn settle_sounds(rules: &Rules, letters: &mut [Letter]) {
    if let [first @ Letter { lower: 'y', .. }, Letter { sound: Sound::Vowel, .. }, ..] = letters
        && rules.gliding_y
    {
        first.sound = Sound::Consonant;
    }
    if !rules.syllabic.is_empty() {
        for at in 1..letters.len() {
            let is_vowel = |at: usize| letters.get(at).is_some_and(|letter| letter.sound == Sound::Vowel);
            if rules.syllabic.contains(&letters[at].lower) & !is_vowel(at - 1) & !is_vowel(at + 1) {
                letters[at].sound = Sound::Vowel;
            }
        }
    }
    if let [_, .., before, last] = letters {
        let is_mute = rules.mute_e & (last.lower == 'e') & (before.sound != Sound::Vowel);
        last.sound = select(is_mute, Sound::Consonant, last.sound);
    }
}

/// Where to cut the consonants `start..end` between two vowel groups.
fn boundary(rules: &Rules, letters: &[Letter], start: usize, end: usize) -> usize {
    let middle = start + (end - start) / 2;
    let may_end_digraph = |letter: char| {
        rules.digraphs.iter().any(|digraph| digraph.bytes().skip(1).any(|byte| char::from(byte) == letter))
    };
    if middle == start || !may_end_digraph(letters[middle].lower) {
        return middle;
    }
    let inside = |digraph: &&str| {
        let first = (middle.saturating_sub(digraph.len() - 1).max(start)..middle).find(|&first| {
            letters[first..end].iter().map(|letter| letter.lower).take(digraph.len()).eq(digraph.chars())
        })?;
        // It starts the next syllable, unless what follows it could not: `be-schreiben`, but `Eich-hörnchen`.
        let after = first + digraph.len();
        Some(if after == end || "rlwmn".contains(letters[after].lower) { first } else { after })
    };
    rules.digraphs.iter().find_map(inside).unwrap_or(middle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;

    fn split(language: Language, word: &str) -> String {
        let mut syllables = Vec::new();
        crate::language::syllable::Splitter::new(language)
            .split(word.as_bytes(), |syllable| syllables.push(str::from_utf8(syllable).unwrap()));
        syllables.join("-")
    }

    #[test]
    fn words_split_around_their_vowels() {
        for (language, expected) in [
            (Language::Czech, "vlk"),
            (Language::Czech, "čtvrt-hrst"),
            (Language::Czech, "nej-neob-hos-po-da-řo-vá-va-tel-něj-ší"),
            (Language::English, "rhythm"),
            (Language::English, "make"),
            (Language::English, "yel-low"),
            (Language::German, "Eich-hörn-chen"),
            (Language::None, "mo-lo-ko"),
            (Language::None, "мо-ло-ко"),
            (Language::None, "θά-λασ-σα"),
            (Language::None, "日-本-語"),
            (Language::None, "น้-น-👩‍🔬"),
        ] {
            assert_eq!(split(language, &expected.replace('-', "")), expected);
        }
    }

    #[test]
    fn the_quick_path_finds_the_graphemes_that_unicode_segmentation_does() {
        let mut splitter = WordSplitter::new(Rules::of(Language::None));
        let letters = || ('A'..'\u{180}').filter(|letter| letter.is_ascii_alphabetic() || !letter.is_ascii());
        let read = |letters: &[Letter]| letters.iter().map(|letter| (letter.start, letter.lower)).collect::<Vec<_>>();
        for word in letters().flat_map(|first| letters().map(move |second| format!("{first}{second}"))) {
            assert!(splitter.read_latin(word.as_bytes()));
            let quick = read(&splitter.letters);
            splitter.read_graphemes(word.as_bytes());
            assert_eq!(quick, read(&splitter.letters), "{word:?}");
        }
    }
}
