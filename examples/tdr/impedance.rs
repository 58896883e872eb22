//! Port impedances in comments. Field solvers and scikit-rf write them after each row, in the place of a reference:
//!
//! ```text
//! ! Port Impedance 75 0 50 0
//! ```

use anyhow::{Context, Result, bail, ensure};

use crate::text::number;

/// An impedance counts as real and constant to within this share of itself.
const TOLERANCE: f64 = 1e-3;

/// What the comments have said so far.
#[derive(Default)]
pub struct PortImpedances {
    /// The first comment, and the one that is being read: each a line, and its numbers.
    first: Option<(usize, Vec<f64>)>,
    open: Option<(usize, Vec<f64>)>,
    /// For each number of the first, the farthest that a later comment has for it.
    farthest: Vec<f64>,
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split([' ', '\t', '!', ':']).filter(|word| !word.is_empty()).map(number).collect()
}

impl PortImpedances {
    /// Takes in the `comment` of a line, in lower case. With many ports, the list continues on lines of only numbers.
    pub fn read(&mut self, line: usize, comment: &str) -> Result<()> {
        if let (Some((_, open)), Some(more)) = (&mut self.open, numbers(comment).filter(|more| !more.is_empty())) {
            crate::memory::grow(open, more.len())?;
            open.extend(more);
            return Ok(());
        }
        self.close()?;
        let listed = comment.trim_start_matches([' ', '\t', '!']).strip_prefix("port impedance").and_then(numbers);
        self.open = listed.map(|listed| (line, listed));
        Ok(())
    }

    /// Ends the comment that is being read.
    pub fn close(&mut self) -> Result<()> {
        let Some((line, listed)) = self.open.take().filter(|(_, listed)| !listed.is_empty()) else { return Ok(()) };
        let Some((_, first)) = &self.first else {
            self.farthest = crate::memory::collected(listed.iter().copied())?;
            self.first = Some((line, listed));
            return Ok(());
        };
        ensure!(listed.len() == first.len(), "line {line}: these are not as many port impedances as before");
        for ((farthest, first), value) in self.farthest.iter_mut().zip(first).zip(listed) {
            if value.is_nan() || (value - first).abs() > (*farthest - first).abs() {
                *farthest = value;
            }
        }
        Ok(())
    }

    /// The resistance of one `port` of so many `ports`, if the comments give impedances.
    pub fn ohms(mut self, port: usize, ports: usize) -> Result<Option<f64>> {
        self.close()?;
        let Some((line, first)) = self.first else { return Ok(None) };
        // A real number or a pair for each port, or a matrix of pairs with them on its diagonal.
        let (real, imaginary) = match first.len() {
            len if len == ports => (port, None),
            len if len == 2 * ports => (2 * port, Some(2 * port + 1)),
            len if len == 2 * ports * ports => (2 * port * (ports + 1), Some(2 * port * (ports + 1) + 1)),
            len => bail!("line {line}: {len} numbers are not the impedances of {ports} ports"),
        };
        let ohms = first[real];
        let is_near = |value: f64, wanted: f64| (value - wanted).abs() <= TOLERANCE * ohms;
        let check = || {
            ensure!(ohms > 0.0 && ohms.is_finite(), "is not positive");
            let is_real = |index: usize| is_near(first[index], 0.0) && is_near(self.farthest[index], 0.0);
            ensure!(imaginary.is_none_or(is_real), "is complex");
            ensure!(is_near(self.farthest[real], ohms), "changes from {ohms} to {} ohms", self.farthest[real]);
            Ok(Some(ohms))
        };
        check()
            .map_err(|fault| anyhow::anyhow!("the port impedance {fault}. Export the data renormalised to 50 ohms"))
            .with_context(|| format!("the comments from line {line} on"))
    }
}
