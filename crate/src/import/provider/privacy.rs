//! Finds the sites that are named after a subscriber, so that no name or address reaches a link.
//!
//! A site is taken to be so if two words of its name stand in one cell of anyone's, or one word in
//! a cell of someone who is on it or on its parent. A word that several there share is a place's.

use std::collections::HashMap;

use super::roll::Subscriber;
use super::sites::Site;

/// Words of sites' names that tell nobody apart.
const COMMON: [&str; 33] = [
    "site", "tower", "mast", "sector", "relay", "repeater", "node", "link", "backhaul", "pop",
    "olt", "pon", "port", "cabinet", "switch", "router", "omni", "ghz", "north", "south", "east",
    "west", "the", "and", "street", "road", "lane", "avenue", "drive", "house", "home", "farm",
    "cpe",
];
/// A word that so many of a site's subscribers have is that of their town or their tower.
const SHARED: usize = 4;
/// A word in the names of more sites than this is as common as those above.
const MOST_SITES: usize = 50;

/// The words of a text that could tell someone apart, in lower case. An IP address is one word,
/// and `JaneDoe` is two.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in text.split(|letter: char| !letter.is_alphanumeric() && letter != '.') {
        if part.parse::<std::net::Ipv4Addr>().is_ok() {
            words.push(part.to_owned());
            continue;
        }
        let (mut word, mut after_lower) = (String::new(), false);
        for letter in part.chars().chain([' ']) {
            if !letter.is_alphabetic() || (after_lower && letter.is_uppercase()) {
                let word = std::mem::take(&mut word);
                words.extend((word.len() > 2 && !COMMON.contains(&&*word)).then_some(word));
            }
            word.extend(letter.to_lowercase().filter(|letter| letter.is_alphabetic()));
            after_lower = letter.is_lowercase();
        }
    }
    words
}

/// For each site, whether it is named after a subscriber. `homes` has each subscriber's site.
pub(super) fn named_after_subscribers(
    sites: &[Site],
    subscribers: &[Subscriber],
    homes: &[Option<usize>],
) -> Vec<bool> {
    let mut sites_of: HashMap<String, Vec<usize>> = HashMap::new();
    let mut whole_names: HashMap<String, usize> = HashMap::new();
    for (at, site) in sites.iter().enumerate() {
        words(&site.name).into_iter().for_each(|word| sites_of.entry(word).or_default().push(at));
        whole_names.insert(site.name.trim().to_lowercase(), at);
    }
    sites_of.retain(|_, sites| {
        sites.dedup();
        sites.len() <= MOST_SITES
    });

    // By site: the subscribers who have some of its name, in a way that counts.
    let mut matching = vec![0; sites.len()];
    let mut is_whole = vec![false; sites.len()];
    for (subscriber, &home) in subscribers.iter().zip(homes) {
        let mut matched = Vec::new();
        for cell in subscriber.personal.iter().filter(|cell| !cell.is_empty()) {
            let mut own = words(cell);
            // A name may be run together, as in “janedoe”.
            own.extend((own.len() > 1).then(|| own.concat()));
            own.sort_unstable();
            own.dedup();
            let hits: Vec<usize> =
                own.iter().filter_map(|it| sites_of.get(it)).flatten().copied().collect();
            let counts = |&&site: &&usize| {
                let is_near = home == Some(site) || home == sites[site].parent;
                is_near || hits.iter().filter(|&&other| other == site).count() > 1
            };
            matched.extend(hits.iter().filter(counts).take(MOST_SITES));
            if let Some(&site) = whole_names.get(&cell.trim().to_lowercase()) {
                is_whole[site] |= own.len() > 1;
                matched.push(site);
            }
        }
        matched.sort_unstable();
        matched.dedup();
        matched.into_iter().for_each(|site: usize| matching[site] += 1);
    }
    let is_personal = |(at, site): (usize, &Site)| {
        site.is_client
            || (1..SHARED).contains(&matching[at])
            || (is_whole[at] && matching[at] < 3 * SHARED)
    };
    sites.iter().enumerate().map(is_personal).collect()
}
