//! MacCormack's finite differences, which the paper compares with.

/// Points on [0, 1], as in the paper.
pub const POINTS: usize = 1000;

pub fn node(j: usize) -> f64 {
    j as f64 / (POINTS - 1) as f64
}

/// The temperatures at `time`, from `initial` ones at rest, for a heat flux `wall` into x = 0. The CFL number is 1/2.
pub fn solve(initial: impl Fn(f64) -> f64, wall: f64, time: f64) -> Vec<f64> {
    let steps = (2.0 * time / node(1)).round();
    let (dt, last) = (time / steps, POINTS - 1);
    // An Euler step with differences to the right (`back` = 0) or to the left (1), and inwards at the walls.
    let euler = |old: &[[f64; 2]], back: usize| -> Vec<[f64; 2]> {
        let point = |j: usize| {
            let left = j.saturating_sub(back).min(last - 1);
            let [dt_dx, dq_dx] = [0, 1].map(|i| (old[left + 1][i] - old[left][i]) / node(1));
            let flux = match j {
                0 => wall,
                _ if j == last => 0.0,
                _ => old[j][1] - dt * (dt_dx + 2.0 * old[j][1]),
            };
            [old[j][0] - dt * dq_dx, flux]
        };
        (0..POINTS).map(point).collect()
    };
    let mut state: Vec<[f64; 2]> = (0..POINTS).map(|j| [initial(node(j)), if j == 0 { wall } else { 0.0 }]).collect();
    for _ in 0..steps as usize {
        let corrected = euler(&euler(&state, 0), 1);
        state.iter_mut().zip(corrected).for_each(|(old, new)| *old = [0, 1].map(|i| 0.5 * (old[i] + new[i])));
    }
    state.into_iter().map(|[temperature, _]| temperature).collect()
}
