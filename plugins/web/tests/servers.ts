/** The ways in which a project's page reaches a browser. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

import * as vite8 from "vite";
import * as vite6 from "vite-6";

/** Serves the `index.html` of a folder for as long as `visit` takes. */
export type Serve = (root: string, visit: (address: string) => Promise<void>) => Promise<void>;

export const asFiles: Serve = async (root, visit) => {
  const server = createServer(({ url = "/" }, response) => {
    const file = join(root, url === "/" ? "index.html" : url);
    const type = extname(file) === ".js" ? "text/javascript" : "text/html";
    const headers = { "content-type": type, "access-control-allow-origin": "*" };
    readFile(file).then(
      (content) => response.writeHead(200, headers).end(content),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    await visit(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}/`);
  } finally {
    server.close().closeAllConnections();
  }
};

/** Vite with its defaults. Version 6 builds for browsers that have no top-level await. */
function byVite(vite: typeof vite6 | typeof vite8): { served: Serve; bundled: Serve } {
  const config = (root: string) => ({ root, configFile: false, logLevel: "error" }) as const;
  return {
    async served(root, visit) {
      const server = await vite.createServer({ ...config(root), optimizeDeps: { force: true } });
      try {
        await server.listen();
        await visit(server.resolvedUrls?.local[0] ?? "");
      } finally {
        await server.close();
      }
    },
    async bundled(root, visit) {
      await vite.build(config(root));
      await asFiles(join(root, "dist"), visit);
    },
  };
}

export const VITE_6 = byVite(vite6);
export const VITE_8 = byVite(vite8);
