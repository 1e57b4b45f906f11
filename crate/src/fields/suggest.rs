//! “Did you mean …?”, where a known name is near enough to be worth offering.

/// What people call fields that go by another key here.
const ALIASES: [(&str, &str); 8] = [
    ("mtu", "packet_size"),
    ("mss", "packet_size"),
    ("bandwidth", "capacity"),
    ("speed", "capacity"),
    ("latency", "rtt"),
    ("ping", "rtt"),
    ("streams", "connections"),
    ("subscribers", "users"),
];

/// A clause that offers the name which `word` most likely stands for, or nothing.
pub(crate) fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let word = word.chars().take(super::MAX_NAME).collect::<String>().to_ascii_lowercase();
    let alias = ALIASES.iter().find(|alias| alias.0 == word).map(|alias| alias.1);
    let likeness = |name: &'a str| {
        let lower = name.to_ascii_lowercase();
        let distance = strsim::osa_distance(&word, &lower);
        let shorter = word.len().min(lower.len());
        let contained = shorter > 2 && (lower.contains(&word) || word.contains(&lower));
        let is_near = contained || 3 * distance <= word.len().max(lower.len());
        (is_near || alias == Some(name)).then_some((
            alias != Some(name),
            !contained,
            distance,
            name,
        ))
    };
    let nearest = known.into_iter().filter_map(likeness).min();
    nearest.map(|(.., name)| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
}

/// Quotes a user's text in a message, shortened if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", text.chars().take(60).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::suggestion;

    #[test]
    fn only_a_related_name_is_offered() {
        let known = ["rtt", "capacity", "packet_size", "random_loss"];
        for (word, meant) in [
            ("mtu", "packet_size"),
            ("capacty", "capacity"),
            ("loss", "random_loss"),
            ("RRT", "rtt"),
        ] {
            assert_eq!(suggestion(word, known), format!("; did you mean “{meant}”?"));
        }
        assert_eq!(suggestion("mtu", ["rtt"]), "");
        assert_eq!(suggestion("colour", known), "");
    }
}
