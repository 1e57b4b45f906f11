//! Makes a `backhaul` scenario from a provider's sites and its list of subscribers.
//!
//! Of a subscriber only the site, the plan's rate and the usage are kept, and only in sums. The
//! scenario's own notes are fixed sentences, so no cell of that list can reach a link that is shared.

mod billing;
mod circuits;
mod devices;
mod privacy;
mod roll;
mod sites;
mod writer;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::FileKind;
use super::cells::Source;

use super::table::{Preview, TableOptions, preview_of};
use super::text::json_text;
use super::typed::given;
use crate::fields::{Fault, Field, Refusal};
use crate::models::backhaul::{GROWTH, VIDEO_SHARE};
use crate::scenario::Problem;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};
use roll::{Roll, Usage};
use sites::Sites;
use writer::{Settings, Writer};

/// What a provider's files leave open.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProviderOptions {
    /// What one subscriber uses, where the list does not say: `2 Mbit/s` or `450 GB/month`.
    pub traffic: Option<String>,
    /// The capacity of the uplink. The default is the sum of what hangs on it.
    pub capacity: Option<String>,
    /// The share by which each subscriber's traffic grows in a year, such as `20%`.
    pub growth: Option<String>,
    /// The share of the traffic that is adaptive video, such as `60%`.
    pub video_share: Option<String>,
    /// Whether to number every site, so that none of their names enters the scenario.
    #[cfg_attr(test, ts(optional, as = "Option<bool>"))]
    pub number_sites: bool,
    /// Whether to read the upload direction, and not the download.
    #[cfg_attr(test, ts(optional, as = "Option<bool>"))]
    pub upload: bool,
    /// The sheet and the columns of the sites.
    #[cfg_attr(test, ts(optional, as = "Option<TableOptions>"))]
    pub sites: TableOptions,
    /// The sheet and the columns of a billing export.
    #[cfg_attr(test, ts(optional, as = "Option<TableOptions>"))]
    pub subscribers: TableOptions,
}

/// A scenario made from a provider's files.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportedProvider {
    /// A `backhaul` scenario.
    #[cfg_attr(test, ts(type = "Record<string, unknown>"))]
    pub scenario: Value,
    /// All that was assumed or dropped. They may quote the files, and are not in the scenario.
    pub notes: Vec<String>,
    /// How many subscribers it has.
    pub subscribers: usize,
    /// The names of sites that the scenario has from the files, for the user to look over.
    pub site_names: Vec<String>,
}

/// Reads LibreQoS's `network.json` and `ShapedDevices.csv`, or a sheet of sites and a billing export.
///
/// Without `sites`, everyone hangs on the uplink.
///
/// # Errors
///
/// If a file or an option is faulty or past a limit, or the traffic is nowhere given. A fault's path
/// starts with `/sites` or `/subscribers`, or names the option.
///
/// ```
/// use flowlab::import::{ProviderOptions, provider};
///
/// let sites = b"Site,Parent,Capacity (Mbps)\nHill,,500";
/// let subscribers = b"Customer,Site,Plan (Mbps),Usage (GB)\nA,Hill,100,300\nB,Hill,100,500";
/// let imported = provider(Some(sites), subscribers, &ProviderOptions::default())?;
/// assert_eq!(imported.scenario["classes"][0]["traffic"], "400 GB/month");
/// # Ok::<(), flowlab::Refusal>(())
/// ```
pub fn provider(
    sites: Option<&[u8]>,
    subscribers: &[u8],
    options: &ProviderOptions,
) -> Result<ImportedProvider, Refusal> {
    let mut notes = Vec::new();
    let read = sites
        .map(|bytes| Sites::read(bytes, &options.sites, options.upload, &mut notes))
        .transpose();
    let sites = read.map_err(|faults| of_file("sites", "The sites", faults))?.unwrap_or_default();
    let roll = roll(subscribers, options, &mut notes)
        .map_err(|faults| of_file("subscribers", "The subscribers", faults))?;
    let settings = Settings {
        traffic: traffic(options)?,
        capacity: given(&options.capacity, "/capacity", "Capacity", Unit::Rate)?,
        growth: share(&options.growth, &GROWTH)?,
        video_share: share(&options.video_share, &VIDEO_SHARE)?,
        upload: options.upload,
        number_sites: options.number_sites,
    };
    let mut writer = Writer::new(&sites, &roll, notes);
    let scenario = writer.scenario(&settings)?;
    Problem::check(&scenario).map_err(|faults| of_file("sites", "The sites", faults))?;
    let Writer { said, notes, site_names, .. } = writer;
    let (notes, subscribers) = ([said, notes].concat(), roll.subscribers.len());
    Ok(ImportedProvider { scenario, notes, subscribers, site_names })
}

/// The first rows of a sheet of sites, or else of a billing export, and what each column is taken for.
///
/// # Errors
///
/// If the file cannot be split into cells.
pub fn provider_preview(
    bytes: &[u8],
    of_sites: bool,
    options: &TableOptions,
) -> Result<Preview, Refusal> {
    Ok(preview_of(bytes, &if of_sites { sites::layout() } else { billing::layout() }, options)?)
}

/// Which of a provider's sheets a file's headings are those of.
pub(super) fn kinds_of(source: &Source) -> Vec<FileKind> {
    let uncommented = source.without_comments();
    let source = uncommented.as_ref().unwrap_or(source);
    let heads = |fields: &[Field], unless| {
        sites::layout().heads(
            source,
            &fields.iter().map(|field| field.key).collect::<Vec<_>>(),
            unless,
        )
    };
    // Without parents, a sheet of sites is known only by UISP's own heading for their names.
    let has_sites = heads(&[Field::NAME, sites::PARENT, sites::CAPACITY], "")
        || (heads(&[Field::NAME, sites::CAPACITY], "") && !heads(&[Field::NAME], "parentnode"));
    let has_devices = devices::header(source).is_some();
    // “Site” and “Download” head a sheet of sites too.
    let is_billing = billing::layout().heads(
        source,
        &[billing::SITE.key, billing::PLAN.key],
        if has_sites { "parent" } else { "users" },
    );
    let kinds = [
        (has_sites && (!has_devices || source.sheets().len() > 1), FileKind::Sites),
        (has_devices, FileKind::Devices),
        (is_billing && !has_devices, FileKind::Subscribers),
    ];
    kinds.into_iter().filter_map(|(found, kind)| found.then_some(kind)).collect()
}

fn of_file(key: &str, name: &str, faults: Vec<Fault>) -> Refusal {
    let within = |fault: Fault| {
        let rest = if matches!(&*fault.path, "/sheet" | "/columns") { &fault.path } else { "" };
        Fault::new(format!("/{key}{rest}"), format!("{name}: {}", fault.message))
    };
    faults.into_iter().map(within).collect::<Vec<_>>().into()
}

fn traffic(options: &ProviderOptions) -> Result<Option<Usage>, Fault> {
    let text = options.traffic.as_deref().unwrap_or_default();
    if let Ok(value @ 0.0..) = units::parse(text, Unit::Volume, Some("?"), DEFAULT_PACKET_SIZE) {
        return Ok(Some(Usage { value, unit: Unit::Volume }));
    }
    let rate = given(&options.traffic, "/traffic", "Traffic", Unit::Rate)?;
    Ok(rate.map(|value| Usage { value, unit: Unit::Rate }))
}

/// A bare number is a percentage, as in the form.
fn share(given: &Option<String>, field: &Field) -> Result<Option<f64>, Fault> {
    let text = given.as_deref().map(str::trim).filter(|text| !text.is_empty());
    let Some((text, range)) = text.zip(field.range()) else { return Ok(None) };
    let unit = if text.ends_with(|last: char| last.is_ascii_digit()) { "%" } else { "" };
    let read = range.read(&format!("{text}{unit}").into(), DEFAULT_PACKET_SIZE);
    read.map(Some).map_err(|why| Fault::new(format!("/{}", field.key), why.of(field.label)))
}

fn roll(
    bytes: &[u8],
    options: &ProviderOptions,
    notes: &mut Vec<String>,
) -> Result<Roll, Vec<Fault>> {
    const MAXIMA: &str =
        "A plan's rate is its Max, which is often set to 1.15 times the advertised rate.";
    let one = |fault| vec![fault];
    let mut roll = if let Some(text) = json_text(bytes) {
        notes.push(MAXIMA.into());
        circuits::read(&text, options.upload).map_err(one)?
    } else {
        let source = Source::open(bytes, notes).map_err(one)?;
        let uncommented = source.without_comments();
        let source = uncommented.as_ref().unwrap_or(&source);
        match devices::header(source) {
            Some(header) => {
                notes.push(MAXIMA.into());
                header.read(options.upload, notes).map_err(one)?
            }
            None => billing::read(source, &options.subscribers, options.upload, notes)?,
        }
    };
    let rateless = roll.subscribers.extract_if(.., |subscriber| subscriber.rate <= 0.0).count();
    if roll.subscribers.is_empty() {
        return Err(vec![Fault::new("", "The file has no subscriber in service with a rate")]);
    }
    roll.count("Subscribers with no rate were left out", rateless);
    Ok(roll)
}
