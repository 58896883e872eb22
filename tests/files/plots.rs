//! Plots take any numbers and any text.

use crate::plot::{self, Envelope, Ink, Panel};

#[test]
fn text_stays_text() {
    let text = "</text><script>&\u{0}\u{1b}";
    let panel = Panel::new(text).axes(text, text).line(text, Ink::Blue, [(0.0, 0.0), (1.0, 1.0)]);
    let svg = plot::svg(&[panel], 1).unwrap();
    assert_eq!(svg.matches("&lt;/text&gt;&lt;script&gt;&amp;").count(), 4);
    assert!(!svg.contains("<script") && !svg.contains(['\u{0}', '\u{1b}']));
}

#[test]
fn extreme_numbers_give_finite_coordinates_and_labels() {
    let extremes = [0.0, 5e-324, 1e-300, 1.0, 1.0 + f64::EPSILON, -f64::MAX, f64::MAX, f64::INFINITY, f64::NAN];
    for (a, b) in extremes.into_iter().flat_map(|a| extremes.map(|b| (a, b))) {
        let panel = Panel::new("").line_and_points("u", Ink::Blue, [(a, b), (b, a)]).marks("m", Ink::Red, [a]);
        let svg = plot::svg(&[panel.clone(), panel.clone().log_x().log_y(), panel.x_range(a..b)], 2).unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf") && !svg.contains("214748364"), "{a} {b}");
    }
}

#[test]
fn thinning_keeps_spikes_and_order() {
    let value = |i: u32| f64::from(i8::from(i == 123_457) - i8::from(i == 876_543));
    let envelope: Envelope = (0..1_000_000).map(|i| (f64::from(i), value(i))).collect();
    let kept: Vec<_> = envelope.points().collect();
    assert!(kept.len() <= 4096 && kept.is_sorted_by_key(|point| point.0));
    assert!(kept.contains(&(123_457.0, 1.0)) && kept.contains(&(876_543.0, -1.0)));
}

#[test]
fn a_short_series_is_not_thinned() {
    let points: Vec<_> = (0..2048).map(|i| (f64::from(i), f64::from(i % 7))).collect();
    assert!(points.iter().copied().collect::<Envelope>().points().eq(points.iter().copied()));
}
