//! Errors against the number of cells, as the docs print them beside those of WENO5.

use crate::errors::{GRIDS, TABLE_COURANT, eno, errors, weno};
use crate::figure::{Figure, assert_met};

/// Over the whole period by ENO and by WENO5, and then in the smooth region.
const DOCUMENTED: [[f64; 4]; 5] = [
    [1.1e-3, 4.2e-3, 1.1e-3, 5.1e-5],
    [8.2e-5, 1.7e-3, 2.8e-5, 5.1e-6],
    [4.3e-6, 7.0e-4, 1.9e-7, 6.8e-7],
    [3.2e-7, 3.9e-4, 1.8e-9, 8.5e-8],
    [2.0e-9, 8.5e-5, 6.9e-12, 1.3e-9],
];

#[test]
fn the_whole_period_converges_at_more_than_third_order_and_by_weno5_at_first() {
    let (mut figures, mut before) = (Vec::new(), None);
    for (cells, row) in GRIDS.into_iter().zip(DOCUMENTED) {
        let (ours, peer) = (errors(eno(cells)), errors(weno(cells, TABLE_COURANT)));
        let entries = [ours.0, peer.0, ours.1, peer.1].into_iter().zip(row);
        figures.extend(entries.map(|(error, printed)| Figure::new(format!("{cells} cells"), error).near(printed, 0.1)));
        if let Some((coarse, larger, peers)) = before.replace((cells as f64, ours.0, peer.0)) {
            let order = |ratio: f64| Figure::new(format!("order at {cells} cells"), ratio.log(cells as f64 / coarse));
            figures.extend([order(larger / ours.0).between(3.4, 5.0), order(peers / peer.0).between(0.7, 1.5)]);
        }
    }
    figures.push(Figure::new("WENO5 on 192 cells with a long step", errors(weno(192, 1.2)).0).between(8e-5, 1e-4));
    assert_met(Ok(figures), 29);
}
