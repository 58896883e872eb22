//! Tables and WAV files as people save them give the numbers of a clean file, or a message that names the cause.

use std::io::Cursor;

use crate::source;

const VALUES: [f64; 6] = [0.5, -1.25, 2.0, 0.125, -0.75, 0.25];

fn read(bytes: &[u8], column: Option<&str>) -> Result<Vec<f64>, String> {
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
fn wav_files_of_every_depth_give_the_chosen_channel_at_full_scale_1() {
    use hound::SampleFormat::{Float, Int};
    for (bits_per_sample, sample_format) in [(8, Int), (16, Int), (24, Int), (32, Int), (32, Float)] {
        let mut file = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(
            &mut file,
            hound::WavSpec { channels: 2, sample_rate: 8000, bits_per_sample, sample_format },
        )
        .unwrap();
        for sample in VALUES.iter().flat_map(|value| [0.0, value / 4.0]) {
            match sample_format {
                Float => writer.write_sample(sample as f32).unwrap(),
                Int => writer.write_sample((sample * 2_f64.powi(i32::from(bits_per_sample) - 1)) as i32).unwrap(),
            }
        }
        writer.finalize().unwrap();
        let bytes = file.into_inner();
        assert_eq!(read(&bytes, Some("2")), Ok(VALUES.map(|value| value / 4.0).to_vec()));
        assert!(read(&bytes, None).unwrap_err().contains("2 channels"));
        assert!(read(&bytes[..bytes.len() - 1], Some("2")).unwrap_err().contains("sample 5 of 6"));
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
