//! What is the same for all connections of a class.

use super::network::Routes;
use super::sender::Profile;
use super::setup::{Class, Setup};
use super::wire::Ecn;
use crate::tcp::Stack;

pub(super) struct Path {
    pub(super) profile: Profile,
    pub(super) routes: Routes,
    /// Whether the receiver opens the connection and asks for the data, across the reverse route.
    pub(super) is_fetched: bool,
    pub(super) packet_size: u32,
    /// What new data is sent with.
    pub(super) ecn: Ecn,
    /// The time that the access link takes for a packet.
    pub(super) access_time: f64,
    /// The time that a packet without data takes over all the links, where they do not count it.
    pub(super) header_time: f64,
    /// A handshake that meets no queue.
    pub(super) handshake: f64,
    pub(super) longest_jitter: f64,
}

impl Path {
    pub(super) fn new(
        setup: &Setup,
        class: &Class,
        routes: Routes,
        script: Option<&super::Script>,
    ) -> Self {
        let Class { variant, initial_window, .. } = *class;
        let Setup { stack, packet_size, .. } = *setup;
        let limit = setup.window_limit(class);
        let (receive_window, window_limit) = match (stack, class.max_window) {
            (Stack::Classic, _) => (limit, limit),
            (Stack::Linux, Some(_)) => (limit, f64::INFINITY),
            (Stack::Linux, None) => (f64::INFINITY, limit.max(initial_window)),
        };
        let (header_time, packet_bytes) = (setup.header_time(class), packet_size.into());
        let service_times = class.route.iter().map(|&link| 1.0 / setup.links[link].capacity);
        Self {
            profile: Profile {
                stack,
                variant,
                initial_window,
                receive_window,
                window_limit,
                packet_bytes,
                offload: setup.offload,
                threshold: script.and_then(|script| script.threshold),
                is_tahoe: script.is_some_and(|script| script.is_tahoe),
            },
            routes,
            is_fetched: class.reverse.as_ref().is_some_and(|reverse| reverse.is_fetched),
            packet_size,
            ecn: if setup.ecn { Ecn::Capable } else { Ecn::NotCapable },
            access_time: 1.0 / class.access_rate,
            header_time,
            handshake: class.round_trip + 2.0 * header_time,
            longest_jitter: service_times.fold(0.0, f64::max).min(setup.longest_jitter),
        }
    }
}
