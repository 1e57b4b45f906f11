//! Each sender, packet by packet, on a path that loses the packets that a script names.

use super::super::receiver::Receiver;
use super::*;

const ROUND_TRIP: f64 = 0.125;

/// A path without a queue: what is sent in one round is acknowledged, in order, in the next.
struct Path {
    sender: Sender,
    receiver: Receiver,
    /// A packet is lost as many times as it is listed.
    losses: Vec<u64>,
    acks: Vec<u64>,
    now: f64,
}

impl Path {
    fn new(variant: Variant, size: u64, initial_window: f64, losses: &[u64]) -> Self {
        let sender = Sender::new(variant, size, initial_window, 64.0, ROUND_TRIP);
        Self {
            sender,
            receiver: Receiver::default(),
            losses: losses.into(),
            acks: vec![],
            now: 0.0,
        }
    }

    /// The packets sent in the next round.
    fn round(&mut self) -> Vec<u64> {
        let (sender, now) = (&mut self.sender, self.now);
        if sender.deadline <= now {
            sender.on_timeout();
        }
        let mut sent: Vec<u64> = std::iter::from_fn(|| sender.send(now)).collect();
        for ack in self.acks.drain(..) {
            sender.on_ack(now, ack);
            sent.extend(std::iter::from_fn(|| sender.send(now)));
        }
        for &packet in &sent {
            if let Some(index) = self.losses.iter().position(|&lost| lost == packet) {
                self.losses.remove(index);
            } else {
                self.receiver.receive(packet);
                self.acks.push(self.receiver.expected);
            }
        }
        self.now += ROUND_TRIP;
        sent
    }

    #[track_caller]
    fn sends(&mut self, rounds: &[&[u64]]) {
        let sent: Vec<_> = rounds.iter().map(|_| self.round()).collect();
        assert_eq!(sent, rounds);
    }
}

const ALL: [Variant; 3] = [Variant::Reno, Variant::NewReno, Variant::Cubic];
const FIRST_TEN: &[u64] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

#[test]
fn slow_start_doubles_until_the_file_ends() {
    for variant in ALL {
        let mut path = Path::new(variant, 10, 1.0, &[]);
        path.sends(&[&[0], &[1, 2], &[3, 4, 5, 6], &[7, 8, 9], &[]]);
        assert!(path.sender.is_done());
        assert_eq!(path.sender.deadline, f64::INFINITY);
    }
}

#[test]
fn the_receivers_window_ends_slow_start() {
    let mut path = Path::new(Variant::NewReno, u64::MAX, 10.0, &[]);
    assert_eq!([(); 5].map(|()| path.round().len()), [10, 20, 40, 64, 64]);
}

#[test]
fn one_loss_halves_the_window_which_then_grows_by_one_a_round() {
    for variant in [Variant::Reno, Variant::NewReno] {
        let mut path = Path::new(variant, u64::MAX, 10.0, &[0]);
        // Two packets by Limited Transmit, the retransmission, then two by inflation.
        path.sends(&[FIRST_TEN, &[10, 11, 0, 12, 13], &[14, 15, 16, 17, 18]]);
        assert_eq!(path.sender.threshold, 5.0);
        assert_eq!([(); 3].map(|()| path.round().len()), [6, 7, 8]);
    }
}

#[test]
fn cubic_keeps_seven_tenths_of_the_window() {
    let mut path = Path::new(Variant::Cubic, u64::MAX, 10.0, &[0]);
    path.sends(&[FIRST_TEN, &[10, 11, 0, 12, 13, 14, 15], &[16, 17, 18, 19, 20, 21, 22]]);
    assert_eq!(path.sender.threshold, 7.0);
}

#[test]
fn newreno_repairs_one_loss_a_round_and_halves_once() {
    let mut path = Path::new(Variant::NewReno, u64::MAX, 10.0, &[0, 1, 2]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[12, 13, 1, 14], &[15, 16, 2, 17, 18]]);
    path.sends(&[&[19, 20, 21, 22, 23]]);
    assert_eq!((path.sender.phase, path.sender.threshold), (Phase::Open, 5.0));
}

#[test]
fn reno_stalls_on_the_same_losses_until_the_timer_expires() {
    let mut path = Path::new(Variant::Reno, u64::MAX, 10.0, &[0, 1, 2]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[12, 13], &[], &[], &[1], &[2, 3]]);
    assert_eq!(path.sender.threshold, 2.0);
}

#[test]
fn a_long_burst_of_losses_outlasts_newrenos_timer() {
    let mut path = Path::new(Variant::NewReno, u64::MAX, 10.0, &[0, 1, 2, 3, 4, 5]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[1], &[2, 12], &[3, 13, 14]]);
    assert_eq!(path.sender.phase, Phase::Repairing);
    path.sends(&[&[3, 4, 5]]);
    assert_eq!((path.sender.window, path.sender.threshold), (2.0, 2.0));
}

#[test]
fn the_timer_doubles_while_a_packet_keeps_being_lost() {
    for variant in ALL {
        let mut path = Path::new(variant, 1, 1.0, &[0, 0, 0]);
        let rounds: Vec<_> = (0..30).filter(|_| path.round() == [0]).collect();
        assert_eq!(rounds, [0, 3, 9, 21]);
        assert!(path.sender.is_done());
    }
}

#[test]
fn duplicates_of_packets_from_before_a_timeout_cause_no_fast_retransmit() {
    for variant in ALL {
        let mut path = Path::new(variant, u64::MAX, 10.0, &[]);
        path.round();
        path.sender.on_timeout();
        assert_eq!(path.sender.send(1.0), Some(0));
        (0..5).for_each(|_| path.sender.on_ack(1.0, 0));
        assert_eq!(path.sender.send(1.0), None);
    }
}
