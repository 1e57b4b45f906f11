//! Splits a typed list of quantities, whose commas may also be within its numbers.

/// The items of a list such as `300M,1G,10G`, `1,000 Mbps; 2,5 Gbit/s` or `1, 2.5, 10 Gbit/s`.
///
/// A comma between digits is within a number if the list has other separators, if it follows a lone
/// zero, or if it marks thousands. A bare number takes the unit of the next item that has one.
///
/// ```
/// use flowlab::units::split_list;
///
/// assert_eq!(split_list("300M,1G"), ["300M", "1G"]);
/// assert_eq!(split_list("1,000 Mbps"), ["1000 Mbps"]);
/// assert_eq!(split_list("20,80 ms"), ["20 ms", "80 ms"]);
/// ```
pub fn split_list(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    let run = |from: &mut dyn Iterator<Item = &char>| {
        from.take_while(|it| it.is_ascii_digit()).collect::<String>()
    };
    let around =
        |at: usize| (run(&mut letters[..at].iter().rev()), run(&mut letters[at + 1..].iter()));
    let is_inner = |at: usize| {
        letters[at] == ',' && {
            let (before, after) = around(at);
            !before.is_empty() && !after.is_empty()
        }
    };
    let separates = |at: usize| matches!(letters[at], ',' | ';' | '\n' | '\t');
    let has_others = (0..letters.len()).any(|at| separates(at) && !is_inner(at));
    let inner = (0..letters.len()).filter(|&at| is_inner(at)).count();

    let mut items = vec![String::new()];
    for (at, &letter) in letters.iter().enumerate() {
        let mut kept = (!separates(at)).then_some(letter);
        if is_inner(at) {
            let (before, after) = around(at);
            let may_be_thousands = after.len() == 3 && before != "0";
            if may_be_thousands
                && (has_others || after.starts_with('0') || (inner == 1 && before.len() == 1))
            {
                continue;
            }
            kept = (has_others || (before == "0" && inner == 1)).then_some('.');
        }
        match (kept, items.last_mut()) {
            (Some(letter), Some(item)) => item.push(letter),
            _ => items.push(String::new()),
        }
    }
    let mut items: Vec<String> = items.iter().map(|item| item.trim().into()).collect();
    items.retain(|item| !item.is_empty());
    let mut unit = String::new();
    for item in items.iter_mut().rev() {
        match item.ends_with(|last: char| last.is_ascii_digit()) {
            true => *item += &unit,
            false => {
                unit = item
                    .rsplit(|letter: char| letter.is_ascii_digit())
                    .next()
                    .unwrap_or_default()
                    .into()
            }
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::split_list;

    #[test]
    fn commas_part_items_or_digits_as_people_mean_them() {
        let cases: [(&str, &[&str]); 9] = [
            ("300M,1G,10G", &["300M", "1G", "10G"]),
            ("20,80", &["20", "80"]),
            ("100,200,400", &["100", "200", "400"]),
            ("1, 2.5, 10 Gbit/s", &["1 Gbit/s", "2.5 Gbit/s", "10 Gbit/s"]),
            ("1,000 Mbps, 2,500 Mbps", &["1000 Mbps", "2500 Mbps"]),
            ("500,1,000 Mbps", &["500 Mbps", "1000 Mbps"]),
            ("1 Gbit/s; 2,5 Gbit/s", &["1 Gbit/s", "2.5 Gbit/s"]),
            ("0,5", &["0.5"]),
            (" ; ", &[]),
        ];
        cases.into_iter().for_each(|(text, items)| assert_eq!(split_list(text), items, "{text}"));
    }
}
