/** Fetches the compiled library. Bundlers look for each address spelt out. */

export function load(): Promise<WebAssembly.Module> {
  return compile(new URL("../../library/generated/fairline.wasm", import.meta.url));
}

export function loadWithPdf(): Promise<WebAssembly.Module> {
  return compile(new URL("../../library/generated/fairline-pdf.wasm", import.meta.url));
}

async function compile(address: URL): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) {
    throw new Error(`${response.url} could not be loaded: ${response.statusText}`);
  }
  // Streaming is refused unless the server knows the type.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
