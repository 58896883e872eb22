//! What people, spreadsheets and instruments put in a cell instead of a number.

/// What stands for a value that is missing or out of range.
const GAPS: [&str; 10] = ["n/a", "na", "null", "none", "over", "overflow", "overload", "-", "--", "?"];
/// The spreadsheet errors that have neither ! nor ? nor /: "not available" in some languages, and "still loading".
const BARE_ERRORS: [&str; 8] =
    ["NV", "YOK", "HIÁNYZIK", "NEDOSTUPNÝ", "NENÍ_K_DISPOZICI", "NEDOSTUPNÉ", "GETTING_DATA", "ERROR"];
/// The first word of the label of a summary row.
const SUMMARIES: [&str; 14] = [
    "mean", "average", "avg", "median", "total", "sum", "min", "minimum", "max", "maximum", "std", "stdev", "rms",
    "count",
];

/// Whether it is a spreadsheet's error in any language, such as #DIV/0!, #ЗНАЧ!, #N/B or Err:502, or the #### of a
/// column that is too narrow.
fn is_error(field: &str) -> bool {
    let Some(name) = field.strip_prefix('#') else {
        return field.split_once(':').is_some_and(|(word, code)| {
            word.chars().all(char::is_alphabetic)
                && word.len() <= 12
                && code.len() == 3
                && code.parse::<u16>().is_ok_and(|code| code / 100 == 5)
        });
    };
    let word = name.split(' ').next().unwrap_or(name);
    let slashed = word.contains('/') && !word.chars().any(char::is_lowercase) && word.chars().count() <= 7;
    let marked = name.ends_with(['!', '?']) && (word == name || !name.chars().any(char::is_lowercase));
    is_rule(field) || (!word.is_empty() && (slashed || marked)) || BARE_ERRORS.contains(&name)
}

/// Whether it is a row of #, which among comments is one of them.
pub fn is_rule(field: &str) -> bool {
    field.len() > 1 && field.bytes().all(|byte| byte == b'#')
}

/// Whether it takes the place of a number that could not be given.
pub fn is_spoilt(field: &str) -> bool {
    is_error(field) || GAPS.iter().any(|gap| field.eq_ignore_ascii_case(gap))
}

/// Whether a line that starts with this field is a comment, or the fence of a table pasted from Markdown.
pub fn starts_comment(field: &str) -> bool {
    (field.starts_with('#') && !is_error(field)) || field.starts_with("```")
}

/// Whether it is a word in capitals after a #. Among the data, that is more likely an error than a comment.
pub fn is_tag(field: &str) -> bool {
    let capitals =
        |name: &str| name.chars().all(|letter| letter == '_' || (letter.is_alphabetic() && !letter.is_lowercase()));
    field.strip_prefix('#').is_some_and(|name| !name.is_empty() && name != "END" && name != "EOF" && capitals(name))
}

/// Whether it labels a row that sums the others up.
pub fn is_summary(field: &str) -> bool {
    let word = field.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or("");
    SUMMARIES.iter().any(|summary| word.eq_ignore_ascii_case(summary))
}
