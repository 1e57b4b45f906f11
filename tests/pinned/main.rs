//! What users made with earlier releases. `README.md` beside this file has the rules.

#[path = "release-1/mod.rs"]
mod release_1;
#[path = "release-2/mod.rs"]
mod release_2;
#[path = "release-2/command.rs"]
mod release_2_command;
#[path = "release-2/program.rs"]
mod release_2_program;
mod reports;
