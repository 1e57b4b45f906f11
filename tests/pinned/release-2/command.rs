//! The commands and flags that this release added.

use std::process::Command;

use serde_json::{Value, json};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/pinned/release-2");

/// Standard output. An underscore in an argument stands for a space.
fn text(arguments: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_flowlab"))
        .args(arguments.split(' ').map(|word| word.replace('_', " ")))
        .current_dir(HERE)
        .output()
        .unwrap();
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(arguments)).unwrap()
}

fn column(scenario: &Value, table: &str, key: &str) -> Value {
    scenario[table].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn plan() {
    let flags = "plan provider.json --growth 30% --promise 95% --horizon 4 --sizes 300M,1G,10G";
    let plan = json(&format!("{flags} --format json"));
    assert_eq!((&plan["promise"], &plan["horizon"]), (&json!(0.95), &json!(4)));
    assert_eq!(plan["sizes"], json!([3e8, 1e9, 1e10]));
    assert_eq!(plan["links"][0]["link"], "east");
    assert_eq!(plan["links"][0]["upgrade"]["size"], 1e9);
    assert!(text(flags).starts_with(plan["sentence"].as_str().unwrap()));
    assert_eq!(text(&format!("{flags} --format table")), text(flags));
    assert!(text(&format!("{flags} --format csv")).starts_with("Link,Capacity (Mbit/s),"));
    assert_eq!(json(&format!("{flags} --format scenario"))["links"][1]["capacity"], "1 Gbit/s");
}

#[test]
fn sheet() {
    let sheet = text("solve provider.json --format sheet");
    assert!(sheet.starts_with("Subject,Method,Throughput (Mbit/s),"), "{sheet}");
    assert!(sheet.contains("\nhome,multi-source,"));
}

#[test]
fn import_billing() {
    let scenario = json("import billing sites.csv billing.csv --capacity 1G");
    assert_eq!(scenario["capacity"], "1 Gbit/s");
    assert_eq!(column(&scenario, "links", "name"), json!(["Hill", "East"]));
    assert_eq!(column(&scenario, "classes", "users"), json!([1, 2]));
    assert_eq!(column(&scenario, "classes", "traffic"), json!(["300 GB/month", "1.15 TB/month"]));

    let chosen = "import billing sites.csv billing.csv --capacity 1G --column C= --traffic 2M \
                  --sites-column D=capacity_(Mbps)";
    assert_eq!(column(&json(chosen), "links", "capacity"), json!(["200 Mbit/s", "50 Mbit/s"]));
    assert_eq!(column(&json(chosen), "classes", "traffic"), json!(["2 Mbit/s", "2 Mbit/s"]));
}

#[test]
fn import_libreqos() {
    let flags = "import libreqos network.json devices.csv --traffic 1M --capacity 1G";
    assert_eq!(column(&json(flags), "classes", "access_rate"), json!(["100 Mbit/s"]));
    assert_eq!(column(&json(flags), "classes", "users"), json!([2]));
    let up = json(&format!("{flags} --upload"));
    assert_eq!(column(&up, "classes", "access_rate"), json!(["20 Mbit/s"]));
    assert_eq!(column(&up, "links", "capacity"), json!(["100 Mbit/s"]));
}

#[test]
fn import_workbooks() {
    let help = text("import billing --help") + &text("import table --help");
    assert!(["--sheet", "--sites-sheet"].iter().all(|flag| help.contains(flag)));
    let scenario = json("import table queue.json phases plans.xlsx --sheet Phases");
    assert_ne!(scenario["phases"][0]["slots"], 1);
}

#[test]
fn import_topology() {
    let flags = "import topology ring.txt --unit Mbit/s";
    let scenario = json(&format!("{flags} --scale 2 --file-size 5MB --access-rate 50M"));
    assert_eq!(scenario["model"], "transfers");
    assert_eq!(column(&scenario, "classes", "traffic"), json!(["200 Mbit/s"]));
    assert_eq!(column(&scenario, "classes", "file_size"), json!(["5 MB"]));
    assert_eq!(column(&scenario, "classes", "access_rate"), json!(["50 Mbit/s"]));
    let links = |flags: &str| json(flags)["links"].as_array().unwrap().len();
    assert_eq!(
        [links(&format!("{flags} --directed")), links(&format!("{flags} --both-ways"))],
        [3, 6]
    );
    let listed = json(&format!("{flags} --demands-file demands.csv"));
    assert_eq!(column(&listed, "classes", "traffic"), json!(["30 Mbit/s"]));
}
