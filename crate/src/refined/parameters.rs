//! Every fitted number of `refined`.
//!
//! `npm run calibrate` fits them to the packet simulator over random scenarios, and rewrites the
//! values here. None is fitted to a reference case. The fit begins at `from`, and `without` is the
//! value that switches the mechanism off, or that the textbook has. `docs/accuracy.md` shows what
//! that would cost.

macro_rules! parameters {
    ($($(#[doc = $doc:literal])+ $name:ident: $unit:literal = $value:literal, from $from:literal, without $without:literal;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct Parameters {
            $($(#[doc = $doc])+ pub $name: f64,)*
        }

        const FITTED: Parameters = Parameters { $($name: $value),* };

        /// What `npm run calibrate` needs to try other values.
        #[cfg(feature = "calibrate")]
        pub mod calibration {
            /// One parameter's name and unit, and its values: fitted, `from` and `without`.
            pub type Parameter = (&'static str, &'static str, [f64; 3]);

            /// All of them.
            pub const PARAMETERS: &[Parameter] = &[$((stringify!($name), $unit, [$value, $from, $without])),*];

            thread_local!(pub(super) static TRIED: std::cell::Cell<super::Parameters> = const { std::cell::Cell::new(super::FITTED) });

            /// Makes this thread solve with other values, in the order of [`PARAMETERS`].
            pub fn use_values(values: &[f64]) {
                let mut values = values.iter().copied();
                TRIED.set(super::Parameters { $($name: values.next().unwrap_or($value)),* });
            }
        }
    };
}

#[inline(always)]
pub(super) fn fitted() -> Parameters {
    #[cfg(feature = "calibrate")]
    return calibration::TRIED.get();
    #[cfg(not(feature = "calibrate"))]
    FITTED
}

parameters! {
    // Long connections.
    /// CUBIC's mean window over `(RTT/p)^¾`. RFC 9438 gives 1.05 for evenly spaced losses.
    cubic_window: "packets" = 1.28, from 1.3, without 1.05;
    /// Timeouts for each packet, over `p²`, with selective acknowledgements.
    timeouts: "ratio" = 0.61, from 0.7, without 0.0;
    /// Timeouts for each packet, over `p²`, without selective acknowledgements.
    classic_timeouts: "ratio" = 1.1, from 1.1, without 0.0;
    /// One over the loss at which backing off doubles the time of Reno's or CUBIC's timeouts.
    back_off: "ratio" = 2.43, from 2.0, without 0.0;
    /// How much of its window's gain BBR gives up as its share of the link grows.
    bbr_yield: "ratio" = 0.0799, from 0.1, without 0.01;
    /// The packets that BBR keeps in flight beyond twice its bandwidth-delay product.
    bbr_spare: "packets" = 9.17, from 10.0, without 6.0;
    /// What delayed acknowledgements hold back of a limited window.
    held_back: "packets" = 0.275, from 0.25, without 0.0;
    /// The time for which a loss keeps a limited window shut under BBR.
    bbr_holes: "round trips" = 1.44, from 1.4, without 0.0;
    /// The packets that CoDel keeps queued beyond its target.
    codel_packets: "packets" = 2.66, from 3.0, without 2.0;
    /// The share of its least window that a pausing BBR keeps in the others' way.
    bbr_probe_window: "share" = 0.207, from 0.2, without 1.0;
    /// The share of Reno's and CUBIC's flight that is still there when BBR measures its least round
    /// trip.
    bbr_lasting: "share" = 0.821, from 0.8, without 1.0;
    /// What FQ-CoDel drops of BBR's packets when BBR has a small share of the link.
    fair_bbr_loss: "share" = 0.0971, from 0.1, without 0.0;
    /// BBR's timeouts for each packet, over `p²`.
    bbr_timeouts: "ratio" = 0.0905, from 0.1, without 0.0;
    /// The power of its round trip by which Reno meets more of a drop-tail queue's drops.
    reno_bias: "power" = 0.779, from 0.75, without 0.0;
    /// The power of its round trip by which CUBIC meets more of a drop-tail queue's drops.
    cubic_bias: "power" = 0.797, from 0.55, without 0.0;
    /// CUBIC's mean window over `1/√p`, where it grows as Reno would.
    friendly_window: "packets" = 1.15, from 1.2, without 1.31;
    /// How far BBR's best delivery rate lies above its mean, times the root of its window.
    bbr_luck: "√packets" = 3.67, from 1.7, without 1.0;
    /// The part of that excess of BBR's best delivery rate which its rivals' probes give it.
    bbr_paced_share: "ratio" = 0.0748, from 0.08, without 0.0;
    /// How much faster than the loss itself a heavy loss lowers BBR's pace.
    bbr_steepness: "ratio" = 12.2, from 3.0, without 0.0;
    /// The spare room in BBR's window that its rivals' probes give it, over their rate.
    bbr_window_share: "share" = 0.0379, from 0.05, without 0.0;
    /// The connections that one overflow of a drop-tail queue cuts at once.
    cut_together: "connections" = 5.27, from 5.0, without 1.0;
    /// The delay that builds up before CoDel's drops take effect, over `√p`.
    codel_lateness: "s" = 0.0523, from 0.05, without 0.0;
    /// The drops in a second at which CoDel's slow ramp adds a round trip of queue.
    codel_drops: "1/s" = 2500.0, from 1600.0, without 1e9;
    /// The room that bursts take from a small buffer.
    burst_room: "packets" = 4.06, from 5.0, without 0.0;
    /// How much more evenly than random ones a few connections' packets arrive.
    regularity: "share" = 0.214, from 0.2, without 0.0;
    /// The loss up to which drops fall mostly on the packets by which senders grow their flight.
    rare_loss: "share" = 0.0254, from 0.04, without 1e9;
    /// The buffer below which BBR's probes, in unison, push drops onto Reno and CUBIC.
    bbr_push: "packets" = 153.0, from 100.0, without 0.0;
    /// The power of BBR's burst size by which its bursts take the drops that others would meet.
    bbr_shelter: "power" = 0.507, from 0.45, without 0.0;
    /// The share of BBR's pace that goes to draining a long queue.
    bbr_draining: "share" = 0.0217, from 0.025, without 0.0;
    /// The share of BBR's pauses in which no other connection fills the link.
    pause_together: "share" = 0.651, from 0.4, without 1.0;
    /// Timeouts for each loss, times the window's limit, when too few packets follow to repair it.
    stuck: "packets" = 0.501, from 0.4, without 0.0;
    /// The loss from which BBR's flows displace each other's probes.
    congested_at: "share" = 0.0389, from 0.05, without 1e9;
    /// One over the loss at which backing off doubles the time of BBR's timeouts.
    bbr_back_off: "ratio" = 3.12, from 2.5, without 0.0;

    // Downloads.
    /// The share of a download's burst that waits in the queue, on average.
    burst_queue: "share" = 0.313, from 0.3, without 0.0;
    /// The mean queue that downloads can keep under CoDel, over what a long connection keeps.
    codel_queue: "ratio" = 7.7, from 6.0, without 1.0;
    /// How much fuller BBR's downloads keep a contended buffer than others do.
    bbr_filling: "ratio" = 1.13, from 1.0, without 0.0;
    /// How far one cut window empties a contended buffer, over that window's share of the buffer.
    emptying: "ratio" = 2.0, from 2.0, without 0.0;
    /// The peak of bursts that meet in a buffer, over their mean queue.
    bursts_fill: "ratio" = 3.41, from 3.5, without 1.0;
    /// How often a short download finds FQ-CoDel full, beside a drop-tail queue.
    fair_full: "share" = 0.287, from 0.25, without 1.0;
    /// The share of a link's mean queue that a download's lone packets meet.
    queue_met: "share" = 0.505, from 0.6, without 1.0;
    /// The share of the other downloads' traffic that takes from a link which is not contended.
    steady_load: "share" = 0.724, from 0.75, without 1.0;
    /// The chance that a full, contended queue drops a SYN.
    syn_loss: "share" = 0.363, from 0.4, without 0.0;
    /// The buffer that halves the chance of a dropped SYN.
    syn_room: "packets" = 33.4, from 30.0, without 1e9;
    /// How much less BBR's downloads wait than others, in a queue that they share.
    bbr_edge: "share" = 0.601, from 0.6, without 0.0;
    /// The chance in a round that others' queues end HyStart early.
    hystart_misled: "share" = 0.248, from 0.3, without 0.0;
    /// What a repair costs BBR.
    bbr_repair: "round trips" = 0.76, from 0.6, without 1.0;
    /// What a repair costs without selective acknowledgements.
    classic_repair: "round trips" = 2.66, from 3.0, without 1.0;
    /// The losses in one window at which NewReno times out half of the time.
    newreno_losses: "packets" = 60.5, from 50.0, without 1e9;
    /// The losses in one window at which Reno times out half of the time.
    reno_losses: "packets" = 3.77, from 5.0, without 1e9;
    /// The length of a stall without selective acknowledgements.
    classic_stall: "timeouts" = 1.79, from 2.0, without 1.0;
    /// The chance that a loss ends in a timeout, times the window.
    small_stall: "packets" = 0.381, from 0.4, without 0.0;
    /// The share of a window that BBR's startup sends as a burst.
    bbr_burst: "share" = 0.564, from 0.3, without 0.0;
    /// How much sooner a slow start overflows a buffer that is contended.
    crowded_out: "ratio" = 2.43, from 2.3, without 0.0;
    /// The chance that a round of slow start loses a packet in a buffer that others have filled.
    start_cuts: "share" = 0.177, from 0.15, without 0.0;
    /// The share of its window that a slow start loses when it overflows a buffer.
    spilled: "share" = 0.31, from 0.25, without 0.0;
    /// The chance that a later round loses a packet in a buffer that others have filled.
    later_cuts: "share" = 0.203, from 0.2, without 0.0;
    /// The packets that a download loses at one cut, after slow start.
    later_lost: "packets" = 4.65, from 4.0, without 1.0;
    /// The share of the time for which a full link idles, without selective acknowledgements.
    classic_idle: "share" = 0.0137, from 0.03, without 0.0;
    /// A download's burst after slow start.
    later_burst: "packets" = 3.62, from 5.0, without 2.0;
    /// The share of its window that a slow start keeps after an overflow, without selective
    /// acknowledgements.
    classic_kept: "share" = 0.0736, from 0.12, without 1.0;
}
