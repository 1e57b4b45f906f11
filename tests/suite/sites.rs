//! `virtual-links` on sites that are seldom active, whose grid of states is nearly all negligible.

use serde_json::{Value, json};

use crate::support::*;

/// Sites on one core, each with a round trip, an access rate and a session rate.
fn on_core(capacity: f64, sites: &[(f64, f64, f64)]) -> Value {
    let site = |(n, (rtt, access, sessions))| json!({"name": format!("s{n}"), "route": ["core"], "rtt": rtt, "access_rate": access, "session_rate": sessions, "file_size": 1e6});
    let sites: Vec<Value> = sites.iter().copied().enumerate().map(site).collect();
    json!({"model": "backbone", "methods": ["virtual-links"], "links": [{"name": "core", "capacity": capacity}], "sites": sites})
}

/// The expected values in both tests are sums over the whole grid.
#[test]
fn seven_uneven_sites_get_the_results_of_the_whole_grid() {
    let sites = [
        (0.1, 4e8, 15.0),
        (0.01, 2e8, 2.0),
        (0.02, 3e8, 1.0),
        (0.05, 1e8, 0.2),
        (0.2, 5e7, 0.1),
        (0.005, 2e7, 0.1),
        (0.03, 4e8, 0.5),
    ];
    let report = solve(&on_core(4e8, &sites));
    assert!(!warns(&report, "sampled"));
    let whole = [
        370_000_028.0,
        386_955_515.0,
        288_864_950.0,
        152_637_235.0,
        54_404_294.0,
        4e8,
        339_703_231.0,
    ];
    for (n, capacity) in whole.into_iter().enumerate() {
        assert_close(
            value(&report, &format!("virtual-links/s{n}/virtual_capacity")),
            capacity,
            1e-7,
        );
    }
    assert_close(value(&report, "virtual-links/s3/limited"), 2.235_072_756e-4, 1e-7);
}

#[test]
fn congestion_that_is_very_rare_keeps_its_digits() {
    let report = solve(&on_core(4e8, &[(0.01, 4e7, 0.1); 5]));
    assert_close(value(&report, "virtual-links/s0/limited"), 6.468897437e-20, 1e-7);
}
