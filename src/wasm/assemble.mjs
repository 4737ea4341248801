// Lays out the npm package and the playground in a build folder. Usage: node assemble.mjs FOLDER VERSION
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [build, version] = process.argv.slice(2);
const source = fileURLToPath(new URL(".", import.meta.url));
const data = `${source}../../data`;

/**
 * @param {string} name
 * @returns {string[]} The files at or below a path of data/.
 */
function filesAt(name) {
  if (name.includes(".")) return [name];
  return readdirSync(`${data}/${name}`)
    .sort()
    .map((file) => `${name}/${file}`);
}

/** Every sample of data/, with what its row of the README there says of it. */
function samples() {
  const rows = [
    ...readFileSync(`${data}/README.md`, "utf8").matchAll(/^\| `([^`]+?)\/?` \| (.*?) \| (.*) \|$/gm),
  ];
  return rows.flatMap(([, pattern, format, about]) => {
    const isPattern = pattern.startsWith("*");
    const matching = readdirSync(data)
      .sort()
      .filter((name) => name.endsWith(pattern.slice(1)) && !rows.some((row) => row[1] === name));
    return (isPattern ? matching : [pattern]).map((name) => {
      const first = about.match(/`([\w.]+)` first/)?.[1];
      const paths = filesAt(name).sort(
        (left, right) => Number(right.endsWith(`/${first}`)) - Number(left.endsWith(`/${first}`)),
      );
      const files = Object.fromEntries(paths.map((path) => [path, readFileSync(`${data}/${path}`, "utf8")]));
      return {
        name,
        format: format.replace(/\[(.*)\]\(.*\)/, "$1"),
        about: isPattern ? "" : about.replace(/(: add|: give|\. Start) .*/, "").replaceAll("`", ""),
        target: about.match(/--target (\w+)/)?.[1] ?? "",
        files,
      };
    });
  });
}

for (const folder of ["package", "playground"]) {
  rmSync(`${build}/${folder}`, { recursive: true, force: true });
  cpSync(source + folder, `${build}/${folder}`, { recursive: true });
}
cpSync(`${build}/module`, `${build}/package`, { recursive: true });
const manifest = JSON.parse(readFileSync(`${source}package/package.json`, "utf8"));
writeFileSync(
  `${build}/package/package.json`,
  `${JSON.stringify({ name: manifest.name, version, ...manifest }, null, 2)}\n`,
);

const isForBrowsers = (/** @type {string} */ path) => !/(\.d\.ts|\.md|\.json|\/node\.js)$/.test(path);
cpSync(`${build}/package`, `${build}/playground/package`, { recursive: true, filter: isForBrowsers });
writeFileSync(`${build}/playground/samples.json`, JSON.stringify(samples()));
