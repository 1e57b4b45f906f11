//! Tests of the library and the command, through their public interfaces.

mod backhaul;
mod cli;
mod docs;
mod failures;
mod faults;
mod gallery;
mod histories;
mod honesty;
mod imports;
mod layers;
mod line;
mod links;
mod mangled;
mod measurements;
mod networks;
mod promises;
mod provider_files;
mod reference;
mod refined;
mod simulation;
mod sites;
mod studies;
mod support;
mod transfers;
mod trees;
