//! Connections that send until they are stopped, as fast as they can or at the application's own rate.

use super::{Application, World};
use crate::simulate::packet::hosts::MAX_CONNECTIONS;
use crate::simulate::packet::setup::Bulk;

/// An application with a rate of its own writes this often, as iperf3 does, or once for each packet.
const WRITE_EVERY: f64 = 0.001;

pub(super) struct Senders {
    class: usize,
    settings: Bulk,
    /// The connections' places, and when each opens.
    connections: Vec<(usize, f64)>,
}

impl Senders {
    pub(super) fn new(class: usize, settings: Bulk) -> Self {
        Self { class, settings, connections: Vec::new() }
    }

    fn next_write(&self, after: f64) -> f64 {
        let Bulk { rate, stop, .. } = self.settings;
        rate.map_or(stop, |rate| stop.min(after + WRITE_EVERY.max(1.0 / rate)))
    }
}

impl Application for Senders {
    fn start(&mut self, World { context, hosts, .. }: &mut World) -> f64 {
        let Bulk { connections, start, spread, rate, .. } = self.settings;
        let size = if rate.is_some() { 0 } else { self.settings.packets };
        while (self.connections.len() as u64) < connections && hosts.len() <= MAX_CONNECTIONS {
            let at = start + spread * context.random.uniform();
            self.connections.push((hosts.open(self.class, at, (size, true), context), at));
        }
        self.next_write(start)
    }

    fn wake(&mut self, World { context, hosts, .. }: &mut World) -> f64 {
        let now = context.now;
        let rate = self.settings.rate.filter(|_| now < self.settings.stop);
        for &(connection, opened_at) in &self.connections {
            context.events += 1;
            hosts.write(
                connection,
                rate.map(|rate| (rate * (now - opened_at)).ceil() as u64),
                context,
            );
        }
        if rate.is_some() { self.next_write(now) } else { f64::INFINITY }
    }
}
