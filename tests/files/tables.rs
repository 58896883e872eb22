//! Tables as people save them give the numbers of a clean file, or a message that names the cause.

use chrono::{DateTime, FixedOffset, SecondsFormat, TimeDelta, Utc};
use ungibbs::transform::Basis;

use crate::source::{self, Nodes, Rows};

pub const VALUES: [f64; 6] = [0.5, -1.25, 2.0, 0.125, -0.75, 0.25];

pub fn read(bytes: &[u8], column: Option<&str>) -> Result<Vec<f64>, String> {
    source::open(bytes, column, 1).and_then(|source| source.values.collect()).map_err(|error| format!("{error:#}"))
}

/// A heading, and then `row` of the time and the value for each sample.
fn table(heading: &str, row: impl Fn(f64, f64) -> String) -> String {
    VALUES.iter().zip(0..).fold(heading.to_owned(), |text, (&value, j)| text + &row(f64::from(j) * 0.5, value))
}

#[test]
fn every_dialect_gives_the_same_numbers() {
    let clean = table("time,volts\n", |t, v| format!("{t},{v}\n"));
    let texts = [
        table("", |_, v| format!("{v}\n")),
        table("", |t, v| format!("  {t:.2}   {v:e}\n")),
        table("# made by a script\nt\tCH1\n", |t, v| format!("{t}\t{v}\n")),
        table("Scope export\r\n\r\nX,CH1,\r\nSecond,Volt,\r\n", |t, v| format!("{t:e},{v:e},\r\n")),
        table("Zeit;Spannung\n", |t, v| format!("{t:.2};{v:.3}\n;\n").replace('.', ",")),
        table("\"time\",\"volts\"\r", |t, v| format!("\"{t}\",\"{v}\"\r")),
        table("volts\n", |_, v| format!("{v:.3}\n\n").replace('.', ",").replace('-', "\u{2212}")),
        format!("\u{feff}{}", clean.trim_end()),
    ];
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for text in texts.iter().chain([&clean]) {
        for bytes in [text.clone().into_bytes(), wide(text, u16::to_le_bytes), wide(text, u16::to_be_bytes)] {
            assert_eq!(read(&bytes, None).as_deref(), Ok(&VALUES[..]), "{text}");
        }
    }
    assert_eq!(read(&[b"t (\xb5s),U\n", &clean.as_bytes()[11..]].concat(), None).as_deref(), Ok(&VALUES[..]));
}

#[test]
fn a_column_is_chosen_by_name_or_number_and_never_guessed() {
    let text = table("time,CH1,CH2\n", |t, v| format!("{t},{},{v}\n", v * v));
    for column in ["ch2", "3"] {
        assert_eq!(read(text.as_bytes(), Some(column)).as_deref(), Ok(&VALUES[..]));
    }
    assert!(
        read(text.as_bytes(), None)
            .unwrap_err()
            .contains("line 2: the signal could be in any of the columns 2 (\"CH1\"), 3 (\"CH2\")")
    );
    assert!(read(text.as_bytes(), Some("CH3")).unwrap_err().contains("no column"));
}

#[test]
fn a_hole_is_named_with_its_line() {
    let text: String = (0..40).fold("time,volts\n".to_owned(), |text, j| format!("{text}{j},{}.5\n", j % 7));
    let cases = [
        ("20,\n", "line 22: column 2 is empty"),
        ("20,NaN\n", "line 22: \"NaN\""),
        ("20,OVER\n", "line 22: \"OVER\""),
        ("", "line 22: the axis"),
    ];
    for (row, message) in cases {
        let error = read(text.replace("20,6.5\n", row).as_bytes(), None).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    for (bytes, message) in
        [(&b""[..], "empty"), (b"only words\n", "no column of numbers"), (b"PK\x03\x04", "save the sheet as CSV")]
    {
        assert!(read(bytes, None).unwrap_err().contains(message));
    }
}

#[test]
fn a_spoilt_first_row_is_not_dropped_and_an_axis_is_not_a_signal() {
    let clean = table("time,volts\n", |t, v| format!("{t},{v}\n"));
    assert_eq!(read(clean.replace("0,0.5", "n/a,0.5").as_bytes(), None).as_deref(), Ok(&VALUES[..]));
    assert!(read(clean.replace("0,0.5", "0,#REF!").as_bytes(), None).unwrap_err().contains("line 2: \"#REF!\""));
    assert_eq!(
        read(clean.replace("time,volts", "Model,Q7\nInterval,0.5").as_bytes(), None).as_deref(),
        Ok(&VALUES[..])
    );
    assert!(read(b"1.5\n2.5\n#N/A\n# a comment\n3.5\n0.5\n2.5\n", None).unwrap_err().contains("line 3: \"#N/A\""));
    assert!(read(table("time,volts\n", |t, _| format!("{t},\n")).as_bytes(), None).unwrap_err().contains("is an axis"));
}

/// Whole numbers from 600 to 2700, in no order.
fn count(j: u32) -> u32 {
    600 + j * j * 37 % 211 * 10
}

/// A heading, and then `row` of j and its count for each j of `rows`.
fn counts(heading: &str, rows: impl IntoIterator<Item = u32>, row: impl Fn(u32, u32) -> String) -> String {
    rows.into_iter().fold(heading.to_owned(), |text, j| text + &row(j, count(j)) + "\n")
}

#[track_caller]
fn gives_counts(text: &str, column: Option<&str>, len: u32) {
    assert_eq!(read(text.as_bytes(), column), Ok((0..len).map(|j| count(j).into()).collect()), "{text:.80}");
}

#[track_caller]
fn is_refused(text: &str, message: &str) {
    let outcome = read(text.as_bytes(), None);
    assert!(
        outcome.as_ref().is_err_and(|error| error.contains(message)),
        "{:?} for {text:.80}",
        outcome.map(|values| values.len())
    );
}

fn grouped(value: u32, sign: &str) -> String {
    if value < 1000 { value.to_string() } else { format!("{}{sign}{:03}", value / 1000, value % 1000) }
}

#[test]
fn thousands_separators_are_read_or_refused() {
    for sign in [",", ".", " ", "\u{a0}", "\u{202f}", "'"] {
        gives_counts(&counts("time,counts\n", 0..60, |j, v| format!("{j},\"{}\"", grouped(v, sign))), None, 60);
        gives_counts(&counts("time\tcounts\n", 0..60, |j, v| format!("{j}\t{}", grouped(v, sign))), None, 60);
        let decimal = if sign == "," { '.' } else { ',' };
        gives_counts(&counts("time;counts\n", 0..60, |j, v| format!("{j};{}{decimal}00", grouped(v, sign))), None, 60);
    }
    gives_counts(&counts("counts\n", 0..60, |_, v| grouped(v, ",")), None, 60);
    // Nothing tells 2,600 from 2.6 here.
    is_refused(&counts("time\tv\n", 0..60, |j, v| format!("{j}\t{}", grouped(v + 1000, ","))), "line 2: the ','");
    is_refused(&counts("time;v\n", 0..60, |j, v| format!("{j};{}", grouped(v + 1000, "."))), "line 2: the '.'");
    // The first separator comes after the rows that the layout is judged from.
    is_refused(&counts("t;v\n", 0..500, |j, _| format!("{j};{}", grouped(550 + j, "."))), "line 452: the '.'");
    // Without quotes, a separator parts the fields.
    for sign in [",", " "] {
        let row = |j, v| format!("{j}{sign}{}", grouped(if j == 50 { v + 1000 } else { 700 + j % 3 }, sign));
        is_refused(&counts("", 0..60, row), "line 51: there are 3 fields");
    }
}

#[test]
fn a_title_does_not_make_two_columns_one() {
    gives_counts(&counts("ADC capture\n", 0..60, |j, v| format!("{j},{v}")), None, 60);
    let channels = counts("Capture\n", 0..60, |j, v| format!("{},{v}", count(j + 5)));
    is_refused(&channels, "line 2: the signal could be in any of the columns 1, 2");
    gives_counts(&channels, Some("2"), 60);
    assert_eq!(read(b"volts\n3,25\n1,75\n3,25\n2,5\n", Some("volts")), Ok(vec![3.25, 1.75, 3.25, 2.5]));
}

#[test]
fn the_headings_of_numpy_and_pandas_name_the_columns() {
    for heading in ["# t a b\n", "#t a b\n", "# made today\n# t, a, b\n", "t (s) a b (V)\n"] {
        gives_counts(&counts(heading, 0..60, |j, v| format!("{j}e-3 {v}.0 {}", count(j + 1))), Some("a"), 60);
    }
    for heading in ["# t,a,b\n", "# t a b\n", "#,a,b\n", ",a,b\n"] {
        gives_counts(&counts(heading, 0..60, |j, v| format!("{j},{v},{}", count(j + 1))), Some("a"), 60);
    }
    gives_counts(&counts(",0\n", 0..60, |j, v| format!("{j},{v}")), None, 60);
    gives_counts(&counts(",0,1\n", 0..60, |j, v| format!("{j},{},{v}", count(j + 1))), Some("1"), 60);
    gives_counts(&counts("0,1\n", 0..60, |j, v| format!("{j}.0,{v}.0")), None, 60);
    gives_counts(&counts("0\n", 0..60, |_, v| format!("{v}.0")), None, 60);
    assert_eq!(read(b"0\n1.5\n0.25\n2.5\n", None), Ok(vec![0.0, 1.5, 0.25, 2.5]));
    assert!(crate::WARNINGS.take().concat().contains("line 1: the 0 was taken as a sample"));
    assert_eq!(read(b"0,1\n0.1,1.5\n0.2,0.5\n0.3,1.5\n", None), Ok(vec![1.0, 1.5, 0.5, 1.5]));
    assert_eq!(read(b"0\n0\n1.5\n1\n", None), Ok(vec![0.0, 0.0, 1.5, 1.0]));
    is_refused("v\n1.5\n\"\"\n2.5\n0.5\n", "line 3: column 1 is empty");
}

#[test]
fn a_column_called_x_is_an_axis_only_if_it_behaves_as_one() {
    gives_counts(&counts("time,x\n", 0..60, |j, v| format!("{j},{v}")), None, 60);
    gives_counts(&counts("x,y\n", 0..60, |j, v| format!("{j},{v}")), None, 60);
    gives_counts(&counts("x\n", 0..60, |_, v| format!("{v}")), None, 60);
    is_refused(&counts("time,x,status\n", 0..60, |j, v| format!("{j},{v},1")), "2 (\"x\"), 3 (\"status\")");
    is_refused(&counts("time,x,status\n", 0..60, |j, _| format!("{j},{},1", j * j)), "2 (\"x\"), 3 (\"status\")");
    is_refused(&counts("x,y\n", 0..60, |j, v| format!("{},{v}", j * j)), "not evenly spaced");
}

#[test]
fn a_mistyped_first_row_is_not_taken_for_a_heading() {
    let column = |heading: &str| counts(heading, 0..60, |_, v| format!("{v}.00"));
    for slip in ["about 600.00", "６００．００", "(600.00)"] {
        is_refused(&column(&format!("v\n{slip}\n")), "line 2: ");
        is_refused(&counts(&format!("t,v\n12:00,{slip}\n"), 1..60, |j, v| format!("12:{j:02},{v}")), "line 2: ");
    }
    for heading in ["Capture\nFirmware 1.2\n", "Capture\ngain = 2.50\n", "v\nCH1\n", "```csv\nv\n"] {
        gives_counts(&(column(heading) + "```\n"), None, 60);
    }
    gives_counts(&counts("t,v\n-,-\n", 0..60, |j, v| format!("{j},{v}")), None, 60);
}

#[test]
fn a_summary_row_is_refused() {
    for len in [60, 500] {
        let (timed, line) = (counts("time,v\n", 0..len, |j, v| format!("{j},{v}")), format!("line {}: ", len + 2));
        for summary in ["Mean,1500", "Mittelwert,1500", ",1500", "合計,1500"] {
            is_refused(&(timed.clone() + summary), &line);
        }
        is_refused(&(counts("v,\n", 0..len, |_, v| format!("{v},")) + "1500,Total"), &line);
    }
    let channels = counts("a,b\n", 0..60, |j, v| format!("{},{v}", count(j + 1))) + "Summe,1500";
    assert!(read(channels.as_bytes(), Some("b")).unwrap_err().contains("line 62: \"Summe\""));
    gives_counts(&counts("time,unit,v\n", 0..60, |j, v| format!("{j},min,{v}")), None, 60);
}

#[test]
fn an_error_cell_is_refused_in_any_language_and_any_row() {
    let cells = [
        "#DIV/0!",
        "#N/A",
        "#NV",
        "#WERT!",
        "#¡VALOR!",
        "#¿NOMBRE?",
        "#ДЕЛ/0!",
        "#Н/Д",
        "#N/B",
        "#I/T",
        "#ÜBERLAUF!",
        "#YOK",
        "#SPILL!",
        "#Error!",
        "#N/A N/A",
        "########",
        "Err:502",
        "NaN",
    ];
    for (cell, row) in cells.into_iter().flat_map(|cell| [0, 1, 30, 59].map(|row| (cell, row))) {
        let value = |j: u32, v: u32| if j == row { cell.to_owned() } else { v.to_string() };
        is_refused(&counts("", 0..60, value), &format!("line {}: ", row + 1));
        is_refused(&counts("v\n", 0..60, value), &format!("line {}: ", row + 2));
        is_refused(&counts("", 0..60, |j, v| format!("{j};{}", value(j, v))), &format!("line {}: ", row + 1));
    }
    is_refused(&counts("v\n#N/A\n#N/A\n", 0..60, |_, v| v.to_string()), "line 2: ");
    let comments = counts("#####\n# Look out!\n#VOLTS\n#####\n", 0..60, |_, v| format!("{v}\n#remark"));
    gives_counts(&(comments + "#END\n"), None, 60);
}

#[test]
fn gaps_and_repeats_show_in_every_kind_of_time() {
    // Some seconds before the end of a leap day.
    let at = |j: u32, milliseconds: i64| {
        "2024-02-29T23:59:50Z".parse::<DateTime<Utc>>().unwrap() + TimeDelta::milliseconds(milliseconds * i64::from(j))
    };
    // The clocks are put forward at row 20.
    let local = |j: u32| {
        at(j, 1000).with_timezone(&FixedOffset::west_opt(3600 * if j < 20 { 5 } else { 4 }).unwrap()).to_rfc3339()
    };
    let kinds: [&dyn Fn(u32) -> String; 16] = [
        &|j| j.to_string(),
        &|j| (f64::from(j) / 1000.0).to_string(),
        &|j| format!("{:.6}", f64::from(j) / 44_100.0),
        &|j| format!("{:.7e}", (j as f32 - 300.0) * 2e-8),
        &|j| (5000 - j).to_string(),
        &|j| at(j, 1000).timestamp().to_string(),
        &|j| format!("{:.3}", at(j, 1).timestamp_millis() as f64 / 1000.0),
        &|j| (at(j, 100).timestamp_millis() + i64::from(count(j) % 23)).to_string(),
        &|j| at(j, 1).timestamp_nanos_opt().unwrap().to_string(),
        &|j| at(j, 250).to_rfc3339_opts(SecondsFormat::AutoSi, true),
        &local,
        &|j| at(j, 1000).format("%Y%m%dT%H%M%SZ").to_string(),
        &|j| at(j, 1000).format("%Y-%m-%d %H:%M:%S").to_string(),
        &|j| at(j, 86_400_000).format("%Y-%m-%d").to_string(),
        &|j| at(j, 60_000).format("%m/%d/%Y %I:%M %p").to_string(),
        &|j| at(j, 500).format("%H:%M:%S%.f").to_string(),
    ];
    for (time, heading) in kinds.into_iter().flat_map(|time| ["time,v\n", "when,v\n"].map(|heading| (time, heading))) {
        let row = |j, v| format!("{},{v}", time(j));
        gives_counts(&counts(heading, 0..600, row), None, 600);
        for at in [1, 60, 550] {
            is_refused(&counts(heading, (0..at).chain(at + 1..600), row), &format!("line {}: the axis", at + 2));
            is_refused(&counts(heading, (0..at).chain(at - 1..600), row), "a row is repeated");
        }
    }
    // Ten rows to each whole second, and a date in a column of its own.
    let coarse = |j, v| format!("{} {v}", at(j, 100).format("%F %T"));
    gives_counts(&counts("", 0..600, coarse), None, 600);
    is_refused(&counts("", (0..450).chain(480..600), coarse), "line 451: the axis");
    // Six digits, which are too few from 10 s on.
    gives_counts(&counts("t,v\n", 0..600, |j, v| format!("{:.5e},{v}", 9.99 + f64::from(j) * 2e-5)), None, 600);
}

#[test]
fn values_at_nodes_are_checked_against_their_x_and_put_in_order() {
    let open = |text: &str, gauss: bool| {
        let rows = Rows { count: 1, nodes: Some(Nodes { basis: Basis::Chebyshev, gauss }) };
        source::open(text.as_bytes(), None, rows).and_then(|source| source.values.collect::<anyhow::Result<Vec<_>>>())
    };
    let row = |j: u32, v: u32| format!("{:.6},{v}", 3.0 - 2.0 * (std::f64::consts::PI * f64::from(j) / 39.0).cos());
    for text in
        [counts("x,f\n", 0..40, row), counts("", (0..40).rev(), row), counts("", 0..40, |j, v| format!("{j},{v}"))]
    {
        assert_eq!(open(&text, false).unwrap(), (0..40).map(|j| f64::from(count(j))).collect::<Vec<_>>());
    }
    assert!(open(&counts("x,f\n", 0..40, row), true).unwrap_err().to_string().contains("40 Chebyshev-Gauss nodes"));
}

#[test]
fn an_empty_line_in_a_single_column_is_skipped_with_one_warning() {
    assert_eq!(read(b"1.5\n2.5\n\n3.5\n\n4.5\n", None), Ok(vec![1.5, 2.5, 3.5, 4.5]));
    assert!(matches!(&crate::WARNINGS.take()[..], [text] if text.starts_with("line 3 is empty")));
}

#[test]
fn channels_that_are_named_by_numbers_can_be_asked_for_by_name() {
    let text = counts("x-axis,1,2\nsecond,Volt,Volt\n", 0..60, |j, v| format!("{j}e-6,{v},{}", count(j + 1)));
    gives_counts(&text, Some("name=1"), 60);
    assert_eq!(read(text.as_bytes(), Some("name=2")), read(text.as_bytes(), Some("3")));
    assert!(crate::WARNINGS.take().is_empty());
    gives_counts(&text, Some("2"), 60);
    assert!(crate::WARNINGS.take().concat().contains("give --column name=2"));
}
