//! The classic senders, packet by packet.

use super::*;
use crate::simulate::packet::SenderState;
use crate::simulate::packet::sender::script::{FIRST_TEN, Script};

const ALL: [Variant; 3] = [Variant::Reno, Variant::NewReno, Variant::Cubic];

fn classic(variant: Variant, size: u64, initial_window: f64, losses: &[u64]) -> Script {
    Script::new(Stack::Classic, variant, size, initial_window, losses)
}

#[test]
fn slow_start_doubles_until_the_file_ends() {
    for variant in ALL {
        let mut path = classic(variant, 10, 1.0, &[]);
        path.sends(&[&[0], &[1, 2], &[3, 4, 5, 6], &[7, 8, 9], &[]]);
        assert_eq!(path.sender.deadline, f64::INFINITY);
    }
}

#[test]
fn the_receivers_window_ends_slow_start() {
    let mut path = classic(Variant::NewReno, u64::MAX, 10.0, &[]);
    assert_eq!([(); 5].map(|()| path.round().len()), [10, 20, 40, 64, 64]);
}

#[test]
fn one_loss_halves_the_window_which_then_grows_by_one_a_round() {
    for variant in [Variant::Reno, Variant::NewReno] {
        let mut path = classic(variant, u64::MAX, 10.0, &[0]);
        // Two packets by Limited Transmit, the retransmission, then two by inflation.
        path.sends(&[FIRST_TEN, &[10, 11, 0, 12, 13], &[14, 15, 16, 17, 18]]);
        assert_eq!(path.window().threshold, 5.0);
        assert_eq!([(); 3].map(|()| path.round().len()), [6, 7, 8]);
    }
}

#[test]
fn cubic_keeps_seven_tenths_of_the_window() {
    let mut path = classic(Variant::Cubic, u64::MAX, 10.0, &[0]);
    path.sends(&[FIRST_TEN, &[10, 11, 0, 12, 13, 14, 15], &[16, 17, 18, 19, 20, 21, 22]]);
    assert_eq!(path.window().threshold, 7.0);
}

#[test]
fn newreno_repairs_one_loss_a_round_and_halves_once() {
    let mut path = classic(Variant::NewReno, u64::MAX, 10.0, &[0, 1, 2]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[12, 13, 1, 14], &[15, 16, 2, 17, 18]]);
    path.sends(&[&[19, 20, 21, 22, 23]]);
    assert_eq!((path.sender.state(), path.window().threshold), (SenderState::Avoidance, 5.0));
}

#[test]
fn reno_stalls_on_the_same_losses_until_the_timer_expires() {
    let mut path = classic(Variant::Reno, u64::MAX, 10.0, &[0, 1, 2]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[12, 13], &[], &[], &[1], &[2, 3]]);
    assert_eq!(path.window().threshold, 2.0);
}

#[test]
fn a_long_burst_of_losses_outlasts_newrenos_timer() {
    let mut path = classic(Variant::NewReno, u64::MAX, 10.0, &[0, 1, 2, 3, 4, 5]);
    path.sends(&[FIRST_TEN, &[10, 11, 0], &[1], &[2, 12], &[3, 13, 14]]);
    assert_eq!(path.sender.state(), SenderState::Recovery);
    path.sends(&[&[3, 4, 5]]);
    assert_eq!((path.window().size, path.window().threshold), (2.0, 2.0));
}

#[test]
fn the_timer_doubles_while_a_packet_keeps_being_lost() {
    for variant in ALL {
        let mut path = classic(variant, 1, 1.0, &[0, 0, 0]);
        let rounds: Vec<_> = (0..30).filter(|_| path.round() == [0]).collect();
        assert_eq!(rounds, [0, 3, 9, 21]);
        assert_eq!(path.receiver.expected, 1);
    }
}

#[test]
fn duplicates_of_packets_from_before_a_timeout_cause_no_fast_retransmit() {
    for variant in ALL {
        let mut path = classic(variant, u64::MAX, 10.0, &[]);
        path.round();
        (path.now, path.acks) = (1.0, vec![]);
        path.sends(&[&[0]]);
        path.acks = vec![Ack { expected: 0, sequence: 5, resent: false, marked_below: 0 }; 5];
        path.sends(&[&[]]);
    }
}
