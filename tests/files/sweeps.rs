//! Touchstone sweeps of an ideal line with two mismatches, whose step response is two steps.

use std::f64::consts::TAU;

use ungibbs::Complex;

use crate::step::{Response, Sweep};
use crate::touchstone;

/// Round trips in ns, and reflections.
const ECHOES: [(f64, f64); 2] = [(1.37, 0.3), (2.81, -0.5)];

/// Rows from `first` to 64 times 0.1 GHz, each from its frequency in GHz and S11.
fn sweep(heading: &str, first: u32, row: impl Fn(f64, Complex<f64>) -> String) -> String {
    let reflection = |f: f64| {
        ECHOES.iter().map(|(time, size)| Complex::new((TAU * f * time).cos(), -(TAU * f * time).sin()) * size).sum()
    };
    (first..=64).map(|k| f64::from(k) / 10.0).fold(heading.to_owned(), |text, f| text + &row(f, reflection(f)))
}

fn respond(text: &str, ports: usize) -> Result<Response, String> {
    let rows = touchstone::read(text.as_bytes(), Some(ports));
    rows.and_then(|rows| Response::new(&Sweep::new(&rows, 1, None)?)).map_err(|error| format!("{error:#}"))
}

#[test]
fn every_form_unit_and_layout_gives_the_two_steps() {
    let (size, angle) = (|s: Complex<f64>| s.re.hypot(s.im), |s: Complex<f64>| s.im.atan2(s.re).to_degrees());
    let cases = [
        (1, sweep("# GHz S RI R 50\n", 1, |f, s| format!("{f} {} {}\n", s.re, s.im))),
        (
            1,
            sweep("! a comment\r\n# mhz s ma r 50\r\n", 0, |f, s| {
                format!("{}\t{}\t{} ! row\r\n", f * 1e3, size(s), angle(s))
            }),
        ),
        (1, sweep("#DB R 75 HZ S\n", 1, |f, s| format!("{:E} {} {}\n", f * 1e9, 20.0 * size(s).log10(), angle(s)))),
        (1, sweep("\u{feff}#\n", 1, |f, s| format!("{f} {} {}\n", size(s), angle(s)).replace('.', ","))),
        (
            2,
            sweep("# kHz S RI\n", 0, |f, s| format!("{} {} {} 1 0\n\n  1 0 0 0\n", f * 1e6, s.re, s.im))
                + "1 2 3 4 5\n",
        ),
        (
            2,
            sweep("[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n[Network Data]\n", 1, |f, s| {
                format!("{f} {} {}\n", s.re, s.im)
            }) + "[End]\n",
        ),
    ];
    for (ports, text) in cases {
        let response = respond(&text, ports).unwrap();
        let found: Vec<_> = response.edges.iter().map(|edge| (edge.position * response.step, edge.height)).collect();
        assert!(
            found.len() == 2 && found.iter().zip(ECHOES).all(|(a, b)| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 1e-8),
            "{found:?}"
        );
        for (value, index) in response.deringed.iter().zip(0..) {
            let exact: f64 =
                ECHOES.iter().filter(|echo| echo.0 < f64::from(index) * response.step).map(|echo| echo.1).sum();
            assert!((value - exact).abs() < 1e-6, "{value} for {exact}");
        }
    }
}

#[test]
fn a_bad_sweep_is_refused_by_name() {
    let row = |f: f64, s: Complex<f64>| format!("{f} {} {}\n", s.re, s.im);
    let cases = [
        (sweep("# GHz S RI\n", 1, |f, s| row(f + 0.03, s)), "not harmonic"),
        (sweep("# GHz S RI\n", 1, |f, s| row(f.exp(), s)), "not harmonic"),
        (sweep("# GHz Z RI\n", 1, row), "Z-parameters"),
        (sweep("", 1, row), "line 1: "),
        (sweep("# GHz S RI\n", 1, row) + "6.5 0.1\n", "line 66: the last row is cut short"),
        (sweep("# GHz S RI\n", 60, row), "too few"),
    ];
    for (text, message) in cases {
        let error = respond(&text, 1).err().unwrap();
        assert!(error.contains(message), "{error}");
    }
}
