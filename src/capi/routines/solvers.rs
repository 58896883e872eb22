//! The ENO and the Fourier spectral viscosity solver, with the flux as a callback.

use super::prelude::*;
use super::viscosity::ungibbs_viscosity_fN;
use crate::slices::{check_len, copy};
use crate::solve::{EnoIn, EnoOptions, Flux, FourierSvIn, FourierSvOptions, NumericalFlux, Solver, Stepping};

type Eno = EnoIn<fN, Lent, Law>;
type FourierSv = FourierSvIn<fN, Lent, Law>;

/// The equation u_t + f(u)_x = 0 on a period, and how to step it. A solver keeps a copy.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_law_fN {
    /// The size of this struct.
    pub size: usize,
    /// f(u). It need not be convex.
    pub flux: Option<unsafe extern "C" fn(context: *mut c_void, u: fN) -> fN>,
    /// The derivative f'(u).
    pub speed: Option<unsafe extern "C" fn(context: *mut c_void, u: fN) -> fN>,
    /// Passed to both, for as long as the solver is used.
    pub context: *mut c_void,
    /// The most steps of one call, which stops as soon as it sees that it would need more. 0 gives 2^24.
    pub max_steps: usize,
    /// The length of the domain. 0 gives 2 pi.
    pub period: fN,
    /// If not 0, the longest step, for accuracy in time.
    pub max_step: fN,
}

/// Choices for the ENO scheme. The defaults need no tuning.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_eno_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// The limiter's M: two thirds of the largest |u''| at smooth extrema. With 0 the variation never grows.
    pub limiter_m: fN,
    /// Not 0 for the limiter, which bounds the total variation and leaves shocks less sharp.
    pub limiter: u32,
    /// Not 0 for the flux of Lax and Friedrichs, where a face has two states, instead of Godunov's.
    pub lax_friedrichs: u32,
}

/// A caller's law, with both callbacks present unless it only serves to measure a workspace.
#[derive(Clone, Copy)]
pub(super) struct Law(ungibbs_law_fN);

impl Law {
    const NONE: Self = Self(ungibbs_law_fN {
        size: 0,
        flux: None,
        speed: None,
        context: core::ptr::null_mut(),
        max_steps: 0,
        period: 0.0,
        max_step: 0.0,
    });

    fn stepping(&self) -> Stepping<fN> {
        let stepping = unless_zero(Stepping::new(), self.0.max_step, Stepping::max_step);
        unless_zero(stepping, self.0.max_steps, Stepping::max_steps)
    }
}

impl Flux<fN> for Law {
    fn value(&self, u: fN) -> fN {
        // SAFETY: the caller vouches for its callbacks and their context.
        self.0.flux.map_or(fN::NAN, |flux| unsafe { flux(self.0.context, u) })
    }
    fn speed(&self, u: fN) -> fN {
        // SAFETY: as above.
        self.0.speed.map_or(fN::NAN, |speed| unsafe { speed(self.0.context, u) })
    }
}

impl Object for Eno {
    const TAG: u32 = tag::<fN>(*b"eno");
    type Shape = (usize, Law, EnoOptions<fN>);

    fn build_in(arena: &mut Arena, (len, law, options): Self::Shape) -> Result<Self, Error> {
        let mut solver = Self::build(arena, len, law)?;
        solver.set_options(unless_zero(options, law.0.period, EnoOptions::period))?;
        solver.set_stepping(law.stepping()).map(|()| solver)
    }
}

impl Object for FourierSv {
    const TAG: u32 = tag::<fN>(*b"fsv");
    type Shape = (usize, Law, FourierSvOptions<fN>);

    fn build_in(arena: &mut Arena, (len, law, options): Self::Shape) -> Result<Self, Error> {
        let mut solver = Self::build(arena, len, law)?;
        solver.set_options(unless_zero(options, law.0.period, FourierSvOptions::period))?;
        solver.set_stepping(law.stepping()).map(|()| solver)
    }
}

/// Builds a solver of `len` values for a `law`, with the options that `read` gives.
unsafe fn init<X: Object<Shape = (usize, Law, O)>, O>(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    law: *const ungibbs_law_fN,
    read: impl FnOnce(&mut Call) -> Result<O, Refusal>,
) -> ungibbs_status {
    let mut shape = None;
    let status = run(|call| {
        let law = call.options(law)?;
        require(law.flux.is_some() && law.speed.is_some(), UNGIBBS_NULL)?;
        shape = Some((len, Law(law), read(call)?));
        Ok(())
    });
    shape.map_or(status, |shape| workspace::init::<X>(workspace, size, shape))
}

unsafe fn set<X: Object + Solver<fN>>(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    time: fN,
) -> ungibbs_status {
    run(|call| {
        Error::require(time.is_finite(), "the time", "finite")?;
        let (values, solver) = (call.input(values, len)?, call.open::<X>(workspace)?);
        Ok(solver.set_values(values).and_then(|()| solver.set_time(time))?)
    })
}

unsafe fn get<X: Object + Solver<fN>>(
    workspace: *mut c_void,
    values: *mut fN,
    len: usize,
    time: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (values, time, solver) =
            (call.output(values, len)?, call.optional_result(time)?, call.open::<X>(workspace)?);
        check_len(len, solver.values().len())?;
        copy(solver.values(), values);
        time.set(solver.time())
    })
}

/// The bytes of workspace for the ENO spectral scheme on `len` >= 8 cells.
#[unsafe(export_name = symbol!("ungibbs_eno_size"))]
pub extern "C" fn eno_size(len: usize) -> usize {
    workspace::size::<Eno>((len, Law::NONE, Default::default()))
}

/// Prepares a workspace of `size` bytes to solve a `law`, from zeros at time 0. The values are cell averages, cell j
/// being centred on j * period / len. Shocks are one cell wide, and do not ring.
#[unsafe(export_name = symbol!("ungibbs_eno_init"))]
pub unsafe extern "C" fn eno_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    law: *const ungibbs_law_fN,
    options: *const ungibbs_eno_options_fN,
) -> ungibbs_status {
    init::<Eno, _>(workspace, size, len, law, |call| {
        let given = call.options(options)?;
        let rule = if given.lax_friedrichs == 0 { NumericalFlux::Godunov } else { NumericalFlux::LaxFriedrichs };
        let options = EnoOptions::new().numerical_flux(rule);
        Ok(if given.limiter == 0 && given.limiter_m == 0.0 { options } else { options.limiter(given.limiter_m) })
    })
}

/// Replaces the solution by `len` `values`, which belong to `time`.
#[unsafe(export_name = symbol!("ungibbs_eno_set"))]
pub unsafe extern "C" fn eno_set(workspace: *mut c_void, values: *const fN, len: usize, time: fN) -> ungibbs_status {
    set::<Eno>(workspace, values, len, time)
}

/// Marches in stable steps, and lands exactly on `time`. After a refusal the solver holds its last good state.
#[unsafe(export_name = symbol!("ungibbs_eno_advance"))]
pub unsafe extern "C" fn eno_advance(workspace: *mut c_void, time: fN) -> ungibbs_status {
    run(|call| Ok(call.open::<Eno>(workspace)?.advance_to(time)?))
}

/// Writes the solution's `len` `values`, and their `time` unless that is null.
#[unsafe(export_name = symbol!("ungibbs_eno_get"))]
pub unsafe extern "C" fn eno_get(workspace: *mut c_void, values: *mut fN, len: usize, time: *mut fN) -> ungibbs_status {
    get::<Eno>(workspace, values, len, time)
}

/// Writes the shocks and contacts that the scheme sees now, from left to right and in cells, and their `count`. If that
/// is above `capacity`, only the first are written.
#[unsafe(export_name = symbol!("ungibbs_eno_edges"))]
pub unsafe extern "C" fn eno_edges(
    workspace: *mut c_void,
    edges: *mut ungibbs_edge_fN,
    capacity: usize,
    count: *mut usize,
) -> ungibbs_status {
    run(|call| {
        let (edges, count, mut found) = (call.output(edges, capacity)?, call.result(count)?, 0);
        for edge in call.open::<Eno>(workspace)?.edges() {
            crate::slices::set_if_inside(edges, found, edge.into());
            found += 1;
        }
        count.set(found)
    })
}

/// The bytes of workspace for Fourier spectral viscosity on `len` >= 4 samples.
#[unsafe(export_name = symbol!("ungibbs_fourier_sv_size"))]
pub extern "C" fn fourier_sv_size(len: usize) -> usize {
    workspace::size::<FourierSv>((len, Law::NONE, Default::default()))
}

/// Prepares a workspace of `size` bytes to solve a `law`, from zeros at time 0. The values are those at
/// j * period / len, and ring at a shock. Unless the `viscosity` says otherwise, its amplitude follows the largest speed,
/// and its profile is smooth only where that finds the entropy solution.
#[unsafe(export_name = symbol!("ungibbs_fourier_sv_init"))]
pub unsafe extern "C" fn fourier_sv_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    law: *const ungibbs_law_fN,
    viscosity: *const ungibbs_viscosity_fN,
) -> ungibbs_status {
    init::<FourierSv, _>(workspace, size, len, law, |call| {
        Ok(FourierSvOptions::new().viscosity(call.options(viscosity)?.fourier()?))
    })
}

/// Replaces the solution by `len` `values`, which belong to `time`.
#[unsafe(export_name = symbol!("ungibbs_fourier_sv_set"))]
pub unsafe extern "C" fn fourier_sv_set(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    time: fN,
) -> ungibbs_status {
    set::<FourierSv>(workspace, values, len, time)
}

/// Marches in stable steps, and lands exactly on `time`. After a refusal the solver holds its last good state.
#[unsafe(export_name = symbol!("ungibbs_fourier_sv_advance"))]
pub unsafe extern "C" fn fourier_sv_advance(workspace: *mut c_void, time: fN) -> ungibbs_status {
    run(|call| Ok(call.open::<FourierSv>(workspace)?.advance_to(time)?))
}

/// Writes the solution's `len` `values`, and their `time` unless that is null.
#[unsafe(export_name = symbol!("ungibbs_fourier_sv_get"))]
pub unsafe extern "C" fn fourier_sv_get(
    workspace: *mut c_void,
    values: *mut fN,
    len: usize,
    time: *mut fN,
) -> ungibbs_status {
    get::<FourierSv>(workspace, values, len, time)
}
