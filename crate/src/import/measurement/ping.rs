//! ping from Linux, macOS or Windows in any language, and `mtr --report`.

use super::{leading_number, number};

/// Pings past this many are passed over.
const MOST_PINGS: usize = 100;

/// Times are in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ping {
    pub least: f64,
    pub mean: f64,
    /// How many probes it sent, and the share that it lost.
    pub loss: Option<[f64; 2]>,
}

#[derive(Default)]
pub(super) struct Pings {
    pub finished: Vec<Ping>,
    /// Whether one got no answer at all.
    pub is_unanswered: bool,
    present: Ping,
    replies: f64,
    /// The headings of mtr's columns, while its rows follow.
    headings: Vec<String>,
}

/// The number after each `=` or `<`, with what follows it.
fn assigned(line: &str) -> impl Iterator<Item = (f64, &str)> {
    line.split(['=', '<']).skip(1).filter_map(|part| leading_number(part.trim_start()))
}

impl Pings {
    pub(super) fn is_empty(&self) -> bool {
        self.finished.is_empty() && !self.is_unanswered
    }

    pub(super) fn end(&mut self) {
        let ping = std::mem::take(&mut self.present);
        if ping.mean > 0.0 && self.finished.len() < MOST_PINGS {
            self.finished.push(ping);
        }
        self.is_unanswered |= ping.loss.is_some_and(|[_, lost]| lost >= 1.0);
        (self.replies, self.headings) = (0.0, Vec::new());
    }

    /// Times in milliseconds. Windows prints 0 for any under one.
    fn set(&mut self, least: f64, mean: f64) {
        [self.present.least, self.present.mean] =
            [least, mean].map(|it| if it > 0.0 { it / 1e3 } else { 5e-4 });
    }

    pub(super) fn read(&mut self, line: &str) {
        let lower = line.to_ascii_lowercase();
        let figures: Vec<(f64, &str)> = assigned(&lower).collect();
        let is_time = |it: &&(f64, &str)| it.1.trim_start().starts_with("ms");
        if line.contains("Loss%") && line.contains("Avg") {
            self.end();
            self.headings =
                line.split_whitespace().skip_while(|it| *it != "Loss%").map(Into::into).collect();
        } else if self.hop(line).is_some() {
        } else if let Some((_, times)) =
            lower.split_once("min/avg/max").and_then(|it| it.1.split_once('='))
        {
            let mut times = times.split('/').map(|it| number(it.trim()));
            if let (Some(Some(least)), Some(Some(mean))) = (times.next(), times.next()) {
                self.set(least, mean);
            }
            self.end();
        } else if lower.contains("transmitted") && lower.contains("received") {
            let mut counts = lower.split(',').filter_map(|it| leading_number(it.trim_start()));
            self.count(counts.next().zip(counts.next()).map(|(sent, back)| [sent.0, back.0]));
        } else if let [sent, back, lost] = figures[..]
            && sent.0 == back.0 + lost.0
            && sent.0 > 0.0
            && !figures.iter().any(|it| is_time(&it))
            && !lower.contains("ttl")
        {
            self.count(Some([sent.0, back.0]));
        } else if let [least, most, mean] = figures[..]
            && (least.0..=most.0).contains(&mean.0)
            && (self.present.loss.is_some() || figures.iter().all(|it| is_time(&it)))
            && !lower.contains("ttl")
        {
            // Windows gives the least, the most and the mean, in that order.
            self.set(least.0, mean.0);
            self.end();
        } else if let Some(&(time, _)) = figures.iter().find(is_time)
            && ["ttl=", "icmp_seq", "time=", "time<"].iter().any(|it| lower.contains(it))
        {
            let Ping { least, mean, .. } = self.present;
            let least = if self.replies > 0.0 { time.min(1e3 * least) } else { time };
            self.set(least, (1e3 * mean * self.replies + time) / (self.replies + 1.0));
            self.replies += 1.0;
        } else if line.starts_with("PING") || line.starts_with("Pinging") {
            self.end();
        }
    }

    fn count(&mut self, counts: Option<[f64; 2]>) {
        let counts = counts.filter(|it| it[0] > 0.0);
        self.present.loss = counts.map(|[sent, back]| [sent, (1.0 - back / sent).max(0.0)]);
    }

    /// A row of mtr. Each takes the place of the one before, since a router may drop its own answers
    /// while it passes all else on.
    fn hop(&mut self, line: &str) -> Option<()> {
        leading_number(line).filter(|_| !self.headings.is_empty() && !line.contains('='))?;
        let cells: Vec<&str> = line.split_whitespace().collect();
        let cells = &cells[cells.len().checked_sub(self.headings.len())?..];
        let cell = |heading: &str| {
            number(cells[self.headings.iter().position(|it| it == heading)?].trim_end_matches('%'))
        };
        let (lost, sent, mean, least) = (cell("Loss%")?, cell("Snt"), cell("Avg")?, cell("Best"));
        // A host that never answers leaves the times of the hop before it, and no word on loss.
        self.present.loss = sent.filter(|_| lost < 100.0).map(|sent| [sent, lost / 100.0]);
        if lost < 100.0 {
            self.set(least.unwrap_or(mean), mean);
        }
        Some(())
    }
}
