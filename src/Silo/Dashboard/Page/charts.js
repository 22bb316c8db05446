const CHART = { height: 150, left: 62, top: 8, bottom: 128, gap: 24, leastWidth: 300 };

/** In seconds. Those that divide an hour fall on round times in every zone. */
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600, 86400];

view("chart-legend", () => [], () => [
    legendKey(svg("path", { class: "demand", d: "M0 6H26" }), "demand"),
    legendKey(svg("path", { class: "carried series6", d: "M0 2H26V14H0Z" }), "carried"),
    legendKey(svg("path", { class: "counted", d: "M0 6H26" }), "counted by the switches"),
]);

view("charts", () => [feeds.rounds.value, feeds.traffic.value, field("range"), sizeOf("charts")], () => {
    const rounds = (feeds.rounds.value ?? []).slice(-Number(field("range")));
    const third = (sizeOf("charts").width - 2 * CHART.gap) / 3;
    const width = Math.floor(third >= CHART.leastWidth ? third : sizeOf("charts").width);
    const now = feeds.traffic.value ?? rounds.at(-1);
    return !now || rounds.length === 0 ? [note("No round has finished yet.")] : CLASSES.map(trafficClass => html(
        "figure",
        {},
        html(
            "figcaption",
            {},
            classLabel(trafficClass),
            html("span", {}, html("b", {}, formatRate(now.carriedMbps[trafficClass])), ` of ${formatRate(now.demandMbps[trafficClass])}`)),
        drawChart(rounds, trafficClass, width)));
});

/**
 * A plan holds until the next round, and that round's counters tell of the same span.
 * @param {Round[]} rounds
 * @param {TrafficClass} trafficClass
 * @param {number} width
 */
function drawChart(rounds, trafficClass, width) {
    const starts = rounds.map(round => Date.parse(round.time));
    const [first, last] = extent(starts);
    const end = last + ((last - first) / (rounds.length - 1) || 1000);
    const x = (/** @type {number} */ time) => CHART.left + ((width - 4 - CHART.left) * (time - first)) / (end - first);
    const edges = [...starts, end].map(time => x(time).toFixed(1));
    const demand = rounds.map(round => round.demandMbps[trafficClass]);
    const carried = rounds.map(round => round.carriedMbps[trafficClass]);
    const counted = rounds.slice(1).map(round => round.countedMbps?.[trafficClass]);
    const y = linearScale([0, ...demand, ...carried, ...counted.map(mbps => mbps ?? 0)], CHART.bottom, CHART.top, 4);
    const steps = (/** @type {number[]} */ values) => values.map((mbps, at) => `V${y.at(mbps).toFixed(1)}H${edges[at + 1]}`).join("");
    const dashes = counted.map((mbps, at) => (mbps === undefined ? "" : `M${edges[at]} ${y.at(mbps).toFixed(1)}H${edges[at + 1]}`));

    return svg(
        "svg",
        { width, height: CHART.height, role: "img", "aria-label": `Demand and carried ${trafficClass} traffic over time` },
        ...drawGrid(y, CHART.left, width - 4, mbps => (mbps > 0 ? formatRate(mbps) : "0")),
        svg("path", { class: `carried ${classStyle(trafficClass)}`, d: `M${edges[0]} ${CHART.bottom}${steps(carried)}V${CHART.bottom}` }),
        svg("path", { class: "counted", d: dashes.join("") }),
        svg("path", { class: "demand", d: `M${edges[0]} ${y.at(demand[0]).toFixed(1)}${steps(demand)}` }),
        svg("g", {}, ...timeTicks(first, end, (width - CHART.left) / 90).filter(({ time }) => x(time) < width - 24)
            .map(({ time, text }) => svg("text", { class: "tick", x: x(time), y: CHART.bottom + 16 }, text))),
        svg("g", {}, ...rounds.map((round, at) => svg(
            "rect",
            { class: "target", x: edges[at], width: Number(edges[at + 1]) - Number(edges[at]), height: CHART.bottom },
            svg("title", {}, `Round ${round.number}, ${formatTime(round.time)}: ${formatPart(carried[at], demand[at])}`)))));
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} most
 */
function timeTicks(from, to, most) {
    const rough = (to - from) / 1000 / most;
    const step = 1000 * (TIME_STEPS.find(seconds => seconds >= rough) ?? 86400 * Math.ceil(rough / 86400));
    const zone = new Date(to).getTimezoneOffset() * 60000;
    const first = Math.ceil((from - zone) / step) * step + zone;
    return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, index) => first + index * step)
        .map(time => ({ time, text: formatTime(time).slice(0, step >= 60000 ? -3 : undefined) }));
}
