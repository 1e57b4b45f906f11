//! Finds the rows in which a spreadsheet sums up others.

use std::collections::HashSet;

use super::header::simplified;
use crate::import::cells::Line;

/// What such a row is called by itself, and beside the name of its group.
const ALONE: [&str; 3] = ["grandtotal", "gesamtergebnis", "totalgénéral"];
const WORDS: [&str; 11] = [
    "subtotal", "totals", "totalfor", "total", "sum", "count", "average", "ergebnis", "totaal",
    "totale", "summe",
];

/// Whether a cell says “Total” or the like, perhaps with a count after it.
pub(in crate::import) fn is_total(cell: &str) -> bool {
    let word = simplified(cell.split([':', '(']).next().unwrap_or_default());
    ALONE.contains(&&*word) || WORDS.contains(&&*word)
}

/// Takes the totals out of `lines`, and gives their numbers.
///
/// A subtotal, such as “Hill Total”, must name a group that its column has, so that a customer
/// called “Total Fitness” stays.
pub(super) fn remove(lines: &mut Vec<Line>) -> Vec<usize> {
    let group = |cell: &str| {
        let name = simplified(cell.split('(').next()?);
        let rest =
            WORDS.iter().find_map(|word| name.strip_suffix(word).or(name.strip_prefix(word)));
        rest.map(String::from)
    };
    // The cheap test spares most cells a copy.
    let may_sum = |cell: &str| {
        let has = |word: &str| {
            cell.as_bytes().windows(word.len()).any(|it| it.eq_ignore_ascii_case(word.as_bytes()))
        };
        ["tota", "sum", "count", "average", "ergebnis"].into_iter().any(has)
    };
    let groups = |line: &Line| -> Vec<(usize, String)> {
        let cells =
            line.cells.iter().enumerate().filter(|(_, cell)| cell.len() < 200 && may_sum(cell));
        cells.filter_map(|(column, cell)| Some((column, group(cell)?))).collect()
    };
    let named: Vec<Vec<(usize, String)>> = lines.iter().map(groups).collect();
    let columns: HashSet<usize> = named.iter().flatten().map(|group| group.0).collect();
    let values = lines.iter().flat_map(|line| columns.iter().map(move |&at| (at, line.cell(at))));
    let known: HashSet<(usize, String)> =
        values.map(|(at, cell)| (at, simplified(cell))).filter(|it| !it.1.is_empty()).collect();

    let mut named = named.into_iter();
    let sums = |line: &mut Line| {
        let is_subtotal = named.next().unwrap_or_default().iter().any(|it| known.contains(it));
        let first = line.cells.iter().find(|cell| !cell.is_empty());
        is_subtotal || first.is_some_and(|cell| may_sum(cell) && is_total(cell))
    };
    lines.extract_if(.., sums).map(|line| line.number).collect()
}
