// What the sources use of Node, for `./dev lint`. Debian does not package Node's own types everywhere.
declare module "node:assert/strict";
declare module "node:test";
declare module "node:fs" {
  export function readFileSync(path: string | URL): Uint8Array;
  export function readFileSync(path: string, encoding: "utf8"): string;
  export function writeFileSync(path: string, content: string | Uint8Array): void;
  export function readdirSync(path: string): string[];
  export function realpathSync(path: string): string;
  export function statSync(path: string): { size: number; isFile(): boolean; isDirectory(): boolean };
  export function cpSync(from: string, to: string, options: object): void;
  export function rmSync(path: string, options: object): void;
}
declare module "node:url" {
  export function fileURLToPath(url: URL): string;
}
declare const process: { argv: string[] };
declare const Buffer: { from(text: string, encoding: string): Uint8Array };
