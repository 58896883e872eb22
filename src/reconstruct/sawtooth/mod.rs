//! The essentially nonoscillatory reconstruction of Cai, Gottlieb and Shu (1989, eqs. 2.10 to 2.16).

mod fit;
mod locate;
mod options;
mod reconstruction;
mod tooth;

pub use options::SawtoothOptions;
pub use reconstruction::{Sawtooth, SawtoothCurve, SawtoothIn};
