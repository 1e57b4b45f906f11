//! `bindgen MODULE.wasm DIRECTORY` writes `flowlab.js`, its types and `flowlab_bg.wasm` there.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, directory] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE.wasm DIRECTORY".into());
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name("flowlab")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate(directory)?;
    trap_at_once(&format!("{directory}/flowlab_bg.wasm"))
}

/// A part of the name of each of the standard library's functions that only panic.
const PANICS: [&str; 8] = [
    "::panicking::",
    "::unwrap_failed",
    "::expect_failed",
    "::slice_index_fail",
    "::slice_error_fail",
    "::len_mismatch_fail",
    "::panic_already_",
    "::raw_vec::handle_error",
];

/// A panic in wasm words its message, has nowhere to print it, and traps. This makes it trap at
/// once, so that wasm-opt can drop the wording and all that is passed to it.
fn trap_at_once(path: &str) -> Result<(), Box<dyn Error>> {
    let mut module =
        walrus::ModuleConfig::new().generate_producers_section(false).parse_file(path)?;
    for function in module.funcs.iter_mut() {
        let name = function.name.as_deref().unwrap_or("");
        let is_standard = name.starts_with("core") || name.starts_with("alloc");
        let panics = is_standard && PANICS.iter().any(|part| name.contains(part));
        if let (true, walrus::FunctionKind::Local(local)) = (panics, &mut function.kind) {
            let mut body = local.builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
    Ok(module.emit_wasm_file(path)?)
}
