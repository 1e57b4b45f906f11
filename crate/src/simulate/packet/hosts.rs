//! All the connections of a run, and the totals of what each class has done on them.

use super::connection::{Connection, Step};
use super::context::{Context, MAX_IN_FLIGHT};
use super::durations::Durations;
use super::network::Network;
use super::path::Path;
use super::setup::Setup;
use super::wire::Packet;

/// The most connections that may be open at once.
pub(super) const MAX_CONNECTIONS: usize = 50_000;

/// What a class has done since time 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) sent: u64,
    /// Packets that reached their receiver for the first time.
    pub(super) delivered: u64,
    pub(super) open: u64,
    /// The sum of the opening times of the open connections.
    pub(super) opened_at: f64,
    pub(super) completed: u64,
    /// The sum of the durations of the completed transfers.
    pub(super) transfer_time: f64,
}

pub(super) struct Hosts {
    paths: Vec<Path>,
    pub(super) connections: Vec<Connection>,
    /// The places of connections that have closed.
    vacant: Vec<usize>,
    opened: u32,
    pub(super) tallies: Vec<Tally>,
    pub(super) durations: Vec<Durations>,
    /// For each class, the fetched connections that have just got all that they asked for: their
    /// places, and when they opened. The application takes them from here.
    pub(super) completed: Vec<Vec<(usize, f64)>>,
    /// For each class, whether its application waits to hear of that.
    awaits: Vec<bool>,
}

impl Hosts {
    pub(super) fn new(setup: &Setup, network: &Network) -> Self {
        let (count, classes) = (setup.classes.len(), setup.classes.iter().zip(&network.routes));
        Self {
            paths: classes
                .enumerate()
                .map(|(nth, (class, &routes))| {
                    Path::new(setup, class, routes, setup.scripts.get(nth))
                })
                .collect(),
            connections: Vec::new(),
            vacant: Vec::new(),
            opened: 0,
            tallies: vec![Tally::default(); count],
            durations: vec![Durations::new(count); count],
            completed: vec![Vec::new(); count],
            awaits: setup
                .classes
                .iter()
                .map(|class| {
                    matches!(
                        class.load,
                        super::setup::Load::Browsing { .. } | super::setup::Load::Video { .. }
                    )
                })
                .collect(),
        }
    }

    /// The most connections that have been open at once.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.connections.len()
    }

    pub(super) fn is_idle(&self) -> bool {
        self.vacant.len() == self.connections.len()
    }

    /// Makes a connection that opens `at` that time with `size` packets to send, and gives its place.
    /// It closes once they have arrived, unless it is `kept_open` for more.
    pub(super) fn open(
        &mut self,
        class: usize,
        at: f64,
        (size, kept_open): (u64, bool),
        context: &mut Context,
    ) -> usize {
        let index = self.vacant.pop().unwrap_or(self.connections.len());
        let (path, numbers) = (&self.paths[class], (index as u16, self.opened));
        let connection = Connection::new((class, path), numbers, at, (size, kept_open));
        match self.connections.get_mut(index) {
            Some(vacant) => *vacant = connection,
            None => self.connections.push(connection),
        }
        self.opened = self.opened.wrapping_add(1);
        self.tallies[class].open += 1;
        self.tallies[class].opened_at += at;
        self.reschedule(index, context);
        index
    }

    /// Sets how many packets the application has handed to a connection's sender in all. With none,
    /// it takes back those that have not been sent yet.
    pub(super) fn write(&mut self, index: usize, size: Option<u64>, context: &mut Context) {
        let connection = &mut self.connections[index];
        connection.write(size, &self.paths[connection.class], context);
        self.reschedule(index, context);
    }

    /// Makes the receiver of a fetched connection ask for so many more packets. Gives the request.
    pub(super) fn request(
        &mut self,
        index: usize,
        more: u64,
        context: &mut Context,
    ) -> Option<Packet> {
        let connection = &mut self.connections[index];
        let request = connection.request(more, &self.paths[connection.class], context);
        self.reschedule(index, context);
        request
    }

    /// Does what is due at a connection, and gives the packet that enters the network now, if any.
    #[inline(always)]
    pub(super) fn step(&mut self, index: usize, context: &mut Context) -> Option<Packet> {
        let connection = &mut self.connections[index];
        if let Some(packet) = connection.take_sent(context.now) {
            self.tallies[connection.class].sent += u64::from(packet.is_data());
            return Some(packet);
        }
        connection.react(None, &self.paths[connection.class], context).answer
    }

    /// Takes a packet that has reached its host, and gives the answer that leaves at once, if any.
    #[inline(always)]
    pub(super) fn receive(&mut self, packet: Packet, context: &mut Context) -> Option<Packet> {
        context.in_flight -= 1;
        let index = usize::from(packet.connection);
        let connection = &mut self.connections[index];
        if connection.flow != packet.flow {
            return None;
        }
        let Step { answer, is_new, is_last, is_complete } =
            connection.react(Some(packet), &self.paths[connection.class], context);
        let tally = &mut self.tallies[connection.class];
        tally.delivered += u64::from(is_new);
        if is_complete && self.awaits[connection.class] {
            // The application that asked has the class's slot in the calendar, and wakes at once.
            self.completed[connection.class].push((index, connection.opened_at));
            context.calendar.set(connection.class, context.now);
        }
        if is_last {
            let duration = context.now - connection.opened_at;
            tally.open -= 1;
            tally.opened_at -= connection.opened_at;
            tally.completed += 1;
            tally.transfer_time += duration;
            self.durations[connection.class].add(duration);
        }
        answer
    }

    /// Takes a packet that has yet to arrive, after its connection's timers up to then.
    ///
    /// Where acknowledgements cross no link, nothing can overtake a packet that has passed its last
    /// one, so nothing else can happen to its connection first. What the sender answers still enters
    /// the network in order of time. That saves half the turns in the calendar.
    #[inline(always)]
    pub(super) fn receive_early(&mut self, packet: Packet, context: &mut Context) {
        let (clock, connection) =
            (context.now, &mut self.connections[usize::from(packet.connection)]);
        while connection.timer_due < packet.arrival
            && connection.flow == packet.flow
            && context.in_flight <= MAX_IN_FLIGHT
        {
            context.now = connection.timer_due;
            connection.on_early_timer(&self.paths[connection.class], context);
        }
        context.now = packet.arrival;
        self.receive(packet, context);
        context.now = clock;
    }

    /// Enters a connection's next event in the calendar, or frees its place once it has closed.
    #[inline(always)]
    pub(super) fn reschedule(&mut self, index: usize, context: &mut Context) {
        let connection = &mut self.connections[index];
        let due = connection.due();
        context.schedule_connection(index, due);
        if due == f64::INFINITY && connection.vacate() {
            self.vacant.push(index);
        }
    }

    /// The share of each class's open connections whose windows have settled.
    pub(super) fn settled_shares(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.tallies.len()];
        for connection in self.connections.iter().filter(|connection| connection.has_settled()) {
            shares[connection.class] += 1.0 / self.tallies[connection.class].open as f64;
        }
        shares
    }
}
