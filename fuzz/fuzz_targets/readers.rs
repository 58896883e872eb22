//! The examples' readers give finite numbers or an error, and read back what was written in any dialect.
#![no_main]
#![allow(dead_code)]

#[path = "../../examples/tdr/grid.rs"]
mod grid;
#[path = "../../examples/dering/layout.rs"]
mod layout;
#[path = "../../examples/support/memory.rs"]
mod memory;
#[path = "../../examples/dering/source.rs"]
mod source;
#[path = "../../examples/support/text.rs"]
mod text;
#[path = "../../examples/tdr/touchstone.rs"]
mod touchstone;

use arbitrary::Arbitrary;
use ungibbs_fuzz::Number;

/// Where the readers send their warnings.
fn warn(_: &str) {}

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    Table(Option<&'a str>, bool, &'a [u8]),
    /// Bytes that replace a part of a valid header, and the rest of the file.
    Wav(u8, [u8; 3], &'a [u8]),
    Touchstone(Option<u8>, bool, &'a [u8]),
    /// A form, the start in sixteenths of a step, and the reflections.
    Sweep(u8, u8, Vec<[Number; 2]>),
    /// The bits of a dialect, and the values.
    Export(u8, Vec<i16>),
}

fn read(bytes: &[u8], column: Option<&str>, count: usize) -> anyhow::Result<Vec<f64>> {
    let values: Vec<f64> = source::open(bytes, column, count)?.values.collect::<anyhow::Result<_>>()?;
    assert!(values.iter().all(|value| value.is_finite()) && values.len() % count == 0);
    Ok(values)
}

fn respond(bytes: &[u8], ports: Option<usize>, port: usize) -> anyhow::Result<()> {
    let grid = grid::Grid::new(&touchstone::read(bytes, ports, port)?.rows, None, None)?;
    let (sweep, mut values) = (grid.sweep(), vec![0.0; 4 * grid.reflections.len()]);
    let mut tdr = ungibbs::heap::Tdr::new(sweep.record_len()?)?;
    let trace = tdr.process(&sweep, &mut values)?;
    assert!(values.iter().chain([&trace.time(0.0)]).all(|value| value.is_finite()));
    Ok(())
}

fn export(dialect: u8, values: &[f64]) -> Vec<u8> {
    let (flag, separator) = (|bit: u8| dialect & (1 << bit) != 0, [",", ";", "\t", " "][usize::from(dialect / 64)]);
    let end = format!("{}{}", if flag(0) { separator } else { "" }, if flag(1) { "\r\n" } else { "\n" });
    let mut text = format!("{}Time{separator}CH1{end}", if flag(2) { "Capture\n\n" } else { "" });
    text.extend(
        values.iter().zip(0..).map(|(value, row)| format!("{:.3}{separator}{value:.3}{end}", f64::from(row) / 8.0)),
    );
    let text = if flag(3) && separator != "," { text.replace('.', ",") } else { text };
    let text = if flag(4) { format!("\u{feff}{text}") } else { text };
    if flag(5) { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into_bytes() }
}

libfuzzer_sys::fuzz_target!(|input: Input<'_>| {
    match input {
        Input::Table(column, pairs, bytes) => drop(read(bytes, column, 1 + usize::from(pairs))),
        Input::Wav(at, patch, rest) => {
            let mut bytes =
                b"RIFF\xff\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0data\x20\0\0\0"
                    .to_vec();
            bytes.iter_mut().skip(at.into()).zip(patch).for_each(|(byte, new)| *byte = new);
            drop(read(&[&bytes, rest].concat(), Some("1"), 1));
        }
        Input::Touchstone(ports, second, bytes) => drop(respond(bytes, ports.map(usize::from), second.into())),
        Input::Sweep(form, start, rows) => {
            let rows = rows
                .iter()
                .take(40)
                .zip((0..).map(|k| f64::from(k) + f64::from(start) / 16.0))
                .map(|([a, b], k)| format!("{k} {:e} {:e}\n", a.get::<f64>(), b.get::<f64>()));
            let text = format!(
                "# MHz {} {} R 50\n{}",
                ["S", "Z", "Y"][usize::from(form / 3 % 3)],
                ["RI", "MA", "DB"][usize::from(form % 3)],
                rows.collect::<String>()
            );
            drop(respond(text.as_bytes(), Some(1), 0));
        }
        Input::Export(dialect, values) if values.len() >= 16 => {
            let values: Vec<f64> = values.into_iter().map(|value| f64::from(value) / 8.0).collect();
            assert_eq!(read(&export(dialect, &values), None, 1).unwrap(), values);
        }
        Input::Export(..) => {}
    }
});
