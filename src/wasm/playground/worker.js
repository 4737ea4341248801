// Learns one task for each message of the page, and posts what happens.
import { parseFlags } from "./flags.js";
import { InputError, LimitError, load } from "./package/index.js";

const PROGRESS_MILLISECONDS = 100;
const ASK_MILLISECONDS = 200;

const loading = load();

/**
 * A worker that computes takes no messages, and shared memory needs headers that a plain file server does not
 * send. So the page asks for a stop by revoking a URL in its own memory, which the search tries now and then.
 * @param {string} url
 */
function isRevoked(url) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

/**
 * @param {import("./package/index").Surmise} surmise
 * @param {import("./search").Request & {token: string}} request
 */
function learn(surmise, { inputs, files, target, flags, seconds, token }) {
  const given = parseFlags(flags, surmise.options());
  let [nextProgress, nextAsk, stopped] = [0, performance.now() + ASK_MILLISECONDS, false];
  /** @type {import("./package/index").Progress | null} */
  let unsent = null;
  const flush = () => {
    if (!unsent || performance.now() < nextProgress) return;
    postMessage({ progress: unsent });
    [unsent, nextProgress] = [null, performance.now() + PROGRESS_MILLISECONDS];
  };
  /** @type {import("./package/index").JobOptions} */
  const job = {
    time_limit: seconds,
    ...given.limits,
    on_warning: (warning) => postMessage({ warning }),
    should_stop() {
      flush();
      if (stopped || performance.now() < nextAsk) return stopped;
      nextAsk = performance.now() + ASK_MILLISECONDS;
      stopped = isRevoked(token);
      return stopped;
    },
  };
  const task = surmise.read(inputs, { ...job, files, target: target || undefined, ...given.read });
  try {
    const result = task.learn({
      ...job,
      ...given.learn,
      report: true,
      on_better: (better) => postMessage({ better: { ...better, text: better.text } }),
      on_progress(progress) {
        unsent = progress;
        flush();
      },
    });
    postMessage({ result: { ...result, text: result.text, report: result.report } });
  } finally {
    task.free();
  }
}

onmessage = async ({ data }) => {
  try {
    learn(await loading, data);
  } catch (error) {
    const diagnostic =
      error instanceof InputError
        ? error.diagnostic
        : { message: error instanceof Error ? error.message : String(error) };
    // After anything else the instance may be unsound, so the page starts another worker.
    postMessage({ error: diagnostic, isSound: error instanceof InputError || error instanceof LimitError });
  }
};
