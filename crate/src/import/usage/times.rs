//! The times in usage exports, as seconds since 1970. One with no zone is taken as it stands.

pub(super) const DAY: f64 = 86_400.0;
/// A spreadsheet counts days from 30 December 1899, which was so many before 1970.
const SHEET_DAYS: f64 = 25_569.0;

fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    ((1..=12).contains(&month) && (1..=31).contains(&day) && (1970..2200).contains(&year))
        .then_some(())?;
    // With years that begin in March, a leap day is the last of its year.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    Some(365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469)
}

/// A number as a time: a spreadsheet's days, seconds or milliseconds.
pub(super) fn of_number(number: f64) -> Option<f64> {
    match number {
        30_000.0..80_000.0 => Some(((number - SHEET_DAYS) * DAY).round()),
        1e8..1e10 => Some(number),
        1e11..1e13 => Some(number / 1e3),
        _ => None,
    }
}

/// `day_first` says how to read a date such as 3/2/2026.
pub(super) fn read(text: &str, day_first: bool) -> Option<f64> {
    if let Some(number) = text
        .parse()
        .ok()
        .or_else(|| text.contains(',').then(|| text.replace(',', ".").parse().ok())?)
    {
        return of_number(number);
    }
    let text = text.split(" - ").next()?;
    let (date, clock) = text.split_once([' ', 'T']).unwrap_or((text, "0:0"));
    let mut parts =
        date.trim_end_matches(',').split(['-', '/', '.']).map(|part| part.parse::<i64>().ok());
    let day = match [parts.next()??, parts.next()??, parts.next()??] {
        [year, month, day] if year >= 1000 => days(year, month, day),
        [day, month, year] if day_first => days(year, month, day),
        [month, day, year] => days(year, month, day),
    }?;
    let clock = clock.trim();
    let (clock, rest) = clock.split_at(
        clock.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(clock.len()),
    );
    let mut parts = clock.split(':').map(|part| part.parse::<f64>().ok().filter(|it| *it <= 61.0));
    let (hour, minute, second) =
        (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0.0))?);
    let (hour, ahead) = match rest.trim() {
        "AM" | "am" => (hour % 12.0, 0.0),
        "PM" | "pm" => (hour % 12.0 + 12.0, 0.0),
        zone if zone.starts_with(['+', '-']) => {
            let digits = f64::from(zone.replace(':', "").parse::<i16>().ok()?);
            (
                hour,
                if zone.len() > 3 {
                    (digits / 100.0).trunc() * 60.0 + digits % 100.0
                } else {
                    60.0 * digits
                },
            )
        }
        _ => (hour, 0.0),
    };
    Some(day as f64 * DAY + 3600.0 * hour + 60.0 * (minute - ahead) + second)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_form_gives_the_same_moment() {
        let forms = [
            "1772463600",
            "1772463600000",
            "2026-03-02 15:00:00",
            "2026-03-02T16:30:00+01:30",
            "2026-03-02T10:00-05",
            "3/2/2026 3:00:00 PM - 3:05:00 PM",
            "46083.625",
        ];
        assert_eq!(forms.map(|text| super::read(text, false)), [Some(1_772_463_600.0); 7]);
        assert_eq!(super::read("02.03.2026 15:00", true), Some(1_772_463_600.0));
    }
}
