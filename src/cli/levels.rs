//! Spells `-19` and the `9` of `-c9v` as `--level`, since clap knows only flags of one character.

use std::ffi::OsString;

/// The short flags whose value may follow in the same argument.
const WITH_VALUE: &str = "DTSop";

pub fn spelled_out(arguments: Vec<OsString>) -> Vec<OsString> {
    let (mut result, mut ended) = (Vec::with_capacity(arguments.len()), false);
    for argument in arguments {
        ended |= argument == "--";
        let letters =
            argument.to_str().and_then(|text| text.strip_prefix('-')).filter(|rest| !ended && !rest.starts_with('-'));
        let Some(mut letters) = letters.filter(|letters| first_digit(letters).is_some()) else {
            result.push(argument);
            continue;
        };
        while let Some(start) = first_digit(letters) {
            let (flags, rest) = letters.split_at(start);
            let (digits, rest) =
                rest.split_at(rest.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(rest.len()));
            result.extend((!flags.is_empty()).then(|| format!("-{flags}").into()));
            result.push(format!("--level={digits}").into());
            letters = rest;
        }
        result.extend((!letters.is_empty()).then(|| format!("-{letters}").into()));
    }
    result
}

/// The first digit that is no part of another flag's value.
fn first_digit(letters: &str) -> Option<usize> {
    let (at, letter) =
        letters.char_indices().find(|&(_, letter)| letter.is_ascii_digit() || WITH_VALUE.contains(letter))?;
    letter.is_ascii_digit().then_some(at)
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_are_levels_unless_they_are_a_value_or_a_name() {
        let spelled =
            super::spelled_out("-19 -c9vT2 -T2 -o1 - --block-size=1k 7 -- -5".split(' ').map(Into::into).collect());
        assert_eq!(spelled.join(" ".as_ref()), "--level=19 -c --level=9 -vT2 -T2 -o1 - --block-size=1k 7 -- -5");
    }
}
