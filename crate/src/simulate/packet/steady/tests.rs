use super::super::setup::{Class, Link};
use super::*;
use crate::simulate::sizes::SizeLaw;
use crate::tcp::{Stack, Variant};

fn one_link(capacity: f64, buffer: f64, load: Load) -> Setup {
    let class = Class {
        route: vec![0],
        reverse: None,
        round_trip: 0.1,
        access_rate: f64::INFINITY,
        variant: Variant::NewReno,
        max_window: None,
        initial_window: 1.0,
        load,
    };
    Setup::new(vec![Link::drop_tail(capacity, buffer)], vec![class], Stack::Classic, 1500.0, 1)
}

fn persistent(connections: u64) -> Load {
    Load::Bulk(Bulk::endless(connections, 0.0, 1.0))
}

fn measure(setup: &Setup) -> Measured {
    SteadyRun::new(setup, 2_000_000).finish(&mut |_, _| {})
}

#[track_caller]
fn assert_near(estimate: Option<Estimate>, wanted: f64, share: f64) {
    let mean = estimate.unwrap().mean;
    assert!((mean / wanted - 1.0).abs() <= share, "{mean} for {wanted}");
}

#[test]
fn a_buffer_of_one_pipe_keeps_the_link_busy_and_a_small_one_three_quarters() {
    let ample = measure(&one_link(1000.0, 105.0, persistent(1)));
    assert_eq!(ample.shortfall, None);
    assert_near(ample.links[0].utilization, 1.0, 0.005);
    assert_near(measure(&one_link(1000.0, 3.0, persistent(1))).links[0].utilization, 0.75, 0.04);
}

#[test]
fn background_alone_is_an_md1_queue() {
    let mut setup = one_link(1000.0, 1000.0, persistent(0));
    setup.links[0].background = 500.0;
    let link = measure(&setup).links[0];
    assert_near(link.utilization, 0.5, 0.01);
    assert_near(link.delay, 0.0015, 0.02);
}

#[test]
fn the_slowest_link_of_a_route_sets_the_rate() {
    let mut setup = one_link(1000.0, 50.0, persistent(2));
    setup.links.push(Link { capacity: 200.0, ..setup.links[0].clone() });
    setup.classes[0].route = vec![0, 1];
    let measured = measure(&setup);
    assert_near(measured.classes[0].delivered_rate, 200.0, 0.02);
    assert_eq!(measured.links[0].loss.unwrap().mean, 0.0);
    assert!(measured.links[1].loss.unwrap().mean > 0.0);
}

#[test]
fn a_lone_transfer_takes_the_handshake_and_slow_start_however_rare_it_is() {
    for arrival_rate in [1.0, 1e-15] {
        let load = Load::Transfers { arrival_rate, mean_size: 15.0, size_law: SizeLaw::Fixed };
        let figures = measure(&one_link(1e6, 100.0, load)).classes[0];
        assert_near(figures.transfer_time, 0.5, 0.001);
        assert_near(figures.percentiles[1], 0.5, 0.001);
        assert_near(figures.active, 0.5 * arrival_rate, 0.04);
    }
}

#[test]
fn a_run_that_the_budget_cannot_cover_says_so() {
    let huge = measure(&one_link(8e6, 1e5, persistent(100)));
    assert_eq!(huge.shortfall, Some(Shortfall::TooShort { class: 0 }));
    assert_eq!((huge.classes[0].delivered_rate, huge.links[0].loss), (None, None));
    let climbing = measure(&one_link(5e4, 100.0, persistent(1)));
    assert_eq!(climbing.shortfall, Some(Shortfall::Unsettled { class: 0 }));
    let crowd = measure(&one_link(1000.0, 50.0, persistent(1_000_000)));
    assert_eq!((crowd.shortfall, crowd.events), (Some(Shortfall::Connections(50_000)), 0));
}

#[test]
fn progress_rises_and_brings_partial_figures() {
    let mut shares = vec![];
    let mut partial = false;
    SteadyRun::new(&one_link(1000.0, 20.0, persistent(5)), 100_000).finish(&mut |share, so_far| {
        shares.push(share);
        partial |= so_far.classes[0].delivered_rate.is_some();
    });
    assert!(partial && shares.is_sorted() && shares.iter().all(|&share| share < 1.0));
}
