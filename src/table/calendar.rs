//! Dates, times and durations as ISO 8601, XML Schema and common exports write them.

const NANOSECONDS: i128 = 1_000_000_000;
pub const DAY: i128 = 86_400 * NANOSECONDS;

/// A time of day, or a moment, as it is written.
#[derive(Clone, Copy, Default)]
pub struct Moment {
    pub days: i64,
    /// Since midnight.
    pub nanoseconds: i128,
    /// Whether digits past the ninth were not zeros.
    pub is_finer: bool,
    /// How many nanoseconds its zone is ahead of UTC.
    pub zone: Option<i128>,
}

/// Days since 1970 in the Gregorian calendar, if there is such a date.
pub fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let length = [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
        .get(usize::try_from(month - 1).ok()?)
        .copied()?;
    // Counted from March, the leap day comes last.
    let (years, months) = (year - i64::from(month < 3), (month + 9) % 12);
    let leap_days = years.div_euclid(4) - years.div_euclid(100) + years.div_euclid(400);
    (1..=length).contains(&day).then_some(365 * years + leap_days + (153 * months + 2) / 5 + day - 719_469)
}

/// Undoes `days`.
pub fn date(since_1970: i64) -> (i64, i64, i64) {
    let start = |year: i64, month: i64| days(year, month, 1).unwrap_or_default();
    let near = 1970 + (since_1970 * 400).div_euclid(146_097);
    let year = (near - 1..=near + 1).rfind(|&year| start(year, 1) <= since_1970).unwrap_or(near);
    let month = (1..=12).rfind(|&month| start(year, month) <= since_1970).unwrap_or(1);
    (year, month, since_1970 - start(year, month) + 1)
}

struct Text<'a>(&'a [u8]);

impl Text<'_> {
    fn eat(&mut self, signs: &[u8]) -> Option<u8> {
        self.0.first().filter(|first| signs.contains(first))?;
        self.0.split_off_first().copied()
    }

    fn digit_count(&self) -> usize {
        self.0.iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    fn number(&mut self, digits: usize) -> Option<i64> {
        let taken =
            self.0.get(..digits).filter(|taken| (1..=18).contains(&digits) && taken.iter().all(u8::is_ascii_digit))?;
        self.0 = &self.0[digits..];
        Some(taken.iter().fold(0, |number, digit| 10 * number + i64::from(digit - b'0')))
    }

    /// `YYYY-MM-DD`, or `YYYYMMDD` before a `T`.
    fn date(&mut self) -> Option<i64> {
        let (is_basic, year) = (self.digit_count() == 8 && self.0.get(8) == Some(&b'T'), self.number(4)?);
        let mut field = || (is_basic || self.eat(b"-").is_some()).then(|| self.number(2))?;
        days(year, field()?, field()?)
    }

    /// `([.,] digit+)?`, in nanoseconds, and whether there is more to it.
    fn fraction(&mut self) -> Option<(i128, bool)> {
        if self.eat(b".,").is_none() {
            return Some((0, false));
        }
        let (count, kept) = (self.digit_count(), self.digit_count().min(9));
        let nanoseconds = self.number(kept)? * 10i64.pow(9 - kept as u32);
        Some((nanoseconds.into(), self.0.split_off(..count - kept)?.iter().any(|&digit| digit != b'0')))
    }

    /// `hh (:? mm (:? ss fraction)?)?`. The day's end is 24:00:00.
    fn time(&mut self, moment: &mut Moment) -> Option<()> {
        let mut fields = [self.number(2)?, 0, 0];
        for (index, field) in fields.iter_mut().enumerate().skip(1) {
            if self.eat(b":").is_none() && self.digit_count() == 0 {
                break;
            }
            *field = self.number(2).filter(|&field| field < 60)?;
            if index == 2 {
                (moment.nanoseconds, moment.is_finer) = self.fraction()?;
            }
        }
        moment.nanoseconds += i128::from(3600 * fields[0] + 60 * fields[1] + fields[2]) * NANOSECONDS;
        (moment.nanoseconds <= DAY).then_some(())
    }

    /// `' '? ('Z' | 'UTC' | 'GMT' | [+-] hh (:? mm)?)`, or nothing; and then the end.
    fn zone(&mut self) -> Option<Option<i128>> {
        if self.0.is_empty() {
            return Some(None);
        }
        self.eat(b" ");
        if matches!(self.0, b"Z" | b"z" | b"UTC" | b"GMT") {
            return Some(Some(0));
        }
        let (sign, hours) =
            (if self.eat(b"+-")? == b'-' { -1 } else { 1 }, self.number(2).filter(|&hours| hours < 24)?);
        let has_minutes = self.eat(b":").is_some() || !self.0.is_empty();
        let minutes = if has_minutes { self.number(2).filter(|&minutes| minutes < 60)? } else { 0 };
        self.0.is_empty().then_some(Some(i128::from(sign * (60 * hours + minutes) * 60) * NANOSECONDS))
    }
}

/// A date, with or without a time and a zone.
pub fn moment(text: &[u8]) -> Option<Moment> {
    let mut text = Text(text);
    let mut moment = Moment { days: text.date()?, ..Moment::default() };
    if text.0.get(1).is_some_and(u8::is_ascii_digit) && text.eat(b"Tt ").is_some() {
        text.time(&mut moment)?;
    }
    Some(Moment { zone: text.zone()?, ..moment })
}

pub fn time_of_day(text: &[u8]) -> Option<Moment> {
    let (mut text, mut moment) = (Text(text), Moment::default());
    text.0.get(2).filter(|&&sign| sign == b':')?;
    text.time(&mut moment)?;
    Some(Moment { zone: text.zone()?, ..moment })
}

/// `-? P (n D)? (T (n H)? (n M)? (n fraction S)?)?`, or `-? (d .)? h:mm:ss fraction` as .NET has it. Months and years
/// have no fixed length, so they must be none.
pub fn duration(text: &[u8]) -> Option<Moment> {
    let (mut text, mut moment) = (Text(text), Moment::default());
    let sign = if text.eat(b"-").is_some() { -1 } else { 1 };
    if text.eat(b"P").is_some() {
        let mut units: &[(u8, i128)] = &[(b'Y', 0), (b'M', 0), (b'W', 604_800), (b'D', 86_400)];
        loop {
            if text.eat(b"T").is_some() {
                units = &[(b'H', 3600), (b'M', 60), (b'S', 1)];
            }
            let (whole, (fraction, is_finer)) = (text.number(text.digit_count())?, text.fraction()?);
            let letter = text.0.split_off_first()?;
            let place = units.iter().position(|(known, _)| known == letter)?;
            let (amount, seconds) = (i128::from(whole) * NANOSECONDS + fraction, units[place].1);
            (seconds > 0 || amount == 0).then_some(())?;
            (moment.nanoseconds, moment.is_finer, units) =
                (moment.nanoseconds + amount * seconds, moment.is_finer || is_finer, &units[place + 1..]);
            if text.0.is_empty() {
                break;
            }
        }
    } else {
        let first = text.number(text.digit_count())?;
        let (days, hours) = if text.eat(b".").is_some() { (first, text.number(2)?) } else { (0, first) };
        let mut field = || text.eat(b":").and_then(|_| text.number(2)).filter(|&field| field < 60).map(i128::from);
        let seconds = 3600 * i128::from(hours) + 60 * field()? + field()?;
        (moment.nanoseconds, moment.is_finer) = text.fraction().filter(|_| text.0.is_empty())?;
        moment.nanoseconds += i128::from(days) * DAY + seconds * NANOSECONDS;
    }
    Some(Moment { nanoseconds: sign * moment.nanoseconds, ..moment })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_day_follows_the_one_before() {
        assert_eq!((days(1970, 1, 1), days(2000, 3, 1), days(1900, 2, 29)), (Some(0), Some(11_017), None));
        for since_1970 in (-719_528..2_932_897).step_by(97).chain(10_000..12_000) {
            let (year, month, day) = date(since_1970);
            assert_eq!(days(year, month, day), Some(since_1970));
        }
    }
}
