//! Linux's recovery, packet by packet.

use super::*;
use crate::simulate::packet::SenderState;
use crate::simulate::packet::sender::script::{FIRST_TEN, Script};
use crate::tcp::Variant;

fn reno(size: u64, losses: &[u64]) -> Script {
    Script::new(Stack::Linux, Variant::Reno, size, 10.0, losses)
}

#[test]
fn several_losses_are_repaired_in_one_round_and_halve_the_window_once() {
    let mut path = reno(u64::MAX, &[0, 1, 2]);
    // Each of the first two packets that arrive lets out a new one. The third shows the losses.
    path.sends(&[FIRST_TEN, &[10, 11, 0, 1, 2]]);
    assert_eq!(path.sender.state(), SenderState::Recovery);
    path.round();
    assert_eq!((path.sender.state(), path.window().threshold), (SenderState::Avoidance, 5.0));
}

#[test]
fn a_lost_retransmission_is_found_without_a_timeout() {
    let mut path = reno(u64::MAX, &[0, 0]);
    let copies: Vec<_> = (0..5).filter(|_| path.round().contains(&0)).collect();
    assert_eq!((copies, path.timeouts, path.window().threshold), (vec![0, 1, 2], 0, 5.0));
}

#[test]
fn one_packet_beyond_a_gap_is_enough_after_a_quarter_of_a_round_trip() {
    let mut path = reno(10, &[8]);
    path.sends(&[FIRST_TEN, &[]]);
    assert_eq!(path.sender.deadline, 1.25 * 0.125);
    path.sends(&[&[8], &[]]);
    assert_eq!((path.receiver.expected, path.timeouts), (10, 0));
}

#[test]
fn a_lost_tail_is_probed_after_two_round_trips() {
    let mut path = reno(10, &[6, 7, 8, 9]);
    path.sends(&[FIRST_TEN, &[]]);
    assert_eq!(path.sender.deadline, 3.0 * 0.125);
    path.sends(&[&[], &[9], &[6], &[7, 8]]);
    assert_eq!((path.receiver.expected, path.timeouts), (10, 0));
}

#[test]
fn a_probe_that_repairs_the_only_loss_still_lowers_the_window() {
    let mut path = reno(10, &[9]);
    (0..6).for_each(|_| drop(path.round()));
    assert_eq!((path.receiver.expected, path.timeouts, path.window().threshold), (10, 0, 9.0));
}

#[test]
fn when_the_probe_is_lost_too_the_timer_expires_and_doubles() {
    let mut path = reno(1, &[0, 0, 0, 0]);
    let rounds: Vec<_> = (0..40).filter(|_| path.round() == [0]).collect();
    assert_eq!((rounds, path.timeouts), (vec![0, 3, 6, 12, 24], 3));
    assert_eq!(path.window().threshold, 5.0);
}

#[test]
fn a_timeout_that_was_only_a_delay_is_undone() {
    let mut path = reno(u64::MAX, &[]);
    path.round();
    let delayed = std::mem::take(&mut path.acks);
    while path.timeouts == 0 {
        path.acks.clear();
        path.round();
    }
    assert_eq!(path.window().size, 1.0);
    path.acks = delayed;
    assert!(path.round().iter().all(|&packet| packet > 10));
    assert_eq!((path.window().size, path.window().threshold), (20.0, f64::INFINITY));
}

#[test]
fn the_receivers_window_bounds_what_is_sent_beyond_a_gap() {
    let mut path = Script::new(Stack::Linux, Variant::Reno, u64::MAX, 60.0, &[0; 300]);
    assert_eq!((0..200).flat_map(|_| path.round()).max(), Some(63));
}
