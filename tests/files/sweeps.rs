//! Touchstone sweeps of an ideal line with two mismatches, whose step response is two steps.

use std::f64::consts::TAU;

use ungibbs::{Complex, heap};

use crate::grid::Grid;
use crate::touchstone;

/// Round trips in ns, and reflections.
const ECHOES: [(f64, f64); 2] = [(1.37, 0.3), (2.81, -0.5)];

/// At `f` GHz.
fn reflection(f: f64) -> Complex<f64> {
    ECHOES.iter().map(|(time, size)| Complex::new((TAU * f * time).cos(), -(TAU * f * time).sin()) * size).sum()
}

/// Rows from `first` to 64 times 0.1 GHz, each from its frequency in GHz and S11.
fn sweep(heading: &str, first: u32, row: impl Fn(f64, Complex<f64>) -> String) -> String {
    (first..=64).map(|k| f64::from(k) / 10.0).fold(heading.to_owned(), |text, f| text + &row(f, reflection(f)))
}

fn grid(text: &str, ports: usize, every: usize, bins: Option<usize>) -> Result<Grid, String> {
    let port = touchstone::read(text.as_bytes(), Some(ports), 0);
    port.and_then(|port| Grid::new(&port.rows, (every > 1).then_some(every), bins))
        .map_err(|error| format!("{error:#}"))
}

#[track_caller]
fn gives_the_two_steps(grid: &Grid, tolerance: f64) {
    let (mut tdr, mut values) = (heap::Tdr::new(grid.sweep().record_len().unwrap()).unwrap(), vec![0.0; 2048]);
    let trace = tdr.process(&grid.sweep(), &mut values).unwrap();
    let edges = trace.report().edges().iter().filter(|edge| edge.height.abs() > tolerance);
    let found: Vec<_> = edges.map(|edge| (trace.time(edge.position), edge.height)).collect();
    let near = |(a, b): (&(f64, f64), (f64, f64))| (a.0 - b.0).abs() + (a.1 - b.1).abs() < tolerance;
    assert!(found.len() == 2 && found.iter().zip(ECHOES).all(near), "{found:?}");
    for (value, index) in values.iter().zip(0..) {
        let exact: f64 = ECHOES.iter().filter(|echo| echo.0 < trace.time(f64::from(index))).map(|echo| echo.1).sum();
        assert!((value - exact).abs() < tolerance, "{value} for {exact}");
    }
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
        gives_the_two_steps(&grid(&text, ports, 1, None).unwrap(), 1e-6);
    }
}

#[test]
fn sweeps_start_where_analysers_start_them() {
    // Whole hertz, from 50 kHz, 1 MHz and three steps up; then six digits in GHz.
    for (start, points) in [(5e4, 101), (1e6, 201), (1e8, 201)] {
        let frequencies = (0..points).map(|j| (start + (6e9 - start) * f64::from(j) / f64::from(points - 1)).floor());
        let text = |heading: &str, written: fn(f64) -> String| {
            let row = |f: f64| format!("{} {} {}\n", written(f), reflection(f / 1e9).re, reflection(f / 1e9).im);
            heading.to_owned() + &frequencies.clone().map(row).collect::<String>()
        };
        let whole = text("# HZ S RI R 50\n", |f| f.to_string());
        gives_the_two_steps(&grid(&whole, 1, 1, None).unwrap(), 1e-5);
        gives_the_two_steps(&grid(&whole, 1, 2, Some(45)).unwrap(), 1e-5);
        gives_the_two_steps(&grid(&whole.replace("50\n", "50\n0 -0.2 0\n"), 1, 1, None).unwrap(), 1e-5);
        gives_the_two_steps(
            &grid(&text("# GHZ S RI R 50\n", |f| format!("{:.5e}", f / 1e9)), 1, 1, None).unwrap(),
            1e-4,
        );
    }
    let harmonic = grid(&sweep("# GHz S RI\n", 1, |f, s| format!("{f} {} {}\n", s.re, s.im)), 1, 3, Some(20)).unwrap();
    assert!((harmonic.start - 3e8).abs() + (harmonic.step - 3e8).abs() < 1e-3 && harmonic.reflections.len() == 20);
}

/// The reflections at `port`, from 1, and its reference.
fn reflections(text: &str, ports: Option<usize>, port: usize) -> (Vec<Complex<f64>>, f64) {
    let port = touchstone::read(text.as_bytes(), ports, port - 1).unwrap();
    (port.rows.iter().map(|row| row.reflection).collect(), port.ohms)
}

#[test]
fn any_port_of_any_matrix_is_read() {
    for (ports, format) in
        [1, 2, 3, 4, 5, 20].into_iter().flat_map(|ports| ["", "Full", "Lower", "Upper"].map(|format| (ports, format)))
    {
        let line = |row: usize| {
            let columns = match format {
                "Lower" => 1..=row,
                "Upper" => row..=ports,
                _ => 1..=ports,
            };
            let pairs: Vec<_> = columns.map(|column| format!(" {row} {column}")).collect();
            pairs
                .chunks(4)
                .map(|four| four.concat() + if ports > 2 || row == ports { "\n" } else { "" })
                .collect::<String>()
        };
        let data: String = (1..=2).map(|f| f.to_string() + &(1..=ports).map(line).collect::<String>()).collect();
        let ohms: String = (1..=ports).map(|port| format!("{}\n", 10 * port)).collect();
        let text = if format.is_empty() {
            format!("# GHz S RI R {}\n# port impedances follow\n{data}", ohms.replace('\n', " "))
        } else {
            format!(
                "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] {ports}\n[Number of Frequencies] 2\n[Reference] {ohms}\
                 [Begin Information]\n[End]\n1 2\n[End Information]\n[Matrix Format] {format}\n[Network Data]\n{data}[End]\n9"
            )
        };
        for (port, named) in (1..=ports).flat_map(|port| [(port, None), (port, Some(ports))]) {
            let expected = (vec![Complex::new(port as f64, port as f64); 2], 10.0 * port as f64);
            assert_eq!(reflections(&text, named, port), expected, "{ports} {format}");
        }
    }
}

#[test]
fn impedances_and_their_kin_give_the_reflection_of_the_circuit() {
    // A tee: a and b in series from the two ports, and c from between them to ground.
    let (a, b, c) = (Complex::new(10.0, 30.0), Complex::new(5.0, -20.0), Complex::new(80.0, 15.0));
    let (z11, z22, one) = (a + c, b + c, Complex::new(1.0, 0.0));
    let det = z11 * z22 - c * c;
    // Each with the power of a resistance that normalises it.
    let matrices = [
        ("Z", [(z11, -1), (c, -1), (c, -1), (z22, -1)]),
        ("Y", [(z22 / det, 1), (-c / det, 1), (-c / det, 1), (z11 / det, 1)]),
        ("H", [(det / z22, -1), (-c / z22, 0), (c / z22, 0), (one / z22, 1)]),
        ("G", [(one / z11, 1), (c / z11, 0), (-c / z11, 0), (det / z11, -1)]),
    ];
    let seen = |near: Complex<f64>, far: Complex<f64>, own: f64, load: f64| {
        let input = near + c * (far + load) / (c + far + load);
        (input - own) / (input + own)
    };
    for (letter, matrix) in matrices {
        let row = |ohms: f64| {
            matrix.map(|(entry, power)| entry * ohms.powi(power)).map(|x| format!(" {} {}", x.re, x.im)).concat()
        };
        let first = format!("# MHz {letter} RI R 75\n1{}\n", row(75.0));
        let second = format!(
            "[Version] 2.0\n# MHz {letter} RI\n[Number of Ports] 2\n[Reference] 75 25\n[Network Data]\n1{}\n",
            row(1.0)
        );
        for (text, other) in [(first, 75.0), (second, 25.0)] {
            for (port, exact) in [(1, seen(a, b, 75.0, other)), (2, seen(b, a, other, 75.0))] {
                assert!((reflections(&text, Some(2), port).0[0] - exact).norm_sqr() < 1e-28, "port {port} of {text}");
            }
        }
    }
}

#[test]
fn a_bad_sweep_is_refused_by_name() {
    let row = |f: f64, s: Complex<f64>| format!("{f} {} {}\n", s.re, s.im);
    let cases = [
        (sweep("# GHz S RI\n", 25, row), "25.0 of its steps of 100 MHz above 0 Hz. It has no step response"),
        (sweep("# GHz S RI\n", 1, |f, s| row(f.exp(), s)), "must be linear"),
        (sweep("# GHz S RI\n", 1, |f, s| row(f + f * f / 1000.0, s)), "the steps drift"),
        (
            sweep("# GHz S RI\n", 1, |f, s| if f == 3.0 { String::new() } else { row(f, s) }),
            "line 31: the sweep steps by 200 MHz",
        ),
        (sweep("# GHz S RI\n", 1, row) + "0.1 0 0\n", "line 66: 100 MHz follows 6.4 GHz"),
        (sweep("[Version] 2.0\n# GHz S RI\n[Number of Frequencies] 65\n[Network Data]\n", 1, row), "declares 65"),
        (sweep("# GHz S RI R 0\n", 1, row), "not positive"),
        (sweep("", 1, row), "line 1: "),
        (sweep("# GHz S RI\n", 1, row) + "6.5 0.1\n", "line 66: the last row is cut short"),
        (sweep("# GHz S RI\n", 60, row), "too few"),
    ];
    for (text, message) in cases {
        let error = grid(&text, 1, 1, None).err().unwrap();
        assert!(error.contains(message), "{error}");
    }
    assert!(
        grid(&sweep("# GHz S RI\n", 2, row), 2, 1, None).err().unwrap().contains("line 2: a row of a 2-port has 9")
    );
    let second = touchstone::read(sweep("# GHz S RI\n", 1, row).as_bytes(), Some(1), 1);
    assert!(second.unwrap_err().to_string().contains("no port 2"));
}

#[test]
fn a_dense_sweep_is_thinned_and_a_short_last_step_is_dropped() {
    let row = |f: f64| format!("{f} {} {}\n", reflection(f).re, reflection(f).im);
    let dense: String = (0..1000).map(|j| row(0.0063 * (12.07 + f64::from(j)))).collect();
    let short: String = (1..=64).map(|j| f64::from(j) / 10.0).chain([6.43]).map(row).collect();
    for (rows, warning) in [(dense, "one row in 4"), (short, "line 66: the last step is short")] {
        let grid = grid(&format!("# GHz S RI\n{rows}"), 1, 1, None).unwrap();
        assert!(grid.warnings.concat().contains(warning), "{:?}", grid.warnings);
        gives_the_two_steps(&grid, 1e-4);
    }
}

#[test]
fn a_port_impedance_in_comments_is_used_if_it_is_real_and_constant() {
    type Comment = fn(f64) -> String;
    let text = |comment: Comment| {
        sweep("! Port impedances are below\n# GHz S RI\n", 1, |f, _| format!("{f} 0 0 1 0 1 0 0 0\n{}\n", comment(f)))
    };
    let forms: [Comment; 3] = [
        |_| "! Port Impedance 50 0 75.0 -0".into(),
        |_| "! Gamma ! 0 1 0 1\n! Port Impedance50 0\n!      75 0".into(),
        |f| format!("! Port Impedance 50 {f} 0 0 0 0 75 0"),
    ];
    for form in forms {
        assert_eq!(reflections(&text(form), None, 2).1, 75.0);
    }
    let faults: [(Comment, &str); 3] = [
        (|f| format!("! Port Impedance 75 {f} 50 0"), "is complex"),
        (|f| format!("! Port Impedance {} 0 50 0", 75.0 + f), "changes from 75.1 to 81.4 ohms"),
        (|_| "! Port Impedance 75 0 50".into(), "3 numbers"),
    ];
    for (form, message) in faults {
        assert!(grid(&text(form), 2, 1, None).err().unwrap().contains(message));
    }
}
