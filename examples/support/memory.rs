//! Vectors whose size a file decides. Where the usual calls would abort the program, these say "out of memory".

// Each program uses a part of this.
#![allow(dead_code)]

use anyhow::Result;
use ungibbs::Error;

/// Makes sure that `more` values can be pushed.
pub fn grow<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    Ok(values.try_reserve(more).map_err(|_| Error::OutOfMemory)?)
}

pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    grow(&mut values, len)?;
    values.resize(len, value);
    Ok(values)
}

pub fn collected<T>(values: impl Iterator<Item = T>) -> Result<Vec<T>> {
    try_collected(values.map(Ok))
}

/// The `values`, or the first error among them.
pub fn try_collected<T>(values: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    grow(&mut all, values.size_hint().0)?;
    for value in values {
        grow(&mut all, 1)?;
        all.push(value?);
    }
    Ok(all)
}
