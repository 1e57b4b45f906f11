//! `bindgen MODULE.wasm DIRECTORY` writes `flowlab.js` and `flowlab_bg.wasm` into the directory.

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
        .omit_default_module_path(true)
        .remove_producers_section(true)
        .generate(directory)?;
    Ok(())
}
