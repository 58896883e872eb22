//! Dates and times of day, as seconds.

const DAY: f64 = 86_400.0;

/// A place on an axis.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub value: f64,
    /// What its last digit is worth.
    pub unit: f64,
    /// It is a time of day without a date that is understood, and so starts again.
    pub wraps: bool,
}

fn whole(digits: &str) -> Option<i64> {
    digits.parse::<u16>().ok().filter(|_| !digits.starts_with('+')).map(i64::from)
}

/// A count of days for 2024-01-31 or 2024/01/31. Years start in March, which puts the leap day last.
fn days(date: &str) -> Option<i64> {
    let parts: Vec<_> = date.split(['-', '/']).map(whole).collect();
    let [Some(year @ 1000..), Some(month @ 1..=12), Some(day @ 1..=31)] = parts[..] else { return None };
    let (year, month) = (year - i64::from(month < 3) - 2000, (month + 9) % 12);
    Some(365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 + day)
}

/// The seconds in 12:30, 12:30:05 or 12:30:05.25, and the worth of the last digit.
fn time_of_day(text: &str) -> Option<(f64, f64)> {
    let (text, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let (seconds, unit) = match text.split(':').map(whole).collect::<Option<Vec<_>>>()?[..] {
        [hours, minutes @ ..60] => (3600 * hours + 60 * minutes, 60.0),
        [hours, minutes @ ..60, seconds @ ..=60] => (3600 * hours + 60 * minutes + seconds, 1.0),
        _ => return None,
    };
    let share: f64 = format!("0.{fraction}").parse().ok()?;
    Some((seconds as f64 + share * unit, unit * 0.1_f64.powi(fraction.len() as i32)))
}

/// An ISO 8601 date, time or both. After a date of another form, which may have day or month first, the time alone.
pub fn stamp(field: &str) -> Option<Stamp> {
    // The basic form, 20240131T123005, gets its separators.
    if let Some((date, time)) = field.split_once('T').filter(|(date, time)| date.len() == 8 && time.len() >= 6) {
        if field.is_ascii() && !time[..6].contains(':') {
            return stamp(&format!(
                "{}-{}-{}T{}:{}:{}",
                &date[..4],
                &date[4..6],
                &date[6..],
                &time[..2],
                &time[2..4],
                &time[4..]
            ));
        }
    }
    let mut words = field.split(['T', ' ', '_']);
    let date = words.clone().next().and_then(days).map(|days| days as f64 * DAY);
    let Some(time) = words.find(|word| word.contains(':')) else {
        return date.map(|value| Stamp { value, unit: DAY, wraps: false });
    };
    let (time, zone) = time.split_at(time.find(['+', '-', 'Z']).unwrap_or(time.len()));
    let (seconds, unit) = time_of_day(time)?;
    // Z, +01, +0100 or +01:00.
    let digits = format!("{:0<4}", zone.get(1..).unwrap_or("").replace(':', ""));
    let ahead = whole(&digits).map(|zone| (3600 * (zone / 100) + 60 * (zone % 100)) as f64)?;
    let value = date.unwrap_or(0.0) + seconds + if zone.starts_with('-') { ahead } else { -ahead };
    Some(Stamp { value, unit, wraps: date.is_none() || field.ends_with(['M', 'm']) })
}
