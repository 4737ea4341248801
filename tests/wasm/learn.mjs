// Learns the task of its arguments, a JSON list of inputs and a JSON object of options, and applies the rules.
import { load } from "surmise";

const [inputs, options] = process.argv.slice(2).map((argument) => JSON.parse(argument));
const surmise = await load();
const task = surmise.read(inputs, options);
const result = task.learn({ time_limit: 0 });
const applied =
  task.format === "table" ? surmise.read(inputs, { rules: result }).classify(result) : task.evaluate(result);
console.log(JSON.stringify({ result, applied, program: result.program }));
