//! Writes the JavaScript that calls the shell: `fairline-bindgen WASM NEW_WASM`, beside the new module.
//!
//! This stands in for wasm-bindgen's command, so that one lock file keeps both halves at the same version.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

const TYPES: &str = "\
export interface Call {
  add_font(file: Uint8Array): void;
  run(request: string): string;
  into_bytes(): Uint8Array<ArrayBuffer>;
}
export interface Shell {
  Call: new (input: Uint8Array) => Call;
}
export function instantiate(module: WebAssembly.Module): Shell;
export function instantiateSoon(module: WebAssembly.Module): Promise<Shell>;
";

const STARTS: &str = "\
export function instantiate(module) {
  const shell = bindings();
  shell.initSync({ module });
  return shell;
}
export async function instantiateSoon(module) {
  const shell = bindings();
  await shell({ module_or_path: module });
  return shell;
}
";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [wasm, module] = &arguments[..] else { return Err("usage: fairline-bindgen WASM NEW_WASM".into()) };
    let folder = Path::new(module).parent().ok_or("NEW_WASM is no file")?;
    let mut output =
        Bindgen::new().input_path(wasm).remove_name_section(true).no_modules(true)?.generate_output()?;

    // The script holds one instance for good. Within a function, it can give a fresh one after a trap.
    let glue = format!("function bindings() {{\n{}\nreturn wasm_bindgen;\n}}\n{STARTS}", output.js());
    if fs::read_to_string(folder.join("glue.js")).is_ok_and(|other| other != glue) {
        return Err("the modules of one folder share their glue, and this one needs another".into());
    }
    fs::create_dir_all(folder)?;
    fs::write(folder.join("glue.js"), glue)?;
    fs::write(folder.join("glue.d.ts"), TYPES)?;
    fs::write(module, output.wasm_mut().emit_wasm())?;
    Ok(())
}
