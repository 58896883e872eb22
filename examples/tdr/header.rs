//! The option line and the keywords.

use anyhow::{Context, Result, bail, ensure};

use super::numbers;
use crate::text::{number, quote};

/// How a complex number is written.
#[derive(Clone, Copy)]
pub enum Form {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

/// What a matrix describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameters {
    Scattering,
    Impedance,
    Admittance,
    Hybrid,
    InverseHybrid,
}

/// The entries of a matrix that are written, row by row.
#[derive(Clone, Copy, PartialEq)]
pub enum Entries {
    Full,
    Lower,
    Upper,
}

/// What a line without a keyword belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Data,
    Reference,
    /// Free text, up to its own closing keyword.
    Information,
    /// A keyword that does not bear on the reflections.
    Other,
    End,
}

/// All that a file says of its data.
pub struct Header {
    pub section: Section,
    has_options: bool,
    /// It is of version 2, whose impedances and admittances are not normalised.
    pub has_keywords: bool,
    /// In hertz.
    pub unit: f64,
    pub form: Form,
    pub parameters: Parameters,
    pub entries: Entries,
    pub ports: Option<usize>,
    pub frequencies: Option<usize>,
    /// The resistances of the option line: none, one for all ports, or one each.
    pub resistances: Vec<f64>,
    /// Those after `[Reference]`, which take their place.
    pub references: Vec<f64>,
}

impl Header {
    /// The defaults of the specification.
    pub fn new(ports: Option<usize>) -> Self {
        Self {
            section: Section::Data,
            has_options: false,
            has_keywords: false,
            unit: 1e9,
            form: Form::MagnitudeAngle,
            parameters: Parameters::Scattering,
            entries: Entries::Full,
            ports,
            frequencies: None,
            resistances: Vec::new(),
            references: Vec::new(),
        }
    }

    /// Takes in a line, in lower case and without its comment. Gives `false` for one of network data.
    pub fn read(&mut self, text: &str) -> Result<bool> {
        if let Some((keyword, value)) = text.strip_prefix('[').and_then(|text| text.split_once(']')) {
            let keyword = keyword.split([' ', '\t', '_']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
            if self.section != Section::Information || keyword == "end information" {
                self.keyword(&keyword, value.trim())?;
            }
        } else if let Some(options) = text.strip_prefix('#') {
            // Only the first option line counts.
            if !self.has_options && self.section != Section::Information {
                self.options(options)?;
            }
        } else if self.section == Section::Reference {
            self.references.extend(numbers(text)?);
        } else if self.section == Section::Data {
            ensure!(self.has_options, "{} comes before the option line, such as # GHz S RI R 50", quote(text));
            return Ok(false);
        }
        Ok(true)
    }

    fn options(&mut self, line: &str) -> Result<()> {
        self.has_options = true;
        for word in line.split_whitespace() {
            match word {
                "hz" => self.unit = 1.0,
                "khz" => self.unit = 1e3,
                "mhz" => self.unit = 1e6,
                "ghz" => self.unit = 1e9,
                "ri" => self.form = Form::RealImaginary,
                "ma" => self.form = Form::MagnitudeAngle,
                "db" => self.form = Form::DecibelAngle,
                "s" => self.parameters = Parameters::Scattering,
                "z" => self.parameters = Parameters::Impedance,
                "y" => self.parameters = Parameters::Admittance,
                "h" => self.parameters = Parameters::Hybrid,
                "g" => self.parameters = Parameters::InverseHybrid,
                "r" => {}
                _ => self.resistances.push(
                    number(word.trim_start_matches('r'))
                        .with_context(|| format!("{} is not a Touchstone option", quote(word)))?,
                ),
            }
        }
        Ok(())
    }

    fn keyword(&mut self, keyword: &str, value: &str) -> Result<()> {
        let count = || value.parse().ok().with_context(|| format!("[{keyword}] needs a count, not {}", quote(value)));
        self.has_keywords = true;
        self.section = Section::Other;
        match keyword {
            "number of ports" => self.ports = Some(count()?),
            "number of frequencies" => self.frequencies = Some(count()?),
            "reference" => (self.references, self.section) = (numbers(value)?, Section::Reference),
            "matrix format" => {
                self.entries = match value {
                    "full" => Entries::Full,
                    "lower" => Entries::Lower,
                    "upper" => Entries::Upper,
                    _ => bail!("{} is not a matrix format", quote(value)),
                }
            }
            "mixed-mode order" => bail!("mixed-mode parameters are not read: save them single-ended"),
            "begin information" => self.section = Section::Information,
            "network data" => self.section = Section::Data,
            "noise data" | "end" => self.section = Section::End,
            _ => {}
        }
        Ok(())
    }
}
