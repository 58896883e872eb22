//! Values between the samples of a record that has been corrected with a step response.

use crate::Real;
use crate::edge::{EdgeList, Record, Treatment};

/// The samples that a value is interpolated from.
const STENCIL: usize = 6;

/// The value at `cell` + `offset` of a `record` that jumps at the sharp edges in the `list`, and is smooth between them.
pub(super) fn interpolate<T: Real>(record: Record<'_, T>, list: &EdgeList<'_, T>, cell: usize, offset: T) -> T {
    let len = record.values.len() as isize;
    let centred = cell as isize - isize::from(offset < T::ZERO) + 1 - STENCIL as isize / 2;
    let first = if record.periodic { centred } else { centred.min(len - STENCIL as isize).max(0) };
    let time = T::of_i32((cell as isize - first) as i32) + offset;

    // Each node is moved to the side of the edges on which the value lies.
    let mut values: [T; STENCIL] = core::array::from_fn(|node| record.at(first + node as isize));
    for start in [first - len, first, first + len].map(|start| T::of_i32(start as i32)) {
        let near = list.iter().skip(list.edges().partition_point(|edge| edge.position < start));
        for (edge, treatment) in near.take_while(|(edge, _)| edge.position < start + T::of_usize(STENCIL)) {
            let is_after = |time: T| treatment == Treatment::Sharpened && time > edge.position - start;
            let step = |time: T| if is_after(time) { edge.height } else { T::ZERO };
            for (value, node) in values.iter_mut().zip(0..) {
                *value += step(time) - step(T::of_i32(node));
            }
        }
    }

    let lagrange = |node: i32| {
        let others = (0..STENCIL as i32).filter(|&other| other != node);
        others.fold(T::ONE, |weight, other| weight * (time - T::of_i32(other)) / T::of_i32(node - other))
    };
    values.into_iter().zip(0..).map(|(value, node)| value * lagrange(node)).sum()
}
