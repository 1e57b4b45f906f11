//! Links, routes, and the ways to share them. Rates are in bit/s and times in seconds.

pub(crate) mod laws;
pub(crate) mod max_min;
mod prices;
pub(crate) mod tcp;
pub(crate) mod utility;

/// Links, and the routes of the flows over them.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub links: Vec<Link>,
    /// Each flow's links, from the sender on. No route is empty or crosses a link twice.
    pub routes: Vec<Vec<usize>>,
    /// Each link's flows.
    pub crossing: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub capacity: f64,
    /// In packets, the one in service included.
    pub buffer: f64,
    /// Traffic that ignores loss, below the capacity.
    pub background: f64,
}

impl Link {
    /// The capacity that the background leaves.
    pub(crate) fn spare(&self) -> f64 {
        self.capacity - self.background
    }
}

impl Network {
    pub(crate) fn new(links: Vec<Link>, routes: Vec<Vec<usize>>) -> Self {
        let mut crossing = vec![Vec::new(); links.len()];
        for (flow, route) in routes.iter().enumerate() {
            route.iter().for_each(|&link| crossing[link].push(flow));
        }
        Self { links, routes, crossing }
    }

    /// The sum over a link's flows of their `rates`.
    pub(crate) fn carried(&self, link: usize, rates: &[f64]) -> f64 {
        self.crossing[link].iter().fold(0.0, |sum, &flow| sum + rates[flow])
    }

    /// The most that a flow could get with the network to itself.
    pub(crate) fn narrowest(&self, flow: usize) -> f64 {
        self.routes[flow].iter().map(|&link| self.links[link].spare()).fold(f64::INFINITY, f64::min)
    }
}

/// A flow's claim on the network. A weight of zero is an absent flow.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Claim {
    pub weight: f64,
    /// The most that it can use. It may be infinite.
    pub cap: f64,
}

/// Jain's index, `(Σx)²/(n·Σx²)`, over connections: each flow has a count of them and their total.
pub(crate) fn jain_index(flows: &mut dyn Iterator<Item = (f64, f64)>) -> f64 {
    let (mut count, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for (connections, total) in flows {
        count += connections;
        sum += total;
        squares += total * total / connections;
    }
    if squares > 0.0 { (sum * sum / (count * squares)).min(1.0) } else { 1.0 }
}
