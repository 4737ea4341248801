// The best score and the lower bound over time, as two step lines that meet when the proof is done.

function drawChart(history, seconds) {
  const [width, height, left, top, bottom] = [330, 118, 38, 8, 20];
  const highest = history.reduce((most, point) => Math.max(most, point.score ?? 0, point.bound), 1);
  const x = (time) => left + ((width - left - 6) * time) / (seconds || 1);
  const y = (value) => top + (height - top - bottom) * (1 - value / highest);
  const steps = (points, field) =>
    points.length > 0 &&
    svg("path", {
      class: field,
      d:
        `M${x(points[0].seconds)} ${y(points[0][field])}` +
        points.map((point) => `H${x(point.seconds)}V${y(point[field])}`).join("") +
        `H${x(seconds)}`,
    });
  const scored = history.filter((point) => point.score !== null);
  const better = scored.filter((point, i) => i === 0 || point.score !== scored[i - 1].score);
  const sample = (name) => svg("g", { class: "chart" }, svg("path", { class: name, d: "M-20 0H20", style: "stroke-width:5" }));
  const levels = new Set([0, Math.round(highest / 2), highest]);
  return [
    svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Score and lower bound over time" },
      [...levels].map((value) => [
        svg("line", { x1: left, x2: width, y1: y(value), y2: y(value) }),
        svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, value),
      ]),
      svg("text", { x: left, y: height - 4 }, "0"),
      svg("text", { x: width, y: height - 4, "text-anchor": "end" }, duration(seconds)),
      steps([{ seconds: 0, bound: 0 }, ...history], "bound"),
      steps(scored, "score"),
      better.map((point) =>
        svg("circle", { cx: x(point.seconds), cy: y(point.score), r: 3 },
            svg("title", {}, `score ${point.score} at ${duration(point.seconds)}`))),
    ),
    html("div", { class: "legend" }, legendEntry(sample("score"), "best score"), legendEntry(sample("bound"), "lower bound")),
  ];
}
