//! Tables in Markdown, which `scripts/check_manual.py` compares with those of the manual.

/// The median of the `values`, and the largest in brackets.
pub fn median_and_worst(values: impl IntoIterator<Item = f64>) -> String {
    let [median, worst] = median_and_largest(values);
    format!("{median:.1e} ({worst:.1e})")
}

pub fn median_and_largest(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    [values[values.len() / 2], values[values.len() - 1]]
}

/// Each row is a name and a cell for each of the `columns`.
pub fn print<'a>(title: &str, columns: &[&str], rows: impl IntoIterator<Item = (&'a str, Vec<String>)>) {
    println!("| {title} | {} |\n|---|{}", columns.join(" | "), "---:|".repeat(columns.len()));
    rows.into_iter().for_each(|(name, cells)| println!("| {name} | {} |", cells.join(" | ")));
    println!();
}
