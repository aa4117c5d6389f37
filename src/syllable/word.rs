//! Splits a run of letters around its vowel groups.

use unicode_segmentation::UnicodeSegmentation;

use super::language::Rules;

const VOWELS: &str = "àáâãäåæèéêëìíîïòóôõöøùúûüýÿāăąēĕėęěĩīĭįıōŏőœũūŭůűųаеёиоуыэюяіїєъαεηιουωάέήίόύώϊϋΐΰ";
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
struct Letter {
    start: usize,
    lower: char,
    capital: bool,
    sound: Sound,
}

impl Letter {
    fn new(start: usize, first: char) -> Self {
        if first.is_ascii_alphabetic() {
            let lower = first.to_ascii_lowercase();
            let sound =
                if matches!(lower, 'a' | 'e' | 'i' | 'o' | 'u' | 'y') { Sound::Vowel } else { Sound::Consonant };
            return Letter { start, lower, capital: lower != first, sound };
        }
        let lower = first.to_lowercase().next().unwrap_or(first);
        let alphabetic = matches!(first, '\u{C0}'..='\u{52F}' | '\u{1E00}'..='\u{1FFF}') && first.is_alphabetic();
        let sound = match alphabetic {
            true if VOWELS.contains(lower) => Sound::Vowel,
            true => Sound::Consonant,
            false => Sound::Alone,
        };
        Letter { start, lower, capital: lower != first, sound }
    }
}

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
        self.read_letters(word, true);
        let mut start = 0;
        for end in 1..=self.letters.len() {
            let (last, next) = (self.letters[end - 1], self.letters.get(end).copied());
            let apart = next.is_none_or(|next| {
                last.sound == Sound::Alone || next.sound == Sound::Alone || (next.capital && !last.capital)
            });
            if apart {
                split_part(self.rules, &mut self.letters[start..end], &mut cut);
                cut(next.map_or(word.len(), |next| next.start));
                start = end;
            }
        }
    }

    fn read_letters(&mut self, word: &[u8], quickly: bool) {
        self.letters.clear();
        let mut at = usize::from(word.first() == Some(&b' '));
        for chunk in word[at..].utf8_chunks() {
            let text = chunk.valid();
            // Below U+0300 nothing combines, so each character is a grapheme.
            if quickly && text.bytes().all(|byte| byte < 0xCC) {
                self.letters.extend(text.char_indices().map(|(start, first)| Letter::new(at + start, first)));
            } else {
                let graphemes = text.grapheme_indices(true);
                self.letters
                    .extend(graphemes.filter_map(|(start, all)| Some(Letter::new(at + start, all.chars().next()?))));
            }
            at += text.len();
            for _ in chunk.invalid() {
                self.letters.push(Letter::new(at, char::REPLACEMENT_CHARACTER));
                at += 1;
            }
        }
    }
}

/// Calls `cut` at each boundary inside `letters`.
fn split_part(rules: &Rules, letters: &mut [Letter], cut: &mut impl FnMut(usize)) {
    settle_sounds(rules, letters);
    let (mut syllable_start, mut vowels_end) = (0, None);
    for at in 0..letters.len() {
        let vowel = letters[at].sound == Sound::Vowel;
        let boundary = match vowels_end {
            Some(end) if vowel && end < at => Some(boundary(rules, letters, end, at)),
            _ if at - syllable_start >= MOST_LETTERS => Some(at),
            _ => None,
        };
        if let Some(boundary) = boundary {
            cut(letters[boundary].start);
            (syllable_start, vowels_end) = (boundary, None);
        }
        if vowel {
            vowels_end = Some(at + 1);
        }
    }
}

fn settle_sounds(rules: &Rules, letters: &mut [Letter]) {
    for at in 0..letters.len() {
        let is_vowel = |at: usize| letters.get(at).is_some_and(|letter| letter.sound == Sound::Vowel);
        let (after_vowel, before_vowel) = (is_vowel(at.wrapping_sub(1)), is_vowel(at + 1));
        letters[at].sound = match letters[at].lower {
            'y' if rules.gliding_y && at == 0 && before_vowel => Sound::Consonant,
            'e' if rules.mute_e && at > 1 && at + 1 == letters.len() && !after_vowel => Sound::Consonant,
            lower
                if rules.syllabic.chars().any(|syllabic| syllabic == lower)
                    && at > 0
                    && !after_vowel
                    && !before_vowel =>
            {
                Sound::Vowel
            }
            _ => letters[at].sound,
        };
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
    use crate::choices::Language;

    fn split(language: Language, word: &str) -> String {
        let mut syllables = Vec::new();
        crate::syllable::Splitter::new(language)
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
        let letters = || ('A'..='\u{310}').filter(|letter| letter.is_ascii_alphabetic() || !letter.is_ascii());
        for word in letters().flat_map(|first| letters().map(move |second| format!("{first}{second}"))) {
            let [quick, full] = [true, false].map(|quickly| {
                splitter.read_letters(word.as_bytes(), quickly);
                splitter.letters.iter().map(|letter| letter.start).collect::<Vec<_>>()
            });
            assert_eq!(quick, full, "{word:?}");
        }
    }
}
