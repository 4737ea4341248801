// Reads options as the command line spells them, since that is how the hints of a diagnosis name them.

// The command line has ILASP's names for these two.
const ALIASES = new Map([
  ["--no-aggregates", "--no-choice-rules"],
  ["--max-wc-length", "--max-weak-body"],
]);

/**
 * @param {string} line
 * @param {import("./package/index").KnownOptions} known
 */
export function parseFlags(line, known) {
  const words = [...line.matchAll(/(?:"[^"]*"|\S)+/g)].map(([word]) => word.replaceAll('"', ""));
  const options = known.options.filter(({ call }) => call !== "solve");
  const find = (/** @type {string} */ flag) =>
    options.find(({ name }) => `--${name.replaceAll("_", "-")}` === flag);
  /** @type {Record<"read" | "learn", Record<string, string[]>> & {limits: Record<string, number>}} */
  const given = { read: Object.create(null), learn: Object.create(null), limits: {} };
  const add = (/** @type {string} */ call, /** @type {string} */ name, /** @type {string} */ value) =>
    (given[call === "learn" ? "learn" : "read"][name] ??= []).push(value);
  while (words.length > 0) {
    const [written, attached] = (words.shift() ?? "").split(/=(.*)/);
    const flag = ALIASES.get(written) ?? written;
    const value = () => {
      const text = attached ?? words.shift();
      if (text === undefined) throw new Error(`${flag} needs a value`);
      return text;
    };
    const option = find(flag);
    const opposite = find(flag.replace(/^--no-/, "--"));
    if (flag === "--set") {
      const [name, setting = ""] = value().split(/=(.*)/);
      if (!known.settings.some((one) => one.name === name))
        throw new Error(
          `unknown setting '${name}'; there are ${known.settings.map((one) => one.name).join(", ")}`,
        );
      add("read", name, setting);
    } else if (flag === "--time-limit" || flag === "--memory-limit") {
      given.limits[flag.slice(2).replace("-", "_")] = Number(value());
    } else if (option) {
      add(option.call, option.name, option.kind === "flag" ? (attached ?? "true") : value());
    } else if (opposite?.kind === "flag" && attached === undefined) {
      add(opposite.call, opposite.name, "false");
    } else {
      throw new Error(
        `unknown option '${flag}'; there are --set, ${options.map(({ name }) => `--${name.replaceAll("_", "-")}`).join(", ")}`,
      );
    }
  }
  return given;
}
